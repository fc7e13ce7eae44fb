//! What a careful reader must be told about one decision.

use rust_decimal::Decimal;
use serde::Serialize;

use super::Code;

use crate::fact::{Amount, Day, FactId, FactSet, Value};
use crate::history::{ExchangeId, History, RulesetId, RulesetNotice, VersionId};
use crate::notice::{Weighed, Weight};
use crate::ruleset::{Basis, Flag, KnownChange, Outcome};

/// The code of a fact that was not given, and that an outcome rests on.
pub const ASSUMED: &str = "assumed";
/// The code of a reading in another version than the one that decides.
pub const OTHER_READING: &str = "other-reading";

/// An `Option` of a day, an outcome or a price is a detail of one order, which a batch leaves out.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum DecisionNotice {
    /// A paragraph both stops the order and promises to accept it. The notes are the rulesets' own.
    Conflict {
        cite: String,
        notes: Vec<String>,
    },
    /// The order falls between the cases of a paragraph.
    Gap {
        cite: String,
        notes: Vec<String>,
    },
    BasisDiffers {
        own: VersionId,
        other: OtherOutcome,
        /// Where the other basis draws the line on price, and by which paragraphs.
        limit: Option<(Amount, Vec<String>)>,
        /// A ruleset that may not have applied on the other basis, which would then agree.
        doubted: Option<RulesetId>,
    },
    DateUncertain {
        doubted: RulesetId,
        other: OtherOutcome,
        /// What the system did, if the doubt is about the text alone and the system agrees with the answer.
        system: Option<Outcome>,
    },
    /// The next ruleset went live "at the latest" after the order's day.
    MayHaveBeenLive {
        next: RulesetId,
        other: OtherOutcome,
        /// The basis of the answer. On the text basis it is a doubt about the other one.
        basis: Basis,
    },
    Reconstructed(RulesetId),
    /// Facts that are set away from their defaults, and that the exchange never reads.
    NotCovered(ExchangeId, FactSet),
    CrossedMarket,
    /// The clock gave the fact a value that is outside trading hours.
    OutsideHours(FactId, Value),
    /// A known change that is not modelled names the order.
    NotModelled {
        change: ChangeId,
        /// Whether all that it does is to reject, and the order is rejected anyway.
        agrees: bool,
    },
    Reading(Reading),
    /// A reading of another version that could have decided the order, which the answer's own version lacks.
    OtherReading {
        reading: Reading,
        version: VersionId,
        /// Why that version counts, if it gives the same outcome. Otherwise another notice says why.
        agrees: Option<Rival>,
    },
    FillPrice,
    /// No later filing confirms a deciding paragraph for the day.
    Unconfirmed,
    AfterSources {
        exchange: ExchangeId,
        latest: Day,
        day: Option<Day>,
    },
    /// Known changes that name no orders, and that could have touched this answer.
    KnownChanges(Vec<ChangeId>),
    NewPrice {
        cite: String,
        doubt: PriceDoubt,
    },

    /// A fact was not given, and another value would change the outcome.
    Assumed {
        fact: FactId,
        /// `None` for its default.
        value: Option<Value>,
        /// Whether the default is true of every new order.
        is_known: bool,
    },
    /// What a fact's declaration says of its default.
    DefaultNote(String),
    Weekend(Option<Day>),
    /// The order breaks something that every real order is said to meet.
    AssumptionUnmet(String),
    /// A version was named, and the order's day is before its exchange's first ruleset.
    BeforeFirstRuleset {
        named: VersionId,
        day: Option<Day>,
    },
    /// A version was named, and the order's day picks another.
    OtherVersion {
        named: VersionId,
        picked: VersionId,
        there: Option<(Day, Outcome)>,
        /// Whether the outcome is known to be another there.
        differs: bool,
    },
    Ruleset(RulesetNotice),
}

/// What another version, or the other basis, does with the order.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct OtherOutcome {
    pub version: VersionId,
    pub basis: Basis,
    pub outcome: Outcome,
    pub cites: Vec<String>,
    /// Whether a reading bears on it that the answer's own version lacks.
    pub is_read: bool,
}

/// Why another version could have decided the order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Rival {
    OnBasis(Basis),
    /// It stands if the doubt about this ruleset's date goes the other way.
    AcrossDate(RulesetId),
    /// This ruleset may have been live already.
    Live(RulesetId),
}

/// Our reading of unclear text, with its thresholds filled in.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Reading {
    pub text: String,
    pub by: RulesetId,
}

/// A place among an exchange's known changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ChangeId(pub ExchangeId, pub usize);

impl ChangeId {
    pub fn get(self, history: &History) -> &KnownChange {
        &history.exchanges[self.0].not_modelled[self.1].0
    }
}

/// A reason not to take a converted order's new price as it stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum PriceDoubt {
    /// A missing fact leaves open whether the paragraph gives a price too.
    Open,
    NotPositive(Decimal),
    /// An earlier paragraph gives another.
    Second(Decimal),
}

/// Whom a notice's words are about.
#[derive(Clone, Copy)]
pub enum About<'a> {
    Order(&'a History),
    Batch(&'a History),
}

/// A notice as the JSON key `caveats` has it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Caveat {
    /// A flag's name, a code's, `known-changes` or `note`.
    pub kind: &'static str,
    pub text: String,
}

impl Weighed for DecisionNotice {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        use Weight::{Decisive, Material, Standing};
        match self {
            Self::Conflict { .. } => (Flag::Conflict.name(), Material),
            Self::Gap { .. } => (Flag::Gap.name(), Material),
            Self::BasisDiffers { .. } => (Flag::BasisDiffers.name(), Decisive),
            Self::DateUncertain { .. } => (Flag::DateUncertain.name(), Decisive),
            Self::MayHaveBeenLive {
                basis: Basis::Text, ..
            } => ("may-have-been-live", Material),
            Self::MayHaveBeenLive { .. } => ("may-have-been-live", Decisive),
            Self::Reconstructed(_) => (Flag::Reconstructed.name(), Material),
            Self::NotCovered(..) => (Flag::NotCovered.name(), Material),
            Self::CrossedMarket => (Flag::CrossedMarket.name(), Material),
            Self::OutsideHours(..) => (Flag::OutsideHours.name(), Material),
            Self::NotModelled { agrees: true, .. } => (Code::NotModelled.name(), Material),
            Self::NotModelled { .. } => (Code::NotModelled.name(), Decisive),
            Self::Reading(_) => (Code::Reading.name(), Material),
            Self::OtherReading { .. } => (OTHER_READING, Material),
            Self::FillPrice => (Code::FillPrice.name(), Material),
            Self::Unconfirmed => (Code::Unconfirmed.name(), Standing),
            Self::AfterSources { .. } => (Code::AfterSources.name(), Material),
            Self::KnownChanges(_) => ("known-changes", Material),
            Self::NewPrice { .. } => ("new-price", Material),

            // A value that is not the default came from the clock, which `OutsideHours` tells.
            Self::Assumed { is_known: true, .. } | Self::Assumed { value: Some(_), .. } => {
                (ASSUMED, Standing)
            }
            Self::Assumed { .. } => (ASSUMED, Material),
            Self::DefaultNote(_) => ("default", Standing),
            Self::Weekend(_) => ("weekend", Material),
            Self::AssumptionUnmet(_) => ("assumption-unmet", Material),
            Self::BeforeFirstRuleset { .. } => ("before-first-ruleset", Decisive),
            Self::OtherVersion { differs: true, .. } => ("other-version", Decisive),
            Self::OtherVersion { .. } => ("other-version", Material),
            Self::Ruleset(notice) => notice.code_and_weight(),
        }
    }
}

impl DecisionNotice {
    /// Without the details of one order, so that a batch can count the orders that share it.
    pub fn for_batch(&self) -> Vec<Self> {
        let mut shared = self.clone();
        match &mut shared {
            Self::KnownChanges(changes) => {
                return changes
                    .iter()
                    .map(|one| Self::KnownChanges(vec![*one]))
                    .collect();
            }
            Self::AfterSources { day, .. }
            | Self::Weekend(day)
            | Self::BeforeFirstRuleset { day, .. } => *day = None,
            Self::OtherVersion { there, differs, .. } => (*there, *differs) = (None, false),

            _ => {}
        }
        vec![shared]
    }

    pub fn reading(&self) -> Option<&Reading> {
        match self {
            Self::Reading(reading) | Self::OtherReading { reading, .. } => Some(reading),
            _ => None,
        }
    }

    pub fn is_about_the_choice_of_version(&self) -> bool {
        matches!(
            self,
            Self::OtherVersion { .. } | Self::BeforeFirstRuleset { .. }
        )
    }

    /// Its kind under the JSON key `caveats`. The steps and the key `defaults` tell those that have none.
    pub fn caveat_kind(&self) -> Option<&'static str> {
        let (code, _) = self.code_and_weight();
        let flags = Flag::ALL.iter().map(|flag| flag.name());
        let mut kinds = flags.chain(Code::ALL.map(Code::name));
        match self {
            Self::Unconfirmed | Self::Assumed { .. } => None,
            Self::KnownChanges(_) => Some(code),
            _ => Some(kinds.find(|kind| *kind == code).unwrap_or("note")),
        }
    }
}
