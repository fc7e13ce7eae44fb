//! What a line begins with: a rule's heading, a row of stars, or a paragraph's labels.

use super::label::Label;
use super::marked::{Mark, Marked};
use crate::words::capitalized;

/// The labels that a line begins with, as amended and as they were.
#[derive(Debug, Clone, Default)]
pub struct Head {
    pub new: Labels,
    pub old: Labels,
    /// Whether its new label is marked as such.
    pub is_underlined: bool,
    /// The rest of the line.
    pub body: Marked,
    /// Whether it says only that these paragraphs stay as they are.
    pub is_unchanged: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Labels {
    /// Each lies within the one before.
    pub nested: Vec<Label>,
    /// The last of a range.
    pub until: Option<Label>,
}

impl Head {
    pub fn of(line: &Marked) -> Option<Self> {
        const LONGEST: usize = 80;
        let unfolded = with_whole_labels(line);
        let line = unfolded.as_ref().unwrap_or(line);
        let letters = Vec::from_iter(line.0.iter().take(LONGEST).map(|(letter, _)| *letter));
        // Each label with its mark, its end, and whether a space or a dash comes before it.
        let mut found = Vec::new();
        let mut at = 0;
        let mut is_apart = false;
        while let Some((label, length)) = Label::starting(&letters[at..]) {
            let mark = line.0[at + 1].1;
            at += length;
            found.push((label, mark, at, is_apart));
            let rest: String = letters[at..].iter().collect();
            let after = rest.trim_start_matches([' ', '-', '–', '—', '−', '‐', ',', '&']);
            let mut links = ["through ", "to ", "and "].iter();
            let linked = links.find_map(|word| after.strip_prefix(word));
            let after = linked.unwrap_or(after);
            is_apart = after.len() < rest.len();
            at += rest.chars().count() - after.chars().count();
        }
        let rest = |end: usize| Marked::trimmed(&line.0[end..]);
        let is_unchanged = says_no_change(&rest(found.last()?.2).printed());
        let mut head = Self {
            is_unchanged,
            ..Self::default()
        };
        let mut end = 0;
        for (label, mark, own_end, is_apart) in found {
            let side = match mark {
                Mark::Deleted => &mut head.old,
                _ => &mut head.new,
            };
            let is_plain = |own: &char| own.is_ascii_alphanumeric() || " ().".contains(*own);
            let is_after_a_space = letters[end..own_end].iter().all(is_plain) && own_end - end < 9;
            if side.until.is_some() {
                // The rest of a range's last citation is not followed.
            } else if is_apart && !side.nested.is_empty() && is_unchanged {
                side.until = Some(label);
            } else if is_apart && (!is_after_a_space || label.is_pointed()) && !is_unchanged {
                break;
            } else {
                side.nested.push(label);
            }
            head.is_underlined |= mark == Mark::Added;
            end = own_end;
        }
        head.body = rest(end);
        let may_follow = |next: char| next.is_uppercase() || " “\"*".contains(next);
        let stands_alone = line.0.get(end).is_none_or(|(next, _)| may_follow(*next));
        (stands_alone || is_unchanged).then_some(head)
    }

    /// The labels that it had before the filing, if it was there.
    pub fn former(&self) -> &Labels {
        match self.old.nested[..] {
            [] => &self.new,
            _ => &self.old,
        }
    }

    pub fn is_pointed(&self) -> bool {
        let mut labels = self.new.nested.iter().chain(&self.old.nested);
        labels.any(Label::is_pointed)
    }
}

/// `([c]b)` as `[(c)](b)`, and `.0[1]2` as `[.01].02`. `None` for a line that begins with no such label.
fn with_whole_labels(line: &Marked) -> Option<Marked> {
    let (&(open, mark), rest) = line.0.split_first()?;
    let is_in_label = |(letter, _): &&(char, Mark)| letter.is_ascii_alphanumeric();
    let length = rest.iter().take_while(is_in_label).count();
    let (inner, after) = rest.split_at(length);
    let close = match open {
        '(' if after.first()?.0 == ')' => ")",
        '.' => "",
        _ => return None,
    };
    let last_deleted = inner.iter().rposition(|(_, own)| *own == Mark::Deleted);
    let last_deleted = last_deleted.filter(|_| mark != Mark::Deleted)?;
    let new = Vec::from_iter(inner.iter().filter(|(_, own)| *own != Mark::Deleted));
    // What stands before the deletion is shared, unless nothing comes after it.
    let is_old = |(_, own): &&(char, Mark)| {
        *own == Mark::Deleted || (*own == Mark::Kept && last_deleted + 1 < length)
    };
    let old = inner[..=last_deleted].iter().filter(is_old);
    let old: String = old.map(|(letter, _)| letter).collect();
    let mark = new.last()?.1;
    let new: String = new.into_iter().map(|(letter, _)| letter).collect();
    let mut whole = Marked::of(&format!("{open}{old}{close}"), Mark::Deleted);
    whole.push_str(&format!("{open}{new}{close}"), mark);
    whole.0.extend(&after[close.len()..]);
    Some(whole)
}

pub fn is_footnote_mark(letter: char) -> bool {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".contains(letter)
}

/// "Options 3", in "Options 3 Trading Rules". Its sections are cited with it.
pub fn chapter(text: &str) -> Option<String> {
    let mut words = text.split(' ');
    let kind = words.next()?.to_lowercase();
    let number = words.next()?.trim_end_matches(['.', ':', ',']);
    let is_kind = ["options", "equity", "general", "chapter", "article"].contains(&&*kind);
    let is_number = number.starts_with(|letter: char| letter.is_ascii_digit())
        || number.chars().all(|letter| "IVXL".contains(letter));
    (is_kind && is_number && text.len() < 100 && !text.ends_with('.'))
        .then(|| format!("{} {number}", capitalized(&kind)))
}

/// A few words in title case, such as "Wide Markets."
pub fn is_caption(text: &str) -> bool {
    let words: Vec<&str> = text.split(' ').collect();
    let mut long = words.iter().filter(|word| word.len() > 4);
    words.len() <= 10
        && !text.contains(". ")
        && text.starts_with(char::is_uppercase)
        && long.all(|word| !word.starts_with(char::is_lowercase))
}

pub fn says_no_change(text: &str) -> bool {
    const MOST_WORDS: usize = 12;
    let text = text.to_lowercase();
    let words = text.split(|letter: char| !letter.is_alphabetic());
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let (heading, said) = match words[..] {
        [.., "no", "change" | "changes"] => (words.len() - 2, true),
        [.., "unchanged"] => (words.len() - 1, true),
        _ => (0, is_stars(text.trim_start_matches(['.', ' ']))),
    };
    // After a heading it must be a sentence of its own.
    let ends = ['.', ':', '-', '–', '—', '('];
    let follows_an_end = |at: usize| text[..at].trim_end().ends_with(ends);
    let is_apart = heading == 0 || text.rfind(words[heading]).is_some_and(follows_an_end);
    said && is_apart && words.len() <= MOST_WORDS
}

pub fn is_stars(text: &str) -> bool {
    text.matches(['*', '∗']).count() >= 3 && text.chars().all(|letter| "*∗ ".contains(letter))
}

/// As in "Interpretations and Policies:", which no paragraph is cited by.
pub fn is_divider(text: &str) -> bool {
    let text = text.to_lowercase().replace('&', "and");
    let text = text.trim_matches(['.', ':', ' ', '•', '…', '-']);
    let leads = [
        "interpretations and policies",
        "interpretation and policies",
        "interpretations and policy",
        "supplementary material",
        "supplemental material",
        "commentary",
    ];
    let rest = leads.iter().find_map(|lead| text.strip_prefix(lead));
    rest.is_some_and(|rest| rest.is_empty() || (rest.starts_with(" to ") && rest.len() < 40))
}

/// The number in "Rule 519. Title", and where the title starts.
pub fn rule_heading(text: &str) -> Option<(&str, usize)> {
    let leads = ["Rule ", "RULE ", "Section ", "SECTION ", "Sec. "];
    let named = leads.iter().find_map(|word| text.strip_prefix(word));
    let rest = named.unwrap_or(text);
    let (number, title) = rest.split_once(' ').unwrap_or((rest, ""));
    let bare = number.trim_end_matches(['.', ':']);
    // Some rulebooks number their interpretive material so.
    let is_interpretive = bare.starts_with("IM-");
    let is_in_number = |letter: char| letter.is_ascii_alphanumeric() || ".-".contains(letter);
    let is_number = (is_interpretive || bare.starts_with(|letter: char| letter.is_ascii_digit()))
        && bare.chars().all(is_in_number);
    // As the Federal Register numbers its notices: a year, and then a serial number.
    let (year, serial) = bare.split_once('-').unwrap_or_default();
    let is_figures = bare.replace('-', "").parse::<u64>().is_ok();
    let is_document_number = is_figures && [2, 4].contains(&year.len()) && serial.len() >= 3;
    let is_named = named.is_some()
        || is_interpretive
        || (number.ends_with('.') && bare.len() >= 3 && !title.is_empty() && !is_document_number);
    let title = title.trim_start_matches(['-', '–', '—', ' ']);
    let is_title = title.is_empty()
        || title.starts_with(|letter: char| letter.is_uppercase() || "“\"[".contains(letter));
    (is_number && is_named && is_title).then_some((bare, text.len() - title.len()))
}

/// Whether the next line could begin a paragraph.
pub fn ends_a_sentence(text: &str) -> bool {
    let text = text.trim_end_matches(is_footnote_mark);
    let text = text.trim_end_matches(['”', '"', '’', '\'', ')', ']', '[', ' ']);
    let ends = [".", ":", ";", "*", "; and", "; or", ", and", ", or"];
    ends.iter().any(|end| text.ends_with(end))
}
