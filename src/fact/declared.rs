//! One declared fact: the values that it can have, and their bits.

use super::{Amount, Declaration, FactSet, Kind, ValueSet, Zero};
use crate::error::{Error, Result, quoted};
use crate::limits;
use crate::words::grouped;

index_vec::define_index_type! { pub struct FactId = usize; }

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    /// The word's bit.
    Word(ValueSet),
    Number(Amount),
}

#[derive(Debug, Clone)]
pub struct Fact {
    pub id: FactId,
    pub name: String,
    pub kind: Kind,
    pub declared: Declaration,
    /// Each value that is a word, with its bit.
    pub words: Vec<(String, ValueSet)>,
    /// Set when the value is a number; zero for a choice.
    pub number_bit: ValueSet,
    /// Set when a zero said that there is none, as in a quote without an offer. The fact is then missing too.
    pub none_bit: ValueSet,
    /// All of the fact's bits. An order has one of them set, or none if the fact is missing.
    pub mask: FactSet,
    /// The index among an order's numbers.
    pub slot: usize,
    pub default: Option<Value>,
    pub default_from: Option<FactId>,
    pub zero_pair: Option<FactId>,
}

impl Fact {
    pub fn is_number(&self) -> bool {
        !self.number_bit.is_empty()
    }

    /// The fact's bits that are no words.
    pub fn unworded(&self) -> ValueSet {
        self.number_bit | self.none_bit
    }

    pub fn has_default(&self) -> bool {
        self.default.is_some() || self.default_from.is_some()
    }

    pub fn label(&self) -> &str {
        self.declared.label.as_deref().unwrap_or(&self.name)
    }

    pub fn short(&self) -> &str {
        let label = self.label();
        let bare = label.strip_prefix("the ").unwrap_or(label);
        self.declared.short.as_deref().unwrap_or(bare)
    }

    pub fn title(&self) -> &str {
        self.declared.title.as_deref().unwrap_or(&self.name)
    }

    /// The unit between neighbouring values in the analysis: a cent or a contract.
    pub fn unit(&self) -> Amount {
        match self.kind {
            Kind::Dollars => Amount::CENT,
            _ => Amount::ONE,
        }
    }

    /// Rounded down.
    pub fn in_units(&self, amount: Amount) -> i128 {
        amount.in_units(self.unit())
    }

    pub fn amount_of(&self, units: i128) -> Amount {
        Amount::of_units(units, self.unit())
    }

    /// One unit, where zero is no value.
    pub fn least_units(&self) -> i128 {
        i128::from(self.declared.zero != Zero::Allowed)
    }

    /// The least and the greatest value that an order may have, in cents or contracts.
    pub fn bounds(&self) -> (i128, i128) {
        (self.least_units(), self.in_units(self.largest()))
    }

    #[inline]
    pub fn largest(&self) -> Amount {
        Amount::whole(match self.kind {
            Kind::Dollars => limits::PRICE_DOLLARS,
            _ => limits::CONTRACTS,
        })
    }

    pub fn places(&self) -> usize {
        if self.kind == Kind::Dollars { 2 } else { 0 }
    }

    pub fn words_in(&self, values: ValueSet) -> Vec<&str> {
        let words = self.words.iter().filter(|(_, bit)| bit.meets(values));
        words.map(|(word, _)| word.as_str()).collect()
    }

    pub fn word_bit(&self, text: &str) -> Result<ValueSet> {
        self.find_word(text).ok_or_else(|| {
            let cause = format!("unknown value {} for `{}`", quoted(text), self.name);
            Error::new(cause).suggesting(text, self.words_in(self.mask.values()))
        })
    }

    fn find_word(&self, text: &str) -> Option<ValueSet> {
        let spelled = text.trim().replace(['-', ' '], "_");
        let is_meant = |word: &str| word.replace('-', "_").eq_ignore_ascii_case(&spelled);
        Some(self.words.iter().find(|(word, _)| is_meant(word))?.1)
    }

    pub fn parse(&self, text: &str) -> Result<Value> {
        match self.find_word(text) {
            Some(bit) => Ok(Value::Word(bit)),
            None if self.is_number() => {
                self.number(Amount::parse(text).map_err(|e| e.within(format!("`{}`", self.name)))?)
            }
            None => self.word_bit(text).map(Value::Word),
        }
    }

    #[inline]
    pub fn admits(&self, amount: Amount) -> bool {
        let fits =
            self.kind == Kind::Dollars || (self.kind == Kind::Contracts && amount.is_whole());
        fits && (Amount::ZERO..=self.largest()).contains(&amount)
    }

    pub fn number(&self, amount: Amount) -> Result<Value> {
        if self.admits(amount) {
            Ok(Value::Number(amount))
        } else {
            Err(self.misfit(amount))
        }
    }

    #[cold]
    fn misfit(&self, amount: Amount) -> Error {
        let cause = if !self.is_number() {
            "is a choice, not a number".to_owned()
        } else if amount < Amount::ZERO {
            "cannot be negative".to_owned()
        } else if amount > self.largest() {
            format!("cannot be above {}", grouped(self.largest().text(0)))
        } else {
            "must be a whole number".to_owned()
        };
        let amount = amount.text(self.places());
        Error::new(format!("`{}` {cause}, but is `{amount}`", self.name))
    }

    pub fn text(&self, value: Value) -> String {
        match value {
            Value::Word(bit) => self.words_in(bit).concat(),
            Value::Number(amount) => amount.text(self.places()),
        }
    }

    pub fn bit(&self, value: Value) -> ValueSet {
        match value {
            Value::Word(bit) => bit,
            Value::Number(_) => self.number_bit,
        }
    }
}
