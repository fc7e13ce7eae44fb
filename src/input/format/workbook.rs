//! Reads the sheets of an xlsx workbook.

use std::io::{self, BufReader, Read, Seek};

use calamine::{DataRef, Dimensions, Reader as _, SheetType, SheetVisible, Xlsx};
use quick_xml::events::Event;

use super::grid::Grid;
use super::spool::Spool;
use super::table::too_many_columns;
use super::{CellKind, Rows};
use crate::error::{Error, Result};
use crate::input::source::{Input, Reader, not_read};
use crate::limits::{COLUMNS, WORKBOOK_BYTES};

/// The format's own limit.
const SHEET_ROWS: u32 = 1 << 20;

type Cell = (CellKind, String);

/// Every worksheet. Only the one that is `wanted` is read, or else those that are not hidden.
pub fn read(input: &Input, reader: Reader, wanted: Option<&str>) -> Result<Vec<Grid>> {
    let mut file = Input::scratch();
    io::copy(&mut reader.take(WORKBOOK_BYTES), &mut file).map_err(|error| match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge => Error::of_temporary_file(error),
        _ => error.into(),
    })?;
    check_parts(&mut file)?;
    let is_uncalculated = awaits_calculation(&mut file).map_err(damaged)?;
    let mut workbook = Xlsx::new(BufReader::new(file)).map_err(damaged)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut grids = Vec::new();
    let names = sheets.iter().map(|sheet| sheet.name.as_str());
    if let Some(wanted) = wanted
        && !names.clone().any(|name| wanted.eq_ignore_ascii_case(name))
    {
        return Err(Error::unknown("sheet", wanted, names));
    }
    for sheet in sheets {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let is_hidden = sheet.visible != SheetVisible::Visible;
        let is_read = wanted.map_or(!is_hidden, |name| name.eq_ignore_ascii_case(&sheet.name));
        let rows =
            is_read.then(|| rows_of(&input.name, &mut workbook, &sheet.name, is_uncalculated));
        grids.push(Grid {
            sheet: Some(sheet.name),
            is_hidden,
            counts_from_1904: workbook.has_1904_epoch(),
            rows: rows.transpose()?,
        });
    }
    Ok(grids)
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "the workbook is cut short, damaged or not xlsx ({error})"
    ))
}

/// Unpacks every part once: a stated size can lie, and only a full read checks the checksums.
fn check_parts(file: impl Read + Seek) -> Result<()> {
    let mut archive = zip::ZipArchive::new(file).map_err(damaged)?;
    let has = |part: &str| archive.index_for_name(part).is_some();
    let others = [
        ("content.xml", "an OpenDocument (ODS) file"),
        ("xl/workbook.bin", "a binary Excel workbook (xlsb)"),
        ("word/document.xml", "a Word document"),
        ("Index/Document.iwa", "a Numbers file"),
    ];
    if let Some((_, what)) = others.iter().find(|(part, _)| has(part)) {
        return Err(not_read(what).with_help("save it as .xlsx or CSV"));
    }
    if !has("[Content_Types].xml") && !has("xl/workbook.xml") {
        return Err(not_read("a zip archive").with_help("unpack it first"));
    }
    let mut allowance = WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = if part.size() > allowance {
            part.size()
        } else {
            io::copy(&mut part.take(allowance + 1), &mut io::sink()).map_err(damaged)?
        };
        allowance = allowance.checked_sub(size).ok_or_else(|| {
            let limit = WORKBOOK_BYTES >> 30;
            let cause = format!("the workbook unpacks to more than the limit of {limit} GiB");
            Error::new(cause).with_help("save it as CSV")
        })?;
    }
    Ok(())
}

/// Whether the workbook asks to be calculated on opening, as one does that a program wrote and no spreadsheet has saved.
fn awaits_calculation(file: impl Read + Seek) -> io::Result<bool> {
    let mut archive = zip::ZipArchive::new(file)?;
    let Ok(part) = archive.by_name("xl/workbook.xml") else {
        return Ok(false);
    };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        match event.map_err(io::Error::other)? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == "calcPr" => {
                return Ok(tag.attributes().flatten().any(|one| {
                    matches!(
                        (one.key.into_inner(), &*one.value),
                        ("fullCalcOnLoad", "1" | "true") | ("calcCompleted", "0" | "false")
                    )
                }));
            }
            Event::Eof => return Ok(false),
            _ => {}
        }
    }
}

fn rows_of(
    name: &str,
    workbook: &mut Xlsx<impl Read + Seek>,
    sheet: &str,
    is_uncalculated: bool,
) -> Result<Rows> {
    let mut merges = workbook.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
    merges.sort_by_key(|merge| std::cmp::Reverse(merge.start.0));
    let mut rows = SheetRows {
        spool: Spool::new(name),
        index: 0,
        cells: Vec::new(),
        merges,
        merged: Vec::new(),
    };
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    loop {
        // Only the slower reader gives an array's formula to each of its cells.
        let found = match is_uncalculated {
            true => cells
                .next_cell_with_formula()
                .map_err(damaged)?
                .map(|cell| (cell.pos, cell.value, cell.formula.is_some())),
            false => cells
                .next_cell_with_formula_metadata()
                .map_err(damaged)?
                .map(|cell| (cell.pos, cell.value, cell.formula.is_some())),
        };
        let Some(((row, column), value, is_formula)) = found else {
            break;
        };
        let column = column as usize;
        let mut cell = cell_of(&value);
        // A program that cannot calculate stores a zero, or nothing, in place of the value.
        let is_stand_in = is_uncalculated && ["", "0", "00:00:00"].contains(&cell.1.as_str());
        if is_formula && (is_stand_in || value == DataRef::Empty) {
            let why = "its formula has no stored value; open the workbook, calculate it and save it again";
            cell = (CellKind::Flawed, why.to_owned());
        }
        if cell.1.is_empty() {
            continue;
        }
        if row >= SHEET_ROWS || row < rows.index {
            return Err(damaged("its rows are out of order"));
        }
        if column >= COLUMNS {
            return Err(too_many_columns());
        }
        while rows.index < row {
            rows.end_row()?;
        }
        rows.set(column, cell);
    }
    if !rows.cells.is_empty() {
        rows.end_row()?;
    }
    rows.spool.finish()
}

struct SheetRows {
    spool: Spool,
    /// Of the row being filled, from 0.
    index: u32,
    cells: Vec<Cell>,
    /// The merges that have not begun, the next one last.
    merges: Vec<Dimensions>,
    /// The column, the last row and the value of each that has.
    merged: Vec<(usize, u32, Cell)>,
}

impl SheetRows {
    fn set(&mut self, column: usize, cell: Cell) {
        let width = self.cells.len().max(column + 1);
        self.cells.resize(width, (CellKind::Text, String::new()));
        self.cells[column] = cell;
    }

    /// A merged cell holds for each of its rows that has something of its own.
    fn end_row(&mut self) -> Result<()> {
        let mut merged = std::mem::take(&mut self.merged);
        merged.retain(|(_, last, _)| *last >= self.index);
        if !self.cells.is_empty() {
            merged
                .iter()
                .for_each(|(column, _, cell)| self.set(*column, cell.clone()));
        }
        while let Some(merge) = self.merges.pop_if(|merge| merge.start.0 <= self.index) {
            let column = merge.start.1 as usize;
            merged.retain(|(other, ..)| *other != column);
            let cell = self.cells.get(column).cloned();
            merged.extend(cell.map(|cell| (column, merge.end.0, cell)));
        }
        self.merged = merged;
        self.index += 1;
        let cells = self.cells.iter().map(|(kind, text)| (*kind, text.as_str()));
        self.spool
            .check_length(self.index.into(), cells.clone().map(|(_, text)| text))?;
        self.spool.push(self.index.into(), None, false, cells)?;
        self.cells.clear();
        Ok(())
    }
}

/// A number becomes the shortest decimal that names the stored value, and is exact from there on.
fn cell_of(value: &DataRef<'_>) -> Cell {
    match value {
        DataRef::Empty => (CellKind::Text, String::new()),
        DataRef::Int(number) => (CellKind::Number, number.to_string()),
        DataRef::Float(number) => (CellKind::Number, number.to_string()),
        DataRef::Bool(value) => (CellKind::Text, value.to_string()),
        DataRef::SharedString(text) => (CellKind::Text, (*text).to_owned()),
        DataRef::String(text) | DataRef::DurationIso(text) => (CellKind::Text, text.clone()),
        DataRef::DateTimeIso(text) => (CellKind::Date, text.clone()),
        DataRef::Error(error) => (CellKind::Text, error.to_string()),
        DataRef::DateTime(time) if !(0.0..2_900_000.0).contains(&time.as_f64()) => {
            (CellKind::Number, time.as_f64().to_string())
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            let mut clock = format!("{hour:02}:{minute:02}:{second:02}");
            if milli > 0 {
                clock += &format!(".{milli:03}");
            }
            let text = match clock.as_str() {
                _ if time.as_f64() < 1.0 => clock,
                "00:00:00" => date,
                _ => format!("{date}T{clock}"),
            };
            (CellKind::Date, text)
        }
    }
}
