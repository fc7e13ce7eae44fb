//! Notices about rulesets, and how they were loaded.

use crate::history::{Item, RulesetNotice};
use crate::notice::{Worded, Words};
use crate::words::{counted, dollars, listed, rule};

impl Worded for RulesetNotice {
    fn words(&self, (): ()) -> Words {
        match self {
            Self::Draft { ruleset } => Words::new(
                format!("the ruleset {ruleset} is a draft"),
                format!("{ruleset} is a draft: no date picks it."),
            ),
            Self::Withdrawn { ruleset, on } => Words::new(
                format!("the ruleset {ruleset} was withdrawn"),
                format!(
                    "{ruleset} was withdrawn on {on} and never took effect, so no date picks it."
                ),
            ),
            Self::Pilot { ruleset, last_day } => Words::new(
                format!("the ruleset {ruleset} is a pilot that ends on {last_day}"),
                format!(
                    "{ruleset} is a pilot whose last day is {last_day}. After that day the rules are modelled as if it had never been filed."
                ),
            ),
            Self::ReplacesBuiltIn { file, ruleset } => Words::new(
                format!("your own file replaces {ruleset}"),
                format!("{file} replaces the built-in ruleset {ruleset}."),
            ),
            Self::Unfinished { ruleset, notes } => Words::new(
                format!("the ruleset {ruleset} is unfinished"),
                format!(
                    "{ruleset} is unfinished: its `todo` still has {}, so its clauses may not say what the filing does.",
                    counted(notes, "note")
                ),
            ),
            Self::PercentAsDollars {
                ruleset,
                cite,
                slip,
            } => {
                let written = &slip.written;
                let amount = dollars(slip.dollars);
                let cite = rule(cite);
                let full = format!(
                    "{cite} of {ruleset} treats {written} as dollars, so it comes to {amount}, and not to a share of the price."
                );
                Words::new(format!("the {written} in {cite} counts as {amount}"), full)
                    .with_remedy(format!("If a share is meant, write `{}`.", slip.instead))
            }
            Self::DeclaredAgain { file, fact, keys } => {
                let keys: Vec<String> = keys.iter().map(|key| format!("`{key}`")).collect();
                let keys = listed(&keys, "or");
                Words::new(
                    format!("the {keys} that a second declaration gives `{fact}` is not applied"),
                    format!("{file} declares `{fact}` again. The first declaration stands, and this one's {keys} is not applied."),
                )
                .with_remedy("Give the fact another name.")
            }
            Self::Overwrites {
                ruleset,
                amended,
                earlier,
                items,
            } => Words::new(
                format!("the ruleset {ruleset} overwrites part of {earlier}"),
                format!(
                    "{ruleset} was written against {amended}, without {earlier}. Where both apply, it overwrites what {earlier} did to {}.",
                    named(items)
                ),
            ),
            Self::CopiesPilot { ruleset, pilot } => Words::new(
                format!("the ruleset {ruleset} keeps the terms of the pilot {pilot} for good"),
                format!(
                    "{ruleset} copies the terms of the pilot {pilot}, and in the copy they do not expire."
                ),
            ),
            Self::OutlastsPilot {
                ruleset,
                pilot,
                items,
            } => Words::new(
                format!("the ruleset {ruleset} may keep terms of the pilot {pilot} for good"),
                format!(
                    "{ruleset} replaces {} whole, during the pilot {pilot}. Any of the pilot's terms that it repeats there outlast the pilot.",
                    named(items)
                ),
            ),
            Self::FilingUnused { file } => Words::new(
                format!("the file {file} is not used"),
                format!(
                    "{file} belongs to no loaded ruleset, by its name or its file number, and is not used."
                ),
            ),
            Self::FilingMisnamed {
                file,
                ruleset,
                number,
            } => Words::new(
                format!("the file {file} may not be the text of {ruleset}"),
                format!(
                    "{file} is taken as {ruleset} by its name, but prints the file number {number}."
                ),
            ),
        }
    }
}

fn named(items: &[Item]) -> String {
    let name = |item: &Item| match item {
        Item::Provision(id) => format!("`{id}`"),
        Item::Value(name) => format!("the value of `{name}`"),
    };
    listed(&items.iter().map(name).collect::<Vec<_>>(), "and")
}
