//! The lines of a rule that may begin a paragraph, and how surely they do.

use super::head::{Head, ends_a_sentence, is_divider, is_stars};
use super::heading::breaks_off;
use super::marked::Mark;
use super::outline::Placing;
use super::source::Line;

/// The price of taking a label for plain text, by how surely its line begins a paragraph.
pub const SURELY_A_START: u32 = 70;
pub const LIKELY_A_START: u32 = 25;
pub const MAYBE_A_START: u32 = 12;

/// A line that begins with a label.
#[derive(Default)]
pub struct Start {
    pub line: usize,
    pub head: Head,
    pub sureness: u32,
    pub is_wrapped: bool,
    pub follows_omission: bool,
    /// Whether any word is kept, up to the next such line.
    pub keeps_text: bool,
    /// Whether a closing bracket without a partner ends it.
    pub ends_in_bracket: bool,
    pub new: Placing,
    pub old: Placing,
}

impl Start {
    /// Only its old label is printed, and yet it stays.
    pub fn is_unlabelled(&self) -> bool {
        self.head.new.nested.is_empty() && self.keeps_text && !self.ends_in_bracket
    }
}

pub fn starts(lines: &[Line]) -> Vec<Start> {
    let mut starts = Vec::<Start>::new();
    let mut follows_omission = false;
    for (index, line) in lines.iter().enumerate().skip(1) {
        let printed = line.text.printed();
        let before = lines[index - 1].text.printed();
        let above = starts.last().filter(|last| last.line == index - 1);
        let was_unchanged = above.is_some_and(|last| last.head.is_unchanged);
        let is_deleted = |line: &Line| line.text.0.iter().all(|(_, mark)| *mark == Mark::Deleted);
        let leaves_a_deletion = is_deleted(&lines[index - 1]) && !is_deleted(line);
        let follows_a_deletion = line.is_set_off && leaves_a_deletion && !breaks_off(&before);
        let follows_no_text = index == 1 || was_unchanged || is_divider(&before);
        let has_ended = follows_no_text || follows_a_deletion || ends_a_sentence(&before);
        let start = Head::of(&line.text).and_then(|head| {
            let (old, new) = (head.old.nested.len(), head.new.nested.len());
            let is_marked = head.is_unchanged || (old > 0 && old + new <= 2);
            let opens = !head.body.starts_with(char::is_lowercase);
            let is_capital = head.body.starts_with(char::is_uppercase);

            let sureness = match (line.is_set_off || index == 1 || was_unchanged, has_ended) {
                (true, true) if head.is_pointed() => LIKELY_A_START,
                (true, true) => SURELY_A_START,
                _ if head.is_pointed() => return None,
                (true, false) if opens || head.is_unchanged => LIKELY_A_START,
                (false, true) if is_marked && opens && !is_deleted(line) => LIKELY_A_START,
                (true, false) if new > 1 => return None,
                (true, false) | (false, true) => MAYBE_A_START,
                (false, false) if new <= 1 && is_capital => MAYBE_A_START,
                (false, false) => return None,
            };
            let is_wrapped = sureness == MAYBE_A_START && line.is_spaced.is_some();
            let keeps_text = head.body.has(Mark::Kept) || head.body.has(Mark::Added);
            // An exhibit may begin a rule at any paragraph that it leaves as it is.
            let follows_omission = follows_omission || (starts.is_empty() && head.is_unchanged);
            Some(Start {
                line: index,
                head,
                sureness,
                is_wrapped,
                follows_omission,
                keeps_text,
                ..Start::default()
            })
        });
        follows_omission = is_stars(&printed)
            || printed.ends_with("* * *")
            || (follows_omission && start.is_none());
        let is_start = start.is_some();
        starts.extend(start);
        let mut recent = starts.iter_mut().rev().take(8);
        let Some(last) = recent.find(|start| is_start || !start.is_wrapped) else {
            continue;
        };
        if !follows_omission && !is_divider(&printed) {
            last.keeps_text |=
                !is_start && (line.text.has(Mark::Kept) || line.text.has(Mark::Added));
            last.ends_in_bracket = last.head.new.nested.is_empty()
                && matches!(line.text.0.last(), Some((']', Mark::Kept | Mark::Added)));
        }
    }
    starts
}
