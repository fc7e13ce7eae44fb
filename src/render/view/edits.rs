//! How two versions' clauses and thresholds differ, and what the filings between them do to the text.

use indexmap::IndexMap;
use similar::{ChangeTag, TextDiff};

use super::Comparison;
use crate::analysis::{Edit, EditKind};
use crate::condition::Literal;
use crate::fact::Schema;
use crate::filing::{Mark, Marked};
use crate::history::Filing;
use crate::list::distinct;
use crate::render::{Block, Document};

impl<'a> Comparison<'a> {
    /// The filings that `to` has and `from` lacks.
    pub(super) fn filings_applied(self) -> Vec<&'a Filing> {
        let [before, after] = self
            .diff
            .versions
            .map(|version| self.history.chain(version));
        let applied = after
            .into_iter()
            .filter(|id| !before.contains(id) && !self.is_across_exchanges());
        applied.map(|id| &self.history.filings[id]).collect()
    }

    pub(super) fn edits(self) -> Vec<String> {
        let [from, to] = self.names();
        let is_across = self.is_across_exchanges();
        let only = |own: &str, other: &str| {
            format!(
                "In our model of {own} alone ({other} may have the like, in another form or not modelled)"
            )
        };
        let definitions = self.definitions();
        let cause = match definitions.is_empty() {
            true => "a threshold",
            false => "a threshold or a definition",
        };
        let leads = match is_across {
            true => [
                only(to, from),
                only(from, to),
                "Modelled differently".to_owned(),
                format!("Alike but for {cause}"),
                "Alike, under other numbers".to_owned(),
            ],
            false => [
                "Added",
                "Removed",
                "Changed",
                &format!("Reached by {cause}"),
                "Renumbered",
            ]
            .map(str::to_owned),
        };
        let kinds = [
            EditKind::Added,
            EditKind::Repealed,
            EditKind::Reworded,
            EditKind::Adjusted,
            EditKind::Renumbered,
        ];
        let mut lines = Vec::new();
        for (kind, lead) in kinds.into_iter().zip(leads) {
            let edits: Vec<&Edit<'_>> = self
                .diff
                .edits
                .iter()
                .filter(|edit| edit.kind == kind)
                .collect();
            // Ids tell apart the clauses of one paragraph, but would swamp a long list.
            let has_ids = edits.len() <= 5 && kind != EditKind::Renumbered;
            let name = |edit: &&Edit<'_>| {
                let id = if has_ids {
                    format!(" `{}`", edit.provision.id)
                } else {
                    String::new()
                };
                let is_inferred = kind == EditKind::Added
                    && !is_across
                    && self.history.versions[self.diff.versions[1]].is_read_into(edit.provision);
                format!(
                    "{}{id}{}",
                    self.numbering(edit),
                    if is_inferred {
                        " (rests on a reading)"
                    } else {
                        ""
                    }
                )
            };
            let names = distinct(edits.iter().map(name));
            if !names.is_empty() {
                lines.push(format!("{lead}: {}", names.join(", ")));
            }
        }
        let threshold = |(name, values): (&str, [Option<&str>; 2])| match (values, is_across) {
            ([Some(old), Some(new)], true) => {
                format!("`{name}` is {old} on {from} and {new} on {to}")
            }
            ([Some(old), None], true) => format!("`{name}` is {old} on {from}"),
            ([None, new], true) => format!("`{name}` is {} on {to}", new.unwrap_or_default()),
            ([Some(old), Some(new)], false) => format!("`{name}` from {old} to {new}"),
            ([Some(old), None], false) => format!("`{name}` ({old}) dropped"),
            ([None, new], false) => format!("`{name}` set at {}", new.unwrap_or_default()),
        };
        let thresholds = self.thresholds().into_iter();
        let thresholds: Vec<String> = thresholds
            .filter(|(name, _)| !definitions.contains_key(name))
            .map(threshold)
            .collect();
        if !thresholds.is_empty() {
            lines.push(format!("Thresholds: {}", thresholds.join(", ")));
        }
        lines
    }

    /// "7(a)", or "7(a) to 7(b)" for a provision that moved.
    pub(super) fn numbering(self, edit: &Edit<'_>) -> String {
        let cites = distinct(
            edit.sides
                .iter()
                .flatten()
                .map(|provision| provision.cite.as_str()),
        );
        match (&cites[..], self.names()) {
            ([old, new], [from, to]) if self.is_across_exchanges() => {
                format!("{old} on {from} and {new} on {to}")
            }
            _ => cites.join(" to "),
        }
    }

    /// The thresholds in use whose values differ.
    pub(super) fn thresholds(&self) -> IndexMap<&str, [Option<&str>; 2]> {
        let mut both = IndexMap::<&str, [Option<&Literal>; 2]>::new();
        for (side, version) in self.diff.versions.into_iter().enumerate() {
            for (name, literal) in self.history.versions[version].used_thresholds() {
                both.entry(name).or_default()[side] = Some(literal);
            }
        }
        both.retain(|_, [old, new]| old.map(|old| old.value) != new.map(|new| new.value));
        both.into_iter()
            .map(|(name, pair)| (name, pair.map(|side| side.map(|l| l.text.as_str()))))
            .collect()
    }
}

/// A filing's edits to the rule text, apart from our model of them.
pub(super) fn add_text_changes(document: &mut Document, filing: &Filing) {
    let changes = filing
        .ruleset
        .text_changes
        .iter()
        .map(|edit| format!("{}: {}", edit.cite, edit.change));
    document.bullets(
        format!("What {} does to the rule text, in our words", filing.name),
        changes,
    );
    let why = filing
        .ruleset
        .why
        .iter()
        .map(|why| Block::Paragraph(why.trim().to_owned()));
    document.section(
        format!("The background of {}, in our words", filing.name),
        why,
    );
}

/// Our sentence for a provision, before and after.
pub(super) fn redline(schema: &Schema, edit: &Edit<'_>) -> Marked {
    let [old, new] = edit
        .sides
        .map(|side| side.map(|own| own.sentence(schema)).unwrap_or_default());
    // Whole conditions are compared, since scattered single words are hard to read.
    let [old, new] = [&old, &new].map(|text| text.split_inclusive(", ").collect::<Vec<_>>());
    let mut text = Marked::default();
    for change in TextDiff::from_slices(&old, &new).iter_all_changes() {
        let mark = match change.tag() {
            ChangeTag::Equal => Mark::Kept,
            ChangeTag::Delete => Mark::Deleted,
            ChangeTag::Insert => Mark::Added,
        };
        text.push_str(&format!("{} ", change.value().trim_end()), mark);
    }
    text
}
