//! Exact decimal numbers, held as whole hundred-millionths.

use std::fmt;

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, quoted};
use crate::limits::DECIMAL_PLACES;

pub(super) const POWERS: [i64; 9] = [
    1,
    10,
    100,
    1_000,
    10_000,
    100_000,
    1_000_000,
    10_000_000,
    100_000_000,
];
const WHOLE_DIGITS: usize = 10;

/// A price, a count or a factor. Arithmetic on it is exact or it fails.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(pub i64);

/// What stands between a number's whole part and its decimals.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// As in 1,234.50.
    #[default]
    Point,
    /// As in 1.234,50.
    Comma,
}

impl DecimalMark {
    pub(crate) fn byte(self) -> u8 {
        match self {
            Self::Point => b'.',
            Self::Comma => b',',
        }
    }
}

impl Amount {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(POWERS[DECIMAL_PLACES as usize]);
    pub const CENT: Self = Self(Self::ONE.0 / 100);

    pub const fn whole(number: i64) -> Self {
        Self(number * Self::ONE.0)
    }

    /// Digits with at most one decimal mark and eight places; `None` for anything else.
    #[inline]
    pub fn from_digits(text: &[u8], mark: DecimalMark) -> Option<Self> {
        if text.is_empty() || text.len() > 18 {
            return None;
        }
        let mut digits: i64 = 0;
        let mut mark_at = text.len();
        for (index, &byte) in text.iter().enumerate() {
            let digit = byte.wrapping_sub(b'0');
            if digit < 10 {
                // Eighteen digits cannot overflow.
                digits = digits.wrapping_mul(10).wrapping_add(i64::from(digit));
            } else if byte == mark.byte() && mark_at == text.len() && text.len() > 1 {
                mark_at = index;
            } else {
                return None;
            }
        }
        let places = text.len().saturating_sub(mark_at + 1);
        let scale = POWERS.get((DECIMAL_PLACES as usize).checked_sub(places)?)?;
        (mark_at <= WHOLE_DIGITS).then(|| Self(digits.wrapping_mul(*scale)))
    }

    /// A number as typed in a flag or a ruleset: `2.50`, `$2.50`, `.5`, `-1`.
    pub fn parse(text: &str) -> Result<Self> {
        let trimmed = text.trim();
        let unsigned = trimmed.strip_prefix(['-', '+']).unwrap_or(trimmed);
        let digits = unsigned.strip_prefix('$').unwrap_or(unsigned);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let amount = Self::from_parts(whole, fraction)
            .map_err(|cause| Error::new(format!("{} {cause}", quoted(text))))?;
        let sign = if trimmed.starts_with('-') { -1 } else { 1 };
        Ok(Self(sign * amount.0))
    }

    /// The digits on either side of the decimal mark. The error completes a sentence about the text.
    pub fn from_parts(whole: &str, fraction: &str) -> Result<Self, &'static str> {
        let mut digits = whole.bytes().chain(fraction.bytes());
        if whole.len() + fraction.len() == 0 || !digits.all(|byte| byte.is_ascii_digit()) {
            return Err("is not a number");
        }
        let whole = whole.trim_start_matches('0');
        let fraction = fraction.trim_end_matches('0');
        if whole.len() > WHOLE_DIGITS {
            return Err("is too large");
        }
        let spare_places = (DECIMAL_PLACES as usize).checked_sub(fraction.len());
        let spare_places = spare_places.ok_or("has more than 8 decimal places")?;
        let digits = whole.bytes().chain(fraction.bytes());
        let number = digits.fold(0, |sum, byte| sum * 10 + i64::from(byte - b'0'));
        Ok(Self(number * POWERS[spare_places]))
    }

    /// `None` unless the quotient is exact.
    pub fn checked_div(self, other: Self) -> Option<Self> {
        let scaled = i128::from(self.0) * i128::from(Self::ONE.0);
        (scaled.checked_rem(other.0.into())? == 0)
            .then(|| Self::bounded(scaled / i128::from(other.0)))?
    }

    /// To eight places, with a half rounded away from zero.
    pub fn rounded_div(self, other: Self) -> Option<Self> {
        let halves =
            (2 * i128::from(self.0) * i128::from(Self::ONE.0)).checked_div(other.0.into())?;
        Self::bounded((halves + halves.signum()) / 2)
    }

    pub fn checked_add(self, other: Self) -> Option<Self> {
        Self::bounded(i128::from(self.0) + i128::from(other.0))
    }

    /// `None` where the product would have to be rounded, or is too large.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let product = i128::from(self.0) * i128::from(other.0);
        let one = i128::from(Self::ONE.0);
        (product % one == 0).then(|| Self::bounded(product / one))?
    }

    fn bounded(units: i128) -> Option<Self> {
        let units = i64::try_from(units).ok()?;
        (units.unsigned_abs() < 10_u64.pow(18)).then_some(Self(units))
    }

    /// With two decimal places, or more where it has them.
    pub fn to_decimal(self) -> Decimal {
        let mut decimal = Decimal::new(self.0, DECIMAL_PLACES).normalize();
        decimal.rescale(decimal.scale().max(2));
        decimal
    }

    /// Rounded down.
    pub fn in_units(self, unit: Self) -> i128 {
        i128::from(self.0 / unit.0)
    }

    pub fn of_units(count: i128, unit: Self) -> Self {
        let count = i64::try_from(count).unwrap_or(i64::MAX);
        Self(count.saturating_mul(unit.0))
    }

    pub fn is_whole(self) -> bool {
        self.0 % Self::ONE.0 == 0
    }

    /// Whether it has three places at most, so that it holds no residue of a float.
    #[inline]
    pub fn is_whole_thousandths(self) -> bool {
        self.0 % (Self::ONE.0 / 1000) == 0
    }

    /// Appends the number with at least `places` decimal places, and more where it has them.
    pub fn write(self, places: usize, out: &mut String) {
        let mut digits = [b'0'; 20];
        let mut rest = self.0.unsigned_abs();
        let mut start = digits.len();
        // Most amounts are whole cents, whose last six digits are the zeros already there.
        if rest.is_multiple_of(1_000_000) {
            (rest, start) = (rest / 1_000_000, start - 6);
        }
        while rest > 0 {
            start -= 1;
            digits[start] += (rest % 10) as u8;
            rest /= 10;
        }
        let point = digits.len() - DECIMAL_PLACES as usize;
        let last = digits.iter().rposition(|&digit| digit != b'0');
        let end = last.map_or(0, |last| last + 1).max(point + places);
        if self.0 < 0 {
            out.push('-');
        }
        let whole = &digits[start.min(point - 1)..point];
        out.extend(whole.iter().copied().map(char::from));
        if end > point {
            out.push('.');
            out.extend(digits[point..end].iter().copied().map(char::from));
        }
    }

    pub fn text(self, places: usize) -> String {
        let mut text = String::new();
        self.write(places, &mut text);
        text
    }
}

/// As money: two decimal places, or more where it has them.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(2))
    }
}

/// The greatest common divisor of two numbers that are not negative.
#[inline]
pub fn gcd(left: i128, right: i128) -> i128 {
    if right == 0 || left == 1 {
        left
    } else {
        gcd(right, left % right)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_of_fifteen_cents_is_not_rounded() {
        let half = Amount::parse("0.15")
            .unwrap()
            .checked_mul(Amount::parse(".5").unwrap());
        assert_eq!(half.unwrap().to_string(), "0.075");
        assert_eq!(Amount(1).checked_mul(Amount::parse(".5").unwrap()), None);
    }

    #[test]
    fn both_readers_agree_with_rust_decimal() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let exact = Decimal::new(random.i64(0..1_000_000_000), random.u32(0..=8));
            let text = exact.to_string();
            let amount = Amount::parse(&text).unwrap();

            assert_eq!(
                Amount::from_digits(text.as_bytes(), DecimalMark::Point),
                Some(amount)
            );
            assert_eq!(Decimal::from_str_exact(&amount.to_string()).unwrap(), exact);
        }
    }

    #[test]
    fn text_that_is_no_exact_number_is_refused() {
        for text in [
            "",
            ".",
            "-",
            "1e3",
            "1.2.3",
            "NaN",
            "0.123456789",
            "99999999999",
            "１",
        ] {
            assert!(Amount::parse(text).is_err(), "{text}");
            assert_eq!(
                Amount::from_digits(text.as_bytes(), DecimalMark::Point),
                None,
                "{text}"
            );
        }
    }
}
