//! What `--column` and the headers themselves add to any layout.

use super::format::Divisor;
use super::header::Header;
use super::{Field, FieldSource, Form, Layout, Names, OneOrMore, Vocabulary};
use crate::error::{Error, Result, quoted};
use crate::fact::{DateOrder, Kind, Schema};
use crate::words::fold;

/// Applies pairs of a field and a header, and returns the fields that they settle. An empty header means that no
/// column holds the field.
pub fn obey(
    layout: &mut Layout,
    choices: &[(String, String)],
    names: &Names,
    schema: &Schema,
) -> Result<Vec<Field>> {
    let vocabulary = Vocabulary::get()?;
    let holds = layout.holds;
    let fields = holds.fields(schema);
    let mut settled = Vec::new();
    for (name, header) in choices {
        let spelled = Header::parse(name, vocabulary);
        let has_key = |field: &&Field| fold(&holds.key_of(**field, schema)) == fold(name);
        let has_alias = |field: &&Field| spelled.names(**field, schema, vocabulary).is_some();
        let keyed = fields.iter().find(has_key);
        let Some(&field) = keyed.or(fields.iter().find(has_alias)) else {
            let known = fields.iter().map(|field| field.name(schema));
            return Err(Error::unknown("fact", name, known).at_setting(holds.setting("column")));
        };
        let column = names.find(header).filter(|_| !header.is_empty());
        if column.is_none() && !header.is_empty() {
            return Err(Error::unknown("column", header, names.trimmed()));
        }
        let key = holds.key_of(field, schema);
        for more in &mut layout.each {
            more.shift_remove(&key);
        }
        // The layout still knows how to read a column that it had for the field.
        let mut sources = layout.columns.shift_remove(&key).unwrap_or_default().0;
        sources.retain(|source| source.0.column_in(names) == column);
        settled.push(field);
        let Some(index) = column else { continue };
        if sources.is_empty() {
            sources.push(source_for(field, index, names, schema, vocabulary));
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
        layout.ignore.retain(|name, _| names.find(name) != column);
        layout.columns.insert(key, OneOrMore(sources));
    }
    Ok(settled)
}

/// Takes up the unit, the zone and the order of day and month that headers give, where the layout is silent.
/// Returns the header that gave a zone.
pub fn heed_headers(layout: &mut Layout, names: &Names, schema: &Schema) -> Result<Option<String>> {
    let vocabulary = Vocabulary::get()?;
    let mut said = None;
    let all = [&mut layout.columns].into_iter().chain(&mut layout.each);
    for (key, sources) in all.flatten() {
        let Ok(field) = layout.holds.field(key, schema) else {
            continue;
        };
        for FieldSource(source) in &mut sources.0 {
            let Some(column) = source.column_in(names) else {
                continue;
            };
            let header = Header::parse(&names[column], vocabulary);
            let is_money = field == Field::Strike
                || matches!(field, Field::Fact(id) if schema.facts[id].kind == Kind::Dollars);
            if is_money && source.divide_by.is_none() {
                source.divide_by = header.divisor.map(Divisor::Number);
            }
            if header.zone.is_some() && field.is_moment() && layout.timezone.is_none() {
                said = Some(format!("the header {}", quoted(names[column].trim())));
                layout.timezone = header.zone;
            }
            if field.is_date() && layout.date_format.is_none() {
                layout.date_format = header.date_order.map(|order| match order {
                    DateOrder::DayFirst => "dmy".to_owned(),
                    DateOrder::MonthFirst => "mdy".to_owned(),
                });
            }
        }
    }
    Ok(said)
}

pub fn source_for(
    field: Field,
    column: usize,
    names: &Names,
    schema: &Schema,
    vocabulary: &Vocabulary,
) -> FieldSource {
    let mut source = FieldSource::column(names.reference(column));
    let header = Header::parse(&names[column], vocabulary);
    if field.name(schema) == "price" && header.is_among(&vocabulary.trade_prices) {
        source.0.forms.0.push(Form::FillPrice);
    }
    source
}
