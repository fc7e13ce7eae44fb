//! A chart as SVG.

use std::fmt::Write;

use maud::{Markup, html};

use crate::fact::Amount;
use crate::render::chart::{Axis, Chart, Look};
use crate::words::dollars;

// The drawing is in tenths of a pixel, so that whole numbers are fine enough.
const WIDTH: i128 = 6000;
const LEFT: i128 = 860;
const RIGHT: i128 = 5700;
const TOP: i128 = 120;
const BOTTOM: i128 = 2600;
const LEGEND: i128 = 3300;
const LEGEND_ROW: i128 = 200;

fn place(axis: &Axis, amount: Amount, [from, to]: [i128; 2]) -> i128 {
    from + (to - from) * i128::from(amount.0 - axis.least.0)
        / i128::from(axis.most.0 - axis.least.0)
}

pub fn figure(chart: &Chart) -> Markup {
    let [across, up] = &chart.axes;
    let x = |amount| place(across, amount, [LEFT, RIGHT]);
    let y = |amount| place(up, amount, [BOTTOM, TOP]);
    let rows = (0..).map(|row| LEGEND + row * LEGEND_ROW);
    let height = rows.clone().nth(chart.series.len()).unwrap_or(LEGEND);
    html! {
        figure {
            p.title { (chart.title) }
            svg xmlns="http://www.w3.org/2000/svg" viewBox=(format!("0 0 {WIDTH} {height}")) width=(WIDTH / 10) role="img"
                font-family="system-ui, Helvetica, Arial, sans-serif" font-size="125" fill="#1b1f24" {
                title { (chart.title) }
                desc { (chart.caption) }
                rect width=(WIDTH) height=(height) fill="#fff" {}
                @for mark in across.marks() {
                    path d=(format!("M{} {TOP}V{BOTTOM}", x(mark))) stroke="#e2e6ea" stroke-width="8" {}
                    text x=(x(mark)) y=(BOTTOM + 200) text-anchor="middle" { (dollars(mark)) }
                }
                @for mark in up.marks() {
                    path d=(format!("M{LEFT} {}H{RIGHT}", y(mark))) stroke="#e2e6ea" stroke-width="8" {}
                    text x=(LEFT - 70) y=(y(mark) + 45) text-anchor="end" { (dollars(mark)) }
                }
                path d=(format!("M{LEFT} {TOP}V{BOTTOM}H{RIGHT}")) fill="none" stroke="#545d68" stroke-width="10" {}
                text x=((LEFT + RIGHT) / 2) y=(BOTTOM + 430) text-anchor="middle" { (across.title) }
                text transform=(format!("translate(140 {}) rotate(-90)", (TOP + BOTTOM) / 2)) text-anchor="middle" { (up.title) }
                @for (series, row) in chart.series.iter().zip(rows) {
                    (drawn(series.look, series.points.iter().map(|(across, up)| Some((x(*across), y((*up)?))))))
                    (drawn(series.look, [LEFT, LEFT + 190, LEFT + 380].map(|x| Some((x, row - 45)))))
                    text x=(LEFT + 480) y=(row) { (series.name) }
                }
            }
            figcaption { (chart.caption) }
        }
    }
}

fn drawn(look: Look, points: impl IntoIterator<Item = Option<(i128, i128)>>) -> Markup {
    let mut path = String::new();
    let mut is_drawing = false;
    for point in points {
        if let Some((x, y)) = point {
            let _ = match look {
                Look::Rings => write!(path, "M{x} {y}m-28 0a28 28 0 1 0 56 0a28 28 0 1 0 -56 0"),
                Look::Diamonds => write!(path, "M{x} {y}m0 -45l45 45l-45 45l-45 -45z"),
                _ if is_drawing => write!(path, "L{x} {y}"),
                _ => write!(path, "M{x} {y}h1"),
            };
        }
        is_drawing = point.is_some();
    }
    let colour = format!("#{}", look.colour());
    html! {
        @match look {
            Look::DashedLine => path d=(path) fill="none" stroke=(colour) stroke-width="36" stroke-dasharray="80 45" stroke-linejoin="round" {},
            Look::SolidLine => path d=(path) fill="none" stroke=(colour) stroke-width="16" stroke-linejoin="round" {},
            Look::Rings => path d=(path) fill="none" stroke=(colour) stroke-width="9" {},
            Look::Diamonds => path d=(path) fill=(colour) {},
        }
    }
}
