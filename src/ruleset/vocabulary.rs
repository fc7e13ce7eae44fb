//! The words that rulesets and decisions share: outcomes, effects, flags and bases.

/// Declares an enum whose variants have the same name in YAML, in JSON and in text.
macro_rules! named {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            #[allow(dead_code)]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name used in rulesets and in output.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }
    };
}
pub(crate) use named;

named! {
    /// What the rules do with an order.
    #[non_exhaustive]
    Outcome {
        /// No modelled clause stops the order.
        Accept = "accept",
        /// A clause turns it into another kind of order.
        Convert = "convert",
        /// A clause cancels it.
        Cancel = "cancel",
        /// One paragraph both stops the order and promises to accept it, and no other clause does as much.
        Ambiguous = "ambiguous",
        /// A clause rejects it.
        Reject = "reject",
        /// A missing fact could change the answer.
        Undetermined = "undetermined",
    }
}

named! {
    /// What a clause does when its conditions hold.
    Effect {
        /// A promise to accept, which binds the clause's own paragraph only.
        Accept = "accept",
        /// Turns the order into another kind.
        Convert = "convert",
        /// Cancels the order.
        Cancel = "cancel",
        /// Rejects the order.
        Reject = "reject",
    }
}

named! {
    /// A caveat on a decision.
    #[non_exhaustive]
    Flag {
        /// The text contradicts itself for this order, whether or not a source settles it.
        Conflict = "conflict",
        /// The order falls between the cases of a paragraph that should cover it.
        Gap = "gap",
        /// The other basis gives another outcome.
        BasisDiffers = "basis-differs",
        /// The date is in a filing's uncertain window, and the version on the other side gives another outcome.
        DateUncertain = "date-uncertain",
        /// The version or the deciding clause is known only from a later filing.
        Reconstructed = "reconstructed",
        /// A fact is set away from its default, and none of the exchange's rulesets reads it.
        NotCovered = "not-covered",
        /// The bid is above the offer. The text is applied as written.
        CrossedMarket = "crossed-market",
        /// No phase was given, and the clock put the order outside trading hours.
        OutsideHours = "outside-hours",
    }
}

named! {
    /// A fault that is in a filing itself.
    Fault {
        /// A paragraph both stops an order and promises to accept it.
        Conflict = "conflict",
        /// An order falls between the cases of a paragraph.
        Gap = "gap",
        /// No order meets a clause's conditions.
        NeverApplies = "never-applies",
    }
}

impl Fault {
    /// Completes "A ... in Rule 7".
    pub fn noun(self) -> &'static str {
        match self {
            Self::NeverApplies => "clause that never applies",
            _ => self.name(),
        }
    }
}

named! {
    /// Which of two histories to follow.
    #[derive(Default)]
    #[non_exhaustive]
    Basis {
        /// What the rulebook said: effective dates, and a contradiction left standing.
        #[default]
        Text = "text",
        /// What the exchange's system did, as far as the sources show: go-live dates, and contradictions settled.
        System = "system",
    }
}

impl std::str::FromStr for Basis {
    type Err = crate::Error;

    fn from_str(name: &str) -> crate::error::Result<Self> {
        let mut all = Self::ALL.iter().copied();
        let names = all.clone().map(Self::name);
        let found = all.find(|basis| basis.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| crate::Error::unknown("basis", name, names))
    }
}

impl Basis {
    pub(crate) fn other(self) -> Self {
        match self {
            Self::Text => Self::System,
            Self::System => Self::Text,
        }
    }
}

impl Outcome {
    /// Completes "the order is ...".
    pub(crate) fn participle(self) -> &'static str {
        match self {
            Self::Accept => "accepted",
            Self::Convert => "converted",
            Self::Cancel => "cancelled",
            Self::Reject => "rejected",
            Self::Ambiguous | Self::Undetermined => self.name(),
        }
    }
}
