//! Advice names settings, and a page spells each as its field.

use crate::setting::{Setting, SettingValue};

/// A field's name in the address, its label, and a line of help.
#[derive(Clone, Copy)]
pub struct Label<'a>(pub &'a str, pub &'a str, pub &'a str);

/// `quote_timezone` for `quote-timezone`, and `columns` for `column`.
pub fn field_for<'a>(setting: &Setting, fields: &'a [Label<'a>]) -> Option<&'a Label<'a>> {
    let name = setting.name.replace('-', "_");
    let is_named = |own: &str| own == name || own.strip_suffix('s') == Some(&name);
    fields.iter().find(|label| is_named(label.0))
}

pub fn spell(setting: &Setting, fields: &[Label<'_>]) -> Option<String> {
    let Label(_, label, _) = field_for(setting, fields)?;
    let value = match &setting.value {
        None => String::new(),
        Some(SettingValue::AnyFile) => "a file in ".to_owned(),
        Some(SettingValue::AnyVersion) => "a version in ".to_owned(),
        Some(SettingValue::Text(text)) => format!("`{text}` in "),
    };
    Some(format!("{value}the field “{label}”"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::setting::phrase;

    #[test]
    fn a_setting_becomes_its_field_and_text_that_looks_like_one_stays() {
        let fields = [
            Label("quotes", "Quotes", ""),
            Label("columns", "Columns", ""),
            Label("timezone", "Time zone", ""),
        ];
        let advice = phrase![
            "--timezone.csv is odd: add ",
            Setting::named("quotes").with(SettingValue::AnyFile),
            ", or ",
            Setting::named("column").set_to("price=Limit Px"),
            ". Give ",
            Setting::named("timezone"),
            " or ",
            Setting::named("other")
        ];
        assert_eq!(
            advice.spelled(&|setting| spell(setting, &fields)),
            "--timezone.csv is odd: add a file in the field “Quotes”, or `price=Limit Px` in the field “Columns”. Give the field “Time zone” or --other"
        );
    }
}
