//! Citations as a tree of paragraphs.

use std::cmp::Ordering;

/// Whether `cite` is `paragraph` or lies within it: `7(a)(1)` and `7.01` are under `7`, and `7A` is not.
pub fn is_under(cite: &str, paragraph: &str) -> bool {
    cite.strip_prefix(paragraph)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', '.', ' ']))
}

/// With the longest of the old citations that it lies under replaced by its new one.
pub fn renumbered(cite: &str, moves: &[(&str, &str)]) -> String {
    let under = moves.iter().filter(|(old, _)| is_under(cite, old));
    match under.max_by_key(|(old, _)| old.len()) {
        Some((old, new)) => format!("{new}{}", &cite[old.len()..]),
        None => cite.to_owned(),
    }
}

/// As `cite_order`, but below a rule's first level `(ix)` is a numeral, and comes after `(v)`.
pub fn paragraph_order(left: &str, right: &str) -> Ordering {
    fn key(cite: &str) -> String {
        let value = |numeral: &str| {
            const ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
            let rest = numeral.trim_start_matches('x');
            let ones = ONES.iter().position(|own| *own == rest)?;
            Some(format!("{})", (numeral.len() - rest.len()) * 10 + ones))
        };
        let label = |(depth, part): (usize, &str)| {
            let numeral = part.strip_suffix(')').filter(|_| depth > 1);
            numeral.and_then(value).unwrap_or_else(|| part.to_owned())
        };
        Vec::from_iter(cite.split('(').enumerate().map(label)).join("(")
    }
    cite_order(&key(left), &key(right))
}

/// The order of a rulebook: numbers compare as numbers.
pub fn cite_order(left: &str, right: &str) -> Ordering {
    fn parts(cite: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let are_digits = |a: &u8, b: &u8| a.is_ascii_digit() && b.is_ascii_digit();
        let runs = cite.as_bytes().chunk_by(are_digits);
        runs.map(|run| (run.len(), run))
    }
    parts(left).cmp(parts(right))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paragraph_holds_its_subparagraphs_only() {
        assert!(is_under("7(a)(1)", "7(a)") && is_under("7.01", "7") && is_under("7", "7"));
        assert!(!is_under("7A", "7") && !is_under("71(a)", "7") && !is_under("7(a)", "7(a)(1)"));
    }

    #[test]
    fn citations_sort_as_in_a_rulebook() {
        let mut cites = ["10(a)", "9.01", "9(a)(10)", "9(b)", "9(a)(2)", "9"];
        cites.sort_by(|a, b| cite_order(a, b));
        assert_eq!(cites, ["9", "9(a)(2)", "9(a)(10)", "9(b)", "9.01", "10(a)"]);
    }
}
