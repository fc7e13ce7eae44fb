//! Shows that the rulesets' examples bite: a slip of a cent, or of an equality, fails one or changes no outcome.

use crate::support::{Folder, files_under, items};

/// Each way of changing one threshold or one comparison, as the line before and after.
fn slips(line: &str, section: &str) -> Vec<String> {
    if section == "thresholds:" {
        let Some((name, value)) = line.split_once(": ") else {
            return Vec::new();
        };
        let (digits, unit) = value
            .strip_suffix('%')
            .map_or((value, ""), |digits| (digits, "%"));
        let step = rulebook::Decimal::new(1, if unit.is_empty() { 2 } else { 0 });
        let value: rulebook::Decimal = digits.parse().unwrap();
        return [value + step, value - step]
            .map(|value| format!("{name}: {value}{unit}"))
            .to_vec();
    }
    if !["clauses:", "exemptions:"].contains(&section) || line.contains("summary:") {
        return Vec::new();
    }
    let swaps = [
        (" < ", " <= "),
        (" <= ", " < "),
        (" > ", " >= "),
        (" >= ", " > "),
        (" = ", " >= "),
    ];
    let slips = swaps.into_iter().flat_map(|(old, new)| {
        line.match_indices(old)
            .map(move |(at, _)| format!("{}{new}{}", &line[..at], &line[at + old.len()..]))
    });
    slips.collect()
}

#[test]
fn every_slip_that_changes_an_outcome_fails_an_example() {
    let (folder, mut tried, mut missed) = (Folder::new(), 0, Vec::new());
    for path in files_under("rulesets")
        .into_iter()
        .filter(|path| !path.ends_with("facts.yaml"))
    {
        let (text, id) = (
            std::fs::read_to_string(&path).unwrap(),
            path.file_stem().unwrap().to_str().unwrap(),
        );
        let (lines, mut section): (Vec<&str>, _) = (text.lines().collect(), "");
        for (index, line) in lines.iter().enumerate() {
            if line.starts_with(char::is_alphabetic) {
                section = line;
            }
            for slip in slips(line, section) {
                folder.write(
                    "slip.yaml",
                    [&lines[..index], &[&slip], &lines[index + 1..]]
                        .concat()
                        .join("\n"),
                );
                let lint = folder.run("lint slip.yaml --format json").json();
                let is_caught = items(&lint["findings"])
                    .iter()
                    .any(|f| f["kind"] == "failing-example");
                if !is_caught
                    && folder
                        .run(&format!("diff {id} slip.yaml --exit-code"))
                        .status
                        != Some(0)
                {
                    missed.push(format!("{id}:{}: {slip}", index + 1));
                }
                tried += 1;
            }
        }
    }
    assert_eq!(missed, [""; 0]);
    assert!(tried > 60, "{tried}");
}
