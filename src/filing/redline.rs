//! Compares two texts word by word.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::marked::{Mark, Marked};

/// Longer texts than this many words are not aligned.
const MOST_WORDS: usize = 5_000;

/// A word or a sign, with the space after it.
struct Word<'a> {
    text: &'a str,
    /// Alike for straight and curly quotes, and for all dashes.
    key: String,
}

fn words(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let mut letters = rest.char_indices().peekable();
        let mut end = first.len_utf8();
        while let Some((at, letter)) = letters.next() {
            let is_before_digit = letters.peek().is_some_and(|next| next.1.is_ascii_digit());
            let is_in_figure = ".,".contains(letter) && is_before_digit;
            if !(letter.is_alphanumeric() || "$%".contains(letter) || is_in_figure) {
                break;
            }
            end = at + letter.len_utf8();
        }
        let key = rest[..end]
            .replace(['“', '”'], "\"")
            .replace(['‘', '’'], "'")
            .replace(['–', '—', '‐', '‑'], "-");
        let after = rest[end..].trim_start();
        let text = &rest[..rest.len() - after.len()];
        words.push(Word { text, key });
        rest = after;
    }
    words
}

/// Runs of words, each kept, added or deleted.
fn aligned(old: &str, new: &str) -> Vec<(Mark, String)> {
    let old = words(old);
    let new = words(new);
    let [old_keys, new_keys] =
        [&old, &new].map(|words| Vec::from_iter(words.iter().map(|word| &word.key)));
    let text = |words: &[Word<'_>]| words.iter().map(|word| word.text).collect::<String>();
    if old_keys == new_keys {
        return vec![(Mark::Kept, text(&new))];
    } else if old.len().max(new.len()) > MOST_WORDS {
        return vec![(Mark::Deleted, text(&old)), (Mark::Added, text(&new))];
    }
    let mut runs = Vec::new();
    for step in capture_diff_slices(Algorithm::Myers, &old_keys, &new_keys) {
        let before = text(&old[step.old_range()]);
        let after = text(&new[step.new_range()]);
        match step.tag() {
            DiffTag::Equal => runs.push((Mark::Kept, after)),
            _ => runs.extend([(Mark::Deleted, before), (Mark::Added, after)]),
        }
    }
    runs.retain(|(_, text)| !text.is_empty());
    runs
}

impl Marked {
    /// Texts that have little in common are shown whole, one after the other.
    pub fn redline(old: &str, new: &str) -> Self {
        let mut runs = aligned(old, new);
        let kept = runs.iter().filter(|(mark, _)| *mark == Mark::Kept);
        let kept: usize = kept.map(|(_, text)| text.len()).sum();
        if kept * 2 < old.len().min(new.len())
            || kept * 3 < old.len().max(new.len()) && !old.is_empty() && !new.is_empty()
        {
            let old = format!("{old} ");
            runs = vec![(Mark::Deleted, old), (Mark::Added, new.to_owned())];
        }
        let mut redline = Self::default();
        for (mark, text) in runs {
            redline.push_str(&text, mark);
        }
        Self::trimmed(&redline.0)
    }

    /// Marks as added the kept words that `earlier` lacks. Also returns the earlier words that are neither here nor deleted.
    pub fn against(&self, earlier: &str) -> (Self, Vec<String>) {
        // A space sets a deletion off from the words that replace it, as in `[7(a)]7(b)`.
        let mut former = String::new();
        let mut places = Vec::new();
        let is_whole_word = |run: &[(char, Mark)]| {
            !run.iter().all(|(letter, _)| letter.is_lowercase()) || run.len() > 2
        };
        let mut index = 0;
        for run in self.0.chunk_by(|left, right| left.1 == right.1) {
            let is_spaced = run[0].1 == Mark::Deleted && is_whole_word(run);
            former.extend(is_spaced.then_some(' '));
            for (letter, mark) in run {
                if *mark != Mark::Added {
                    former.push(*letter);
                    places.extend((*letter != ' ').then_some(index));
                }
                index += 1;
            }
            former.extend(is_spaced.then_some(' '));
        }
        let mut marked = self.clone();
        let mut missing = Vec::new();
        let mut places = places.into_iter();
        for (mark, text) in aligned(earlier, &former) {
            if mark == Mark::Deleted {
                missing.push(text.trim().to_owned());
                continue;
            }
            let letters = text.chars().filter(|letter| *letter != ' ').count();
            let own = Vec::from_iter(places.by_ref().take(letters));
            if let (Mark::Added, Some(first), Some(last)) = (mark, own.first(), own.last()) {
                let marks = marked.0[*first..=*last].iter_mut().map(|(_, mark)| mark);
                for mark in marks.filter(|mark| **mark == Mark::Kept) {
                    *mark = Mark::Added;
                }
            }
        }
        (marked, missing)
    }
}
