//! Where the reading of an exhibit may be wrong, and why.

use super::source::{Markup, Place};
use crate::notice::{Weighed, Weight};

#[derive(Debug, Clone)]
pub struct Doubt {
    pub place: Place,
    /// The paragraph that it is about, by its unique name.
    pub cite: Option<String>,
    pub cause: Cause,
}

/// Text in a cause is the file's own.
#[derive(Debug, Clone)]
pub enum Cause {
    NoHeading,
    BeforeAnyRule,
    UnreadFrom(String),
    NestedBrackets,
    LoneBracket(String),
    LabelOutlastsWords,
    /// All of its words are marked as new, and its label is not.
    LabelPredatesWords,
    ItalicAdditions,
    /// The number that is taken.
    FormerNumber(String),
    ReservedInBrackets,
    MayBeFootnote(u16),
    UnreadableLetters,
    /// With the words that are left out.
    Unread(Markup, String),
    WrongLetters(String),
    SplitFigure(String),
    RaisedFigure,
    RepeatedCite,
    FollowsOmission,
    /// What is taken as the heading.
    TextOnHeading(String),
    /// The words around a label within a line.
    RunIn(String),
    /// A line's first words, and what is unsure of its label.
    Label(String, LabelDoubt),
}

#[derive(Debug, Clone)]
pub enum LabelDoubt {
    /// The old label is deleted, and no new one is printed. With the citation that is taken, if any.
    Lost(Option<String>),
    ClosedTwice,
    Ignored,
    OutOfOrder,
    StartsLate,
    OldOutOfOrder,
    /// The paragraph that it could also begin. `None` if it could begin none.
    Rival(Option<String>),
    MayBePageNumber,
    MayBeCaption,
    MayBelongAbove,
}

impl Weighed for Doubt {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        use Cause::*;
        let code = match self.cause {
            NoHeading | BeforeAnyRule | UnreadFrom(_) => "text-left-out",
            NestedBrackets | LoneBracket(_) | LabelOutlastsWords | ReservedInBrackets
            | MayBeFootnote(_) => "deletion-in-doubt",
            UnreadableLetters | Unread(..) | WrongLetters(_) | SplitFigure(_) | RaisedFigure
            | TextOnHeading(_) | ItalicAdditions => "words-in-doubt",
            RepeatedCite | FollowsOmission | RunIn(_) | Label(..) | LabelPredatesWords
            | FormerNumber(_) => "citation-in-doubt",
        };
        (code, Weight::Material)
    }
}
