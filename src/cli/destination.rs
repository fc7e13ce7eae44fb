//! Where a result goes. A file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, Write};
use std::path::{Path, PathBuf};

use crate::api::Rulebook;
use crate::error::{Error, Result};
use crate::markup::printable;

pub struct Destination {
    name: String,
    target: Target,
    /// Whether a reader that leaves, as `head` does, ends the run. Otherwise it goes on, to learn its exit status.
    pub ends_with_reader: bool,
    pub has_lost_reader: bool,
}

enum Target {
    Stream(Box<dyn Write + Send>),
    /// Rows and JSON keep the user's text as it is, but a terminal must not be given its controls.
    Terminal(Box<dyn Write + Send>),
    /// The file has no name until it is whole, so a run that is killed leaves nothing.
    Pending(File, PathBuf),
}

impl Target {
    fn stream(stream: impl Write + IsTerminal + Send + 'static) -> Self {
        match stream.is_terminal() {
            true => Self::Terminal(Box::new(stream)),
            false => Self::Stream(Box::new(stream)),
        }
    }
}

impl Destination {
    pub fn standard() -> Self {
        Self::new("standard output".to_owned(), Target::stream(io::stdout()))
    }

    fn new(name: String, target: Target) -> Self {
        Self {
            name,
            target,
            ends_with_reader: false,
            has_lost_reader: false,
        }
    }

    /// Standard output for `None` or `-`. The file may be none of `inputs`, and no ruleset.
    pub fn at(path: Option<&Path>, inputs: &[&Path], rulebook: &Rulebook) -> Result<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::standard());
        };
        let name = path.display().to_string();
        let is_input = |input: &&Path| match *input == Path::new("-") {
            true => same_file::Handle::stdin().ok() == same_file::Handle::from_path(path).ok(),
            false => input.is_file() && same_file::is_same_file(input, path).unwrap_or(false),
        };
        if path.is_file() && (inputs.iter().any(is_input) || rulebook.is_loaded_from(path)) {
            return Err(Error::new("the output would overwrite an input")
                .with_help("give -o another name")
                .at(name));
        }
        let target = Self::open(path)
            .map_err(|error| Error::from(error).within("cannot write here").at(&name))?;
        Ok(Self::new(name, target))
    }

    fn open(path: &Path) -> io::Result<Target> {
        let existing = fs::metadata(path).ok();
        if existing
            .as_ref()
            .is_some_and(|metadata| !metadata.is_file())
        {
            let stream = File::options().write(true).open(path)?;
            return Ok(Target::stream(stream));
        }
        // A link is written through, not replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let file = tempfile::tempfile_in(folder_of(&path))?;
        Ok(Target::Pending(file, path))
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.target, Target::Terminal(_))
    }

    pub fn finish_with(mut self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write_all(bytes.as_ref())?;
        self.finish()
    }

    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        match self.target {
            Target::Stream(_) | Target::Terminal(_) => Ok(()),
            Target::Pending(file, path) => {
                name(&file, &path).map_err(|error| Error::from(error).at(self.name))
            }
        }
    }

    fn with_writer(
        &mut self,
        act: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let result = match &mut self.target {
            _ if self.has_lost_reader => Ok(()),
            Target::Stream(stream) | Target::Terminal(stream) => act(stream),
            Target::Pending(file, _) => act(file),
        };
        let Err(error) = result else { return Ok(()) };
        if error.kind() == io::ErrorKind::BrokenPipe && !self.ends_with_reader {
            self.has_lost_reader = true;
            return Ok(());
        }
        let cause = Error::from(error).within(format!("cannot write {}", self.name));
        Err(io::Error::other(cause))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// By way of another name, since only a rename replaces a file at one stroke.
fn name(mut file: &File, path: &Path) -> io::Result<()> {
    let existing = fs::metadata(path);
    let restrict = |file: &File| match &existing {
        Ok(existing) => file.set_permissions(existing.permissions()),
        Err(_) => Ok(()),
    };
    restrict(file)?;
    let mut names = tempfile::Builder::new();
    names.prefix(".rulebook-");
    if let Ok(linked) = names.make_in(folder_of(path), |name| link(file, name)) {
        return Ok(linked.persist(path)?);
    }
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let mut copy = names.make_in(folder_of(path), create)?;
    restrict(copy.as_file())?;
    file.rewind()?;
    io::copy(&mut file, copy.as_file_mut())?;
    Ok(copy.persist(path).map(drop)?)
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let open = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let shown = self
            .is_terminal()
            .then(|| printable(&String::from_utf8_lossy(bytes)));
        self.with_writer(|writer| {
            writer.write_all(shown.as_ref().map_or(bytes, String::as_bytes))
        })?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with_writer(|writer| writer.flush())
    }
}
