//! Notices about the reading of a filing, and about what it shows beside earlier ones.

use std::fmt;

use crate::analysis::{Lack, ReviewNotice, Unplaced};
use crate::error::quoted;
use crate::filing::{Cause, Doubt, Form, LabelDoubt, Markup};
use crate::notice::{Worded, Words};
use crate::setting::{Setting, phrase};
use crate::text::Discrepancy;
use crate::words::{counted, grouped, listed};

impl Worded for Doubt {
    fn words(&self, (): ()) -> Words {
        let Self { place, cause, .. } = self;
        let full = match &self.cite {
            Some(cite) => format!("Rule {cite}, at {place}: {cause}"),
            None => format!("At {place}: {cause}"),
        };
        Words::new(format!("the reading of {place} is in doubt"), full)
    }
}

/// In whole sentences, to follow its place.
impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoHeading => "The file has no heading `Exhibit 5`, so it is read from its first rule on.",
            Self::BeforeAnyRule => "This comes before any rule's heading, and is left out.",
            Self::UnreadFrom(line) => return write!(f, "From {} on, the file is not read.", quoted(line)),
            Self::NestedBrackets => "A deletion that starts here has brackets within it. All of it is taken as deleted.",
            Self::LoneBracket(words) => return write!(f, "The bracket in {} has no partner. It is left in the text, and what it was meant to delete is not known.", quoted(words)),
            Self::LabelOutlastsWords => "All of its words are taken as deleted, but its label is not.",
            Self::LabelPredatesWords => "All of its words are marked as added, but its label is not. It is taken as new, and the paragraphs after it may have been renumbered.",
            Self::ItalicAdditions => "The legend speaks of italics, which are not read. Words that are added in italics are not shown as added.",
            Self::FormerNumber(number) => return write!(f, "Part of the rule's number is deleted, and nothing marks what is new in it. It is taken to have been {number}."),
            Self::ReservedInBrackets => "`[Reserved]` is taken as deleted, though its brackets may be part of the rule.",
            Self::UnreadableLetters => "Some of its text cannot be read, and is shown as \u{fffd}.",
            Self::Unread(markup, text) => return f.write_str(&of_markup(markup, text)),
            Self::WrongLetters(word) => return write!(f, "The file may give the wrong letters for some words, as in {}.", quoted(word)),
            Self::SplitFigure(words) => return write!(f, "A space may have split a figure, in {}.", quoted(words)),
            Self::RaisedFigure => "It has a raised or lowered figure. If that marks a footnote, the note is not read as one: it is left out, or may have joined a paragraph.",
            Self::MayBeFootnote(number) => return write!(f, "`[{number}]` is taken as a deleted figure, though it may mark a footnote."),
            Self::TextOnHeading(heading) => return write!(f, "Text follows the heading on its line. The heading is taken to be {}.", quoted(heading)),
            Self::RunIn(words) => return write!(f, "A line break may be lost in {}. The label is taken as part of this paragraph.", quoted(words)),
            Self::RepeatedCite => "An earlier paragraph has the same citation.",
            Self::FollowsOmission => "This text follows an omission and has no label, so its paragraph is not known.",
            Self::Label(line, doubt) => return f.write_str(&of_label(&quoted(line), doubt)),
        })
    }
}

fn of_markup(markup: &Markup, text: &str) -> String {
    let told = match markup {
        Markup::Equation => "An equation is not read, and is shown as \u{fffd}.",
        Markup::TextBox => "A text box is left out.",
        Markup::Picture => "A picture or a drawing is left out, with any words in it.",
        Markup::Annotation => "A comment or other annotation is left out.",
        Markup::MarkingAnnotation => {
            "An annotation strikes out or underlines some words. It is taken as an edit, though it may be a reader's and not the filing's."
        }
        Markup::Invisible => "Text that does not show on the page is left out.",
        Markup::Layer => "A layer of the page that does not show is left out.",
        Markup::Turned => "Text that is set at an angle is left out.",
        Markup::Field => "The file does not hold what a field shows, so that is shown as \u{fffd}.",
        Markup::Label => {
            "An automatic label cannot be worked out, so its paragraph is read as if it had none."
        }
        Markup::Border => {
            "A line that runs past the words is taken as underlining, though it may be a border."
        }
        Markup::MixedFigure => {
            "Digits in different type touch. They are kept apart, though they may be one figure."
        }
        Markup::UnknownElement(name) => &format!(
            "The markup {} is not known, and what it holds is left out.",
            quoted(name)
        ),
        Markup::UnknownFormat(name) => &format!(
            "Some text has the format {}, and may not show as it is read.",
            quoted(name)
        ),
    };
    match text {
        "" => told.to_owned(),
        _ => format!("{told} It has {}.", quoted(text)),
    }
}

fn of_label(line: &str, doubt: &LabelDoubt) -> String {
    let lost = format!("The label of {line} is deleted and no new one is printed.");
    let joined =
        format!("The line {line} has no label. It is taken as part of this paragraph, and may");
    match doubt {
        LabelDoubt::Lost(Some(cite)) => format!("{lost} It is taken as {cite}, the next in order."),
        LabelDoubt::Lost(None) => {
            format!("{lost} Its text is taken as part of the paragraph before.")
        }
        LabelDoubt::ClosedTwice => format!(
            "The brackets of {line} close after its label, and again at its end. It is taken as deleted whole."
        ),
        LabelDoubt::Ignored => format!(
            "The line {line} does not fit the order of the labels, and is taken as part of this paragraph."
        ),
        LabelDoubt::OutOfOrder => format!(
            "The label of {line} does not follow from the one before it, so its citation may be wrong."
        ),
        LabelDoubt::StartsLate => format!(
            "The rule begins at {line} with no omission marked, so its citation may be wrong."
        ),
        LabelDoubt::OldOutOfOrder => format!(
            "The old label of {line} does not follow from the one before it, so its former citation may be wrong."
        ),
        LabelDoubt::Rival(Some(cite)) => format!("The line {line} could also begin {cite}."),
        LabelDoubt::Rival(None) => {
            format!("The line {line} could also be part of the paragraph before.")
        }
        LabelDoubt::MayBePageNumber => format!("{joined} be a page's number."),
        LabelDoubt::MayBeCaption => format!("{joined} be the caption of the next."),
        LabelDoubt::MayBelongAbove => format!("{joined} belong to a paragraph above it."),
    }
}

impl Worded for Discrepancy {
    fn words(&self, (): ()) -> Words {
        const MOST_QUOTED: usize = 3;
        let only = |(owner, words): &(String, Vec<String>)| {
            let shown = Vec::from_iter(words.iter().take(MOST_QUOTED).map(|text| quoted(text)));
            let more = if words.len() > MOST_QUOTED {
                ", among others"
            } else {
                ""
            };
            (!words.is_empty()).then(|| format!("only {owner} has {}{more}", listed(&shown, "and")))
        };
        let Self {
            cite,
            earlier,
            later,
        } = self;
        let differences = Vec::from_iter([earlier, later].into_iter().filter_map(only)).join("; ");
        Words::new(
            format!("Rule {cite} may have been amended in between"),
            format!(
                "{} and {} print Rule {cite} differently, outside the marked edits: {differences}. It may have been amended in between.",
                earlier.0, later.0
            ),
        )
    }
}

impl Worded for ReviewNotice {
    fn words(&self, (): ()) -> Words {
        match self {
            Self::AdditionsCompared { earlier } => Words::new(
                "additions are found by comparing filings",
                format!(
                    "Words that {} did not print are shown as added, though an amendment in between may have added them.",
                    listed(earlier, "or")
                ),
            ),
            Self::AdditionsUnseen {
                cites,
                is_partly_underlined,
            } => {
                let unless = if *is_partly_underlined {
                    " unless they are underlined"
                } else {
                    ""
                };
                let paragraphs = counted(cites.len(), "paragraph");
                let cites = crate::words::listed_in_part(cites, 12, "other");
                Words::new(
                    "some additions cannot be seen",
                    format!("In {paragraphs}, additions cannot be seen{unless}, and a whole one may be new: {cites}."),
                )
                .with_remedy(phrase![
                    "An earlier filing that prints them, given with ",
                    Setting::named("filings"),
                    ", would show them."
                ])
            }
            Self::PassedOver { lines, examples } => {
                let what = if *lines == 1 {
                    "header or number"
                } else {
                    "headers or numbers"
                };
                let examples = Vec::from_iter(examples.iter().map(|text| format!("`{text}`")));
                Words::new(
                    "page headers are left out",
                    format!(
                        "Left out: {} page {what}, such as {}.",
                        grouped(lines),
                        listed(&examples, "and")
                    ),
                )
            }
        }
    }
}

impl Worded for Unplaced {
    fn words(&self, (): ()) -> Words {
        let name = &self.name;
        let amends = Setting::named("amends");
        let (why, remedy) = match &self.lack {
            Lack::Ruleset => (
                "it belongs to no loaded ruleset, by its name or its file number".to_owned(),
                phrase![
                    "If it is the earlier, start its ruleset, and name that with ",
                    amends,
                    "."
                ],
            ),
            Lack::Order => (
                "it is not known to come before this filing".to_owned(),
                phrase![
                    "If it does, give ",
                    amends.set_to(name),
                    ", or a later version."
                ],
            ),
            Lack::Filings(missing) => (
                format!("{} came in between", listed(missing, "and")),
                phrase![
                    "Give what came in between with ",
                    Setting::named("filings"),
                    "."
                ],
            ),
        };
        let full = format!("{name} was given, but is not used to find additions: {why}.");
        Words::new(format!("{name} is not used"), full).with_remedy(remedy)
    }
}

/// In whole sentences, or nothing.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let day = self.filed.map(|day| format!(" {day}")).unwrap_or_default();
        let basis = self.basis.as_ref().map(|basis| format!(" under {basis}"));
        let filed = format!("Filed{day}{}. ", basis.unwrap_or_default());
        let waiver = "It asks the Commission to waive the operative delay; the form cannot show whether that was granted.";
        let said = filed.replace("Filed. ", "") + if self.requests_waiver { waiver } else { "" };
        f.write_str(said.trim_end())
    }
}
