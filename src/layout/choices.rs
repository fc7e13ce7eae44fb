//! What `--column` and the headers themselves add to any layout.

use super::header::Header;
use super::{Field, FieldSource, Form, LayoutFile, Names, OneOrMore, Vocabulary};
use crate::error::{Error, Result};
use crate::fact::{DateOrder, Kind, Schema};
use crate::words::fold;

impl LayoutFile {
    /// Applies pairs of a field and a header, and returns the fields that they settle. An empty header means that no
    /// column holds the field.
    pub(super) fn obey(
        &mut self,
        choices: &[(String, String)],
        names: &Names,
        schema: &Schema,
    ) -> Result<Vec<Field>> {
        let layout = &mut self.layout;
        let vocabulary = Vocabulary::get()?;
        let fields = layout.holds.fields(schema);
        let mut settled = Vec::new();
        for (name, header) in choices {
            let spelled = Header::parse(name, vocabulary);
            let by_name = fields
                .iter()
                .find(|field| fold(&layout.holds.key_of(**field, schema)) == fold(name));
            let by_alias = || {
                fields
                    .iter()
                    .find(|field| spelled.names(**field, schema, vocabulary).is_some())
            };
            let field = *by_name.or_else(by_alias).ok_or_else(|| {
                let known = fields.iter().map(|field| field.name(schema));
                Error::unknown("fact", name, known).at_setting(layout.holds.setting("column"))
            })?;
            let unknown = || Error::unknown("column", header, names.iter().map(|name| name.trim()));
            let column = (!header.is_empty())
                .then(|| names.find(header).ok_or_else(unknown))
                .transpose()?;
            let key = layout.holds.key_of(field, schema);
            for more in &mut layout.each {
                more.shift_remove(&key);
            }
            // The layout still knows how to read a column that it had for the field.
            let mut sources = layout.columns.shift_remove(&key).unwrap_or_default().0;
            sources.retain(|source| {
                source.0.column.as_deref().and_then(|name| names.find(name)) == column
            });
            settled.push(field);
            let Some(column) = column else { continue };
            if sources.is_empty() {
                sources.push(source_for(field, column, names, schema, vocabulary));
            }
            let rival = match field {
                Field::Timestamp => Some(Field::Date),
                Field::Date => Some(Field::Timestamp),
                _ => None,
            };
            if let Some(rival) = rival.filter(|rival| !settled.contains(rival)) {
                layout.columns.shift_remove(rival.name(schema));
                settled.push(rival);
            }
            layout
                .ignore
                .retain(|name, _| names.find(name) != Some(column));
            layout.columns.insert(key, OneOrMore(sources));
        }
        Ok(settled)
    }

    /// Takes up the unit, the zone and the order of day and month that headers give, where the layout is silent.
    /// Returns the header that gave a zone.
    pub(super) fn heed_headers(
        &mut self,
        names: &Names,
        schema: &Schema,
    ) -> Result<Option<String>> {
        let layout = &mut self.layout;
        let vocabulary = Vocabulary::get()?;
        let mut said = None;
        let all = [&mut layout.columns]
            .into_iter()
            .chain(&mut layout.each)
            .flatten();
        for (key, sources) in all {
            let Ok(field) = layout.holds.field(key, schema) else {
                continue;
            };
            for FieldSource(source) in &mut sources.0 {
                let Some(column) = source.column.as_deref().and_then(|name| names.find(name))
                else {
                    continue;
                };
                let header = Header::parse(&names[column], vocabulary);
                let is_money = field == Field::Strike
                    || matches!(field, Field::Fact(id) if schema.facts[id].kind == Kind::Dollars);
                if is_money {
                    source.divide_by = source.divide_by.or(header.divisor);
                }
                if let Some(zone) = header
                    .zone
                    .filter(|_| field.is_moment() && layout.timezone.is_none())
                {
                    said = Some(format!(
                        "the header {}",
                        crate::error::quoted(names[column].trim())
                    ));
                    layout.timezone = Some(zone);
                }
                if let Some(order) = header.date_order.filter(|_| field.is_date()) {
                    let name = if order == DateOrder::DayFirst {
                        "dmy"
                    } else {
                        "mdy"
                    };
                    layout.date_format.get_or_insert_with(|| name.to_owned());
                }
            }
        }
        Ok(said)
    }
}

pub(super) fn source_for(
    field: Field,
    column: usize,
    names: &Names,
    schema: &Schema,
    vocabulary: &Vocabulary,
) -> FieldSource {
    let mut source = FieldSource::column(names.reference(column));
    if field.name(schema) == "price"
        && Header::parse(&names[column], vocabulary).is_among(&vocabulary.trade_prices)
    {
        source.0.forms.0.push(Form::FillPrice);
    }
    source
}
