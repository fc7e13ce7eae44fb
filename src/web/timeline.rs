//! The exchanges' histories as a picture, with a row for each version.

use axum::response::Response;
use chrono::{Datelike, NaiveDate};
use maud::{Markup, html};

use super::form::{Form, WHOLE};
use super::{Site, page};
use crate::api::{Exchange, KnownChange, Ruleset};

const LEFT: i32 = 170;
const RIGHT: i32 = 745;
const TOP: i32 = 84;
const ROW: i32 = 30;
const PALE: &str = "#c5d4e4";

pub fn page(site: &Site, mut form: Form) -> Response {
    let sections = form
        .accept(WHOLE, site.rulebook.timeline())
        .map(|report| report.html_sections().split_off(1));
    let drafts = site.rulesets().filter(|own| own.effective.is_none());
    let content = html! {
        h1 { "Timeline" }
        p {
            "Each bar is the time for which a version stood. "
            @if site.exchanges.iter().flat_map(dated).any(|ruleset| ruleset.expires.is_some()) { "A pilot applies on top of the versions whose bars it overlaps. " }
            "Open one for its rules and its faults. A pale bar is the time after the exchange's latest known source, when its rules are not known."
        }
        figure.wide { div.scroll { (picture(&site.exchanges)) } }
        p.actions { @for draft in drafts { a href=(link(draft)) { @if draft.withdrawn.is_some() { "Withdrawn " } @else { "Draft " } (draft.name) } } }
        (form.problem(WHOLE))
        (page::sections(&sections.unwrap_or_default()))
    };
    page::framed("/timeline", form.status(), content)
}

fn link(ruleset: &Ruleset) -> String {
    page::address("/version", &[("name", &ruleset.name)])
}

fn dated(exchange: &Exchange) -> impl Iterator<Item = &Ruleset> {
    let rulesets = exchange.rulesets.iter();
    rulesets.filter(|ruleset| ruleset.effective.is_some())
}

fn picture(exchanges: &[Exchange]) -> Markup {
    let today = crate::api::Moment::or_today("today")
        .map(|own| own.date())
        .unwrap_or_default();
    let mut days = Vec::new();
    for exchange in exchanges {
        for ruleset in dated(exchange) {
            let known_by = ruleset.uncertain.as_ref().map(|days| days.end);
            let own = [ruleset.effective, ruleset.live, ruleset.expires, known_by];
            days.extend(own.into_iter().flatten());
        }
        days.extend(exchange.not_modelled.iter().map(|change| change.date));
    }
    let first = days.iter().copied().fold(today, Ord::min).year();
    let last = days.iter().copied().fold(today, Ord::max).year() + 1;
    let new_year = |year: i32| NaiveDate::from_yo_opt(year, 1).unwrap_or_default();
    let since_first = |day: NaiveDate| day.num_days_from_ce() - new_year(first).num_days_from_ce();
    let x = |day: NaiveDate| {
        LEFT + since_first(day).max(0) * (RIGHT - LEFT) / since_first(new_year(last))
    };
    let mut rows: Vec<Markup> = Vec::new();
    for exchange in exchanges
        .iter()
        .filter(|exchange| dated(exchange).next().is_some())
    {
        rows.push(html! { text y="20" font-weight="700" { (exchange.name) } });
        let open = [exchange.latest_source.unwrap_or(today), today];
        for (index, ruleset) in dated(exchange).enumerate() {
            // A version outlasts a pilot that follows it.
            let mut later = dated(exchange).skip(index + 1);
            let next = later.find(|next| next.expires.is_none());
            let end = ruleset.expires.or_else(|| next?.effective);
            rows.push(bar(ruleset, end.map_or(open, |end| [end; 2]).map(x), x));
        }
        if !exchange.not_modelled.is_empty() {
            rows.push(unmodelled(&exchange.not_modelled, x));
        }
    }
    let bottom = TOP + ROW * i32::try_from(rows.len()).unwrap_or(0);
    html! {
        svg viewBox=(format!("0 0 760 {}", bottom + 10)) role="group" aria-label="Versions by date. The table below has the same dates." font-size="13" {
            defs { pattern id="doubt" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)" {
                rect width="4" height="4" fill="#f6dfae" {}
                rect width="1.5" height="4" fill="#b87708" {}
            } }
            rect x=(LEFT) y="6" width="24" height="10" fill="#17497a" {}
            text x=(LEFT + 30) y="16" { "In force" }
            rect x=(LEFT + 110) y="2" width="24" height="18" fill="url(#doubt)" {}
            text x=(LEFT + 140) y="16" { "Date uncertain" }
            (diamond(LEFT + 270, 11))
            text x=(LEFT + 284) y="16" { "Went live in the system" }
            rect x=(LEFT) y="32" width="24" height="10" fill=(PALE) {}
            text x=(LEFT + 30) y="42" { "Not known" }
            (triangle(LEFT + 122, 37))
            text x=(LEFT + 140) y="42" { "Known change that is not modelled" }
            path d=(format!("M{} {}V{bottom}", x(today), TOP - 26)) stroke="#545d68" stroke-dasharray="3 3" {}
            text x=(x(today)) y=(TOP - 30) text-anchor="end" { "Today" }
            @for year in (first..last).step_by(usize::try_from((last - first) / 14 + 1).unwrap_or(1)) {
                path d=(format!("M{} {TOP}V{bottom}", x(new_year(year)))) stroke="#e2e6ea" {}
                text x=(x(new_year(year))) y=(TOP - 8) text-anchor="middle" fill="#545d68" { (year) }
            }
            @for (row, top) in rows.iter().zip((0..).map(|index| TOP + ROW * index)) {
                g transform=(format!("translate(0 {top})")) { (row) }
            }
        }
    }
}

/// A bar is solid up to `known`, and pale up to `end`.
fn bar(ruleset: &Ruleset, [known, end]: [i32; 2], x: impl Fn(NaiveDate) -> i32) -> Markup {
    let start = ruleset.effective.map_or(LEFT, &x);
    html! {
        a href=(link(ruleset)) {
            title {
                (ruleset.name) @if let Some(title) = &ruleset.title { ": " (title) }
                @if let Some(day) = ruleset.effective { ". From " (day) }
                @if ruleset.is_estimated { " (estimate)" }
                @if let Some(day) = ruleset.expires { " to " (day) } "."
            }
            text x="10" y="20" fill="#17497a" text-decoration="underline" { (ruleset.name) }
            @if let Some(days) = &ruleset.uncertain {
                rect x=(x(days.start)) y="4" width=((x(days.end) - x(days.start)).max(4)) height="22" fill="url(#doubt)" {}
            }
            rect x=(start) y="10" width=((end - start).max(0)) height="10" fill=(PALE) {}
            rect x=(start) y="10" width=((known - start).max(2)) height="10" fill="#17497a" {}
            @if let Some(day) = ruleset.live { (diamond(x(day), 15)) }
        }
    }
}

fn diamond(x: i32, y: i32) -> Markup {
    html! { path d=(format!("M{x} {}l6 8l-6 8l-6 -8z", y - 8)) fill="#fff" stroke="#10151c" stroke-width="1.5" {} }
}

fn unmodelled(changes: &[KnownChange], x: impl Fn(NaiveDate) -> i32) -> Markup {
    html! {
        text x="10" y="20" fill="#545d68" { "Not modelled" }
        @for change in changes {
            g.unmodelled {
                title { @if change.at_the_latest { "By " } (change.date) @if let Some(filing) = &change.filing { ", " (filing) } ": " (change.change) }
                (triangle(x(change.date), 15))
            }
        }
    }
}

fn triangle(x: i32, y: i32) -> Markup {
    html! { path d=(format!("M{x} {}l6 12h-12z", y - 6)) fill="#c2410c" stroke="#fff" {} }
}
