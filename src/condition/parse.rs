//! Parses and type-checks a condition in one pass.

use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexMap;

use super::{Condition, Definition, Expr, Literal, Relation, Rounding, advice, lexer, lower};
use crate::error::{Error, Result, quoted};
use crate::fact::{Fact, Schema, ValueSet, Zero};
use crate::limits::{self, CONDITION_BYTES, CONDITION_DEPTH};
use crate::list::NamedList;

const COMPARE: &str = "compare it, with <, <=, =, >= or >";

/// The names that a condition may use.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub schema: &'a Schema,
    pub thresholds: &'a NamedList<Literal>,
    pub definitions: &'a IndexMap<String, Arc<Definition>>,
}

impl Scope<'_> {
    pub fn parse(self, text: &str) -> Result<Condition> {
        self.whole(text, "`and`, `or` or the end", Term::condition)
    }

    /// An expression whose arithmetic a comparison could use.
    pub fn expression(self, text: &str) -> Result<Expr> {
        self.whole(text, "`+`, `-`, `*` or the end", |term| {
            let expr = term.number()?;
            let zero = Expr::Sum(Vec::new());
            lower::comparison(self.schema, &expr, Relation::Greater, &zero).map(|_| expr)
        })
    }

    fn whole<T>(self, text: &str, sequels: &str, finish: impl Fn(Term) -> Result<T>) -> Result<T> {
        if text.len() > CONDITION_BYTES {
            return Err(Error::new(format!(
                "the condition is longer than the limit of {CONDITION_BYTES} bytes"
            )));
        }
        let parse = |text: &str| {
            let tokens = lexer::tokens(text)?;
            let mut parser = Parser {
                scope: self,
                rest: &tokens,
                depth: 0,
            };
            let whole = parser.or().and_then(|term| match parser.rest {
                [] => finish(term),
                _ => Err(parser.expected(sequels)),
            });
            whole.map_err(|error| advice::on(&tokens, |name| self.knows(name)).unwrap_or(error))
        };
        parse(text).map_err(|error| {
            let english = advice::on_english(
                text,
                self.schema,
                |name| self.knows(name),
                |text| parse(text).is_ok(),
            );
            english
                .unwrap_or(error)
                .within(format!("in {}", quoted(text)))
        })
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        let facts = self.schema.facts.iter().map(|fact| &fact.name);
        let names = self
            .thresholds
            .entries()
            .map(|(name, _)| name)
            .chain(self.definitions.keys());
        names.chain(facts).map(String::as_str)
    }

    /// As a name or as a fact's value.
    fn knows(self, word: &str) -> bool {
        let mut values = self.schema.facts.iter().flat_map(|fact| &fact.words);
        self.names().any(|name| name == word) || values.any(|(value, _)| value == word)
    }
}

/// The relation that the tokens begin with, and how many of them it takes.
fn multiple_at(tokens: &[&str]) -> Option<(Relation, usize)> {
    match tokens {
        ["is", "a", "multiple", "of", ..] => Some((Relation::Multiple, 4)),
        ["is", "not", "a", "multiple", "of", ..] => Some((Relation::NotMultiple, 5)),
        _ => None,
    }
}

/// A parenthesis may open either, so both are parsed by one grammar and told apart afterwards.
enum Term {
    Condition(Condition),
    Number(Expr),
}

impl Term {
    fn condition(self) -> Result<Condition> {
        match self {
            Self::Condition(condition) => Ok(condition),
            Self::Number(_) => {
                Err(Error::new("a number stands where a condition is needed").with_help(COMPARE))
            }
        }
    }

    fn number(self) -> Result<Expr> {
        match self {
            Self::Number(expr) => Ok(expr),
            Self::Condition(_) => Err(Error::new("a condition stands where a number is needed")),
        }
    }
}

struct Parser<'a> {
    scope: Scope<'a>,
    rest: &'a [&'a str],
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        let found = self.rest.first() == Some(&token);
        self.rest = &self.rest[usize::from(found)..];
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        match self.eat(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{token}`"))),
        }
    }

    fn expected(&self, wanted: &str) -> Error {
        let found = self.rest.first().map(|token| quoted(token));
        let found = found.as_deref().unwrap_or("the end");
        Error::new(format!("expected {wanted}, found {found}"))
    }

    fn word(&mut self, wanted: &str) -> Result<&'a str> {
        let starts_word = |c: char| c.is_ascii_alphanumeric() || ".$".contains(c);
        match self.rest {
            [word, rest @ ..] if word.starts_with(starts_word) => {
                self.rest = rest;
                Ok(word)
            }
            _ => Err(self.expected(wanted)),
        }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        self.depth += 1;
        let excess = "the condition is nested deeper";
        limits::check(self.depth, CONDITION_DEPTH, excess)?;
        let term = parse(self);
        self.depth -= 1;
        term
    }

    fn or(&mut self) -> Result<Term> {
        self.joined("or", Self::and, Condition::Or)
    }

    fn and(&mut self) -> Result<Term> {
        self.joined("and", Self::not, Condition::And)
    }

    fn joined(
        &mut self,
        word: &str,
        part: fn(&mut Self) -> Result<Term>,
        join: fn(Vec<Condition>) -> Condition,
    ) -> Result<Term> {
        let first = part(self)?;
        if self.rest.first() != Some(&word) {
            return Ok(first);
        }
        let mut parts = vec![first.condition()?];
        while self.eat(word) {
            parts.push(part(self)?.condition()?);
        }
        Ok(Term::Condition(join(parts)))
    }

    fn not(&mut self) -> Result<Term> {
        if self.eat("not") {
            let inner = self.nested(Self::not)?.condition()?;
            return Ok(Term::Condition(Condition::Not(Box::new(inner))));
        }
        if let [name, "is" | "in", ..] | [name, "not", "in", ..] = self.rest
            && multiple_at(&self.rest[1..]).is_none()
        {
            self.rest = &self.rest[1..];
            let fact = self.scope.schema.get(name).map_err(|error| match *name {
                _ if self.scope.names().any(|known| known == *name) => {
                    Error::new(format!("`{name}` is a number that the ruleset names, and not a fact")).with_help("compare it, or ask this of the fact that it comes from")
                }
                "class" => error.with_help("declare it, with the classes that the rules name: `facts: { class: { values: [ABC, other], default: other } }`"),
                _ => error,
            })?;
            return self.choice(fact).map(Term::Condition);
        }
        let left = self.sum()?;
        let Some(relation) = self.relation() else {
            return Ok(left);
        };
        let left = left.number()?;
        let middle = self.sum()?.number()?;
        let Some(second) = self.relation() else {
            return self.compare(left, relation, middle).map(Term::Condition);
        };
        let rises = |relation| matches!(relation, Relation::Less | Relation::AtMost);
        let is_range = second.mirrored().is_some() && rises(relation) == rises(second);
        let Some(first) = relation.mirrored().filter(|_| is_range) else {
            return Err(Error::new("the two comparisons do not run the same way")
                .with_help("write a range as `1.00 < nbo <= 10.00`, or join them with `and`"));
        };
        let right = self.sum()?.number()?;
        Ok(Term::Condition(Condition::And(vec![
            self.compare(middle.clone(), first, left)?,
            self.compare(middle, second, right)?,
        ])))
    }

    fn relation(&mut self) -> Option<Relation> {
        if let Some((relation, length)) = multiple_at(self.rest) {
            self.rest = &self.rest[length..];
            return Some(relation);
        }
        use Relation::{AtLeast, AtMost, Equal, Greater, Less};
        let signs = [Less, AtMost, Equal, AtLeast, Greater];
        signs.into_iter().find(|sign| self.eat(sign.symbol()))
    }

    fn compare(&self, left: Expr, relation: Relation, right: Expr) -> Result<Condition> {
        Condition::compare(self.scope.schema, left, relation, right)
    }

    fn choice(&mut self, fact: &Fact) -> Result<Condition> {
        let asks_for_none = matches!(self.rest, ["is", "none", ..] | ["is", "not", "none", ..]);
        if asks_for_none && fact.is_number() && fact.word_bit("none").is_err() {
            return self.none(fact);
        }
        let name = &fact.name;
        if fact.words.is_empty() {
            return Err(
                Error::new(format!("`{name}` is a number, not a choice")).with_help(COMPARE)
            );
        }
        let mut listed = ValueSet::EMPTY;
        let mut negated = self.eat("not");
        if self.eat("is") {
            negated = self.eat("not");
            listed = fact.word_bit(self.word("a value")?)?;
        } else {
            self.expect("in")?;
            self.expect("[")?;
            while listed.is_empty() || self.eat(",") {
                listed |= fact.word_bit(self.word("a value")?)?;
            }
            self.expect("]")?;
        }
        if self.scope.schema.pooled.contains_key(name) && fact.words_in(listed).contains(&"other") {
            let error = Error::new(format!(
                "the loaded rulesets list different values for `{name}`, so `other` has no one meaning"
            ));
            return Err(error.with_help(format!("name the values, as in `{name} not in [...]`")));
        }
        Ok(Condition::is(fact, listed, negated))
    }

    fn none(&mut self, fact: &Fact) -> Result<Condition> {
        self.expect("is")?;
        let negated = self.eat("not");
        self.expect("none")?;
        if !fact.none_bit.is_empty() {
            return Ok(Condition::is(fact, fact.none_bit, negated));
        }
        let name = &fact.name;
        let help = match fact.declared.zero {
            Zero::Allowed => format!("a zero is a real value of it, so write `{name} = 0`"),
            Zero::Missing if fact.words.is_empty() => {
                "the declared facts leave no room for it; declare fewer values".to_owned()
            }
            _ => "only a plain number that is declared with `zero: missing` can be".to_owned(),
        };
        Err(Error::new(format!("`{name}` is never none")).with_help(help))
    }

    fn sum(&mut self) -> Result<Term> {
        let first = self.product()?;
        if !matches!(self.rest, ["+" | "-", ..]) {
            return Ok(first);
        }
        let mut terms = vec![first.number()?];
        loop {
            if self.eat("+") {
                terms.push(self.product()?.number()?);
            } else if self.eat("-") {
                terms.push(Expr::Negative(Box::new(self.product()?.number()?)));
            } else {
                return Ok(Term::Number(Expr::Sum(terms)));
            }
        }
    }

    fn product(&mut self) -> Result<Term> {
        let first = self.atom()?;
        if !matches!(self.rest, ["*", ..]) {
            return Ok(first);
        }
        let mut factors = vec![first.number()?];
        while self.eat("*") {
            factors.push(self.atom()?.number()?);
        }
        Ok(Term::Number(Expr::Product(factors)))
    }

    fn atom(&mut self) -> Result<Term> {
        if self.eat("(") {
            let inner = self.nested(Self::or)?;
            return self.expect(")").map(|()| inner);
        }
        if self.eat("-") {
            let inner = self.nested(Self::atom)?.number()?;
            return Ok(Term::Number(Expr::Negative(Box::new(inner))));
        }
        match self.word("a fact, a threshold or a number")? {
            "min" => self.extreme(Ordering::Less),
            "max" => self.extreme(Ordering::Greater),
            "round_down" if self.eat("(") => self.round(Rounding::Down),
            "round_up" if self.eat("(") => self.round(Rounding::Up),
            name if name.starts_with(|c: char| c.is_ascii_alphabetic()) => self.name(name),
            number => Literal::parse(number).map(Expr::Number),
        }
        .map(Term::Number)
    }

    fn extreme(&mut self, keeps: Ordering) -> Result<Expr> {
        self.expect("(")?;
        let mut arguments = vec![self.nested(Self::sum)?.number()?];
        self.expect(",")?;
        while arguments.len() == 1 || self.eat(",") {
            arguments.push(self.nested(Self::sum)?.number()?);
        }
        self.expect(")").map(|()| Expr::Extreme(keeps, arguments))
    }

    fn round(&mut self, rounding: Rounding) -> Result<Expr> {
        let inner = self.nested(Self::sum)?.number()?;
        let name = rounding.name();
        let help = format!("give the step too, as in `{name}(1.5 * nbo, 0.05)`");
        self.expect(",").map_err(|error| error.with_help(help))?;
        let step = self.nested(Self::sum)?.number()?;
        self.expect(")")?;
        Ok(Expr::Round(rounding, Box::new([inner, step])))
    }

    fn name(&self, name: &str) -> Result<Expr> {
        let scope = self.scope;
        if let Some(definition) = scope.definitions.get(name) {
            return Ok(Expr::Defined(definition.clone()));
        }
        if let Some(literal) = scope.thresholds.get(name) {
            return Ok(Expr::Threshold(name.to_owned(), literal.clone()));
        }
        match scope.schema.find(name) {
            Some(fact) if fact.is_number() => Ok(Expr::Fact(fact.id)),
            Some(fact) => {
                let words = fact.words_in(fact.mask.values()).join(", ");
                Err(Error::new(format!("`{name}` is a choice, not a number"))
                    .with_help(format!("write `{name} is VALUE`, with one of: {words}")))
            }
            None => Err(Error::unknown("fact or threshold", name, scope.names())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::condition::Node;

    fn node(text: &str) -> Result<Node> {
        let scope = Scope {
            schema: &Schema::small(),
            thresholds: &NamedList::default(),
            definitions: &IndexMap::new(),
        };
        Ok(scope.parse(text)?.node())
    }

    #[test]
    fn signs_and_words_bind_in_the_usual_order() {
        for (text, meaning) in [
            (
                "side is buy or tif is ioc and price > 1",
                "side is buy or (tif is ioc and price > 1)",
            ),
            (
                "not side is buy and price > 1",
                "side is sell and price > 1",
            ),
            ("price > nbo - nbb - 1", "price + nbb + 1 > nbo"),
            ("price > 1 + 2 * nbo", "price > (2 * nbo) + 1"),
            (
                "(price) > 50% * (nbb + nbo)",
                "price > 0.5 * nbb + 0.5 * nbo",
            ),
            ("price > min(1, nbo)", "price > 1 or price > nbo"),
            ("tif in [ioc, fok]", "tif is not day"),
        ] {
            assert_eq!(node(text).unwrap(), node(meaning).unwrap(), "{text}");
        }
    }

    #[test]
    fn a_fault_is_named() {
        let nested = format!("{}price > 1{}", "(".repeat(100), ")".repeat(100));
        for (text, cause) in [
            ("price > nbo * nbb", "multipl"),
            ("price > 1 nbo", "expected `and`, `or` or the end"),
            ("(price > 1", "expected `)`"),
            ("side is bye", "unknown value `bye`"),
            ("price == 1", "unexpected `==`"),
            (&nested, "nested deeper"),
        ] {
            let error = node(text).unwrap_err();
            assert!(error.message().contains(cause), "{error}");
        }
    }
}
