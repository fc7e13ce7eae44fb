//! Makes lines of text from the letters and rules that a page draws. Distances are in points, and `y` grows upwards.
#![allow(clippy::float_arithmetic, reason = "places on a page are no money")]

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{BezPath, PathEl, Point, Rect, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask,
};

use super::line::raised;
use crate::filing::marked::{Mark, Marked};

/// What a page may draw, forms within forms included.
const MOST_STROKES: usize = 200_000;
/// A glyph's own units in an em.
const EM: f64 = 1_000.0;

/// Thrown past the crate, which has no other way to stop.
pub struct Overdrawn;

#[derive(Default)]
pub struct Page {
    letters: Vec<Letter>,
    rules: Vec<Rect>,
    strokes: usize,
    pub has_image: bool,
    /// As recognition software lays over a scan.
    pub invisible_letters: usize,
    /// The letters that run up or down the page.
    pub turned_letters: usize,
}

struct Letter {
    text: String,
    at: Point,
    width: f64,
    size: f64,
}

pub struct Row {
    pub text: Marked,
    pub right: f64,
    pub baseline: f64,
    pub size: f64,
}

impl Page {
    fn count_stroke(&mut self) {
        self.strokes += 1;
        if self.strokes > MOST_STROKES {
            std::panic::resume_unwind(Box::new(Overdrawn));
        }
    }

    /// From the top down.
    pub fn rows(mut self) -> Vec<Row> {
        self.letters.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
        self.rules
            .sort_by(|a, b| a.center().y.total_cmp(&b.center().y));
        let is_on_one_line = |above: &Letter, below: &Letter| {
            above.at.y - below.at.y < 0.55 * above.size.max(below.size)
        };
        let lines = self.letters.chunk_by_mut(is_on_one_line);
        lines
            .filter_map(|letters| row(letters, &self.rules))
            .collect()
    }
}

fn row(letters: &mut [Letter], rules: &[Rect]) -> Option<Row> {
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
                text.push(' ', mark_at(letter.at.x - gap / 2.0));
            }
        }
        let is_raised = letter.at.y > baseline + 0.2 * size;
        let mark = mark_at(letter.at.x + letter.width / 2.0);
        for own in letter.text.chars() {
            text.push(if is_raised { raised(own) } else { own }, mark);
        }
        before = Some(letter);
    }
    let last = letters.iter().rfind(is_ink)?;
    Some(Row {
        text: Marked::trimmed(&text.0),
        right: last.at.x + last.width,
        baseline,
        size,
    })
}

impl<'a> Device<'a> for Page {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        for glyph in run.glyphs() {
            self.count_stroke();
            let transform = props.transform * glyph.transform();
            let at = transform * Point::ZERO;
            let [along, up] = [Point::new(EM, 0.0), Point::new(0.0, EM)]
                .map(|corner| -> Vec2 { transform * corner - at });
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width(),
            };
            if matches!(mode, DrawMode::Invisible) {
                self.invisible_letters += 1;
            } else if along.y.abs() > 0.2 * along.x {
                self.turned_letters += 1;
            } else {
                let text = match glyph.as_unicode() {
                    Some(BfString::Char(letter)) => letter.to_string(),
                    Some(BfString::String(letters)) => letters.chars().take(8).collect(),
                    None => char::REPLACEMENT_CHARACTER.to_string(),
                };
                let width = along.x * advance.map_or(0.5, |advance| f64::from(advance) / EM);
                self.letters.push(Letter {
                    text,
                    at,
                    width,
                    size: up.y.abs(),
                });
            }
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, _: &DrawMode) {
        const THICKEST: f64 = 2.0;
        self.count_stroke();
        let runs_on = |_: &PathEl, next: &PathEl| !matches!(next, PathEl::MoveTo(_));
        let is_rule = |area: &Rect| area.height() <= THICKEST && area.width() > area.height();
        for part in path.elements().chunk_by(runs_on) {
            self.count_stroke();
            let ends = part.iter().filter_map(PathEl::end_point);
            let points = ends.map(|point| props.transform * point);
            let dots = points.map(|point| Rect::from_points(point, point));
            let bounds = dots.reduce(|all, own| all.union(own));
            self.rules.extend(bounds.filter(is_rule));
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.count_stroke();
        self.has_image = true;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        self.count_stroke();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.count_stroke();
    }

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
