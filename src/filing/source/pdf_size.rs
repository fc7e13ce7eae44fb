//! Measures a PDF's streams before the crate unpacks them, which it would do without bound.

use std::io::{Read, copy, sink};

use flate2::read::ZlibDecoder;
use hayro_interpret::hayro_syntax::object::Object;
use hayro_interpret::hayro_syntax::{Filter, Pdf};
use memchr::memmem;

use crate::error::{Error, Result};
use crate::limits::FILING_UNPACKED_BYTES;
use crate::words::byte_size;

const MOST_INFLATION: usize = 1_032;

fn too_large() -> Error {
    let limit = byte_size(FILING_UNPACKED_BYTES);
    let cause = format!("unpacked, the file is or may be larger than the limit of {limit}");
    Error::new(cause).with_help("print the pages of its Exhibit 5 to a new PDF")
}

/// The streams that are simply deflated, as nearly all are. Returns what is left of the limit.
pub fn check_deflated(bytes: &[u8]) -> Result<usize> {
    let mut allowance = FILING_UNPACKED_BYTES;
    for at in memmem::find_iter(bytes, b"stream") {
        allowance = spend(allowance, bytes[at + "stream".len()..].trim_ascii_start())?;
    }
    Ok(allowance)
}

fn spend(allowance: usize, deflated: &[u8]) -> Result<usize> {
    let mut decoder = ZlibDecoder::new(deflated).take(allowance as u64 + 1);
    // What is not deflated fails at once, and a damaged stream counts as far as it goes.
    let _ = copy(&mut decoder, &mut sink());
    let stream = decoder.get_ref();
    let spent = usize::try_from(stream.total_out().max(stream.total_in())).unwrap_or(usize::MAX);
    allowance.checked_sub(spent).ok_or_else(too_large)
}

/// The crate unpacks an encrypted file's streams of objects as it opens it, before they can be measured.
pub fn check_encrypted(bytes: &[u8]) -> Result<()> {
    let mut packed = 0;
    for at in memmem::find_iter(bytes, b"/ObjStm") {
        packed += memmem::find(&bytes[at..], b"endstream").unwrap_or(bytes.len() - at);
        if packed > 2 * FILING_UNPACKED_BYTES / MOST_INFLATION {
            return Err(too_large());
        }
    }
    Ok(())
}

/// Any other is unpacked only if it could not pass the limit, however well it is packed.
pub fn check_others(pdf: &Pdf, mut allowance: usize, is_encrypted: bool) -> Result<()> {
    for object in pdf.objects() {
        let Object::Stream(stream) = object else {
            continue;
        };
        let filters = stream.filters();
        let growth = |filter: &Filter| match filter {
            Filter::AsciiHexDecode | Filter::Ascii85Decode | Filter::Crypt => Some(1),
            Filter::RunLengthDecode => Some(64),
            Filter::FlateDecode => Some(MOST_INFLATION),
            Filter::LzwDecode => Some(2_600),
            _ => None,
        };
        let is_image = stream.dict().contains_key(b"Width");
        if is_encrypted && matches!(filters[..], [Filter::FlateDecode]) {
            allowance = spend(allowance, &stream.raw_data())?;
        }
        if is_image || matches!(filters[..], [] | [Filter::FlateDecode]) {
            continue;
        }
        let grown = |size: usize, filter| size.checked_mul(growth(filter)?);
        let most = filters.iter().try_fold(stream.raw_data().len(), grown);
        if most.is_none_or(|most| most > 2 * FILING_UNPACKED_BYTES) {
            return Err(too_large());
        }
        let size = stream.decoded().map_or(0, |data| data.len());
        allowance = allowance.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}
