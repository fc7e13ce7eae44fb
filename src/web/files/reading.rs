//! From the form to files that are ready to read, and how each of them is read.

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
pub struct Places(Vec<(String, String)>);

impl Places {
    pub fn of(uploads: &Uploads) -> Self {
        let mut places: Vec<_> = uploads
            .iter()
            .map(|(field, (name, _))| (field.clone(), name.clone()))
            .collect();
        places.sort();
        Self(places)
    }

    /// The value, or `None` with the error filed under the file or the option that it is about.
    pub fn accept<T>(&self, form: &mut Form, result: Result<T>) -> Option<T> {
        let blamed = result
            .as_ref()
            .err()
            .and_then(|error| match error.blamed()? {
                Blamed::Setting(setting) => Some(advice::field_for(setting, form.fields)?.0),
                Blamed::File(file) => Some(&self.0.iter().find(|(_, name)| name == file)?.0),
            });
        form.accept(blamed.unwrap_or(WHOLE), result)
    }
}

fn pairs(form: &mut Form, field: &str) -> Option<Vec<(String, String)>> {
    let settings = form
        .get(field)
        .unwrap_or_default()
        .split(';')
        .filter(|pair| !pair.trim().is_empty());
    let pairs = settings.map(|pair| name_and_value(pair.trim())).collect();
    form.accept(field, pairs)
}

fn layout(form: &mut Form, uploads: &mut Uploads, source: &FileFields) -> Option<Layout> {
    let (field, layout) = match (
        uploads.remove(source.layout.0),
        form.text(source.layout_text.0),
    ) {
        (None, None) => return None,
        (Some((name, bytes)), None) => (source.layout, Layout::from_reader(&name, bytes)),
        (None, Some(name)) if !name.contains(':') => (
            source.layout_text,
            Layout::built_in(name.trim(), source.holds),
        ),
        (None, Some(text)) => (
            source.layout_text,
            Layout::from_reader("the layout in the form", text.as_bytes()),
        ),
        (Some(_), Some(_)) => (
            source.layout_text,
            Err(Error::new(
                "give the layout as a file or as text, and not both",
            )),
        ),
    };
    form.accept(field.0, layout)
}

fn file(form: &mut Form, uploads: &mut Uploads, source: &FileFields) -> Option<File> {
    let (name, bytes) = uploads.remove(source.file.0)?;
    let mut file = layout(form, uploads, source)
        .into_iter()
        .fold(File::from_reader(&name, bytes), File::layout);
    for (field, header) in pairs(form, source.columns.0)? {
        file = file.column(&field, &header);
    }
    file = form
        .get(source.date_format.0)
        .into_iter()
        .fold(file, File::date_format);
    file = form.get(source.sheet.0).into_iter().fold(file, File::sheet);
    file = match form.get(source.decimal.0) {
        None => file,
        Some("point") => file.decimal(DecimalMark::Point),
        Some("comma") => file.decimal(DecimalMark::Comma),
        Some(other) => form.accept(
            source.decimal.0,
            Err(Error::unknown("mark", other, ["point", "comma"])),
        )?,
    };
    match form.get(source.timezone.0) {
        Some(zone) => form.accept(source.timezone.0, file.timezone(zone)),
        None => Some(file),
    }
}

pub fn files(form: &mut Form, uploads: &mut Uploads) -> Files {
    form.fields = &fields::ALL;
    if form.is_sound() && !uploads.contains_key(FILES[0].file.0) {
        form.refuse(FILES[0].file.0, &Error::new("choose a file"));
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
    let stated = form
        .pairs()
        .into_iter()
        .filter(|(name, _)| is_an_option(name))
        .map(|(name, value)| format!("{name}={value}"));
    let mut batch = rulebook.batch(orders?).stated(stated);
    let facts = pairs(form, SET.0)?
        .iter()
        .fold(rulebook.order(), |order, (name, value)| {
            order.set(name, value)
        });
    batch = batch.facts(form.accept(SET.0, facts.checked())?);
    if let Some(name) = form.get(EXCHANGE.0) {
        batch = batch.exchange(form.accept(EXCHANGE.0, rulebook.exchange(name))?);
    }
    if let Some(date) = form.get(DATE.0) {
        batch = batch.at(form.accept(DATE.0, date.parse::<Moment>())?);
    }
    if let Some(age) = form.get(MAX_QUOTE_AGE.0) {
        let age = duration(age).and_then(|age| {
            quotes
                .as_ref()
                .map(|_| age)
                .ok_or_else(|| Error::new("this needs a file of quotes"))
        });
        batch = batch.max_quote_age(form.accept(MAX_QUOTE_AGE.0, age)?);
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
        let inspection = file
            .as_ref()
            .map(|file| site.rulebook.inspect(file, source.holds));
        found.extend(
            places
                .accept(&mut form, inspection.transpose())
                .flatten()
                .map(|own| (source, own)),
        );
    }
    let orders = batch(&site.rulebook, &mut form, files)
        .and_then(|batch| places.accept(&mut form, batch.inspect()));
    found.splice(..0, orders.map(|own| (&FILES[0], own)));

    if let Some((source, own)) = found
        .iter()
        .find(|(source, _)| form.get("download") == Some(source.layout.0))
    {
        return page::download(
            &format!("{}.layout.yaml", source.holds.name()),
            page::typed("application/yaml", own.yaml.clone()),
        );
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
                @if is_orders && found.doubts.is_empty() {
                    button formaction="/replay" { "That is right: replay the orders" }
                }
                button.quiet type="button" data-field=(source.columns.0) { "Correct how it is read" }
                button.quiet type="button" data-field=(source.layout_text.0) data-text=(found.yaml_for_page) { "Edit the layout here" }
                button.quiet id=(format!("download-{}", source.layout.0)) formaction="/inspect" name="download" value=(source.layout.0) { "Download the layout" }
            }
        }
    }
}
