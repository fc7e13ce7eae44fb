//! Numbers as people and programs save them.

use super::{Amount, DecimalMark};
use crate::error::{Error, Result, quoted};

const GROUP_SIGNS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}'];

/// The digits and marks of `-$1,299.60`, `@2.02`, `(3)` or `3-`, and whether the number is negative.
fn undressed(text: &str) -> (&str, bool) {
    let text = text.trim().trim_start_matches('\'');
    let opened = text.strip_prefix('(');
    let bracketed = opened.and_then(|inner| inner.strip_suffix(')'));
    let is_figure = |rest: &&str| rest.starts_with(|c: char| c.is_ascii_digit());
    let negated = bracketed.or(text.strip_suffix('-').filter(is_figure));
    let mut rest = negated.unwrap_or(text);
    let mut is_negative = negated.is_some();
    for prefix in ["@", "+", "-", "\u{2212}", "USD", "US$", "$", "-"] {
        if let Some(after) = rest.strip_prefix(prefix) {
            let is_minus = matches!(prefix, "-" | "\u{2212}");
            if !(is_minus && is_negative) {
                is_negative |= is_minus;
                rest = after.trim_start();
            }
        }
    }
    let bare = rest.strip_suffix('$').or(rest.strip_suffix("USD"));
    (bare.unwrap_or(rest).trim_end(), is_negative)
}

/// Whether a spreadsheet would take the text for a number or a price, and not run it.
pub fn is_plain_number(text: &str) -> bool {
    !text.starts_with(['\t', '\r'])
        && (undressed(text)
            .0
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
            || read_number(text, DecimalMark::Point).is_ok())
}

/// `1` for `1.0` or `1,00`, which a spreadsheet makes of a whole number. Any other text is left as it is.
#[inline]
pub fn without_zero_decimals(text: &str) -> &str {
    let before_zeros = text.strip_suffix("00").or(text.strip_suffix('0'));
    let whole = before_zeros.and_then(|rest| rest.strip_suffix(['.', ',']));
    let is_whole =
        |whole: &&str| !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit());
    whole.filter(is_whole).unwrap_or(text)
}

/// How a source's numbers differ from plain ones.
#[derive(Debug, Clone, Copy, Default)]
pub struct Scale {
    /// How many places the decimal mark moves to the left.
    pub shift: u32,
    /// Whether a number with too many places, such as an average, is rounded.
    pub rounds: bool,
}

/// Float residue, within 1e-9 of a four-place figure, is that figure, and whole cents in single precision are those
/// cents. Nothing else is rounded.
pub fn read_number(text: &str, mark: DecimalMark) -> Result<Amount> {
    read_scaled(text, mark, Scale::default())
}

pub fn read_scaled(text: &str, mark: DecimalMark, scale: Scale) -> Result<Amount> {
    let fault = |cause: &str| Error::new(format!("{} {cause}", quoted(text)));
    let (digits, negative) = undressed(text);
    let (digits, exponent) = match digits.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, exponent.parse::<i8>()),
        None => (digits, Ok(0)),
    };
    let exponent = exponent.map_err(|_| fault("is not a number"))?;
    let parts = digits.split_once(char::from(mark.byte()));
    let (whole, fraction) = parts.unwrap_or((digits, ""));
    let (decimals, group_mark) = match mark {
        DecimalMark::Point => ("points", ','),
        DecimalMark::Comma => ("commas", '.'),
    };
    let whole = ungrouped(whole, group_mark).ok_or_else(|| match evidence(text) {
        Evidence::Shows(other) if other != mark => fault(&format!(
            "does not fit this file, which has decimal {decimals}"
        )),
        _ => fault("is not a number"),
    })?;
    if whole.len() + fraction.len() == 0 || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(fault("is not a number"));
    }
    let exponent = isize::from(exponent).saturating_sub_unsigned(scale.shift as usize);
    let padding = "0".repeat(exponent.unsigned_abs());
    let all = format!("{padding}{whole}{fraction}{padding}");
    let (whole, fraction) =
        all.split_at((padding.len() + whole.len()).saturating_add_signed(exponent));
    let rounded = || rounded(whole, fraction).filter(|_| scale.rounds);
    let amount = single_precision_cents(whole, fraction)
        .map_or_else(|| Amount::from_parts(whole, fraction), Ok)
        .or_else(|cause| without_residue(whole, fraction).ok_or(cause))
        .or_else(|cause| rounded().ok_or(cause))
        .map_err(fault)?;
    Ok(if negative { Amount(-amount.0) } else { amount })
}

/// Groups must be true thousands, so that `1,50` is never read as 150.
fn ungrouped(whole: &str, group_mark: char) -> Option<String> {
    let groups = Vec::from_iter(whole.split(|c| c == group_mark || GROUP_SIGNS.contains(&c)));
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !whole.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    Some(groups.concat()).filter(|digits| {
        (groups.len() == 1 || is_grouped) && digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}

fn without_residue(whole: &str, fraction: &str) -> Option<Amount> {
    let (places, residue) = fraction.split_at_checked(4)?;
    let figure = Amount::from_parts(whole, places).ok()?;
    match residue.trim_end_matches('0') {
        residue if residue.starts_with("00000") || residue == "00001" => Some(figure),
        residue if residue.starts_with("99999") => figure.checked_add(Amount(Amount::CENT.0 / 100)),
        _ => None,
    }
}

/// The cents whose nearest single-precision number, printed to so many places, is these digits: `2.4000001` is 2.40,
/// and `2.4000002` is not. That number is worked out in integers.
fn single_precision_cents(whole: &str, fraction: &str) -> Option<Amount> {
    const SIGNIFICANT_BITS: u32 = 24;
    const MOST_PLACES: usize = 12;
    let fraction = fraction.trim_end_matches('0');
    let whole = whole.trim_start_matches('0');
    if fraction.len() < 4 || whole.len() > 5 {
        return None;
    }
    let places = fraction.len().min(MOST_PLACES);
    let digits: u128 = format!("{whole}{}", &fraction[..places]).parse().ok()?;
    let unit = 10_u128.pow(places as u32);
    let cents = (digits * 100 + unit / 2) / unit;
    // The single-precision number is `mantissa / 2^shift`.
    let shift = (0..40).find(|shift| (cents << shift) / 100 >= 1 << (SIGNIFICANT_BITS - 1))?;
    let mantissa = ((cents << shift) + 50) / 100;
    // Digits that were printed are off by half of their last place at most, and those that were cut by more.
    let halves = if fraction.len() > places { 4 } else { 1 };
    let is_near = 2 * (digits << shift).abs_diff(mantissa * unit) <= halves << shift;
    is_near.then(|| Amount::of_units(cents.cast_signed(), Amount::CENT))
}

fn rounded(whole: &str, fraction: &str) -> Option<Amount> {
    let (places, rest) = fraction.split_at_checked(crate::limits::DECIMAL_PLACES as usize)?;
    let figure = Amount::from_parts(whole, places).ok()?;
    figure.checked_add(Amount(i64::from(rest >= "5")))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    None,
    /// `1,500` or `1.500`: the mark could be either kind.
    Ambiguous,
    Shows(DecimalMark),
}

pub fn evidence(text: &str) -> Evidence {
    let (digits, _) = undressed(text);
    let last = digits.rfind(['.', ',']);
    let Some(last) = last.filter(|_| !digits.contains(char::is_alphabetic)) else {
        return Evidence::None;
    };
    let before = &digits[..last];
    let sign = char::from(digits.as_bytes()[last]);
    let after = &digits[last + 1..];
    let [own, other] = match sign {
        '.' => [DecimalMark::Point, DecimalMark::Comma],
        _ => [DecimalMark::Comma, DecimalMark::Point],
    };
    match after.len() == 3 && ungrouped(digits, sign).is_some() {
        true if before.contains(sign) => Evidence::Shows(other),
        true => Evidence::Ambiguous,
        false => Evidence::Shows(own),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_are_read_as_people_save_them() {
        for (text, expected) in [
            ("$1.90", "1.90"),
            ("@2.02", "2.02"),
            (".22", "0.22"),
            ("1.6200000000", "1.62"),
            ("1,299.60", "1299.60"),
            ("-$75.60", "-75.60"),
            ("(3)", "-3.00"),
            ("5e-02", "0.05"),
            ("1.5E+2", "150.00"),
            ("0.30000000000000004", "0.30"),
            ("1.1999999999999999", "1.20"),
            ("0.300000001", "0.30"),
            ("0.12345", "0.12345"),
            ("0.30000002", "0.30000002"),
            ("1.00000001", "1.00000001"),
            ("1.1000001", "1.1000001"),
            ("2.4000002", "2.4000002"),
            ("-2.5999999", "-2.60"),
        ] {
            assert_eq!(
                read_number(text, DecimalMark::Point).unwrap().to_string(),
                expected,
                "{text}"
            );
        }
        assert_eq!(
            read_number("1.299,60", DecimalMark::Comma)
                .unwrap()
                .to_string(),
            "1299.60"
        );
    }

    #[test]
    fn a_scale_moves_the_mark_and_only_an_average_is_rounded() {
        for (text, shift, rounds, expected) in [
            ("105", 2, false, Some("1.05")),
            ("-1,100.00", 2, false, Some("-11.00")),
            ("750000000", 9, false, Some("0.75")),
            ("1.0333333333", 0, true, Some("1.03333333")),
            ("166.66666667", 2, true, Some("1.66666667")),
            ("1.0333333333", 0, false, None),
        ] {
            let read = read_scaled(text, DecimalMark::Point, Scale { shift, rounds });
            assert_eq!(
                read.ok().map(|amount| amount.to_string()).as_deref(),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    fn whole_cents_in_single_precision_are_those_cents_however_they_are_printed() {
        for cents in (1..3_000).chain((3_000..800_000).step_by(397)) {
            let exact = Amount::of_units(cents, Amount::CENT);
            let single = f64::from(exact.to_string().parse::<f32>().unwrap());
            let fixed = [4, 6, 7, 8, 9, 10, 14, 20].map(|places| format!("{single:.places$}"));
            for text in fixed
                .into_iter()
                .chain([single.to_string(), format!("{single:.8e}")])
            {
                assert_eq!(read_number(&text, DecimalMark::Point), Ok(exact), "{text}");
            }
        }
    }

    #[test]
    fn nothing_is_guessed_or_rounded() {
        for text in [
            "1,50",
            "0,500",
            "1.2.3",
            "--1",
            "0.300000002",
            "0.3333333333",
            "1e99",
            "e5",
            "€2",
            "inf",
            "$",
        ] {
            assert!(read_number(text, DecimalMark::Point).is_err(), "{text}");
        }
        assert!(read_number("14.50", DecimalMark::Comma).is_err());
    }
}
