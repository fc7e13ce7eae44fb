//! Gathers what a page draws, and sets aside what does not show. Distances are in points, and `y` grows upwards.
#![allow(clippy::float_arithmetic, reason = "places on a page are no money")]

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Name};
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Vec2};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};

use super::line::Markup;
use super::pdf_row::{Aside, Letter, Row, row};
use crate::filing::marked::Mark;

/// What a page may draw, forms within forms included.
const MOST_STROKES: usize = 200_000;
/// Each letter is held against every filled area and marked passage, so no more than these are kept.
const MOST_AREAS: usize = 1_000;
/// Of a rule that underlines or strikes.
const THICKEST: f64 = 2.0;
/// A glyph's own units in an em.
const EM: f64 = 1_000.0;

/// Thrown past the crate, which has no other way to stop.
pub struct Overdrawn;

#[derive(Default)]
pub struct Page {
    letters: Vec<Letter>,
    rules: Vec<Rect>,
    /// The rules that run down the page.
    uprights: Vec<Rect>,
    fills: Vec<Fill>,
    /// The passages that annotations strike out or underline.
    marked: Vec<(Rect, Mark)>,
    asides: Vec<Aside>,
    /// The page's bounds, and then each narrower area that drawing is kept within.
    clips: Vec<Rect>,
    /// Of each open group of drawings.
    opacities: Vec<f32>,
    /// For each open section that is a layer, the strokes before it.
    sections: Vec<Option<usize>>,
    strokes: usize,
    pub has_image: bool,
    /// As recognition software lays over a scan.
    pub invisible_letters: usize,
    /// The letters that run up or down the page.
    pub turned_letters: usize,
}

struct Fill {
    area: Rect,
    /// `None` for a picture or a pattern.
    colour: Option<[u8; 4]>,
    /// Whether it hides the letters that were drawn before it.
    is_opaque: bool,
    letters_before: usize,
}

impl Page {
    pub fn new(bounds: Rect) -> Self {
        Self {
            clips: vec![bounds],
            ..Self::default()
        }
    }

    fn clip(&self) -> Rect {
        self.clips.last().copied().unwrap_or_default()
    }

    fn set_aside(&mut self, height: f64, markup: Markup, text: String) {
        self.count_stroke();
        self.asides.push((height, markup, text));
    }

    fn fill(&mut self, area: Rect, colour: Option<[u8; 4]>, is_opaque: bool) {
        let area = area.intersect(self.clip());
        let letters_before = self.letters.len();
        if self.fills.len() < MOST_AREAS {
            self.fills.push(Fill {
                area,
                colour,
                is_opaque,
                letters_before,
            });
        }
    }

    /// Takes in what was laid over the page afterwards, as by a reviewer.
    pub fn annotate(&mut self, page: &Dict<'_>, transform: Affine) {
        const HIDDEN: u32 = 2;
        let annotations = page.get::<Array<'_>>(b"Annots").unwrap_or_default();
        for own in annotations.iter::<Dict<'_>>() {
            let mark = match own.get::<Name<'_>>(b"Subtype").as_deref() {
                _ if own.get::<u32>(b"F").unwrap_or(0) & HIDDEN != 0 => continue,
                Some(b"Link" | b"Popup") => continue,
                Some(b"StrikeOut") => Some(Mark::Deleted),
                Some(b"Underline") => Some(Mark::Added),
                _ => None,
            };
            let areas = |key: &[u8], corners: usize| {
                let figures = Vec::from_iter(own.get::<Array<'_>>(key)?.iter::<f64>());
                let point = |xy: &[f64]| transform * Point::new(xy[0], xy[1]);
                let area = |own: &[f64]| bounds(own.chunks_exact(2).map(point));
                Some(Vec::from_iter(figures.chunks(2 * corners).filter_map(area)))
            };
            let areas = areas(b"QuadPoints", 4).or(areas(b"Rect", 2));
            let areas = areas.unwrap_or_default();
            let height = areas.first().map_or(0.0, |area| area.center().y);
            let note = own.get::<object::String<'_>>(b"Contents").or(own.get(b"V"));
            let note = note.map(|bytes| encoding_rs::WINDOWS_1252.decode(&bytes).0.into_owned());
            let markup = mark.map_or(Markup::Annotation, |_| Markup::MarkingAnnotation);
            self.set_aside(height, markup, note.unwrap_or_default() + " ");
            self.marked
                .extend(areas.into_iter().filter_map(|area| Some((area, mark?))));
            self.marked.truncate(MOST_AREAS);
        }
    }

    /// Whether a letter is painted over, or has the colour of what is behind it.
    fn is_hidden(&self, index: usize, letter: &Letter) -> bool {
        let mut behind = Some([u8::MAX; 4]);
        let is_at_letter = |fill: &&Fill| fill.area.contains(letter.middle());
        for fill in self.fills.iter().filter(is_at_letter) {
            if fill.letters_before <= index {
                behind = fill.colour;
            } else if fill.is_opaque {
                return true;
            }
        }
        let is_alike = |(own, other): ([u8; 4], [u8; 4])| {
            (0..4).all(|part| own[part].abs_diff(other[part]) < 16)
        };
        letter.colour.zip(behind).is_some_and(is_alike)
    }

    fn count_stroke(&mut self) {
        self.strokes += 1;
        if self.strokes > MOST_STROKES {
            std::panic::resume_unwind(Box::new(Overdrawn));
        }
    }

    /// From the top down.
    pub fn rows(mut self) -> (Vec<Row>, Vec<Aside>) {
        for (index, mut letter) in std::mem::take(&mut self.letters).into_iter().enumerate() {
            let hidden = self.is_hidden(index, &letter).then_some(Markup::Invisible);
            let (middle, height) = (letter.middle(), letter.at.y);
            let marked = self.marked.iter().filter(|(area, _)| area.contains(middle));
            let marks = marked.map(|(_, mark)| *mark);
            letter.annotated = marks.max_by_key(|mark| *mark == Mark::Deleted);
            let Some(markup) = letter.unread.take().or(hidden) else {
                self.letters.push(letter);
                continue;
            };
            let is_in_line = |other: f64| markup == Markup::Turned || other == height;
            match self.asides.last_mut() {
                Some((at, kind, text)) if *kind == markup && is_in_line(*at) => {
                    *text += &letter.text
                }
                _ if letter.text.trim().is_empty() => {}
                _ => self.asides.push((height, markup, letter.text)),
            }
        }

        // A table's border runs from one upright to another.
        self.uprights.truncate(MOST_AREAS);
        let (rules, uprights) = (&mut self.rules, &self.uprights);
        let meets = |x, y| uprights.iter().any(|own| own.contains(Point::new(x, y)));
        rules.retain(|rule| !(meets(rule.x0, rule.y0) && meets(rule.x1, rule.y0)));
        rules.sort_by(|a, b| a.center().y.total_cmp(&b.center().y));
        self.letters.sort_by(|a, b| b.at.y.total_cmp(&a.at.y));
        let is_on_one_line = |above: &Letter, below: &Letter| {
            above.at.y - below.at.y < 0.55 * above.size.max(below.size)
        };
        let lines = self.letters.chunk_by_mut(is_on_one_line);
        let rows = lines.filter_map(|letters| row(letters, &self.rules, &mut self.asides));
        (rows.collect(), self.asides)
    }
}

fn bounds(points: impl Iterator<Item = Point>) -> Option<Rect> {
    let dots = points.map(|point| Rect::from_points(point, point));
    dots.reduce(|all, own| all.union(own))
}

fn colour(paint: &Paint<'_>) -> Option<[u8; 4]> {
    match paint {
        Paint::Color(colour) => Some(colour.to_rgba().to_rgba8()),
        Paint::Pattern(_) => None,
    }
}

impl<'a> Device<'a> for Page {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        let colour = colour(&props.paint);
        let is_clear = colour.is_some_and(|[.., alpha]| alpha < 8) || self.opacities.contains(&0.0);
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
            let text = match glyph.as_unicode() {
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(letters)) => letters.chars().take(8).collect(),
                None => char::REPLACEMENT_CHARACTER.to_string(),
            };
            let width = along.x * advance.map_or(0.5, |advance| f64::from(advance) / EM);
            let mut letter = Letter {
                text,
                at,
                width,
                size: up.y.abs(),
                colour,
                unread: None,
                annotated: None,
            };
            // A glyph that the font draws for itself need not be an em high.
            let is_tiny = letter.size <= 2.0 && matches!(&**glyph, Glyph::Outline(_));
            let is_clipped = !self.clip().inflate(1.0, 1.0).contains(letter.middle());
            if matches!(mode, DrawMode::Invisible) {
                self.invisible_letters += 1;
                letter.unread = Some(Markup::Invisible);
            } else if along.y.abs() > 0.2 * along.x {
                self.turned_letters += 1;
                letter.unread = Some(Markup::Turned);
            } else if is_clear || is_tiny || is_clipped {
                letter.unread = Some(Markup::Invisible);
            }
            self.letters.push(letter);
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.count_stroke();
        let colour = colour(&props.paint);
        let is_opaque = matches!(colour, Some([.., u8::MAX]))
            && props.blend_mode == BlendMode::Normal
            && props.soft_mask.is_none()
            && self.opacities.iter().all(|opacity| *opacity == 1.0);
        let is_rule = |area: &Rect| area.height() <= THICKEST && area.width() > area.height();
        let runs_on = |_: &PathEl, next: &PathEl| !matches!(next, PathEl::MoveTo(_));
        for part in path.elements().chunk_by(runs_on) {
            self.count_stroke();
            let ends = part.iter().filter_map(PathEl::end_point);
            match bounds(ends.map(|point| props.transform * point)) {
                Some(area) if is_rule(&area) => self.rules.push(area),
                Some(area) if area.width() <= THICKEST && area.height() > 2.0 * THICKEST => {
                    self.uprights.push(area.inflate(THICKEST, THICKEST))
                }
                Some(area) if !matches!(mode, DrawMode::Stroke(_)) => {
                    // A frame, or a shape that is no box, leaves some of its bounds unpainted.
                    let is_box = part.len() == path.elements().len()
                        && (path.area() * props.transform.determinant()).abs() > 0.95 * area.area();
                    self.fill(area, colour.filter(|_| is_box), is_opaque && is_box);
                }
                _ => {}
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.has_image = true;
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let area = props.transform.transform_rect_bbox(pixels);
        self.fill(area, None, false);
        self.set_aside(area.center().y, Markup::Picture, String::new());
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.count_stroke();
        self.clips
            .push(self.clip().intersect(clip.path.bounding_box()));
    }

    fn push_transparency_group(
        &mut self,
        opacity: f32,
        mask: Option<SoftMask<'a>>,
        blend: BlendMode,
    ) {
        self.count_stroke();
        let shows_through = mask.is_some() || blend != BlendMode::Normal;
        let share = if shows_through { 0.5 } else { 1.0 };
        self.opacities.push(opacity * share);
    }

    fn begin_marked_content(&mut self, tag: &[u8], _: Option<&Dict<'_>>) {
        // A stroke for each would make a hidden layer with sections in it seem drawn.
        if self.sections.len() >= MOST_AREAS {
            self.count_stroke();
        }
        self.sections.push((tag == b"OC").then_some(self.strokes));
    }

    /// The crate draws nothing of a layer that is switched off.
    fn end_marked_content(&mut self) {
        if self.sections.pop() == Some(Some(self.strokes)) {
            let height = self.letters.last().map_or(0.0, |last| last.at.y);
            self.set_aside(height, Markup::Layer, String::new());
        }
    }

    fn pop_clip(&mut self) {
        self.clips.truncate(self.clips.len().max(2) - 1);
    }

    fn pop_transparency_group(&mut self) {
        self.opacities.pop();
    }
}
