//! A decision's reason in one line, for a row of a batch.

use super::{About, Answer, DecisionNotice};
use crate::condition::{Printer, Style};
use crate::fact::Order;
use crate::history::{History, RulesetNotice};
use crate::notice::{Weighed, Weight, Worded};
use crate::ruleset::Outcome;

impl DecisionNotice {
    /// Whether a row's reason tells it. The others are true of too many rows.
    pub fn is_in_reason(&self, outcome: Outcome) -> bool {
        match self {
            Self::NotModelled { .. }
            | Self::NotCovered(..)
            | Self::Reading { .. }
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
            | Self::Reading { .. }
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
            out.push_str(&program.lack(schema, order, decision.verdict));
        } else if decision.outcome != Outcome::Accept {
            let version = &history.versions[program.version];
            let seen = program.as_seen(schema, order);
            let printer = Printer {
                schema,
                style: Style::Arithmetic(&seen),
            };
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
