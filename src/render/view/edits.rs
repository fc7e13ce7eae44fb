//! How two versions' clauses and thresholds differ, and what the filings between them do to the text.

use indexmap::IndexMap;
use similar::{ChangeTag, TextDiff};

use super::Comparison;
use crate::analysis::{Edit, EditKind, Pair, Which};
use crate::condition::Literal;
use crate::fact::Schema;
use crate::filing::{Mark, Marked};
use crate::history::LoadedRuleset;
use crate::list::distinct;
use crate::render::{Block, Document};

impl<'a> Comparison<'a> {
    pub(super) fn edits(self) -> Vec<String> {
        let [from, to] = self.names();
        let is_across = self.diff.is_across_exchanges();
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
        let lead = |kind| match (kind, is_across) {
            (EditKind::Added, true) => only(to, from),
            (EditKind::Added, false) => "Added".to_owned(),
            (EditKind::Repealed, true) => only(from, to),
            (EditKind::Repealed, false) => "Removed".to_owned(),
            (EditKind::Reworded, true) => "Modelled differently".to_owned(),
            (EditKind::Reworded, false) => "Changed".to_owned(),
            (EditKind::Adjusted, true) => format!("Alike but for {cause}"),
            (EditKind::Adjusted, false) => format!("Reached by {cause}"),
            (EditKind::Renumbered, true) => "Alike, under other numbers".to_owned(),
            (EditKind::Renumbered, false) => "Renumbered".to_owned(),
        };
        let mut edits = Vec::from_iter(&self.diff.edits);
        edits.sort_by_key(|edit| edit.kind);
        let mut lines = Vec::new();
        for edits in edits.chunk_by(|one, next| one.kind == next.kind) {
            let kind = edits[0].kind;
            // Ids tell apart the clauses of one paragraph, but would swamp a long list.
            let has_ids = edits.len() <= 5 && kind != EditKind::Renumbered;
            let name = |edit: &&Edit<'_>| {
                let mut name = self.numbering(edit);
                if has_ids {
                    name += &format!(" `{}`", edit.provision.id);
                }
                let is_added = kind == EditKind::Added && !is_across;
                if is_added && self.diff.version(Which::After).is_read_into(edit.provision) {
                    name += " (rests on a reading)";
                }
                name
            };
            let names = distinct(edits.iter().map(name));
            lines.push(format!("{}: {}", lead(kind), names.join(", ")));
        }
        let threshold =
            |(name, values): (&str, Pair<Option<&str>>)| match (values.both(), is_across) {
                ([Some(old), Some(new)], true) => {
                    format!("`{name}` is {old} on {from} and {new} on {to}")
                }
                ([Some(old), None], true) => format!("`{name}` is {old} on {from}"),
                ([None, new], true) => format!("`{name}` is {} on {to}", new.unwrap_or_default()),
                ([Some(old), Some(new)], false) => format!("`{name}` from {old} to {new}"),
                ([Some(old), None], false) => format!("`{name}` ({old}) dropped"),
                ([None, new], false) => format!("`{name}` set at {}", new.unwrap_or_default()),
            };
        let mut thresholds = self.thresholds();
        thresholds.retain(|name, _| !definitions.contains_key(name));
        let thresholds = Vec::from_iter(thresholds.into_iter().map(threshold));
        if !thresholds.is_empty() {
            lines.push(format!("Thresholds: {}", thresholds.join(", ")));
        }
        lines
    }

    /// "7(a)", or "7(a) to 7(b)" for a provision that moved.
    pub(super) fn numbering(self, edit: &Edit<'_>) -> String {
        let cites = distinct(edit.sides.iter().flatten().map(|own| own.cite.as_str()));
        match (&cites[..], self.names()) {
            ([old, new], [from, to]) if self.diff.is_across_exchanges() => {
                format!("{old} on {from} and {new} on {to}")
            }
            _ => cites.join(" to "),
        }
    }

    /// The thresholds in use whose values differ.
    pub(super) fn thresholds(self) -> IndexMap<&'a str, Pair<Option<&'a str>>> {
        let mut both = IndexMap::<&str, Pair<Option<&Literal>>>::new();
        for side in Which::BOTH {
            for (name, literal) in self.diff.version(side).used_thresholds() {
                both.entry(name).or_default()[side] = Some(literal);
            }
        }
        both.retain(|_, own| own.before.map(|old| old.value) != own.after.map(|new| new.value));
        let texts = |own: Pair<Option<&'a Literal>>| own.map(|side| Some(side?.text.as_str()));
        IndexMap::from_iter(both.into_iter().map(|(name, own)| (name, texts(own))))
    }
}

/// A filing's edits to the rule text, apart from our model of them.
pub(super) fn add_text_changes(
    document: &mut Document,
    LoadedRuleset { name, ruleset, .. }: &LoadedRuleset,
) {
    let changes = ruleset.text_changes.iter();
    let changes = changes.map(|edit| format!("{}: {}", edit.cite, edit.change));
    let heading = format!("What {name} does to the rule text, in our words");
    document.bullets(heading, changes);
    let why = ruleset.why.as_ref().map(|why| why.trim().to_owned());
    let heading = format!("The background of {name}, in our words");
    document.section(heading, why.map(Block::Paragraph));
}

/// Our sentence for a provision, before and after.
pub(super) fn redline(schema: &Schema, edit: &Edit<'_>) -> Marked {
    let sentences = edit.sides.map(|side| side.map(|own| own.sentence(schema)));
    let [old, new] = sentences.map(Option::unwrap_or_default).both();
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
