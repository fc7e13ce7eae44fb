//! A paragraph's label, and each way in which it could be counted.

use std::fmt;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    /// Without its brackets or its point.
    text: String,
    form: Form,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Form {
    /// `(a)`
    Enclosed,
    /// `a.`
    Pointed,
    /// `.01`, as interpretations are numbered.
    Decimal,
}

/// In the order in which they usually nest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Counting {
    Letters,
    Figures,
    Roman,
    Capitals,
    CapitalRoman,
}

/// What the labels of one level have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Series(Counting, Form);

/// One way of counting a label.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Count {
    pub series: Series,
    pub number: u32,
}

impl Label {
    /// The label that `text` begins with, and its length in letters.
    pub fn starting(text: &[char]) -> Option<(Self, usize)> {
        const LONGEST: usize = 7;
        let word = |from: usize| -> String {
            let rest = text.iter().skip(from).take(LONGEST + 1);
            rest.take_while(|letter| letter.is_ascii_alphanumeric())
                .collect()
        };
        let (form, own) = match text.first()? {
            '(' => (Form::Enclosed, word(1)),
            '.' => (Form::Decimal, word(1)),
            _ => (Form::Pointed, word(0)),
        };
        let ends = |at: usize| text.get(at).is_none_or(|next| " .-–—".contains(*next));
        let length = match form {
            Form::Enclosed if text.get(own.len() + 1) == Some(&')') => own.len() + 2,
            Form::Decimal if own.len() == 2 && own.bytes().all(|byte| byte.is_ascii_digit()) => 3,
            Form::Pointed
                if text.get(own.len()) == Some(&'.') && ends(own.len() + 1) && own.len() <= 4 =>
            {
                own.len() + 1
            }
            _ => return None,
        };
        let label = Self { text: own, form };
        (!label.counts().is_empty()).then_some((label, length))
    }

    pub fn is_pointed(&self) -> bool {
        self.form == Form::Pointed
    }

    /// `(i)` is the ninth letter, and the first numeral.
    pub fn counts(&self) -> Vec<Count> {
        use Counting::*;
        let lower = self.text.to_lowercase();
        let first = lower.bytes().next().filter(u8::is_ascii_lowercase);
        let as_letters = first.map(|own| u32::from(own - b'a') + 1 + 26 * (lower.len() as u32 - 1));
        let as_letters = as_letters.filter(|number| lower.len() <= 3 && letters(*number) == lower);
        let as_roman = (1..90)
            .find(|number| lower.starts_with(['i', 'v', 'x', 'l']) && roman(*number) == lower);
        let ways = match self.text.parse::<u8>() {
            Ok(number) => vec![(Figures, Some(number.into()))],
            Err(_) if self.text == lower => vec![(Letters, as_letters), (Roman, as_roman)],
            Err(_) if self.text == lower.to_uppercase() => {
                vec![(Capitals, as_letters), (CapitalRoman, as_roman)]
            }
            Err(_) => Vec::new(),
        };
        let count = |(counting, number): (Counting, Option<u32>)| {
            let series = Series(counting, self.form);
            number.map(|number| Count { series, number })
        };
        ways.into_iter().filter_map(count).collect()
    }
}

impl Series {
    /// Such a paragraph stands directly under its rule.
    pub fn is_outermost(self) -> bool {
        self.1 == Form::Decimal
    }
}

/// As a citation has it.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.number;
        match self.series {
            Series(_, Form::Decimal) => write!(f, ".{number:02}"),
            Series(Counting::Figures, _) => write!(f, "({number})"),
            Series(Counting::Letters, _) => write!(f, "({})", letters(number)),
            Series(Counting::Capitals, _) => write!(f, "({})", letters(number).to_uppercase()),
            Series(Counting::Roman, _) => write!(f, "({})", roman(number)),
            Series(Counting::CapitalRoman, _) => write!(f, "({})", roman(number).to_uppercase()),
        }
    }
}

/// After `z` comes `aa`, and then `bb`.
pub fn letters(number: u32) -> String {
    let index = number.saturating_sub(1) as usize;
    let letter = char::from(b'a' + (index % 26) as u8);
    letter.to_string().repeat((index / 26 + 1).min(9))
}

pub fn roman(number: u32) -> String {
    const ONES: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    const TENS: [&str; 10] = ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"];
    [TENS[number as usize / 10 % 10], ONES[number as usize % 10]].concat()
}
