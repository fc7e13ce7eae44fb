use chrono::NaiveDate;

use super::Rulebook;
use crate::analysis::{Draft, Review};
use crate::error::{Error, Result};
use crate::fact::Day;
use crate::filing::Mark;
use crate::history::History;
use crate::limits::RULESET_BYTES;
use crate::notice::Notice;
use crate::ruleset::Ruleset;
use crate::setting::{Setting, SettingValue, phrase};
use crate::yaml::Source;

/// The Exhibit 5 of a filing. Made by [`Rulebook::filing`](crate::Rulebook::filing).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filing {
    /// The file number that it prints.
    pub number: Option<String>,
    /// The day on which it was filed, if the Form 19b-4 around the exhibit gives it.
    pub filed: Option<NaiveDate>,
    /// Its statutory basis, such as `Section 19(b)(3)(A) and Rule 19b-4(f)(6)`, if the form gives it.
    pub basis: Option<String>,
    /// Whether the form is seen to ask for a waiver of the operative delay.
    pub requests_waiver: bool,
    /// In the order in which they are printed.
    pub paragraphs: Vec<Paragraph>,
    /// Each place where its reading is in doubt, and why.
    pub doubts: Vec<String>,
    /// The doubts, and all else that qualifies the reading.
    pub notices: Vec<Notice>,
    /// The start of its ruleset, as YAML, if the version that it amends was named. [`Rulebook::draft`] takes a date too.
    pub draft: Option<String>,
    start: Draft,
}

/// One paragraph of a filing.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Paragraph {
    /// As amended. `None` if it is deleted whole.
    pub cite: Option<String>,
    /// Its citation before the filing, where that was another.
    pub former_cite: Option<String>,
    /// As amended, on one line and without its label.
    pub text: String,
    /// The passages that the filing deletes.
    pub deleted: Vec<String>,
    /// The passages that it is seen to add. Where underlining is lost there may be more.
    pub added: Vec<String>,
    /// The ids of the provisions that cite it.
    pub clauses: Vec<String>,
}

impl Filing {
    pub(super) fn new(history: &History, review: &Review<'_>) -> Self {
        let paragraphs = review.entries.iter().map(|entry| Paragraph {
            cite: entry.paragraph.cite.clone(),
            former_cite: entry.paragraph.former_cite().map(str::to_owned),
            text: entry.text.amended(),
            deleted: entry.text.passages(Mark::Deleted),
            added: entry.text.passages(Mark::Added),
            clauses: review.clause_ids(entry),
        });
        let doubts = review.exhibit.doubts.iter();
        let form = &review.exhibit.form;
        let start = review.draft(history);
        Self {
            number: review.exhibit.number.clone(),
            filed: form.filed.map(Day::date),
            basis: form.basis.clone(),
            requests_waiver: form.requests_waiver,
            paragraphs: paragraphs.collect(),
            doubts: doubts
                .map(|doubt| format!("{}: {}", doubt.place, doubt.cause))
                .collect(),
            notices: review.notices(history),
            draft: start.text(None, None).ok(),
            start,
        }
    }
}

impl Rulebook {
    /// The start of a filing's ruleset, as YAML. It amends the version that the filing was set beside, or else is the
    /// first of a new `exchange`.
    ///
    /// # Errors
    /// Both of those or neither, an exchange that has rulesets already, or a date before that of the amended ruleset.
    pub fn draft(
        &self,
        filing: &Filing,
        exchange: Option<&str>,
        effective: Option<NaiveDate>,
    ) -> Result<String> {
        let text = filing.start.text(exchange, effective.map(Day::from))?;
        if let Some(known) = exchange.and_then(|name| self.exchange(name).ok()) {
            let amends = Setting::named("amends").with(SettingValue::AnyVersion);
            let help = phrase!["name the one that this filing amends, with ", amends];
            return Err(Error::new(format!("{known} has rulesets already")).with_help(help));
        }
        Ruleset::read(&Source::from_reader(
            "the draft".to_owned(),
            text.as_bytes(),
            RULESET_BYTES,
        )?)?;
        Ok(text)
    }
}
