//! Finds the messages of a FIX log, and their fields. Lengths and checksums are not checked, since logs get edited.

use foldhash::HashMap;
use memchr::memmem;

const START: &[u8] = b"8=FIX";
const CHECKSUM: u32 = 10;
const SEPARATORS: [&str; 12] = [
    "\u{1}", "^A", "|", "\\x01", "\\u0001", "\\001", "<SOH>", "[SOH]", "\u{2401}", ";", " ", "\t",
];

/// How a log is written.
pub struct Habits<'a> {
    /// Tags that give the length of another.
    pub counted: &'a HashMap<u32, u32>,
    /// In a log without them, a message ends with its line.
    pub has_checksums: bool,
}

pub struct Scanned<'a> {
    pub fields: Vec<(u32, &'a [u8])>,
    pub length: usize,
    pub is_cut_short: bool,
}

pub fn is_fix(head: &str) -> bool {
    has_tag(head, 35)
}

pub fn has_checksums(head: &str) -> bool {
    has_tag(head, CHECKSUM)
}

/// A log is taken to have checksums only while one is looked for.
fn has_tag(head: &str, wanted: u32) -> bool {
    let habits = &Habits {
        counted: &HashMap::default(),
        has_checksums: wanted == CHECKSUM,
    };
    let mut rest = head.as_bytes();
    while let Some(start) = next_start(rest) {
        let message = scan(&rest[start..], habits);
        if message.fields.iter().any(|(tag, _)| *tag == wanted) {
            return true;
        }
        rest = &rest[start + message.length..];
    }
    false
}

/// `58=FIX session reset` and `448=FIXTRADER` start nothing.
pub fn next_start(bytes: &[u8]) -> Option<usize> {
    memmem::find_iter(bytes, START).find(|at| separator_at(&bytes[*at..]).is_some())
}

/// The separator of the message that starts here, if one does.
fn separator_at(bytes: &[u8]) -> Option<&'static [u8]> {
    let rest = bytes.strip_prefix(START)?;
    let rest = rest.strip_prefix(b"T").unwrap_or(rest).strip_prefix(b".")?;
    let rest = &rest[rest
        .iter()
        .take(12)
        .take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'.')
        .count()..];
    let is_it = |separator: &&[u8]| {
        rest.trim_ascii_start()
            .strip_prefix(*separator)
            .or(rest.strip_prefix(*separator))
            .and_then(tag_at)
            .is_some()
    };
    SEPARATORS
        .iter()
        .map(|separator| separator.as_bytes())
        .find(is_it)
}

/// A tag, and how far on its value starts.
fn tag_at(bytes: &[u8]) -> Option<(u32, usize)> {
    let padding = bytes
        .iter()
        .take(8)
        .take_while(|byte| **byte == b' ')
        .count();
    let digits = bytes[padding..]
        .iter()
        .take(9)
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let number = bytes[padding..padding + digits].iter();
    let tag = number
        .map(|digit| u32::from(digit - b'0'))
        .reduce(|tag, digit| tag * 10 + digit)?;
    (bytes.get(padding + digits) == Some(&b'=')).then_some((tag, padding + digits + 1))
}

/// Reads the message that `bytes` starts with.
pub fn scan<'a>(bytes: &'a [u8], habits: &Habits<'_>) -> Scanned<'a> {
    let separator = separator_at(bytes).unwrap_or(b"\x01");
    let mut fields = Vec::<(u32, &[u8])>::with_capacity(32);
    let mut at = 0;
    let mut counted = None;
    let mut has_ended = false;
    let mut is_in_a_value = false;
    loop {
        // A viewer may wrap a message between its fields.
        let wrapped = if has_ended || !habits.has_checksums {
            0
        } else {
            bytes[at..].len() - bytes[at..].trim_ascii_start().len()
        };
        let Some((tag, lead)) =
            tag_at(&bytes[at + wrapped..]).filter(|(tag, _)| *tag != 8 || fields.is_empty())
        else {
            break;
        };
        let rest = &bytes[at + wrapped + lead..];
        let stated = counted
            .take()
            .filter(|(data, _)| *data == tag)
            .map(|(_, length)| length);
        let length = match stated.filter(|length| {
            rest.get(*length..)
                .is_some_and(|after| after.starts_with(separator))
        }) {
            Some(length) => length,
            // A checksum may run straight into the next message.
            None if tag == CHECKSUM => value_length(rest, separator, true).min(3),
            None => value_length(rest, separator, has_ended || !habits.has_checksums),
        };
        let value = &rest[..length];
        counted = habits
            .counted
            .get(&tag)
            .and_then(|data| Some((*data, str::from_utf8(value).ok()?.parse().ok()?)));
        fields.push((tag, value.trim_ascii()));
        has_ended |= tag == CHECKSUM;
        at += wrapped + lead + length;
        let Some(_) = bytes[at..].strip_prefix(separator) else {
            is_in_a_value = at == bytes.len() || separator_at(&bytes[at..]).is_some();
            break;
        };
        at += separator.len();
    }
    Scanned {
        fields,
        length: at.max(1),
        is_cut_short: !has_ended && (habits.has_checksums || is_in_a_value),
    }
}

/// A value ends at a separator that no more of it follows, or where another message starts.
fn value_length(bytes: &[u8], separator: &[u8], ends_with_line: bool) -> usize {
    let is_line_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let mut first_line_end = None;
    for at in 0..bytes.len() {
        let rest = &bytes[at..];
        if !matches!(rest[0], b'8' | b'\n' | b'\r') && separator.first() != Some(&rest[0]) {
            continue;
        }
        if is_line_end(&rest[0]) {
            if ends_with_line {
                return at;
            }
            first_line_end.get_or_insert(at);
        }
        if let Some(after) = rest.strip_prefix(separator) {
            // Text may hold a bar or a space, but never SOH.
            if separator == b"\x01"
                || tag_at(after).is_some()
                || after.first().is_none_or(is_line_end)
            {
                return at;
            }
        } else if rest[0] == b'8' && separator_at(rest).is_some() {
            return first_line_end.unwrap_or(at);
        }
    }
    first_line_end.unwrap_or(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn messages(log: &str) -> Vec<(String, bool)> {
        let habits = Habits {
            counted: &HashMap::from_iter([(95, 96)]),
            has_checksums: has_checksums(log),
        };
        let mut rest = log.as_bytes();
        let mut found = Vec::new();
        while let Some(start) = next_start(rest) {
            let message = scan(&rest[start..], &habits);
            let fields = message.fields[1..]
                .iter()
                .map(|(tag, value)| format!("{tag}:{}", String::from_utf8_lossy(value)));
            found.push((fields.collect::<Vec<_>>().join(" "), message.is_cut_short));
            rest = &rest[start + message.length..];
        }
        found
    }

    #[test]
    fn fields_end_where_they_should() {
        for (log, expected) in [
            (
                "8=FIX.4.2|95=8|96=x|44=1|y|44=2|10=000|",
                vec![("95:8 96:x|44=1|y 44:2 10:000", false)],
            ),
            (
                "8=FIX.4.2|58=a|b\nc|448=FIXTRADER|10=0|",
                vec![("58:a|b\nc 448:FIXTRADER 10:0", false)],
            ),
            (
                "8=FIX.4.2 55=XYZ   1 44=2 10=000 ",
                vec![("55:XYZ   1 44:2 10:000", false)],
            ),
            (
                "8=FIX.4.2|35=0|10=0038=FIX.4.2|35=D|10=1",
                vec![("35:0 10:003", false), ("35:D 10:1", false)],
            ),
            (
                "8=FIX.4.2|44=1\n9:00 8=FIX.4.2|44=2|10=0|",
                vec![("44:1", true), ("44:2 10:0", false)],
            ),
            (
                "8=FIX.4.2|44=1|\n8=FIX.4.2|44=2|10=0|",
                vec![("44:1", true), ("44:2 10:0", false)],
            ),
            (
                "8=FIX.4.2|44=1\n8=FIX.4.2|44=2",
                vec![("44:1", false), ("44:2", true)],
            ),
        ] {
            let expected: Vec<_> = expected
                .into_iter()
                .map(|(text, cut)| (text.to_owned(), cut))
                .collect();
            assert_eq!(messages(log), expected, "{log}");
        }
    }
}
