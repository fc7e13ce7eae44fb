//! Gathers the YAML files: embedded, from users' folders, and drafts named by path.

use std::fs;
use std::path::{Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

use crate::error::{Error, Result};

use crate::limits::{self, FOLDER_DEPTH, RULESET_BYTES, RULESETS};
use crate::yaml::Source;

static EMBEDDED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/rulesets");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    BuiltIn,
    Folder,
    /// Named by its path. It stays out of the timeline, even with a date.
    Draft,
}

#[derive(Debug, Clone, Default)]
pub struct Files {
    pub declarations: Vec<Source>,
    pub rulesets: Vec<(Source, Origin)>,
}

impl Files {
    pub fn built_in() -> Self {
        let mut files = Self::default();
        files.add_embedded(&EMBEDDED);
        files
    }

    fn add_embedded(&mut self, folder: &Dir<'static>) {
        for entry in folder.entries() {
            match entry {
                DirEntry::Dir(inner) => self.add_embedded(inner),
                DirEntry::File(file) if is_yaml(file.path()) => {
                    let name = format!("rulesets/{}", file.path().display());
                    let source = Source::embedded(name, file.contents_utf8().unwrap_or_default());
                    self.add(file.path(), source, Origin::BuiltIn);
                }
                DirEntry::File(_) => {}
            }
        }
    }

    /// Adds every YAML file in and below `path`, or `path` itself if it is a file.
    pub fn add_folder(&mut self, path: &Path) -> Result<()> {
        let before = self.rulesets.len() + self.declarations.len();
        self.walk(path, 0)?;
        if self.rulesets.len() + self.declarations.len() == before {
            return Err(Error::new("the folder holds no .yaml or .yml file").at(path.display()));
        }
        Ok(())
    }

    fn walk(&mut self, path: &Path, depth: usize) -> Result<()> {
        if !path.is_dir() {
            if depth == 0 || is_yaml(path) {
                self.add(path, Source::read(path, RULESET_BYTES)?, Origin::Folder);
            }
            return Ok(());
        }
        let placed = |error: Error| error.at(path.display());
        limits::check(depth, FOLDER_DEPTH, "folders are nested deeper").map_err(placed)?;
        for entry in visible_entries(path)? {
            self.walk(&entry, depth + 1)?;
            if self.rulesets.len() > RULESETS {
                let cause = format!("there are more rulesets than the limit of {RULESETS}");
                return Err(placed(Error::new(cause)));
            }
        }
        Ok(())
    }

    /// Adds a draft, unless that file is already loaded.
    pub fn add_draft(&mut self, path: &Path) -> Result<()> {
        if !self.rulesets.iter().any(|(source, _)| source.is_file(path)) {
            self.rulesets
                .push((Source::read(path, RULESET_BYTES)?, Origin::Draft));
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, source: Source, origin: Origin) {
        if path.file_stem().is_some_and(|stem| stem == "facts") {
            self.declarations.push(source);
        } else {
            self.rulesets.push((source, origin));
        }
    }
}

pub fn is_yaml(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default();
    ending.eq_ignore_ascii_case("yaml") || ending.eq_ignore_ascii_case("yml")
}

/// In the order of their names, without those that start with a dot.
pub fn visible_entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let mut entries = entries.map_err(|error| Error::from(error).at(folder.display()))?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(fs::DirEntry::file_name);
    Ok(entries.iter().map(fs::DirEntry::path).collect())
}
