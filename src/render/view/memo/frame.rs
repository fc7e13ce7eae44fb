//! What every memo begins and ends with.

use crate::batch::RunAccount;
use crate::history::History;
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

/// What could make the counts wrong, for the short answer.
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
    let is_technical = |warning: &&String| {
        ["--", "layout"]
            .into_iter()
            .chain(account.files.iter().map(|file| file.name.as_str()))
            .any(|word| warning.contains(word))
    };
    let (technical, plain): (Vec<&String>, Vec<&String>) =
        account.warnings.iter().partition(is_technical);
    doubts.extend(plain.into_iter().cloned());
    if !technical.is_empty() {
        doubts.push(format!(
            "The appendix has {} on how the files were read, which could affect these counts.",
            counted(technical.len(), "warning")
        ));
    }
    doubts
}
