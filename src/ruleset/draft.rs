//! Writes a draft.

/// The text of a draft that overrides some thresholds, whose values must be numbers.
pub fn threshold_draft(id: &str, amends: &str, thresholds: &[(&str, String)]) -> String {
    // A JSON string is a YAML string too.
    let [id, amends] = [id, amends].map(serde_json::Value::from);
    let line = |(name, value): &(&str, String)| format!("  {name}: {value}\n");
    let lines: String = thresholds.iter().map(line).collect();
    format!("id: {id}\namends: {amends}\nthresholds:\n{lines}")
}
