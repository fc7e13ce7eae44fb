//! Puts one rule's lines together into paragraphs.

use super::doubt::{Cause, LabelDoubt};
use super::exhibit::{Exhibit, Paragraph, Unchanged, as_it_was};
use super::head::{
    Labels, ends_a_sentence, is_caption, is_divider, is_stars, rule_heading, says_no_change,
};
use super::heading::former_number;
use super::label::Count;
use super::marked::{Mark, Marked};
use super::outline::{self, Candidate, Placing};
use super::source::Line;
use super::starts::{LIKELY_A_START, MAYBE_A_START, SURELY_A_START, Start, starts};

/// Of a paragraph's being new, though nothing marks it so.
const UNMARKED_AND_NEW: u32 = 12;

/// The lines of one rule, of which the first is its heading.
pub struct Rule<'a> {
    lines: &'a [Line],
    new_number: Option<String>,
    old_number: Option<String>,
    is_old_number_sure: bool,
    starts: Vec<Start>,
}

impl<'a> Rule<'a> {
    pub fn new(lines: &'a [Line], chapter: Option<&str>) -> Self {
        let heading = &lines[0].text;
        let new = rule_heading(&heading.amended()).map(|(number, _)| number.to_owned());
        let (old, is_old_number_sure) = former_number(heading);
        let chapter = chapter.filter(|_| heading.printed().to_lowercase().starts_with("sec"));
        let cited = |number: String| match chapter {
            Some(chapter) => format!("{chapter}, Section {number}"),
            None => number,
        };
        let mut rule = Self {
            lines,
            new_number: new.map(cited),
            old_number: old.map(cited),
            is_old_number_sure,
            starts: starts(lines),
        };
        rule.place();
        rule
    }

    /// First among the labels as amended, and then among the labels as they were.
    fn place(&mut self) {
        let is_spaced = |start: &&Start| self.lines[start.line].is_spaced == Some(true);
        // Where paragraphs have space between them, a line that has none has most likely wrapped.
        let are_spaced = self.starts.iter().filter(is_spaced).count() * 2 > self.starts.len();
        let wrapping = if are_spaced { MAYBE_A_START + 3 } else { 0 };
        let as_amended = |start: &Start| {
            let is_unlabelled = start.is_unlabelled();
            let (labels, price_as_none) = match is_unlabelled {
                true => (&start.head.old, MAYBE_A_START),
                false => (&start.head.new, start.sureness),
            };
            (is_unlabelled || !labels.nested.is_empty()).then(|| Candidate {
                labels: labels.clone(),
                is_unlabelled,
                follows_omission: start.follows_omission,
                price_as_paragraph: u32::from(start.is_wrapped) * wrapping,
                price_as_none,
            })
        };
        place_each(&mut self.starts, as_amended, |start| &mut start.new);

        let as_it_was = |start: &Start| {
            let is_relabelled = !start.head.old.nested.is_empty();
            let stays = start.new.path.is_some();
            let is_certain = start.head.is_unchanged || start.head.body.has(Mark::Deleted);
            (is_relabelled || (stays && !start.head.is_underlined)).then(|| Candidate {
                labels: start.head.former().clone(),
                is_unlabelled: false,
                follows_omission: start.follows_omission,
                price_as_paragraph: u32::from(start.is_wrapped && !stays) * wrapping,
                price_as_none: match (is_relabelled, stays) {
                    (true, false) => start.sureness,
                    (false, _) if !is_certain && !start.new.is_irregular => UNMARKED_AND_NEW,
                    _ => SURELY_A_START,
                },
            })
        };
        place_each(&mut self.starts, as_it_was, |start| &mut start.old);
    }

    /// A rule that is new or deleted has only one number, which then serves for both.
    fn cite(&self, number: &Option<String>, path: &Option<outline::Path>) -> Option<String> {
        let only = self.new_number.as_ref().or(self.old_number.as_ref());
        let number = number.as_ref().or(only);
        let labels: String = path.as_ref()?.iter().map(Count::to_string).collect();
        Some(format!("{}{labels}", number.map_or("", String::as_str)))
    }

    /// Returns whether it shows that underlining was lost.
    pub fn add_to(self, exhibit: &mut Exhibit) -> bool {
        let heading = &self.lines[0];
        let printed = heading.text.printed();
        let title_at = rule_heading(&printed).map_or(0, |(_, at)| printed[..at].chars().count());
        exhibit.paragraphs.push(Paragraph {
            cite: self.new_number.clone(),
            before: self.old_number.clone(),
            title: Some(Marked::trimmed(&heading.text.0[title_at..])),
            text: Marked::default(),
            is_partial: false,
            is_before_stars: false,
            place: heading.place,
        });
        if let Some(old) = self.old_number.clone().filter(|_| !self.is_old_number_sure) {
            exhibit.doubt(heading.place, None, Cause::FormerNumber(old));
        }
        let own = exhibit.paragraphs.len() - 1;
        let mut starts = self.starts.iter().peekable();
        // Whether the text that comes next is known to belong to the last paragraph.
        let mut is_open = true;
        for (index, line) in self.lines.iter().enumerate().skip(1) {
            let start = starts.next_if(|start| start.line == index);
            let printed = line.text.printed();
            let is_unchanged = line.is_set_off && says_no_change(&printed);
            if let Some(start) = start.filter(|start| self.begin(start, exhibit)) {
                is_open = !start.head.is_unchanged;
            } else if is_stars(&printed) || is_divider(&printed) || is_unchanged {
                let last = exhibit.paragraphs.last_mut();
                if let Some(last) = last.filter(|_| !is_divider(&printed)) {
                    last.is_before_stars = true;
                    last.is_partial |= is_open && is_caption(&last.text.amended());
                }
                exhibit.pass_over(line);
                is_open = false;
            } else if is_open && let Some(last) = exhibit.paragraphs.last_mut() {
                let doubt = self.doubt_on_unlabelled(index, last);
                last.text.join(&line.text);
                last.is_partial |= has_stars(&printed);
                if let Some(doubt) = doubt {
                    let name = Some(last.unique_name());
                    exhibit.doubt(line.place, name, Cause::Label(opening(line), doubt));
                }
            } else {
                self.begin_unlabelled(line, exhibit);
                is_open = true;
            }
            let last = exhibit.paragraphs.last_mut();
            if let Some(last) = last.filter(|last| last.cite.is_none()) {
                let letters = &mut last.text.0;
                letters.pop_if(|(letter, mark)| *letter == ']' && *mark != Mark::Deleted);
                let from = letters.len().saturating_sub(line.text.0.len() + 1);
                let joined = &mut letters[from..];
                if joined.iter().all(|(_, mark)| *mark != Mark::Added) {
                    joined.iter_mut().for_each(|own| own.1 = Mark::Deleted);
                }
            }
        }
        if exhibit.paragraphs[own].is_bare_heading() {
            exhibit.pass_over(heading);
        }
        let is_relabelled =
            |start: &&Start| start.new.path.is_some() && !start.head.old.nested.is_empty();
        let mut relabelled = self.starts.iter().filter(is_relabelled);
        relabelled.any(|start| !start.head.is_underlined)
    }

    /// For a line without a label, which is about to join the `last` paragraph.
    fn doubt_on_unlabelled(&self, index: usize, last: &Paragraph) -> Option<LabelDoubt> {
        let passed = self.starts.partition_point(|start| start.line <= index);
        let (above, below) = self.starts.split_at(passed);
        let is_before_label = below.first().is_some_and(|next| next.line == index + 1);
        let depth = |start: &Start| start.new.path.as_ref().map(Vec::len);
        let own_depth = above.last().and_then(depth).unwrap_or(0);

        let line = &self.lines[index];
        let before = self.lines[index - 1].text.printed();
        let printed = line.text.printed();
        // An example is of the item that it follows.
        let is_example = printed.starts_with("For example") || printed.starts_with("Example");
        let ends_a_list = !is_example && own_depth > below.first().and_then(depth).unwrap_or(1);
        let follows_an_item = last.title.is_none() && last.text.starts_with(char::is_lowercase);
        if !line.is_set_off {
            None
        } else if printed.len() <= 3 && printed.parse::<u16>().is_ok() {
            Some(LabelDoubt::MayBePageNumber)
        } else if !before.ends_with('.') {
            (ends_a_list && before.ends_with(';')).then_some(LabelDoubt::MayBelongAbove)
        } else if is_before_label && is_caption(&printed) && !ends_a_sentence(&printed) {
            Some(LabelDoubt::MayBeCaption)
        } else {
            let may_close = ends_a_list || (follows_an_item && line.is_spaced == Some(true));
            may_close.then_some(LabelDoubt::MayBelongAbove)
        }
    }

    /// Words after an omission, with no label to place them by.
    fn begin_unlabelled(&self, line: &Line, exhibit: &mut Exhibit) {
        let [cite, before] = [&self.new_number, &self.old_number]
            .map(|number| Some(format!("{} (unlabelled)", number.as_ref()?)));
        exhibit.doubt(line.place, cite.clone(), Cause::FollowsOmission);
        exhibit.paragraphs.push(Paragraph {
            cite,
            before,
            title: None,
            text: line.text.clone(),
            is_partial: true,
            is_before_stars: false,
            place: line.place,
        });
    }

    /// False if its line begins no paragraph after all.
    fn begin(&self, start: &Start, exhibit: &mut Exhibit) -> bool {
        let line = &self.lines[start.line];
        let place = line.place;
        let cite = self.cite(&self.new_number, &start.new.path);
        let before = self.cite(&self.old_number, &start.old.path);
        let is_merged = start.is_unlabelled() && cite.is_none();
        let is_paragraph = !is_merged && (cite.is_some() || before.is_some());
        let name = match is_paragraph {
            true => cite.clone().or(before.as_deref().map(as_it_was)),
            false => exhibit.paragraphs.last().map(Paragraph::unique_name),
        };
        for doubt in self.doubts(start, is_paragraph) {
            exhibit.doubt(place, name.clone(), Cause::Label(opening(line), doubt));
        }
        if is_paragraph && start.head.is_unchanged && cite.is_some() {
            exhibit.unchanged.push(self.range(start));
            exhibit.pass_over(line);
        } else if is_paragraph {
            let text = start.head.body.clone();
            let is_partial = has_stars(&text.printed()) || start.head.is_unchanged;
            exhibit.paragraphs.push(Paragraph {
                cite,
                before,
                title: None,
                text,
                is_partial,
                is_before_stars: false,
                place,
            });
        }
        is_paragraph
    }

    fn range(&self, start: &Start) -> Unchanged {
        let cites = |number, placing: &Placing, labels: &Labels| {
            let firsts = placing.path.iter();
            let paths = firsts.flat_map(|first| outline::range(first, labels.until.as_ref()));
            Vec::from_iter(paths.filter_map(|path| self.cite(number, &Some(path))))
        };
        let new = cites(&self.new_number, &start.new, &start.head.new);
        let mut old = cites(&self.old_number, &start.old, start.head.former()).into_iter();
        let cites = new.into_iter().map(|cite| (cite, old.next())).collect();
        Unchanged { cites }
    }

    fn doubts(&self, start: &Start, is_paragraph: bool) -> impl Iterator<Item = LabelDoubt> {
        let is_amended = start.new.path.is_some() || !start.head.new.nested.is_empty();
        let (number, placing) = match is_amended {
            true => (&self.new_number, &start.new),
            false => (&self.old_number, &start.old),
        };
        let own = if start.is_unlabelled() {
            let taken = self.cite(&self.new_number, &start.new.path);
            Some(LabelDoubt::Lost(taken))
        } else if start.ends_in_bracket {
            Some(LabelDoubt::ClosedTwice)
        } else if !is_paragraph && start.sureness >= LIKELY_A_START {
            Some(LabelDoubt::Ignored)
        } else if placing.is_irregular && start.line == self.starts[0].line {
            Some(LabelDoubt::StartsLate)
        } else if placing.is_irregular {
            Some(LabelDoubt::OutOfOrder)
        } else {
            let rival = placing.rival.as_ref();
            rival.map(|path| LabelDoubt::Rival(self.cite(number, path)))
        };
        let is_relabelled = is_amended && is_paragraph && !start.head.old.nested.is_empty();
        let is_old_odd = is_relabelled && (start.old.is_irregular || start.old.path.is_none());
        let old = is_old_odd.then_some(LabelDoubt::OldOutOfOrder);
        own.into_iter().chain(old)
    }
}

/// Puts the starts that give a `candidate` into one outline.
fn place_each(
    starts: &mut [Start],
    candidate: impl Fn(&Start) -> Option<Candidate>,
    placing: fn(&mut Start) -> &mut Placing,
) {
    let starts = starts.iter_mut();
    let chosen = starts.filter_map(|start| Some((candidate(start)?, start)));
    let (candidates, starts): (Vec<_>, Vec<_>) = chosen.unzip();
    for (found, start) in outline::place(&candidates).into_iter().zip(starts) {
        *placing(start) = found;
    }
}

fn has_stars(text: &str) -> bool {
    text.contains("* * *") || text.contains("***")
}

/// A line's first words.
fn opening(line: &Line) -> String {
    const LONGEST: usize = 30;
    let whole = line.text.bracketed();
    let text: String = whole.chars().take(LONGEST).collect();
    match text.rsplit_once(' ') {
        Some((words, _)) if text != whole => format!("{words}..."),
        _ => text,
    }
}
