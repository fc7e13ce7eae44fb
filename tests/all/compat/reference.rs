//! Stored reference files open, and give the same outcomes.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::{OLD, Release, encodings, pinned};
use crate::support::Folder;

/// What `plain.csv` gives, however it is saved.
const PLAIN: &str = "reject accept accept reject accept";

#[track_caller]
fn outcomes(folder: &Folder, file: &str) -> String {
    let run = folder.run(&format!("replay members.csv --reference {file} {OLD}"));
    run.exits(0).column("outcome").join(" ")
}

#[test]
fn stored_files_give_the_same_outcomes() {
    for (folder, cases) in pinned("reference.txt") {
        for (file, expected) in cases {
            assert_eq!(
                outcomes(&folder, &format!("reference/{file}")),
                expected,
                "{file}"
            );
        }
    }
}

#[test]
fn a_file_opens_in_every_encoding_and_gzipped() {
    let folder = Release::first().stored();
    let text = folder
        .read("reference/plain.csv")
        .replace("exchange", "Börse");
    let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
    gzip.write_all(text.as_bytes()).unwrap();
    let others = [
        ("gzip", gzip.finish().unwrap()),
        ("CR", text.replace('\n', "\r").into()),
    ];
    for (encoding, bytes) in encodings(&text).into_iter().chain(others) {
        assert_eq!(
            outcomes(folder.write("saved", bytes), "saved"),
            PLAIN,
            "{encoding}"
        );
    }
}

#[test]
fn a_workbook_opens_with_a_cover_a_title_and_typed_cells() {
    let folder = Release::first().stored();
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write(0, 0, "Cover").unwrap();
    let (sheet, as_date) = (
        workbook.add_worksheet(),
        Format::new().set_num_format("dd/mm/yyyy"),
    );
    sheet.write(0, 0, "Size limits").unwrap();
    for (row, line) in (2..).zip(folder.read("reference/plain.csv").lines()) {
        for (column, cell) in (1..).zip(line.split(',')) {
            match (cell.parse::<u32>(), cell.contains('-')) {
                (Ok(number), _) => sheet.write(row, column, number),
                (_, true) => {
                    let date = ExcelDateTime::parse_from_str(cell).unwrap();
                    sheet.write_with_format(row, column, &date, &as_date)
                }
                _ => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    workbook.save(folder.path("limits.xlsx")).unwrap();
    assert_eq!(outcomes(&folder, "limits.xlsx"), PLAIN);
}
