//! Facts and orders under the names that flags take, or in plain words.

use crate::condition::{Printer, Style};
use crate::error::{lowercase_first, quoted};
use crate::fact::{Amount, Fact, Kind, Schema};
use crate::markup::spans;
use crate::words::{dollars, grouped, is_numbered, listed, rule};

#[derive(Clone, Copy)]
pub enum Terms<'a> {
    /// For a terminal, where a name may be typed back.
    Code,
    /// For a document that is sent.
    Plain(&'a Schema),
}

impl<'a> Terms<'a> {
    pub fn printer(self, schema: &Schema) -> Printer<'_> {
        let style = match self {
            Self::Code => Style::Sentence,
            Self::Plain(_) => Style::Prose,
        };
        Printer { schema, style }
    }

    fn find(self, name: &str) -> Option<&'a Fact> {
        match self {
            Self::Code => None,
            Self::Plain(schema) => schema.find(name),
        }
    }

    pub fn fact(self, name: &str) -> String {
        self.find(name).map_or(name.to_owned(), |fact| {
            lowercase_first(&fact.title().replace('_', " "))
        })
    }

    pub fn value(self, name: &str, value: &str) -> String {
        let Some(fact) = self.find(name) else {
            return value.to_owned();
        };
        match (fact.kind, value) {
            (Kind::Boolean, "true") => "yes".to_owned(),
            (Kind::Boolean, _) => "no".to_owned(),
            _ if fact.words.iter().any(|(word, _)| word == value) => {
                let declared = &fact.declared;
                let phrase = declared
                    .adjectives
                    .get(value)
                    .or(declared.phrases.get(value));
                let bare =
                    phrase.map(|phrase| phrase.trim_start_matches("an ").trim_start_matches("a "));
                bare.map_or(value.replace('_', " "), str::to_owned)
            }
            (Kind::Dollars, _) => dollars(value),
            _ => grouped(value),
        }
    }

    pub fn amount(self, fact: &Fact, amount: Amount) -> String {
        self.value(&fact.name, &amount.text(fact.places()))
    }

    /// A user's own text, which `prose` leaves as it is.
    pub fn verbatim(self, text: &str) -> String {
        match self {
            Self::Code => quoted(text),
            Self::Plain(_) => format!("“{}”", text.replace('`', "'")),
        }
    }

    /// With each name in backticks put in quotation marks, and a fact's by its title.
    pub fn prose(self, text: &str) -> String {
        let piece = |(piece, is_name): (&str, bool)| match is_name {
            true => format!("“{}”", self.fact(piece)),
            false => piece.to_owned(),
        };
        spans(text).into_iter().map(piece).collect()
    }
}

/// "Rule 7(a)", "Rules 7(a) and 8". A citation that begins with a word, such as "Options 3, Section 15", stands as it is.
pub fn rules(cites: &[String]) -> String {
    match cites {
        [only] => rule(only),
        _ if cites.iter().all(|cite| is_numbered(cite)) => {
            format!("Rules {}", listed(cites, "and"))
        }
        _ => listed(&Vec::from_iter(cites.iter().map(|cite| rule(cite))), "and"),
    }
}

/// "side=buy price=1.00", as `--set` takes them.
pub fn facts<'a>(pairs: impl IntoIterator<Item = (&'a String, &'a String)>) -> String {
    let pair = |(name, value)| format!("{name}={value}");
    Vec::from_iter(pairs.into_iter().map(pair)).join(" ")
}
