//! What the front page says before anything is asked, with examples that follow from the loaded rulesets.

use maud::{Markup, html};

use super::{Site, page};
use crate::api::{Change, Exchange, Ruleset};
use crate::words::listed;

/// Only this many of an exchange's latest filings are searched for an example.
const FILINGS_TRIED: usize = 4;

pub fn welcome(site: &Site) -> Markup {
    let names: Vec<&str> = site
        .exchanges
        .iter()
        .map(|exchange| exchange.name.as_str())
        .collect();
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
    if let Some(exchange) = site.exchanges.first()
        && let Some((ruleset, change)) = plainest_change(site, exchange)
    {
        let day = ruleset
            .effective
            .map(|day| day.to_string())
            .unwrap_or_default();
        let facts = change
            .stated
            .example
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()));
        let query: Vec<_> = [("exchange", exchange.name.as_str()), ("date", &day)]
            .into_iter()
            .chain(facts)
            .collect();
        examples.extend([
            (
                page::address("/", &query),
                format!(
                    "What became of an order on {} on {day}, the date of {}?",
                    exchange.name, ruleset.name
                ),
            ),
            (
                page::address("/diff", &[("to", &ruleset.name)]),
                format!("What did {} change?", ruleset.name),
            ),
        ]);
    }
    if let [first, second, ..] = &site.exchanges[..]
        && let Some(day) = [first, second]
            .into_iter()
            .filter_map(|own| {
                own.rulesets
                    .iter()
                    .rev()
                    .find_map(|ruleset| ruleset.effective)
            })
            .max()
    {
        let day = day.to_string();
        let query = [
            ("from_exchange", first.name.as_str()),
            ("from_date", &day),
            ("to_exchange", &second.name),
            ("to_date", &day),
        ];
        examples.push((
            page::address("/diff", &query),
            format!(
                "How did {} and {} differ on {day}?",
                first.name, second.name
            ),
        ));
    }
    examples
        .into_iter()
        .map(|(address, text)| (address + "#answer", text))
        .collect()
}

/// The one whose example needs the fewest facts, and the earliest of those.
fn plainest_change<'a>(site: &Site, exchange: &'a Exchange) -> Option<(&'a Ruleset, Change)> {
    let dated = exchange
        .rulesets
        .iter()
        .rev()
        .filter(|ruleset| ruleset.effective.is_some())
        .take(FILINGS_TRIED);
    let changes = dated.filter_map(|ruleset| {
        let version = site.rulebook.version(&ruleset.name, site.basis).ok()?;
        let diff = version
            .before()
            .and_then(|before| before.differences(&version))
            .ok()?;
        Some((ruleset, diff.into_value().changes.into_iter().next()?))
    });
    changes.min_by_key(|(ruleset, change)| (change.stated.example.len(), ruleset.effective))
}
