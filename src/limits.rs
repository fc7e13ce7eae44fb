//! Every limit on what the program accepts. `docs/limits.md` states them, and a test holds it to these values.

use std::io::Read;

use crate::error::{Error, Result};
use crate::words::{byte_size, grouped};

pub const PRICE_DOLLARS: i64 = 1_000_000;
pub const CONTRACTS: i64 = 1_000_000_000;
pub const DECIMAL_PLACES: u32 = 8;
pub const YEARS: std::ops::RangeInclusive<i32> = 1900..=2099;

pub const RULESET_BYTES: usize = 1 << 20;
pub const RULESETS: usize = 2_000;
pub const FOLDER_DEPTH: usize = 8;
pub const YAML_DEPTH: usize = 32;
/// Counted with aliases expanded.
pub const YAML_VALUES: usize = 200_000;
/// Clauses, exemptions, substitutions and situations together.
pub const CLAUSES_PER_VERSION: usize = 2_000;
pub const SUBSTITUTIONS_PER_VERSION: usize = 3;
pub const CONDITION_BYTES: usize = 4_000;
pub const CONDITION_DEPTH: usize = 32;
/// The plain inequalities that `min` and `max` expand to in one comparison.
pub const COMPARISON_PIECES: usize = 64;
/// A test of a multiple counts as one.
pub const COMPARISON_ROUNDINGS: usize = 4;
pub const DEFINITIONS_PER_VERSION: usize = 200;
pub const DEFINITION_DEPTH: usize = 8;
pub const TABLE_ROWS: usize = 50;
/// The numbers and facts of one definition or comparison, with its definitions written out.
pub const EXPANDED_TERMS: usize = 2_000;
/// The plain tests that one comparison comes to, over every row of its tables.
pub const COMPARISON_TESTS: usize = 1_000;
/// The same, for all the conditions with definitions that one ruleset writes or changes.
pub const RULESET_TESTS: usize = 100_000;
/// One bit for each value of each fact, in a `u128`.
pub const FACT_VALUES: usize = 128;
pub const NUMBER_FACTS: usize = 20;

/// The work of one `diff`, or of `lint` on one version.
pub const ANALYSIS_WORK: usize = 100_000_000;
/// Of one type and side. Each independent exemption can double them.
pub const KINDS_OF_ORDER: usize = 200;

pub const FILING_BYTES: usize = 64 << 20;
/// A Word file's parts or a PDF's streams, decompressed.
pub const FILING_UNPACKED_BYTES: usize = 256 << 20;
pub const FILING_LETTERS: usize = 4_000_000;

pub const LAYOUT_BYTES: usize = 64 << 10;
pub const PATTERN_BYTES: usize = 200;
pub const JSON_DEPTH: usize = 64;
/// One row of delimited text, one JSON record or one FIX message.
pub const ROW_BYTES: usize = 1 << 20;
pub const COLUMNS: usize = 2_000;
/// How far down the header may be.
pub const TITLE_ROWS: usize = 200;
/// A workbook's parts, decompressed.
pub const WORKBOOK_BYTES: u64 = 1 << 30;
/// The files of one upload to `serve`, together.
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub const UPLOAD_BYTES: usize = 256 << 20;
#[cfg(feature = "web")]
pub const UPLOAD_FIELDS: usize = 1_000;
pub const REFERENCE_ROWS: usize = 1_000_000;

/// `excess` begins the error, as in "the filing has more characters".
pub fn check(count: usize, limit: usize, excess: &str) -> Result<()> {
    if count > limit {
        let limit = grouped(limit);
        return Err(Error::new(format!("{excess} than the limit of {limit}")));
    }
    Ok(())
}

/// All of a file, unless it has more than `limit` bytes.
pub fn read(reader: impl Read, limit: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(limit as u64 + 1).read_to_end(&mut bytes)? > limit {
        let cause = format!("the file is larger than the limit of {}", byte_size(limit));
        return Err(Error::new(cause));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_states_every_limit() {
        let mebibytes = |bytes: usize| format!("{} MiB", bytes >> 20);
        for (what, value) in [
            ("A price", format!("${}", grouped(PRICE_DOLLARS))),
            ("A number of contracts", grouped(CONTRACTS)),
            ("Decimal places", grouped(DECIMAL_PLACES)),
            ("Years", format!("{} to {}", YEARS.start(), YEARS.end())),
            ("A ruleset file", mebibytes(RULESET_BYTES)),
            ("Rulesets", grouped(RULESETS)),
            ("Nested folders of rulesets", grouped(FOLDER_DEPTH)),
            ("Nesting in YAML", grouped(YAML_DEPTH)),
            ("Values in one YAML file", grouped(YAML_VALUES)),
            ("Clauses in a version", grouped(CLAUSES_PER_VERSION)),
            (
                "Substitutions in a version",
                grouped(SUBSTITUTIONS_PER_VERSION),
            ),
            ("A condition", format!("{} bytes", grouped(CONDITION_BYTES))),
            ("Nesting in a condition", grouped(CONDITION_DEPTH)),
            ("Pieces of a comparison", grouped(COMPARISON_PIECES)),
            ("Values of all facts", grouped(FACT_VALUES)),
            ("Number facts", grouped(NUMBER_FACTS)),
            ("Steps of one analysis", grouped(ANALYSIS_WORK)),
            (
                "Kinds of order in tables, of one type and side",
                grouped(KINDS_OF_ORDER),
            ),
            ("A layout file", byte_size(LAYOUT_BYTES)),
            ("A pattern in a layout", format!("{PATTERN_BYTES} bytes")),
            ("Nesting in JSON", grouped(JSON_DEPTH)),
            ("A row", mebibytes(ROW_BYTES)),
            ("Columns", grouped(COLUMNS)),
            ("Rows above the header", grouped(TITLE_ROWS)),
            (
                "A workbook, unpacked",
                format!("{} GiB", WORKBOOK_BYTES >> 30),
            ),
            ("Rows of a reference file", grouped(REFERENCE_ROWS)),
            ("Roundings in a comparison", grouped(COMPARISON_ROUNDINGS)),
            ("Definitions in a version", grouped(DEFINITIONS_PER_VERSION)),
            ("Definitions within definitions", grouped(DEFINITION_DEPTH)),
            ("Rows of a table", grouped(TABLE_ROWS)),
            (
                "Terms of a definition or a comparison",
                grouped(EXPANDED_TERMS),
            ),
            ("Tests in a comparison", grouped(COMPARISON_TESTS)),
            (
                "Tests from definitions in a ruleset",
                grouped(RULESET_TESTS),
            ),
            ("A filing", mebibytes(FILING_BYTES)),
            ("A filing, unpacked", mebibytes(FILING_UNPACKED_BYTES)),
            ("Characters in a filing", grouped(FILING_LETTERS)),
            ("An upload", mebibytes(UPLOAD_BYTES)),
            ("Fields of a posted form", grouped(UPLOAD_FIELDS)),
        ] {
            let row = format!("| {what} | {value} |");
            assert!(include_str!("../docs/limits.md").contains(&row), "{row}");
        }
    }
}
