//! The limits on a rule's words as they stood.

use super::rules;
use crate::history::{History, RulesetId};
use crate::notice::{Worded, Words};
use crate::setting::{Setting, phrase};
use crate::text::TextNotice;
use crate::words::listed;

impl Worded<&History> for TextNotice<'_> {
    fn words(&self, history: &History) -> Words {
        let name = |id: RulesetId| history.rulesets[id].name.as_str();
        match self {
            Self::Missing(ids) => {
                let names = listed(&Vec::from_iter(ids.iter().copied().map(name)), "or");
                let full = format!(
                    "The filing of {names} was not given. What it is known to change is left out, and it may have amended the rest."
                );
                Words::new(format!("the filing of {names} was not given"), full)
                    .with_remedy(phrase!["Add it with ", Setting::named("filings"), "."])
            }
            Self::ReadBack {
                from,
                sees_additions,
                taken_as_new,
            } => {
                let from = name(*from);
                let mut full = format!(
                    "Words that are read back from a later filing, {from}, are its text with the edits undone. When they began is unknown."
                );
                if !sees_additions {
                    full += " Our copy does not mark all of its additions, so some of these words may be additions.";
                }
                if !taken_as_new.is_empty() {
                    full += &format!(" We take its {} to be new.", rules(taken_as_new));
                }
                Words::new(format!("some words are read back from {from}"), full)
            }
            Self::MayHaveChanged { changes, cites } => {
                let names = listed(&Vec::from_iter(changes.iter().map(|own| own.name())), "or");
                let full = format!(
                    "We do not have the text of {names}, which may have changed {}.",
                    rules(cites)
                );
                Words::new("a known amendment may have changed these words", full)
            }
            Self::DateUncertain {
                doubted,
                other,
                day,
            } => {
                let doubt = format!("not known whether {} applied on {day}", name(*doubted));
                let other = history.name_of(*other);
                let full = format!("It is {doubt}. The rule may have been as under {other}.");
                let brief = format!("it is {doubt}");
                Words::new(brief, full)
            }
            Self::Discrepancy(text) => {
                Words::new("two filings print a paragraph differently", text)
            }
            Self::AfterSources(latest) => Words::new(
                format!("nothing is known after {latest}"),
                format!("Our latest source is dated {latest}. Later amendments are unknown."),
            ),
            Self::Extent => Words::new(
                "only what the filings print is shown",
                "This is only what the filings print. Other paragraphs may exist, and our list of amendments is not complete.",
            ),
        }
    }
}
