//! Follows the structure of JSON a byte at a time, so that a file of any size is read in little memory.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::layout::matches;
use crate::limits::JSON_DEPTH;

const LONGEST_KEY: usize = 500;

#[derive(Debug, Default)]
pub struct Scanner<'a> {
    /// The path of the records. A key that fits one of its stars enters `path` as that pattern, so all such keys are one place.
    wanted: &'a str,
    /// Each open bracket, with the length that `path` had before it.
    open: Vec<(u8, usize)>,
    /// The keys that lead here, joined by points. A list adds nothing.
    path: Vec<u8>,
    text: Vec<u8>,
    pub in_string: bool,
    escaped: bool,
}

/// What a byte did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// The colon after the key that now ends the path.
    Key,
    Opened(u8),
    Closed,
    Comma,
    Other,
}

impl<'a> Scanner<'a> {
    pub fn seeking(wanted: &'a str) -> Self {
        Self {
            wanted,
            ..Self::default()
        }
    }

    /// The last text in quotes, such as a key.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.text)
    }

    /// The pattern that stands for the key which is about to join the path.
    fn pattern_for_key(&self) -> Option<&'a str> {
        let is_on_the_way = self.wanted.as_bytes().starts_with(&self.path);
        let rest = self
            .wanted
            .get(self.path.len()..)
            .filter(|_| is_on_the_way)?;
        rest.split('.')
            .next()
            .filter(|pattern| pattern.contains('*') && matches(pattern, &self.text()))
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn path(&self) -> &[u8] {
        &self.path
    }

    /// How many of the open brackets are those of lists.
    pub fn lists(&self) -> usize {
        self.open
            .iter()
            .filter(|(bracket, _)| *bracket == b'[')
            .count()
    }

    pub fn is_in_list(&self) -> bool {
        matches!(self.open.last(), Some((b'[', _)))
    }

    pub fn step(&mut self, byte: u8) -> Result<Step> {
        if self.in_string {
            self.in_string = self.escaped || byte != b'"';
            self.escaped = !self.escaped && byte == b'\\';
            if self.in_string && self.text.len() < LONGEST_KEY {
                self.text.push(byte);
            }
            return Ok(Step::Other);
        }
        Ok(match (byte, self.open.last().copied()) {
            (b'"', _) => {
                self.in_string = true;
                self.text.clear();
                Step::Other
            }
            (b'{' | b'[', _) if self.open.len() == JSON_DEPTH => {
                let cause = format!("the JSON is nested deeper than the limit of {JSON_DEPTH}");
                return Err(Error::new(cause));
            }
            (b'{' | b'[', _) => {
                self.open.push((byte, self.path.len()));
                Step::Opened(byte)
            }
            (b'}' | b']', Some((_, length))) => {
                self.open.pop();
                self.path.truncate(length);
                Step::Closed
            }
            (b':', Some((b'{', length))) => {
                self.path.truncate(length);
                self.path.extend(if length > 0 { &b"."[..] } else { b"" });
                let key = self.pattern_for_key().map_or(&self.text[..], str::as_bytes);
                self.path.extend(key);
                Step::Key
            }
            (b',', _) => Step::Comma,
            _ => Step::Other,
        })
    }
}
