//! Text in which each letter is kept, added or deleted.

use serde::Serialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    #[default]
    Kept,
    Added,
    Deleted,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Marked(pub Vec<(char, Mark)>);

impl Mark {
    /// Striking outweighs underlining.
    pub fn of(is_struck: bool, is_underlined: bool) -> Self {
        match (is_struck, is_underlined) {
            (true, _) => Self::Deleted,
            (_, true) => Self::Added,
            _ => Self::Kept,
        }
    }
}

impl Marked {
    pub fn of(text: &str, mark: Mark) -> Self {
        Self(text.chars().map(|letter| (letter, mark)).collect())
    }

    /// White space becomes one space, and what does not print is left out.
    pub fn push(&mut self, letter: char, mark: Mark) {
        const LIGATURES: [&str; 5] = ["ff", "fi", "fl", "ffi", "ffl"];
        match letter {
            '\u{fb00}'..='\u{fb04}' => self.push_str(LIGATURES[letter as usize - 0xfb00], mark),
            '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}'
            | '\u{feff}' => {}
            _ if !letter.is_whitespace() && !letter.is_control() => self.0.push((letter, mark)),
            _ => match self.0.last() {
                // A deleted space must not take a kept one with it.
                Some((' ', last)) if *last == mark || *last != Mark::Deleted => {}
                None => {}
                Some(_) => self.0.push((' ', mark)),
            },
        }
    }

    pub fn push_str(&mut self, text: &str, mark: Mark) {
        text.chars().for_each(|letter| self.push(letter, mark));
    }

    /// Adds the next line. A line that ends in a hyphen runs on without a space.
    pub fn join(&mut self, next: &Self) {
        let Some(&(_, first)) = next.0.first() else {
            return;
        };
        match self.0[..] {
            [.., (before, _), ('-', _)] if before.is_alphanumeric() => {}
            [.., (_, last)] => self.push(' ', if last == first { last } else { Mark::Kept }),
            [] => {}
        }
        self.0.extend(&next.0);
    }

    pub fn trimmed(letters: &[(char, Mark)]) -> Self {
        let is_ink = |(letter, _): &(char, Mark)| *letter != ' ';
        let start = letters.iter().position(is_ink).unwrap_or(0);
        let end = letters.iter().rposition(is_ink).map_or(0, |last| last + 1);
        Self(letters[start..end].to_vec())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, mark: Mark) -> bool {
        let is_such = |(letter, own): &(char, Mark)| *own == mark && *letter != ' ';
        self.0.iter().any(is_such)
    }

    pub fn is_edited(&self) -> bool {
        self.has(Mark::Added) || self.has(Mark::Deleted)
    }

    pub fn starts_with(&self, test: impl Fn(char) -> bool) -> bool {
        self.0.first().is_some_and(|(letter, _)| test(*letter))
    }

    /// Every letter, whatever its mark.
    pub fn printed(&self) -> String {
        self.0.iter().map(|(letter, _)| letter).collect()
    }

    pub fn amended(&self) -> String {
        self.without(Mark::Deleted)
    }

    /// The text before the filing, but with any additions that are not marked.
    pub fn former(&self) -> String {
        self.without(Mark::Added)
    }

    fn without(&self, dropped: Mark) -> String {
        let mut text = String::new();
        let mut follows_a_cut = false;
        for &(letter, mark) in &self.0 {
            if mark == dropped {
                follows_a_cut = true;
                continue;
            }
            let is_closing = follows_a_cut && ",.;:)".contains(letter);
            if text.ends_with(' ') && (letter == ' ' || is_closing) {
                text.pop();
            }
            text.push(letter);
            follows_a_cut = false;
        }
        text.trim().to_owned()
    }

    pub fn runs(&self) -> Vec<(Mark, String)> {
        let runs = self.0.chunk_by(|left, right| left.1 == right.1);
        runs.map(|run| (run[0].1, run.iter().map(|(letter, _)| letter).collect()))
            .collect()
    }

    /// For plain text: `[-deleted-]` and `{+added+}`.
    pub fn with_signs(&self) -> String {
        self.enclosed(["[-", "-]"], ["{+", "+}"]).replace("  ", " ")
    }

    /// As an exhibit prints it, so that old and new words do not run together.
    pub fn bracketed(&self) -> String {
        self.enclosed(["[", "]"], ["", ""])
    }

    fn enclosed(&self, deleted: [&str; 2], added: [&str; 2]) -> String {
        let signed = |(mark, text): (Mark, String)| {
            let [open, close] = match mark {
                _ if text.trim().is_empty() => return text,
                Mark::Kept => return text,
                Mark::Deleted => deleted,
                Mark::Added => added,
            };
            text.replacen(text.trim(), &[open, text.trim(), close].concat(), 1)
        };
        self.runs().into_iter().map(signed).collect()
    }

    pub fn passages(&self, mark: Mark) -> Vec<String> {
        let runs = self.runs().into_iter().filter(|(own, _)| *own == mark);
        let texts = runs.map(|(_, text)| text.trim().to_owned());
        texts.filter(|text| !text.is_empty()).collect()
    }
}
