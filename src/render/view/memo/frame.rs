//! What every memo begins and ends with.

use crate::batch::RunAccount;
use crate::history::History;
use crate::notice::Notice;
use crate::render::view::Terms;
use crate::render::{Block, Document};
use crate::words::{DISCLAIMER, counted};

/// `answer` is the verdict, and `points` what else its reader must know.
pub fn begin(subject: &str, question: String, answer: String, points: Vec<String>) -> Document {
    let mut document = Document::titled(format!("Memorandum: {subject}"));
    document.section("Question", [Block::Paragraph(question)]);
    document.section("Short answer", [Block::Paragraph(answer)]);
    if !points.is_empty() {
        document.blocks.push(Block::bullets(points));
    }
    document.paragraph(DISCLAIMER);
    document
}

/// What comes before it is put in plain words.
pub fn begin_appendix(document: &mut Document, history: &History) {
    document.reword(&|text| Terms::Plain(&history.schema).prose(text));
    document.blocks.push(Block::Appendix("Appendix".to_owned()));
}

/// The appendix has each warning with its remedy.
pub fn add_warnings(document: &mut Document, account: &RunAccount) {
    document.bullets("Warnings", account.warnings.iter().map(Notice::phrase));
}

/// What could make the counts wrong, for the short answer. Decisive notices stand above that.
pub fn doubts(account: &RunAccount) -> Vec<String> {
    let counts = [
        (account.errors, "row", "could not be read"),
        (
            account.skipped.values().sum(),
            "row",
            "held no single option order to decide",
        ),
        (
            account.quotes.map_or(0, |quotes| quotes.unreadable),
            "quote",
            "could not be read",
        ),
    ];
    let left_out = counts.into_iter().filter(|(count, ..)| *count > 0);
    let mut doubts: Vec<String> = left_out
        .map(|(count, noun, why)| {
            format!("The counts leave out {} that {why}.", counted(count, noun))
        })
        .collect();
    let others = account
        .warnings
        .iter()
        .filter(|notice| !notice.is_decisive());
    // A column's name must not be taken for a fact's.
    doubts.extend(others.map(|notice| Terms::Code.prose(notice.without_remedy())));
    doubts
}
