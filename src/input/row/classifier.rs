//! Sorts the rows of a block into classes, a column at a time. Rows of one class are read alike, but for the size of
//! their numbers, so only one of them needs the full reader.

use std::convert::Infallible;

use super::RowReader;
use super::cell_cache::CellCache;
use super::fields::NumberColumn;
use super::filter::RowFilter;
use super::stamps::Stamps;
use crate::evaluate::DateRanges;
use crate::fact::{Amount, Fact, Zones};
use crate::input::format::Span;
use crate::input::{Block, FileReading};
use crate::layout::{Assumption, Vocabulary};

/// A column with more different words than this leaves the rest to the full reader.
const WORDS: u8 = 32;
/// Empty, zero, or more.
const SIZES: u64 = 3;

#[derive(Clone, Copy, Default)]
pub struct Sorted {
    /// Rows that need the full reader have the highest bit.
    class: u64,
    /// Zero for an empty cell, and past the last column.
    pub numbers: [i64; Self::NUMBERS],
}

impl Sorted {
    pub const NUMBERS: usize = 8;
    const SLOW: u64 = 1 << 63;

    #[inline]
    pub fn class(&self) -> Option<u64> {
        Some(self.class).filter(|class| *class < Self::SLOW)
    }

    /// `weight` is the number of classes that the earlier columns make.
    #[inline(always)]
    fn add(&mut self, digit: Option<u64>, weight: u64) {
        self.class = digit.map_or(Self::SLOW, |digit| {
            self.class.wrapping_add(digit.wrapping_mul(weight))
        });
    }
}

pub struct Classifier<'a> {
    reading: &'a FileReading<'a>,
    pub width: usize,
    numbers: Vec<NumberColumn<'a>>,
    /// Each column numbers its words as they come.
    words: Vec<(usize, CellCache<Option<u8>>, u8)>,
    /// Columns that give no fact, and whose cells must only be harmless.
    gates: Vec<(usize, Gate<'a>, CellCache<bool>)>,
    symbol: Option<(usize, RowFilter)>,
    /// The columns of the date and of any time of its own.
    moment: Option<(usize, Option<usize>, Stamps)>,
}

#[derive(Clone, Copy)]
enum Gate<'a> {
    Asset(&'static Vocabulary),
    Assumed(&'a Assumption),
}

impl<'a> RowReader<'a> {
    /// `None` if the layout does more than name columns.
    pub fn classifier(&self, ranges: DateRanges) -> Option<Classifier<'a>> {
        let reading = self.reading;
        let fields = &self.fields;
        let filter = self.filter.clone()?;
        let columns = fields.columns;
        let moment = match (columns.timestamp, columns.date, columns.time) {
            (None, None, None) => None,
            (Some(column), _, None) | (None, Some(column), _)
                if reading.notation.pattern.is_none() =>
            {
                let clock = reading.history.schema.clock_boundaries();
                let stamps = Stamps::new(ranges, &clock, Zones::new(reading.notation.zone))?;
                Some((column, columns.time, stamps))
            }
            _ => return None,
        };
        let choices = fields.choices.iter().map(|(column, ..)| *column);
        let words = choices.chain(columns.exchange);
        let asset = columns
            .asset
            .map(|column| (column, Gate::Asset(fields.vocabulary)));
        let assumed = reading.assumptions.iter();
        let assumed = assumed.map(|assumption| (assumption.column, Gate::Assumed(assumption)));
        let gates = asset.into_iter().chain(assumed);
        let is_plain = self.mapper.is_none()
            && fields.namesakes.is_empty()
            && reading.plan.skips.is_empty()
            && reading.plan.corrections.is_none()
            && reading.plan.legs_share.is_empty()
            && self.usual_width >= reading.table.names().len()
            && (columns.symbol.is_some() || filter.passes_at_a_glance(&[]));
        let classifier = Classifier {
            reading,
            width: self.usual_width,
            numbers: fields.numbers.clone(),
            words: words
                .map(|column| (column, CellCache::default(), 0))
                .collect(),
            gates: gates
                .map(|(column, gate)| (column, gate, CellCache::default()))
                .collect(),
            symbol: columns.symbol.map(|column| (column, filter)),
            moment,
        };
        (is_plain && classifier.fits()).then_some(classifier)
    }
}

impl<'a> Classifier<'a> {
    fn fits(&self) -> bool {
        let moments = self.moment.iter().map(|(.., stamps)| stamps.classes());
        let words = self.words.iter().map(|_| WORDS.into());
        let mut digits = moments
            .chain(words)
            .chain(self.numbers.iter().map(|_| SIZES));
        let classes = digits.try_fold(1, u64::checked_mul);
        (1..Sorted::NUMBERS).contains(&self.numbers.len())
            && classes.is_some_and(|classes| classes < Sorted::SLOW)
    }

    /// The fact's place among a row's numbers.
    pub fn place_of(&self, fact: &Fact) -> Option<usize> {
        self.numbers
            .iter()
            .position(|number| number.fact.id == fact.id)
    }

    pub fn sort(&mut self, block: &Block<'_>, rows: &mut Vec<Sorted>) {
        rows.resize(block.rows(), Sorted::default());
        rows.iter_mut().for_each(|row| row.class = 0);
        let mut weight = 1;
        for (place, number) in self.numbers.iter().enumerate() {
            sort_numbers(block, rows, number, self.reading, place, weight);
            weight *= SIZES;
        }
        // A row without a number may be blank.
        rows.iter_mut()
            .filter(|row| row.class == 0)
            .for_each(|row| row.class = Sorted::SLOW);
        for (column, cache, seen) in &mut self.words {
            sort_by(block, rows, *column, weight, |cell| {
                let next = || {
                    *seen = seen.saturating_add(1);
                    Some(*seen - 1).filter(|word| *word < WORDS)
                };
                cached(cache, cell, next).map(u64::from)
            });
            weight *= u64::from(WORDS);
        }
        for (column, gate, cache) in &mut self.gates {
            let gate = *gate;
            let is_harmless = |text: &str| match gate {
                Gate::Asset(vocabulary) => vocabulary.kind_of_asset(text).is_none(),
                Gate::Assumed(assumption) => !assumption.is_broken_by(text, self.reading.history),
            };
            sort_by(block, rows, *column, 0, |cell| {
                (cell.is_empty() || cached(cache, cell, || is_harmless(cell.text()))).then_some(0)
            });
        }
        if let Some((column, filter)) = &self.symbol {
            sort_by(block, rows, *column, 0, |cell| {
                filter.passes_at_a_glance(cell.bytes()).then_some(0)
            });
        }
        match &mut self.moment {
            Some((column, None, stamps)) => {
                sort_by(block, rows, *column, weight, |cell| {
                    match cell.bytes().split_first_chunk()? {
                        (date, [b'T' | b' ', time @ ..] | time @ []) => {
                            stamps.class(date, time).map(u64::from)
                        }
                        _ => None,
                    }
                })
            }
            Some((column, Some(times), stamps)) => {
                let mut times = block.column(*times);
                sort_by(block, rows, *column, weight, |cell| {
                    let time = times.next()?.bytes();
                    stamps
                        .class(cell.bytes().try_into().ok()?, time)
                        .map(u64::from)
                });
            }
            None => {}
        }
    }
}

#[inline(always)]
fn cached<T: Copy>(cache: &mut CellCache<T>, cell: Span<'_>, work_out: impl FnOnce() -> T) -> T {
    let Ok(value) = cache.of(
        cell.packed(),
        || cell.text(),
        || Ok::<_, Infallible>(work_out()),
    );
    value
}

#[inline(never)]
fn sort_by(
    block: &Block<'_>,
    rows: &mut [Sorted],
    column: usize,
    weight: u64,
    mut digit: impl FnMut(Span<'_>) -> Option<u64>,
) {
    for (row, cell) in rows.iter_mut().zip(block.column(column)) {
        row.add(digit(cell), weight);
    }
}

#[inline(never)]
fn sort_numbers(
    block: &Block<'_>,
    rows: &mut [Sorted],
    number: &NumberColumn<'_>,
    reading: &FileReading<'_>,
    place: usize,
    weight: u64,
) {
    let number = *number;
    let mark = reading.notation.mark;
    let place = place % Sorted::NUMBERS;
    for (row, cell) in rows.iter_mut().zip(block.column(number.column)) {
        let amount = number.plain(cell.packed(), mark);
        row.numbers[place] = amount.map_or(0, |amount| amount.0);
        row.add(
            amount
                .map(|amount| 1 + u64::from(amount != Amount::ZERO))
                .or(cell.is_empty().then_some(0)),
            weight,
        );
    }
}
