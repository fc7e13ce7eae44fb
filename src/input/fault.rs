//! Why a row is not used.

use std::borrow::Cow;

use crate::error::Error;
use crate::layout::RowKind;
use crate::setting::Phrase;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fault {
    /// The row is plainly not what the file is read for.
    Skipped(Cow<'static, str>),
    /// The row cannot be read.
    Error(Error),
    /// The row shows that the file as a whole is being misread, so the run stops.
    Stop(Error),
}

impl Fault {
    #[cold]
    pub fn error(cause: impl Into<Phrase>) -> Self {
        Self::Error(Error::new(cause))
    }
}

impl From<RowKind> for Fault {
    fn from(kind: RowKind) -> Self {
        Self::Skipped(kind.reason().into())
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
