//! A paragraph's sentences, and the figures that its edits change.

use super::marked::{Mark, Marked};

const NUMBERS: &str = "zero one two three four five six seven eight nine ten eleven twelve fifteen twenty thirty forty fifty sixty ninety hundred";
const UNITS: &str = "cent percent contract share lot tick second millisecond microsecond minute hour day month year thousand million billion a.m p.m";
/// A number after one of these is a citation.
const CITING: &str =
    "rule section paragraph subparagraph chapter policy policie commentary options no";

fn is_among(list: &str, word: &str) -> bool {
    let word = word.to_lowercase();
    list.split(' ')
        .any(|own| own == word || Some(own) == word.strip_suffix('s'))
}

/// As they are printed, with any unit: `$2.00`, `50%`, `three seconds`.
pub fn figures(text: &str) -> Vec<String> {
    let words = text
        .split(' ')
        .map(|word| word.trim_end_matches(['.', ',', ';', ':']));
    // In "three (3) seconds" the digits only repeat the word, and elsewhere they are a label.
    let words = words.filter(|word| !word.starts_with('(') || word.contains(['$', '%']));
    let words = Vec::from_iter(words.map(|word| word.trim_matches(['(', ')', '“', '”', '"'])));
    let mut figures = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let digits = word.trim_start_matches('$').trim_end_matches('%');
        let is_digits = digits.ends_with(|own: char| own.is_ascii_digit())
            && digits
                .chars()
                .all(|own| own.is_ascii_digit() || ".,:".contains(own));
        let is_cite = digits == *word && index > 0 && is_among(CITING, words[index - 1]);
        if (is_digits || word.split('-').all(|part| is_among(NUMBERS, part))) && !is_cite {
            let units = words[index + 1..]
                .iter()
                .take_while(|next| is_among(UNITS, next));
            figures.push(words[index..=index + units.count()].join(" "));
        }
    }
    figures
}

/// Two figures that are alike in this can stand for one another.
fn signs(figure: &str) -> [bool; 2] {
    ['$', '%'].map(|sign| figure.contains(sign))
}

impl Marked {
    /// A full stop that is deleted or added ends only a sentence that goes or comes with it.
    pub fn sentences(&self) -> Vec<Self> {
        let mut sentences = Vec::new();
        let mut start = 0;
        for (at, &[(stop, mark), (space, _), (next, _)]) in self.0.array_windows().enumerate() {
            if stop != '.' || space != ' ' || !next.is_uppercase() {
                continue;
            }
            let sentence = Self::trimmed(&self.0[start..=at]);
            // As in `U.S. Treasury` or `4:00 p.m. Eastern`.
            let is_initial =
                matches!(sentence.0[..], [.., ('.', _), (letter, _), _] if letter.is_alphabetic());
            if !is_initial && (mark == Mark::Kept || !sentence.has(Mark::Kept)) {
                sentences.push(sentence);
                start = at + 1;
            }
        }
        sentences.push(Self::trimmed(&self.0[start..]));
        sentences
    }

    /// Where underlining is lost: marks as added a figure that stands next to a deleted one of the same form.
    pub fn with_replacements(&self) -> Self {
        let is_part = |letter: char| letter.is_ascii_digit() || "$%.,".contains(letter);
        let mut runs = Vec::new();
        let mut start = 0;
        for run in self
            .0
            .chunk_by(|left, right| left.1 == right.1 && is_part(left.0) == is_part(right.0))
        {
            let text = Self(run.to_vec()).printed();
            let text = text.trim_end_matches(['.', ',']).to_owned();
            if text != " " {
                runs.push((start, run[0].1, text));
            }
            start += run.len();
        }
        let mut marked = self.clone();
        let has_digit = |text: &str| text.contains(|own: char| own.is_ascii_digit());
        for (index, (_, mark, old)) in runs.iter().enumerate() {
            let beside = [index + 1, index.wrapping_sub(1)].map(|at| runs.get(at));
            let beside =
                Vec::from_iter(beside.into_iter().flatten().filter(|own| has_digit(&own.2)));
            // With digits on both sides, the deletion is part of a figure, and which digits are new is not known.
            if let (Mark::Deleted, [(start, Mark::Kept, new)]) = (mark, &beside[..])
                && has_digit(old)
                && (signs(old), old.contains('.')) == (signs(new), new.contains('.'))
            {
                marked.0[*start..][..new.len()]
                    .iter_mut()
                    .for_each(|own| own.1 = Mark::Added);
            }
        }
        marked
    }

    /// Each figure that an edit replaces, as "$3.00 to $2.00".
    pub fn changed_figures(&self) -> Vec<String> {
        let words = Vec::from_iter(self.0.split_inclusive(|(letter, _)| *letter == ' '));
        let is_edited = |word: &[(char, Mark)]| Self(word.to_vec()).is_edited();
        let mut changed = Vec::new();
        let mut end = 0;
        for run in words.chunk_by(|left, right| is_edited(left) == is_edited(right)) {
            let start = end;
            end += run.len();
            let edit = Self(run.concat());
            if edit.has(Mark::Deleted) && edit.has(Mark::Added) {
                // The word before may make it a citation, and the one after may be its unit.
                let near = Self(words[start.saturating_sub(1)..words.len().min(end + 1)].concat());
                let [old, new] = [near.former(), near.amended()].map(|text| figures(&text));
                // Among other edited words, as in a date or a reordered list, a figure's place does not show what it replaces.
                let other_words = |text: String, figures: &[String]| {
                    let words = text
                        .split(|letter: char| !letter.is_alphabetic())
                        .map(str::to_owned);
                    Vec::from_iter(words.filter(|word| {
                        !word.is_empty()
                            && !figures
                                .iter()
                                .any(|own| own.split(' ').any(|part| part == word))
                    }))
                };
                let is_alone =
                    other_words(edit.former(), &old) == other_words(edit.amended(), &new);
                if is_alone
                    && old
                        .iter()
                        .map(|own| signs(own))
                        .eq(new.iter().map(|own| signs(own)))
                {
                    let pairs = old
                        .iter()
                        .zip(&new)
                        .filter(|(old, new)| !old.eq_ignore_ascii_case(new));
                    changed.extend(pairs.map(|(old, new)| format!("{old} to {new}")));
                }
            }
        }
        changed
    }
}
