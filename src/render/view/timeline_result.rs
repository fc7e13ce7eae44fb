//! The result of `timeline`. The library returns it, its JSON is this serialised, and the view prints from it.

use std::ops::Range;

use chrono::NaiveDate;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::timeline::certainty;
use crate::fact::Day;
use crate::history::{ExchangeId, History, LoadedRuleset};
use crate::ruleset::{Basis, Live};

/// An exchange's history, as far as it is known.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Exchange {
    /// The exchange's own name.
    #[serde(rename = "exchange")]
    pub name: String,
    /// The exchange's other names, such as its MIC code.
    pub aliases: Vec<String>,
    /// Oldest first, with drafts last.
    #[serde(rename = "versions")]
    pub rulesets: Vec<Ruleset>,
    /// The changes to its rules that are known and not modelled. The list is not complete.
    pub not_modelled: Vec<KnownChange>,
    /// The date of its latest ruleset or known change. What its rules were after that is not known.
    #[serde(skip)]
    pub latest_source: Option<NaiveDate>,
}

/// One filing, and how sure its dates are.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Ruleset {
    /// What [`Rulebook::version`](crate::Rulebook::version) finds it by.
    #[serde(rename = "ruleset")]
    pub name: String,
    /// A line on what it does.
    pub title: Option<String>,
    /// The ruleset that it was written against.
    pub amends: Option<String>,
    /// The day on which the text took effect. `None` for a draft or a withdrawn filing.
    #[serde(skip)]
    pub effective: Option<NaiveDate>,
    /// A pilot's last day.
    #[serde(serialize_with = "as_day")]
    pub expires: Option<NaiveDate>,
    /// The day on which it was withdrawn, if it never took effect.
    #[serde(serialize_with = "as_day")]
    pub withdrawn: Option<NaiveDate>,
    /// Another exchange's version that it starts from.
    pub copies: Option<String>,
    /// Whether that day is an estimate.
    #[serde(rename = "estimated")]
    pub is_estimated: bool,
    /// The days on which it is not known whether it applied.
    #[serde(skip)]
    pub uncertain: Option<Range<NaiveDate>>,
    /// The day by which the exchange's system had taken it up, if that is known.
    #[serde(skip)]
    pub live: Option<NaiveDate>,
    #[serde(rename = "live")]
    pub(super) go_live: Option<Live>,
    pub(super) reconstructed: Option<String>,
    /// What only JSON gives, or gives as the ruleset writes it.
    #[serde(flatten)]
    written: Value,
    #[serde(skip)]
    pub(super) certainty: Vec<String>,
}

/// A change to an exchange's rules that no ruleset models.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct KnownChange {
    /// The date of the change.
    #[serde(serialize_with = "as_day")]
    pub date: NaiveDate,
    /// Whether it may have come earlier.
    pub at_the_latest: bool,
    /// The filing's number, if that is known.
    pub filing: Option<String>,
    /// What is known of it.
    pub change: String,
}

pub(super) fn as_day<S: Serializer>(
    date: &(impl Copy + Into<Option<NaiveDate>>),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    (*date).into().map(Day::from).serialize(serializer)
}

impl Exchange {
    pub(super) fn new(history: &History, id: ExchangeId) -> Self {
        let exchange = &history.exchanges[id];
        let mut filings = history.in_order();
        filings.retain(|filing| filing.exchange == id);
        let rulesets = filings.iter().map(|own| Ruleset::new(history, own));
        let known = exchange.not_modelled.iter().map(|(known, _)| KnownChange {
            date: known.date.date(),
            at_the_latest: known.at_the_latest,
            filing: known.filing.clone(),
            change: known.change.clone(),
        });
        Self {
            name: exchange.name.clone(),
            aliases: exchange.aliases.clone(),
            rulesets: rulesets.collect(),
            not_modelled: known.collect(),
            latest_source: history.latest_source(id).map(Day::date),
        }
    }
}

impl Ruleset {
    pub(super) fn new(history: &History, filing: &LoadedRuleset) -> Self {
        let ruleset = &filing.ruleset;
        let window = ruleset.uncertain.as_ref().map(|own| json!({ "from": own.from.or(ruleset.effective), "until": own.until, "why": own.why }));
        let uncertain = filing.doubt(Basis::Text);
        Self {
            name: filing.name.clone(),
            title: ruleset.title.clone(),
            amends: filing.amends.map(|id| history.rulesets[id].name.clone()),
            effective: filing.dated().map(Day::date),
            expires: ruleset.expires.map(Day::date),
            withdrawn: ruleset.withdrawn.map(Day::date),
            copies: filing.copies.map(|id| history.name_of(id).to_owned()),
            is_estimated: filing.is_estimated(),
            uncertain: uncertain.map(|days| days.start.date()..days.end.date()),
            live: filing.live_date().map(Day::date),
            written: json!({
                "exchange": history.exchanges[filing.exchange].name,
                "effective": ruleset.effective,
                "draft": filing.dated().is_none(),
                "models": ruleset.models,
                "uncertain": window,
                "replaces_built_in": filing.replaces_built_in,
                "sources": ruleset.sources,
                "why": ruleset.why,
                "text_changes": ruleset.text_changes,
            }),
            go_live: ruleset.live.clone(),
            reconstructed: ruleset.reconstructed.clone(),
            certainty: certainty(filing),
        }
    }
}
