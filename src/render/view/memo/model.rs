//! For a memo's appendix: each change as conditions, and our model of the clauses before and after.

use crate::analysis::{Edit, EditKind};
use crate::history::Provision;
use crate::render::view::Comparison;
use crate::render::view::edits::redline;
use crate::render::{Block, Document, Line};

impl Comparison<'_> {
    pub(super) fn add_model(self, document: &mut Document) {
        let conditions = self.diff.changes.iter().zip(1..).map(|(change, number)| {
            let when = self.when(change, self.diff.not_compared).join(", ");
            Block::Item(format!("Difference {number}"), vec![Line::Code(when)])
        });
        document.section("The differences in the ruleset language", conditions);

        // Between exchanges, a clause that one side's sources lack is no edit, unless it makes a difference.
        let is_cited = |edit: &&Edit<'_>| {
            !self.is_across_exchanges()
                || edit.sides.iter().all(Option::is_some)
                || self
                    .diff
                    .changed_clauses()
                    .any(|clause| clause.id == edit.provision.id)
        };
        let edits = self
            .diff
            .edits
            .iter()
            .filter(|edit| edit.kind != EditKind::Renumbered)
            .filter(is_cited);
        let [from, to] = self.names();
        if self.is_across_exchanges() {
            document.bullets("Our model of the clauses, side by side", self.edits());
            let cell = |side: Option<&Provision>| {
                side.map_or("Not modelled".to_owned(), |own| {
                    format!("{}: {}", own.cite, own.sentence(&self.history.schema))
                })
            };
            return document.table(&[from, to], edits.map(|edit| edit.sides.map(cell).to_vec()));
        }
        document.bullets("Our model of the clauses, before and after", self.edits());
        let item = |edit: &Edit<'_>| {
            let head = format!(
                "Rule {}, {} `{}`",
                self.numbering(edit),
                edit.provision.kind(),
                edit.provision.id
            );
            Block::Item(head, vec![Line::Quote(redline(&self.history.schema, edit))])
        };
        let redlines: Vec<Block> = edits.map(item).collect();
        if !redlines.is_empty() {
            document.paragraph(format!(
                "What follows is our model of the rule, not the filing's words. What is struck out is only in {from}, and what is underlined is only in {to}."
            ));
        }
        document.blocks.extend(redlines);
    }
}
