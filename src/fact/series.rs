//! An option series, however it is spelled.

use sha2::{Digest, Sha256};

use super::{Amount, DateOrder, Day, DecimalMark, Fact, Value, Written};
use crate::error::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Series<'a> {
    pub root: &'a str,
    pub expiration: Day,
    pub is_call: bool,
    pub strike: Amount,
}

/// Equal for every spelling of one series.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeriesKey(u64, u64);

const THOUSANDTH: i64 = Amount::ONE.0 / 1000;

impl<'a> Series<'a> {
    /// `AAPL  140808C00055000`, `O:AAPL140808C00055000`, `.AAPL140808C55`, `AAPL_080814C55`, or words such as
    /// `AAPL 08/08/2014 55.00 C`.
    #[inline]
    pub fn parse(symbol: &'a str) -> Option<Self> {
        let symbol = symbol.trim_ascii();
        let unmarked = symbol.strip_prefix(['.', '-']).unwrap_or(symbol);
        let symbol = symbol.strip_prefix("O:").unwrap_or(unmarked);
        Self::compact(symbol).or_else(|| Self::spaced(symbol))
    }

    #[inline]
    fn compact(symbol: &'a str) -> Option<Self> {
        let bytes = symbol.as_bytes();
        let right_at = bytes
            .iter()
            .rposition(|byte| !matches!(byte, b'0'..=b'9' | b'.'))?;
        let (before, [right, strike @ ..]) = bytes.split_at(right_at) else {
            return None;
        };
        let (root, date) = before.split_last_chunk::<6>()?;
        let pair = |at: usize| {
            (date[at].is_ascii_digit() && date[at + 1].is_ascii_digit())
                .then(|| u32::from(date[at] & 15) * 10 + u32::from(date[at + 1] & 15))
        };
        // After an underscore the date runs month, day, year.
        let (root, [year, month, day]) = root
            .strip_suffix(b"_")
            .map_or((root, [0, 2, 4]), |root| (root, [4, 0, 2]));
        let expiration = Day::from_ymd(2000 + pair(year)?.cast_signed(), pair(month)?, pair(day)?)?;
        let is_thousandths = strike.len() == 8 && !strike.contains(&b'.');
        let mut strike = Amount::from_digits(strike, DecimalMark::Point)?;
        if is_thousandths {
            strike.0 /= 1000;
        }
        let is_call =
            matches!(right, b'C' | b'c' | b'P' | b'p').then_some(matches!(right, b'C' | b'c'))?;
        Self::new(symbol.get(..root.len())?, expiration, is_call, strike)
    }

    /// The root, the date, and the strike and the right in either order. The right may also come first.
    fn spaced(symbol: &'a str) -> Option<Self> {
        const MOST_WORDS: usize = 9;
        let words: Vec<&str> = symbol.split_whitespace().take(MOST_WORDS + 1).collect();
        let words = match &words[..] {
            [.., last] if words.len() > MOST_WORDS || last.len() > 20 => return None,
            [rest @ .., last] if ["Equity", "Index"].contains(last) => rest,
            all => all,
        };
        let strike = |text: &str| super::read_number(text, DecimalMark::Point).ok();
        let joined = |text: &str| {
            let (right, rest) = text.split_at_checked(1)?;
            let (number, last) = text.split_at_checked(text.len() - 1)?;
            is_call(right)
                .zip(strike(rest))
                .or_else(|| is_call(last).zip(strike(number)))
        };
        let [.., next_to_last, last] = words else {
            return None;
        };
        let pair = is_call(last)
            .zip(strike(next_to_last))
            .or_else(|| is_call(next_to_last).zip(strike(last)));
        let count = words.len();
        let ((is_call, strike), named) = match (pair, joined(last)) {
            (Some(pair), _) => (pair, &words[..count - 2]),
            (_, Some(pair)) => (pair, &words[..count - 1]),
            // A lone `C` in front would be a root.
            _ if words[0].len() > 1 => (is_call(words[0]).zip(strike(last))?, &words[1..count - 1]),
            _ => return None,
        };
        let (root, date) = match named {
            [root, "US", date @ ..] => (*root, date),
            // A share class, as in `BRK B`.
            [root, class, date @ ..] if matches!(class.as_bytes(), [b'A'..=b'Z']) => {
                let start = root.as_ptr().addr() - symbol.as_ptr().addr();
                let both = symbol.get(start..=start + root.len() + 1);
                (both.filter(|both| both.ends_with(class))?, date)
            }
            [root, date @ ..] => (*root, date),
            [] => return None,
        };
        // Six digits run year, month, day, as they do in a compact symbol.
        let is_compact = matches!(date, [only] if only.len() == 6 && only.bytes().all(|byte| byte.is_ascii_digit()));
        let date = format!("{}{}", if is_compact { "20" } else { "" }, date.join(" "));
        let expiration = Written::parse(&date, DateOrder::MonthFirst).ok()?.day;
        Self::new(root, expiration, is_call, strike)
    }

    /// What a symbol that is no series lacks: the part with which it would be one.
    pub fn lacking(symbol: &str) -> Option<&'static str> {
        let words = Vec::from_iter(symbol.split_whitespace());
        let is_date = |word: &&str| Written::parse(word, DateOrder::MonthFirst).is_ok();
        let with_date = match words[..] {
            [root, ref date @ .., one, other] if date.len() < 3 && !date.iter().any(is_date) => {
                format!("{root} 1/1/2020 {one} {other}")
            }
            _ => {
                let (start, end) = symbol.split_at(symbol.rfind(['C', 'P']).unwrap_or(0));
                format!("{}200101{end}", start.trim_end_matches(char::is_numeric))
            }
        };
        let trials = [
            ("root", format!("X {symbol}")),
            ("right (call or put)", format!("{symbol} C")),
            ("strike", format!("{symbol} 1")),
            ("strike", format!("{symbol}1")),
            ("expiration that can be read", with_date),
        ];
        let mut trials = trials.into_iter();
        trials.find_map(|(part, text)| Series::parse(&text).map(|_| part))
    }

    #[inline]
    pub fn new(root: &'a str, expiration: Day, is_call: bool, strike: Amount) -> Option<Self> {
        let root = root.trim_ascii();
        let is_strike =
            strike.0 % THOUSANDTH == 0 && (0..1 << 40).contains(&(strike.0 / THOUSANDTH));
        (Self::is_root(root) && is_strike).then_some(Self {
            root,
            expiration,
            is_call,
            strike,
        })
    }

    #[inline]
    pub fn is_root(root: &str) -> bool {
        (1..=8).contains(&root.len())
            // A slash in front marks a future.
            && root.as_bytes()[0] != b'/'
            && root.bytes().enumerate().all(|(at, byte)| {
                byte.is_ascii_alphanumeric()
                    || matches!(byte, b'.' | b'/' | b'-' | b'$' | b'^')
                    || (byte == b' ' && at + 2 == root.len())
            })
    }

    /// The value that it gives to a fact named `strike`, `right` or `class`, whoever declared that.
    pub fn value_of(&self, fact: &Fact) -> Result<Option<Value>> {
        match fact.name.as_str() {
            "strike" if fact.is_number() => fact.number(self.strike).map(Some),
            "right" => Ok(right(fact, self.is_call)),
            "class" => Ok(class(fact, self.root)),
            _ => Ok(None),
        }
    }

    #[inline]
    pub fn key(&self) -> SeriesKey {
        let letters = self.root.bytes().filter(u8::is_ascii_alphanumeric);
        let root = letters.fold(0, |key, byte| {
            key << 8 | u64::from(byte.to_ascii_uppercase())
        });
        let day = u64::from(self.expiration.0.cast_unsigned() & 0xF_FFFF);
        let strike = (self.strike.0 / THOUSANDTH).cast_unsigned();
        SeriesKey(root, strike << 21 | day << 1 | u64::from(self.is_call))
    }
}

impl std::fmt::Display for Series<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let right = if self.is_call { "call" } else { "put" };
        let strike = self.strike.text(0);
        write!(f, "{} {} {strike} {right}", self.root, self.expiration)
    }
}

impl SeriesKey {
    /// `None` for a code.
    pub fn strike(self) -> Option<Amount> {
        (self.1 >> 63 == 0).then(|| Amount((self.1 >> 21).cast_signed() * THOUSANDTH))
    }

    /// For a firm's own codes, which match only themselves.
    pub fn of_code(code: &str) -> Self {
        let digest = Sha256::digest(code);
        let word = |from: usize| {
            let bytes = digest[from..from + 8].iter();
            bytes.fold(0, |word, byte| word << 8 | u64::from(*byte))
        };
        Self(word(0), word(8) | 1 << 63)
    }
}

/// The fact's word for a call or a put, if it has one.
pub fn right(fact: &Fact, wants_call: bool) -> Option<Value> {
    let mut words = fact.words.iter();
    let found = words.find(|(word, _)| is_call(word) == Some(wants_call));
    found.map(|(_, bit)| Value::Word(*bit))
}

/// A class that the fact does not list is `other`, if it has that value, and is else left to its default.
pub fn class(fact: &Fact, name: &str) -> Option<Value> {
    let bit = fact.word_bit(name).or_else(|_| fact.word_bit("other"));
    bit.ok().map(Value::Word)
}

/// Whether it is `call` or `put` in full. A lone letter may be anything.
pub fn spells_a_right(word: &str) -> bool {
    word.len() > 2 && is_call(word).is_some()
}

pub fn is_call(text: &str) -> Option<bool> {
    let is_one_of = |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if is_one_of(["c", "call", "calls"]) {
        Some(true)
    } else {
        is_one_of(["p", "put", "puts"]).then_some(false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_series_has_one_key() {
        let key = |symbol| {
            Series::parse(symbol)
                .unwrap_or_else(|| panic!("{symbol}"))
                .key()
        };
        let spellings = [
            "XYZ   191220C00052500",
            "O:XYZ191220C00052500",
            ".xyz191220c52.5",
            "XYZ 12/20/2019 52.50 C",
            "XYZ 20DEC19 52.5 C",
            "XYZ Dec 20 2019 Call $52.50",
            "XYZ_122019C52.5",
            "XYZ 191220 52.50C",
            "CALL XYZ    12/20/19    52.500",
            "XYZ US 12/20/19 C52.5 Equity",
            "XY Z 20DEC19 52.5 C",
        ];
        assert!(
            spellings
                .iter()
                .all(|symbol| key(symbol) == key("XYZ191220C00052500"))
        );
        let others = [
            "XYZ191220P00052500",
            "XYZ1191220C00052500",
            "XYZ191221C00052500",
            "XYZ191220C00052000",
        ];
        assert!(
            others
                .iter()
                .all(|symbol| key(symbol) != key("XYZ191220C00052500"))
        );
    }

    #[test]
    fn the_part_that_a_symbol_lacks_is_named() {
        for (symbol, part) in [
            ("191220C00052500", Some("root")),
            ("12/20/2019 50 C", Some("root")),
            ("XYZ 12/20/2019 50", Some("right")),
            ("XYZ 12/20/2019 Call", Some("strike")),
            ("XYZ191220C", Some("strike")),
            ("XYZ 50 Call", Some("expiration")),
            ("XYZ JUL4 14 50 C", Some("expiration")),
            ("XYZ   191320C00052500", Some("expiration")),
            ("XYZ 12/20/2019 50/55 C", None),
            ("BUY XYZ 12/20/2019 50 C", None),
        ] {
            let named = Series::lacking(symbol).and_then(|words| words.split(' ').next());
            assert_eq!(named, part, "{symbol}");
        }
    }

    #[test]
    fn a_ticker_or_a_spread_is_no_series() {
        for symbol in [
            "",
            "XYZ",
            "191220C00052500",
            "XYZ191320C00052500",
            "XYZ191220C00050000/XYZ191220C00055000",
            "XYZ 12/20/2019 50/55 C",
            "/ESZ9 12/20/2019 3000 C",
            "XYZ JUL4 14 50 C",
            "Option Expiration for XYZ 12/20/2019 Put $40.00",
        ] {
            assert_eq!(Series::parse(symbol), None, "{symbol}");
        }
    }
}
