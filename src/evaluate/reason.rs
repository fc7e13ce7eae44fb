//! A decision's reason in one line, for a row of a batch.

use super::{About, Answer, DecisionNotice};
use crate::condition::{Printer, Style};
use crate::error::lowercase_first;
use crate::fact::{Fact, FactSet, Order, Schema};
use crate::history::{History, RulesetNotice};
use crate::notice::{Weighed, Weight, Worded};
use crate::ruleset::Outcome;
use crate::words::listed;

impl DecisionNotice {
    /// Whether a row's reason tells it. The others are true of too many rows.
    pub fn is_in_reason(&self, outcome: Outcome) -> bool {
        match self {
            Self::NotModelled { .. }
            | Self::NotCovered(..)
            | Self::Reading(_)
            | Self::OtherReading { .. }
            | Self::NewPrice { .. } => true,
            Self::FillPrice | Self::Ruleset(RulesetNotice::Pilot { .. }) => {
                outcome != Outcome::Accept
            }
            _ => self.code_and_weight().1 == Weight::Decisive,
        }
    }

    /// Its part of a row's reason.
    pub fn in_reason(&self, history: &History) -> String {
        let words = self.words(About::Order(history));
        match self {
            Self::NotModelled { .. }
            | Self::Reading(_)
            | Self::OtherReading { .. }
            | Self::NewPrice { .. }
            | Self::Ruleset(_) => words.full,
            _ => words.brief,
        }
    }
}

impl Answer<'_> {
    /// Appends the deciding clauses with their arithmetic, and then the words of the notices that belong in a reason.
    pub fn write_reason(
        &self,
        history: &History,
        order: &Order,
        notices: &[String],
        out: &mut String,
    ) {
        let schema = &history.schema;
        let program = &self.evaluator.program;
        let decision = self.decision;
        let start = out.len();
        let begin = |out: &mut String, lead: &str| {
            out.extend([if out.len() > start { "; " } else { "" }, lead])
        };
        if decision.outcome == Outcome::Undetermined {
            let needs = program.needs(schema, order, decision.verdict);
            out.push_str(&lack(schema, needs, order));
        } else if decision.outcome != Outcome::Accept {
            let version = &history.versions[program.version];
            let seen = program.as_seen(schema, order);
            let printer = Printer::new(schema, Style::Arithmetic(&seen));
            program.deciding(order, decision.verdict, |rule| {
                let clause = &version.provisions[rule.provision];
                begin(out, &clause.cite);
                out.extend([": ", program.summary(rule.provision)]);
                let mut separator = " (";
                let mut workings = Vec::new();
                for part in &clause.when.parts {
                    part.each_comparison_for(seen.bits, &mut |comparison| {
                        if comparison.node.holds(&seen) {
                            out.push_str(std::mem::replace(&mut separator, ", "));
                            printer.write_comparison(comparison, out);
                            printer.add_workings(&comparison.left, &mut workings);
                            printer.add_workings(&comparison.right, &mut workings);
                        }
                    });
                }
                for line in &workings {
                    out.extend(["; ", line]);
                }
                out.push_str(if separator == ", " { ")" } else { "" });
            });

            if decision.outcome == Outcome::Ambiguous {
                begin(out, "the same paragraph also promises to accept it");
            }
        }
        for notice in notices {
            begin(out, notice);
        }
    }
}

/// Why an order is undetermined. A fact that was given as zero is not asked for again.
pub fn lack(schema: &Schema, needs: FactSet, order: &Order) -> String {
    let title = |fact: &Fact| match fact.is_number() {
        true => fact.label().trim_start_matches("the ").to_owned(),
        false => lowercase_first(&fact.title().replace('_', " ")),
    };
    let titles = |mask| Vec::from_iter(schema.within(needs & mask).map(title));
    let mut parts = Vec::new();
    let absent = listed(&titles(order.given), "or");
    if !absent.is_empty() {
        parts.push(format!("a zero means that there is no {absent}, and the modelled rules do not say what happens then"));
    }
    match &titles(!order.given)[..] {
        [] => {}
        [only] => parts.push(format!("it depends on the {only}, which was not given")),
        all => parts.push(format!(
            "it depends on facts that were not given: {}",
            all.join(", ")
        )),
    }
    parts.join("; ")
}
