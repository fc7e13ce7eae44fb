//! Which tags make which columns, from `layouts/common/fix.yaml`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::message::Message;
use crate::error::Result;
use crate::yaml;

type IndexMap<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dictionary {
    pub columns: IndexMap<String, Vec<TagSource>>,
    pub responses: IndexMap<String, Vec<TagSource>>,
    pub counted: foldhash::HashMap<u32, u32>,
    pub messages: IndexMap<String, String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TagSource {
    tag: u32,
    codes: IndexMap<String, String>,
    starts: IndexMap<String, String>,
    has: IndexMap<String, String>,
    otherwise: Option<String>,
}

pub fn dictionary() -> Result<&'static Dictionary> {
    static DICTIONARY: LazyLock<Result<Dictionary>> = LazyLock::new(|| {
        let text = include_str!("../../../../layouts/common/fix.yaml");
        yaml::Source::embedded("layouts/common/fix.yaml".to_owned(), text).parse()
    });
    DICTIONARY.as_ref().map_err(Clone::clone)
}

/// What the first source that gives something gives.
pub fn read(sources: &[TagSource], message: &Message<'_>) -> Option<String> {
    sources.iter().find_map(|source| source.read(message))
}

impl TagSource {
    /// An unknown code is passed on as `tag=code`, which no fact takes, so the row is an error that shows it.
    fn read(&self, message: &Message<'_>) -> Option<String> {
        let value = message.get(self.tag)?;
        if !self.has.is_empty() {
            let found = self.has.iter().find(|(code, _)| value.contains(*code));
            let meaning = found.map(|(_, meaning)| meaning);
            return meaning.or(self.otherwise.as_ref()).cloned();
        }
        if !self.starts.is_empty() {
            let mut starts = self.starts.iter();
            let (_, meaning) = starts.find(|(start, _)| value.starts_with(*start))?;
            return Some(meaning.clone());
        }
        Some(match (self.codes.get(value), &self.otherwise) {
            (Some(meaning), _) => meaning.clone(),
            (_, Some(otherwise)) => otherwise.replace("{}", value),
            _ if self.codes.is_empty() => value.to_owned(),
            _ => format!("{}={value}", self.tag),
        })
    }
}
