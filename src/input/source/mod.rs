//! A file or a pipe that can be read from its start more than once.

mod sniff;
mod watch;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use tempfile::SpooledTempFile;

pub use sniff::{Content, decode, not_read};

use crate::error::{Error, Result};
use watch::Watch;

pub type Reader = Box<dyn Read + Send>;

const KEPT_IN_MEMORY: usize = 8 << 20;

#[derive(Clone)]
pub struct Input {
    /// As messages show it.
    pub name: String,
    pub length: Option<u64>,
    backing: Backing,
    watch: Option<Arc<Watch>>,
    position: Arc<AtomicU64>,
}

#[derive(Clone)]
enum Backing {
    File(PathBuf),
    Stream(Arc<Mutex<Stream>>),
}

/// What has been read and kept, and what is still to come.
struct Stream {
    kept: SpooledTempFile,
    kept_length: u64,
    rest: Reader,
}

impl Backing {
    fn stream(kept: SpooledTempFile, kept_length: u64, rest: Reader) -> Self {
        let stream = Stream {
            kept,
            kept_length,
            rest,
        };
        Self::Stream(Arc::new(Mutex::new(stream)))
    }
}

impl Input {
    /// `-` is standard input.
    pub fn at(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            let input = Self::from_reader("standard input", io::stdin());
            let handle = same_file::Handle::stdin().ok();
            let watch = handle
                .and_then(|handle| Watch::of(handle.as_file()))
                .map(Arc::new);
            return Ok(Self { watch, ..input });
        }
        let name = path.display().to_string();
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?, file)));
        let (metadata, file) = opened.map_err(|error| Error::from(error).at(&name))?;
        if metadata.is_dir() {
            return Err(Error::new("this is a folder, not a file").at(name));
        }
        let watch = Watch::of(&file).map(Arc::new);
        let input = match metadata.is_file() {
            true => Self::new(&name, Some(metadata.len()), Backing::File(path.to_owned())),
            false => Self::from_reader(&name, file),
        };
        Ok(Self { watch, ..input })
    }

    pub fn from_reader(name: &str, reader: impl Read + Send + 'static) -> Self {
        let backing = Backing::stream(Self::scratch(), 0, Box::new(reader));
        Self::new(name, None, backing)
    }

    /// Memory at first, then a nameless temporary file.
    pub fn scratch() -> SpooledTempFile {
        SpooledTempFile::new(KEPT_IN_MEMORY)
    }

    pub fn from_scratch(name: &str, mut kept: SpooledTempFile) -> io::Result<Self> {
        let length = kept.seek(SeekFrom::End(0))?;
        let backing = Backing::stream(kept, length, Box::new(io::empty()));
        Ok(Self::new(name, Some(length), backing))
    }

    fn new(name: &str, length: Option<u64>, backing: Backing) -> Self {
        Self {
            name: name.to_owned(),
            length,
            backing,
            watch: None,
            position: Arc::default(),
        }
    }

    /// Reads from the start. Unless this is the `last` pass, a pipe's bytes are kept for the next.
    pub fn open(&self, last: bool) -> io::Result<Reader> {
        let inner: Reader = match &self.backing {
            Backing::File(path) => Box::new(self.reopen(path)?),
            Backing::Stream(stream) => Box::new(Replayed {
                stream: stream.clone(),
                offset: 0,
                keeps: !last,
            }),
        };
        self.position.store(0, Ordering::Relaxed);
        let position = self.position.clone();
        let watch = self.watch.clone();
        Ok(Box::new(Counted {
            inner,
            position,
            watch,
        }))
    }

    fn reopen(&self, path: &Path) -> io::Result<File> {
        let file = File::open(path)?;
        self.watch
            .iter()
            .try_for_each(|watch| watch.check_against(&file))?;
        Ok(file)
    }

    pub fn check_unchanged(&self) -> Result<()> {
        let checked = match &self.backing {
            Backing::File(path) => self.reopen(path).map(drop),
            Backing::Stream(_) => self.watch.iter().try_for_each(|watch| watch.check()),
        };
        checked.map_err(self.fault())
    }

    /// As `open`, without any gzip or wide encoding.
    pub fn content(&self, last: bool) -> Result<Content> {
        sniff::unwrap(self.open(last)?)
    }

    pub fn text(&self, last: bool) -> Result<Reader> {
        let (Content::Text(reader) | Content::Workbook(reader)) = self.content(last)?;
        Ok(reader)
    }

    /// How many bytes the current pass has read.
    pub fn position(&self) -> u64 {
        self.position.load(Ordering::Relaxed)
    }

    /// For `map_err`: names this input in an error.
    pub fn fault<E: Into<Error>>(&self) -> impl Fn(E) -> Error {
        |error| error.into().at(&self.name)
    }
}

struct Replayed {
    stream: Arc<Mutex<Stream>>,
    offset: u64,
    keeps: bool,
}

impl Read for Replayed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut stream = self.stream.lock().unwrap_or_else(PoisonError::into_inner);
        let count = if self.offset < stream.kept_length {
            stream.kept.seek(SeekFrom::Start(self.offset))?;
            stream.kept.read(buffer)?
        } else {
            let count = stream.rest.read(buffer)?;
            if self.keeps {
                stream.kept.seek(SeekFrom::End(0))?;
                let kept = stream.kept.write_all(&buffer[..count]);
                kept.map_err(|error| io::Error::other(Error::of_temporary_file(error)))?;
                stream.kept_length += count as u64;
            }
            count
        };
        self.offset += count as u64;
        Ok(count)
    }
}

struct Counted {
    inner: Reader,
    watch: Option<Arc<Watch>>,
    position: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        // After the read, so that no byte of a changed file is handed on.
        self.watch.iter().try_for_each(|watch| watch.check())?;
        self.position.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}
