//! Conditions in SQL's three-valued logic. What is the same in every row is worked out here.

use crate::list::distinct;

pub const TRUE: &str = "TRUE";
pub const FALSE: &str = "FALSE";
pub const NULL: &str = "NULL";
pub const NO_TEXT: &str = "CAST(NULL AS STRING)";

pub fn constant(holds: bool) -> String {
    if holds { TRUE } else { FALSE }.to_owned()
}

pub fn all(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, "AND", TRUE, FALSE)
}

pub fn any(parts: impl IntoIterator<Item = String>) -> String {
    joined(parts, "OR", FALSE, TRUE)
}

fn joined(
    parts: impl IntoIterator<Item = String>,
    word: &str,
    neutral: &str,
    decisive: &str,
) -> String {
    const LINE: usize = 100;
    let parts = distinct(parts.into_iter().filter(|part| part != neutral));
    match &parts[..] {
        [] => neutral.to_owned(),
        _ if parts.iter().any(|part| part == decisive) => decisive.to_owned(),
        [only] => only.clone(),
        [first, others @ ..] => {
            let mut text = format!("({first}");
            for part in others {
                let used = text.rsplit('\n').next().map_or(0, str::len);
                let is_full = used + part.len() > LINE;
                let space = if is_full { "\n  " } else { " " };
                text.extend([space, word, " ", part]);
            }
            text + ")"
        }
    }
}

pub fn not(test: &str) -> String {
    match test {
        TRUE | FALSE => constant(test == FALSE),
        _ => format!("(NOT {test})"),
    }
}

/// Whether a value is `TRUE`, `FALSE` or `NULL`, as `wanted` says. This is never NULL.
pub fn is(value: &str, wanted: &str) -> String {
    match value {
        TRUE | FALSE | NULL => constant(value == wanted),
        _ if value.contains(' ') => format!("(({value}) IS {wanted})"),
        _ => format!("({value} IS {wanted})"),
    }
}

pub fn is_given(value: &str) -> String {
    match value {
        NULL => constant(false),
        _ => format!("{value} IS NOT NULL"),
    }
}

/// An engine may work out both sides of an AND, and `costly` should wait for the rows that need it.
pub fn only_if(test: String, costly: String) -> String {
    match costly.as_str() {
        FALSE => costly,
        _ => choose(&test, &costly, FALSE),
    }
}

/// A `case` with one test.
pub fn choose(test: &str, then: &str, otherwise: &str) -> String {
    case([(test.to_owned(), then.to_owned())], otherwise)
}

/// `CASE`, a line for each test and its result, and `ELSE` if there is one.
pub fn case(arms: impl IntoIterator<Item = (String, String)>, otherwise: &str) -> String {
    let mut text = String::new();
    let mut otherwise = otherwise.to_owned();
    for (test, result) in arms.into_iter().filter(|(test, _)| test != FALSE) {
        if test == TRUE {
            otherwise = result;
            break;
        }
        let test = indented(&indented(&test));
        text += &format!("\n  WHEN {test} THEN {}", indented(&result));
    }
    match otherwise.as_str() {
        _ if text.is_empty() => otherwise,
        NULL => format!("CASE{text}\nEND"),
        _ => format!("CASE{text}\n  ELSE {}\nEND", indented(&otherwise)),
    }
}

/// With every line but the first one level further in.
pub fn indented(text: &str) -> String {
    text.replace('\n', "\n  ")
}
