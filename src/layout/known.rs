//! Tells a header from a row of data, before any layout is chosen.

use foldhash::HashSet;

use super::header::Header;
use super::{Field, LayoutFile, Purpose, Vocabulary};
use crate::error::Result;
use crate::fact::{Schema, Series};
use crate::words::fold;

/// The column names that we know of, for one kind of file.
pub struct KnownNames<'a> {
    schema: &'a Schema,
    vocabulary: &'static Vocabulary,
    pub purpose: Purpose,
    /// The JSON key under which a stated layout has its records.
    pub key: String,
    fields: Vec<Field>,
    /// What layouts and flags name, folded.
    stated: HashSet<String>,
}

impl<'a> KnownNames<'a> {
    pub fn new(
        purpose: Purpose,
        schema: &'a Schema,
        layout: Option<&LayoutFile>,
        columns: &[(String, String)],
    ) -> Result<Self> {
        let files = match layout {
            Some(file) if file.is_guess() => &[],
            Some(file) => std::slice::from_ref(file),
            None => LayoutFile::built_in()?,
        };
        let suitable = files.iter().filter(|file| file.layout.holds == purpose);
        let required = suitable.flat_map(|file| file.layout.required());
        let mut fields = purpose.fields(schema);
        fields.retain(|field| purpose == Purpose::Responses || !field.is_of_response());
        let chosen = columns.iter().map(|(_, header)| fold(header));
        Ok(Self {
            schema,
            vocabulary: Vocabulary::get()?,
            purpose,
            key: layout
                .and_then(|file| file.layout.key.clone())
                .unwrap_or_default(),
            fields,
            stated: required.map(|(_, name)| fold(name)).chain(chosen).collect(),
        })
    }

    fn fields_named(&self, name: &str) -> impl Iterator<Item = Field> {
        let header = Header::parse(name, self.vocabulary);
        let is_named = move |field: &Field| {
            let found = header.names(*field, self.schema, self.vocabulary);
            found.is_some_and(|found| !found.is_foreign)
        };
        self.fields.iter().copied().filter(is_named)
    }

    pub fn has(&self, name: &str) -> bool {
        const LONGEST: usize = 200;
        name.len() <= LONGEST
            && name.contains(char::is_alphabetic)
            && (self.stated.contains(&fold(name)) || self.fields_named(name).next().is_some())
    }

    /// How many different names are known ones.
    pub fn count<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> usize {
        let words: HashSet<_> = names.into_iter().filter(|name| !is_figure(name)).collect();
        words.into_iter().filter(|name| self.has(name)).count()
    }

    /// Whether a table with these columns could be the kind of file that is wanted.
    pub fn has_needed_columns<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> bool {
        let words = names.into_iter().filter(|name| !is_figure(name));
        let named = words.map(|name| Vec::from_iter(self.fields_named(name)));
        let named: Vec<Vec<Field>> = named.collect();
        // `Type` alone names too many things to count.
        let clear = || named.iter().filter(|fields| fields.len() < 3).flatten();
        let has = |wanted: &str| clear().any(|field| field.name(self.schema) == wanted);
        match self.purpose {
            Purpose::Orders => has("side") && (has("price") || has("type") || has("quantity")),
            Purpose::Quotes => has("nbb") && has("nbo"),
            Purpose::Responses => has("order_id") && has("status"),
            Purpose::Reference => named.iter().flatten().any(|field| field.sets_a_fact()),
        }
    }

    /// Whether a row looks like one of the wanted records, whatever its columns are called.
    pub fn is_record(&self, cells: &[&str], has_needed_columns: bool) -> bool {
        let has_a_figure = cells.iter().any(|cell| is_figure(cell));
        let (Some(side), Purpose::Orders) = (self.schema.find("side"), self.purpose) else {
            return has_needed_columns && has_a_figure;
        };
        let is_side = |cell: &&str| {
            let is_clear = match has_needed_columns {
                true => !has_digit(cell),
                false => cell.trim().len() > 2,
            };
            is_clear && self.vocabulary.word(side, cell).is_some()
        };
        let is_series = |cell: &&str| has_needed_columns && Series::parse(cell).is_some();
        has_a_figure && cells.iter().any(|cell| is_side(cell) || is_series(cell))
    }

    /// Whether a row below a table's header is a header itself. `above` has the columns of that table.
    pub fn is_header(&self, cells: &[&str], above: &[String]) -> bool {
        let side = self.schema.find("side");
        let is_side = |cell| side.is_some_and(|side| self.vocabulary.word(side, cell).is_some());
        if cells.iter().any(|cell| is_figure(cell)) || cells.iter().copied().any(is_side) {
            return false;
        }
        let is_name = |cell: &&&str| {
            !cell.trim().is_empty()
                && (above.iter().any(|name| name.trim() == cell.trim()) || self.has(cell))
        };
        let names: HashSet<_> = cells.iter().filter(is_name).collect();
        // A short row of words, such as `XYZ,market,day`, is data.
        let is_word = |cell: &str| {
            let mut facts = self.schema.within(!self.schema.series);
            facts.any(|fact| self.vocabulary.word(fact, cell).is_some())
        };
        names.into_iter().filter(|cell| !is_word(cell)).count() >= 2
    }
}

/// A number, a date or a time.
pub fn is_figure(cell: &str) -> bool {
    let cell = cell.trim_start();
    let is_timestamp =
        || cell.starts_with(|letter: char| letter.is_ascii_digit()) && cell.contains(':');
    has_digit(cell) && (!cell.contains(char::is_alphabetic) || is_timestamp())
}

#[inline]
pub fn has_digit(text: &str) -> bool {
    text.contains(|letter: char| letter.is_ascii_digit())
}
