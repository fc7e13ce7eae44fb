//! Tells containers and encodings apart by their first bytes, and unwraps them.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::Reader;
use crate::error::{Error, Result};

pub enum Content {
    /// UTF-8 or Windows-1252, with no byte-order mark.
    Text(Reader),
    Workbook(Reader),
}

const UNREAD: [(&[u8], &str, &str); 9] = [
    (
        b"\xD0\xCF\x11\xE0",
        "an old or encrypted Excel workbook",
        "save it as .xlsx with no password, or as CSV",
    ),
    (
        b"\x28\xB5\x2F\xFD",
        "compressed with zstd",
        "pipe it in: zstd -dc FILE | rulebook replay -",
    ),
    (
        b"\xFD7zXZ",
        "compressed with xz",
        "pipe it in: xz -dc FILE | rulebook replay -",
    ),
    (
        b"BZh91AY",
        "compressed with bzip2",
        "pipe it in: bzip2 -dc FILE | rulebook replay -",
    ),
    (b"ARROW1\0", "an Arrow file", "export the table as CSV"),
    (
        b"SQLite format 3",
        "a SQLite database",
        "export the table as CSV",
    ),
    (b"%PDF-", "a PDF", "export the table as CSV"),
    (b"\xFF\xFE\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xFE\xFF", "UTF-32 text", "save it as UTF-8"),
];

pub fn unwrap(reader: Reader) -> Result<Content> {
    let (mut head, mut reader) = split_head(reader)?;
    if head.starts_with(b"\x1F\x8B") {
        (head, reader) = split_head(Box::new(Gunzipped(MultiGzDecoder::new(
            Cursor::new(head).chain(reader),
        ))))?;
    }
    if head.starts_with(b"PAR1") {
        let command =
            "run the rules where the data is: `rulebook sql` prints a query for DuckDB or Spark";
        return Err(Error::new("this is a Parquet file, which is not read")
            .with_command(command.to_owned()));
    }
    if let Some((_, what, help)) = UNREAD.iter().find(|(magic, ..)| head.starts_with(magic)) {
        return Err(Error::new(format!("this is {what}, which is not read")).with_help(*help));
    }
    let zeros_at = |parity: usize| {
        head.iter()
            .skip(parity)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
            * 4
            > head.len()
    };
    let is_workbook = head.starts_with(b"PK\x03\x04");
    let wide = match head[..] {
        [0xFF, 0xFE, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] => Some(UTF_16BE),
        _ if zeros_at(0) != zeros_at(1) => Some(if zeros_at(1) { UTF_16LE } else { UTF_16BE }),
        _ => None,
    };
    while head.starts_with(b"\xEF\xBB\xBF") {
        head.drain(..3);
    }
    let whole = Cursor::new(head).chain(reader);
    Ok(match wide {
        _ if is_workbook => Content::Workbook(Box::new(whole)),
        Some(_) => Content::Text(Box::new(
            DecodeReaderBytesBuilder::new()
                .encoding(wide)
                .strip_bom(true)
                .build(whole),
        )),
        None => Content::Text(Box::new(whole)),
    })
}

fn split_head(mut reader: Reader) -> io::Result<(Vec<u8>, Reader)> {
    let mut head = Vec::new();
    reader.by_ref().take(64).read_to_end(&mut head)?;
    Ok((head, reader))
}

/// Each line is UTF-8 if it can be, and Windows-1252 if not, so that the result does not depend on where chunks end.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
        return text;
    }
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    lines
        .map(|line| {
            str::from_utf8(line).map_or_else(
                |_| WINDOWS_1252.decode_without_bom_handling(line).0,
                Cow::from,
            )
        })
        .collect::<String>()
        .into()
}

struct Gunzipped<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gunzipped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the gzip data is cut short or damaged ({error})"),
            ),
        })
    }
}
