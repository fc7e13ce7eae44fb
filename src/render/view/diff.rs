//! What differs between two versions: the verdict, a sentence for each change, then the clauses and the caveats.

use serde_json::{Value, json};

use super::Comparison;
use super::Terms;
use super::edits::add_text_changes;
use super::phrases::{add_readings, cites, conditions, rules};
use super::quotations::Redline;
use super::sentence;
use crate::analysis::{Change, Diff, Range, Transition};
use crate::error::Result;
use crate::evaluate::Engine;
use crate::fact::{self, Amount, Fact, FactSet};
use crate::history::VersionId;
use crate::history::{Note, Provision, Selection, Version};
use crate::list::distinct;
use crate::render::{Block, Document, Line, Report};
use crate::words::{capitalized, counted, listed};

impl<'a> Comparison<'a> {
    /// Works out the diff, on the first side's basis, and hands it to `render`.
    pub fn with<T>(
        engine: &Engine,
        sides: [&Selection; 2],
        terms: Terms<'_>,
        render: impl FnOnce(Comparison<'_>) -> Result<T>,
    ) -> Result<T> {
        let diff = Diff::between(
            engine,
            sides.map(|side| side.in_force.version),
            sides[0].in_force.basis,
        )?;
        let comparison = Comparison {
            engine,
            history: &engine.history,
            diff: &diff,
            sides,
            limits: &[],
            terms,
        };
        render(Comparison {
            limits: &comparison.find_limits(),
            ..comparison
        })
    }

    pub fn report(self) -> Result<Report> {
        let mut document = self.heading();
        let item = |(index, change)| self.item(index, change);
        document
            .blocks
            .extend(self.diff.changes.iter().enumerate().map(item));
        self.add_filed_edits(&mut document);
        self.add_definitions(&mut document);
        self.filings_applied()
            .into_iter()
            .for_each(|filing| add_text_changes(&mut document, filing));
        document.bullets("In our model of the rules", self.edits());
        add_readings(&mut document, self.history, self.readings());
        document.bullets("Caveats", self.caveats());
        Report::new(document, &self.data())
    }

    /// The two versions, or else the two exchanges.
    pub fn names(self) -> [&'a str; 2] {
        self.diff
            .versions
            .map(|version| match self.is_across_exchanges() {
                true => self.history.exchange_of(version).name.as_str(),
                false => self.history.name_of(version),
            })
    }

    pub(super) fn preposition(self) -> &'static str {
        if self.is_across_exchanges() {
            "on"
        } else {
            "under"
        }
    }

    pub fn is_across_exchanges(self) -> bool {
        let [from, to] = self
            .diff
            .versions
            .map(|v| self.history.filing_of(v).exchange);
        from != to
    }

    fn heading(self) -> Document {
        let mut document = Document::titled(self.headline());
        let [from, to] = self
            .diff
            .versions
            .map(|version| self.history.name_of(version));
        let versions = if self.is_across_exchanges() {
            format!(" The versions are {from} and {to}.")
        } else {
            String::new()
        };
        let is_narrowed = self
            .diff
            .changes
            .iter()
            .any(|change| !change.defaults_in_words().is_empty());
        let narrowed = if is_narrowed {
            " A difference may also reach orders whose other facts are not at their defaults."
        } else {
            ""
        };
        let basis = capitalized(self.diff.basis.name());
        document.add_subtitle(format!(
            "{basis} basis, over orders in whole cents.{versions}{narrowed}"
        ));
        document
    }

    /// "goes from rejected to accepted". Nothing goes from one exchange to another.
    pub(super) fn shift(self, change: &Change<'_>, transition: &Transition) -> String {
        let [old, new] = sentence::of_effect(self.printer(), transition.outcomes, change.prices);
        let [from, to] = self.names();
        if self.is_across_exchanges() {
            format!("is {old} on {from} and {new} on {to}")
        } else {
            format!("goes from {old} to {new}")
        }
    }

    pub fn sentence(self, change: &Change<'_>) -> String {
        let stated = change
            .shortened
            .as_ref()
            .map_or(&change.stated.when, |shortened| &shortened.conditions);
        let main = sentence::of_change(self.printer(), stated, &self.shift(change, &change.stated));
        let defaults = if (change.defaults_in_words() | self.diff.not_compared).is_empty() {
            ""
        } else {
            ", with other facts at their defaults"
        };
        format!(
            "{main}{defaults}{}.",
            self.exceptions(change).unwrap_or_default()
        )
    }

    fn exceptions(self, change: &Change<'_>) -> Option<String> {
        let shortened = change.shortened.as_ref()?;
        let of_side = |side: usize| {
            // The change's own clause may share a paragraph with one of them.
            let name = |clause: &&Provision| match change.clauses[side]
                .iter()
                .any(|own| own.cite == clause.cite)
            {
                true => format!("{} `{}`", clause.cite, clause.id),
                false => clause.cite.clone(),
            };
            let names = distinct(shortened.unless[side].iter().map(name));
            (!names.is_empty())
                .then(|| format!("Rule {} of {}", listed(&names, "or"), self.names()[side]))
        };
        let rules = [0, 1]
            .into_iter()
            .filter_map(of_side)
            .reduce(|first, second| format!("{first}, or {second},"))?;
        let open = if shortened.may_be_open {
            " or leaves undetermined"
        } else {
            ""
        };
        Some(format!(
            ", leaving aside any such order that {rules} acts on{open}"
        ))
    }

    /// The conditions of the change's sentence, with the defaults of the facts in `more` too.
    pub fn when(self, change: &Change<'_>, more: FactSet) -> Vec<String> {
        let stated = conditions(&self.history.schema, &change.stated.when);
        [stated, self.at_defaults(change.defaults | more)].concat()
    }

    fn at_defaults(self, facts: FactSet) -> Vec<String> {
        let schema = &self.history.schema;
        let at_default = |fact: &Fact| {
            Some(match (fact.default_from, fact.default) {
                (Some(source), _) => format!("{} = {}", fact.name, schema.facts[source].name),
                (_, Some(word @ fact::Value::Word(_))) => {
                    format!("{} is {}", fact.name, fact.text(word))
                }
                (_, number) => format!("{} = {}", fact.name, fact.text(number?)),
            })
        };
        schema.within(facts).filter_map(at_default).collect()
    }

    pub(super) fn item(self, index: usize, change: &Change<'_>) -> Block {
        let [from, to] = self.names();
        let place = if self.is_across_exchanges() {
            "on"
        } else {
            "in"
        };
        let [old, new] = change
            .clauses
            .each_ref()
            .map(|clauses| match cites(clauses) {
                cites if cites.is_empty() => "no modelled clause".to_owned(),
                cites => rules(&cites),
            });
        let cited = if old == new {
            format!("{old} {place} both.")
        } else {
            format!("{old} {place} {from}; {new} {place} {to}.")
        };
        let inference = self
            .rests_on_a_reading(change)
            .then(|| "It rests on a reading.".to_owned());
        let about: Vec<String> = [Some(capitalized(&cited)), inference, self.extent(change)]
            .into_iter()
            .flatten()
            .collect();
        let example = self
            .terms
            .order(&change.stated.example.given_pairs(&self.history.schema));
        let mut lines = vec![Line::Text(about.join(" "))];
        let defaults = self.at_defaults(change.defaults_in_words());
        match self.terms {
            Terms::Code => {
                lines.push(Line::Text(format!("Example: {example}")));
                let when = self.when(change, FactSet::EMPTY).join(", ");
                if change.shortened.is_none() && !when.is_empty() {
                    lines.push(Line::Code(when));
                } else if !defaults.is_empty() {
                    lines.push(Line::Text(format!(
                        "The defaults that matter: {}.",
                        defaults.join(", ")
                    )));
                }
            }
            Terms::Plain(_) => lines.push(Line::Text(format!("Example: {example}."))),
        }
        lines.extend(self.asides(change).map(Line::Text));
        lines.extend(self.redlines(change).iter().flat_map(Redline::lines));
        Block::Item(format!("{}. {}", index + 1, self.sentence(change)), lines)
    }

    fn rests_on_a_reading(self, change: &Change<'_>) -> bool {
        !self.readings_for(change).is_empty()
    }

    /// Those that `check` would give for the example, where they are about a clause that differs.
    fn readings_for(self, change: &Change<'_>) -> Vec<(&'a Version, &'a Note)> {
        let Ok(order) = change.stated.example.completed(&self.history.schema) else {
            return Vec::new();
        };
        let of_side = |(version, clauses): (VersionId, &Vec<&Provision>)| {
            let mut readings = self
                .engine
                .program(version, self.diff.basis)
                .readings(self.history, &order);
            let edited = self
                .diff
                .edits
                .iter()
                .map(|edit| edit.provision)
                .filter(|_| !self.is_across_exchanges());
            readings.retain(|reading| {
                clauses
                    .iter()
                    .copied()
                    .chain(edited.clone())
                    .any(|clause| reading.clauses.contains(&clause.id))
            });
            readings
                .into_iter()
                .map(move |reading| (&self.history.versions[version], reading))
        };
        self.diff
            .versions
            .into_iter()
            .zip(&change.clauses)
            .flat_map(of_side)
            .collect()
    }

    /// Those that a change rests on, and those that the filings between the versions brought.
    pub(super) fn readings(self) -> Vec<(&'a Version, &'a Note)> {
        let applied = self.filings_applied();
        let after = &self.history.versions[self.diff.versions[1]];
        let is_new = |reading: &&Note| {
            applied
                .iter()
                .any(|filing| std::ptr::eq(*filing, &self.history.filings[reading.filing]))
        };
        let brought = after
            .readings
            .iter()
            .filter(is_new)
            .map(|reading| (after, reading));
        self.diff
            .changes
            .iter()
            .flat_map(|change| self.readings_for(change))
            .chain(brought)
            .collect()
    }

    /// The regions that are folded away: where another clause acts, and under a substitution.
    fn asides(self, change: &Change<'_>) -> Option<String> {
        let printer = self.printer();
        let recurs = change.recurs_under.iter().map(|rule| {
            format!(
                "It recurs where {}, in the facts that Rule {} substitutes.",
                printer.all_of(&rule.when.parts),
                rule.cite
            )
        });
        let others = distinct(
            change.transitions[1..]
                .iter()
                .filter(|transition| transition.outcomes != change.stated.outcomes)
                .map(|transition| self.shift(change, transition)),
        );
        let others = (!others.is_empty()).then(|| {
            format!(
                "Where another clause acts too, there is an order that {}.",
                others.join(", and one that ")
            )
        });
        distinct(recurs)
            .into_iter()
            .chain(others)
            .reduce(|first, second| format!("{first} {second}"))
    }

    fn extent(self, change: &Change<'_>) -> Option<String> {
        if change.shortened.is_some() {
            return None;
        }
        let range = |range: &Range| {
            let fact = &self.history.schema.facts[range.fact];
            let label = fact.label();
            let least = self.terms.amount(fact, range.least);
            match range.most {
                None => format!("{label} from {least} up"),
                Some(most) if most == range.least => format!("{label} at {least}"),
                Some(most) => format!("{label} from {least} to {}", self.terms.amount(fact, most)),
            }
        };
        let says_more = |range: &Range| range.most.is_some() || range.least > Amount::ONE;
        let ranges: Vec<String> = change.ranges.iter().map(range).collect();
        let lead = change.pairs.map_or("The span is".to_owned(), |count| {
            format!("That is {} of values:", counted(count, "pair"))
        });
        (ranges.len() > 1 && change.reaches_its_ranges && change.ranges.iter().all(says_more))
            .then(|| format!("{lead} {}.", listed(&ranges, "and")))
    }

    fn data(self) -> Value {
        let schema = &self.history.schema;
        let [from, to] = self
            .diff
            .versions
            .map(|version| self.history.name_of(version));
        let region = |index: usize, transition: &Transition| {
            json!({
                "from": transition.outcomes[0],
                "to": transition.outcomes[1],
                "when": conditions(schema, &transition.when),
                "example": transition.example.given_pairs(schema),
                "from_cites": transition.cites[0],
                "to_cites": transition.cites[1],
                "change": index + 1,
            })
        };
        let regions = self
            .diff
            .changes
            .iter()
            .enumerate()
            .flat_map(|(index, change)| change.regions().map(move |part| region(index, part)));
        let changes = self.diff.changes.iter().map(|change| {
            let range = |range: &Range| {
                let fact = &schema.facts[range.fact];
                let [least, most] =
                    [Some(range.least), range.most].map(|end| end.map(|a| a.text(fact.places())));
                (fact.name.clone(), json!({ "least": least, "most": most }))
            };
            json!({
                "sentence": self.sentence(change),
                "when": self.when(change, self.diff.not_compared),
                "from": change.stated.outcomes[0],
                "to": change.stated.outcomes[1],
                "example": change.stated.example.given_pairs(schema),
                "from_cites": cites(&change.clauses[0]),
                "to_cites": cites(&change.clauses[1]),
                "ranges": change.ranges.iter().map(range).collect::<serde_json::Map<_, _>>(),
                "pairs": change.pairs,
                "redlines": self.redlines(change).iter().map(Redline::data).collect::<Vec<_>>(),
            })
        });
        let clauses = self.diff.edits.iter().map(|edit| {
            let [old, new] = edit.sides.map(|side| side.map(|provision| &provision.cite));
            json!({ "id": edit.provision.id, "edit": edit.kind, "from_cite": old, "to_cite": new })
        });
        let thresholds = self
            .thresholds()
            .into_iter()
            .map(|(name, [old, new])| json!({ "name": name, "from": old, "to": new }));
        let definitions = self.definitions().into_iter();
        let definitions =
            definitions.map(|(name, [old, new])| json!({ "name": name, "from": old, "to": new }));
        json!({
            "from": from,
            "to": to,
            "basis": self.diff.basis,
            "verdict": self.diff.verdict,
            "headline": self.headline(),
            "changes": changes.collect::<Vec<_>>(),
            "regions": regions.collect::<Vec<_>>(),
            "clauses": clauses.collect::<Vec<_>>(),
            "thresholds": thresholds.collect::<Vec<_>>(),
            "definitions": definitions.collect::<Vec<_>>(),
            "not_compared": self.not_compared(),
            "caveats": self.caveats(),
        })
    }
}
