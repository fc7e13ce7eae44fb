//! Works out which column holds what: by its whole name, checked against its values.

use chrono_tz::Tz;

use super::assumption::{Assumption, Siblings};
use super::choices::source_for;
use super::header::{Header, Match};
use super::vocabulary::Rank;
use super::{
    Field, Form, GuessNotice, Layout, LayoutFile, OneOrMore, Origin, Purpose, ResponseWords,
    Sample, Vocabulary,
};
use crate::error::{Error, Result, quoted};
use crate::fact::{DateOrder, Day, DecimalMark, Series, Written, is_call, read_number};
use crate::history::History;
use crate::setting::phrase;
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
    /// The cells above the header.
    pub titles: Vec<String>,
    pub has_timezone: bool,
    pub run: Context,
}

/// A layout made complete for one table.
#[derive(Debug, Clone)]
pub struct Guess {
    pub file: LayoutFile,
    /// Each stops a run. The layout holds the likeliest reading.
    pub doubts: Vec<Error>,
    /// What the sample suggests, and a later row may contradict.
    pub assumptions: Vec<Assumption>,
    /// What no two of the first rows are, and two later ones may be.
    pub siblings: Option<Siblings>,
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
    /// Columns that are spoken for.
    taken: Vec<usize>,
    pub guess: Guess,
}

impl LayoutFile {
    /// A guessed layout gets every field that has a column. A built-in one gets those that it does not name, since
    /// people add columns to an export. A user's own is taken as it is.
    pub fn complete(
        mut self,
        sample: &Sample,
        given: &Given<'_>,
        history: &History,
    ) -> Result<Guess> {
        let schema = &history.schema;
        let vocabulary = Vocabulary::get()?;
        let settled = self.obey(given.columns, &sample.names, schema)?;
        let layout = &self.layout;
        let stated = layout
            .sources()
            .filter_map(|(_, key, _)| layout.holds.field(key, schema).ok());
        let stated: Vec<Field> = stated.collect();
        let is_open = |field: &Field| {
            !settled.contains(field)
                && !stated.contains(field)
                && (given.run.responses != ResponseUse::Ignored || !field.is_of_response())
                && match self.origin {
                    Origin::Guessed => true,
                    Origin::BuiltIn(_) => may_be_added(*field, &stated, layout.holds),
                    Origin::File(_) => false,
                }
        };
        let open: Vec<Field> = layout
            .holds
            .fields(schema)
            .into_iter()
            .filter(is_open)
            .collect();
        let named = layout.references().into_iter().map(|(_, name)| name);
        let named = named.chain(layout.ignore.keys().map(String::as_str));
        let mut guesser = Guesser {
            sample,
            history,
            vocabulary,
            given,
            headers: sample
                .names
                .iter()
                .map(|name| Header::parse(name, vocabulary))
                .collect(),
            chosen: Vec::new(),
            taken: named.filter_map(|name| sample.names.find(name)).collect(),
            guess: Guess {
                file: self,
                doubts: Vec::new(),
                assumptions: Vec::new(),
                siblings: None,
                notes: Vec::new(),
                notices: Vec::new(),
                zone_header: None,
            },
        };
        guesser.choose(&open);
        if matches!(guesser.guess.file.origin, Origin::BuiltIn(_)) {
            guesser.prefer_a_limit_price(&settled);
        }
        guesser.guess.zone_header = guesser.guess.file.heed_headers(&sample.names, schema)?;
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
        if self.chosen.iter().any(|(other, _)| *other == field) {
            return Vec::new();
        }
        self.named_for(field)
            .filter(|(_, column)| !self.taken.contains(column))
            .collect()
    }

    pub fn named_for(&self, field: Field) -> impl Iterator<Item = (Match, usize)> {
        let found = self
            .headers
            .iter()
            .enumerate()
            .filter_map(move |(column, header)| {
                Some((
                    header.names(field, &self.history.schema, self.vocabulary)?,
                    column,
                ))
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
            (
                self.values(*column).next().is_none(),
                found.rank,
                found.is_qualified,
            )
        };
        candidates.sort_by_key(quality);
        let [first, others @ ..] = &candidates[..] else {
            return;
        };
        let sample = self.sample;
        let best = first.1;
        let name = field.name(&self.history.schema);
        let differs = |(_, column): &&(Match, usize)| {
            sample.is_unseen
                || sample
                    .rows
                    .iter()
                    .any(|row| row.get(*column) != row.get(best))
        };
        let rival = others
            .iter()
            .filter(differs)
            .find(|other| quality(other) == quality(first));
        if let Some((_, rival)) = rival.filter(|_| !self.is_minor(field)) {
            let cause = format!(
                "the columns {} and {} could both give the {name}",
                sample.label(best),
                sample.label(*rival)
            );
            let pair = if self.purpose() == Purpose::Quotes {
                "; if a call and a put share a row, use `each` in a layout"
            } else {
                ""
            };
            let help = phrase!["choose one, with ", self.purpose().naming(name), pair];
            self.guess.doubts.push(Error::new(cause).with_help(help));
        }
        let passed_over: Vec<String> = others
            .iter()
            .filter(differs)
            .map(|(_, column)| sample.label(*column))
            .collect();
        if matches!(
            field,
            Field::Fact(_)
                | Field::Timestamp
                | Field::OrderId
                | Field::Status
                | Field::RejectReason
        ) && !passed_over.is_empty()
        {
            let best = sample.label(best);
            let others = listed(&passed_over, "or");
            self.guess
                .notes
                .push(format!("Took {best} for the {name}, and not {others}."));
        }
        self.take(field, best);
    }

    fn take_in_doubt(&mut self, field: Field) {
        let name = field.name(&self.history.schema);
        let has_a_day = self
            .chosen
            .iter()
            .any(|(other, _)| matches!(other, Field::Date | Field::Timestamp));
        if self.is_minor(field) || (field == Field::Date && has_a_day) {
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
        let why = match self.sample.inner.contains(&column) {
            true => "it stands in a list, whose items could be legs or fills".to_owned(),
            false => format!(
                "{} in its name is not understood",
                quoted(&found.strange.join(" "))
            ),
        };
        let cause = format!(
            "the column {} could give the {name}, but {why}",
            self.sample.label(column)
        );

        let schema = &self.history.schema;
        let plain = match field {
            _ if field.is_moment() => " in a zone that you give",
            _ if field.is_number(schema) => " with no scale (a price in dollars for one share)",
            _ => "",
        };
        let lead = format!("if it is the {name}{plain}, name it with ");
        let help = phrase![
            lead,
            self.purpose().naming(name),
            "; if it is something else, give ",
            self.purpose().without(name)
        ];
        self.guess.doubts.push(Error::new(cause).with_help(help));
        self.take(field, column);
    }

    pub fn take(&mut self, field: Field, column: usize) {
        let schema = &self.history.schema;
        let source = source_for(field, column, &self.sample.names, schema, self.vocabulary);
        let key = self.purpose().key_of(field, schema);
        self.layout()
            .columns
            .entry(key)
            .or_insert_with(|| OneOrMore(Vec::new()))
            .0
            .insert(0, source);
        self.chosen.push((field, column));
        self.taken.push(column);
    }

    /// An export of trades gains the order's own limit where someone has added it.
    fn prefer_a_limit_price(&mut self, settled: &[Field]) {
        let Some(price) = self
            .history
            .schema
            .find("price")
            .map(|fact| Field::Fact(fact.id))
        else {
            return;
        };
        let sources = self.guess.file.layout.columns.get("price");
        let is_traded =
            sources.is_some_and(|all| all.iter().all(|one| one.0.forms.contains(&Form::FillPrice)));
        if is_traded && !settled.contains(&price) {
            let mut limits = self.candidates(price);
            limits.retain(|(found, column)| {
                found.rank == Rank::Sure && self.is_understood(found, *column)
            });
            self.take_best(price, limits);
        }
    }

    fn is_minor(&self, field: Field) -> bool {
        matches!(
            field,
            Field::Asset
                | Field::Description
                | Field::Member
                | Field::Class
                | Field::FilledQuantity
        ) || (self.sample.is_unseen
            && field.is_of_series()
            && !self.history.reads().meets(self.history.schema.series))
            || (field == Field::Exchange && self.purpose() == Purpose::Quotes)
            || (field.is_of_response() && self.given.run.responses != ResponseUse::Needed)
    }

    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> {
        self.sample
            .values(column)
            .filter(|text| !self.vocabulary.is_not_given(text))
    }

    fn fits(&self, field: Field, column: usize, rank: Rank) -> bool {
        let vocabulary = self.vocabulary;
        let is_date = |text: &str| {
            [DateOrder::MonthFirst, DateOrder::DayFirst]
                .iter()
                .any(|order| Written::parse(text, *order).is_ok())
        };
        let is_number = |text: &str| {
            text.bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.')
                || [DecimalMark::Point, DecimalMark::Comma]
                    .iter()
                    .any(|mark| read_number(text, *mark).is_ok())
        };
        let reads = |text: &str| match field {
            Field::Timestamp | Field::Date | Field::Expiration | Field::From | Field::To => {
                is_date(text)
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
        let is_order_type = |text: &str| {
            self.history
                .schema
                .find("type")
                .is_some_and(|kind| vocabulary.word(kind, text).is_some())
        };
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
        let mut fields = self.purpose().fields(schema).into_iter();
        fields.any(|field| {
            self.headers[column]
                .names(field, schema, self.vocabulary)
                .is_some_and(|found| found.rank < rank)
        })
    }

    fn is_misfilled(&self, field: Field, column: usize, rank: Rank) -> bool {
        let is_well_named =
            rank == Rank::Sure || self.headers[column].is_exactly(field.name(&self.history.schema));
        let is_optional = matches!(field, Field::Right | Field::Strike | Field::Expiration);
        let is_day = |field: Field| matches!(field, Field::Date | Field::Timestamp);
        let has_a_day = (field == Field::Date || !is_well_named)
            && is_day(field)
            && ["date", "timestamp"]
                .iter()
                .any(|key| self.guess.file.layout.columns.contains_key(*key));
        (is_well_named || field == Field::Timestamp)
            && !is_optional
            && !has_a_day
            && !self
                .values(column)
                .all(|text| self.vocabulary.not_order_types.has(text))
    }
}
