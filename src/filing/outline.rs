//! Finds the place of each label of a rule in its outline. Every possible outline has a price, the cheapest is taken, and
//! one that is nearly as cheap is a doubt.

use std::cmp::Ordering;
use std::rc::Rc;

use indexmap::IndexMap;

use super::head::Labels;
use super::label::{Count, Label};

pub type Path = Vec<Count>;

const SKIP: u32 = 30;
const LATE_START: u32 = 40;
const OUT_OF_ORDER: u32 = 80;
const SERIES_AGAIN: u32 = 20;
/// Of a skip or a late start, after a row of stars.
const AFTER_OMISSION: u32 = 4;
const UNUSUAL_NESTING: u32 = 2;
/// Two outlines this close are a doubt.
const MARGIN: u32 = 5;
const MOST_OUTLINES: usize = 24;
const DEEPEST: usize = 9;

/// A line that may begin a paragraph.
pub struct Candidate {
    pub labels: Labels,
    /// Whether its own label is lost, and `labels` has the one that it replaces.
    pub is_unlabelled: bool,
    pub follows_omission: bool,
    pub price_as_paragraph: u32,
    pub price_as_none: u32,
}

#[derive(Debug, Clone, Default)]
pub struct Placing {
    /// `None` where it begins no paragraph.
    pub path: Option<Path>,
    /// Whether it does not follow from the label before it.
    pub is_irregular: bool,
    /// An outline that is nearly as good.
    pub rival: Option<Option<Path>>,
}

/// The placings so far, the last first.
struct Trail {
    placing: Placing,
    before: Option<Rc<Trail>>,
}

#[derive(Clone, Default)]
struct Outline {
    price: u32,
    trail: Option<Rc<Trail>>,
    /// Each with the index of its candidate.
    rivals: Rc<Vec<(usize, Option<Path>)>>,
}

pub fn place(candidates: &[Candidate]) -> Vec<Placing> {
    let mut outlines = vec![(Path::new(), Outline::default())];
    for (index, candidate) in candidates.iter().enumerate() {
        let mut options = Vec::new();
        for (open, outline) in &outlines {
            let passed = outline.then(candidate.price_as_none, None, false);
            options.push((open.clone(), passed));
            for (path, price) in paths(open, candidate) {
                let until = candidate.labels.until.as_ref();
                let end = range_end(&path, until);
                let is_broken = until.is_some() && (end == path || end.len() < path.len());
                let price = price + u32::from(is_broken) * SKIP;
                let total = price + candidate.price_as_paragraph;
                options.push((end, outline.then(total, Some(path), price >= SKIP)));
            }
        }
        options.sort_by_key(|(_, outline)| outline.price);
        let mut best = IndexMap::<Path, Outline>::new();
        for (open, outline) in options {
            match best.get_mut(&open) {
                Some(winner) => winner.outdo(&outline, index),
                None => _ = best.insert(open, outline),
            }
        }
        outlines = best.into_iter().take(MOST_OUTLINES).collect();
    }
    let mut outlines = outlines.into_iter().map(|(_, outline)| outline);
    let mut winner = outlines.next().unwrap_or_default();
    outlines.for_each(|other| winner.outdo(&other, candidates.len().saturating_sub(1)));
    let mut placings: Vec<Placing> = winner.placings().cloned().collect();
    placings.reverse();
    for (index, rival) in winner.rivals.iter() {
        placings[*index].rival = Some(rival.clone());
    }
    placings
}

impl Outline {
    fn then(&self, price: u32, path: Option<Path>, is_irregular: bool) -> Self {
        let placing = Placing {
            path,
            is_irregular,
            rival: None,
        };
        Self {
            price: self.price + price,
            trail: Some(Rc::new(Trail {
                placing,
                before: self.trail.clone(),
            })),
            rivals: self.rivals.clone(),
        }
    }

    fn placings(&self) -> impl Iterator<Item = &Placing> {
        let trails = std::iter::successors(self.trail.as_deref(), |own| own.before.as_deref());
        trails.map(|trail| &trail.placing)
    }

    /// Notes where an outline that is nearly as cheap first went another way. `last` is the index of the latest candidate.
    fn outdo(&mut self, other: &Self, last: usize) {
        const FURTHEST_BACK: usize = 60;
        const MOST_NOTED: usize = 200;
        if other.price > self.price + MARGIN || self.rivals.len() >= MOST_NOTED {
            return;
        }
        let pairs = self.placings().zip(other.placings()).take(FURTHEST_BACK);
        let differing = pairs.enumerate().filter(|(_, (a, b))| a.path != b.path);
        if let Some((back, (_, theirs))) = differing.last() {
            Rc::make_mut(&mut self.rivals).push((last - back, theirs.path.clone()));
        }
    }
}

/// A long chain would overflow the stack if it were dropped link by link.
impl Drop for Trail {
    fn drop(&mut self) {
        let mut next = self.before.take();
        while let Some(mut trail) = next.and_then(Rc::into_inner) {
            next = trail.before.take();
        }
    }
}

/// Each place that the candidate could take after the paragraph at `open`, with its price.
fn paths(open: &Path, candidate: &Candidate) -> Vec<(Path, u32)> {
    let Some((first, inner)) = candidate.labels.nested.split_first() else {
        return Vec::new();
    };
    let leap = |price: u32| match candidate.follows_omission {
        true => AFTER_OMISSION,
        false => price,
    };
    let mut found = Vec::new();
    for count in first.counts() {
        let is_alike = |elder: &Count| elder.series == count.series;
        for (depth, elder) in open.iter().enumerate().filter(|(_, elder)| is_alike(elder)) {
            let number = elder.number + 1;
            let next = Count { number, ..count };
            let (own, price) = match count.number.cmp(&next.number) {
                Ordering::Equal if candidate.is_unlabelled => continue,
                _ if candidate.is_unlabelled => (next, 0),
                Ordering::Equal => (count, 0),
                Ordering::Greater => (count, leap(SKIP) + (count.number - number).min(20) / 4),
                // As in `(b)(2)`, after `(b)(1)`.
                Ordering::Less if count == *elder && !inner.is_empty() => (count, 0),
                Ordering::Less => (count, OUT_OF_ORDER),
            };
            found.push(([&open[..depth], &[own]].concat(), price));
        }
        let is_outermost = count.series.is_outermost();
        let parents = if is_outermost { &[][..] } else { open };
        let is_again = open.iter().any(is_alike);
        if !candidate.is_unlabelled && parents.len() < DEEPEST && !(is_again && is_outermost) {
            let parent = parents.last().map(|parent| parent.series);
            let is_restarted =
                open.first().is_some_and(|root| root.series.is_outermost()) && !is_again;
            let price = u32::from(count.number > 1) * (leap(LATE_START) + count.number.min(20) / 4)
                + u32::from(is_again) * SERIES_AGAIN
                + u32::from(parent == Some(count.series)) * SERIES_AGAIN
                + u32::from(parent > Some(count.series) && !is_restarted) * UNUSUAL_NESTING;
            found.push(([parents, &[count]].concat(), price));
        }
    }
    for (path, _) in &mut found {
        for label in inner {
            let is_new = |count: &Count| path.iter().all(|elder| elder.series != count.series);
            let counts = label.counts();
            let unused = counts.iter().copied().filter(is_new);
            let lowest = unused.min_by_key(|count| count.number);
            path.extend(lowest.or(counts.first().copied()));
        }
    }
    found
}

/// Every paragraph from `first` to the label `until`.
pub fn range(first: &Path, until: Option<&Label>) -> Vec<Path> {
    let mut path = range_end(first, until);
    let depth = path.len() - 1;
    let mut all = vec![first.clone()];
    for number in first[depth].number + 1..=path[depth].number {
        path[depth].number = number;
        all.push(path.clone());
    }
    all
}

/// The last paragraph of a range. It is at the deepest level that it could be.
fn range_end(path: &Path, until: Option<&Label>) -> Path {
    let counts = until.map(Label::counts).unwrap_or_default();
    let at = |depth: usize| {
        let is_later = |count: &&Count| {
            count.series == path[depth].series && count.number > path[depth].number
        };
        Some([&path[..depth], &[*counts.iter().find(is_later)?]].concat())
    };
    let deepest = (0..path.len()).rev().find_map(at);
    deepest.unwrap_or_else(|| path.clone())
}
