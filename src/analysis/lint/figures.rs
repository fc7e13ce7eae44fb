//! Holds a provision's figures against those of its summary, and of its paragraph.

use super::Finding;
use crate::condition::{Expr, Literal};
use crate::fact::Amount;
use crate::history::{Provision, Version, is_under};
use crate::list::distinct;
use crate::text::{Passage, VersionText};
use crate::words::listed;

/// Whether a figure in prose may stand for a number in a condition. A share such as "50% above" may be 1.5 times.
fn may_mean(figure: Amount, number: Amount, is_share: bool) -> bool {
    let one = Amount::ONE.0;
    figure == number || (is_share && [number.0 - one, one - number.0].contains(&figure.0))
}

/// The figures that the summary gives, and that none of the provision's conditions has.
pub fn in_summary<'a>(version: &Version, provision: &'a Provision) -> Option<Finding<'a>> {
    let own = Vec::from_iter(provision.expressions().filter_map(Expr::literal));
    if own.is_empty() || !provision.is_work_of(version.filing) {
        return None;
    }
    let summary = version.filled(provision.summary.as_ref()?);
    let words: Vec<&str> = summary.split_whitespace().collect();
    let unmatched = |(index, word): (usize, &&str)| {
        let mut figure = word
            .trim_start_matches(['(', '"'])
            .trim_end_matches([',', '.', ';', ':', '"']);
        if !figure.contains('(') {
            figure = figure.trim_end_matches(')');
        }
        let mut value = Literal::parse(figure).ok()?.value;
        let has_word = |at: usize, stems: &[&str]| {
            let word = words.get(at).unwrap_or(&"").to_lowercase();
            stems.iter().any(|stem| word.starts_with(stem))
        };
        let mut cites = version.provisions.iter().map(|other| &other.cite);
        let kinds = ["rule", "paragraph", "section", "item"];
        let is_cite = figure.starts_with('.')
            || has_word(index.wrapping_sub(1), &kinds)
            || cites.any(|cite| cite.split('(').next() == Some(figure));
        let is_hundredths = has_word(index + 1, &["cent", "per"]);
        if is_hundredths {
            value = value.checked_mul(Amount::CENT)?;
        }
        let is_share = figure.ends_with('%') || is_hundredths;
        let is_own = own.iter().any(|own| may_mean(value, own.value, is_share));
        (!is_cite && !is_own && value != Amount::ZERO).then(|| figure.to_owned())
    };
    let unmatched = Vec::from_iter(words.iter().enumerate().filter_map(unmatched));
    let id = &provision.id;
    let given = listed(&unmatched, "and");
    let message = format!("The summary of `{id}` gives {given}, which its conditions do not.");
    (!unmatched.is_empty()).then(|| Finding::note("summary-differs", message).about(provision))
}

/// The provision's figures that the paragraph `cite` lacks. A definition may come from another paragraph, so its
/// figures are looked for in all of the text.
pub fn in_text<'a>(
    text: &VersionText,
    provision: &'a Provision,
    cite: &str,
) -> Option<Finding<'a>> {
    let is_near = |other: &&Passage| is_under(&other.cite, cite) || is_under(cite, &other.cite);
    let near = text.passages.iter().filter(is_near);
    if near.clone().any(|passage| passage.is_partial) {
        return None;
    }
    let near: Vec<Amount> = near.flat_map(|passage| figures(&passage.text)).collect();
    let anywhere = || text.passages.iter().flat_map(|other| figures(&other.text));
    let is_table = |expr: &&Expr| expr.definition().is_some();
    let tables = provision.expressions().filter(is_table);
    let defined: Vec<&Expr> = tables.flat_map(Expr::expressions).collect();
    let unmatched = |expr: &Expr| {
        let literal = expr.literal()?;
        let places = literal.text.split_once('.').map(|(_, places)| places.len());
        let is_factor = !literal.is_percentage() && places != Some(2);
        let is_meant =
            |figure| may_mean(figure, literal.value, is_factor || literal.is_percentage());
        // "Half" and "twice" are written in words.
        let one = Amount::ONE.0;
        let is_plain = literal.value == Amount::ZERO
            || (is_factor && [one / 2, one, one * 2].contains(&literal.value.0));
        let is_defined = defined.iter().any(|inner| std::ptr::eq(*inner, expr));
        let is_printed =
            near.iter().copied().any(is_meant) || (is_defined && anywhere().any(is_meant));
        (!is_plain && !is_printed).then(|| literal.text.clone())
    };
    let unmatched = distinct(provision.expressions().filter_map(unmatched));
    let message = format!(
        "`{}` uses {}, which the text of Rule {cite} does not have as a figure.",
        provision.id,
        listed(&unmatched, "and")
    );
    (!unmatched.is_empty()).then(|| Finding::error("figure-not-in-text", message).about(provision))
}

/// The figures in digits. What follows "For example" is left out, since an example's figures are not the rule's.
fn figures(text: &str) -> Vec<Amount> {
    let text = text.to_lowercase();
    let rule = text.split("for example").next().unwrap_or_default();
    let words: Vec<&str> = rule.split([' ', '-', '–', '/']).collect();
    let figure = |(index, word): (usize, &&str)| {
        let bare =
            word.trim_start_matches(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let bare = bare.trim_end_matches(|letter: char| !letter.is_ascii_digit() && letter != '%');
        let value = Literal::parse(&bare.replace(',', "")).ok()?.value;
        let next = words.get(index + 1).unwrap_or(&"");
        let is_hundredths =
            (next.starts_with("cent") || next.starts_with("percent")) && !bare.ends_with('%');
        let is_label = word.starts_with('(')
            && word.contains(')')
            && !word.contains(['$', '%', '.'])
            && !is_hundredths
            && index > 0
            && !words[index - 1].ends_with(char::is_alphabetic);
        match is_hundredths {
            true => value.checked_mul(Amount::CENT),
            false => (!is_label).then_some(value),
        }
    };
    words.iter().enumerate().filter_map(figure).collect()
}
