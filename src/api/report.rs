use std::fmt;

use crate::render;

/// A result as the command of the same name gives it. It displays as the command's text.
#[derive(Debug, Clone)]
pub struct Report(pub(super) render::Report);

impl Report {
    /// What the command prints with `--format json`.
    pub fn json(&self) -> String {
        self.0.json()
    }

    /// What the command prints with `--format markdown`.
    pub fn markdown(&self) -> String {
        self.0.document.markdown()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.document.text())
    }
}
