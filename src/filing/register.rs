//! What the Federal Register prints around a notice and between its pages. Much of it is in brackets, and is no deletion.

use super::marked::Marked;

/// How its own lines begin.
const LINES: [&str; 12] = [
    "[FR Doc",
    "FR Doc",
    "BILLING CODE",
    "[Federal Register",
    "Federal Register /",
    "Federal Register/",
    "[Notices]",
    "[DOCID:",
    "[Page ",
    "[Pages ",
    "[Release No",
    "VerDate",
];
/// How it marks a new page, or its document's number, within a line.
const SPANS: [(&str, &str); 5] = [
    ("[[Page ", "]]"),
    ("[FR Doc", "]"),
    ("( print page ", ")"),
    ("(printed page ", ")"),
    ("Start Printed Page ", ""),
];
pub fn is_register_line(text: &str) -> bool {
    text.len() < 150 && LINES.iter().any(|lead| text.starts_with(lead))
}

pub fn is_from_register(text: &str) -> bool {
    is_register_line(text)
        || text.starts_with("Self-Regulatory Organizations;")
        || SPANS.iter().any(|(open, _)| text.contains(open))
}

pub fn take_register_spans(line: &mut Marked) -> Vec<String> {
    let mut taken = Vec::new();
    for (open, close) in SPANS {
        let text = line.printed();
        if !text.contains(open) {
            continue;
        }
        let mut rest = &text[..];
        let mut letters = std::mem::take(&mut line.0).into_iter();
        while let Some((before, after)) = rest.split_once(open) {
            let figures = after.bytes().take_while(u8::is_ascii_digit).count();
            let Some(length) = after[figures..].find(close) else {
                break;
            };
            let (span, end) =
                rest[before.len()..].split_at(open.len() + figures + length + close.len());
            for (letter, mark) in letters.by_ref().take(before.chars().count()) {
                line.push(letter, mark);
            }
            letters.nth(span.chars().count() - 1);
            taken.push(span.to_owned());
            rest = end;
        }
        letters.for_each(|(letter, mark)| line.push(letter, mark));
    }
    *line = Marked::trimmed(&line.0);
    taken
}
