//! The closing lines of a short answer, which say each material notice once and in brief.

use crate::evaluate::ASSUMED;
use crate::list::distinct;
use crate::notice::{Notice, Weight};
use crate::words::{capitalized, listed};

/// "Assumes no size limit. Some known amendments are not modelled." `None` if there is nothing to say.
pub fn closing<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> Option<String> {
    let (assumed, others) = briefs(notices);
    let assumed = (!assumed.is_empty()).then(|| format!("assumes {}", listed(&assumed, "and")));
    let sentences = assumed
        .iter()
        .map(String::as_str)
        .chain(others)
        .map(|brief| capitalized(brief) + ".");
    Some(Vec::from_iter(sentences).join(" ")).filter(|text| !text.is_empty())
}

/// The same for notices that each bear on some of many answers. `each` is what they vary by, such as "order".
pub fn closing_of_many<'a>(
    notices: impl IntoIterator<Item = &'a Notice>,
    each: &str,
) -> Option<String> {
    let (assumed, others) = briefs(notices);
    let assumed = (!assumed.is_empty()).then(|| {
        format!(
            "Unless told otherwise, assumes {}.",
            listed(&assumed, "and")
        )
    });
    let others =
        (!others.is_empty()).then(|| format!("Depending on the {each}, {}.", others.join("; ")));
    Some(Vec::from_iter(assumed.into_iter().chain(others)).join(" "))
        .filter(|text| !text.is_empty())
}

/// Those of the assumed facts, and the others.
fn briefs<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> (Vec<&'a str>, Vec<&'a str>) {
    let material = notices
        .into_iter()
        .filter(|notice| notice.weight() == Weight::Material);
    let (assumed, others): (Vec<_>, Vec<_>) = material.partition(|notice| notice.code() == ASSUMED);
    let briefs = |notices: Vec<&'a Notice>| distinct(notices.into_iter().map(Notice::brief));
    (briefs(assumed), briefs(others))
}
