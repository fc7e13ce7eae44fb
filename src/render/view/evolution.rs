//! For a version's page: what its own filing did to each provision, and each threshold's values over time.

use super::edits::redline;
use crate::analysis::{Edit, EditKind, Pair};
use crate::history::{History, Provision, VersionId};
use crate::render::{Block, Document, Line};
use crate::ruleset::Basis;
use crate::words::capitalized;

pub struct Evolution<'a> {
    history: &'a History,
    version: VersionId,
    edits: Vec<Edit<'a>>,
}

impl<'a> Evolution<'a> {
    pub fn of(history: &'a History, version: VersionId) -> Self {
        let base = history.base_of(version);
        let edits = base.map(|base| Edit::between(history, Pair::new(base, version)));
        Self {
            history,
            version,
            edits: edits.unwrap_or_default(),
        }
    }

    fn marked(&self, edit: &Edit<'_>) -> Vec<Line> {
        let name = &self.history.ruleset_of(self.version).name;
        let what = match (edit.kind, edit.sides.before) {
            (EditKind::Renumbered, Some(old)) => {
                return vec![Line::Text(format!("Before {name} it was {}.", old.cite))];
            }
            (EditKind::Added, _) => "adds",
            (EditKind::Repealed, _) => "removes",
            _ => "changes",
        };
        vec![
            Line::Text(format!("In our model, {name} {what} it:")),
            Line::Quote(redline(&self.history.schema, edit)),
        ]
    }

    /// Nothing if the filing left it alone.
    pub fn of_provision(&self, provision: &Provision) -> Vec<Line> {
        let is_own = |edit: &&Edit<'_>| edit.sides.after.is_some_and(|new| new.id == provision.id);
        let own = self.edits.iter().filter(is_own);
        own.flat_map(|edit| self.marked(edit)).collect()
    }

    pub fn add_removed(&self, document: &mut Document) {
        let is_removed = |edit: &&Edit<'_>| edit.kind == EditKind::Repealed;
        let removed = self.edits.iter().filter(is_removed);
        let item = |edit: &Edit<'_>| {
            let Provision { cite, id, .. } = edit.provision;
            let head = format!("The former {cite}, {} `{id}`", edit.provision.kind());
            Block::Item(head, self.marked(edit))
        };
        document.section("Removed from the model", removed.map(item));
    }

    /// A row for each value that a threshold has had, in the exchange's dated versions and in this one.
    pub fn add_thresholds(&self, document: &mut Document) {
        let history = self.history;
        let own = &self.history.versions[self.version];
        let exchange = history.rulesets[own.filing].exchange;
        let mut versions = history.versions_in_order();
        versions.retain(|id| {
            let filing = history.ruleset_of(*id);
            *id == self.version || (filing.dated().is_some() && filing.exchange == exchange)
        });
        let mut rows = Vec::new();
        for (name, _) in own.used_thresholds() {
            let now = own.figure(&history.schema, name).unwrap_or_default();
            let mut labels = [capitalized(&name.replace('_', " ")), now];
            let mut last = None;
            for &id in &versions {
                let value = history.versions[id].figure(&history.schema, name);
                if std::mem::replace(&mut last, value.clone()) != value {
                    let step = [
                        value.unwrap_or("not used".to_owned()),
                        history.name_of(id).to_owned(),
                        history.start_in_words(id, Basis::Text),
                    ];
                    rows.push([&std::mem::take(&mut labels)[..], &step].concat());
                }
            }
        }
        if !rows.is_empty() {
            let lead = "Each value that a threshold has in the modelled versions. A change that is not modelled may have set others.";
            document.section("Thresholds", [Block::Paragraph(lead.to_owned())]);
        }
        let header = [
            "Threshold",
            "In this version",
            "Value",
            "From version",
            "Dated",
        ];
        document.table(&header, rows);
    }
}
