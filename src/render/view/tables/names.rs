//! Short names for a table's kind of order and for a row's range.

use crate::analysis::tables::{Kind, Row, Span, Table};
use crate::condition::{Printer, Style};
use crate::error::lowercase_first;
use crate::fact::{Amount, Fact, FactSet, Schema};
use crate::wording::line::figure;
use crate::words::{listed, with_article};

/// A kind of order in its parts: "fill-or-kill", "limit order", "from a market maker".
#[derive(Default)]
pub(super) struct Name {
    pub adjectives: Vec<String>,
    nouns: Vec<String>,
    pub qualifiers: Vec<String>,
}

impl Name {
    pub fn of(schema: &Schema, kind: Kind, facts: FactSet) -> Self {
        let mut name = Self::default();
        for fact in schema.within(kind.forbidden.of(facts)) {
            let allowed = fact.mask.except(kind.forbidden);
            let words = fact.words_in(allowed);
            let each = |names: &indexmap::IndexMap<String, String>| {
                let all: Option<Vec<String>> =
                    words.iter().map(|word| names.get(*word).cloned()).collect();
                all.filter(|all| !all.is_empty() && !allowed.meets(fact.number_bit))
            };
            let declared = &fact.declared;
            if let Some(mut nouns) = each(&declared.nouns).filter(|_| name.nouns.is_empty()) {
                // A limit order or a market order is just an order.
                let is_order = |noun: &String| noun.ends_with(" order");
                let orders = nouns.iter().filter(|noun| is_order(noun)).count();
                let all = declared.nouns.values().filter(|noun| is_order(noun));
                if orders > 1 && orders == all.count() {
                    nouns.retain(|noun| !is_order(noun));
                    nouns.insert(0, "order".to_owned());
                }
                name.nouns = nouns;
            } else if let Some(adjectives) = each(&declared.adjectives) {
                name.adjectives.insert(0, listed(&adjectives, "or"));
            } else if let Some(qualifiers) = each(&declared.qualifiers) {
                name.qualifiers.push(listed(&qualifiers, "or"));
            } else if allowed == fact.none_bit {
                name.qualifiers.push(format!("with no {}", fact.short()));
            } else if allowed == fact.number_bit {
                let title = lowercase_first(&fact.title().replace('_', " "));
                name.qualifiers.extend(
                    (!fact.words.is_empty()).then(|| format!("with {}", with_article(&title))),
                );
            } else {
                let others = fact.mask.except(allowed);
                let is_negated =
                    allowed.meets(fact.number_bit) || (others.len() == 1 && allowed.len() > 2);
                let values = if is_negated { others } else { allowed };
                let choice = Printer::new(schema, Style::Prose).choice(fact, values, is_negated);
                name.qualifiers.push(format!("when {choice}"));
            }
        }
        name.qualifiers.sort_by_key(|own| own.starts_with("when "));
        name
    }

    /// `ending` follows each noun: nothing, or "s".
    pub fn phrase(&self, ending: &str) -> String {
        let mut adjectives = self.adjectives.clone();
        let mut nouns = self.nouns.clone();
        if nouns.is_empty() {
            nouns.push("order".to_owned());
        }
        // A "buy limit order" is a "limit buy".
        if let ([noun], Some(side @ ("buy" | "sell"))) =
            (&mut nouns[..], self.adjectives.last().map(String::as_str))
            && let Some(stem) = noun.strip_suffix("order")
        {
            *noun = format!("{stem}{side}");
            adjectives.pop();
        }
        let nouns = Vec::from_iter(nouns.iter().map(|noun| format!("{noun}{ending}")));
        let noun = listed(&nouns, if ending.is_empty() { "or" } else { "and" });
        let words = [adjectives, vec![noun], self.qualifiers.clone()]
            .concat()
            .join(" ");
        match words.split_once(" when ") {
            Some((head, clauses)) => format!("{head} when {}", clauses.replace(" when ", " and ")),
            None => words,
        }
    }
}

/// "limit buys", "market orders from a market maker".
pub fn orders(schema: &Schema, table: &Table<'_>) -> String {
    Name::of(schema, table.kind, !FactSet::EMPTY).phrase("s")
}

/// "a bid of exactly $0.25", "an offer up to $0.50". `None` for a row that has every quote.
pub fn range(schema: &Schema, table: &Table<'_>, row: &Row<'_>) -> Option<String> {
    let axis = &schema.facts[table.axis.filter(|_| row.span != Span::default())?];
    let name = with_article(axis.short());
    let values = span(axis, row.span);
    Some(match (row.span.least, row.span.most) {
        (None, Some(Amount::ZERO)) if schema.market().is_some_and(|(bid, _)| bid.id == axis.id) => {
            format!("no {}", axis.short())
        }
        _ if values.starts_with(['u', 'o']) => format!("{name} {values}"),
        _ if values.contains(' ') => format!("{name} of {values}"),
        _ => format!("{name} of exactly {values}"),
    })
}

/// "up to $0.50", "$0.51 to $5.00", "over $5.00". An open range is named by the rounder of its two edges.
pub(super) fn span(axis: &Fact, span: Span) -> String {
    let text = |units: i128| figure(axis, axis.amount_of(units));
    let is_round = |units: i128| units % 5 == 0;
    let (lowest, _) = axis.bounds();
    match [span.least, span.most].map(|end| end.map(|end| axis.in_units(end))) {
        [None, None] => "any".to_owned(),
        [least, Some(most)] if least.unwrap_or(lowest) == most => text(most),
        [None, Some(most)] if is_round(most + 1) => format!("under {}", text(most + 1)),
        [None, Some(most)] => format!("up to {}", text(most)),
        [Some(least), None] if is_round(least - 1) => format!("over {}", text(least - 1)),
        [Some(least), None] => format!("{} or more", text(least)),
        [Some(least), Some(most)] => format!("{} to {}", text(least), text(most)),
    }
}
