//! Makes a line of text from letters that stand side by side, and the rules that cross them.
#![allow(clippy::float_arithmetic, reason = "places on a page are no money")]

use hayro_interpret::kurbo::{Point, Rect};

use super::line::{Markup, joins_a_figure, lowered, raised};
use crate::filing::marked::{Mark, Marked};

pub struct Letter {
    pub text: String,
    pub at: Point,
    pub width: f64,
    pub size: f64,
    pub colour: Option<[u8; 4]>,
    /// Why it is no part of a row.
    pub unread: Option<Markup>,
    pub annotated: Option<Mark>,
}

/// Something on the page that is not read as its rows are: its height, its kind and its words.
pub type Aside = (f64, Markup, String);

impl Letter {
    pub fn middle(&self) -> Point {
        self.at + (self.width / 2.0, 0.3 * self.size)
    }
}

pub struct Row {
    pub text: Marked,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
}

pub fn row(letters: &mut [Letter], rules: &[Rect], asides: &mut Vec<Aside>) -> Option<Row> {
    const MOST_RULES: usize = 500;
    let is_ink = |letter: &&Letter| !letter.text.trim().is_empty();
    // Most letters stand on the baseline, and they are still in order of height.
    let Letter { at, size, .. } = *letters.get(letters.len() / 2)?;
    let baseline = at.y;
    letters.sort_by(|a, b| a.at.x.total_cmp(&b.at.x));
    let lowest = rules.partition_point(|rule| rule.center().y < baseline - 0.35 * size);
    let is_near = |rule: &&Rect| rule.center().y < baseline + 0.5 * size;
    let near = Vec::from_iter(rules[lowest..].iter().take_while(is_near).take(MOST_RULES));
    let mut text = Marked::default();
    let mut before = None::<&Letter>;
    let mark_at = |x: f64| {
        let crossing = near.iter().filter(|rule| rule.x0 <= x && x <= rule.x1);
        let heights = crossing.map(|rule| rule.center().y - baseline);
        match heights.reduce(f64::max) {
            Some(height) if height > 0.12 * size => Mark::Deleted,
            Some(_) => Mark::Added,
            None => Mark::Kept,
        }
    };
    for letter in letters.iter() {
        if let Some(before) = before {
            let gap = letter.at.x - before.at.x - before.width;
            // Bold is sometimes made by printing twice.
            if before.text == letter.text && letter.at.x - before.at.x < 0.3 * before.width {
                continue;
            } else if gap > 0.15 * size {
                let is_shared = |own: &Mark| before.annotated == Some(*own);
                let shared = letter.annotated.filter(is_shared);
                text.push(' ', shared.unwrap_or(mark_at(letter.at.x - gap / 2.0)));
            }
        }
        let rise = (letter.at.y - baseline) / size;
        let least_rise = if letter.size < 0.85 * size { 0.05 } else { 0.2 };
        let shown = match rise {
            _ if rise > least_rise => raised,
            _ if rise < -least_rise && letter.size <= size => lowered,
            _ => |own| own,
        };
        let mark = letter.annotated.unwrap_or(mark_at(letter.middle().x));
        let differs =
            |other: &Letter| other.size.min(letter.size) <= 0.8 * other.size.max(letter.size);
        let joins = |own| joins_a_figure(&text, shown(own));
        if before.is_some_and(differs) && letter.text.starts_with(joins) {
            text.push(' ', mark);
            asides.push((baseline, Markup::MixedFigure, String::new()));
        }
        text.push_str(&String::from_iter(letter.text.chars().map(shown)), mark);
        before = Some(letter);
    }
    let last = letters.iter().rfind(is_ink)?;
    let (left, right) = (letters[0].at.x, last.at.x + last.width);
    let runs_past = |rule: &&Rect| rule.x0 < left - 0.4 * size || rule.x1 > right + 1.5 * size;
    if text.has(Mark::Added) && near.iter().any(runs_past) {
        asides.push((baseline, Markup::Border, String::new()));
    }
    Some(Row {
        text: Marked::trimmed(&text.0),
        right,
        baseline,
        size,
    })
}
