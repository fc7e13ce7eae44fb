//! For a memo's appendix: our model of the clauses before and after.

use crate::analysis::{Edit, EditKind};
use crate::history::Provision;
use crate::render::view::Comparison;
use crate::render::view::edits::redline;
use crate::render::{Block, Document, Line};
use crate::words::rule;

pub fn add_model(document: &mut Document, comparison: Comparison<'_>) {
    let Comparison { diff, schema, .. } = comparison;

    let mut edits = Vec::from_iter(&diff.edits);
    edits.retain(|edit| edit.kind != EditKind::Renumbered);
    let [from, to] = comparison.names();
    if diff.is_across_exchanges() {
        // A clause that one side's sources lack is no edit, unless it makes a difference.
        let differs = |id: &str| diff.changed_clauses().any(|clause| clause.id == id);
        edits.retain(|edit| edit.sides.iter().all(Option::is_some) || differs(&edit.provision.id));
        document.bullets("Our model of the clauses, side by side", comparison.edits());
        let cell = |side: Option<&Provision>| match side {
            Some(own) => format!("{}: {}", own.cite, own.sentence(schema)),
            None => "Not modelled".to_owned(),
        };
        let rows = edits.iter().map(|edit| edit.sides.map(cell).both().into());
        return document.table(&[from, to], rows);
    }
    document.bullets(
        "Our model of the clauses, before and after",
        comparison.edits(),
    );
    if !edits.is_empty() {
        document.paragraph(format!(
            "What follows is our model of the rule, not the filing's words. What is struck out is only in {from}, and what is underlined is only in {to}."
        ));
    }
    let item = |edit: &Edit<'_>| {
        let own = edit.provision;
        let head = format!(
            "{}, {} `{}`",
            rule(&comparison.numbering(edit)),
            own.kind(),
            own.id
        );
        Block::Item(head, vec![Line::Quote(redline(schema, edit))])
    };
    document.blocks.extend(edits.into_iter().map(item));
}
