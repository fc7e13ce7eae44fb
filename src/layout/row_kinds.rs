//! The doubts of a guess about whether each row is a single, plain order.

use indexmap::IndexMap;

use super::assumption::{Expectation, Siblings};
use super::format::Skip;
use super::guess::Guesser;
use super::vocabulary::Words;
use super::{Field, OneOrMore, RowKind};
use crate::error::quoted;
use crate::list::distinct;

impl Guesser<'_> {
    pub(super) fn examine_row_kinds(&mut self) {
        let vocabulary = self.vocabulary;
        for column in self
            .named_for(Field::Asset)
            .map(|(_, column)| column)
            .collect::<Vec<_>>()
        {
            let is_read = self.column("asset") == Some(column);
            let is_for_another = !is_read && self.chosen.iter().any(|(_, taken)| *taken == column);
            let has_singles = self.values(column).any(|text| vocabulary.singles.has(text));
            if !is_for_another {
                self.expect_or_skip(
                    column,
                    Expectation::NamesNoStrategy {
                        is_read,
                        has_singles,
                    },
                    RowKind::Legs,
                );
            }
        }
        for column in self.among(&vocabulary.leg_columns) {
            let is_flag = self.values(column).any(|text| text == "0");
            self.expect_or_skip(column, Expectation::MarksNoLegs { is_flag }, RowKind::Legs);
        }
        if self.column("type").is_none() {
            for column in self.among(&vocabulary.stop_columns) {
                self.expect_or_skip(column, Expectation::HasNoStop, RowKind::Conditional);
            }
        }
        self.look_for_siblings();
    }

    pub(super) fn among(&self, names: &Words) -> Vec<usize> {
        (0..self.headers.len())
            .filter(|column| self.headers[*column].is_among(names))
            .collect()
    }

    /// On a doubt, the layout gets a rule that keeps only the rows which are not in doubt.
    fn expect_or_skip(&mut self, column: usize, expectation: Expectation, kind: RowKind) {
        if self.expect(column, expectation) {
            return;
        }
        let kept = self
            .sample
            .values(column)
            .filter(|text| !expectation.is_broken_by(text, self.history));
        let kept = distinct(kept.chain([""]))
            .into_iter()
            .map(str::to_owned)
            .collect();
        let unless = IndexMap::from([(self.sample.names.reference(column), OneOrMore(kept))]);
        let skip = Skip {
            when: IndexMap::new(),
            unless,
            if_any: IndexMap::new(),
            kind,
            with_row_above: false,
        };
        self.layout().skip.push(skip);
    }

    fn look_for_siblings(&mut self) {
        let Some(&id) = self.among(&self.vocabulary.order_ids).first() else {
            return;
        };
        let columns = |keys: &[&str]| {
            keys.iter()
                .filter_map(|key| self.column(key))
                .collect::<Vec<_>>()
        };
        let siblings = Siblings {
            shared: [vec![id], columns(&["date", "member"])].concat(),
            series: columns(&["symbol", "expiration", "strike", "right"]),
        };
        let sample = self.sample;
        let Some(pair) = sample
            .rows
            .windows(2)
            .find(|pair| siblings.are(&pair[0], &pair[1]))
        else {
            self.guess.siblings = Some(siblings).filter(|siblings| !siblings.series.is_empty());
            return;
        };
        let cause = format!(
            "two rows have the {} {} and different symbols, as the legs of a spread do",
            sample.label(id),
            quoted(&pair[0][id])
        );
        self.layout().legs_share = siblings
            .shared
            .iter()
            .map(|column| sample.names.reference(*column))
            .collect();
        self.doubt(cause, "a layout skips such rows if it has the key `legs_share`, and decides each if it does not");
    }
}
