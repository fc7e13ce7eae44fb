//! The limits on a survey.

use super::unshared::not_compared;
use crate::analysis::{Survey, SurveyNotice};
use crate::condition::{Printer, Style};
use crate::history::Note;
use crate::list::distinct;
use crate::notice::{Worded, Words};
use crate::ruleset::Basis;
use crate::words::{capitalized, listed};

impl Worded<&Survey<'_>> for SurveyNotice<'_> {
    fn words(&self, survey: &Survey<'_>) -> Words {
        let (history, versions) = (survey.tables.history, &survey.tables.versions);
        let exchange = |of: &usize| &history.exchange_of(versions[*of]).name;
        let day = |of: &usize| survey.days[*of].map_or(String::new(), |day| format!(" on {day}"));
        match self {
            Self::UncertainDate {
                of, doubted, other, ..
            } => {
                let (doubted, day) = (&doubted.name, day(of));
                let doubt = format!("it is not known whether {doubted} applied{day}");
                let (other, stood) = (history.name_of(*other), history.name_of(versions[*of]));
                let full = format!("{doubt}, so {other} may have stood in place of {stood}.");
                Words::new(doubt, capitalized(&full))
            }
            Self::BasisDiffers { of, other } => {
                let (theirs, shown) = match survey.basis {
                    Basis::System => ("rule text", "system"),
                    _ => ("system", "rule text"),
                };
                let (exchange, other) = (exchange(of), history.name_of(*other));
                let brief = format!("{exchange}'s {theirs} followed {other}{}", day(of));
                let full = format!(
                    "{brief}, and treated some orders differently from its {shown}, which is shown."
                );
                Words::new(brief, full)
            }
            Self::Readings { readings, decide } => {
                let filled =
                    |(of, own): &(usize, &Note)| history.versions[versions[*of]].filled(&own.text);
                let texts = distinct(readings.iter().map(filled)).join(" ");
                let brief = match decide {
                    true => "the differences rest on our readings of unclear text",
                    false => "some lines rest on our readings of unclear text",
                };
                Words::new(brief, format!("{}. {texts}", capitalized(brief)))
            }
            Self::KnownChanges { of, changes, .. } => {
                let names = Vec::from_iter(changes.iter().map(|change| change.name()));
                let (exchange, names) = (exchange(of), listed(&names, "and"));
                let full = format!("Known changes of {exchange} that are not modelled: {names}.");
                Words::new("some known amendments are not modelled", full)
            }
            Self::FactsNotCompared(facts) => not_compared(history, versions, *facts),
            Self::DiffersElsewhere(diff) => {
                let found = diff.difference_elsewhere().map(|own| own.words(diff));
                found.unwrap_or_else(|| Self::Scope.words(survey))
            }
            Self::Assumed(own) => {
                let assumed = Printer::new(&history.schema, Style::Prose).condition(&own.condition);
                let full = format!("The tables hold only where {assumed}.");
                Words::new(format!("it is assumed that {assumed}"), full)
            }
            Self::Reconstructed(version) => {
                let name = history.name_of(*version);
                let brief = format!("{name} is read back from a later filing");
                Words::new(&brief, format!("{brief}."))
            }
            Self::Ruleset(notice) => notice.words(()),
            Self::Scope => Words::new(
                "only the modelled clauses are shown, in whole cents",
                "Only the modelled clauses are shown, for orders in whole cents. Facts that a table does not name are at their defaults.",
            ),
        }
    }
}
