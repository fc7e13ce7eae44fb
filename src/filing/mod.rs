//! A filing's Exhibit 5 as paragraphs and edits. It knows nothing of rulesets.

mod brackets;
mod doubt;
mod exhibit;
mod extract;
mod figures;
mod footnotes;
mod form;
mod head;
mod heading;
mod label;
mod marked;
mod outline;
mod read;
mod redline;
mod register;
mod rule;
mod source;
mod starts;
mod text_doubts;

pub use doubt::{Cause, Doubt, LabelDoubt};
pub use exhibit::{Exhibit, Paragraph, Unchanged, Underlining};
pub use figures::figures;
pub use form::Form;
pub use marked::{Mark, Marked};
pub use source::{Markup, has_filing_ending};
