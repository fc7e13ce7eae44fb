//! Kinds of order, and single orders, in the words that the facts declare.

use crate::condition::{Condition, Printer, Style};
use crate::fact::{Amount, Fact, Order, Schema, Value};
use crate::words::{counted, listed, with_article};

use super::{Terms, facts};

/// The kind of order that some conditions are about.
pub struct Subject<'a> {
    adjectives: Vec<String>,
    /// "limit buy", "eQuote".
    nouns: Vec<String>,
    /// "from a market maker".
    qualifiers: Vec<String>,
    /// The conditions that the words leave out.
    pub rest: Vec<&'a Condition>,
}

impl<'a> Subject<'a> {
    pub fn of(schema: &Schema, conditions: &'a [Condition]) -> Self {
        let mut adjectives = Vec::new();
        let mut nouns = None;
        let mut side = None;
        let mut qualifiers = Vec::new();
        let mut rest = Vec::new();
        for condition in conditions {
            let Condition::Is {
                fact,
                listed: values,
                negated,
                ..
            } = condition
            else {
                rest.push(condition);
                continue;
            };
            let fact = &schema.facts[*fact];
            let words = fact.words_in(if *negated { !*values } else { *values });
            let named = |names: &indexmap::IndexMap<String, String>| {
                let names: Option<Vec<_>> =
                    words.iter().map(|word| names.get(*word).cloned()).collect();
                names.filter(|_| !fact.is_number())
            };
            match (
                named(&fact.declared.adjectives),
                named(&fact.declared.nouns),
            ) {
                (Some(own), _) if fact.name == "side" && own.len() == 1 => {
                    side = own.into_iter().next()
                }
                (Some(own), _) => adjectives.push(listed(&own, "or")),
                (_, Some(own)) if nouns.is_none() => nouns = Some(gathered(fact, own)),
                _ => match named(&fact.declared.qualifiers) {
                    Some(own) => qualifiers.push(listed(&own, "or")),
                    None => rest.push(condition),
                },
            }
        }
        let with_side = |noun: String| match (&side, noun.strip_suffix("order")) {
            (Some(side), Some(kind)) => format!("{kind}{side}"),
            (Some(side), None) => format!("{side} {noun}"),
            (None, _) => noun,
        };
        let nouns = nouns.unwrap_or_else(|| vec!["order".to_owned()]);
        Self {
            adjectives,
            nouns: nouns.into_iter().map(with_side).collect(),
            qualifiers,
            rest,
        }
    }

    /// "a limit buy", "a fill-or-kill order or eQuote".
    pub fn one(&self) -> String {
        self.one_with("")
    }

    /// "limit buys", "fill-or-kill orders and fill-or-kill eQuotes".
    pub fn many(&self) -> String {
        let plural = |noun| {
            [&self.adjectives[..], &[format!("{noun}s")]]
                .concat()
                .join(" ")
        };
        let nouns = listed(&Vec::from_iter(self.nouns.iter().map(plural)), "and");
        [&[nouns], &self.qualifiers[..]].concat().join(" ")
    }

    /// `ticket` follows the noun: " of 10 contracts at $1.00".
    fn one_with(&self, ticket: &str) -> String {
        let nouns = listed(&self.nouns, "or") + ticket;
        with_article(
            &[&self.adjectives[..], &[nouns], &self.qualifiers]
                .concat()
                .join(" "),
        )
    }
}

/// Every kind of "order" together is just that.
fn gathered(fact: &Fact, mut nouns: Vec<String>) -> Vec<String> {
    let is_order = |noun: &String| noun.ends_with(" order");
    let kinds = Vec::from_iter(fact.declared.nouns.values().filter(|noun| is_order(noun)));
    if kinds.len() > 1 && kinds.iter().all(|kind| nouns.contains(kind)) {
        nouns.retain(|noun| !is_order(noun));
        nouns.insert(0, "order".to_owned());
    }
    nouns
}

/// " where the price is at least $1.00 and below $2.00, and ...": what is compared again is not named again.
pub fn where_(schema: &Schema, conditions: &[&Condition]) -> String {
    let printer = Printer::new(schema, Style::Prose);
    let have_one_subject = |one: &&Condition, next: &&Condition| match (one, next) {
        (Condition::Compare(one), Condition::Compare(next)) => {
            one.left == next.left && one.relation.mirrored().is_some()
        }
        _ => false,
    };
    let clause = |run: &[&Condition]| {
        let later = run[1..].iter().flat_map(|own| own.comparisons());
        let later = later.map(|own| format!(" and {}", printer.predicate(own)));
        printer.condition(run[0]) + &String::from_iter(later)
    };
    match &Vec::from_iter(conditions.chunk_by(have_one_subject).map(clause))[..] {
        [] => String::new(),
        [only] => format!(" where {only}"),
        [first @ .., last] => format!(" where {}, and {last}", first.join(", ")),
    }
}

/// "a limit buy at $0.60 against an offer of $0.40". It names every fact that the order gives.
pub fn an_order(schema: &Schema, order: &Order) -> String {
    let terms = Terms::Plain(schema);
    let is_quote = |fact: &Fact| {
        schema
            .market()
            .is_some_and(|(bid, offer)| [bid.id, offer.id].contains(&fact.id))
    };
    let mut choices = Vec::new();
    let mut ticket = [String::new(), String::new()];
    let mut quotes = Vec::new();
    let mut others = Vec::new();
    for fact in schema.within(order.given) {
        // Where zero means that there is none, an example gives zero.
        let is_none =
            |value: &Value| !fact.none_bit.is_empty() && *value == Value::Number(Amount::ZERO);
        match order.get(fact).filter(|value| !is_none(value)) {
            Some(Value::Word(word)) => choices.push(Condition::is(fact, word, false)),
            Some(Value::Number(amount)) => {
                let figure = terms.amount(fact, amount);
                match fact.name.as_str() {
                    "quantity" => {
                        ticket[0] = format!(" of {}", counted(amount.text(0), "contract"))
                    }
                    "price" => ticket[1] = format!(" at {figure}"),
                    _ if is_quote(fact) => {
                        quotes.push(format!("{} of {figure}", with_article(fact.short())))
                    }
                    _ => others.push(format!("{} is {figure}", fact.label())),
                }
            }
            None if is_quote(fact) => quotes.push(format!("no {}", fact.short())),
            None => others.push(format!("{} does not exist", fact.label())),
        }
    }
    let subject = Subject::of(schema, &choices);
    let printer = Printer::new(schema, Style::Prose);
    others.splice(0..0, subject.rest.iter().map(|own| printer.condition(own)));
    let mut text = subject.one_with(&ticket.concat());
    if !quotes.is_empty() {
        text += &format!(" against {}", listed(&quotes, "and"));
    }
    if !others.is_empty() {
        text += &format!(" (where {})", listed(&others, "and"));
    }
    text
}

/// `an_order`, for one that is kept as the names and values of its facts.
pub fn an_order_of(schema: &Schema, pairs: &[(String, String)]) -> String {
    let pairs = pairs.iter().map(|(name, value)| (name, value));
    let texts = pairs.clone().map(|(name, value)| (&**name, &**value));
    Order::from_pairs(schema, texts).map_or_else(|_| facts(pairs), |own| an_order(schema, &own))
}
