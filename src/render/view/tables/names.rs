//! Short names for a table's kind of order and for a row's range.

use crate::analysis::tables::{Kind, Row, Span, Table};
use crate::condition::{Condition, Printer, Style};
use crate::fact::{Amount, Fact, FactSet, Schema};
use crate::wording::line::figure;
use crate::wording::{Subject, Terms};
use crate::words::with_article;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phrase {
    One,
    /// One, before its verb: "a limit buy, when the market is halted,".
    Leading,
    Many,
}

/// The facts that a kind's name tells. That a price or a quote exists goes without saying.
pub fn named(schema: &Schema, kind: Kind) -> FactSet {
    let is_plain = |fact: &Fact| fact.words.is_empty() && !kind.forbidden.meets(fact.number_bit);
    let told = schema.within(kind.forbidden).filter(|fact| !is_plain(fact));
    told.map(|fact| fact.mask).collect()
}

/// The kind as far as `facts` tell it: "a fill-or-kill limit buy from a market maker".
pub(super) fn name(schema: &Schema, kind: Kind, facts: FactSet, phrase: Phrase) -> String {
    let mut choices = Vec::new();
    let mut with = String::new();
    for fact in schema.within(named(schema, kind) & facts) {
        let allowed = fact.mask.except(kind.forbidden);
        let others = fact.mask.except(allowed);
        if allowed == fact.none_bit {
            with += &format!(" with no {}", fact.short());
        } else if allowed == fact.number_bit {
            let title = Terms::Plain(schema).fact(&fact.name);
            with += &format!(" with {}", with_article(&title));
        } else if allowed.meets(fact.number_bit) || (others.len() == 1 && allowed.len() > 2) {
            choices.push(Condition::is(fact, others, true));
        } else {
            choices.push(Condition::is(fact, allowed, false));
        }
    }
    let subject = Subject::of(schema, &choices);
    let printer = Printer::new(schema, Style::Prose);
    let when = Vec::from_iter(subject.rest.iter().map(|own| printer.condition(own)));
    let orders = match phrase {
        Phrase::Many => subject.many(),
        _ => subject.one(),
    };
    match phrase {
        _ if when.is_empty() => orders + &with,
        Phrase::Leading => format!("{orders}{with}, when {},", when.join(" and ")),
        _ => format!("{orders}{with} when {}", when.join(" and ")),
    }
}

/// "limit buys", "market orders from a market maker".
pub fn orders(schema: &Schema, table: &Table<'_>) -> String {
    name(schema, table.kind, !FactSet::EMPTY, Phrase::Many)
}

/// "a bid of exactly $0.25", "an offer up to $0.50". `None` for a row that has every quote.
pub fn range(schema: &Schema, table: &Table<'_>, row: &Row<'_>) -> Option<String> {
    let axis = &schema.facts[table.axis.filter(|_| row.span != Span::default())?];
    let is_bid = schema.market().is_some_and(|(bid, _)| bid.id == axis.id);
    if is_bid && row.span.most == Some(Amount::ZERO) {
        return Some(format!("no {}", axis.short()));
    }
    let (link, values) = span(axis, row.span);
    Some(format!("{}{link} {values}", with_article(axis.short())))
}

/// "up to $0.50", "$0.51 to $5.00", "over $5.00", after the words that link it to a fact's name. An open range is named
/// by the rounder of its two edges.
pub(super) fn span(axis: &Fact, span: Span) -> (&'static str, String) {
    let text = |units: i128| figure(axis, axis.amount_of(units));
    let is_round = |units: i128| units % 5 == 0;
    let (lowest, _) = axis.bounds();
    match [span.least, span.most].map(|end| end.map(|end| axis.in_units(end))) {
        [None, None] => (" of", "any".to_owned()),
        [least, Some(most)] if least.unwrap_or(lowest) == most => (" of exactly", text(most)),
        [None, Some(most)] if is_round(most + 1) => ("", format!("under {}", text(most + 1))),
        [None, Some(most)] => ("", format!("up to {}", text(most))),
        [Some(least), None] if is_round(least - 1) => ("", format!("over {}", text(least - 1))),
        [Some(least), None] => (" of", format!("{} or more", text(least))),
        [Some(least), Some(most)] => (" of", format!("{} to {}", text(least), text(most))),
    }
}
