//! An order's facts as SQL, and the defaults that complete them, as the evaluator's do.

use index_vec::IndexVec;

use super::arithmetic::{Numbers, comparison};
use super::dialect::Dialect;
use super::logic::{FALSE, NULL, TRUE, all, any, case, constant, is_given};
use crate::condition::Node;
use crate::error::Result;
use crate::fact::{Fact, FactId, Schema, Value, ValueSet, Zero, parse_clock};

/// Stands for a number, in the column of a fact that may also be a word. No word can be spelled so.
pub const NUMBER: &str = "#";
const NONE: &str = "#none";

#[derive(Clone)]
pub struct Facts {
    pub words: IndexVec<FactId, Word>,
    pub numbers: Numbers,
}

#[derive(Clone, PartialEq)]
pub enum Word {
    /// The same in every row: the value's bit.
    Fixed(ValueSet),
    Column(String),
}

impl Word {
    pub fn sql(&self, dialect: Dialect, fact: &Fact) -> String {
        match self {
            Self::Fixed(bit) => literal(dialect, fact, *bit),
            Self::Column(name) => name.clone(),
        }
    }

    pub fn is_there(&self) -> String {
        match self {
            Self::Fixed(bit) => constant(!bit.is_empty()),
            Self::Column(name) => is_given(name),
        }
    }

    pub fn is_among(&self, dialect: Dialect, fact: &Fact, allowed: ValueSet) -> String {
        match self {
            Self::Fixed(ValueSet::EMPTY) => NULL.to_owned(),
            Self::Fixed(bit) => constant(bit.meets(allowed)),
            Self::Column(column) => {
                let number = allowed.meets(fact.number_bit).then_some(NUMBER);
                let none = allowed.meets(fact.none_bit).then_some(NONE);
                dialect.among(
                    column,
                    fact.words_in(allowed).into_iter().chain(number).chain(none),
                )
            }
        }
    }
}

pub fn literal(dialect: Dialect, fact: &Fact, bit: ValueSet) -> String {
    match bit {
        ValueSet::EMPTY => NULL.to_owned(),
        _ => dialect.text(fact.words_in(bit).first().unwrap_or(&NUMBER)),
    }
}

impl Facts {
    pub fn is_known(&self, dialect: Dialect, fact: &Fact) -> String {
        let word = &self.words[fact.id];
        match fact.words.is_empty() {
            true => is_given(&self.numbers[fact.id]),
            false => all([
                word.is_there(),
                word.is_among(dialect, fact, fact.mask.except(fact.none_bit)),
            ]),
        }
    }

    /// SQL's NULL is the evaluator's "unknown".
    pub fn condition(&self, schema: &Schema, dialect: Dialect, node: &Node) -> String {
        let inner = |part: &Node| self.condition(schema, dialect, part);
        match node {
            Node::All(parts) => all(parts.iter().map(inner)),
            Node::Any(parts) => any(parts.iter().map(inner)),
            Node::Branch(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(inner);
                match test.as_str() {
                    TRUE => then,
                    FALSE => otherwise,
                    NULL => test,
                    _ => format!(
                        "CASE ({test}) WHEN TRUE THEN {then}\n  WHEN FALSE THEN {otherwise} END"
                    ),
                }
            }
            Node::Inequality(inequality) => comparison(schema, &self.numbers, inequality),
            Node::Choice { fact, allowed } => {
                let facts = schema.within(*fact);
                facts
                    .map(|fact| self.words[fact.id].is_among(dialect, fact, *allowed))
                    .collect()
            }
        }
    }
}

pub struct Completion<'a> {
    pub schema: &'a Schema,
    pub dialect: Dialect,
    /// Seconds since midnight in New York. NULL for a date alone.
    pub clock: String,
}

/// A test, the word that follows from it, and whether that puts the order outside trading hours.
type Source = (String, String, bool);

impl Completion<'_> {
    pub fn of(&self, given: &Facts) -> Result<Facts> {
        let numbers = self.numbers(given);
        let word = |fact: &Fact| {
            let default = match fact.default {
                Some(Value::Word(bit)) => bit,
                _ => ValueSet::EMPTY,
            };
            let sources = self.sources(fact, given, &numbers)?;
            Ok(match (&given.words[fact.id], &sources[..]) {
                (Word::Fixed(ValueSet::EMPTY), []) => Word::Fixed(default),
                (Word::Fixed(bit), _) if !bit.is_empty() && !fact.is_number() => Word::Fixed(*bit),
                (Word::Column(word), [_]) if default.is_empty() && !fact.is_number() => {
                    Word::Column(word.clone())
                }
                _ => Word::Column(case(
                    sources.into_iter().map(|(test, word, _)| (test, word)),
                    &literal(self.dialect, fact, default),
                )),
            })
        };
        let words = self.schema.facts.iter().map(word).collect::<Result<_>>()?;
        Ok(Facts { words, numbers })
    }

    pub fn is_outside_hours(&self, given: &Facts) -> Result<String> {
        let numbers = self.numbers(given);
        let by_fact = |fact: &Fact| {
            let sources = self.sources(fact, given, &numbers)?.into_iter();
            Ok(case(
                sources.map(|(test, _, is_outside)| (test, constant(is_outside))),
                FALSE,
            ))
        };
        let timed = self
            .schema
            .facts
            .iter()
            .filter(|fact| !fact.declared.clock.is_empty());
        Ok(any(timed.map(by_fact).collect::<Result<Vec<_>>>()?))
    }

    /// Tests for a zero that no order may have.
    pub fn refusals(&self, given: &Facts) -> Vec<String> {
        let refusal = |fact: &Fact| {
            let excuses = fact
                .declared
                .zero_missing_for
                .iter()
                .filter_map(|(name, word)| {
                    let other = self.schema.find(name)?;
                    Some(format!(
                        "{} IS DISTINCT FROM {}",
                        given.words[other.id].sql(self.dialect, other),
                        self.dialect.text(word)
                    ))
                });
            all([format!("{} = 0", given.numbers[fact.id])]
                .into_iter()
                .chain(excuses))
        };
        let refuses =
            |fact: &&Fact| fact.declared.zero == Zero::Refused && given.numbers[fact.id] != NULL;
        self.schema
            .facts
            .iter()
            .filter(refuses)
            .map(refusal)
            .collect()
    }

    /// The meanings of zero, then the defaults.
    fn numbers(&self, given: &Facts) -> Numbers {
        let schema = self.schema;
        let mut numbers = given.numbers.clone();
        for fact in &schema.facts {
            let own = &given.numbers[fact.id];
            if own == NULL || fact.declared.zero == Zero::Allowed {
                continue;
            }
            numbers[fact.id] = format!("nullif({own}, 0)");
            let pair = fact
                .declared
                .zero_pair
                .as_deref()
                .and_then(|name| schema.find(name));
            if let Some(pair) = pair.filter(|pair| given.numbers[pair.id] != NULL) {
                let its = &given.numbers[pair.id];
                let so_far = &numbers[pair.id];
                numbers[pair.id] =
                    format!("CASE WHEN {own} = 0 AND {its} = 0 THEN NULL ELSE {so_far} END");
            }
        }
        for fact in &schema.facts {
            let default = match (fact.default_from, fact.default) {
                (Some(source), _) => numbers[source].clone(),
                (_, Some(Value::Number(amount))) => amount.text(0),
                _ => continue,
            };
            numbers[fact.id] = case(
                [(given.words[fact.id].is_there(), numbers[fact.id].clone())],
                &default,
            );
        }
        numbers
    }

    /// Whether the number is given as zero, or takes its value from one that is none.
    fn is_zero(&self, fact: &Fact, given: &Facts) -> String {
        let own = match given.numbers[fact.id].as_str() {
            NULL => FALSE.to_owned(),
            number => format!("{number} = 0"),
        };
        let source = fact.default_from.map(|id| &self.schema.facts[id]);
        match source.filter(|source| !source.none_bit.is_empty()) {
            Some(source) => case(
                [(given.words[fact.id].is_there(), own)],
                &self.is_zero(source, given),
            ),
            None => own,
        }
    }

    /// What can give the fact its word, the strongest first.
    fn sources(&self, fact: &Fact, given: &Facts, numbers: &Numbers) -> Result<Vec<Source>> {
        let dialect = self.dialect;
        let own = &given.words[fact.id];
        let mut sources = Vec::new();
        if fact.is_number() {
            sources.push((is_given(&numbers[fact.id]), dialect.text(NUMBER), false));
        }
        if !fact.none_bit.is_empty() {
            sources.push((self.is_zero(fact, given), dialect.text(NONE), false));
        }
        if !fact.words.is_empty() {
            sources.push((own.is_there(), own.sql(dialect, fact), false));
        }
        for (name, word) in &fact.declared.implied_by {
            let other = self.schema.get(name)?;
            let is_known = match other.is_number() {
                true => is_given(&numbers[other.id]),
                false => given.words[other.id].is_there(),
            };
            sources.push((is_known, dialect.text(word), false));
        }
        for rule in &fact.declared.clock {
            let mut tests = vec![is_given(&self.clock)];
            for (relation, time) in [(">=", &rule.from), ("<", &rule.before)] {
                if let Some(time) = time {
                    tests.push(format!("{} {relation} {}", self.clock, parse_clock(time)?));
                }
            }
            sources.push((all(tests), dialect.text(&rule.value), rule.outside_hours));
        }
        sources.retain(|(test, ..)| test != FALSE);
        Ok(sources)
    }
}
