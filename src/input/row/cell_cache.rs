//! Remembers what a column's cells meant, since it repeats a few words millions of times.

use foldhash::HashMap;

use crate::fact::PackedText;
use crate::input::Record;

const SLOTS: usize = 256;
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
/// Bounds the memory that a column of ever new texts can take.
const MOST_BYTES: usize = 1 << 18;

#[derive(Debug, Clone)]
pub struct CellCache<T> {
    /// The latest short cell with each hash, which is found without a branch on its length.
    recent: Box<[Option<(PackedText, T)>; SLOTS]>,
    known: HashMap<String, T>,
    bytes: usize,
    multiplier: u64,
}

impl<T: Copy> Default for CellCache<T> {
    fn default() -> Self {
        Self {
            recent: Box::new([None; SLOTS]),
            known: HashMap::default(),
            bytes: 0,
            multiplier: GOLDEN,
        }
    }
}

impl<T: Copy> CellCache<T> {
    #[inline(always)]
    pub fn get<E>(
        &mut self,
        record: &Record<'_>,
        column: Option<usize>,
        work_out: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        self.of(record.packed(column), || record.cell(column), work_out)
    }

    #[inline(always)]
    pub fn of<'t, E>(
        &mut self,
        packed: Option<PackedText>,
        text: impl FnOnce() -> &'t str,
        work_out: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(packed) = packed else {
            return self.by_text(text(), work_out);
        };
        match self.recent[self.slot(packed)] {
            Some((known, value)) if known == packed => Ok(value),
            _ => self
                .by_text(text(), work_out)
                .inspect(|value| self.keep(packed, *value)),
        }
    }

    #[inline]
    fn slot(&self, packed: PackedText) -> usize {
        ((packed.word ^ packed.word >> 29).wrapping_mul(self.multiplier) >> 56) as usize
    }

    /// Where a few words collide, another multiplier soon parts them.
    #[inline(never)]
    fn keep(&mut self, packed: PackedText, value: T) {
        if self.recent[self.slot(packed)].is_some() && self.known.len() < 16 {
            self.multiplier = self.multiplier.wrapping_mul(GOLDEN);
            self.recent.fill(None);
        }
        self.recent[self.slot(packed)] = Some((packed, value));
    }

    #[inline(never)]
    fn by_text<E>(&mut self, text: &str, work_out: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(value) = self.known.get(text) {
            return Ok(*value);
        }
        work_out().inspect(|value| {
            if self.bytes < MOST_BYTES {
                self.bytes += text.len() + size_of::<(String, T)>();
                self.known.insert(text.to_owned(), *value);
            }
        })
    }
}
