//! Works out which column holds what: by its whole name, checked against its values.

use chrono_tz::Tz;

use super::assumption::Assumption;
use super::choices::{heed_headers, obey, source_for};
use super::header::{Header, Match};
use super::vocabulary::Rank;
use super::{
    Field, Form, GuessNotice, Layout, LayoutFile, Origin, Purpose, ResponseWords, Sample,
    Vocabulary,
};
use crate::error::{Error, Result, quoted};
use crate::fact::{Day, DecimalMark, Series, Written, is_call, read_number};
use crate::history::History;
use crate::setting::{Phrase, phrase};
use crate::words::listed;

/// What a run does with the columns that say what became of an order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ResponseUse {
    #[default]
    Ignored,
    /// The columns are read if they are there, and raise no doubt.
    Shown,
    Needed,
}

/// What the rest of a run gives, which the file then need not.
#[derive(Debug, Clone, Copy, Default)]
pub struct Context {
    pub has_exchange: bool,
    pub has_side: bool,
    /// Or an order type.
    pub has_price: bool,
    pub has_date: bool,
    /// Quotes, or other facts that only options have.
    pub has_option_facts: bool,
    /// For a file that says nothing of its own.
    pub timezone: Option<Tz>,
    pub responses: ResponseUse,
}

/// What the run says besides the layout.
#[derive(Debug, Clone)]
pub struct Given<'a> {
    /// Pairs of a field and a header.
    pub columns: &'a [(String, String)],
    pub has_timezone: bool,
    pub run: Context,
}

/// A layout made complete for one table.
#[derive(Debug, Clone, Default)]
pub struct Guess {
    pub file: LayoutFile,
    /// Each stops a run. The layout holds the likeliest reading.
    pub doubts: Vec<Error>,
    /// What the sample suggests, and a later row may contradict.
    pub assumptions: Vec<Assumption>,
    /// Columns in which the legs or the events of one order would agree.
    pub order_ids: Vec<usize>,
    /// The same for legs alone, since the orders of one parent agree in them too.
    pub group_ids: Vec<usize>,
    /// Columns that are not read, and may hold the series.
    pub series_columns: Vec<usize>,
    pub notes: Vec<String>,
    pub notices: Vec<GuessNotice>,
    /// The header that gave the layout's zone.
    pub zone_header: Option<String>,
}

pub(super) struct Guesser<'a> {
    pub sample: &'a Sample,
    pub history: &'a History,
    pub vocabulary: &'static Vocabulary,
    pub given: &'a Given<'a>,
    pub headers: Vec<Header>,
    /// The fields that were guessed.
    pub chosen: Vec<(Field, usize)>,
    /// The fields that the user gave a column, or said have none.
    pub settled: Vec<Field>,
    /// Columns that are spoken for.
    pub taken: Vec<usize>,
    pub guess: Guess,
}

impl Guess {
    /// A guessed layout gets every field that has a column. A built-in one gets those that it does not name, since
    /// people add columns to an export. A user's own is taken as it is.
    pub fn of(
        mut file: LayoutFile,
        sample: &Sample,
        given: &Given<'_>,
        history: &History,
    ) -> Result<Self> {
        let schema = &history.schema;
        let vocabulary = Vocabulary::get()?;
        let names = &sample.names;
        let settled = obey(&mut file.layout, given.columns, names, schema)?;
        let layout = &file.layout;
        let keys = layout.sources().into_iter().map(|(_, key, _)| key);
        let stated = Vec::from_iter(keys.filter_map(|key| layout.holds.field(key, schema).ok()));
        let mut open = layout.holds.fields(schema);
        open.retain(|field| {
            !settled.contains(field)
                && !stated.contains(field)
                && (given.run.responses != ResponseUse::Ignored || !field.is_of_response())
                && match file.origin {
                    Origin::Guessed => true,
                    Origin::BuiltIn(_) => may_be_added(*field, &stated, layout.holds),
                    Origin::File(_) => false,
                }
        });
        let named = layout.references().into_iter().map(|(_, name)| name);
        let named = named.chain(layout.ignore.keys().map(String::as_str));
        let header = |name: &String| Header::parse(name, vocabulary);
        let mut guesser = Guesser {
            sample,
            history,
            vocabulary,
            given,
            headers: names.iter().map(header).collect(),
            chosen: Vec::new(),
            settled,
            taken: named.filter_map(|name| names.find(name)).collect(),
            guess: Self {
                file,
                ..Self::default()
            },
        };
        guesser.choose(&open);
        if matches!(guesser.guess.file.origin, Origin::BuiltIn(_)) {
            guesser.prefer_a_limit_price();
        }
        guesser.guess.zone_header = heed_headers(guesser.layout(), names, schema)?;
        guesser.examine();
        Ok(guesser.guess)
    }
}

fn may_be_added(field: Field, stated: &[Field], purpose: Purpose) -> bool {
    let has = |wanted: &[Field]| wanted.iter().any(|field| stated.contains(field));
    match field {
        Field::Timestamp | Field::Time => !has(&[Field::Timestamp, Field::Time]),
        Field::Date => !has(&[Field::Timestamp]),
        _ if field.is_of_series() => !has(&[Field::Symbol, Field::Strike]),
        Field::Exchange => purpose == Purpose::Orders,
        _ => matches!(field, Field::Fact(_) | Field::Member) || field.is_of_response(),
    }
}

impl Guesser<'_> {
    pub fn layout(&mut self) -> &mut Layout {
        &mut self.guess.file.layout
    }

    pub fn purpose(&self) -> Purpose {
        self.guess.file.layout.holds
    }

    pub fn doubt(&mut self, cause: String, help: impl Into<Phrase>) {
        self.guess.doubts.push(Error::new(cause).with_help(help));
    }

    pub fn chosen_for(&self, field: Field) -> Option<usize> {
        let found = self.chosen.iter().find(|(own, _)| *own == field);
        found.map(|(_, column)| *column)
    }

    /// First columns whose values fit. Then a well-named column whose values do not, so that its rows are errors.
    /// Last, and in doubt, one whose name is not wholly understood.
    fn choose(&mut self, open: &[Field]) {
        for must_fit in [true, false] {
            for &field in open {
                let mut candidates = self.candidates(field);
                candidates.retain(|(found, column)| {
                    self.is_understood(found, *column)
                        && match must_fit {
                            true => self.fits(field, *column, found.rank),
                            false => self.is_misfilled(field, *column, found.rank),
                        }
                });
                self.take_best(field, candidates);
            }
        }
        open.iter().for_each(|field| self.take_in_doubt(*field));
    }

    /// The free columns that are named for a field which has none yet.
    fn candidates(&self, field: Field) -> Vec<(Match, usize)> {
        if self.chosen_for(field).is_some() {
            return Vec::new();
        }
        let is_free = |(_, column): &(Match, usize)| !self.taken.contains(column);
        self.named_for(field).filter(is_free).collect()
    }

    pub fn named_for(&self, field: Field) -> impl Iterator<Item = (Match, usize)> {
        let schema = &self.history.schema;
        let found = (0..self.headers.len()).filter_map(move |column| {
            let found = self.headers[column].names(field, schema, self.vocabulary)?;
            Some((found, column))
        });
        found.filter(|(found, _)| !found.is_foreign || self.purpose() == Purpose::Reference)
    }

    /// A reference file's columns can be nothing but what they name.
    fn is_understood(&self, found: &Match, column: usize) -> bool {
        (found.strange.is_empty() || self.purpose() == Purpose::Reference)
            && !self.sample.inner.contains(&column)
    }

    fn take_best(&mut self, field: Field, mut candidates: Vec<(Match, usize)>) {
        let quality = |(found, column): &(Match, usize)| {
            let is_empty = self.values(*column).next().is_none();
            (is_empty, found.rank, found.is_qualified)
        };
        candidates.sort_by_key(quality);
        let [first, others @ ..] = &candidates[..] else {
            return;
        };
        let sample = self.sample;
        let best = first.1;
        let name = field.name(&self.history.schema);
        let taken = sample.label(best);
        let differs = |(_, column): &&(Match, usize)| {
            let is_other = |row: &Vec<String>| row.get(*column) != row.get(best);
            sample.is_unseen || sample.rows.iter().any(is_other)
        };
        let others = others.iter().filter(differs);
        let rival = others.clone().find(|one| quality(one) == quality(first));
        if let Some((_, rival)) = rival.filter(|_| !self.is_minor(field)) {
            let rival = sample.label(*rival);
            let cause = format!("the columns {taken} and {rival} could both give the {name}");
            let pair = match self.purpose() {
                Purpose::Quotes => "; if a call and a put share a row, use `each` in a layout",
                _ => "",
            };
            let help = phrase!["choose one, with ", self.purpose().naming(name), pair];
            self.doubt(cause, help);
        }
        let passed_over: Vec<String> = others.map(|(_, column)| sample.label(*column)).collect();
        let is_worth_a_note = matches!(field, Field::Fact(_) | Field::Timestamp)
            || (field.is_of_response() && field != Field::FilledQuantity);
        if is_worth_a_note && !passed_over.is_empty() {
            let others = listed(&passed_over, "or");
            let note = format!("Took {taken} for the {name}, and not {others}.");
            self.guess.notes.push(note);
        }
        self.take(field, best);
    }

    fn take_in_doubt(&mut self, field: Field) {
        let name = field.name(&self.history.schema);
        let has_a_timestamp = self.chosen_for(Field::Timestamp).is_some();
        if self.is_minor(field) || (field == Field::Date && has_a_timestamp) {
            return;
        }
        let is_needed = ["side", "price", "symbol", "nbb", "nbo"].contains(&name);
        let is_usable = |(found, column): &(Match, usize)| {
            (self.sample.is_unseen || self.values(*column).next().is_some())
                && self.fits(field, *column, found.rank)
                && (is_needed || !self.sample.inner.contains(column))
        };
        let Some((found, column)) = self.candidates(field).into_iter().filter(is_usable).min()
        else {
            return;
        };
        let strange = quoted(&found.strange.join(" "));
        let why = match self.sample.inner.contains(&column) {
            true => "it stands in a list, whose items could be legs or fills".to_owned(),
            false => format!("{strange} in its name is not understood"),
        };
        let label = self.sample.label(column);
        let cause = format!("the column {label} could give the {name}, but {why}");
        let schema = &self.history.schema;
        let plain = match field {
            _ if field.is_moment() => " in a zone that you give",
            _ if field.is_number(schema) => " with no scale (a price in dollars for one share)",
            _ => "",
        };
        let lead = format!("if it is the {name}{plain}, name it with ");
        let naming = phrase![lead, self.purpose().naming(name)];
        let help = naming + "; if it is something else, give " + self.purpose().without(name);
        self.doubt(cause, help);
        self.take(field, column);
    }

    fn take(&mut self, field: Field, column: usize) {
        let schema = &self.history.schema;
        let source = source_for(field, column, &self.sample.names, schema, self.vocabulary);
        let key = self.purpose().key_of(field, schema);
        let sources = self.layout().columns.entry(key).or_default();
        sources.0.insert(0, source);
        self.chosen.push((field, column));
        self.taken.push(column);
    }

    /// An export of trades gains the order's own limit where someone has added it.
    fn prefer_a_limit_price(&mut self) {
        let Some(fact) = self.history.schema.find("price") else {
            return;
        };
        let price = Field::Fact(fact.id);
        let sources = self.guess.file.layout.columns.get("price");
        let is_traded =
            sources.is_some_and(|all| all.iter().all(|one| one.0.forms.contains(&Form::FillPrice)));
        if is_traded && !self.settled.contains(&price) {
            let mut limits = self.candidates(price);
            limits.retain(|(one, own)| one.rank == Rank::Sure && self.is_understood(one, *own));
            self.take_best(price, limits);
        }
    }

    fn is_minor(&self, field: Field) -> bool {
        match field {
            Field::Asset | Field::Description | Field::Member | Field::Class => true,
            Field::FilledQuantity => true,
            Field::Exchange => self.purpose() == Purpose::Quotes,
            _ if field.is_of_series() => {
                self.sample.is_unseen && !self.history.reads().meets(self.history.schema.series)
            }
            _ => field.is_of_response() && self.given.run.responses != ResponseUse::Needed,
        }
    }

    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        let cells = self.sample.values(column);
        cells.filter(|text| !self.vocabulary.is_not_given(text))
    }

    fn fits(&self, field: Field, column: usize, rank: Rank) -> bool {
        let vocabulary = self.vocabulary;
        let is_number = |text: &str| {
            let reads = |mark| read_number(text, mark).is_ok();
            let is_plain = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
            is_plain || reads(DecimalMark::Point) || reads(DecimalMark::Comma)
        };
        let reads = |text: &str| match field {
            Field::Timestamp | Field::Date | Field::Expiration | Field::From | Field::To => {
                Written::in_any_order(text).is_some()
            }
            Field::Time => Written::at_time(Day(0), text).is_ok(),
            Field::Exchange if self.purpose() == Purpose::Quotes => rank == Rank::Sure,
            Field::Exchange => self.history.exchange(text).is_ok(),
            Field::Symbol => rank == Rank::Likely || Series::parse(text).is_some(),
            Field::Strike | Field::FilledQuantity => is_number(text),
            Field::Right => is_call(text).is_some(),
            Field::Asset => {
                vocabulary.options.has(text) || vocabulary.kind_of_asset(text).is_some()
            }
            Field::Fact(id) => {
                let fact = &self.history.schema.facts[id];
                (fact.is_number() && is_number(text))
                    || (vocabulary.word(fact, text).is_some()
                        && (rank <= Rank::Likely || text.len() > 2))
            }
            Field::Status => {
                rank == Rank::Sure
                    || ResponseWords::get().is_ok_and(|words| words.status(text).is_some())
            }
            Field::OrderId
            | Field::RejectReason
            | Field::Class
            | Field::Member
            | Field::Description
            | Field::FactName
            | Field::FactValue => true,
        };
        // A lone `C` must not take the column of order types.
        let kind = self.history.schema.find("type");
        let is_order_type = |text| kind.is_some_and(|kind| vocabulary.word(kind, text).is_some());
        if field == Field::Right && rank != Rank::Sure && self.values(column).any(is_order_type) {
            return false;
        }
        if self.sample.is_unseen && rank == Rank::Possible {
            return !self.is_better_named(column, rank);
        }
        // One good value is enough: a broker's file may be mostly cash entries.
        self.values(column).any(reads)
            || (self.values(column).next().is_none()
                && (rank <= Rank::Likely && field != Field::Right || rank == Rank::Sure))
    }

    fn is_better_named(&self, column: usize, rank: Rank) -> bool {
        let schema = &self.history.schema;
        let header = &self.headers[column];
        let fields = self.purpose().fields(schema).into_iter();
        let mut found = fields.filter_map(|field| header.names(field, schema, self.vocabulary));
        found.any(|found| found.rank < rank)
    }

    fn is_misfilled(&self, field: Field, column: usize, rank: Rank) -> bool {
        let is_well_named =
            rank == Rank::Sure || self.headers[column].is_exactly(field.name(&self.history.schema));
        let is_optional = matches!(field, Field::Right | Field::Strike | Field::Expiration);
        let columns = &self.guess.file.layout.columns;
        let has_a_day = (field == Field::Date || (field == Field::Timestamp && !is_well_named))
            && (columns.contains_key("date") || columns.contains_key("timestamp"));
        let is_no_order_type = |text| self.vocabulary.not_order_types.has(text);
        (is_well_named || field == Field::Timestamp)
            && !is_optional
            && !has_a_day
            && !self.values(column).all(is_no_order_type)
    }
}
