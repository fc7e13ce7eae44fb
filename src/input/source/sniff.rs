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

pub fn not_read(what: &str) -> Error {
    Error::new(format!("this is {what}, which is not read"))
}

/// The refusal for a kind of file that is known by its first bytes, and is not read.
fn refusal(head: &[u8]) -> Option<Error> {
    let is = |magic: &[u8]| head.starts_with(magic);
    let export = |what| not_read(what).with_help("export the table as CSV");
    let unpack = |tool| {
        let help = format!("pipe it in: {tool} -dc FILE | rulebook replay -");
        not_read(&format!("compressed with {tool}")).with_help(help)
    };
    Some(match head {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => not_read("an old or encrypted Excel workbook")
            .with_help("save it as .xlsx with no password, or as CSV"),
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            not_read("UTF-32 text").with_help("save it as UTF-8")
        }
        [0x28, 0xB5, 0x2F, 0xFD, ..] => unpack("zstd"),
        _ if is(b"\xFD7zXZ") => unpack("xz"),
        _ if is(b"BZh91AY") => unpack("bzip2"),
        _ if is(b"ARROW1\0") => export("an Arrow file"),
        _ if is(b"SQLite format 3") => export("a SQLite database"),
        _ if is(b"%PDF-") => export("a PDF"),
        _ if is(b"PAR1") => not_read("a Parquet file").with_command(
            "run the rules where the data is: `rulebook sql` prints a query for DuckDB or Spark"
                .to_owned(),
        ),
        _ => return None,
    })
}

pub fn unwrap(reader: Reader) -> Result<Content> {
    let (mut head, mut reader) = split_head(reader)?;
    if head.starts_with(b"\x1F\x8B") {
        let unzipped = Gunzipped(MultiGzDecoder::new(Cursor::new(head).chain(reader)));
        (head, reader) = split_head(Box::new(unzipped))?;
    }
    if let Some(error) = refusal(&head) {
        return Err(error);
    }
    let zeros_at = |parity: usize| {
        let bytes = head.iter().skip(parity).step_by(2);
        bytes.filter(|byte| **byte == 0).count() * 4 > head.len()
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
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(wide).strip_bom(true);
    Ok(match wide {
        _ if is_workbook => Content::Workbook(Box::new(whole)),
        Some(_) => Content::Text(Box::new(decoder.build(whole))),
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
    let decoded = lines.map(|line| match str::from_utf8(line) {
        Ok(text) => Cow::from(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
    });
    decoded.collect::<String>().into()
}

struct Gunzipped<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gunzipped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted | io::ErrorKind::Other => error,
            _ => io::Error::new(
                io::ErrorKind::InvalidData,
                format!("the gzip data is cut short or damaged ({error})"),
            ),
        })
    }
}
