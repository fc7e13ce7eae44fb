//! A decision's reason in one line, for a row of a batch.

use std::fmt::Write;

use super::{Code, Decision, Evaluator, Grounds, Occasion};
use crate::condition::{Printer, Style};
use crate::history::History;
use crate::ruleset::{Flag, Outcome};

impl Evaluator {
    /// Whether `write_reason` has anything to say.
    #[inline]
    pub fn has_reason(decision: Decision, grounds: Grounds) -> bool {
        let shows_more = [Flag::BasisDiffers, Flag::DateUncertain, Flag::NotCovered]
            .iter()
            .any(|flag| decision.flags.has(*flag));
        decision.outcome != Outcome::Accept
            || shows_more
            || grounds.has(Code::NotModelled)
            || grounds.has(Code::Reading)
    }

    /// Appends the deciding clauses with their arithmetic, any other outcome that a flag points to, and each
    /// caveat that is special to the order.
    pub fn write_reason(
        &self,
        history: &History,
        occasion: Occasion<'_>,
        decision: Decision,
        grounds: Grounds,
        out: &mut String,
    ) {
        let schema = &history.schema;
        let order = occasion.order;
        let start = out.len();
        let begin = |out: &mut String, lead: &str| {
            out.extend([if out.len() > start { "; " } else { "" }, lead])
        };
        if decision.outcome == Outcome::Undetermined {
            out.push_str(&self.program.lack(schema, order, decision.verdict));
        } else if decision.outcome != Outcome::Accept {
            let version = &history.versions[self.program.version];
            let seen = self.program.as_seen(schema, order);
            let printer = Printer {
                schema,
                style: Style::Arithmetic(&seen),
            };
            self.program.deciding(order, decision.verdict, |rule| {
                let clause = &version.provisions[rule.provision];
                begin(out, &clause.cite);
                out.extend([": ", self.program.summary(rule.provision)]);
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
            if decision.outcome == Outcome::Convert {
                for doubt in self.program.doubts_on_price(history, order) {
                    begin(out, &doubt);
                }
            }
            if decision.outcome == Outcome::Ambiguous {
                begin(out, "the same paragraph also promises to accept it");
            }
        }
        let other_basis = self
            .on_other_basis
            .iter()
            .filter(|_| decision.flags.has(Flag::BasisDiffers))
            .map(|program| (true, program));
        let other_sides = self
            .other_sides
            .iter()
            .filter(|_| decision.flags.has(Flag::DateUncertain))
            .map(|program| (false, program));
        for (is_basis, program) in other_basis.chain(other_sides) {
            let outcome = program.outcome(order);
            if outcome != decision.outcome {
                begin(out, outcome.name());
                let _ = match is_basis {
                    true => write!(out, " on the {} basis", self.in_force.basis.other()),
                    false => write!(
                        out,
                        " if {} stood that day",
                        history.name_of(program.version)
                    ),
                };
            }
        }
        if decision.flags.has(Flag::NotCovered) {
            for fact in self.not_covered(schema, order) {
                begin(out, "no modelled rule reads ");
                out.push_str(&fact.name);
            }
        }
        if grounds.has(Code::FillPrice) && decision.outcome != Outcome::Accept {
            begin(
                out,
                "the price may be a trade's, and stands in for the limit",
            );
        }
        for (_, sentence) in self.particulars(history, occasion, grounds) {
            begin(out, &sentence);
        }
    }
}
