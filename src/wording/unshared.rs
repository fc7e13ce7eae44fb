//! The rules that one exchange has and that cannot be compared, since nothing like them is modelled for another.

use indexmap::IndexMap;

use super::{Subject, Terms, rules, where_};
use crate::condition::{Condition, Expr};
use crate::fact::{Fact, FactSet, Schema, Value, ValueSet};
use crate::history::{History, Provision, Version, VersionId, cite_order, is_under};
use crate::list::distinct;
use crate::notice::Words;
use crate::words::{capitalized, grouped, listed, listed_in_part, rule};

/// More would bury the point of a closing line.
const MOST_NAMED: usize = 3;

/// `held` has the facts that only one of the versions' exchanges reads.
pub fn not_compared(history: &History, versions: &[VersionId], held: FactSet) -> Words {
    let schema = &history.schema;
    let exchange_of = |id: &VersionId| history.exchange_of(*id).name.as_str();
    let mut briefs = Vec::new();
    let mut fulls = Vec::new();
    for id in versions {
        let version = &history.versions[*id];
        let exchange = exchange_of(id);
        let mut unshared = Vec::from_iter(&version.provisions);
        unshared.retain(|own| reads(schema, own).meets(held));
        unshared.sort_by(|left, right| cite_order(&left.cite, &right.cite));
        if unshared.is_empty() {
            continue;
        }
        let others = versions.iter().filter(|own| exchange_of(own) != exchange);
        let names = listed(&distinct(others.clone().map(exchange_of)), "or");
        let cites = rules(&distinct(unshared.iter().map(|own| own.cite.clone())));
        let unread = titles(schema, held & version.reads(schema));
        let facts = listed(&unread, "and");
        fulls.push(format!(
            "{exchange} reads facts, in {cites}, that no modelled rule of {names} reads: {facts}. They are held at their defaults, and an order that sets one otherwise may be treated differently."
        ));

        let exempts = unshared.iter().any(|own| {
            exemption(schema, version, own, held).is_some() || !scope(schema, own, held).is_empty()
        });
        let exceptions = take_exceptions(schema, version, exchange, &mut unshared, held);
        let (mut topics, is_plural) = topics(schema, version, &unshared, held);
        for (place, topic) in topics.iter_mut().enumerate() {
            *topic = match place {
                0 => format!("{exchange}'s {topic}"),
                _ => format!("its {topic}"),
            };
        }
        let theirs = others.flat_map(|other| &history.versions[*other].provisions);
        let only = only_paragraph(theirs);
        // How little of the other exchange is modelled is the larger limit, so it comes first.
        let (exceptions, afterwards) = match only.is_some() && !topics.is_empty() {
            true => (Vec::new(), exceptions),
            false => (exceptions, Vec::new()),
        };
        let mut brief = exceptions.concat();
        match exceptions.len() {
            0 => {}
            1 => topics.insert(0, "that exception".to_owned()),
            _ => topics.insert(0, "those exceptions".to_owned()),
        }
        let is_one = topics.len() == 1 && exceptions.len() <= 1 && !is_plural;
        let is = if is_one { "is" } else { "are" };
        let quoted = Vec::from_iter(unread.iter().map(|own| format!("“{own}”")));
        let unread = match quoted.len() {
            ..=MOST_NAMED => listed(&quoted, "or"),
            _ => "the same facts".to_owned(),
        };
        let topics = listed(&topics, "and");
        brief += &capitalized(&match only.map(rule) {
            Some(cite) => {
                format!("only {cite} is modelled for {names}, so {topics} {is} not compared")
            }
            None => format!(
                "{topics} {is} not compared, since no rule modelled for {names} turns on {unread}"
            ),
        });
        if !afterwards.is_empty() {
            let them = afterwards.concat();
            brief += &format!(". {them}We do not know whether {names} does likewise");
        }
        if exempts && only.is_none() {
            brief += &format!(". There, {names} may be the stricter");
        }
        briefs.push(brief);
    }
    if briefs.is_empty() {
        let brief = "rules that only one exchange has are not compared";
        return Words::new(brief, capitalized(brief) + ".");
    }
    Words::new(distinct(briefs).join(". "), distinct(fulls).join(" "))
}

/// What bends a line that is shown gets a sentence of its own, and leaves `unshared`.
fn take_exceptions(
    schema: &Schema,
    version: &Version,
    exchange: &str,
    unshared: &mut Vec<&Provision>,
    held: FactSet,
) -> Vec<String> {
    let mut sentences = Vec::new();
    let mut confined = IndexMap::<String, Vec<String>>::new();
    for own in std::mem::take(unshared) {
        let told = exemption(schema, version, own, held);
        if let Some(told) = told.or_else(|| other_figures(schema, own, held)) {
            sentences.push(format!("{exchange} {told}. "));
            continue;
        }
        let conditions = scope(schema, own, held);
        unshared.extend(conditions.is_empty().then_some(own));
        for condition in conditions {
            let cites = confined.entry(condition).or_default();
            cites.push(own.cite.clone());
        }
    }
    let mut sentences = distinct(sentences);
    for (condition, cites) in confined {
        let cites = rules(&distinct(cites));
        sentences.push(format!("{exchange} applies {cites} only{condition}. "));
    }
    sentences
}

/// The ruleset's own words for an exemption from clauses that are compared.
fn exemption(schema: &Schema, version: &Version, own: &Provision, held: FactSet) -> Option<String> {
    let mut clauses = version.provisions.iter();
    clauses.find(|clause| own.exempts(clause) && is_compared(schema, clause, held))?;
    let summary = version.summary(schema, own);
    let summary = summary.trim_end().trim_end_matches('.');
    Some(format!(
        "has an exemption in {}: {summary}",
        rule(&own.cite)
    ))
}

/// "has another figure in Rule 7(b), 200, where the sender is a market maker", if a clause that is compared has one.
fn other_figures(schema: &Schema, own: &Provision, held: FactSet) -> Option<String> {
    let definitions = own.expressions().filter_map(Expr::definition);
    let mut rows = Vec::from_iter(definitions.flat_map(|definition| &definition.rows));
    rows.retain(|row| row.test.reads().meets(held) && is_compared(schema, own, held));
    let cite = rule(&own.cite);
    let facts = schema.widened(rows.iter().map(|row| row.test.reads()).collect()) & held;
    match distinct(rows)[..] {
        [] => None,
        [row] if let Some(figure) = row.value.literal() => {
            let when = where_(schema, &Vec::from_iter(&row.when));
            let (figure, when) = (grouped(&figure.text), when.trim_start());
            Some(format!("has another figure in {cite}, {figure}, {when}"))
        }
        _ => Some(format!(
            "{cite} varies by {}",
            listed(&titles(schema, facts), "and")
        )),
    }
}

/// " where the market is open", for each condition by which a clause that is compared leaves out some uncompared orders.
fn scope(schema: &Schema, own: &Provision, held: FactSet) -> Vec<String> {
    let is_confining = |part: &&Condition| match part {
        Condition::Is { fact, .. } => {
            let fact = &schema.facts[*fact];
            fact.mask.meets(held) && !fact.declared.default_is_known
        }
        _ => false,
    };
    let mut parts = Vec::from_iter(own.when.parts.iter().filter(is_confining));
    parts.retain(|_| is_compared(schema, own, held));
    parts.iter().map(|part| where_(schema, &[*part])).collect()
}

fn titles(schema: &Schema, facts: FactSet) -> Vec<String> {
    let title = |own: &Fact| Terms::Plain(schema).fact(&own.name);
    schema.within(facts).map(title).collect()
}

fn is_compared(schema: &Schema, provision: &Provision, held: FactSet) -> bool {
    provision.acts() && !is_switched_off(schema, provision, held)
}

/// Whether holding the facts at their defaults leaves a provision no order to act on.
pub fn is_switched_off(schema: &Schema, provision: &Provision, held: FactSet) -> bool {
    let defaults = schema.within(held).filter_map(|fact| match fact.default {
        Some(Value::Word(bit)) => Some(bit),
        _ => None,
    });
    !provision.when.node.may_hold(defaults.collect())
}

fn reads(schema: &Schema, provision: &Provision) -> ValueSet {
    let price = provision.new_price().map(|price| price.reads(schema));
    provision.when.node.reads() | price.unwrap_or_default()
}

/// The one paragraph that holds them all.
fn only_paragraph<'a>(provisions: impl Iterator<Item = &'a Provision>) -> Option<&'a str> {
    let cites = Vec::from_iter(provisions.map(|own| own.cite.as_str()));
    let shortest = *cites.iter().min_by_key(|cite| cite.len())?;
    let holds_all = cites.iter().all(|cite| is_under(cite, shortest));
    holds_all.then_some(shortest)
}

/// "size limit in Rule 7(b)", "other rules"; and whether the last is a plural.
/// Of many, it names those in a rule that is otherwise compared, since a reader takes that rule to be covered.
fn topics(
    schema: &Schema,
    version: &Version,
    unshared: &[&Provision],
    held: FactSet,
) -> (Vec<String>, bool) {
    let is_off = |own: &Provision| is_switched_off(schema, own, held);
    let facts_of = |own: &Provision| schema.widened(reads(schema, own)) & held;
    let topic = |own: &&Provision| {
        let titles = listed(&titles(schema, facts_of(own)), "and");
        let subject = Subject::of(schema, &own.when.parts);
        let what = if !is_off(own) {
            format!("condition on {titles}")
        } else if let Some(limit) = schema.within(facts_of(own)).find(|own| own.is_number()) {
            Terms::Plain(schema).fact(&limit.name)
        } else {
            let conditions = where_(schema, &subject.rest);
            format!("treatment of {}{conditions}", subject.many())
        };
        format!("{what} in {}", rule(&own.cite))
    };
    let is_in_compared_rule = |own: &&Provision| {
        let number = own.cite.split(['(', '.']).next().unwrap_or_default();
        let mut clauses = version.provisions.iter().filter(|own| own.acts());
        is_off(own) && clauses.any(|other| !is_off(other) && is_under(&other.cite, number))
    };
    let mut named = unshared.to_vec();
    // A fact that defaults from another hardly varies.
    let varies = |fact: &Fact| fact.default_from.is_none();
    named.retain(|own| own.acts() && schema.within(facts_of(own)).any(varies));
    if named.len() > MOST_NAMED {
        named.retain(is_in_compared_rule);
        named.truncate(MOST_NAMED);
    }
    let mut topics = distinct(named.iter().map(topic));
    let has_more = named.len() < unshared.len();
    if has_more && named.is_empty() {
        let titles = titles(schema, unshared.iter().map(|own| facts_of(own)).collect());
        let titles = listed_in_part(&titles, MOST_NAMED, "other fact");
        topics.push(format!("rules on {titles}"));
    } else if has_more {
        topics.push("other rules".to_owned());
    }
    (topics, has_more)
}
