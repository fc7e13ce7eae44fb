//! An order's facts as SQL, and the defaults that complete them, as the evaluator's do.

use index_vec::IndexVec;

use super::arithmetic::{Numbers, comparison};
use super::dialect::Dialect;
use super::logic::{FALSE, NULL, TRUE, all, any, case, choose, constant, is_given};
use crate::condition::Node;

use crate::fact::{Fact, FactId, Schema, Value, ValueSet, Zero};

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
                let words = fact.words_in(allowed).into_iter();
                dialect.among(column, words.chain(number).chain(none))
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
        if fact.words.is_empty() {
            return is_given(&self.numbers[fact.id]);
        }
        let is_some = word.is_among(dialect, fact, fact.mask.except(fact.none_bit));
        all([word.is_there(), is_some])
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
                let test = |fact: &Fact| self.words[fact.id].is_among(dialect, fact, *allowed);
                schema.within(*fact).map(test).collect()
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

/// A test that gives a fact its word, that word, and whether the clock then puts the order outside trading hours.
type Cause = (String, String, bool);

impl Completion<'_> {
    pub fn of(&self, given: &Facts) -> Facts {
        let numbers = self.numbers(given);
        let word = |fact: &Fact| {
            let default = match fact.default {
                Some(Value::Word(bit)) => bit,
                _ => ValueSet::EMPTY,
            };
            let causes = self.causes(fact, given, &numbers);
            match (&given.words[fact.id], &causes[..]) {
                (Word::Fixed(ValueSet::EMPTY), []) => Word::Fixed(default),
                (Word::Fixed(bit), _) if !bit.is_empty() && !fact.is_number() => Word::Fixed(*bit),
                (own @ Word::Column(_), [_]) if default.is_empty() && !fact.is_number() => {
                    own.clone()
                }
                _ => Word::Column(case(
                    causes.into_iter().map(|(test, word, _)| (test, word)),
                    &literal(self.dialect, fact, default),
                )),
            }
        };
        let words = self.schema.facts.iter().map(word).collect();
        Facts { words, numbers }
    }

    pub fn is_outside_hours(&self, given: &Facts) -> String {
        let numbers = self.numbers(given);
        let facts = self.schema.facts.iter();
        let timed = facts.filter(|fact| !fact.declared.clock.is_empty());
        any(timed.map(|fact| {
            let causes = self.causes(fact, given, &numbers).into_iter();
            let arms = causes.map(|(test, _, is_outside_hours)| (test, constant(is_outside_hours)));
            case(arms, FALSE)
        }))
    }

    /// Tests for a zero that no order may have.
    pub fn refusals(&self, given: &Facts) -> Vec<String> {
        let is_not = |(name, word): (&String, &String)| {
            let other = self.schema.find(name)?;
            let own = given.words[other.id].sql(self.dialect, other);
            let word = self.dialect.text(word);
            Some(format!("{own} IS DISTINCT FROM {word}"))
        };
        let refusal = |(fact, number): (&Fact, &String)| {
            let excuses = fact.declared.zero_missing_for.iter().filter_map(is_not);
            let is_refused = fact.declared.zero == Zero::Refused && number != NULL;
            is_refused.then(|| all([format!("{number} = 0")].into_iter().chain(excuses)))
        };
        let facts = self.schema.facts.iter().zip(&given.numbers);
        facts.filter_map(refusal).collect()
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
            if let Some(pair) = fact.zero_pair.filter(|pair| given.numbers[*pair] != NULL) {
                let its = &given.numbers[pair];
                let so_far = &numbers[pair];
                numbers[pair] =
                    format!("CASE WHEN {own} = 0 AND {its} = 0 THEN NULL ELSE {so_far} END");
            }
        }
        for fact in &schema.facts {
            let default = match (fact.default_from, fact.default) {
                (Some(source), _) => numbers[source].clone(),
                (_, Some(Value::Number(amount))) => amount.text(0),
                _ => continue,
            };
            let is_there = given.words[fact.id].is_there();
            numbers[fact.id] = choose(&is_there, &numbers[fact.id], &default);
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
        let is_there = given.words[fact.id].is_there();
        match source.filter(|source| !source.none_bit.is_empty()) {
            Some(source) => choose(&is_there, &own, &self.is_zero(source, given)),
            None => own,
        }
    }

    /// What can give the fact its word, the strongest first.
    fn causes(&self, fact: &Fact, given: &Facts, numbers: &Numbers) -> Vec<Cause> {
        let dialect = self.dialect;
        let schema = self.schema;
        let own = &given.words[fact.id];
        let mut causes = Vec::new();
        let mut add = |test, word, is_outside_hours| causes.push((test, word, is_outside_hours));
        if fact.is_number() {
            add(is_given(&numbers[fact.id]), dialect.text(NUMBER), false);
        }
        if !fact.none_bit.is_empty() {
            add(self.is_zero(fact, given), dialect.text(NONE), false);
        }
        if !fact.words.is_empty() {
            add(own.is_there(), own.sql(dialect, fact), false);
        }
        let is_known = |other: &Fact| match other.is_number() {
            true => is_given(&numbers[other.id]),
            false => given.words[other.id].is_there(),
        };
        let by_other_fact = schema.by_other_fact.iter();
        for rule in by_other_fact.filter(|by| by.mask == fact.mask) {
            let test = any(schema.within(rule.when).map(is_known));
            add(test, literal(dialect, fact, rule.bit), false);
        }
        for rule in schema.by_clock.iter().filter(|by| by.mask == fact.mask) {
            let (seconds, is_outside_hours) = &rule.when;
            let ends = [(">=", seconds.start), ("<", seconds.end)].into_iter();
            let ends = ends.filter(|end| !matches!(end, (">=", 0) | (_, u32::MAX)));
            let tests = ends.map(|(relation, end)| format!("{} {relation} {end}", self.clock));
            let test = all([is_given(&self.clock)].into_iter().chain(tests));
            add(test, literal(dialect, fact, rule.bit), *is_outside_hours);
        }
        causes.retain(|(test, ..)| test != FALSE);
        causes
    }
}
