//! Writes a draft.

/// The text of a draft that overrides some thresholds, whose values must be numbers.
pub fn threshold_draft(id: &str, amends: &str, thresholds: &[(&str, String)]) -> String {
    let [id, amends] = [id, amends].map(yaml_string);
    let line = |(name, value): &(&str, String)| format!("  {name}: {value}\n");
    let lines: String = thresholds.iter().map(line).collect();
    format!("id: {id}\namends: {amends}\nthresholds:\n{lines}")
}

/// In quotes, with an escape for each character that YAML bars, or takes for a line break.
pub fn yaml_string(text: &str) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        '\0'..'\u{20}'
        | '\u{7f}'..='\u{9f}'
        | '\u{2028}'..='\u{202e}'
        | '\u{feff}'
        | '\u{fffe}'
        | '\u{ffff}' => {
            format!("\\u{:04x}", u32::from(letter))
        }
        _ => letter.to_string(),
    };
    format!("\"{}\"", String::from_iter(text.chars().map(escaped)))
}
