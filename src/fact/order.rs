//! An order as a set of facts.

use indexmap::IndexMap;

use super::schema::NumberDefault;
use super::{Amount, Fact, Schema, Zero};
use super::{FactSet, Value, ValueSet};
use crate::error::{Error, Result};
use crate::limits::NUMBER_FACTS;

/// Facts are `set`, then the order is `complete`d with defaults, and only then evaluated.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Order {
    /// One bit for the value of each known fact.
    pub bits: ValueSet,
    /// The known facts.
    pub known: FactSet,
    /// The facts that were given, not defaulted.
    pub given: FactSet,
    pub numbers: [Amount; NUMBER_FACTS],
    /// Whether the clock put it outside trading hours.
    pub outside_hours: bool,
}

impl Order {
    /// From names and values as typed. An empty value is not given.
    pub fn from_pairs<'a>(
        schema: &Schema,
        pairs: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Result<Self> {
        let mut order = Self::default();
        for (name, text) in pairs {
            order.give(schema, name, text)?;
        }
        Ok(order)
    }

    pub fn give(&mut self, schema: &Schema, name: &str, text: &str) -> Result<()> {
        let fact = schema.get(name)?;
        if text.trim().is_empty() {
            return Ok(());
        }
        let value = fact
            .parse(text)
            .map_err(|error| error.about_fact(&fact.name))?;
        if self.get(fact).is_some_and(|earlier| earlier != value) {
            let cause = format!("`{}` is given twice, with different values", fact.name);
            return Err(Error::new(cause).about_fact(&fact.name));
        }
        self.set(fact, value);
        Ok(())
    }

    /// Forgets every fact. A number left behind is never read, since its bit is clear.
    #[inline]
    pub fn clear(&mut self) {
        self.bits = ValueSet::EMPTY;
        self.known = FactSet::EMPTY;
        self.given = FactSet::EMPTY;
        self.outside_hours = false;
    }

    #[inline]
    pub fn set(&mut self, fact: &Fact, value: Value) {
        self.given |= fact.mask;
        self.assume(fact, value);
    }

    /// Gives several facts that were missing. Their numbers are already in place.
    #[inline]
    pub fn set_all(&mut self, bits: ValueSet, masks: FactSet) {
        self.bits |= bits;
        self.known |= masks;
        self.given |= masks;
    }

    /// Sets a value without counting it as given.
    #[inline]
    pub fn assume(&mut self, fact: &Fact, value: Value) {
        if let Value::Number(amount) = value {
            self.numbers[fact.slot] = amount;
        }
        self.bits = self.bits.of(!fact.mask) | fact.bit(value);
        self.known |= fact.mask;
    }

    #[inline]
    pub fn forget(&mut self, fact: &Fact) {
        self.bits = self.bits.of(!fact.mask);
        self.known &= !fact.mask;
    }

    /// Marks a missing fact as one that the market does not have.
    pub fn lack(&mut self, fact: &Fact) {
        self.forget(fact);
        self.bits |= fact.none_bit;
    }

    pub fn lacks(&self, fact: &Fact) -> bool {
        self.bits.meets(fact.none_bit)
    }

    #[inline]
    pub fn is_given(&self, fact: &Fact) -> bool {
        self.given.meets(fact.mask)
    }

    pub fn get(&self, fact: &Fact) -> Option<Value> {
        let bit = self.bits.of(fact.mask) & !fact.none_bit;
        let word = (!bit.is_empty()).then_some(Value::Word(bit));
        self.number(fact).map(Value::Number).or(word)
    }

    #[inline]
    pub fn number(&self, fact: &Fact) -> Option<Amount> {
        self.bits
            .meets(fact.number_bit)
            .then(|| self.numbers[fact.slot])
    }

    /// Each fact that was not given and has another's value, with that other.
    pub fn copied_facts(&self, schema: &Schema) -> Vec<(super::FactId, super::FactId)> {
        let assumed = schema.within(self.known & !self.given);
        assumed
            .filter_map(|fact| Some((fact.id, fact.default_from?)))
            .collect()
    }

    /// The given facts as names and values, in the order of their declaration.
    pub fn given_pairs(&self, schema: &Schema) -> IndexMap<String, String> {
        let text = |fact: &Fact| fact.text(self.get(fact).unwrap_or(Value::Number(Amount::ZERO)));
        let given = schema.within(self.given);
        given.map(|fact| (fact.name.clone(), text(fact))).collect()
    }

    /// For missing values: their facts, or those that they would default from, unless they were given as zeros.
    pub fn to_ask_for(&self, schema: &Schema, missing: ValueSet) -> FactSet {
        let asked = |fact: &Fact| match self.is_given(fact) {
            true => fact.mask,
            false => schema.source_of(fact).mask,
        };
        schema.within(missing).map(asked).collect()
    }

    /// A copy without its defaults.
    pub fn as_given(&self) -> Self {
        Self {
            bits: self.bits.of(self.given),
            known: self.known & self.given,
            outside_hours: false,
            ..self.clone()
        }
    }

    /// Makes it as if the fact had not been given.
    pub fn withdraw(&mut self, fact: &Fact) {
        self.forget(fact);
        self.given &= !fact.mask;
    }

    /// A copy with its defaults, at no time of day.
    pub fn completed(&self, schema: &Schema) -> Result<Self> {
        let mut order = self.clone();
        order.complete(schema, None).map(|()| order)
    }

    /// Applies the meanings of zero, then the defaults. `clock` is seconds since midnight in New York.
    #[inline(always)]
    pub fn complete(&mut self, schema: &Schema, clock: Option<u32>) -> Result<()> {
        if schema.zero_slots.iter().fold(false, |any, slot| {
            any | (self.numbers[*slot] == Amount::ZERO)
        }) {
            self.read_zeros(schema)?;
        }
        let mut bits = self.bits;
        let mut known = self.known;
        for implied in &schema.number_defaults {
            let (slot, source) = implied.when;
            let number = match source {
                NumberDefault::Fixed(amount) => Some(amount),
                NumberDefault::From { slot, bit } => bits.meets(bit).then(|| self.numbers[slot]),
            };
            if let Some(number) = number.filter(|_| !self.given.meets(implied.mask)) {
                (self.numbers[slot], bits, known) =
                    (number, bits | implied.bit, known | implied.mask);
            }
        }
        for implied in &schema.by_other_fact {
            if !known.meets(implied.mask) && known.meets(implied.when) {
                (bits, known) = (bits | implied.bit, known | implied.mask);
            }
        }
        for implied in &schema.by_clock {
            if clock.is_some_and(|clock| implied.when.0.contains(&clock))
                && !known.meets(implied.mask)
            {
                (bits, known) = (bits | implied.bit, known | implied.mask);
                self.outside_hours |= implied.when.1;
            }
        }
        self.bits = bits | schema.default_words.of(!known);
        self.known = known | schema.facts_with_default_words;
        Ok(())
    }

    #[inline(never)]
    fn read_zeros(&mut self, schema: &Schema) -> Result<()> {
        for fact in schema.facts.iter().filter(|fact| fact.is_number()) {
            if self.number(fact) == Some(Amount::ZERO) {
                if self.is_given(fact) {
                    self.read_zero(schema, fact)?;
                }
            } else if !self.is_given(fact)
                && fact
                    .default_from
                    .is_some_and(|id| self.lacks(&schema.facts[id]))
            {
                self.lack(fact);
            } else if self.number(fact).is_none() && !self.lacks(fact) {
                // A number that is not there is never read. Unless it is zero, the next order in this place is spared this pass.
                self.numbers[fact.slot] = Amount::ONE;
            }
        }
        Ok(())
    }

    #[cold]
    fn read_zero(&mut self, schema: &Schema, fact: &Fact) -> Result<()> {
        let has = |(name, word): (&String, &String)| {
            let mut words = schema.find(name).into_iter().flat_map(|other| &other.words);
            words.any(|(own, bit)| own == word && self.bits.meets(*bit))
        };
        match fact.declared.zero {
            Zero::Allowed => return Ok(()),
            Zero::Refused if !fact.declared.zero_missing_for.iter().any(has) => {
                let error = Error::new(format!("`{}` must be above zero", fact.name));
                return Err(error.about_fact(&fact.name));
            }
            Zero::Missing | Zero::Refused => self.lack(fact),
        }
        if let Some(pair) = fact.zero_pair.map(|id| &schema.facts[id])
            && self.is_given(pair)
            && self.number(pair) == Some(Amount::ZERO)
        {
            self.lack(pair);
        }
        Ok(())
    }
}
