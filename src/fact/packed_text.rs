//! Text of up to eight bytes in one machine word. Most cells are that short, and a loop over their bytes would be
//! mispredicted in every row, since their lengths vary.

use std::hint::select_unpredictable;

use super::amount::POWERS;
use super::{Amount, DecimalMark};

const EACH_BYTE: u64 = u64::MAX / 255;
const HIGH_BITS: u64 = EACH_BYTE * 0x80;

/// The text's last byte is the word's highest. Each byte is XORed with `0`, so digits are their values and the
/// unused bytes read as leading zeros.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PackedText {
    pub word: u64,
    pub length: usize,
}

impl PackedText {
    /// The first `length` bytes of `text`. `None` unless that is 1 to 8, and `text` has 8 bytes to load.
    #[inline(always)]
    pub fn first(text: &[u8], length: usize) -> Option<Self> {
        let word = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
        (length.wrapping_sub(1) < 8).then(|| Self {
            word: word << (64 - 8 * length),
            length,
        })
    }

    /// What [`Amount::from_digits`] gives.
    #[inline(always)]
    pub fn amount(self, mark: DecimalMark) -> Option<Amount> {
        let unlike_mark = self.word ^ EACH_BYTE.wrapping_mul(u64::from(mark.byte() ^ b'0'));
        let marks = unlike_mark.wrapping_sub(EACH_BYTE) & !unlike_mark & HIGH_BITS;
        // The digits before the first mark move up one byte, over it.
        let up_to_mark = marks ^ marks.wrapping_sub(1);
        let closed_up = (self.word & !up_to_mark) | (self.word << 8 & up_to_mark);
        let digits = select_unpredictable(marks == 0, self.word, closed_up);
        let scale = POWERS[8 - up_to_mark.leading_zeros() as usize / 8];
        let has_only_digits =
            (digits.wrapping_add(EACH_BYTE * (0x80 - 10)) | digits) & HIGH_BITS == 0;
        (has_only_digits && self.length > usize::from(marks != 0))
            .then(|| Amount(value(digits).wrapping_mul(scale)))
    }
}

/// Eight digits, the first in the lowest byte, are joined in pairs, then in fours, then all together.
#[inline]
fn value(digits: u64) -> i64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00FF_00FF_00FF_00FF;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32).cast_signed()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_numbers_as_the_plain_reader_does() {
        let mut random = fastrand::Rng::with_seed(2);
        let mut numbers = 0;
        for _ in 0..300_000 {
            let mut byte = || match random.u8(..12) {
                0 => random.u8(..),
                _ => *random.choice(b"0123456789019..,/").unwrap(),
            };
            let text: [u8; 8] = std::array::from_fn(|_| byte());
            let length = random.usize(1..=8);
            let mark = [DecimalMark::Point, DecimalMark::Comma][random.usize(..2)];
            let expected = Amount::from_digits(&text[..length], mark);
            assert_eq!(
                PackedText::first(&text, length).unwrap().amount(mark),
                expected,
                "{:?}",
                &text[..length]
            );
            numbers += usize::from(expected.is_some());
        }
        assert!(numbers > 100_000, "{numbers}");
    }
}
