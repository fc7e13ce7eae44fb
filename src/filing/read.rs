//! From a file to an exhibit, step by step.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::brackets::mark_deletions;
use super::doubt::{Cause, Doubt};
use super::exhibit::{Exhibit, Underlining};
use super::extract::{Extract, extract, lost_line_breaks};
use super::form::Form;
use super::head::{Head, chapter, is_caption, is_stars, rule_heading};
use super::heading::{begins_a_rule, part_text_from_headings};
use super::marked::Mark;
use super::rule::Rule;
use super::source::{self, Line, Markup};
use super::text_doubts::{run_in_labels, text_doubts};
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
            form: Form::read(
                extract.others.iter().chain(&extract.preamble),
                extract.number.as_deref(),
            ),
            number: extract.number,
            margins: extract.margins,
            ..Self::default()
        };
        for line in extract.others.iter().chain(&extract.preamble) {
            exhibit.pass_over(line);
        }
        if !extract.has_heading {
            exhibit.doubt(lines[0].place, None, Cause::NoHeading);
        }
        let is_rule_text = |line: &&Line| {
            let text = line.text.printed();
            Head::of(&line.text).is_some()
                || text.contains('\u{fffd}')
                || !run_in_labels(&text).is_empty()
        };
        if let Some(line) = extract.preamble.iter().find(is_rule_text) {
            exhibit.doubt(line.place, None, Cause::BeforeAnyRule);
        }
        let mut doubts = extract.doubts;
        let nested = mark_deletions(&mut lines);
        lines.retain(|line| !line.text.is_empty());
        let is_one_line = lines.len() == 1;
        doubts.extend(part_text_from_headings(&mut lines));
        let chapters = take_chapters(&extract.preamble, &mut lines, &mut exhibit);
        if lines.is_empty() {
            return Err(Error::new("the file has no rule text"));
        }
        let later_starts = (1..lines.len())
            .filter(|&at| begins_a_rule(&lines[at - 1], &lines[at], lines.get(at + 1)));
        let starts = Vec::from_iter([0].into_iter().chain(later_starts).chain([lines.len()]));
        let has_italics = |line: &&Line| line.text.printed().to_lowercase().contains("italic");
        let legend = extract.preamble.iter().find(has_italics);
        doubts.extend(legend.map(|line| (line.place, Cause::ItalicAdditions)));
        let mut loses_underlining = legend.is_some();
        for &[start, end] in starts.array_windows() {
            let rule = Rule::new(&lines[start..end], chapters[start].as_deref());
            loses_underlining |= rule.add_to(&mut exhibit);
        }
        for (place, cause) in doubts {
            match cause {
                Cause::UnreadFrom(_) => exhibit.doubt(place, None, cause),
                _ => exhibit.doubt_at(place, cause),
            }
        }
        for own in extract.unread {
            let text = own.text.amended();
            if !text.is_empty() {
                exhibit.passed_over.push((own.place, text.clone()));
            }
            exhibit.doubt_at(own.place, Cause::Unread(own.markup, text));
        }
        exhibit.paragraphs.retain(|own| !own.is_bare_heading());
        if exhibit.paragraphs.is_empty() && exhibit.moves().is_empty() {
            return Err(Error::new("the file has no rule text")
                .with_help("it has a rule's heading, but prints no paragraph"));
        }
        for place in nested {
            exhibit.doubt(place, None, Cause::NestedBrackets);
        }
        exhibit.check_texts()?;
        let is_run_in = |own: &Doubt| matches!(own.cause, Cause::RunIn(_));
        if is_one_line && exhibit.doubts.iter().any(is_run_in) {
            return Err(lost_line_breaks(lines[0].place));
        }
        exhibit.passed_over.sort_by_key(|(place, _)| *place);
        exhibit.doubts.sort_by_key(|doubt| doubt.place);
        exhibit.underlining = match lines.iter().any(|line| line.text.has(Mark::Added)) {
            false => Underlining::None,
            true if loses_underlining => Underlining::Partial,
            true => Underlining::Present,
        };
        Ok(exhibit)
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
        let mut explained = foldhash::HashSet::default();
        for doubt in &self.doubts {
            if let Cause::Unread(Markup::Equation | Markup::Field, _) = doubt.cause {
                explained.insert(doubt.cite.clone());
            }
        }
        let mut seen = foldhash::HashSet::default();
        let is_alone = self.paragraphs.len() == 1;
        for own in &mut self.paragraphs {
            let is_repeated = own.cite.clone().is_some_and(|cite| !seen.insert(cite));
            let mut causes = text_doubts(own, is_alone);
            // A caption may be underlined for its style.
            let is_all_new = own.text.has(Mark::Added) && own.text.former().is_empty();
            let keeps_label = own.title.is_none() && !own.is_partial && own.before == own.cite;
            if is_all_new && keeps_label && !is_caption(&own.text.amended()) {
                own.before = None;
                causes.push(Cause::LabelPredatesWords);
            }
            causes.extend(is_repeated.then_some(Cause::RepeatedCite));
            for cause in causes {
                let cite = Some(own.unique_name());
                let place = own.place;
                if !matches!(cause, Cause::UnreadableLetters) || !explained.contains(&cite) {
                    self.doubts.push(Doubt { place, cite, cause });
                }
            }
        }
        Ok(())
    }
}

/// Takes out the chapters' headings, and gives the chapter of each line that is left.
fn take_chapters(
    preamble: &[Line],
    lines: &mut Vec<Line>,
    exhibit: &mut Exhibit,
) -> Vec<Option<String>> {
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
            Some(_) => {
                current.clone_from(&heading);
                exhibit.pass_over(line);
            }
            None => chapters.push(current.clone()),
        }
        heading.is_none()
    });
    chapters
}
