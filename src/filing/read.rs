//! From a file to an exhibit, step by step.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::brackets::mark_deletions;
use super::doubt::{Cause, Doubt};
use super::exhibit::{Exhibit, Paragraph, Underlining};
use super::extract::{Extract, extract};
use super::head::{Head, chapter, is_stars, rule_heading};
use super::marked::Mark;
use super::rule::{Rule, begins_a_rule};
use super::source::{self, Line, Markup, Unread};
use super::text_doubts::text_doubts;
use crate::error::{Error, Result};
use crate::limits::{self, FILING_BYTES};

impl Exhibit {
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).at(&name))?;
        Self::read(&name, file)
    }

    pub fn read(name: &str, reader: impl Read) -> Result<Self> {
        let printed = limits::read(reader, FILING_BYTES).and_then(source::read);
        let exhibit = printed.and_then(|printed| Self::of(name, extract(printed)?));
        exhibit.map_err(|error| error.at(name))
    }

    fn of(name: &str, extract: Extract) -> Result<Self> {
        let mut lines = extract.lines;
        let mut exhibit = Self {
            name: name.to_owned(),
            number: extract.number,
            passed_over: extract.passed_over,
            ..Self::default()
        };
        if !extract.has_heading {
            exhibit.doubt(lines[0].place, None, Cause::NoHeading);
        }
        let is_rule_text = |line: &&Line| {
            Head::of(&line.text).is_some() || line.text.printed().contains('\u{fffd}')
        };
        if let Some(line) = extract.preamble.iter().find(is_rule_text) {
            exhibit.doubt(line.place, None, Cause::BeforeAnyRule);
        }
        if let Some(line) = extract.sequel {
            exhibit.doubt(line.place, None, Cause::UnreadFrom(line.text.printed()));
        }
        let nested = mark_deletions(&mut lines);
        lines.retain(|line| !line.text.is_empty());
        let chapters = take_chapters(&extract.preamble, &mut lines);
        if lines.is_empty() {
            return Err(Error::new("the file has no rule text"));
        }
        let later_starts = (1..lines.len()).filter(|index| begins_a_rule(&lines, *index));
        let starts = Vec::from_iter([0].into_iter().chain(later_starts).chain([lines.len()]));
        let mut loses_underlining = false;
        for &[start, end] in starts.array_windows() {
            let rule = Rule::new(&lines[start..end], chapters[start].as_deref());
            loses_underlining |= rule.add_to(&mut exhibit);
        }
        let paragraphs = &mut exhibit.paragraphs;
        paragraphs.retain(|own| !own.text.is_empty() || own.title.is_none() || own.is_edited());
        if exhibit.paragraphs.is_empty() && exhibit.moves().is_empty() {
            return Err(Error::new("the file has no rule text")
                .with_help("it has a rule's heading, but prints no paragraph"));
        }
        for place in nested {
            exhibit.doubt(place, None, Cause::NestedBrackets);
        }
        exhibit.check_texts()?;
        exhibit.tell_unread(extract.unread);
        exhibit.doubts.sort_by_key(|doubt| doubt.place);
        exhibit.underlining = match lines.iter().any(|line| line.text.has(Mark::Added)) {
            false => Underlining::None,
            true if loses_underlining => Underlining::Partial,
            true => Underlining::Present,
        };
        Ok(exhibit)
    }

    /// Each is a doubt on the paragraph that it stands in or after.
    fn tell_unread(&mut self, unread: Vec<Unread>) {
        let mut explained = foldhash::HashSet::default();
        for Unread {
            place,
            markup,
            text,
        } in unread
        {
            let begun = self.paragraphs.partition_point(|own| own.place <= place);
            let cite = self.paragraphs[..begun].last().map(Paragraph::unique_name);
            if matches!(
                markup,
                Markup::Equation | Markup::Field | Markup::UnknownElement(_)
            ) {
                explained.insert(cite.clone());
            }
            self.doubt(place, cite, Cause::Unread(markup, text.amended()));
        }
        self.doubts.retain(|own| {
            !matches!(own.cause, Cause::UnreadableLetters) || !explained.contains(&own.cite)
        });
    }

    fn check_texts(&mut self) -> Result<()> {
        let letters = || self.paragraphs.iter().flat_map(|own| &own.text.0);
        let unreadable = letters().filter(|(letter, _)| *letter == '\u{fffd}');
        if unreadable.count() * 5 > letters().count() {
            let cause =
                "the file does not say which letters its fonts draw, so its text cannot be read";
            let help = "print it to a new PDF, or type the exhibit as text";
            return Err(Error::new(cause).with_help(help));
        }
        let mut seen = foldhash::HashSet::default();
        for own in &self.paragraphs {
            let is_repeated = own.cite.as_ref().is_some_and(|cite| !seen.insert(cite));
            let repetition = is_repeated.then_some(Cause::RepeatedCite);
            for cause in text_doubts(own).into_iter().chain(repetition) {
                let cite = Some(own.unique_name());
                let place = own.place;
                self.doubts.push(Doubt { place, cite, cause });
            }
        }
        Ok(())
    }
}

/// Takes out the chapters' headings, and gives the chapter of each line that is left.
fn take_chapters(preamble: &[Line], lines: &mut Vec<Line>) -> Vec<Option<String>> {
    let texts: Vec<String> = lines.iter().map(|line| line.text.amended()).collect();
    let mut before = preamble.iter().rev();
    let mut current = before.find_map(|line| chapter(&line.text.printed()));
    let mut chapters = Vec::new();
    let mut index = 0;
    lines.retain(|line| {
        index += 1;
        let next = texts[index..].iter().take(3).find(|text| !is_stars(text));
        let is_before_a_rule =
            line.is_set_off && next.is_some_and(|text| rule_heading(text).is_some());
        let heading = chapter(&texts[index - 1]).filter(|_| is_before_a_rule && index > 1);
        match heading {
            Some(_) => current.clone_from(&heading),
            None => chapters.push(current.clone()),
        }
        heading.is_none()
    });
    chapters
}
