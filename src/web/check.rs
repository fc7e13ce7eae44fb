//! The front page: one order, its explanation, and its history.

use std::ops::Bound;

use axum::response::Response;
use maud::{Markup, html};

use super::form::{Form, Label, WHOLE};
use super::welcome::welcome;
use super::{Site, page};
use crate::api::{Basis, Explanation, Fact, Moment, Order, OrderBuilder, Report, Version};
use crate::error::Result;
use crate::list::distinct;

/// What tells the order from others, for its record.
const LABELS: [Label<'_>; 3] = [
    Label("symbol", "Series", "As in `XYZ241220P00005000`."),
    Label("order_id", "Order id", "For the record."),
    Label("member", "Member", "For the record."),
];

/// A ruleset's own fact keeps its name.
fn labels(site: &Site) -> impl Iterator<Item = Label<'static>> {
    LABELS
        .into_iter()
        .filter(|label| site.facts.iter().all(|fact| fact.name != label.0))
}

/// The names that its address takes.
pub fn fields(site: &Site) -> Vec<&str> {
    let facts = site.facts.iter().map(|fact| fact.name.as_str());
    facts
        .chain(labels(site).map(|label| label.0))
        .chain(["exchange", "date", "ruleset", "basis", "download"])
        .collect()
}

pub fn page(site: &Site, mut form: Form) -> Response {
    if form.get("download").is_some()
        && let Some(record) = answer(site, &mut form, Version::record)
        && let Some(file) = page::document("record", &record, &mut form)
    {
        return file;
    }
    let with_comparison = |version: &Version, order: &Order| {
        let basis = version.basis();
        let decision = version.explanation(order)?;
        Ok((decision, site.rulebook.compare(order, basis)?, basis))
    };
    let answer = if form.is_blank() {
        None
    } else {
        answer(site, &mut form, with_comparison)
    };
    let has_default = |fact: &Fact| fact.default.is_some() || fact.default_from.is_some();
    let common = site.facts.iter().take_while(|fact| !has_default(fact));
    let (common, others) = site.facts.split_at(common.count());
    let content = html! {
        @if form.is_blank() { (welcome(site)) h2 { "Check an order" } } @else { h1 { "Check an order" } }
        form action="/#answer" {
            div.fields {
                (form.exchange_field(Label("exchange", "Exchange", ""), site, None))
                (form.input(Label("date", "Date, or date and time", "New York's day and clock."), "YYYY-MM-DD HH:MM", ""))
                (form.basis_field(site))
                @if form.get("ruleset").is_some() { (form.input(Label("ruleset", "Version", ""), "", "")) }
                @for fact in common { (field(&form, fact, "")) }
            }
            details open[others.iter().any(|fact| form.get(&fact.name).is_some())] {
                summary { "More facts" }
                div.fields { @for fact in others { (field(&form, fact, fact.help.as_deref().unwrap_or_default())) } }
            }
            details open[labels(site).any(|label| form.get(label.0).is_some())] {
                summary { "Series, id and member" }
                div.fields { @for label in labels(site) { (form.input(label, "", "")) } }
            }
            (form.problem(WHOLE))
            button { "Check" }
        }
        @if let Some((decision, everywhere, basis)) = answer {
            section id="answer" class=(format!("answer {}", decision.outcome)) {
                @let sections = decision.report().full().html_sections();
                article { (page::sections(&sections[..1])) (links(&form, &decision, basis)) (page::sections(&sections[1..])) }
            }
            section { (page::article(&everywhere)) }
        }
    };
    page::framed("/", form.status(), content)
}

fn links(form: &Form, decision: &Explanation, basis: Basis) -> Markup {
    let address = |anchor: &str| page::version_address(&decision.ruleset, basis, anchor);
    let record =
        |format: &str| page::address("/", &[form.pairs(), vec![("download", format)]].concat());
    html! {
        p.actions {
            @for rule in distinct(decision.steps.iter().map(|step| format!("Rule {}", step.cite))) { a href=(address(&rule)) { (rule) } }
            a href=(address("")) { "Version " (decision.ruleset) }
            a href=(address("Sources")) { "Sources" }
            a href="/timeline" { "Timeline" }
        }
        p.actions {
            a.button href=(record("word")) { "Download the record for Word" }
            a.button href=(record("html")) { "Download the record as HTML" }
        }
    }
}

pub fn json(site: &Site, mut form: Form) -> Response {
    let report = answer(site, &mut form, Version::explain);
    page::json(&form, report)
}

/// Each exchange on the day `on`, or else the order's history from `since` to `until`.
pub fn comparison(site: &Site, mut form: Form) -> Response {
    let report = periods(site, &mut form);
    page::json(&form, report)
}

fn periods(site: &Site, form: &mut Form) -> Option<Report> {
    let basis = form.basis(site);
    let mut allowed = fields(site);
    allowed.retain(|name| !["ruleset", "download"].contains(name));
    form.allow_only(&[&allowed[..], &["on", "since", "until"]].concat());
    let given = given_facts(site, form);
    // `date` picks the day here, as it does for one exchange.
    let on = form
        .optional("on", Moment::or_today)?
        .or(form.optional("date", Moment::or_today)?);
    let since = form.optional("since", Moment::or_today)?;
    let until = form.optional("until", Moment::or_today)?;
    let days = ["on", "date"]
        .iter()
        .filter(|name| form.get(name).is_some());
    if days.count() + usize::from(since.or(until).is_some()) > 1 {
        form.refuse("on", "give one day, or else a range".to_owned());
    }
    let end = |own: Option<Moment>| {
        own.or(on)
            .map_or(Bound::Unbounded, |own| Bound::Included(own.date()))
    };
    let order = on.into_iter().fold(given, OrderBuilder::at).build();
    let exchange = form.get("exchange").map(str::to_owned);
    let exchange = exchange.as_deref();
    let found = order.and_then(|order| {
        site.rulebook
            .periods(&order, exchange.as_slice(), (end(since), end(until)), basis)
    });
    form.accept(WHOLE, found)
        .filter(|_| form.is_sound())
        .map(|own| own.report().clone())
}

fn field(form: &Form, fact: &Fact, help: &str) -> Markup {
    let label = Label(&fact.name, &fact.title, help);
    let spoken = |word: &str| match (fact.is_boolean, word) {
        (true, "true") => "yes".to_owned(),
        (true, _) => "no".to_owned(),
        _ => word.replace('_', " "),
    };
    let default = fact.default.as_ref();
    let default = default.map(|value| format!("default: {}", spoken(value)));
    if fact.is_number {
        return form.input(label, &default.unwrap_or_default(), "");
    }
    let mut options = vec![(String::new(), default.unwrap_or("not given".to_owned()))];
    options.extend(fact.values.iter().map(|word| (word.clone(), spoken(word))));
    form.select(label, &options, "")
}

fn answer<T>(
    site: &Site,
    form: &mut Form,
    ask: impl FnOnce(&Version, &Order) -> Result<T>,
) -> Option<T> {
    let rulebook = &site.rulebook;
    let basis = form.basis(site);
    form.allow_only(&fields(site));
    let given = given_facts(site, form);
    let named = form.optional("ruleset", |name| rulebook.version(name, basis))?;
    let moment = form.optional("date", str::parse::<Moment>)?;
    form.optional("exchange", |name| rulebook.exchange(name))?;
    for field in ["exchange", "date"] {
        if named.is_none() && form.get(field).is_none() {
            form.refuse(field, format!("give the {field}"));
        }
    }
    if !form.is_sound() {
        return None;
    }
    let blamed = if named.is_some() { "exchange" } else { "date" };
    let version = rulebook.version_for(named.as_ref(), form.get("exchange"), moment, basis);
    let version = form.accept(blamed, version)?;
    let order = match (form.get("date"), version.moment()) {
        (Some(date), _) => given.at_text(date),
        (None, Some(moment)) => given.at(moment),
        (None, None) => given,
    };
    form.accept(WHOLE, order.build().and_then(|order| ask(&version, &order)))
}

/// Each bad fact is reported at its own field, and left out.
fn given_facts(site: &Site, form: &mut Form) -> OrderBuilder {
    let mut given = site.rulebook.order();
    for fact in &site.facts {
        let with_it = given
            .clone()
            .set(&fact.name, form.get(&fact.name).unwrap_or_default());
        given = form.accept(&fact.name, with_it.checked()).unwrap_or(given);
    }
    for Label(name, ..) in labels(site) {
        let with_it = match (name, form.get(name)) {
            (_, None) => continue,
            ("symbol", Some(symbol)) => given.clone().symbol(symbol),
            ("member", Some(member)) => given.clone().member(member),
            (_, Some(id)) => given.clone().id(id),
        };
        given = form.accept(name, with_it.checked()).unwrap_or(given);
    }
    if let Err(error) = given.clone().build() {
        form.refuse(error.fact().unwrap_or(WHOLE), error.one_line());
    }
    given
}
