//! Reads a sheet of an xlsx workbook.

use std::io::{self, BufReader, Read, Seek};

use calamine::{DataRef, Reader as _, SheetType, SheetVisible, Xlsx};

use super::Input;
use super::header::{self, Header, Recognise};
use super::source::Reader;
use super::staged::{self, Stage};
use super::table::{head_of, too_many_columns};
use crate::error::{Error, Result, quoted};
use crate::limits::{COLUMNS, WORKBOOK_BYTES};

pub struct Sheet {
    pub name: String,
    pub rows: Input,
    pub header: Header,
    /// Other sheets that hold something.
    pub unread: Vec<String>,
}

/// The sheet named `wanted`, or else the one whose header is best recognised.
pub fn read(
    name: &str,
    reader: Reader,
    wanted: Option<&str>,
    recognise: Recognise<'_>,
) -> Result<Sheet> {
    let mut file = Input::scratch();
    io::copy(&mut reader.take(WORKBOOK_BYTES), &mut file)?;
    check_parts(&mut file)?;
    let mut workbook = Xlsx::new(BufReader::new(file)).map_err(damaged)?;
    let worksheets: Vec<_> = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .cloned()
        .collect();
    let mut sheets = Vec::new();
    for sheet in &worksheets {
        if wanted.map_or(sheet.visible == SheetVisible::Visible, |wanted| {
            wanted.eq_ignore_ascii_case(&sheet.name)
        }) {
            let rows = stage(name, &mut workbook, &sheet.name)?;
            let header = header::find(&head_of(rows.open(false)?)?, staged::SYNTAX, recognise);
            sheets.extend(header.map(|header| Sheet {
                name: sheet.name.clone(),
                rows,
                header,
                unread: Vec::new(),
            }));
        }
    }
    sheets.sort_by_key(|sheet| std::cmp::Reverse(sheet.header.recognised));
    match (&sheets[..], wanted) {
        ([], Some(wanted)) => {
            Err(Error::new(format!("there is no sheet {} with anything on it", quoted(wanted)))
                .suggesting(wanted, worksheets.iter().map(|sheet| sheet.name.as_str())))
        }
        ([], None) => Err(Error::new("the workbook is empty")),
        ([best, next, ..], _) if best.header.recognised == next.header.recognised => {
            Err(Error::new(format!(
                "the sheets {} and {} could both serve",
                quoted(&best.name),
                quoted(&next.name)
            ))
            .with_help("choose one with --sheet NAME"))
        }
        _ => {
            let unread = sheets.drain(1..).map(|sheet| sheet.name).collect();
            Ok(Sheet { unread, ..sheets.swap_remove(0) })
        }
    }
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook is cut short, damaged or not xlsx ({error})"))
        .with_help("if it is a zip archive, unpack it first")
}

/// Unpacks every part once: a stated size can lie, and only a full read checks the checksums.
fn check_parts(file: impl Read + Seek) -> Result<()> {
    let mut archive = zip::ZipArchive::new(file).map_err(damaged)?;
    let mut allowance = WORKBOOK_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = if part.size() > allowance {
            part.size()
        } else {
            io::copy(&mut part.take(allowance + 1), &mut io::sink()).map_err(damaged)?
        };
        allowance = allowance.checked_sub(size).ok_or_else(|| {
            Error::new(format!(
                "the workbook unpacks to more than the limit of {} GiB",
                WORKBOOK_BYTES >> 30
            ))
            .with_help("save it as CSV")
        })?;
    }
    Ok(())
}

fn stage(name: &str, workbook: &mut Xlsx<impl Read + Seek>, sheet: &str) -> Result<Input> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut stage, mut row, mut current) = (Stage::new(name), Vec::<String>::new(), 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (line, column) = (u64::from(cell.get_position().0) + 1, cell.get_position().1 as usize);
        let text = text_of(cell.get_value());
        if text.is_empty() {
            continue;
        }
        if line != current {
            stage.push(std::mem::replace(&mut current, line), None, row.drain(..))?;
        }
        if column >= COLUMNS {
            return Err(too_many_columns());
        }
        row.resize(row.len().max(column + 1), String::new());
        row[column] = text;
    }
    stage.push(current, None, row)?;
    stage.finish()
}

/// A number becomes the shortest decimal that names the stored value, and is exact from there on.
fn text_of(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(time) if !(0.0..2_900_000.0).contains(&time.as_f64()) => {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            let fraction = if milli == 0 { String::new() } else { format!(".{milli:03}") };
            let (date, clock) = (
                format!("{year:04}-{month:02}-{day:02}"),
                format!("{hour:02}:{minute:02}:{second:02}{fraction}"),
            );
            match clock.as_str() {
                _ if time.as_f64() < 1.0 => clock,
                "00:00:00" => date,
                _ => format!("{date}T{clock}"),
            }
        }
    }
}
