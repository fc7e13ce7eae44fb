//! One chart for each side: how far through the quote an order may go, under both versions.

use crate::analysis::{Reach, Which};
use crate::batch::{Impact, POINTS_KEPT};
use crate::fact::{Amount, Fact, Market, Side, Through, Value};
use crate::render::chart::{Axis, Chart, Look, Series};
use crate::render::view::Comparison;
use crate::wording::under;
use crate::words::capitalized;

/// A side has one only where the two lines differ over a range of quotes.
pub fn charts(comparison: Comparison<'_>, impact: Option<&Impact>) -> Vec<Chart> {
    let market = Market::of(comparison.schema).filter(|_| !comparison.diff.changes.is_empty());
    [Side::Buy, Side::Sell]
        .into_iter()
        .filter_map(|side| chart(comparison, market?, side, impact))
        .collect()
}

/// A fact with no default would leave the lines undetermined, so it is as in a changed order on that side.
fn held<'a>(comparison: Comparison<'a>, market: Market<'_>, side: Side) -> Vec<(&'a Fact, Value)> {
    let plain = market.order_at(side, Amount::ONE).unwrap_or_default();
    let mut examples = comparison
        .diff
        .changes
        .iter()
        .map(|own| &own.stated.example);
    let Some(example) =
        examples.find(|order| market.through(order).is_some_and(|own| own.side == side))
    else {
        return Vec::new();
    };
    comparison
        .schema
        .within(example.given)
        .filter(|fact| plain.get(fact).is_none() && !plain.is_given(fact))
        .filter_map(|fact| Some((fact, example.get(fact)?)))
        .collect()
}

fn chart(
    comparison: Comparison<'_>,
    market: Market<'_>,
    side: Side,
    impact: Option<&Impact>,
) -> Option<Chart> {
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

    let end = reach
        .settles_at()?
        .max(nine_in_ten(changed.iter().map(|point| point.quote)));
    let across = Axis::spanning(
        capitalized(&comparison.terms().fact(&fact.name)),
        Amount::ZERO,
        Amount(end.0 * 3 / 2).min(fact.largest()),
    );
    let samples = reach.up_to(across.most);
    let heights = samples
        .iter()
        .flat_map(|(_, limits)| limits.iter().flatten().copied());
    let top = heights
        .clone()
        .max()?
        .max(nine_in_ten(changed.iter().map(|point| point.by)));
    let (order, beyond) = match side {
        Side::Buy => ("buy", "above the offer"),
        Side::Sell => ("sell", "below the bid"),
    };
    let up = Axis::spanning(
        format!("Dollars {beyond}"),
        heights.min()?.min(Amount::ZERO),
        Amount(top.0 * 11 / 10),
    );

    let line = |(version, look): (Which, Look)| {
        let name = format!(
            "{} {}",
            under(comparison.diff),
            comparison.diff.names()[version]
        );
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
    for (name, look, points) in [
        ("Unchanged orders", Look::Rings, kept),
        ("Changed orders", Look::Diamonds, changed),
    ] {
        let shown = points
            .into_iter()
            .filter(|point| across.holds(point.quote) && up.holds(point.by));
        let points: Vec<_> = shown.map(|point| (point.quote, Some(point.by))).collect();
        if !points.is_empty() {
            series.push(Series {
                name: name.to_owned(),
                look,
                points,
            });
        }
    }

    samples
        .iter()
        .filter(|(_, own)| own.before != own.after)
        .nth(1)?;
    let held = reach.held.iter().map(|(fact, value)| {
        let value = comparison.terms().value(&fact.name, &fact.text(*value));
        format!(
            "with {} set to {value}, ",
            comparison.terms().fact(&fact.name)
        )
    });
    let held: String = held.collect();
    let mut caption = format!(
        "The furthest price allowed for a limit {order} of one contract, {held}in a market one cent wide."
    );
    if samples
        .iter()
        .any(|(_, limits)| limits.iter().any(Option::is_none))
    {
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
    amounts
        .get(amounts.len() * 9 / 10)
        .copied()
        .unwrap_or_default()
}
