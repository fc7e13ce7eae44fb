//! Puts one rule's lines together into paragraphs.

use super::exhibit::{Exhibit, Paragraph, Unchanged, as_it_was};
use super::head::{
    ends_a_sentence, is_caption, is_divider, is_stars, rule_heading, says_no_change,
};
use super::label::Count;
use super::marked::{Mark, Marked};
use super::outline::{self, Candidate};
use super::source::Line;
use super::starts::{LIKELY_A_START, MAYBE_A_START, SURELY_A_START, Start, starts};
use crate::error::quoted;

/// Of a paragraph's being new, though nothing marks it so.
const UNMARKED_AND_NEW: u32 = 12;

pub fn begins_a_rule(lines: &[Line], index: usize) -> bool {
    let own = &lines[index];
    let before = lines[index - 1].text.printed();
    let is_heading = |text: String| {
        rule_heading(&text)
            .is_some_and(|(_, title)| text.len() - title < 150 && !text[title..].contains(". "))
    };
    let has_ended = ends_a_sentence(&before) || (lines[index - 1].is_set_off && before.len() < 60);
    let stands_alone = lines.get(index + 1).is_none_or(|next| next.is_set_off);
    has_ended
        && (own.is_set_off || (stands_alone && !own.text.printed().ends_with('.')))
        && [own.text.amended(), own.text.former()]
            .into_iter()
            .any(is_heading)
}

/// The lines of one rule, of which the first is its heading.
pub struct Rule<'a> {
    lines: &'a [Line],
    /// As amended, and before.
    numbers: [Option<String>; 2],
    starts: Vec<Start>,
}

impl<'a> Rule<'a> {
    pub fn new(lines: &'a [Line], chapter: Option<&str>) -> Self {
        let heading = &lines[0].text;
        let number = |text: String| rule_heading(&text).map(|(number, _)| number.to_owned());
        let former = Marked(
            heading
                .0
                .iter()
                .copied()
                .filter(|(_, mark)| *mark != Mark::Added)
                .collect(),
        );
        let new = number(heading.amended());
        let old = number(former.printed());
        // Without underlining, `Rule [7]8` reads as 78 when only additions are taken out.
        let deleted = heading
            .passages(Mark::Deleted)
            .into_iter()
            .next()
            .filter(|text| {
                text.starts_with(|letter: char| letter.is_ascii_digit()) && !text.contains(' ')
            });
        let old = deleted
            .filter(|_| new != old)
            .map(|text| text.trim_end_matches('.').to_owned())
            .or(old);
        let chapter = chapter.filter(|_| heading.printed().to_lowercase().starts_with("sec"));
        let cited = |number: String| {
            chapter.map_or(number.clone(), |chapter| {
                format!("{chapter}, Section {number}")
            })
        };
        let mut rule = Self {
            lines,
            numbers: [new.map(cited), old.map(cited)],
            starts: starts(lines),
        };
        rule.place();
        rule
    }

    /// First among the labels as amended, and then among the labels as they were.
    fn place(&mut self) {
        let spaced = self
            .starts
            .iter()
            .filter(|start| self.lines[start.line].is_spaced == Some(true))
            .count();
        // Where paragraphs have space between them, a line that has none has most likely wrapped.
        let wrapping = if spaced * 2 > self.starts.len() {
            MAYBE_A_START + 3
        } else {
            0
        };
        let mut staying: Vec<&mut Start> = self
            .starts
            .iter_mut()
            .filter(|start| !start.head.new.nested.is_empty() || start.is_unlabelled())
            .collect();
        let candidates: Vec<Candidate<'_>> = staying
            .iter()
            .map(|start| {
                let labels = if start.is_unlabelled() {
                    &start.head.old
                } else {
                    &start.head.new
                };
                Candidate {
                    labels: &labels.nested,
                    until: labels.until.as_ref(),
                    is_unlabelled: start.is_unlabelled(),
                    follows_omission: start.follows_omission,
                    price_as_paragraph: u32::from(start.is_wrapped) * wrapping,
                    price_as_none: if start.is_unlabelled() {
                        MAYBE_A_START
                    } else {
                        start.sureness
                    },
                }
            })
            .collect();
        for (placing, start) in outline::place(&candidates).into_iter().zip(&mut staying) {
            start.new = placing;
        }
        let was_there = |start: &&mut Start| {
            !start.head.old.nested.is_empty()
                || (start.new.path.is_some() && !start.head.is_underlined)
        };
        let mut former: Vec<&mut Start> = self.starts.iter_mut().filter(was_there).collect();
        let candidates: Vec<Candidate<'_>> = former
            .iter()
            .map(|start| {
                let is_relabelled = !start.head.old.nested.is_empty();
                let labels = start.head.former();
                let is_certain = start.head.is_unchanged || start.head.body.has(Mark::Deleted);
                Candidate {
                    labels: &labels.nested,
                    until: labels.until.as_ref(),
                    is_unlabelled: false,
                    follows_omission: start.follows_omission,
                    price_as_paragraph: u32::from(start.is_wrapped && start.new.path.is_none())
                        * wrapping,
                    price_as_none: match (is_relabelled, start.new.path.is_some()) {
                        (true, false) => start.sureness,
                        (false, _) if !is_certain && !start.new.is_irregular => UNMARKED_AND_NEW,
                        _ => SURELY_A_START,
                    },
                }
            })
            .collect();
        for (placing, start) in outline::place(&candidates).into_iter().zip(&mut former) {
            start.old = placing;
        }
    }

    fn cite(&self, side: usize, path: Option<&outline::Path>) -> Option<String> {
        let number = self.numbers[side]
            .as_ref()
            .or(self.numbers[1 - side].as_ref());
        let labels: String = path?.iter().map(Count::to_string).collect();
        Some(format!("{}{labels}", number.map_or("", String::as_str)))
    }

    /// Returns whether it shows that underlining was lost.
    pub fn add_to(self, exhibit: &mut Exhibit) -> bool {
        let heading = &self.lines[0];
        let printed = heading.text.printed();
        let title_at = rule_heading(&printed).map_or(0, |(_, at)| printed[..at].chars().count());
        let [cite, before] = self.numbers.clone();
        let title = Some(Marked::trimmed(&heading.text.0[title_at..]));
        exhibit.paragraphs.push(Paragraph {
            cite,
            before,
            title,
            text: Marked::default(),
            is_partial: false,
            place: heading.place,
        });
        let mut starts = self.starts.iter().peekable();
        // Whether the text that comes next is known to belong to the last paragraph.
        let mut is_open = true;
        for (index, line) in self.lines.iter().enumerate().skip(1) {
            let start = starts.next_if(|start| start.line == index);
            let printed = line.text.printed();
            if let Some(start) = start.filter(|start| self.begin(start, exhibit)) {
                is_open = !start.head.is_unchanged;
            } else if is_stars(&printed)
                || is_divider(&printed)
                || (line.is_set_off && says_no_change(&printed))
            {
                if let Some(last) = exhibit
                    .paragraphs
                    .last_mut()
                    .filter(|_| is_open && !is_divider(&printed))
                {
                    last.is_partial |= is_caption(&last.text.amended());
                }
                is_open = false;
            } else if is_open && let Some(last) = exhibit.paragraphs.last_mut() {
                let is_before_label = starts.peek().is_some_and(|next| next.line == index + 1);
                let doubt = self
                    .doubt_on_unlabelled(index, last, is_before_label)
                    .map(|text| (last.unique_name(), text));
                last.text.join(&line.text);
                last.is_partial |= has_stars(&printed);
                if let Some((name, text)) = doubt {
                    exhibit.doubt(line.place, Some(&name), text);
                }
            } else {
                self.begin_stray(line, exhibit);
                is_open = true;
            }
            if let Some(last) = exhibit
                .paragraphs
                .last_mut()
                .filter(|last| last.cite.is_none())
            {
                last.text
                    .0
                    .pop_if(|(letter, mark)| *letter == ']' && *mark != Mark::Deleted);
                let from = last.text.0.len().saturating_sub(line.text.0.len() + 1);
                if !last.text.0[from..]
                    .iter()
                    .any(|(_, mark)| *mark == Mark::Added)
                {
                    last.text.0[from..]
                        .iter_mut()
                        .for_each(|(_, mark)| *mark = Mark::Deleted);
                }
            }
        }
        let is_relabelled =
            |start: &&Start| start.new.path.is_some() && !start.head.old.nested.is_empty();
        self.starts
            .iter()
            .filter(is_relabelled)
            .any(|start| !start.head.is_underlined)
    }

    /// For a line without a label, which is about to join the `last` paragraph.
    fn doubt_on_unlabelled(
        &self,
        index: usize,
        last: &Paragraph,
        is_before_label: bool,
    ) -> Option<String> {
        let line = &self.lines[index];
        let before = self.lines[index - 1].text.printed();
        let printed = line.text.printed();
        let follows_an_item = last.title.is_none()
            && last
                .text
                .0
                .first()
                .is_some_and(|(letter, _)| letter.is_lowercase());
        let other = if !line.is_set_off {
            return None;
        } else if printed.len() <= 3 && printed.parse::<u16>().is_ok() {
            "be a page's number"
        } else if !before.ends_with('.') {
            return None;
        } else if is_before_label && is_caption(&printed) && !ends_a_sentence(&printed) {
            "be the caption of the next"
        } else if follows_an_item && line.is_spaced == Some(true) {
            "belong to a paragraph above it"
        } else {
            return None;
        };
        Some(format!(
            "The line {} has no label. It is taken as part of this paragraph, and may {other}.",
            opening(line)
        ))
    }

    /// Words after an omission, with no label to place them by.
    fn begin_stray(&self, line: &Line, exhibit: &mut Exhibit) {
        let [cite, before] = self
            .numbers
            .clone()
            .map(|number| number.map(|number| format!("{number} (unlabelled)")));
        let text = "This text follows an omission and has no label, so its paragraph is not known."
            .to_owned();
        exhibit.doubt(line.place, cite.as_deref(), text);
        exhibit.paragraphs.push(Paragraph {
            cite,
            before,
            title: None,
            text: line.text.clone(),
            is_partial: true,
            place: line.place,
        });
    }

    /// False if its line begins no paragraph after all.
    fn begin(&self, start: &Start, exhibit: &mut Exhibit) -> bool {
        let place = self.lines[start.line].place;
        let cite = self.cite(0, start.new.path.as_ref());
        let before = self.cite(1, start.old.path.as_ref());
        let is_merged = start.is_unlabelled() && cite.is_none();
        let is_paragraph = !is_merged && (cite.is_some() || before.is_some());
        let last = exhibit.paragraphs.last().map(Paragraph::unique_name);
        let name = if is_paragraph {
            cite.clone().or(before.as_deref().map(as_it_was))
        } else {
            last
        };
        for text in self.doubts(start, is_paragraph) {
            exhibit.doubt(place, name.as_deref(), text);
        }
        if is_paragraph && start.head.is_unchanged && cite.is_some() {
            exhibit.unchanged.push(self.range(start));
        } else if is_paragraph {
            let text = start.head.body.clone();
            let is_partial = has_stars(&text.printed()) || start.head.is_unchanged;
            exhibit.paragraphs.push(Paragraph {
                cite,
                before,
                title: None,
                text,
                is_partial,
                place,
            });
        }
        is_paragraph
    }

    fn range(&self, start: &Start) -> Unchanged {
        let each = |path: &Option<outline::Path>, until| -> Vec<outline::Path> {
            let Some(first) = path else { return Vec::new() };
            let last = outline::range_end(first, until);
            let depth = last.len() - 1;
            let later = (first[depth].number + 1..=last[depth].number).map(|number| {
                [
                    &last[..depth],
                    &[Count {
                        number,
                        ..last[depth]
                    }],
                ]
                .concat()
            });
            [first.clone()].into_iter().chain(later).collect()
        };
        let new = each(&start.new.path, start.head.new.until.as_ref());
        let old = each(&start.old.path, start.head.former().until.as_ref());
        let cites = new.iter().enumerate().filter_map(|(index, path)| {
            Some((self.cite(0, Some(path))?, self.cite(1, old.get(index))))
        });
        Unchanged {
            cites: cites.collect(),
        }
    }

    fn doubts(&self, start: &Start, is_paragraph: bool) -> Vec<String> {
        let opening = opening(&self.lines[start.line]);
        let (side, placing) = if start.new.path.is_some() || !start.head.new.nested.is_empty() {
            (0, &start.new)
        } else {
            (1, &start.old)
        };
        let mut doubts = Vec::new();
        if start.is_unlabelled() {
            doubts.push(match self.cite(0, start.new.path.as_ref()) {
                Some(cite) => format!("The label of {opening} is deleted and no new one is printed. It is taken as {cite}, the next in order."),
                None => format!("The label of {opening} is deleted and no new one is printed. Its text is taken as part of the paragraph before."),
            });
        } else if start.ends_in_bracket {
            doubts.push(format!("The brackets of {opening} close after its label, and again at its end. It is taken as deleted whole."));
        } else if !is_paragraph && start.sureness >= LIKELY_A_START {
            doubts.push(format!("The line {opening} does not fit the order of the labels, and is taken as part of this paragraph."));
        } else if placing.is_irregular {
            doubts.push(format!("The label of {opening} does not follow from the one before it, so its citation may be wrong."));
        } else if let Some(rival) = &placing.rival {
            doubts.push(match self.cite(side, rival.as_ref()) {
                Some(cite) => format!("The line {opening} could also begin {cite}."),
                None => format!("The line {opening} could also be part of the paragraph before."),
            });
        }
        if side == 0
            && is_paragraph
            && !start.head.old.nested.is_empty()
            && (start.old.is_irregular || start.old.path.is_none())
        {
            doubts.push(format!("The old label of {opening} does not follow from the one before it, so its former citation may be wrong."));
        }
        doubts
    }
}

fn has_stars(text: &str) -> bool {
    text.contains("* * *") || text.contains("***")
}

/// A line's first words.
fn opening(line: &Line) -> String {
    const LONGEST: usize = 30;
    let text: String = line.text.printed().chars().take(LONGEST).collect();
    match text
        .rsplit_once(' ')
        .filter(|_| line.text.0.len() > LONGEST)
    {
        Some((words, _)) => quoted(&format!("{words}...")),
        None => quoted(&text),
    }
}
