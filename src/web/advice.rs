//! Messages name flags and commands. A page names its fields instead.

use crate::error::Error;
use crate::markup::spans;

/// A field's name in the address, its label, and a line of help.
#[derive(Clone, Copy)]
pub struct Label<'a>(pub &'a str, pub &'a str, pub &'a str);

/// The field that stands for a flag: `quote_timezone` for `--quote-timezone`.
pub fn field_for<'a>(flag: &str, fields: &'a [Label<'a>]) -> Option<&'a Label<'a>> {
    let name = flag.strip_prefix("--")?.replace('-', "_");
    fields
        .iter()
        .find(|Label(own, ..)| *own == name || own.strip_suffix('s') == Some(&name))
}

/// On one line, without any advice that is only to run a command.
pub fn of_error(error: &Error) -> String {
    let text = error.to_string();
    let lines = text
        .split("\nhelp: ")
        .enumerate()
        .filter(|(index, line)| *index == 0 || !line.contains("`rulebook "));
    lines.map(|(_, line)| line).collect::<Vec<_>>().join("; ")
}

/// What stands in backticks is a user's own text, and is left alone.
pub fn with_fields(text: &str, fields: &[Label<'_>]) -> String {
    let piece = |(piece, is_quoted): (&str, bool)| {
        if is_quoted {
            format!("`{piece}`")
        } else {
            without_flags(piece, fields)
        }
    };
    spans(text).into_iter().map(piece).collect()
}

fn without_flags(mut text: &str, fields: &[Label<'_>]) -> String {
    let mut out = String::new();
    while let Some(start) = text.find("--") {
        let length =
            text[start..].find(|letter: char| letter != '-' && !letter.is_ascii_lowercase());
        let (flag, rest) = text[start..].split_at(length.unwrap_or(text.len() - start));
        out.push_str(&text[..start]);
        text = rest;
        let Some(Label(_, label, _)) = field_for(flag, fields) else {
            out.push_str(flag);
            continue;
        };
        if let Some((value, rest)) = value_after(rest) {
            text = rest;
            out += &match value {
                "FILE" => "a file in ".to_owned(),
                "VERSION" => "a version in ".to_owned(),
                _ => format!("`{value}` in "),
            };
        }
        out += &format!("the field “{label}”");
    }
    out + text
}

/// A flag's value, if one follows it, and the rest.
fn value_after(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix(' ')?;
    if let Some(quoted) = text.strip_prefix('"') {
        return quoted.split_once('"');
    }
    let word = text.split(' ').next()?.trim_end_matches(['.', ',', ';']);
    let is_value = word.contains(['=', '%'])
        || ["FILE", "VERSION", "NAME", "dmy", "mdy", "point", "comma"].contains(&word);
    is_value.then(|| text.split_at(word.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_become_fields_and_users_text_stays() {
        let fields = [
            Label("columns", "Columns", ""),
            Label("quotes", "Quotes", ""),
            Label("timezone", "Time zone", ""),
        ];
        assert_eq!(
            with_fields(
                "`--timezone` is odd: add --quotes FILE, or --column \"price=Limit Px\". Give --timezone. -- ok",
                &fields
            ),
            "`--timezone` is odd: add a file in the field “Quotes”, or `price=Limit Px` in the field “Columns”. Give the field “Time zone”. -- ok"
        );
    }
}
