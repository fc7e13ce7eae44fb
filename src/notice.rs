//! Everything that qualifies an answer is a notice: a value with a code and a weight.
//!
//! Each family of notices is an enum beside the code that finds them, and `wording` puts them all in words.

use serde::Serialize;

use crate::setting::Phrase;

/// How much a notice matters to an answer. The gravest sorts first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Weight {
    /// Something that is known gives this very answer another result, or shows that the input was misread.
    Decisive,
    /// It could bear on this answer, and nobody can tell.
    Material,
    /// It is true of most answers.
    Standing,
}

/// A family of notices.
pub trait Weighed {
    fn code_and_weight(&self) -> (&'static str, Weight);
}

/// Implemented only in `wording`. `C` is what the words need besides the value.
pub trait Worded<C = ()>: Weighed {
    fn words(&self, context: C) -> Words;

    fn notice(&self, context: C) -> Notice {
        let (code, weight) = self.code_and_weight();
        Notice {
            code,
            weight,
            words: self.words(context),
            orders: None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Words {
    /// A clause without a capital or a full stop, for a first line or a cell.
    pub brief: String,
    /// Whole sentences that anyone can read, so they name no setting.
    pub full: String,
    /// What `full` says beyond `brief`, for an answer whose first line has that. `None` if `full` serves.
    pub detail: Option<String>,
    /// What the user of the program can do about it, in whole sentences.
    pub remedy: Option<Phrase>,
    /// How many orders it bears on, where the sentences say so themselves.
    pub orders: Option<u64>,
}

impl Words {
    pub fn new(brief: impl Into<String>, full: impl Into<String>) -> Self {
        Self {
            brief: brief.into(),
            full: full.into(),
            detail: None,
            remedy: None,
            orders: None,
        }
    }

    pub fn counting(self, orders: u64) -> Self {
        let orders = Some(orders);
        Self { orders, ..self }
    }

    /// Adds sentences, each after a space, that can follow `brief` as well as `full`.
    pub fn with_detail(self, detail: &str) -> Self {
        Self {
            full: self.full + detail,
            detail: Some(detail.trim_start().to_owned()),
            ..self
        }
    }

    pub fn with_remedy(self, remedy: impl Into<Phrase>) -> Self {
        let remedy = Some(remedy.into());
        Self { remedy, ..self }
    }
}

/// Something that qualifies an answer. Go by its code and weight, since its words may change.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(into = "NoticeData")]
pub struct Notice {
    code: &'static str,
    weight: Weight,
    words: Words,
    orders: Option<u64>,
}

impl Notice {
    /// What kind of notice it is, such as `basis-differs`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// How much it matters.
    pub fn weight(&self) -> Weight {
        self.weight
    }

    /// In whole sentences, with any remedy.
    pub fn text(&self) -> String {
        self.phrase().to_string()
    }

    /// In a few words, without a capital or a full stop.
    pub fn brief(&self) -> &str {
        &self.words.brief
    }

    /// In a batch, how many orders it bears on. `None` for one about the whole run.
    pub fn orders(&self) -> Option<u64> {
        self.orders.or(self.words.orders)
    }

    /// The same, unless its sentences say it.
    pub(crate) fn unsaid_orders(&self) -> Option<u64> {
        self.orders
    }

    pub(crate) fn for_orders(self, orders: u64) -> Self {
        let orders = Some(orders);
        Self { orders, ..self }
    }

    /// What is left to say once `brief` has been said.
    pub(crate) fn detail(&self) -> String {
        self.words.detail.clone().unwrap_or_else(|| self.text())
    }

    pub(crate) fn detail_for_reader(&self) -> String {
        self.words
            .detail
            .as_ref()
            .unwrap_or(&self.words.full)
            .clone()
    }

    pub(crate) fn is_decisive(&self) -> bool {
        self.weight == Weight::Decisive
    }

    /// For a terminal or a page, whose reader can change a setting.
    pub(crate) fn phrase(&self) -> Phrase {
        let full = Phrase::from(self.words.full.as_str());
        match &self.words.remedy {
            Some(remedy) => full + " " + remedy.clone(),
            None => full,
        }
    }

    /// For a document, whose reader cannot.
    pub(crate) fn without_remedy(&self) -> &str {
        &self.words.full
    }
}

#[derive(Serialize)]
struct NoticeData {
    code: &'static str,
    weight: Weight,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    orders: Option<u64>,
}

impl From<Notice> for NoticeData {
    fn from(notice: Notice) -> Self {
        Self {
            code: notice.code,
            weight: notice.weight,
            text: notice.text(),
            orders: notice.orders(),
        }
    }
}

/// Each in whole sentences, as a terminal shows it.
pub fn texts(found: &[impl Worded]) -> Vec<String> {
    found.iter().map(|one| one.notice(()).text()).collect()
}

/// For a key that holds only the sentences.
pub fn as_texts<S: serde::Serializer>(notices: &[Notice], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(notices.iter().map(Notice::text))
}
