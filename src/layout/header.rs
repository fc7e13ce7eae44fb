//! Takes a header apart, so that no word of it is dropped: each is its name, is understood, or is strange.

use super::Field;
use super::vocabulary::{Rank, Vocabulary, Words};
use crate::fact::{DateOrder, Schema};
use crate::words::fold;

#[derive(Debug, Clone, Default)]
pub struct Header {
    whole: String,
    pub words: Vec<String>,
    /// Without its prefix, its brackets, and any unit or zone.
    name: String,
    /// Words of the prefix or the brackets that are not understood.
    remarks: Vec<String>,
    /// Whether the prefix says that the column is about something else, as in `underlying.bid`.
    is_foreign: bool,
    has_strange_sign: bool,
    pub divisor: Option<u64>,
    pub zone: Option<String>,
    pub date_order: Option<DateOrder>,
}

/// How well a header names a field.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub rank: Rank,
    /// A header taken whole beats one with an understood addition.
    pub is_qualified: bool,
    /// What is not understood.
    pub strange: Vec<String>,
    /// Whether its prefix says that it is about something else.
    pub is_foreign: bool,
}

impl Header {
    pub fn parse(text: &str, vocabulary: &Vocabulary) -> Self {
        const LONGEST: usize = 200;
        let text = text[..text.floor_char_boundary(LONGEST)].trim();
        let mut header = Self {
            whole: fold(text),
            words: words(text),
            ..Self::default()
        };
        let text = header.without_offset(text);
        let pieces = text.split(['(', '[', ')', ']']).map(str::trim);
        let mut pieces = pieces.filter(|piece| !piece.is_empty());
        let path = pieces.next().unwrap_or_default().trim_end_matches('.');
        let bracketed: Vec<String> = pieces.flat_map(words).collect();
        // A point that a space follows ends an abbreviation.
        let (prefix, name) = match path.rsplit_once('.') {
            Some((prefix, name)) if !name.starts_with(' ') => (prefix, name),
            _ => ("", path),
        };
        let mut prefix = words(prefix);
        let is_foreign = |word: &String| vocabulary.foreign_prefixes.has(word);
        header.is_foreign = prefix.iter().any(is_foreign);
        header.date_order = match &bracketed[..] {
            [first, second, ..] if first == "dd" && second == "mm" => Some(DateOrder::DayFirst),
            [first, second, ..] if first == "mm" && second == "dd" => Some(DateOrder::MonthFirst),
            _ => None,
        };
        for word in words(name) {
            if !word.chars().all(char::is_alphanumeric) && word != "¢" {
                header.remarks.push(word);
            } else if !header.understands(&word, vocabulary) && word != "usd" {
                header.name += &fold(&word);
            }
        }
        prefix.retain(|word| !vocabulary.plain_prefixes.has(word));
        for word in prefix.into_iter().chain(bracketed) {
            if !header.understands(&word, vocabulary) && !vocabulary.plain_remarks.has(&word) {
                header.remarks.push(word);
            }
        }
        header.has_strange_sign = header.remarks.iter().any(|word| word.contains(SIGNS));
        header
    }

    /// Takes out an offset such as `UTC-5`, and keeps it as the zone.
    fn without_offset(&mut self, text: &str) -> String {
        let lower = text.to_ascii_lowercase().replace('\u{2212}', "-");
        let lower = lower.replace(" +", "+").replace(" -", "-");
        let leads = ["utc+", "utc-", "gmt+", "gmt-"];
        let Some(at) = leads.iter().find_map(|lead| lower.find(lead)) else {
            return text.to_owned();
        };
        let lead = &lower[at..at + 4];
        let rest = lower[at + 4..].trim_start();
        let after = rest.trim_start_matches(|letter| matches!(letter, '0'..='9' | ':'));
        let digits = &rest[..rest.len() - after.len()];
        let hours = digits.strip_suffix("00").filter(|hours| !hours.is_empty());
        // The zone database counts hours west.
        let sign = if lead.ends_with('-') { '+' } else { '-' };
        match hours.unwrap_or(digits).trim_end_matches(':').parse::<u8>() {
            _ if digits.is_empty() => return text.to_owned(),
            Ok(hours @ 0..=12) => self.zone = Some(format!("Etc/GMT{sign}{hours}")),
            _ => self.remarks.push(format!("{lead}{digits}")),
        }
        format!("{} {after}", &lower[..at])
    }

    fn understands(&mut self, word: &str, vocabulary: &Vocabulary) -> bool {
        if let Some((zone, _)) = vocabulary.zones.iter().find(|(_, names)| names.has(word)) {
            self.zone.get_or_insert_with(|| zone.clone());
            return true;
        }
        let unit = vocabulary.units.iter().find(|(_, names)| names.has(word));
        self.divisor = unit.map(|(divisor, _)| *divisor).or(self.divisor);
        unit.is_some()
    }

    pub fn names(&self, field: Field, schema: &Schema, vocabulary: &Vocabulary) -> Option<Match> {
        let rank = |spelling: &str| vocabulary.rank(field.name(schema), spelling);
        if let Some(rank) = rank(&self.whole).filter(|_| !self.has_strange_sign) {
            return Some(Match {
                rank,
                is_qualified: false,
                strange: Vec::new(),
                is_foreign: false,
            });
        }
        let suits = (self.divisor.is_none() || field.is_number(schema))
            && (self.zone.is_none() || field.is_moment() || field.is_date());
        let rank = rank(&self.name).filter(|_| suits)?;
        // `Side (buy/sell)` only lists the values.
        let is_value = |word: &str| match field {
            Field::Fact(id) => {
                let fact = &schema.facts[id];
                !fact.is_number() && vocabulary.word(fact, word).is_some()
            }
            Field::Right => crate::fact::is_call(word).is_some(),
            _ => false,
        };
        let strange = self.remarks.iter().filter(|word| !is_value(word));
        Some(Match {
            rank,
            is_qualified: true,
            strange: strange.cloned().collect(),
            is_foreign: self.is_foreign,
        })
    }

    /// Whether it is the field's own name and nothing else.
    pub fn is_exactly(&self, name: &str) -> bool {
        self.whole == fold(name)
    }

    pub fn has_a_word_among(&self, names: &Words) -> bool {
        self.words.iter().any(|word| names.has(word))
    }

    pub fn is_among(&self, names: &Words) -> bool {
        names.has(&self.whole) || names.has(&self.name)
    }
}

/// Signs that change what a number means, and that folding would lose.
const SIGNS: [char; 5] = ['%', '€', '£', '¥', '¢'];

/// In lower case. A capital after a small letter starts a word, and so does each of `SIGNS`.
fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in text.chars() {
        if SIGNS.contains(&letter) {
            spaced.extend([' ', letter, ' ']);
        } else if !letter.is_alphanumeric() {
            spaced.push(' ');
        } else {
            if letter.is_uppercase() && previous.is_lowercase() {
                spaced.push(' ');
            }
            spaced.extend(letter.to_lowercase());
        }
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Header {
        Header::parse(text, Vocabulary::get().unwrap())
    }

    #[test]
    fn units_and_zones_are_understood() {
        for text in [
            "Limit Price (cents)",
            "limit_price_cents",
            "limitPriceCents",
            "Limit Price ¢",
        ] {
            let header = parse(text);
            assert_eq!(
                (header.name.as_str(), header.divisor),
                ("limitprice", Some(100)),
                "{text}"
            );
            assert!(header.remarks.is_empty(), "{text}");
        }
        for (text, zone) in [
            ("Time (UTC-5)", "Etc/GMT+5"),
            ("Time [GMT +02:00]", "Etc/GMT-2"),
            ("time_utc", "UTC"),
            ("Time (CT)", "America/Chicago"),
        ] {
            let header = parse(text);
            assert_eq!(
                (header.name.as_str(), header.zone.as_deref()),
                ("time", Some(zone))
            );
        }
    }

    #[test]
    fn the_rest_is_kept_as_strange() {
        for (text, strange) in [
            ("Price (EUR)", "eur"),
            ("Price %", "%"),
            ("theo.price", "theo"),
            ("Time (UTC+5:30)", "utc+5:30"),
            ("Price ($)", ""),
            ("order.price", ""),
        ] {
            assert_eq!(parse(text).remarks.concat(), strange, "{text}");
        }
    }
}
