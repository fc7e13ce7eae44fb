//! Plain text, and the Markdown that converters make of a filing. A Markdown parser would take labels for lists, and
//! brackets for links.

use super::inline::without_inline_marks;
use super::line::{Line, Place, Printed, check_letters, lowered, raised};
use crate::error::Result;
use crate::filing::marked::{Mark, Marked};

/// Text that is wrapped has no longer lines than this.
const WIDEST: usize = 200;

pub fn read(text: &str) -> Result<Printed> {
    check_letters(text.chars().count())?;
    let breaks = ['\r', '\u{b}', '\u{85}', '\u{2028}', '\u{2029}'];
    let text = with_raised_marks(&text.replace("\r\n", "\n").replace(breaks, "\n"));
    let width = usual_width(&text);
    let mut printed = Printed::default();
    let mut style = Style::default();
    let mut before = "";
    let plain = without_inline_marks(&text);
    for (index, (line, plain)) in text.lines().zip(plain.lines()).enumerate() {
        let content = without_block_marks(plain);
        let first_word = content.split_whitespace().next().unwrap_or_default();
        let would_have_fitted = before.chars().count() + first_word.len() + width / 8 < width;
        let is_set_off = would_have_fitted || width > WIDEST || indent(line) > indent(before) + 1;
        let is_spaced = (!line.starts_with('\u{c}')).then_some(before.is_empty());
        if content.is_empty() {
            style = Style::default();
        }
        let place = Place::Line(index + 1);
        printed.push(&style.read(content), place, is_spaced, is_set_off)?;
        before = match content {
            "" => "",
            _ => line.trim_end(),
        };
    }
    Ok(printed)
}

/// The Federal Register's plain text marks a footnote as `\3\`, which Markdown would take for an escape.
fn with_raised_marks(text: &str) -> String {
    let mut parts = text.split('\\').peekable();
    let mut out = parts.next().unwrap_or_default().to_owned();
    while let Some(part) = parts.next() {
        let is_figure = !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
        match parts.next_if(|_| is_figure) {
            Some(after) => out.extend(part.chars().map(raised).chain(after.chars())),
            None => out.extend(["\\", part]),
        }
    }
    out
}

/// For Markdown that was put into Word or a PDF with its marks showing.
pub fn read_marks_in(printed: &mut Printed) {
    let has_marks = |line: &Line| {
        let text = line.text.printed();
        text.contains("</u>")
            || (text.trim_start_matches(['#', ' ']).starts_with("**")
                && text.contains(char::is_alphabetic))
    };
    let is_plain = |line: &Line| !line.text.is_edited();
    if printed.lines.iter().any(has_marks) && printed.lines.iter().all(is_plain) {
        let mut style = Style::default();
        let texts = Vec::from_iter(printed.lines.iter().map(|line| line.text.printed() + "\n"));
        let plain = without_inline_marks(&texts.concat());
        for (line, plain) in printed.lines.iter_mut().zip(plain.lines()) {
            line.text = Marked::trimmed(&style.read(without_block_marks(plain)).0);
        }
        printed.lines.retain(|line| !line.text.is_empty());
    }
}

/// That of the longest lines, but for a few.
fn usual_width(text: &str) -> usize {
    let widths = text.lines().map(|line| line.trim_end().chars().count());
    let mut widths: Vec<usize> = widths.filter(|width| *width > 0).collect();
    widths.sort_unstable();
    widths.get(widths.len() * 9 / 10).copied().unwrap_or(0)
}

fn indent(line: &str) -> usize {
    let spaces = line.chars().take_while(|letter| letter.is_whitespace());
    spaces.map(|own| if own == '\t' { 4 } else { 1 }).sum()
}

fn without_block_marks(line: &str) -> &str {
    const LABEL_STARTS: [char; 6] = ['(', '[', '<', '.', '*', '\\'];
    let mut rest = line.trim();
    let is_rule = rest.chars().all(|letter| "-_=".contains(letter));
    if (rest.len() >= 3 && is_rule) || rest.starts_with("```") || rest == "<!-- -->" {
        return "";
    }
    if rest.chars().all(|letter| "* \\".contains(letter)) {
        let is_omission = rest.matches('*').count() >= 3;
        return if is_omission { "* * * * *" } else { "" };
    }
    loop {
        let heading = rest.strip_prefix('#');
        let heading = heading.and_then(|own| own.trim_start_matches('#').strip_prefix(' '));
        let item = rest.strip_prefix("- ").or(rest.strip_prefix("• "));
        let label = item.filter(|own| own.trim_start().starts_with(LABEL_STARTS));
        match heading.or(label).or(rest.strip_prefix("> ")) {
            Some(inner) => rest = inner.trim_start(),
            None => return rest.strip_suffix('\\').unwrap_or(rest),
        }
    }
}

#[derive(Default)]
struct Style {
    is_underlined: bool,
    is_struck: bool,
    /// Raises or lowers a letter.
    shift: Option<fn(char) -> char>,
}

impl Style {
    fn read(&mut self, line: &str) -> Marked {
        const ENTITIES: [(&str, char); 5] = [
            ("&amp;", '&'),
            ("&nbsp;", ' '),
            ("&lt;", '<'),
            ("&gt;", '>'),
            ("&quot;", '"'),
        ];

        let mut text = Marked::default();
        let mut rest = line;
        while let Some(mut letter) = rest.chars().next() {
            let mut length = letter.len_utf8();
            if let Some(after) = self.tag(rest) {
                rest = after;
                continue;
            } else if let [b'\\', escaped, ..] = rest.as_bytes()
                && escaped.is_ascii_punctuation()
            {
                (letter, length) = (char::from(*escaped), 2);
            } else if let Some((name, meant)) =
                ENTITIES.iter().find(|(name, _)| rest.starts_with(name))
            {
                (letter, length) = (*meant, name.len());
            }
            letter = self.shift.map_or(letter, |shift| shift(letter));
            text.push(letter, self.mark());
            rest = &rest[length..];
        }
        text
    }

    fn mark(&self) -> Mark {
        Mark::of(self.is_struck, self.is_underlined)
    }

    /// Takes in a tag that `text` begins with, and returns what follows it.
    fn tag<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        const LONGEST: usize = "</strong>".len();
        if let Some(rest) = text.strip_prefix("~~") {
            self.is_struck = !self.is_struck;
            return Some(rest);
        }
        let inner = text.strip_prefix('<')?;
        let end = inner.bytes().take(LONGEST).position(|byte| byte == b'>')?;
        let opens = !inner.starts_with('/');
        let name = inner[..end].trim_matches(['/', ' ']).to_lowercase();
        match name.as_str() {
            "u" | "ins" => self.is_underlined = opens,
            "s" | "del" | "strike" => self.is_struck = opens,
            "sup" => self.shift = opens.then_some(raised),
            "sub" => self.shift = opens.then_some(lowered),
            "b" | "i" | "em" | "strong" | "br" => {}
            _ => return None,
        }
        Some(&inner[end + 1..])
    }
}
