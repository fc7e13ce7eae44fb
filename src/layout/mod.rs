//! Which column means what: built in, guessed, or as the user's file says.

mod assumption;
mod choices;
mod doubts;
mod field;
mod file;
mod format;
mod guess;
mod header;
mod known;
mod names;
mod notice;
mod one_or_more;
mod pattern;
mod plan;
mod responses;
mod sample;
mod unread;
mod vocabulary;
mod write;

pub use assumption::{Assumption, Expectation};
pub use field::Field;
pub use file::{LayoutFile, Origin};
pub use format::{BareSymbol, Form, Layout, Purpose, RowKind};
pub use guess::{Context, Given, Guess, ResponseUse};
pub use known::{KnownNames, has_digit, is_figure};
pub use names::Names;
pub use notice::GuessNotice;
pub use pattern::matches;
pub use plan::{BoundSkip, BoundSource, Place, Plan};
pub use responses::{ResponseWords, Status, Topics};
pub use sample::Sample;
pub use unread::ANY_DAY;
pub use vocabulary::{Vocabulary, Words};

use format::FieldSource;
use one_or_more::OneOrMore;
use pattern::Patterns;
