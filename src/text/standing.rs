//! A rule's words as they stood under one version, and all that limits them.

use super::{Passage, Texts};
use crate::error::{Error, Result, quoted};
use crate::fact::Day;
use crate::filing::{Exhibit, Mark, Marked, Paragraph, Underlining};
use crate::history::{
    History, Provision, RulesetId, Selection, VersionId, is_under, paragraph_order,
};
use crate::list::distinct;
use crate::notice::{Weighed, Weight};
use crate::ruleset::KnownChange;

#[derive(Debug)]
pub struct Standing<'a> {
    /// In the rulebook's order.
    pub passages: Vec<Passage>,
    pub notices: Vec<TextNotice<'a>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum TextNotice<'a> {
    /// These rulesets touch the rule, and their filings were not given.
    Missing(Vec<RulesetId>),
    ReadBack {
        from: RulesetId,
        sees_additions: bool,
        /// The paragraphs of that filing that are taken to be new, although it does not mark them so.
        taken_as_new: Vec<String>,
    },
    /// Known changes to the rule, between a paragraph's printing and the day that was asked.
    MayHaveChanged {
        changes: Vec<&'a KnownChange>,
        cites: Vec<String>,
    },
    /// The day is in a filing's uncertain window, and the words on the other side differ.
    DateUncertain {
        doubted: RulesetId,
        other: VersionId,
        day: Day,
    },
    /// Two filings print a paragraph differently, outside the marked edits.
    Discrepancy(String),
    AfterSources(Day),
    /// The filings print only some paragraphs.
    Extent,
}

impl Weighed for TextNotice<'_> {
    fn code_and_weight(&self) -> (&'static str, Weight) {
        match self {
            Self::Missing(_) => ("filing-missing", Weight::Decisive),
            Self::DateUncertain { .. } => ("date-uncertain", Weight::Decisive),
            Self::ReadBack { .. } => ("reconstructed", Weight::Material),
            Self::MayHaveChanged { .. } => ("known-changes", Weight::Material),
            Self::Discrepancy(_) => ("possible-amendment", Weight::Material),
            Self::AfterSources(_) => ("after-sources", Weight::Material),
            Self::Extent => ("scope", Weight::Standing),
        }
    }
}

/// "7" for `7(a)(3)` and for `7.01`. A rule's own number may have a point too, as `6.62` has.
pub fn rule_of(cite: &str) -> &str {
    let number = cite.split('(').next().unwrap_or(cite).trim_end();
    number.split_once(".0").map_or(number, |(rule, _)| rule)
}

/// Whether two citations share any words. `None` is every rule.
pub fn overlaps(cite: &str, rule: Option<&str>) -> bool {
    rule.is_none_or(|rule| is_under(cite, rule) || is_under(rule, cite))
}

impl Texts {
    /// Of one rule or paragraph, or else of all.
    pub fn standing<'a>(
        &self,
        history: &'a History,
        selection: &Selection,
        rule: Option<&str>,
    ) -> Standing<'a> {
        let version = selection.in_force.version;
        let own = self.of(history, version);
        let (passages, mut notices) = self.passages(history, version, rule);
        let mut missing = Vec::from_iter(own.missing.iter().copied());
        missing.retain(|id| touches(history, *id, rule));
        notices.extend((!missing.is_empty()).then_some(TextNotice::Missing(missing)));
        let words = |passages: &[Passage]| {
            let words = |own: &Passage| (own.cite.clone(), own.text.clone());
            Vec::from_iter(passages.iter().map(words))
        };
        for &(doubted, other) in &selection.in_force.other_sides {
            let is_unknown = self.exhibit(doubted).is_none() && touches(history, doubted, rule);
            if is_unknown || words(&self.passages(history, other, rule).0) != words(&passages) {
                notices.extend(selection.day().map(|day| TextNotice::DateUncertain {
                    doubted,
                    other,
                    day,
                }));
            }
        }
        notices.extend(self.may_have_changed(history, selection, &passages));
        let is_shown = |cite: &String| passages.iter().any(|own| own.cite == *cite);
        let discrepancies = own.discrepancies.iter().filter(|(cite, _)| is_shown(cite));
        notices.extend(discrepancies.map(|(_, text)| TextNotice::Discrepancy(text.clone())));
        let latest = history.latest_source(history.ruleset_of(version).exchange);
        let passed = latest.filter(|day| selection.day() > Some(*day));
        notices.extend(passed.map(TextNotice::AfterSources));
        notices.push(TextNotice::Extent);
        Standing { passages, notices }
    }

    /// What the version's own filings print. A rule that they do not print is read back from the first later filing that does.
    pub(super) fn passages<'a>(
        &self,
        history: &History,
        version: VersionId,
        rule: Option<&str>,
    ) -> (Vec<Passage>, Vec<TextNotice<'a>>) {
        let own = self.of(history, version);
        let is_asked = |own: &Passage| {
            !own.text.is_empty() && rule.is_none_or(|rule| is_under(&own.cite, rule))
        };
        let mut passages = Vec::from_iter(own.passages.iter().filter(|own| is_asked(own)).cloned());
        if passages.is_empty() {
            let holding = rule.and_then(|rule| own.holding(rule));
            passages.extend(holding.filter(|own| !own.text.is_empty()).cloned());
        }
        let mut notices = Vec::new();
        let cites = own.passages.iter().map(|own| own.cite.as_str());
        let unseen = own.missing.iter().flat_map(|id| touched(history, *id));
        let mut settled = distinct(cites.chain(unseen).map(rule_of));
        for id in later_filings(history, version) {
            if let Some(exhibit) = self.exhibit(id) {
                let mut taken_as_new = Vec::new();
                let count = passages.len();
                let is_unsettled = |own: &&Paragraph| !settled.contains(&rule_of(own.name()));
                for paragraph in exhibit.paragraphs.iter().filter(is_unsettled) {
                    match read_back(history, id, exhibit, paragraph) {
                        Some(passage) => passages.extend(Some(passage).filter(is_asked)),
                        None if overlaps(paragraph.name(), rule) => {
                            taken_as_new.push(paragraph.name().to_owned())
                        }
                        None => {}
                    }
                }
                let sees_additions = exhibit.underlining == Underlining::Present;
                let deleted = exhibit.paragraphs.iter().filter(|own| own.cite.is_none());
                let deleted = Vec::from_iter(deleted.map(Paragraph::name));
                taken_as_new.retain(|cite| !sees_additions && !deleted.contains(&cite.as_str()));
                if passages.len() > count {
                    notices.push(TextNotice::ReadBack {
                        from: id,
                        sees_additions,
                        taken_as_new,
                    });
                }
                settled.extend(exhibit.paragraphs.iter().map(|own| rule_of(own.name())));
            }
            settled.extend(touched(history, id).map(rule_of));
        }
        passages.sort_by(|left, right| paragraph_order(&left.cite, &right.cite));
        (passages, notices)
    }

    fn may_have_changed<'a>(
        &self,
        history: &'a History,
        selection: &Selection,
        passages: &[Passage],
    ) -> Vec<TextNotice<'a>> {
        let version = selection.in_force.version;
        let day = selection.day().or(history.day_of(version));
        let later = later_filings(history, version);
        let next = later.into_iter().filter_map(|id| self.exhibit(id));
        let next = Vec::from_iter(next.flat_map(|own| &own.paragraphs));
        let mut groups: Vec<(Vec<&KnownChange>, Vec<String>)> = Vec::new();
        for passage in passages {
            // A later filing that finds the same words in place shows that nothing changed them.
            let is_again = |own: &&&Paragraph| own.before.as_ref() == Some(&passage.cite);
            let again = next.iter().find(is_again);
            let is_same =
                |own: &&Paragraph| !Marked::redline(&own.text.former(), &passage.text).is_edited();
            if !passage.is_read_back && again.is_some_and(is_same) {
                continue;
            }
            let printed = history.rulesets[passage.printed_by].dated();
            let could_touch = |own: &&KnownChange| {
                let mut rules = own.rules.iter();
                printed.min(day) < Some(own.date)
                    && Some(own.date) <= printed.max(day)
                    && rules.any(|rule| overlaps(&passage.cite, Some(rule)))
            };
            let known = history.exchange_of(version).not_modelled.iter();
            let changes = Vec::from_iter(known.map(|(own, _)| own).filter(could_touch));
            match groups.iter_mut().find(|(own, _)| *own == changes) {
                Some((_, cites)) => cites.push(passage.cite.clone()),
                None => groups.push((changes, vec![passage.cite.clone()])),
            }
        }
        groups.retain(|(changes, _)| !changes.is_empty());
        let notice = |(changes, mut cites): (_, Vec<String>)| {
            // A paragraph stands for those under it, if they are all there.
            let all = cites.clone();
            let is_whole = |cite: &String| {
                passages
                    .iter()
                    .all(|own| !is_under(&own.cite, cite) || all.contains(&own.cite))
            };
            cites.retain(|cite| {
                !all.iter()
                    .any(|above| above != cite && is_under(cite, above) && is_whole(above))
            });
            TextNotice::MayHaveChanged { changes, cites }
        };
        groups.into_iter().map(notice).collect()
    }

    /// Why there are no words to print: the filings to get, or else the rules that there are.
    pub fn why_none(&self, history: &History, version: VersionId, rule: Option<&str>) -> Error {
        let prints_it = |id: &RulesetId| {
            history.rulesets[*id].ruleset.reconstructed.is_none() && touches(history, *id, rule)
        };
        let mut wanted = Vec::from_iter(history.chain(version).into_iter().filter(prints_it));
        if wanted.is_empty() {
            wanted.extend(later_filings(history, version).into_iter().find(prints_it));
        }
        wanted.retain(|id| self.exhibit(*id).is_none());
        let what = rule.map_or("the rules".to_owned(), |rule| {
            format!("rule {}", quoted(rule))
        });
        let name = history.name_of(version);
        if wanted.is_empty() {
            let (all, _) = self.passages(history, version, None);
            let mut cites = Vec::from_iter(all.iter().map(|own| own.cite.as_str()));
            cites.retain(|own| rule.map(rule_of) == Some(rule_of(own)));
            if cites.is_empty() {
                cites = distinct(all.iter().map(|own| rule_of(&own.cite)));
            }
            let message = format!("no filing that we know of prints {what} for {name}");
            let help = format!("the filings that were given print {}", cites.join(", "));
            return match cites.is_empty() {
                true => Error::new(message),
                false => Error::new(message).with_help(help),
            };
        }
        let mut help = "get the Exhibit 5 of each, name its file for the filing, and give their folder with --filings".to_owned();
        for filing in wanted.iter().map(|id| &history.rulesets[*id]) {
            let sources = &filing.ruleset.sources;
            let linked = sources.iter().find(|own| own.url.is_some());
            let source = linked.or(sources.first());
            let source = source
                .map(|own| format!(": {} {}", own.title, own.url.as_deref().unwrap_or_default()));
            help += format!("\n  {}{}", filing.name, source.unwrap_or_default()).trim_end();
        }
        let message =
            format!("the words of {what} under {name} are in filings that were not given");
        Error::new(message).with_help(help)
    }
}

/// Without any "Rule" before it, or a space before a label.
pub fn bare_cite(cite: &str) -> Result<String> {
    let cite = cite.trim();
    let bare = match cite.split_at_checked(5) {
        Some((word, rest)) if word.eq_ignore_ascii_case("rule ") => rest.trim_start(),
        _ => cite,
    };
    if bare.split(',').count() > 1
        && bare
            .split(',')
            .all(|part| crate::words::is_numbered(part.trim()))
    {
        let error = Error::new(format!("{} names several rules", quoted(bare)));
        return Err(error.with_help("give one, or none for every rule"));
    }
    match bare.is_empty() {
        true => Err(Error::new("the citation is empty")
            .with_help("give a rule or a paragraph, such as 7 or 7(a)(1)")),
        false => Ok(bare.replace(" (", "(")),
    }
}

/// The exchange's dated rulesets that a version lacks, oldest first.
fn later_filings(history: &History, version: VersionId) -> Vec<RulesetId> {
    let chain = std::collections::HashSet::<_>::from_iter(history.chain(version));
    let start = history.day_of(version);
    let mut later = history.exchange_of(version).rulesets.clone();
    later.retain(|id| {
        start.is_some() && !chain.contains(id) && history.rulesets[*id].dated() >= start
    });
    later
}

/// The paragraphs that a ruleset says its filing prints or changes.
fn touched(history: &History, id: RulesetId) -> impl Iterator<Item = &str> {
    let filing = &history.rulesets[id];
    let provisions = &history.versions[filing.version].provisions;
    let reprints = filing.ruleset.reprints.iter();
    let printed = reprints.map(|name| provisions.get(name).map_or(name, |own| &own.cite));
    let changed = filing.ruleset.text_changes.iter().map(|own| &own.cite);
    let worded = provisions.iter().filter(move |own| own.is_work_of(id));
    let worded = worded.map(|own| &own.cite);
    printed.chain(changed).chain(worded).map(String::as_str)
}

fn touches(history: &History, id: RulesetId, rule: Option<&str>) -> bool {
    touched(history, id).any(|cite| overlaps(cite, rule))
}

/// A later filing's paragraph with its edits undone. `None` for one that the filing, or else its ruleset, shows to be new.
fn read_back(
    history: &History,
    id: RulesetId,
    exhibit: &Exhibit,
    paragraph: &Paragraph,
) -> Option<Passage> {
    let after = &history.versions[history.rulesets[id].version];
    let before = &history.versions[after.parent?];
    let cites_it = |own: &&Provision| paragraph.cite.as_ref() == Some(&own.cite);
    let mut citing = after.provisions.iter().filter(cites_it);
    let cite = match &paragraph.before {
        _ if exhibit.underlining == Underlining::Present || paragraph.text.has(Mark::Deleted) => {
            paragraph.before.as_ref()?
        }
        // Old words may stand under a new label, unless they are printed elsewhere.
        None => {
            let printed = Vec::from_iter(exhibit.paragraphs.iter().flat_map(|own| &own.before));
            let mut former = citing.filter_map(|own| Some(&before.find(&own.id)?.cite));
            former.find(|cite| !printed.contains(cite))?
        }
        Some(cite) => {
            let mut former = before.provisions.iter();
            let was_cited = former.any(|own| is_under(&own.cite, cite));
            (was_cited || !citing.any(|own| own.worded_by == id)).then_some(cite)?
        }
    };
    let mut passage = Passage::new(id, exhibit, paragraph);
    let mut text = paragraph.text.former();
    if exhibit.underlining != Underlining::Present && paragraph.cite.is_some() {
        text = with_deletions_in_brackets(exhibit, paragraph);
        if text.contains('[') {
            passage.doubts.push("The later filing deletes the words in brackets, so they stood. Words beside them may be its additions.".to_owned());
        } else if paragraph.before.is_none() {
            passage.doubts.push("The later filing gives these words a new label, and may have added some, such as a caption.".to_owned());
        }
    }
    Some(Passage {
        cite: cite.clone(),
        text,
        is_read_back: true,
        ..passage
    })
}

/// A paragraph's former words, where its additions cannot be seen.
fn with_deletions_in_brackets(exhibit: &Exhibit, paragraph: &Paragraph) -> String {
    let mut text = String::new();
    let moves = exhibit.moves();
    for (mark, run) in paragraph.text.runs() {
        // A cross-reference's new label stands against its old one, and the filing's renumbering shows which it is.
        let mut labels = moves
            .iter()
            .map(|(old, new)| [old, new].map(|own| &own[rule_of(own).len()..]));
        let replaced = labels.find(|[old, new]| *old == run && text.ends_with(new));
        match (mark, replaced) {
            (Mark::Added, _) => {}
            (Mark::Deleted, Some([old, new])) => text.replace_range(text.len() - new.len().., old),
            (Mark::Deleted, None) => text += &format!("[{run}]"),
            _ => text += &run,
        }
    }
    Vec::from_iter(text.split_whitespace()).join(" ")
}
