//! Gathers the files of filings.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::filing::{Exhibit, has_filing_ending};
use crate::history::visible_entries;

/// The filings, and the real paths of those that came from files.
#[derive(Debug, Clone, Default)]
pub struct Exhibits(pub Vec<Arc<Exhibit>>, HashSet<PathBuf>);

impl Exhibits {
    /// Adds a filing, or those that are directly in a folder.
    pub fn add(&mut self, path: &Path) -> Result<()> {
        let mut paths = vec![path.to_owned()];
        if path.is_dir() {
            paths = visible_entries(path)?;
            paths.retain(|path| has_filing_ending(path) && !is_aside(path));
        }
        if paths.is_empty() {
            let error = Error::new("the folder holds no .txt, .md, .docx or .pdf file");
            return Err(error.at(path.display()));
        }
        for path in paths {
            if self
                .1
                .insert(path.canonicalize().unwrap_or_else(|_| path.clone()))
            {
                self.0.push(Arc::new(Exhibit::open(&path)?));
            }
        }
        Ok(())
    }

    pub fn has(&self, path: &Path) -> bool {
        let mut names = self.0.iter().map(|exhibit| &exhibit.name);
        names.any(|name| same_file::is_same_file(name, path).unwrap_or(false))
    }
}

/// Word keeps a file that starts with `~$` beside one that is open.
fn is_aside(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with("~$") || name.starts_with("README")
}
