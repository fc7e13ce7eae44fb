//! One chart for each side: how far through the quote an order may go, under both versions.

use crate::analysis::{Reach, Which};
use crate::batch::{Impact, POINTS_KEPT};
use crate::fact::{Amount, Fact, Market, Order, Side, Through, Value};
use crate::render::chart::{Axis, Chart, Look, Series};
use crate::render::view::Comparison;
use crate::wording::under;
use crate::words::capitalized;

/// A side has one only where the two lines differ over a range of quotes.
pub fn charts(comparison: Comparison<'_>, impact: Option<&Impact>) -> Vec<Chart> {
    let market = Market::of(comparison.schema).filter(|_| !comparison.diff.changes.is_empty());
    let charts = [Side::Buy, Side::Sell].map(|side| chart(comparison, market?, side, impact));
    charts.into_iter().flatten().collect()
}

/// A fact with no default would leave the lines undetermined, so it is as in a changed order on that side.
fn held<'a>(comparison: Comparison<'a>, market: Market<'_>, side: Side) -> Vec<(&'a Fact, Value)> {
    let plain = market.order_at(side, Amount::ONE).unwrap_or_default();
    let changes = comparison.diff.changes.iter();
    let mut examples = changes.map(|change| &change.stated.example);
    let is_on_side = |order: &&Order| market.through(order).is_some_and(|own| own.side == side);
    let Some(example) = examples.find(is_on_side) else {
        return Vec::new();
    };
    let given = comparison.schema.within(example.given);
    let lacking = given.filter(|fact| plain.get(fact).is_none() && !plain.is_given(fact));
    Vec::from_iter(lacking.filter_map(|fact| Some((fact, example.get(fact)?))))
}

fn chart(
    comparison: Comparison<'_>,
    market: Market<'_>,
    side: Side,
    impact: Option<&Impact>,
) -> Option<Chart> {
    let terms = comparison.terms();
    let fact = market.quote(side);
    let changes = comparison.diff.changes.iter();
    let ranges = changes.clone().flat_map(|change| &change.ranges);
    let ranges = ranges.filter(|range| range.fact == fact.id);
    let ends = ranges.flat_map(|range| [Some(range.least), range.most]);
    let examples = changes.map(|change| change.stated.example.number(fact));
    let reach = Reach {
        market,
        programs: comparison.diff.programs(),
        side,
        landmarks: ends.chain(examples).flatten().collect(),
        held: held(comparison, market, side),
    };
    let on_side = |of: fn(&Impact) -> &Vec<Through>| -> Vec<&Through> {
        let points = impact.into_iter().flat_map(of);
        points.filter(|point| point.side == side).collect()
    };
    let kept = on_side(|impact| &impact.exposure.unchanged);
    let changed = on_side(|impact| &impact.exposure.changed);

    let quotes = changed.iter().map(|point| point.quote);
    let end = reach.settles_at()?.max(nine_in_ten(quotes));
    let end = Amount(end.0 * 3 / 2).min(fact.largest());
    let across = Axis::spanning(capitalized(&terms.fact(&fact.name)), Amount::ZERO, end);
    let samples = reach.up_to(across.most);
    let differing = samples.iter().filter(|(_, own)| own.before != own.after);
    if differing.count() < 2 {
        return None;
    }
    let limits = samples.iter().flat_map(|(_, limits)| limits.both());
    let distances = changed.iter().map(|point| point.by);
    let top = limits.clone().flatten().max()?.max(nine_in_ten(distances));
    let bottom = limits.clone().flatten().min()?.min(Amount::ZERO);
    let (order, beyond) = match side {
        Side::Buy => ("buy", "above the offer"),
        Side::Sell => ("sell", "below the bid"),
    };
    let top = Amount(top.0 * 11 / 10);
    let up = Axis::spanning(format!("Dollars {beyond}"), bottom, top);

    let line = |(version, look): (Which, Look)| {
        let diff = comparison.diff;
        let name = format!("{} {}", under(diff), diff.names()[version]);
        let points = samples.iter().map(|(quote, own)| (*quote, own[version]));
        Series {
            name: capitalized(&name),
            look,
            points: points.collect(),
        }
    };
    let lines = [
        (Which::Before, Look::DashedLine),
        (Which::After, Look::SolidLine),
    ];
    let mut series = Vec::from(lines.map(line));
    let is_shown = |point: &&&Through| across.holds(point.quote) && up.holds(point.by);
    for (name, look, points) in [
        ("Unchanged orders", Look::Rings, kept),
        ("Changed orders", Look::Diamonds, changed),
    ] {
        let shown = points.iter().filter(is_shown);
        let points: Vec<_> = shown.map(|point| (point.quote, Some(point.by))).collect();
        if !points.is_empty() {
            let name = name.to_owned();
            series.push(Series { name, look, points });
        }
    }

    let mut held = String::new();
    for (fact, value) in &reach.held {
        let value = terms.value(&fact.name, &fact.text(*value));
        held += &format!("with {} set to {value}, ", terms.fact(&fact.name));
    }
    let mut caption = format!(
        "The furthest price allowed for a limit {order} of one contract, {held}in a market one cent wide."
    );
    if limits.clone().any(|limit| limit.is_none()) {
        caption.push_str(" A line is missing where there is no limit, no price is allowed, or the model cannot tell.");
    }
    if let Some(impact) = impact.filter(|_| series.len() > lines.len()) {
        let exposure = &impact.exposure;
        let is_sample = exposure.unchanged.len().max(exposure.changed.len()) == POINTS_KEPT;
        let which = if is_sample { "a sample of the" } else { "the" };
        caption += &format!(" The marks are {which} orders examined that fall within the chart.");
    }
    Some(Chart {
        title: format!("How far {beyond} a {order} may be priced"),
        caption,
        axes: [across, up],
        series,
    })
}

/// A few far orders must not squeeze the rest into a corner.
fn nine_in_ten(amounts: impl Iterator<Item = Amount>) -> Amount {
    let mut amounts: Vec<Amount> = amounts.collect();
    amounts.sort();
    let index = amounts.len() * 9 / 10;
    amounts.get(index).copied().unwrap_or_default()
}
