//! What a filing changes, from its own words and with no model: figures, sentences and paragraphs.

use crate::analysis::{Additions, Entry, Review, Touch};
use crate::filing::{Mark, Marked};
use crate::list::distinct;
use crate::render::{Block, Line};
use crate::words::{counted, listed, rule, spelled};

/// One paragraph that comes or goes, or one sentence that is edited.
pub struct Amendment<'a> {
    entry: &'a Entry<'a>,
    text: Marked,
    /// The verb and its object, as in "deletes one sentence".
    kind: (&'static str, &'static str),
    /// "$3.00 to $2.00".
    figures: Vec<String>,
}

pub fn of<'a>(entry: &'a Entry<'a>) -> Vec<Amendment<'a>> {
    let amendment = |text: Marked| {
        let marks = [Mark::Kept, Mark::Deleted, Mark::Added].map(|mark| text.has(mark));
        let kind = match (entry.touch(), marks) {
            (Touch::Deleted, _) => ("deletes", "paragraph"),
            (Touch::New, _) => ("adds", "paragraph"),
            (_, [false, true, false]) => ("deletes", "sentence"),
            (_, [false, false, true]) => ("adds", "sentence"),
            _ => ("rewords", "sentence"),
        };
        let figures = match entry.additions {
            _ if kind.0 != "rewords" => Vec::new(),
            Additions::Unseen => text.with_replacements().changed_figures(),
            _ => text.changed_figures(),
        };
        Amendment {
            entry,
            text,
            kind,
            figures,
        }
    };
    if matches!(entry.touch(), Touch::Deleted | Touch::New) {
        let mut whole = Marked::default();
        entry.texts().for_each(|text| whole.join(text));
        return vec![amendment(whole)];
    }
    let sentences = entry.texts().flat_map(Marked::sentences);
    Vec::from_iter(sentences.filter(Marked::is_edited).map(amendment))
}

/// Whether a new figure is known only by standing next to the deleted one.
pub fn infer_a_figure(all: &[Amendment<'_>]) -> bool {
    all.iter()
        .any(|own| own.entry.additions == Additions::Unseen && !own.figures.is_empty())
}

/// "changes $3.00 to $2.00", "deletes one sentence".
fn deeds(all: &[Amendment<'_>], figures: &[String], most_figures: usize) -> Vec<String> {
    let mut deeds = match figures.len() {
        0 => Vec::new(),
        count if count > most_figures => vec![format!("changes {}", spelled(count, "figure"))],
        _ => vec![format!("changes {}", listed(figures, "and"))],
    };
    let has_other_words = |own: &Amendment<'_>| {
        let edited = [Mark::Deleted, Mark::Added]
            .map(|mark| own.text.passages(mark))
            .concat();
        let mut words = edited.iter().flat_map(|run| {
            run.split(' ')
                .map(|word| word.trim_matches([',', '.', ';']))
        });
        let figures = own.figures.concat();
        // "three (3)" says its figure twice.
        let is_repeat = |word: &str| {
            word.starts_with('(') && word.trim_matches(['(', ')']).parse::<u32>().is_ok()
        };
        !figures.is_empty() && words.any(|word| !figures.contains(word) && !is_repeat(word))
    };
    deeds.extend(
        all.iter()
            .any(has_other_words)
            .then(|| "changes other words too".to_owned()),
    );
    for verb in ["deletes", "adds", "rewords"] {
        let mut objects = Vec::new();
        for noun in ["paragraph", "sentence"] {
            let is_such = |own: &&Amendment<'_>| own.kind == (verb, noun) && own.figures.is_empty();
            let count = all.iter().filter(is_such).count();
            objects.extend((count > 0).then(|| spelled(count, noun)));
        }
        deeds.extend((!objects.is_empty()).then(|| format!("{verb} {}", listed(&objects, "and"))));
    }
    deeds
}

/// A deed may have an "and" of its own.
fn joined(deeds: &[String]) -> String {
    match deeds {
        [] => "shows no edit".to_owned(),
        [only] => only.clone(),
        [first @ .., last] => format!("{}, and {last}", first.join(", ")),
    }
}

/// One for each paragraph.
pub fn blocks(all: &[Amendment<'_>]) -> impl Iterator<Item = Block> {
    let block = |own: &[Amendment<'_>]| {
        let entry = own[0].entry;
        let cite = rule(entry.paragraph.name());
        let figures = distinct(own.iter().flat_map(|one| one.figures.clone()));
        let deeds = joined(&deeds(own, &figures, usize::MAX));
        let head = match (entry.touch(), entry.paragraph.former_cite()) {
            (Touch::Deleted | Touch::New, _) => format!("{cite} {}", entry.in_words()),
            (_, Some(former)) => format!("In {cite}, formerly {former}, it {deeds}"),
            (_, None) => format!("In {cite}, it {deeds}"),
        };
        Block::Item(
            head,
            Vec::from_iter(own.iter().map(|one| Line::Quote(one.text.clone()))),
        )
    };
    all.chunk_by(|left, right| std::ptr::eq(left.entry, right.entry))
        .map(block)
}

pub fn headline(review: &Review<'_>, all: &[Amendment<'_>]) -> String {
    const MOST_FIGURES: usize = 3;
    let mut figures = Vec::new();
    for own in all {
        let cite = rule(own.entry.paragraph.name());
        figures.extend(own.figures.iter().map(|one| format!("{one} in {cite}")));
    }
    figures.dedup();
    let mut deeds = deeds(all, &figures, MOST_FIGURES);
    if let moved @ 1.. = review.exhibit.moves().len() {
        deeds.push(format!("renumbers {}", spelled(moved, "paragraph")));
    }
    let mut headline = format!("{} {}", review.name, joined(&deeds));
    if review
        .entries
        .iter()
        .any(|own| own.additions == Additions::Unseen && own.touch() != Touch::New)
    {
        headline += "; it may add words or paragraphs that cannot be seen";
    }
    if let doubts @ 1.. = review.exhibit.doubts.len() {
        headline += &format!("; its reading is in doubt in {}", counted(doubts, "place"));
    }
    headline
}
