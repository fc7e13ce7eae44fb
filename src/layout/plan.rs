//! A layout bound to one table: every name has become a column's index.

use super::format::{Columns, Detailed, Form, RowKind, Test};
use super::{Field, LayoutFile, Names, Patterns, ResponseWords, Status, Vocabulary, pattern};
use crate::error::{Error, Result, quoted};
use crate::fact::{FactSet, Schema};

#[derive(Debug, Clone, Default)]
pub struct Plan {
    pub fields: Vec<Field>,
    /// For each series on a row, for each of `fields`, its sources. There is always one series at least.
    pub sources: Vec<Vec<Vec<BoundSource>>>,
    pub skips: Vec<BoundSkip>,
    pub legs_share: Vec<usize>,
    pub empty_is_default: FactSet,
}

#[derive(Debug, Clone)]
pub struct BoundSource {
    pub place: Place,
    pub filter: Filter,
    pub stated: Detailed,
}

#[derive(Debug, Clone)]
pub enum Place {
    Column(usize),
    /// From the title, or from the layout itself.
    Fixed(String),
}

#[derive(Debug, Clone)]
pub struct BoundSkip {
    pub filter: Filter,
    pub if_any: Filter,
    pub kind: RowKind,
    pub with_row_above: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Filter {
    when: Vec<(usize, Patterns)>,
    unless: Vec<(usize, Patterns)>,
}

impl Filter {
    pub fn passes<'r>(&self, cell: impl Fn(usize) -> &'r str) -> bool {
        let holds = |test: &[(usize, Patterns)]| {
            test.iter()
                .all(|(column, patterns)| patterns.match_any(cell(*column)))
        };
        holds(&self.when) && (self.unless.is_empty() || !holds(&self.unless))
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.when
            .iter()
            .chain(&self.unless)
            .map(|(column, _)| *column)
    }
}

impl BoundSource {
    pub fn column(&self) -> Option<usize> {
        match self.place {
            Place::Column(column) => Some(column),
            Place::Fixed(_) => None,
        }
    }

    pub fn is(&self, form: Form) -> bool {
        self.stated.forms.contains(&form)
    }
}

impl LayoutFile {
    /// Fails for a required column that the table lacks. What names any other such column is dropped, and the
    /// column's name is returned.
    pub fn fit_to(&mut self, names: &Names, titles: &[String]) -> Result<Vec<String>> {
        let has = |name: &str| names.find(name).is_some();
        if let Some((path, name)) = self
            .layout
            .required()
            .into_iter()
            .find(|(_, name)| !has(name))
        {
            let error = Error::new(format!(
                "the layout needs a column {}, which the file lacks",
                quoted(name)
            ));
            return Err(self.at(
                &path,
                error.suggesting(name, names.iter().map(|name| name.trim())),
            ));
        }
        let absent = self
            .layout
            .references()
            .into_iter()
            .filter(|(_, name)| !has(name));
        let absent = crate::list::distinct(absent.map(|(_, name)| name.to_owned()));
        let can_test = |tests: &[&Test]| {
            tests
                .iter()
                .flat_map(|test| test.keys())
                .all(|name| has(name))
        };
        let is_there = |source: &Detailed| {
            source.column.as_deref().is_none_or(has)
                && source
                    .title
                    .as_deref()
                    .is_none_or(|pattern| from_title(pattern, titles).is_some())
                && can_test(&[&source.when, &source.unless])
        };
        let layout = &mut self.layout;
        for columns in [&mut layout.columns].into_iter().chain(&mut layout.each) {
            columns.retain(|_, sources| {
                sources.0.retain(|source| is_there(&source.0));
                !sources.is_empty()
            });
        }
        layout
            .skip
            .retain(|skip| can_test(&[&skip.when, &skip.unless, &skip.if_any]));
        layout.ignore.retain(|name, _| has(name));
        if !layout.legs_share.iter().all(|name| has(name)) {
            layout.legs_share.clear();
        }
        Ok(absent)
    }

    /// The layout must have been fitted to these names.
    pub fn bind(&self, names: &Names, titles: &[String], schema: &Schema) -> Result<Plan> {
        let layout = &self.layout;
        let mut fields = Vec::new();
        for (path, key, source) in layout.sources() {
            let field = layout.holds.field(key, schema);
            let field = field.and_then(|field| check(field, source, schema));
            fields.push(field.map_err(|error| self.at(&path, error))?);
        }
        let fields = crate::list::distinct(fields);
        let bound = |test: &Test| {
            let columns = test.iter();
            columns
                .filter_map(|(name, patterns)| Some((names.find(name)?, patterns.clone())))
                .collect()
        };
        let filter = |when: &Test, unless: &Test| Filter {
            when: bound(when),
            unless: bound(unless),
        };
        let source = |stated: &Detailed| {
            let place = match (&stated.column, &stated.title) {
                (Some(name), _) => Place::Column(names.find(name)?),
                (_, Some(pattern)) => Place::Fixed(from_title(pattern, titles)?),
                _ => Place::Fixed(stated.value.clone()?),
            };
            Some(BoundSource {
                place,
                filter: filter(&stated.when, &stated.unless),
                stated: stated.clone(),
            })
        };
        let series = |more: &Columns| {
            let of_field = |field: &Field| {
                let is_meant = |key: &str| layout.holds.field(key, schema) == Ok(*field);
                let stated = more
                    .iter()
                    .chain(&layout.columns)
                    .find(|(key, _)| is_meant(key));
                stated
                    .iter()
                    .flat_map(|(_, all)| all.iter())
                    .filter_map(|one| source(&one.0))
                    .collect()
            };
            fields.iter().map(of_field).collect()
        };
        let sources = match &layout.each[..] {
            [] => vec![series(&Columns::new())],
            each => each.iter().map(series).collect(),
        };
        let skips = layout.skip.iter().map(|skip| BoundSkip {
            filter: filter(&skip.when, &skip.unless),
            if_any: filter(&skip.if_any, &Test::new()),
            kind: skip.kind,
            with_row_above: skip.with_row_above,
        });
        let defaulted = layout
            .empty_is_default
            .iter()
            .map(|name| schema.get(name).map(|fact| fact.mask));
        Ok(Plan {
            empty_is_default: defaulted
                .collect::<Result<_>>()
                .map_err(|error| self.at("empty_is_default", error))?,
            fields,
            sources,
            skips: skips.collect(),
            legs_share: layout
                .legs_share
                .iter()
                .filter_map(|name| names.find(name))
                .collect(),
        })
    }
}

/// What a source says must suit its field.
fn check(field: Field, source: &Detailed, schema: &Schema) -> Result<Field> {
    let is_scaled = source.divide_by.is_some()
        || source
            .forms
            .iter()
            .any(|form| matches!(form, Form::Unsigned | Form::FillPrice));
    if is_scaled && !field.is_number(schema) {
        return Err(Error::new(format!(
            "`{}` is no number, so it has no scale or sign",
            field.name(schema)
        )));
    }
    if field == Field::Status {
        let words = ResponseWords::get()?;
        let mut values = source.values.keys().chain(&source.value);
        if let Some(value) = values.find(|value| words.status(value).is_none()) {
            let known = Status::ALL.iter().map(|status| status.name());
            return Err(Error::unknown("status", value, known));
        }
    }
    if let Field::Fact(id) = field {
        let fact = &schema.facts[id];
        let vocabulary = Vocabulary::get()?;
        for value in source.values.keys().chain(&source.value) {
            if vocabulary.word(fact, value).is_none() {
                fact.parse(value)?;
            }
        }
    }
    Ok(field)
}

fn from_title(pattern: &str, titles: &[String]) -> Option<String> {
    titles
        .iter()
        .find_map(|title| pattern::starred(pattern, title))
}

impl Plan {
    pub fn has(&self, field: Field) -> bool {
        self.fields.contains(&field)
    }

    pub fn sources_of(&self, field: Field) -> impl Iterator<Item = &BoundSource> {
        let slot = self.fields.iter().position(|own| *own == field);
        self.sources
            .iter()
            .filter_map(move |series| series.get(slot?))
            .flatten()
    }

    /// The columns from which the wanted fields come.
    pub fn columns(&self, wanted: impl Fn(Field) -> bool) -> Vec<usize> {
        let fields = self.fields.iter().filter(|field| wanted(**field));
        fields
            .flat_map(|field| self.sources_of(*field))
            .filter_map(BoundSource::column)
            .collect()
    }

    /// The columns that tell which rows count, or which source does.
    pub fn tested_columns(&self) -> Vec<usize> {
        let of_sources = self
            .sources
            .iter()
            .flatten()
            .flatten()
            .map(|source| &source.filter);
        let of_skips = self
            .skips
            .iter()
            .flat_map(|skip| [&skip.filter, &skip.if_any]);
        let tested = of_sources.chain(of_skips).flat_map(Filter::columns);
        tested.chain(self.legs_share.iter().copied()).collect()
    }

    /// Whether each field is one column as it stands, so that a row needs no rewriting.
    pub fn is_plain(&self) -> bool {
        let is_plain = |source: &BoundSource| {
            let forms = source
                .stated
                .forms
                .iter()
                .copied()
                .filter(|form| *form != Form::FillPrice);
            let forms = super::OneOrMore(forms.collect());
            Detailed {
                forms,
                ..source.stated.clone()
            }
            .is_plain()
        };
        let is_single =
            |sources: &Vec<BoundSource>| matches!(&sources[..], [only] if is_plain(only));
        matches!(&self.sources[..], [only] if only.iter().all(is_single))
    }
}
