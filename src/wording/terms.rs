//! Facts and orders under the names that flags take, or in plain words.

use indexmap::IndexMap;

use crate::condition::{Printer, Style};
use crate::error::{lowercase_first, quoted};
use crate::fact::{Amount, Fact, Kind, Schema};
use crate::markup::spans;
use crate::words::{capitalized, counted, dollars, grouped, listed, with_article};
use crate::words::{is_numbered, rule};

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
                let phrase = fact
                    .declared
                    .adjectives
                    .get(value)
                    .or(fact.declared.phrases.get(value));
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

    /// "side=buy price=1.00", or "a buy order (limit price $1.00)".
    pub fn order<'p>(self, pairs: impl IntoIterator<Item = (&'p String, &'p String)>) -> String {
        if let Self::Code = self {
            return facts(pairs);
        }
        let mut adjectives = String::new();
        let mut noun = None;
        let mut others = Vec::new();
        for (name, value) in pairs {
            let declared = self.find(name).map(|fact| &fact.declared);
            if let Some(adjective) = declared.and_then(|declared| declared.adjectives.get(value)) {
                adjectives.insert_str(0, &format!("{adjective} "));
            } else if let Some(own) = declared
                .and_then(|declared| declared.nouns.get(value))
                .filter(|_| noun.is_none())
            {
                noun = Some(own.as_str());
            } else if name == "quantity" {
                others.push(counted(value, "contract"));
            } else {
                let separator = if self.find(name).is_some_and(Fact::is_number) {
                    ""
                } else {
                    ":"
                };
                others.push(format!(
                    "{}{separator} {}",
                    self.fact(name),
                    self.value(name, value)
                ));
            }
        }
        let subject = with_article(&(adjectives + noun.unwrap_or("order")));
        if others.is_empty() {
            subject
        } else {
            format!("{subject} with {}", listed(&others, "and"))
        }
    }

    /// "Limit order to buy 10 contracts at $0.20, national best offer $0.10". `kind` is its type, given or implied.
    pub fn ticket(self, pairs: &IndexMap<String, String>, kind: Option<&str>) -> String {
        let noun = kind.map(|kind| {
            let nouns = self.find("type").map(|fact| &fact.declared.nouns);
            nouns
                .and_then(|nouns| nouns.get(kind))
                .cloned()
                .unwrap_or(format!("{kind} order"))
        });
        let noun = noun.unwrap_or("order".to_owned());
        // "eQuote" keeps its small letter.
        let mut text = if noun.contains(char::is_uppercase) {
            noun
        } else {
            capitalized(&noun)
        };
        let side = pairs.get("side");
        text.extend(side.map(|side| format!(" to {side}")));
        let before_size = if side.is_some() { " " } else { " for " };
        text.extend(
            pairs
                .get("quantity")
                .map(|size| before_size.to_owned() + &counted(size, "contract")),
        );
        text.extend(
            pairs
                .get("price")
                .map(|price| format!(" at {}", self.value("price", price))),
        );
        for (name, value) in pairs
            .iter()
            .filter(|(name, _)| !["type", "side", "quantity", "price"].contains(&name.as_str()))
        {
            let is_figure = self.find(name).is_some_and(|fact| {
                fact.is_number() && fact.words.iter().all(|(word, _)| word != value)
            });
            text += &format!(
                ", {}{} {}",
                self.fact(name),
                if is_figure { "" } else { ":" },
                self.value(name, value)
            );
        }
        text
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
        let piece = |(piece, is_name): (&str, bool)| {
            if is_name {
                format!("“{}”", self.fact(piece))
            } else {
                piece.to_owned()
            }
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
    pairs
        .into_iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect::<Vec<_>>()
        .join(" ")
}
