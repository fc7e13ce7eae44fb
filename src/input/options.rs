//! What the user says about a file.

use chrono_tz::Tz;

use crate::fact::DecimalMark;
use crate::layout::LayoutFile;

/// What the user says about a file. Each goes before what its layout says.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub layout: Option<LayoutFile>,
    /// Field and header. An empty header means that no column holds the field.
    pub columns: Vec<(String, String)>,
    pub date_format: Option<String>,
    pub decimal: Option<DecimalMark>,
    pub timezone: Option<Tz>,
    pub sheet: Option<String>,
}
