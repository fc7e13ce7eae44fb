//! What every memo begins and ends with.

use std::path::Path;

use crate::batch::RunAccount;
use crate::history::{History, LoadedRuleset};
use crate::notice::Notice;
use crate::render::view::phrases::files;
use crate::render::view::{Terms, batch};
use crate::render::{Block, Depth, Document};
use crate::words::{DISCLAIMER, counted};

/// `answer` is the verdict, which the rest of the short answer follows.
pub fn begin(subject: &str, about: String, answer: String) -> Document {
    let mut document = Document::titled(format!("Memorandum: {subject}"));
    document.add_subtitle(about);
    document.section("Short answer", [Block::Paragraph(answer)]);
    document
}

pub fn add_points(document: &mut Document, points: impl IntoIterator<Item = String>) {
    let points = Vec::from_iter(points);
    document
        .blocks
        .extend((!points.is_empty()).then(|| Block::bullets(points)));
}

/// Closes the short answer. A language model wrote only the built-in rulesets.
pub fn add_disclaimer<'a>(
    document: &mut Document,
    mut filings: impl Iterator<Item = &'a LoadedRuleset>,
) {
    document.paragraph(match filings.any(LoadedRuleset::is_built_in) {
        true => "This comes from a model of the rules, whose summaries and readings a language model wrote and no lawyer has checked. It is not legal advice.",
        false => DISCLAIMER,
    });
}

/// Puts the memo in plain words, adds the appendix of its full form, and leaves no folder's path in either.
pub fn finish(
    mut document: Document,
    history: &History,
    account: Option<&RunAccount>,
    appendix: impl FnOnce(&mut Document),
) -> Document {
    document.reword(&|text| Terms::Plain(&history.schema).prose(text));
    document.only(Depth::Full, |document| {
        document.blocks.push(Block::Appendix("Appendix".to_owned()));
        appendix(document);
        if let Some(account) = account {
            document.bullets("Warnings", account.warnings.iter().map(Notice::phrase));
            batch::add_account(document, account);
        }
    });
    let read = account
        .iter()
        .flat_map(|own| &own.files)
        .flat_map(|file| [file.name.as_str(), &file.layout]);
    let options = account.iter().flat_map(|own| &own.audit.options);
    let values = options.map(|word| {
        word.split_once('=')
            .map_or(word.as_str(), |(_, value)| value)
    });
    // A time zone or a date may have a slash too.
    let named = values.filter(|value| Path::new(value).parent().is_some_and(Path::is_dir));
    document.drop_folders(files(history).chain(read).chain(named));
    document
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
