//! The declared facts, and where each one's value lives in an [`Order`](super::Order).

use super::{Amount, Value, parse_clock};
use super::{Declaration, Fact, Kind, Zero};
use super::{FactId, FactSet, ValueSet};
use crate::error::{Error, Result, quoted};
use crate::limits;
use index_vec::IndexVec;

/// `bit` of the fact with `mask` is set when the fact is not given and `when` holds.
#[derive(Debug, Clone)]
pub struct Implied<T> {
    pub when: T,
    pub mask: FactSet,
    pub bit: ValueSet,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum NumberDefault {
    Fixed(Amount),
    From { slot: usize, bit: ValueSet },
}

#[derive(Debug, Clone, Default)]
pub struct Schema {
    pub facts: IndexVec<FactId, Fact>,
    pub by_other_fact: Vec<Implied<FactSet>>,
    /// Each with whether it is outside trading hours.
    pub by_clock: Vec<Implied<(std::ops::Range<u32>, bool)>>,
    /// The bits of the defaults that are words, and the masks of their facts.
    pub default_words: ValueSet,
    pub facts_with_default_words: FactSet,
    /// The slots of the facts for which a zero has a meaning of its own.
    pub(super) zero_slots: Vec<usize>,
    /// Each with the slot to fill.
    pub(super) number_defaults: Vec<Implied<(usize, NumberDefault)>>,
    pub none_bits: ValueSet,
    /// The choices that several rulesets declare with different values, and all of those.
    pub pooled: indexmap::IndexMap<String, Vec<String>>,
    /// The built-in facts that only the series gives, and no column of their own.
    pub series: FactSet,
    /// Whether the declared facts need all the room that the limits give, and leave none for `is none` and the series.
    pub is_crowded: bool,
    bits_used: usize,
}

const RESERVED: [&str; 8] = ["and", "or", "not", "is", "in", "min", "max", "date"];

impl Schema {
    pub fn crowded() -> Self {
        Self {
            is_crowded: true,
            ..Self::default()
        }
    }

    /// Two choices and three numbers.
    #[cfg(test)]
    pub fn small() -> Self {
        let yaml = "{ side: { values: [buy, sell] }, tif: { values: [day, ioc, fok] },
            price: { kind: dollars }, nbb: { kind: dollars }, nbo: { kind: dollars } }";
        let facts: indexmap::IndexMap<String, Declaration> = serde_yaml::from_str(yaml).unwrap();
        let mut schema = Self::default();
        facts
            .iter()
            .for_each(|(name, declared)| schema.declare(name, declared).unwrap());
        schema
    }

    /// Whether a condition could use `name` for a fact or a threshold.
    pub fn check_name(name: &str) -> Result<()> {
        let well_formed = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if well_formed && !RESERVED.contains(&name) {
            return Ok(());
        }
        let reserved = RESERVED.join(", ");
        let help = format!("use letters, digits and `_`, and none of: {reserved}");
        Err(Error::new(format!("{} cannot be a name", quoted(name))).with_help(help))
    }

    pub fn find(&self, name: &str) -> Option<&Fact> {
        self.facts.iter().find(|fact| fact.name == name)
    }

    pub fn get(&self, name: &str) -> Result<&Fact> {
        let name = name.trim();
        let loosely = || self.find(&name.to_lowercase().replace('-', "_"));
        let known = self.facts.iter().map(|fact| fact.name.as_str());
        let found = self.find(name).or_else(loosely);
        found.ok_or_else(|| Error::unknown("fact", name, known))
    }

    pub fn within(&self, values: impl Into<ValueSet>) -> impl Iterator<Item = &Fact> {
        let values = values.into();
        self.facts
            .iter()
            .filter(move |fact| fact.mask.meets(values))
    }

    /// The fact that this one defaults from, or else itself.
    pub fn source_of<'a>(&'a self, fact: &'a Fact) -> &'a Fact {
        fact.default_from.map_or(fact, |source| &self.facts[source])
    }

    /// The bid and the offer, which tell a crossed market.
    pub fn market(&self) -> Option<(&Fact, &Fact)> {
        self.find("nbb").zip(self.find("nbo"))
    }

    /// The facts in `mask` that have a default.
    pub fn having_defaults(&self, mask: impl Into<ValueSet>) -> FactSet {
        let facts = self.within(mask).filter(|fact| fact.has_default());
        facts.map(|fact| fact.mask).collect()
    }

    /// The seconds of the day at which the clock starts or stops giving some value.
    pub fn clock_boundaries(&self) -> Vec<u32> {
        let hours = self.by_clock.iter().map(|rule| &rule.when.0);
        let ends = hours.flat_map(|hours| [hours.start, hours.end]);
        crate::list::distinct(ends.filter(|end| !matches!(*end, 0 | u32::MAX)))
    }

    /// The facts that take a value from this one's being known.
    pub fn implied_by<'a>(&'a self, fact: &'a Fact) -> impl Iterator<Item = &'a Fact> {
        let facts = self.facts.iter();
        facts.filter(|other| other.declared.implied_by.contains_key(&fact.name))
    }

    /// The facts that `bits` touches.
    pub fn widened(&self, bits: ValueSet) -> FactSet {
        self.within(bits).map(|fact| fact.mask).collect()
    }

    pub fn declare(&mut self, name: &str, declared: &Declaration) -> Result<()> {
        let values = self.pooled.get(name).unwrap_or(&declared.values).clone();
        let declared = &Declaration {
            values,
            ..declared.clone()
        };
        if let Some(existing) = self.find(name) {
            let first = &existing.declared;
            if (first.kind, &first.values, first.zero)
                == (declared.kind, &declared.values, declared.zero)
                && (&first.default, &first.default_from)
                    == (&declared.default, &declared.default_from)
            {
                return Ok(());
            }
            let cause = format!("the fact `{name}` is already declared differently");
            return Err(Error::new(cause).with_help("give yours another name"));
        }
        Self::check_name(name)?;
        let mut fact = self.lay_out(name, declared)?;
        let parse = |text: &Option<String>| text.as_ref().map(|text| fact.parse(text)).transpose();
        let default = parse(&declared.default)?;
        parse(&declared.usual)?;
        fact.default = default;
        if let Some(other) = &declared.default_from {
            let other = self.get(other)?;
            let is_plain = other.is_number() && other.words.is_empty();
            if other.kind != fact.kind || !is_plain || fact.default.is_some() {
                return Err(Error::new(
                    "`default_from` needs a plain number fact of the same kind, and no `default`",
                ));
            }
            fact.default_from = Some(other.id);
        }
        for rule in &declared.clock {
            let from = rule.from.as_deref().map_or(Ok(0), parse_clock)?;
            let before = rule.before.as_deref().map_or(Ok(u32::MAX), parse_clock)?;
            self.by_clock.push(Implied {
                when: (from..before, rule.outside_hours),
                mask: fact.mask,
                bit: fact.word_bit(&rule.value)?,
            });
        }
        for (other, value) in &declared.implied_by {
            self.by_other_fact.push(Implied {
                when: self.get(other)?.mask,
                mask: fact.mask,
                bit: fact.word_bit(value)?,
            });
        }
        for other in declared.default_note.keys() {
            self.get(other)?;
        }
        if let Some(other) = &declared.zero_pair {
            self.get(other)?;
            fact.zero_pair = self.find(other).map(|pair| pair.id);
        }
        if let Some(Value::Word(bit)) = fact.default {
            self.default_words |= bit;
            self.facts_with_default_words |= fact.mask;
        }
        let number_default = match (fact.default_from.map(|id| &self.facts[id]), fact.default) {
            (Some(source), _) => Some(NumberDefault::From {
                slot: source.slot,
                bit: source.number_bit,
            }),
            (_, Some(Value::Number(amount))) => Some(NumberDefault::Fixed(amount)),
            _ => None,
        };
        let implied = |default| Implied {
            when: (fact.slot, default),
            mask: fact.mask,
            bit: fact.number_bit,
        };
        self.number_defaults.extend(number_default.map(implied));
        if fact.is_number() && declared.zero != Zero::Allowed {
            self.zero_slots.push(fact.slot);
        }
        self.facts.push(fact);
        Ok(())
    }

    fn lay_out(&mut self, name: &str, declared: &Declaration) -> Result<Fact> {
        let kind = declared.kind.unwrap_or(Kind::Choice);
        let values = match kind {
            Kind::Boolean => vec!["true".to_owned(), "false".to_owned()],
            _ => declared.values.clone(),
        };
        if values.is_empty() && kind == Kind::Choice {
            return Err(Error::new(format!(
                "the fact `{name}` needs `values`, or a `kind`: boolean, dollars or contracts"
            )));
        }
        let is_number = matches!(kind, Kind::Dollars | Kind::Contracts);
        let slot = self.facts.iter().filter(|fact| fact.is_number()).count();
        let first_bit = self.bits_used;
        let can_be_none =
            is_number && values.is_empty() && declared.zero == Zero::Missing && !self.is_crowded;
        self.bits_used += values.len() + usize::from(is_number) + usize::from(can_be_none);
        if self.bits_used > limits::FACT_VALUES
            || slot + usize::from(is_number) > limits::NUMBER_FACTS
        {
            return Err(Error::new(format!(
                "too many facts: the limit is {} values in all, and {} number facts",
                limits::FACT_VALUES,
                limits::NUMBER_FACTS
            )));
        }
        for (index, value) in values.iter().enumerate() {
            Self::check_name(value)?;
            let mut earlier = values[..index].iter();
            if earlier.any(|earlier| earlier.eq_ignore_ascii_case(value)) {
                return Err(Error::new(format!("the value `{value}` is given twice")));
            }
        }
        let bits = (first_bit..self.bits_used).map(ValueSet::single);
        let words = Vec::from_iter(values.into_iter().zip(bits.clone()));
        let bit_if = |has: bool, position| match has {
            true => ValueSet::single(position),
            false => ValueSet::EMPTY,
        };
        let number_bit = bit_if(is_number, self.bits_used - 1);
        let none_bit = bit_if(can_be_none, first_bit);
        self.none_bits |= none_bit;
        Ok(Fact {
            id: self.facts.next_idx(),
            name: name.to_owned(),
            kind,
            declared: declared.clone(),
            words,
            number_bit,
            none_bit,
            mask: ValueSet::from_iter(bits).as_whole_facts(),
            slot,
            default: None,
            default_from: None,
            zero_pair: None,
        })
    }
}
