//! The cells of the columns that a pass adds.

use super::RowWriter;
use crate::batch::columns::{Content, Reconciled};
use crate::batch::notice_tally::RowNotices;
use crate::batch::quote_book::Quote;
use crate::batch::row::{Cells, OrderRow};
use crate::evaluate::{Answer, Code};
use crate::fact::FactSet;
use crate::history::History;
use crate::ruleset::Outcome;
use crate::setting::Spelling;

impl Content {
    /// Whether it is alike for all rows that have one version, the same flags and no reason.
    pub(super) fn is_shared(self) -> bool {
        matches!(
            self,
            Self::Outcome(_) | Self::Ruleset(_) | Self::Cites(_) | Self::Flags(_) | Self::Reason
        )
    }

    #[inline]
    pub(super) fn write(
        self,
        out: &mut RowWriter<'_>,
        cells: Cells<'_, '_>,
        row: &OrderRow,
        answers: &[Answer<'_>],
        notices: &RowNotices,
        reconciled: &Reconciled<'_>,
    ) {
        let shape = out.shape;

        let history = shape.history;
        let quote = match row.quote {
            Some(Quote::Found { prices, moment, .. }) => Some((prices, moment)),
            _ => None,
        };
        match self {
            Self::Outcome(side) => out.text(answers[side].decision.outcome.name()),
            Self::Ruleset(side) => {
                out.text(history.name_of(answers[side].evaluator.program.version))
            }
            Self::Cites(side) => {
                let program = &answers[side].evaluator.program;
                let verdict = answers[side].decision.verdict;
                out.list(|item| program.each_cite(history, &row.order, verdict, item));
            }
            Self::Flags(side) => {
                let flags = answers[side].decision.flags;
                out.list(|item| flags.iter().for_each(|flag| item(flag.name())));
            }
            Self::Reason => out
                .written(|cell| write_reason(cell, history, row, answers, notices, shape.spelling)),
            Self::QuoteBid | Self::QuoteOffer => {
                let price =
                    quote.and_then(|(prices, _)| prices[usize::from(self == Self::QuoteOffer)]);
                out.written(|cell| price.iter().for_each(|price| price.write(2, cell)));
            }
            Self::QuoteTime => {
                out.written(|cell| quote.iter().for_each(|(_, moment)| moment.write(cell)))
            }
            Self::Assumed => {
                let assumed: FactSet = answers.iter().map(|one| one.notice_bits.assumed).collect();
                let facts = history.schema.within(assumed);
                out.list(|item| facts.for_each(|fact| item(&fact.name)));
            }
            Self::Caveats => {
                let has = |code: &Code| answers.iter().any(|answer| answer.notice_bits.has(*code));
                let codes = Code::ALL.into_iter().filter(has);
                out.list(|item| codes.for_each(|code| item(code.name())));
            }
            Self::Notices => out.list(|item| notices.codes().into_iter().for_each(item)),
            Self::NewPrice => {
                let price = answers[0].evaluator.program.new_price(history, &row.order);
                let price = price.and_then(|price| price.value(&history.schema, &row.order));
                out.written(|cell| cell.extend(price.map(|price| price.to_string())));
            }
            Self::ReadAs => out.list(|item| each_as_read(history, cells, row, item)),
            Self::Response => out.text(reconciled.response),
            Self::Finding => out.text(reconciled.finding),
            Self::DependsOn => {
                out.list(|item| reconciled.depends_on.iter().copied().for_each(item))
            }
            Self::Explanation => out.text(reconciled.explanation),
        }
    }

    /// For a row that got no decision.
    pub(super) fn write_unread(
        self,
        out: &mut RowWriter<'_>,
        line: u64,
        outcome: &str,
        reason: &str,
    ) {
        match self {
            Self::Outcome(_) => out.text(outcome),
            Self::Reason => out.text(reason),
            Self::ReadAs => out.list(|item| item(&format!("line={line}"))),
            Self::Cites(_)
            | Self::Flags(_)
            | Self::Assumed
            | Self::Caveats
            | Self::Notices
            | Self::DependsOn => out.list(|_| ()),
            Self::Ruleset(_)
            | Self::QuoteBid
            | Self::QuoteOffer
            | Self::QuoteTime
            | Self::NewPrice
            | Self::Response
            | Self::Finding
            | Self::Explanation => out.text(""),
        }
    }
}

/// Where the row is, what tells it from others, and the facts that it was given, each as `NAME=VALUE`.
fn each_as_read(
    history: &History,
    cells: Cells<'_, '_>,
    row: &OrderRow,
    item: &mut dyn FnMut(&str),
) {
    let exchange = row.exchange.map(|id| history.exchanges[id].name.clone());
    let member = cells.fields.members(cells.mapped).next();
    let labels = [
        ("line", Some(cells.record.line.to_string())),
        ("order_id", cells.order_id().map(str::to_owned)),
        ("exchange", exchange),
        ("date", row.moment.map(|moment| moment.to_string())),
        ("symbol", cells.series()),
        ("member", member.map(str::to_owned)),
    ];
    for (name, value) in labels {
        if let Some(value) = value.filter(|_| history.schema.find(name).is_none()) {
            item(&format!("{name}={value}"));
        }
    }
    for (name, value) in row.order.given_pairs(&history.schema) {
        item(&format!("{name}={value}"));
    }
}

fn write_reason(
    cell: &mut String,
    history: &History,
    row: &OrderRow,
    answers: &[Answer<'_>],
    notices: &RowNotices,
    spelling: Option<Spelling>,
) {
    let leads: &[&str] = match answers {
        [_] => &[""],
        _ => &["before: ", "after: "],
    };
    for (side, (lead, answer)) in leads.iter().zip(answers).enumerate() {
        let told = notices.in_reason(history, side);
        if answer.decision.outcome == Outcome::Accept && told.is_empty() {
            continue;
        }
        cell.extend([if cell.is_empty() { "" } else { "; " }, lead]);
        answer.write_reason(history, &row.order, told, cell);
        if answer.decision.outcome == Outcome::Undetermined {
            row.quote.inspect(|quote| quote.write_lack(spelling, cell));
        }
    }
}
