//! What the front page says before anything is asked, with examples that follow from the loaded rulesets.

use chrono::NaiveDate;
use maud::{Markup, html};

use super::{Site, page};
use crate::api::{Change, Exchange};
use crate::words::listed;

/// Only this many of an exchange's latest filings are searched for an example.
const FILINGS_TRIED: usize = 4;

pub fn welcome(site: &Site) -> Markup {
    let names: Vec<&str> = site.exchanges.iter().map(|own| own.name.as_str()).collect();
    html! {
        h1 { "What did the exchange's rules say about this order, on that day?" }
        p {
            "This is a dated model of some order-handling rules of " (listed(&names, "and")) ", built from their SEC filings. "
            "It decides an order under the version then in force, cites the paragraph, and says what is unknown."
        }
        ul.examples {
            @for (address, text) in site.examples.get_or_init(|| examples(site)) { li { a href=(address) { (text) } } }
            li { a href="/replay" { "Which of my rejections do the rules explain?" } }
            li { a href="/filing" { "Which paragraphs does a new filing touch?" } }
        }
    }
}

fn examples(site: &Site) -> Vec<(String, String)> {
    let mut examples = Vec::new();
    let mut add = |path: &str, query: &[(&str, &str)], text: String| {
        examples.push((page::address(path, query) + "#answer", text));
    };
    if let Some(exchange) = site.exchanges.first()
        && let Some((filing, day, change)) = plainest_change(site, exchange)
    {
        let exchange = exchange.name.as_str();
        let day = day.to_string();
        let mut query = vec![("exchange", exchange), ("date", &day)];
        for (name, value) in &change.stated.example {
            query.push((name, value));
        }
        let text = format!("What became of an order on {exchange} on {day}, the date of {filing}?");
        add("/", &query, text);
        let text = format!("What did {filing} change?");
        add("/diff", &[("to", filing)], text);
    }
    if let [first, second, ..] = &site.exchanges[..]
        && let Some(day) = latest_day(first).max(latest_day(second))
    {
        let day = day.to_string();
        let query = [
            ("from_exchange", first.name.as_str()),
            ("from_date", &day),
            ("to_exchange", &second.name),
            ("to_date", &day),
        ];
        let text = format!(
            "How did {} and {} differ on {day}?",
            first.name, second.name
        );
        add("/diff", &query, text);
    }
    examples
}

fn latest_day(exchange: &Exchange) -> Option<NaiveDate> {
    exchange.rulesets.iter().rev().find_map(|own| own.effective)
}

/// The change whose example needs the fewest facts, and the earliest of those, with its filing and day.
fn plainest_change<'a>(
    site: &Site,
    exchange: &'a Exchange,
) -> Option<(&'a str, NaiveDate, Change)> {
    let latest_first = exchange.rulesets.iter().rev();
    let dated = latest_first.filter_map(|own| Some((own.name.as_str(), own.effective?)));
    let changes = dated.take(FILINGS_TRIED).filter_map(|(name, day)| {
        let version = site.rulebook.version(name, site.basis).ok()?;
        let diff = version.before().ok()?.differences(&version).ok()?;
        Some((name, day, diff.into_value().changes.into_iter().next()?))
    });
    changes.min_by_key(|(_, day, change)| (change.stated.example.len(), *day))
}
