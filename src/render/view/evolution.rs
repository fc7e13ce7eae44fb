//! What a version's own filing did to each provision, and each threshold's values over time.

use serde::Serialize;

use super::edits::redline;
use crate::analysis::{Edit, EditKind, Pair};
use crate::history::{History, Provision, RulesetId, VersionId};
use crate::render::{Block, Document, Line};
use crate::ruleset::Basis;
use crate::text::overlaps;
use crate::words::capitalized;

#[derive(Serialize)]
pub struct ThresholdHistory {
    name: String,
    value: String,
    values: Vec<ThresholdValue>,
}

#[derive(Serialize)]
struct ThresholdValue {
    /// `None` where no clause uses it any more.
    value: Option<String>,
    version: String,
    from: String,
}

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

    pub fn add_removed(&self, document: &mut Document, rule: Option<&str>) {
        let is_removed = |edit: &&Edit<'_>| {
            edit.kind == EditKind::Repealed && overlaps(&edit.provision.cite, rule)
        };
        let removed = self.edits.iter().filter(is_removed);
        let item = |edit: &Edit<'_>| {
            let Provision { cite, id, .. } = edit.provision;
            let head = format!("The former {cite}, {} `{id}`", edit.provision.kind());
            Block::Item(head, self.marked(edit))
        };
        document.section("Removed from the model", removed.map(item));
    }

    /// Each value that the thresholds have had, in the exchange's dated versions and in this one.
    pub fn thresholds<'n>(&self, names: impl Iterator<Item = &'n str>) -> Vec<ThresholdHistory> {
        let history = self.history;
        let own = &history.versions[self.version];
        let exchange = history.rulesets[own.filing].exchange;
        let mut versions = history.versions_in_order();
        versions.retain(|id| {
            let filing = history.ruleset_of(*id);
            *id == self.version || (filing.dated().is_some() && filing.exchange == exchange)
        });
        let mut all = Vec::new();
        for name in names {
            let mut values: Vec<ThresholdValue> = Vec::new();
            for &id in &versions {
                let value = history.versions[id].figure(&history.schema, name);
                if values.last().map_or(&None, |last| &last.value) != &value {
                    let version = history.name_of(id).to_owned();
                    values.push(ThresholdValue {
                        value,
                        version,
                        from: self.first_day(id, name),
                    });
                }
            }
            let value = own.figure(&history.schema, name).unwrap_or_default();
            all.push(ThresholdHistory {
                name: name.to_owned(),
                value,
                values,
            });
        }
        all
    }

    /// A figure that is read back from a later filing was in place by that filing, and nobody knows since when.
    fn first_day(&self, id: VersionId, threshold: &str) -> String {
        let history = self.history;
        let version = &history.versions[id];
        if !version.reconstructed {
            return history.start_in_words(id, Basis::Text);
        }
        let uses_it = |own: &&Provision| own.names().any(|name| name == threshold);
        let using = version.provisions.iter().filter(uses_it);
        let shown_by = using.filter_map(|own| history.provenance(id, own).later);
        let latest = |later: RulesetId| match &history.rulesets[later] {
            own if own.is_estimated() => own.doubt(Basis::Text).map(|days| days.end),
            own => own.dated(),
        };
        let earliest = shown_by.filter_map(latest).min();
        earliest.map_or("unknown".to_owned(), |day| format!("by {day}"))
    }
}

pub fn add_thresholds(document: &mut Document, all: &[ThresholdHistory]) {
    let mut rows = Vec::new();
    for own in all {
        let mut labels = [capitalized(&own.name.replace('_', " ")), own.value.clone()];
        for step in &own.values {
            let value = step.value.clone().unwrap_or("not used".to_owned());
            let step = [value, step.from.clone(), step.version.clone()];
            rows.push([&std::mem::take(&mut labels)[..], &step].concat());
        }
    }
    if !rows.is_empty() {
        let lead = "Each value in the modelled versions. A change that is not modelled may have set others.";
        document.section("Thresholds", [Block::Paragraph(lead.to_owned())]);
    }
    let header = ["Threshold", "In this version", "Value", "From", "Version"];
    document.table(&header, rows);
}
