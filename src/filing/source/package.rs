//! The parts of a Word file, found by the links between them.

use std::io::{Cursor, Read};

use super::xml::{Piece, damaged, visit};
use crate::error::{Error, Result};
use crate::limits::FILING_UNPACKED_BYTES;
use crate::words::byte_size;

pub struct Package<'a> {
    archive: zip::ZipArchive<Cursor<&'a [u8]>>,
    allowance: usize,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let allowance = FILING_UNPACKED_BYTES;
        Ok(Self { archive, allowance })
    }

    /// Empty if there is no such part. The case of a name does not count.
    pub fn part(&mut self, name: &str) -> Result<String> {
        let is_named = |index: &usize| {
            let own = self.archive.by_index_data(*index);
            own.is_ok_and(|own| own.name_raw().eq_ignore_ascii_case(name.as_bytes()))
        };
        let Some(index) = (0..self.archive.len()).find(is_named) else {
            return Ok(String::new());
        };
        let mut text = String::new();
        let part = self.archive.by_index(index).map_err(damaged)?;
        let mut part = part.take(self.allowance as u64 + 1);
        let size = part.read_to_string(&mut text).map_err(damaged)?;
        self.allowance = self.allowance.checked_sub(size).ok_or_else(|| {
            let limit = byte_size(FILING_UNPACKED_BYTES);
            Error::new(format!(
                "unpacked, the file is larger than the limit of {limit}"
            ))
        })?;
        Ok(text)
    }

    /// The names of the parts of one kind that `source` links to, or else the `usual` one. The package itself is `""`.
    pub fn linked(&mut self, source: &str, kind: &str, usual: &str) -> Result<Vec<String>> {
        const MOST: usize = 20;
        let (folder, file) = source.rsplit_once('/').unwrap_or(("", source));
        let links = self.part(&resolved(folder, &format!("_rels/{file}.rels")))?;
        let mut names = Vec::new();
        visit(&links, |piece, _| {
            if let Piece::Open(link) = piece
                && let Some((own, target)) = link.attribute("Type").zip(link.attribute("Target"))
                && own.rsplit('/').next() == Some(kind)
                && names.len() < MOST
            {
                names.push(resolved(folder, &target));
            }
            Ok(())
        })?;
        if names.is_empty() {
            names.push(resolved(folder, usual));
        }
        names.sort();
        Ok(names)
    }
}

fn resolved(folder: &str, target: &str) -> String {
    let base = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in base.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}
