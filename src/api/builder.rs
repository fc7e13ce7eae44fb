use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use crate::error::{ErrorKind, Result};
use crate::evaluate::Engine;
use crate::filing::Exhibit;
use crate::history::{Files, Origin, is_path};
use crate::limits::RULESET_BYTES;
use crate::text::Exhibits;
use crate::yaml::Source;

/// Gathers rulesets, after the built-in ones. The first fault is reported by [`build`](Self::build).
#[derive(Debug, Clone)]
#[must_use]
pub struct RulebookBuilder {
    files: Result<Files>,
    exhibits: Exhibits,
    is_for_lint: bool,
}

impl RulebookBuilder {
    pub(super) fn new(files: Files, exhibits: Exhibits) -> Self {
        Self {
            files: Ok(files),
            exhibits,
            is_for_lint: false,
        }
    }

    fn with(mut self, add: impl FnOnce(&mut Files, &mut Exhibits) -> Result<()>) -> Self {
        self.files = self
            .files
            .and_then(|mut files| add(&mut files, &mut self.exhibits).map(|()| files));
        self
    }

    fn with_text(self, name: &str, yaml: &str, origin: Origin) -> Self {
        let source = Source::from_reader(name.to_owned(), yaml.as_bytes(), RULESET_BYTES);
        self.with(|files, _| source.map(|source| files.rulesets.push((source, origin))))
    }

    /// Adds a file, or every ruleset in a folder. A dated one takes its place in its exchange's timeline.
    pub fn rulesets(self, path: impl AsRef<Path>) -> Self {
        self.with(|files, _| files.add_folder(path.as_ref()))
    }

    /// Adds a filing's own text, or those in a folder, for answers to quote. Each belongs to the ruleset whose id is its
    /// file's name, or else is the file number printed in it.
    pub fn filings(self, path: impl AsRef<Path>) -> Self {
        self.with(|_, exhibits| exhibits.add(path.as_ref()).map_err(ErrorKind::Filing.tag()))
    }

    /// As [`filings`](Self::filings), for one filing's bytes and its file's name.
    pub fn filing_from_reader(self, name: &str, reader: impl Read) -> Self {
        let exhibit = Exhibit::read(name, reader).map_err(ErrorKind::Filing.tag());
        self.with(|_, exhibits| exhibit.map(|exhibit| exhibits.0.push(Arc::new(exhibit))))
    }

    /// Adds a dated ruleset from text. Errors give `name` as its place.
    pub fn ruleset_text(self, name: &str, yaml: &str) -> Self {
        self.with_text(name, yaml, Origin::Folder)
    }

    /// Adds a draft, which no date picks.
    pub fn draft_text(self, name: &str, yaml: &str) -> Self {
        self.with_text(name, yaml, Origin::Draft)
    }

    /// Prepares for a version that a user named. If the name is a file's path, that file is added as a draft.
    #[doc(hidden)]
    pub fn version_or_draft(self, name: &str) -> Self {
        match is_path(name) {
            true => self.with(|files, _| files.add_draft(Path::new(name))),
            false => self,
        }
    }

    /// Lets through an override of a threshold that looks misspelled, so that it can be reported as a finding.
    #[doc(hidden)]
    pub fn for_lint(mut self) -> Self {
        self.is_for_lint = true;
        self
    }

    pub(super) fn load(self) -> Result<Arc<Engine>> {
        let loaded = self.files.and_then(|files| match self.is_for_lint {
            true => Engine::load_for_lint(files, self.exhibits),
            false => Engine::load(files, self.exhibits),
        });
        loaded.map(Arc::new).map_err(ErrorKind::Ruleset.tag())
    }
}
