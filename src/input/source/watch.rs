//! Notices a file that changes during a run. Rows of two states of it, or a last cell cut short, would pass as whole.

use std::fs::{File, Metadata};
use std::io;
use std::time::SystemTime;

use crate::error::{Error, ErrorKind};

/// A file as it was when it was opened.
pub struct Watch {
    file: File,
    state: State,
}

/// The length, and when it was last written and first made.
type State = (u64, Option<SystemTime>, Option<SystemTime>);

fn state(metadata: &Metadata) -> State {
    (
        metadata.len(),
        metadata.modified().ok(),
        metadata.created().ok(),
    )
}

impl Watch {
    /// `None` for a pipe or a device.
    pub fn of(file: &File) -> Option<Self> {
        let metadata = file.metadata().ok().filter(Metadata::is_file)?;
        Some(Self {
            file: file.try_clone().ok()?,
            state: state(&metadata),
        })
    }

    pub fn check(&self) -> io::Result<()> {
        self.check_against(&self.file)
    }

    /// For the file that now has its name, which may be another.
    pub fn check_against(&self, file: &File) -> io::Result<()> {
        if state(&file.metadata()?) == self.state {
            return Ok(());
        }
        let error = Error::new("the file changed during the run").of_kind(ErrorKind::File);
        Err(io::Error::other(
            error.with_help("wait until it is whole, or use a copy"),
        ))
    }
}
