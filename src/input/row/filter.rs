//! Tells the rows that are plainly no single option order, whatever the layout: stock, spreads, totals, headers.

use std::convert::Infallible;

use super::cell_cache::CellCache;
use super::fields::{Fields, LONGEST_TICKER};
use super::shape::other_delimiter;
use crate::error::{Error, quoted};
use crate::fact::{Series, is_call, spells_a_right};
use crate::input::{Fault, FileReading, Record};
use crate::layout::{Field, RowKind, Vocabulary, has_digit, is_figure};

/// A branch on whether it is a call or a put could not be predicted.
const IS_RIGHT: [bool; 256] = {
    let mut table = [false; 256];
    (table[b'C' as usize], table[b'P' as usize]) = (true, true);
    table
};

#[derive(Clone)]
pub struct RowFilter {
    skips_bare_symbols: bool,
    assets: CellCache<Option<RowKind>>,
}

impl RowFilter {
    pub fn new(reading: &FileReading<'_>) -> Self {
        Self {
            skips_bare_symbols: reading.skips_bare_symbols(),
            assets: CellCache::default(),
        }
    }

    /// Returns false for what seems a single option, though its series cannot be read.
    #[inline(always)]
    pub fn check(
        &mut self,
        fields: &mut Fields<'_>,
        row: &Record<'_>,
        is_short: bool,
    ) -> Result<bool, Fault> {
        if !row.bytes(fields.columns.asset).is_empty() {
            self.check_asset(fields, row)?;
        }
        if self.passes_at_a_glance(row.bytes(fields.columns.symbol)) {
            return Ok(true);
        }
        self.check_symbol(fields, row, is_short)
    }

    #[inline(always)]
    pub fn passes_at_a_glance(&self, symbol: &[u8]) -> bool {
        let is_standard_symbol = (16..=21).contains(&symbol.len())
            && IS_RIGHT[usize::from(symbol[symbol.len() - 9])]
            && symbol[symbol.len() - 8].is_ascii_digit()
            && symbol[0].is_ascii_alphabetic();
        is_standard_symbol
            || (!self.skips_bare_symbols
                && symbol.len() < LONGEST_TICKER
                && symbol.first() != Some(&b'/'))
    }

    #[inline(never)]
    fn check_asset(&mut self, fields: &mut Fields<'_>, row: &Record<'_>) -> Result<(), Fault> {
        let column = fields.columns.asset;
        let kind = || Ok::<_, Infallible>(fields.vocabulary.kind_of_asset(row.cell(column)));
        match self.assets.get(row, column, kind) {
            // `Equity` is then the kind of option.
            Ok(Some(RowKind::Stock)) if fields.series(row).is_some() => Ok(()),
            Ok(Some(kind)) => Err(kind.into()),
            Ok(None) => Ok(()),
        }
    }

    #[inline(never)]
    fn check_symbol(
        &self,
        fields: &mut Fields<'_>,
        row: &Record<'_>,
        is_short: bool,
    ) -> Result<bool, Fault> {
        if fields.series(row).is_some() {
            return Ok(true);
        }
        let columns = fields.columns;
        let symbol = fields.symbol(row);
        let vocabulary = fields.vocabulary;
        let class = row.cell(columns.class).trim();
        let ticker = if symbol.is_empty() { class } else { symbol };
        let legs = symbol.split(['/', ',', '+', ';', '|']);
        let legs = legs.filter(|leg| Series::parse(leg).is_some());
        let is_spread = |text| vocabulary.spreads.has_a_word_of(text);
        if legs.count() > 1 || is_spread(symbol) || is_spread(row.cell(columns.description)) {
            return Err(RowKind::Legs.into());
        }
        // Futures and their options.
        if ticker.trim_start_matches('.').starts_with('/') {
            return Err(RowKind::Other.into());
        }
        if !self.skips_bare_symbols {
            return Ok(true);
        }
        let unclear = |text: &str| {
            let [text, part] = [quoted(text), fields.missing_part(row)];
            Fault::error(format!(
                "no option series can be read from {text}, so it may not be a single option{part}"
            ))
        };
        if fields.has_series_parts(row) {
            let [expiration, strike, right] = [columns.expiration, columns.strike, columns.right]
                .map(|column| row.cell(column).trim());
            let is_one = is_figure(strike) && !strike.contains('/') && is_call(right).is_some();
            let parts = [ticker, expiration, strike, right].join(" ");
            return is_one.then_some(false).ok_or_else(|| unclear(parts.trim()));
        }
        let description = row.cell(columns.description).trim();
        let is_pair = |word: &str| word.matches('/').count() == 1;
        match (rights_in(ticker), rights_in(description)) {
            (1, _) if !ticker.split_whitespace().any(is_pair) => Ok(false),
            (0, _) if vocabulary.options.has(row.cell(columns.asset)) => Ok(false),
            (0, 0) if ticker.is_empty() && fields.has_a_price(row) => Ok(false),
            (0, 0) if is_short && !fields.has_a_price(row) && row.filled().count() > 1 => {
                Err(Fault::error(
                    "the row has too few cells, no option series and no price, so it may be cut short",
                ))
            }
            (0, 0) if ticker.is_empty() => {
                Err(Fault::Skipped("no option symbol and no price".into()))
            }
            (0, 0) if describes_an_option(description) => Err(unclear(description)),
            (0, 0) if ticker.len() <= LONGEST_TICKER || !has_digit(ticker) => {
                Err(RowKind::Stock.into())
            }
            (0, 1..) => Err(unclear(description)),
            _ => Err(unclear(ticker)),
        }
    }
}

/// `Call` or `put` with a strike and a date, or in front of either. A fund such as `S&P 500 Covered Call ETF` has neither.
fn describes_an_option(text: &str) -> bool {
    let numbers = text.split([' ', '/', '-']).filter(|word| has_digit(word));
    let right = words(text).position(spells_a_right);
    right.is_some_and(|place| numbers.count() > usize::from(place > 0))
}

/// How often a text has a call or a put beside a number, as in `Jul 70 Put` or `70P`. A ticker has none.
fn rights_in(text: &str) -> usize {
    let is_digit = |letter: char| letter.is_ascii_digit();
    if text.len() <= LONGEST_TICKER {
        return 0;
    }
    let mut pieces: Vec<&str> = Vec::new();
    for mut rest in text.split(|letter: char| !letter.is_alphanumeric()) {
        while !rest.is_empty() {
            let is_number = rest.starts_with(is_digit);
            let end = rest.find(|letter| is_digit(letter) != is_number);
            let (piece, more) = rest.split_at(end.unwrap_or(rest.len()));
            pieces.push(piece);
            rest = more;
        }
    }
    let is_number = |at: usize| pieces.get(at).is_some_and(|piece| has_digit(piece));
    // The first piece is the root, which may be `C` or `P`.
    (1..pieces.len())
        .filter(|at| is_call(pieces[*at]).is_some() && (is_number(at - 1) || is_number(at + 1)))
        .count()
}

/// A reference file takes any text for a class, so its remarks and totals must be told before it is read.
pub fn check_label(record: &Record<'_>, vocabulary: &Vocabulary) -> Result<(), Fault> {
    let first = record.filled().next().unwrap_or_default();
    if vocabulary.totals.has(first) {
        return Err(RowKind::Total.into());
    }
    if first.starts_with('#') || is_prose_alone(record) {
        return Err(RowKind::Remark.into());
    }
    Ok(())
}

fn is_prose_alone(record: &Record<'_>) -> bool {
    let mut filled = record.filled();
    let words = filled.next().unwrap_or_default().split_whitespace();
    let words = words.filter(|word| word.contains(char::is_alphabetic));
    words.count() > 2 && filled.next().is_none()
}

/// For a row that was not used: is it really a header, an account entry, a total or a remark?
pub fn explain(reading: &FileReading<'_>, record: &Record<'_>, fault: Fault) -> Fault {
    if matches!(fault, Fault::Stop(_))
        || record.fault().is_some()
        || other_delimiter(record, &reading.table).is_some()
    {
        return fault;
    }
    if let Some(header) = as_header(reading, record) {
        return header;
    }
    let is_vague = !matches!(fault, Fault::Skipped(_)) || reading.plan.skips.is_empty();
    let kind = other_kind(reading, record).filter(|_| is_vague);
    kind.map_or(fault, Fault::from)
}

fn as_header(reading: &FileReading<'_>, record: &Record<'_>) -> Option<Fault> {
    let names = reading.table.names();
    let name = |cell: &str| cell.trim_start_matches('\u{feff}').trim().to_owned();
    let is_named = |(cell, own): (&str, &String)| {
        name(cell) == own.trim() || (cell.trim().is_empty() && own.starts_with("column_"))
    };
    if !reading.table.format.has_header() || record.cells().take(1).any(is_figure) {
        return None;
    }
    if record.len() > 1
        && record.cells().zip(names.iter()).all(is_named)
        && record.filled().count() <= names.len()
    {
        let is_from_title = |field: &Field| {
            let mut sources = reading.plan.sources_of(*field);
            sources.any(|source| source.stated.title.is_some())
        };
        let error = Error::new(
            "the header comes again, so the title that the layout reads may not hold for the rows below it",
        );
        return Some(match reading.plan.fields.iter().any(is_from_title) {
            true => Fault::Stop(error.with_help("give each table a file of its own")),
            false => Fault::Skipped("the header again".into()),
        });
    }
    let cells: Vec<&str> = record.cells().collect();
    reading.known.is_header(&cells, names).then(|| {
        let error = Error::new("this line is another header, with other columns, so the rows below it would be misread");
        Fault::Stop(error.with_help("`section: \"*\"` in a layout reads each part by its own header"))
    })
}

fn other_kind(reading: &FileReading<'_>, record: &Record<'_>) -> Option<RowKind> {
    let vocabulary = reading.vocabulary;
    let side = reading.history.schema.find("side");
    let source = side.and_then(|side| reading.plan.sources_of(Field::Fact(side.id)).next());
    let action = source.and_then(|source| Some(record.cell(source.column()?).trim()));
    let action = action.filter(|text| !vocabulary.is_not_given(text));
    let is_side = |text: &str| side.is_some_and(|side| vocabulary.word(side, text).is_some());
    let has_a_side = |text| words(text).any(|word| word.len() > 2 && is_side(word));
    let names_a_side = action.is_some_and(|text| is_side(text) || has_a_side(text));
    let first = record.filled().next().unwrap_or_default();
    if first.starts_with("# ")
        || (!names_a_side && first.starts_with('#') && first.contains(' '))
        || is_prose_alone(record)
    {
        return Some(RowKind::Remark);
    }
    match action {
        None => words(first)
            .any(|word| vocabulary.totals.has(word))
            .then_some(RowKind::Total),
        Some(text) => {
            (!names_a_side && source?.stated.is_plain() && vocabulary.entries.has_a_word_of(text))
                .then_some(RowKind::Cash)
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphabetic())
}
