//! From the form to files that are ready to read, and how each of them is read.

use std::collections::BTreeMap;

use axum::response::Response;
use maud::{Markup, html};

use super::fields::{self, DATE, EXCHANGE, FILES, FileFields, MAX_QUOTE_AGE, SET};
use crate::api::{
    Batch, DecimalMark, File, Inspection, Layout, Moment, Purpose, Reported, Rulebook,
};
use crate::error::{Blamed, Error, Result};
use crate::markup::{duration, name_and_value};
use crate::web::form::{Form, WHOLE};
use crate::web::upload::Uploads;
use crate::web::{Site, advice, page};

/// In the order of `FILES`.
pub type Files = [Option<File>; 4];

/// The fields that an error's place may point to, each with its file's name.
pub struct Places(BTreeMap<String, String>);

impl Places {
    pub fn of(uploads: &Uploads) -> Self {
        let place = |(field, (name, _)): (&String, &(String, _))| (field.clone(), name.clone());
        Self(uploads.iter().map(place).collect())
    }

    /// The value, or `None` with the error filed under the file or the option that it is about.
    pub fn accept<T>(&self, form: &mut Form, result: Result<T>) -> Option<T> {
        let blamed = || match result.as_ref().err()?.blamed()? {
            Blamed::Setting(setting) => Some(advice::field_for(setting, form.fields)?.0),
            Blamed::File(file) => Some(self.0.iter().find(|(_, name)| *name == file)?.0.as_str()),
        };
        form.accept(blamed().unwrap_or(WHOLE), result)
    }
}

fn pairs(form: &mut Form, field: &str) -> Option<Vec<(String, String)>> {
    let settings = form.get(field).unwrap_or_default().split(';');
    let settings = settings.map(str::trim).filter(|pair| !pair.is_empty());
    let pairs = settings.map(name_and_value).collect();
    form.accept(field, pairs)
}

fn layout(form: &mut Form, uploads: &mut Uploads, source: &FileFields) -> Option<Layout> {
    let uploaded = uploads.remove(source.layout.0);
    let Some(text) = form.text(source.layout_text.0) else {
        let (name, bytes) = uploaded?;
        return form.accept(source.layout.0, Layout::from_reader(&name, bytes));
    };
    let layout = if uploaded.is_some() {
        Err(Error::new(
            "give the layout as a file or as text, and not both",
        ))
    } else if text.contains(':') {
        Layout::from_reader("the layout in the form", text.as_bytes())
    } else {
        Layout::built_in(text.trim(), source.holds)
    };
    form.accept(source.layout_text.0, layout)
}

fn decimal_mark(name: &str) -> Result<DecimalMark> {
    match name {
        "point" => Ok(DecimalMark::Point),
        "comma" => Ok(DecimalMark::Comma),
        _ => Err(Error::unknown("mark", name, ["point", "comma"])),
    }
}

fn file(form: &mut Form, uploads: &mut Uploads, source: &FileFields) -> Option<File> {
    let (name, bytes) = uploads.remove(source.file.0)?;
    let mut file = File::from_reader(&name, bytes);
    if let Some(layout) = layout(form, uploads, source) {
        file = file.layout(layout);
    }
    for (field, header) in pairs(form, source.columns.0)? {
        file = file.column(&field, &header);
    }
    if let Some(format) = form.get(source.date_format.0) {
        file = file.date_format(format);
    }
    if let Some(sheet) = form.get(source.sheet.0) {
        file = file.sheet(sheet);
    }
    if let Some(mark) = form.optional(source.decimal.0, decimal_mark)? {
        file = file.decimal(mark);
    }
    match form.get(source.timezone.0) {
        Some(zone) => form.accept(source.timezone.0, file.timezone(zone)),
        None => Some(file),
    }
}

pub fn files(form: &mut Form, uploads: &mut Uploads) -> Files {
    form.fields = &fields::ALL;
    if form.is_sound() && !uploads.contains_key(FILES[0].file.0) {
        form.refuse(FILES[0].file.0, "choose a file");
    }
    FILES.each_ref().map(|source| file(form, uploads, source))
}

pub fn batch<'a>(
    rulebook: &Rulebook,
    form: &mut Form,
    [orders, quotes, responses, reference]: Files,
) -> Option<Batch<'a>> {
    let is_an_option =
        |name: &str| !["download", "show", "find"].contains(&name) && !name.starts_with("memo_");
    let options = form.pairs().into_iter();
    let options = options.filter(|(name, _)| is_an_option(name));
    let stated = options.map(|(name, value)| format!("{name}={value}"));
    let mut batch = rulebook.batch(orders?).stated(stated);
    let mut facts = rulebook.order();
    for (name, value) in pairs(form, SET.0)? {
        facts = facts.set(&name, &value);
    }
    batch = batch.facts(form.accept(SET.0, facts.checked())?);
    if let Some(name) = form.optional(EXCHANGE.0, |name| rulebook.exchange(name))? {
        batch = batch.exchange(name);
    }
    if let Some(moment) = form.optional(DATE.0, str::parse::<Moment>)? {
        batch = batch.at(moment);
    }
    if let Some(age) = form.optional(MAX_QUOTE_AGE.0, duration)? {
        if quotes.is_none() {
            form.refuse(MAX_QUOTE_AGE.0, "this needs a file of quotes");
        }
        batch = batch.max_quote_age(age);
    }
    batch = quotes.into_iter().fold(batch, Batch::quotes);
    batch = responses.into_iter().fold(batch, Batch::responses);
    Some(reference.into_iter().fold(batch, Batch::reference)).filter(|_| form.is_sound())
}

pub fn inspect(site: &Site, mut form: Form, mut uploads: Uploads) -> Response {
    let places = Places::of(&uploads);
    let files = files(&mut form, &mut uploads);
    let mut found = Vec::new();
    for (source, file) in FILES.iter().zip(&files).skip(1) {
        let Some(file) = file else { continue };
        let inspection = places.accept(&mut form, site.rulebook.inspect(file, source.holds));
        found.extend(inspection.map(|own| (source, own)));
    }
    let orders = batch(&site.rulebook, &mut form, files)
        .and_then(|batch| places.accept(&mut form, batch.inspect()));
    found.splice(..0, orders.map(|own| (&FILES[0], own)));

    for (source, own) in &found {
        if form.get("download") == Some(source.layout.0) {
            return page::yaml(&format!("{}.layout", source.holds.name()), &own.yaml);
        }
    }
    let answer = html! { @for (source, own) in &found { (shown(&form, source, own)) } };
    fields::framed(site, &form, Some(answer))
}

fn shown(form: &Form, source: &FileFields, found: &Reported<Inspection>) -> Markup {
    let sections = page::sections_for(form, found.report());
    let is_orders = source.holds == Purpose::Orders;
    let (account, layout) = sections.split_at(sections.len() - 1);
    html! {
        article {
            (page::sections(account))
            details { summary { "The layout in full" } (page::sections(layout)) }
            p.actions {
                @if is_orders && found.doubts.is_empty() && !found.rows.is_empty() {
                    button formaction="/replay" { "That is right: replay the orders" }
                }
                button.quiet type="button" data-field=(source.columns.0) { "Correct how it is read" }
                button.quiet type="button" data-field=(source.layout_text.0) data-text=(found.yaml_for_page) { "Edit the layout here" }
                button.quiet id=(format!("download-{}", source.layout.0)) formaction="/inspect" name="download" value=(source.layout.0) { "Download the layout" }
            }
        }
    }
}
