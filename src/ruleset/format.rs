//! The keys of a ruleset file. The comments here are the descriptions in its JSON Schema.

use indexmap::IndexMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::scalars::Scalar;
use super::{Basis, Defined, Effect, Fault, Flag, Outcome, When};
use crate::fact::{Day, Declaration};

/// One filing: what it adds, changes and repeals in the ruleset that it amends.
#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Ruleset {
    /// The version of this file format. It is 1 if left out.
    pub format: Option<u32>,
    /// The filing's number, or any name. Letter case is ignored.
    pub id: String,
    /// One line on what the filing does.
    pub title: Option<String>,
    /// Why the filing was made, and other evidence of what it means.
    pub why: Option<String>,
    /// The exchange. A ruleset that amends another inherits it.
    pub exchange: Option<String>,
    /// Other names for the exchange, such as its MIC code.
    #[serde(default)]
    pub aliases: Vec<String>,
    /// The ruleset that this one was written against. Without it, this one starts a new exchange.
    pub amends: Option<String>,
    /// The day on which it was filed with the SEC.
    pub filed: Option<Day>,
    /// The day the text took effect. Without it, this is a draft, which no date picks.
    pub effective: Option<Day>,
    /// A pilot's last day. Afterwards the rules are as if it had never been filed.
    pub expires: Option<Day>,
    /// The day on which a filing that never took effect was withdrawn. No date picks it.
    pub withdrawn: Option<Day>,
    /// For a new exchange: another's version, by id or as EXCHANGE@DATE, whose consolidated rules it starts from.
    pub copies: Option<String>,
    /// The entries of `not_modelled` that this ruleset models, each by its filing or its date.
    #[serde(default)]
    pub models: Vec<String>,
    /// The days on which it is not known whether the text was in force.
    pub uncertain: Option<Uncertain>,
    /// When the exchange's system took up the change. The system basis uses `effective` if no date is given.
    pub live: Option<Live>,
    /// How this text is known, if only from a later filing's deleted or surrounding text.
    pub reconstructed: Option<String>,
    /// Paragraphs or clause ids that this filing prints, changed or not. They count as seen in it, and as no longer
    /// reconstructed.
    #[serde(default)]
    pub reprints: Vec<String>,
    /// Each edit that the filing makes to the rule text, in your own words, whether or not it is modelled.
    #[serde(default)]
    pub text_changes: Vec<TextChange>,
    /// Where the text and the dates come from. A title says what its `url` holds.
    #[serde(default)]
    pub sources: Vec<Reference>,
    /// Facts that this ruleset adds to the built-in ones.
    #[serde(default)]
    pub facts: IndexMap<String, Declaration>,
    /// Named numbers, such as 2.50 or 50%. They are inherited, and a later ruleset may override one.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Scalar>")]
    pub thresholds: IndexMap<String, String>,
    /// Named expressions and tables. They are inherited and overridden like thresholds, and either may override the other.
    #[serde(default)]
    pub define: IndexMap<String, Defined>,
    /// The ids of inherited clauses, exemptions, substitutions, situations, acknowledgements or readings to remove.
    #[serde(default)]
    pub repeal: Vec<String>,
    /// Inherited citations and their new numbers, all changed at once.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Scalar>")]
    pub renumber: IndexMap<String, String>,
    /// What happens to which orders. A clause replaces the inherited clause of the same id.
    #[serde(default)]
    pub clauses: Vec<Clause>,
    /// Orders that whole paragraphs do not reach.
    #[serde(default)]
    pub exemptions: Vec<Exemption>,
    /// Orders for which one fact stands in for another in every clause.
    #[serde(default)]
    pub substitutions: Vec<Substitution>,
    /// Orders that a paragraph should cover completely. What its clauses leave out is a gap.
    #[serde(default)]
    pub situations: Vec<Situation>,
    /// Conflicts, gaps and dead clauses that are in the filing itself.
    #[serde(default)]
    pub acknowledged: Vec<Acknowledged>,
    /// How unclear text is read.
    #[serde(default)]
    pub readings: Vec<Reading>,
    /// Known changes to the exchange's rules that no ruleset models.
    #[serde(default)]
    pub not_modelled: Vec<KnownChange>,
    /// For `reconcile`: kinds of stated reason, such as `price` or `size`, each with the paragraphs or clause ids that it
    /// is about. A name that is no known kind is matched as a phrase.
    #[serde(default)]
    #[schemars(with = "IndexMap<String, Vec<Scalar>>")]
    pub reasons: IndexMap<String, Vec<String>>,
    /// What a person has yet to go through. While any is left, every answer says that the version is unfinished.
    #[serde(default)]
    pub todo: Vec<String>,
    /// Orders and their outcomes under this version, which `lint` runs.
    #[serde(default)]
    pub examples: Vec<Example>,
}

/// `facts.yaml`, beside the rulesets.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FactsFile {
    pub facts: IndexMap<String, Declaration>,
    /// Facts that the series gives, declared unless a ruleset has taken their names.
    #[serde(default)]
    pub series: IndexMap<String, Declaration>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Uncertain {
    /// The first day in doubt; `effective` if left out. An earlier day marks `effective` as an estimate.
    pub from: Option<Day>,
    /// The first day on which the text was certainly in force.
    pub until: Day,
    pub why: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Live {
    pub date: Option<Day>,
    /// Whether the change may have gone live before `date`.
    #[serde(default)]
    pub at_the_latest: bool,
    /// How this is known.
    pub note: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Reference {
    pub title: String,
    pub url: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct TextChange {
    /// The paragraph.
    #[schemars(with = "Scalar")]
    pub cite: String,
    pub change: String,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Clause {
    pub id: String,
    /// The deepest paragraph, such as 519(a)(3).
    #[schemars(with = "Scalar")]
    pub cite: String,
    /// One sentence. `{name}` stands for a threshold's value.
    pub summary: Option<String>,
    pub when: When,
    pub then: Effect,
    /// For `convert`: the order's new price, as a fact or an expression.
    #[schemars(with = "Option<Scalar>")]
    pub new_price: Option<String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Exemption {
    pub id: String,
    #[schemars(with = "Scalar")]
    pub cite: String,
    pub summary: Option<String>,
    pub when: When,
    /// Paragraphs, each with everything under it, or clause ids.
    #[schemars(with = "Vec<Scalar>")]
    pub exempts: Vec<String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Substitution {
    pub id: String,
    #[schemars(with = "Scalar")]
    pub cite: String,
    pub summary: Option<String>,
    pub when: When,
    /// Each number fact, and the fact that is read in its place.
    pub replace: IndexMap<String, String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Situation {
    pub id: String,
    /// The paragraph whose clauses should cover these orders.
    #[schemars(with = "Scalar")]
    pub cite: String,
    pub summary: Option<String>,
    pub when: When,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Acknowledged {
    pub id: String,
    pub finding: Fault,
    /// The id of the clause that is contradicted or never applies, or of the situation that has the gap.
    pub about: String,
    /// The orders concerned. A finding that reaches beyond them is still an error.
    #[serde(default)]
    pub when: When,
    pub note: String,
    /// For a conflict: what the system did, where a source says. `accept`, or the clause's own effect.
    pub system: Option<Effect>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Reading {
    pub id: String,
    pub text: String,
    /// The clauses and exemptions that rest on it. It lapses when all of them are repealed.
    #[serde(default)]
    pub clauses: Vec<String>,
    /// The orders whose decisions should mention it. Without this, those that one of `clauses` decides.
    pub when: Option<When>,
    /// If it leaves out a rule that rejects the orders in `when`: the kinds of reason that the exchange would state.
    #[serde(default)]
    pub rejects_for: Vec<String>,
    /// The same for a rule that cancels orders. Without `when`, it could cancel any.
    #[serde(default)]
    pub cancels_for: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct KnownChange {
    pub date: Day,
    /// Whether the change may have come before `date`.
    #[serde(default)]
    pub at_the_latest: bool,
    /// The filing's id. The entry lapses when a ruleset with that id is loaded.
    pub filing: Option<String>,
    pub change: String,
    /// The rules or paragraphs that it amends or adds. Without this, it could be any.
    #[serde(default)]
    #[schemars(with = "Vec<Scalar>")]
    pub rules: Vec<String>,
    /// The orders that it could touch. Without this, any.
    pub when: Option<When>,
    /// If all that it does is to reject such orders: the kinds of reason that the exchange would state.
    #[serde(default)]
    pub rejects_for: Vec<String>,
}

#[derive(Debug, Clone, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Example {
    /// Where it comes from or what it shows.
    pub note: Option<String>,
    #[schemars(with = "IndexMap<String, Scalar>")]
    pub order: IndexMap<String, String>,
    pub outcome: Outcome,
    /// If given, exactly the citations expected.
    #[schemars(with = "Option<Vec<Scalar>>")]
    pub cites: Option<Vec<String>>,
    /// If given, flags that must be raised. `conflict` and `gap` must then not be raised unless listed.
    pub flags: Option<Vec<Flag>>,
    #[serde(default)]
    pub basis: Basis,
}

impl Ruleset {
    pub fn reasons_named(&self) -> impl Iterator<Item = &str> {
        let readings = self.readings.iter();
        let of_readings = readings.flat_map(|own| own.rejects_for.iter().chain(&own.cancels_for));
        let of_changes = self.not_modelled.iter().flat_map(|own| &own.rejects_for);
        let all = self.reasons.keys().chain(of_readings).chain(of_changes);
        all.map(String::as_str)
    }
}

impl KnownChange {
    /// "2014-05-20, FILING".
    pub fn dateline(&self) -> String {
        let by = if self.at_the_latest { "by " } else { "" };
        match &self.filing {
            Some(filing) => format!("{by}{}, {filing}", self.date),
            None => format!("{by}{}", self.date),
        }
    }

    pub fn in_words(&self) -> String {
        format!("{}: {}", self.dateline(), self.change)
    }

    /// The change's filing, or else its date.
    pub fn name(&self) -> String {
        match &self.filing {
            Some(filing) => filing.clone(),
            None if self.at_the_latest => format!("a change made by {}", self.date),
            None => format!("a change of {}", self.date),
        }
    }
}
