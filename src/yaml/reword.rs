//! Puts serde's messages, which read `path: cause at line 1 column 2`, in an author's terms.

use crate::error::{Error, quoted};

/// `line` is the text of the line that it points to.
pub fn error(error: &serde_yaml::Error, line: &str) -> Error {
    let mut text = error.to_string();
    if let Some(at) = error.location() {
        let place = format!(" at line {} column {}", at.line(), at.column());
        text = text.replacen(&place, "", 1);
    }
    let unknown = |serde_word: &str, kind: &str| {
        let (_, rest) = text.split_once(&format!("unknown {serde_word} `"))?;
        let (name, expected) = rest.rsplit_once("`, expected")?;
        if kind == "key" && line.contains('{') && is_within_brackets(line, name) {
            let cause = format!(
                "between `{{` and `}}` a comma ends the value, so {} was taken for a key",
                quoted(name)
            );
            let help = "put the value in quotes, as in `is: \"max(0.05, 1% * nbo)\"`";
            return Some(Error::new(cause).with_help(help));
        }
        let error = Error::unknown(kind, name, expected.split('`').skip(1).step_by(2));
        Some(match expected.ends_with("`when` or `is`") {
            true => error.with_help("a table's row has `when`, and its value under `is`"),
            false => error,
        })
    };
    if let Some(error) = unknown("field", "key").or_else(|| unknown("variant", "value")) {
        return error;
    }
    let is_syntax = text.contains("while ") || text.contains("not allowed in this context");
    let reworded = text.replace("missing field", "missing key");
    let reworded = reworded.replace("sequence", "list");
    if is_syntax && text.contains("flow") && line.contains(" in [") {
        Error::new(
            "not valid YAML: a condition with a list stands inside `[ ]` or `{ }` without quotes",
        )
        .with_help("put it in quotes, as in `when: [side is buy, \"tif in [ioc, fok]\"]`")
    } else if is_syntax {
        Error::new(format!("not valid YAML: {text}")).with_help(
            "check the indentation, and put text that holds `: ` or starts with a sign in quotes",
        )
    } else if text.contains("more than one document") {
        Error::new("the file holds more than one YAML document")
            .with_help("give each ruleset its own file")
    } else if let Some((cause, _)) = reworded.split_once(", expected struct") {
        Error::new(format!("{cause}, expected keys and values"))
    } else if let Some((cause, _)) = reworded.split_once(", expected a YAML tag") {
        let error = Error::new(format!("{cause}, expected one word"));
        match cause.contains("then: ") {
            true => error.with_help("write `then: reject`, `cancel`, `convert` or `accept`. For two effects, write two clauses"),
            false => error,
        }
    } else {
        Error::new(reworded)
    }
}

/// Whether `piece` follows a comma that stands between round brackets.
fn is_within_brackets(line: &str, piece: &str) -> bool {
    line.match_indices(piece).any(|(start, _)| {
        let before = line[..start].trim_end();
        before.ends_with(',') && before.matches('(').count() > before.matches(')').count()
    })
}
