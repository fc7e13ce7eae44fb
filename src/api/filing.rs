use crate::analysis::Review;
use crate::filing::Mark;
use crate::history::History;
use crate::notice::Notice;

/// The Exhibit 5 of a filing. Made by [`Rulebook::filing`](crate::Rulebook::filing).
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filing {
    /// The file number that it prints.
    pub number: Option<String>,
    /// In the order in which they are printed.
    pub paragraphs: Vec<Paragraph>,
    /// Each place where its reading is in doubt, and why.
    pub doubts: Vec<String>,
    /// The doubts, and all else that qualifies the reading.
    pub notices: Vec<Notice>,
    /// The start of its ruleset, as YAML, if the version that it amends was named.
    pub draft: Option<String>,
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
        let amends = review.before.filter(|_| review.after.is_none());
        Self {
            number: review.exhibit.number.clone(),
            paragraphs: paragraphs.collect(),
            doubts: doubts
                .map(|doubt| format!("{}: {}", doubt.place, doubt.cause))
                .collect(),
            notices: review.notices(history),
            draft: amends.map(|amends| review.draft(history, amends)),
        }
    }
}
