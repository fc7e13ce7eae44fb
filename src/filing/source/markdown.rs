//! Plain text, and the Markdown that converters make of a filing. A Markdown parser would take labels for lists, and
//! brackets for links.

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
    for (index, line) in text.lines().enumerate() {
        let content = without_block_marks(line);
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
    let mut out = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let (figure, end) = after.split_at(after.bytes().take_while(u8::is_ascii_digit).count());
        out += before;
        match end.strip_prefix('\\').filter(|_| !figure.is_empty()) {
            Some(end) => {
                out.extend(figure.chars().map(raised));
                rest = end;
            }
            None => {
                out.push('\\');
                rest = after;
            }
        }
    }
    out + rest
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
        for line in &mut printed.lines {
            line.text = Marked::trimmed(&style.read(without_block_marks(&line.text.printed())).0);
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
        let label = item.filter(|own| {
            own.trim_start()
                .starts_with(['(', '[', '<', '.', '*', '\\'])
        });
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
    is_raised: bool,
    is_lowered: bool,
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
        const SPANS: [&str; 2] = ["]{.underline}", "]{.ul}"];
        let mut text = Marked::default();
        let mut rest = line;
        while let Some(mut letter) = rest.chars().next() {
            let mut length = letter.len_utf8();
            if let Some(after) = self.tag(rest) {
                rest = after;
                continue;
            } else if let Some(after) = SPANS.iter().find_map(|end| rest.strip_prefix(end)) {
                underline_span(&mut text);
                rest = after;
                continue;
            } else if letter == '*' {
                let after = rest.trim_start_matches('*');
                let touches =
                    |neighbour: Option<char>| neighbour.is_some_and(|letter| letter != ' ');
                let stars = rest.len() - after.len();
                // Stars that stand alone mark an omission. Those on a word are bold or italic.
                if stars > 3
                    || !(touches(after.chars().next()) || touches(text.0.last().map(|last| last.0)))
                {
                    text.push_str(&rest[..stars], self.mark());
                }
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
            if self.is_raised {
                letter = raised(letter);
            } else if self.is_lowered {
                letter = lowered(letter);
            }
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
            "sup" => self.is_raised = opens,
            "sub" => self.is_lowered = opens,
            "b" | "i" | "em" | "strong" | "br" => {}
            _ => return None,
        }
        Some(&inner[end + 1..])
    }
}

/// For `[text]{.underline}`, once its end is seen.
fn underline_span(text: &mut Marked) {
    const LONGEST: usize = 5_000;
    let mut depth = 0;
    let length = text.0.iter().rev().take(LONGEST).position(|(letter, _)| {
        depth += i32::from(*letter == ']') - i32::from(*letter == '[');
        depth < 0
    });
    if let Some(length) = length {
        let start = text.0.len() - length - 1;
        text.0.remove(start);
        for (_, mark) in &mut text.0[start..] {
            *mark = Mark::Added;
        }
    }
}
