//! The rules that one exchange has and that cannot be compared, since nothing like them is modelled for another.

use super::{Subject, Terms, rules, where_};
use crate::fact::{FactSet, Schema, Value, ValueSet};
use crate::history::{History, Provision, Role, Version, VersionId, cite_order, is_under};
use crate::list::distinct;
use crate::notice::Words;
use crate::words::{capitalized, listed, listed_in_part, rule};

/// More would bury the point of a closing line.
const MOST_NAMED: usize = 3;

/// `held` has the facts that only one of the versions' exchanges reads.
pub fn not_compared(history: &History, versions: &[VersionId], held: FactSet) -> Words {
    let schema = &history.schema;
    let mut briefs = Vec::new();
    let mut fulls = Vec::new();
    for id in versions {
        let version = &history.versions[*id];
        let exchange = &history.exchange_of(*id).name;
        let mut unshared = Vec::from_iter(
            version
                .provisions
                .iter()
                .filter(|own| reads(schema, own).meets(held)),
        );
        unshared.sort_by(|left, right| cite_order(&left.cite, &right.cite));
        if unshared.is_empty() {
            continue;
        }
        let others = Vec::from_iter(
            versions
                .iter()
                .filter(|other| history.exchange_of(**other).name != *exchange),
        );
        let names = distinct(
            others
                .iter()
                .map(|other| &history.exchange_of(**other).name),
        );
        let names = listed(&names, "or");
        let only = only_paragraph(others.iter().map(|other| &history.versions[**other]));
        let (topics, count) = topics(schema, version, &unshared, held);
        let (is, it) = if count == 1 {
            ("is", "it")
        } else {
            ("are", "them")
        };
        briefs.push(match only {
            Some(cite) => format!("only {} is modelled for {names}, so {exchange}'s {topics} {is} not compared", rule(cite)),
            None => format!("{exchange}'s {topics} {is} not compared, since nothing like {it} is modelled for {names}"),
        });
        let cites = distinct(unshared.iter().map(|own| own.cite.clone()));
        let facts = schema.within(held & version.reads(schema));
        let facts = Vec::from_iter(facts.map(|fact| Terms::Plain(schema).fact(&fact.name)));
        fulls.push(format!(
            "{exchange} reads facts, in {}, that no modelled rule of {names} reads: {}. They are held at their defaults, and an order that sets one otherwise may be treated differently.",
            rules(&cites),
            listed(&facts, "and")
        ));
    }
    let mut briefs = distinct(briefs).into_iter();
    let first = briefs
        .next()
        .unwrap_or_else(|| "rules that only one exchange has are not compared".to_owned());
    let brief = briefs.fold(first, |all, next| format!("{all}. {}", capitalized(&next)));
    let full = match fulls.is_empty() {
        true => capitalized(&brief) + ".",
        false => distinct(fulls).join(" "),
    };
    Words::new(brief, full)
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

/// The one paragraph that holds every provision of some versions.
fn only_paragraph<'a>(versions: impl Iterator<Item = &'a Version>) -> Option<&'a str> {
    let provisions = versions.flat_map(|version| &version.provisions);
    let cites = Vec::from_iter(provisions.map(|own| own.cite.as_str()));
    let shortest = *cites.iter().min_by_key(|cite| cite.len())?;
    cites
        .iter()
        .all(|cite| is_under(cite, shortest))
        .then_some(shortest)
}

/// "size limit in Rule 7(b) and its other rules", and how many things that names.
/// Of many, it names those in a rule that is otherwise compared, since a reader takes that rule to be covered.
fn topics(
    schema: &Schema,
    version: &Version,
    unshared: &[&Provision],
    held: FactSet,
) -> (String, usize) {
    let topic = |provision: &&Provision| {
        let facts = Vec::from_iter(
            schema
                .within(reads(schema, provision))
                .filter(|own| own.mask.meets(held)),
        );
        let titles = Vec::from_iter(facts.iter().map(|own| Terms::Plain(schema).fact(&own.name)));
        let subject = Subject::of(schema, &provision.when.parts);
        let orders = subject.many() + &where_(schema, &subject.rest);
        let what = match provision.role {
            Role::Exemption(_) => format!("exemption for {orders}"),
            _ if !is_switched_off(schema, provision, held) => {
                let names = Vec::from_iter(titles.iter().map(|title| format!("“{title}”")));
                format!("variation by {}", listed(&names, "and"))
            }
            _ if facts.iter().all(|own| own.is_number()) => listed(&titles, "and"),
            _ => format!("treatment of {orders}"),
        };
        format!("{what} in {}", rule(&provision.cite))
    };
    let is_in_compared_rule = |provision: &&Provision| {
        let number = provision.cite.split(['(', '.']).next().unwrap_or_default();
        let mut compared = version
            .provisions
            .iter()
            .filter(|own| own.acts() && !is_switched_off(schema, own, held));
        compared.any(|own| is_under(&own.cite, number))
    };
    // A fact that defaults from another hardly varies, and a substitution is no rule of its own.
    let is_worth_naming = |provision: &&Provision| {
        let mut facts = schema.within(reads(schema, provision));
        !matches!(provision.role, Role::Substitution(_))
            && facts.any(|own| own.mask.meets(held) && own.default_from.is_none())
    };
    let mut named = Vec::from_iter(unshared.iter().copied().filter(is_worth_naming));
    if named.len() > MOST_NAMED {
        named.retain(is_in_compared_rule);
        named.sort_by_key(|own| own.acts() && !is_switched_off(schema, own, held));
        named.truncate(MOST_NAMED);
    }
    let mut topics = distinct(named.iter().map(topic));
    let count = topics.len() + if named.len() < unshared.len() { 2 } else { 0 };
    if named.is_empty() {
        let facts = schema.within(held & version.reads(schema));
        let titles = Vec::from_iter(facts.map(|own| Terms::Plain(schema).fact(&own.name)));
        topics.push(format!(
            "rules on {}",
            listed_in_part(&titles, MOST_NAMED, "other fact")
        ));
    } else if named.len() < unshared.len() {
        topics.push("other rules".to_owned());
    }
    for later in &mut topics[1..] {
        later.insert_str(0, "its ");
    }
    (listed(&topics, "and"), count)
}
