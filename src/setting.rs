//! Advice names settings. A terminal spells one as a flag and a page as a field, so text keeps them as values.

use std::fmt;
use std::ops::{Add, Deref};

use serde::{Serialize, Serializer};

/// Something that the user can set, perhaps with the value to give it. It displays as its flag.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Setting {
    /// As in its flag: `quote-timezone`.
    pub name: String,
    pub value: Option<SettingValue>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SettingValue {
    AnyFile,
    AnyVersion,
    Text(String),
}

impl Setting {
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            value: None,
        }
    }

    pub fn with(self, value: SettingValue) -> Self {
        let value = Some(value);
        Self { value, ..self }
    }

    pub fn set_to(self, text: impl Into<String>) -> Self {
        self.with(SettingValue::Text(text.into()))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.name)?;
        match &self.value {
            None => Ok(()),
            Some(SettingValue::AnyFile) => f.write_str(" FILE"),
            Some(SettingValue::AnyVersion) => f.write_str(" VERSION"),
            Some(SettingValue::Text(text)) if text.contains(' ') => write!(f, " \"{text}\""),
            Some(SettingValue::Text(text)) => write!(f, " {text}"),
        }
    }
}

/// How a front spells a setting. `None` leaves its flag.
pub type Spelling = &'static (dyn Fn(&Setting) -> Option<String> + Sync);

/// Text that knows where it names settings. It reads as a terminal spells it.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Phrase {
    text: String,
    /// Each with where it starts in the text.
    settings: Vec<(usize, Setting)>,
}

/// Joins text, settings and phrases into one phrase.
macro_rules! phrase {
    ($($piece:expr),+ $(,)?) => {
        $crate::setting::Phrase::default() $(+ $piece)+
    };
}
pub(crate) use phrase;

impl Phrase {
    /// With each setting as `spell` has it. One that it does not know stays a flag.
    pub fn spelled(&self, spell: &dyn Fn(&Setting) -> Option<String>) -> String {
        let mut text = self.text.clone();
        for (start, setting) in self.settings.iter().rev() {
            if let Some(spelling) = spell(setting) {
                text.replace_range(*start..start + setting.to_string().len(), &spelling);
            }
        }
        text
    }
}

/// As a terminal spells it, unless a front has a spelling of its own.
pub fn spelled(phrase: &Phrase, spelling: Option<Spelling>) -> String {
    phrase.spelled(&|setting| spelling?(setting))
}

impl<T: Into<Phrase>> Add<T> for Phrase {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        let more = more.into();
        let offset = self.text.len();
        for (start, setting) in more.settings {
            self.settings.push((start + offset, setting));
        }
        self.text += &more.text;
        self
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        let settings = Vec::new();
        Self { text, settings }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&String> for Phrase {
    fn from(text: &String) -> Self {
        text.clone().into()
    }
}

impl From<Setting> for Phrase {
    fn from(setting: Setting) -> Self {
        let text = setting.to_string();
        let settings = vec![(0, setting)];
        Self { text, settings }
    }
}

impl Deref for Phrase {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Serialize for Phrase {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_setting_is_spelled_again_and_never_text_that_looks_like_one() {
        let column = Setting::named("column").set_to("price=Limit Px");
        let advice = phrase![
            "é--column.csv: give ",
            column,
            " or ",
            Setting::named("other")
        ];
        assert_eq!(
            &*advice,
            "é--column.csv: give --column \"price=Limit Px\" or --other"
        );
        let spell = |setting: &Setting| (setting.name == "column").then(|| "a field".to_owned());
        assert_eq!(
            advice.spelled(&spell),
            "é--column.csv: give a field or --other"
        );
    }
}
