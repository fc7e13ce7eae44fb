//! The flags that head a memo.

use clap::Args;

use super::Format;
use crate::api::Heading;
use crate::error::{Error, Result};

const HEADING: &str = "The memo's heading, in HTML or Word";

#[derive(Args)]
pub struct MemoFlags {
    /// Whom it is for
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    memo_to: Option<String>,
    /// Who sends it
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    memo_from: Option<String>,
    /// Its date
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    memo_date: Option<String>,
    /// Its subject
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    memo_re: Option<String>,
}

impl MemoFlags {
    /// A heading is refused where nothing would show it.
    pub fn heading(&self, format: Option<Format>) -> Result<Heading> {
        let heading = Heading {
            to: self.memo_to.clone(),
            from: self.memo_from.clone(),
            date: self.memo_date.clone(),
            re: self.memo_re.clone(),
        };
        if format.is_some_and(Format::is_memo) || heading == Heading::default() {
            return Ok(heading);
        }
        Err(Error::new("only a memo has a heading").with_help("add -o FILE.docx or -o FILE.html"))
    }
}
