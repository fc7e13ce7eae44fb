//! A PDF's pages as one run of lines, without their running heads and feet.
#![allow(clippy::float_arithmetic, reason = "places on a page are no money")]

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, InterpreterWarning, RenderContent,
    TransformExt, interpret_page,
};
use memchr::memmem;

use super::line::{Place, Printed, check_letters};
use super::pdf_page::{Overdrawn, Page};
use super::pdf_row::{Aside, Row};
use super::pdf_size;
use crate::error::{Error, Result};
use crate::filing::marked::{Mark, Marked};

const MOST_PAGES: usize = 5_000;
/// A page with fewer lines than this, and a picture, is a scan with a stamp.
const FEWEST_ROWS: usize = 3;

type ByPage<T> = Vec<Vec<T>>;

fn damaged() -> Error {
    Error::new("the PDF is cut short or damaged")
        .with_help("get the file again, or print it to a new PDF")
}

pub fn read(bytes: Vec<u8>) -> Result<Printed> {
    let after_key = |at: usize| bytes.get(at + "/Encrypt".len());
    let is_key = |at| !after_key(at).is_some_and(u8::is_ascii_alphabetic);
    let is_encrypted = memmem::find_iter(&bytes, b"/Encrypt").any(is_key);
    if is_encrypted {
        pdf_size::check_encrypted(&bytes)?;
    }
    // The crate would mend such a file by leaving out what is lost.
    if memmem::rfind(&bytes[bytes.len().saturating_sub(2_048)..], b"%%EOF").is_none() {
        return Err(damaged());
    }
    let allowance = pdf_size::check_deflated(&bytes)?;
    let drawn = catch_unwind(AssertUnwindSafe(|| pages(bytes, allowance, is_encrypted)));
    let (pages, asides) = drawn.map_err(|thrown| match thrown.is::<Overdrawn>() {
        true => Error::new("a page of the PDF draws far more than a page of text does"),
        false => damaged(),
    })??;
    lines(pages, asides)
}

fn pages(
    bytes: Vec<u8>,
    allowance: usize,
    is_encrypted: bool,
) -> Result<(ByPage<Row>, ByPage<Aside>)> {
    // A file with only an owner's password opens without it, as in any viewer.
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            Error::new("the PDF is encrypted, and does not open without a password")
                .with_help("open it, and print it to a new PDF")
        }
        LoadPdfError::Invalid => damaged(),
    })?;
    pdf_size::check_others(&pdf, allowance, is_encrypted)?;
    if pdf.pages().len() > MOST_PAGES {
        let cause = format!("the PDF has more than {MOST_PAGES} pages");
        return Err(Error::new(cause).with_help("give its Exhibit 5 alone"));
    }
    let cache = InterpreterCache::new();
    let lacks_font = Arc::new(AtomicBool::new(false));
    let mut pages = Vec::new();
    let mut asides = Vec::new();
    let mut letters = 0;
    let mut set_aside = 0;
    let mut scans = 0;
    let mut turned = 0;
    for page in pdf.pages().iter() {
        let told = lacks_font.clone();
        let settings = InterpreterSettings {
            warning_sink: Arc::new(move |warning| {
                let is_lacking = matches!(warning, InterpreterWarning::UnsupportedFont);
                told.fetch_or(is_lacking, Relaxed);
            }),
            render_content: RenderContent::PAGE,
            ..InterpreterSettings::default()
        };
        let (width, height) = page.render_dimensions();
        let bounds = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(false).to_kurbo();
        let mut context = Context::new(transform, bounds, &cache, pdf.xref(), settings);
        let mut drawn = Page::new(bounds);
        interpret_page(page, &mut context, &mut drawn);
        drawn.annotate(page.raw(), transform);
        let is_pictured = drawn.has_image || drawn.invisible_letters > 0;
        let is_turned = drawn.turned_letters > 200;
        turned += drawn.turned_letters;
        let (mut rows, aside) = drawn.rows();
        let is_scan = is_pictured && rows.len() < FEWEST_ROWS;
        let is_lost = page.raw().contains_key(b"Contents") && page.page_stream().is_none();
        if lacks_font.swap(false, Relaxed) || is_scan || is_turned || is_lost {
            // The mark of an unreadable letter keeps the loss from passing in silence.
            let text = "\u{fffd} (a page that cannot be read in full) \u{fffd}";
            let row = Row {
                text: Marked::of(text, Mark::Kept),
                right: 0.0,
                baseline: 0.0,
                size: 1.0,
            };
            rows.insert(rows.len().min(1), row);
        }
        scans += usize::from(is_scan);
        letters += rows.iter().map(|row| row.text.0.len()).sum::<usize>();
        check_letters(letters)?;
        for (.., text) in &aside {
            set_aside += text.len() / 4 + 1;
        }
        check_letters(set_aside)?;
        asides.push(aside);
        pages.push(rows);
    }
    if turned > letters {
        return Err(Error::new("the PDF's text runs up or down its pages")
            .with_help("turn the pages upright, and save it"));
    }
    if scans > 0 && scans == pages.len() {
        let error = Error::new(
            "the PDF is a scan, and text that is recognised from a picture can have wrong figures",
        );
        return Err(error.with_help("use the PDF that was filed, or type the exhibit as text"));
    }
    Ok((pages, asides))
}

fn lines(mut pages: ByPage<Row>, asides: ByPage<Aside>) -> Result<Printed> {
    let mut printed = Printed::default();
    // A head and a foot may each have two lines.
    for is_foot in [false, false, true, true] {
        let taken = take_running_rows(&mut pages, is_foot);
        printed.margins.extend(taken);
    }
    let pairs = pages.iter().flat_map(|rows| rows.array_windows());
    let pitches = pairs.map(|[above, below]| (above.baseline - below.baseline) / below.size);
    let pitch = percentile(pitches, 20);
    let margin = percentile(pages.iter().flatten().map(|row| row.right), 90);
    let mut before: Option<&Row> = None;
    for ((page, rows), asides) in (1..).zip(&pages).zip(asides) {
        for (height, markup, text) in asides {
            let rows_down_to_it = rows.partition_point(|row| row.baseline + row.size > height);
            printed.leave_unread(Place::Page(page, rows_down_to_it), markup, &text)?;
        }
        for (number, row) in (1..).zip(rows) {
            let letters = row.text.0.iter().take(40);
            let first_word = letters.take_while(|(letter, _)| *letter != ' ').count();
            let room = (f64::from(u8::try_from(first_word).unwrap_or(0)) * 0.6 + 3.0) * row.size;
            let above = before.filter(|_| number > 1);
            let is_spaced =
                above.map(|above| above.baseline - row.baseline > 1.2 * pitch * row.size);
            let is_set_off = before.is_none_or(|before| before.right + room < margin);
            printed.push(&row.text, Place::Page(page, number), is_spaced, is_set_off)?;
            before = Some(row);
        }
    }
    Ok(printed)
}

/// Removes each page's first or last row where it stands apart, and other pages have it too, but for their own number.
fn take_running_rows(pages: &mut [Vec<Row>], is_foot: bool) -> Vec<String> {
    let outermost = |rows: &[Row]| match is_foot {
        true => rows.len().saturating_sub(1),
        false => 0,
    };
    let key = |(rows, page): (&Vec<Row>, _)| Some(likenesses(rows.get(outermost(rows))?, page));
    let keys = pages.iter().zip(1..).map(key);
    let keys = Vec::from_iter(keys.map(Option::unwrap_or_default));
    let mut counts = HashMap::<&String, usize>::new();
    for key in keys.iter().flatten() {
        *counts.entry(key).or_default() += 1;
    }
    let mut taken = Vec::new();
    let pages = pages.iter_mut().zip(&keys);
    for (rows, own) in pages.filter(|(_, own)| !own.is_empty()) {
        let index = outermost(rows);
        let neighbour = rows.get(if is_foot { index.wrapping_sub(1) } else { 1 });
        let stands_apart = neighbour.is_none_or(|next| {
            (next.baseline - rows[index].baseline).abs() > 1.6 * rows[index].size
        });
        let fewest = match rows[index].text.printed().trim_matches([' ', '-', '–']) {
            "1" => keys.len().min(2),
            text if text.parse::<u16>().is_ok() => 2,
            _ => (keys.len() / 3).max(3).min(keys.len()).max(2),
        };
        if stands_apart && own.iter().any(|key| counts[key] >= fewest) {
            taken.push(rows.remove(index).text.printed());
        }
    }
    taken
}

/// The row at its height: as it is, and with each of its figures taken as the page's number.
fn likenesses(row: &Row, page: i64) -> Vec<String> {
    let text = row.text.printed();
    // A paragraph's label, or a rule's heading, is never a running head.
    let is_heading = text.starts_with("Rule") || text.to_lowercase().starts_with("exhibit");
    if is_heading || text.starts_with(['(', '[', '*', '.']) || text.contains(['$', '%']) {
        return Vec::new();
    }
    let words: Vec<&str> = text.split(' ').take(30).collect();
    let numbered = |(index, word): (usize, &&str)| {
        let offset = i64::from(word.trim_matches('-').parse::<u16>().ok()?) - page;
        let [before, after] = [&words[..index], &words[index + 1..]].map(|part| part.join(" "));
        Some(format!("{before} #{offset} {after}"))
    };
    let numbered = words.iter().enumerate().filter_map(numbered);
    let all = numbered.chain([text.clone()]);
    all.map(|key| format!("{:.0} {key}", row.baseline))
        .collect()
}

fn percentile(values: impl Iterator<Item = f64>, rank: usize) -> f64 {
    let mut values: Vec<f64> = values.filter(|value| *value > 0.0).collect();
    values.sort_by(f64::total_cmp);
    *values.get(values.len() * rank / 100).unwrap_or(&0.0)
}
