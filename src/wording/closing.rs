//! The closing lines of a short answer, which say each material notice once and in brief.

use crate::evaluate::ASSUMED;
use crate::list::distinct;
use crate::notice::{Notice, Weight};
use crate::words::{capitalized, listed};

/// "Assumes no size limit. Some known amendments are not modelled." `None` if there is nothing to say.
pub fn closing<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> Option<String> {
    let (assumed, others) = briefs(notices);
    let assumed = (!assumed.is_empty()).then(|| format!("assumes {}", listed(&assumed, "and")));
    sentences(assumed.iter().map(String::as_str).chain(others))
}

/// The same for `all` answers, of which each notice counts those that it bears on. `each` is such as "order".
pub fn closing_of_many<'a>(
    notices: impl IntoIterator<Item = &'a Notice>,
    all: u64,
    each: &str,
) -> Option<String> {
    let notices = Vec::from_iter(notices);
    let (assumed, others) = briefs(notices.iter().copied());
    let is_of_all = |brief: &&str| {
        let mut alike = notices.iter().filter(|own| own.brief() == *brief);
        alike.any(|own| own.orders().is_none_or(|orders| orders >= all))
    };
    let (of_all, of_some): (Vec<_>, Vec<_>) = others.into_iter().partition(is_of_all);
    let assumed = (!assumed.is_empty())
        .then(|| format!("unless told otherwise, assumes {}", listed(&assumed, "and")));
    let of_some =
        (!of_some.is_empty()).then(|| format!("depending on the {each}, {}", of_some.join("; ")));
    let firm = assumed.as_deref().into_iter().chain(of_all);
    sentences(firm.chain(of_some.as_deref()))
}

fn sentences<'a>(clauses: impl Iterator<Item = &'a str>) -> Option<String> {
    let sentences = Vec::from_iter(clauses.map(|clause| capitalized(clause) + "."));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Those of the assumed facts, and the others.
fn briefs<'a>(notices: impl IntoIterator<Item = &'a Notice>) -> (Vec<&'a str>, Vec<&'a str>) {
    let is_material = |notice: &&Notice| notice.weight() == Weight::Material;
    let material = notices.into_iter().filter(is_material);
    let (assumed, others): (Vec<_>, Vec<_>) = material.partition(|notice| notice.code() == ASSUMED);
    let briefs = |notices: Vec<&'a Notice>| distinct(notices.into_iter().map(Notice::brief));
    (briefs(assumed), briefs(others))
}
