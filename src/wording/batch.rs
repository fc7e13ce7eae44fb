//! Notices about a run as a whole.

use crate::batch::{AssumedZones, Extent, OLD_MINUTES, RunNotice, Share};
use crate::error::{all_quoted, quoted};
use crate::notice::{Worded, Words};
use crate::setting::{Setting, phrase};
use crate::words::{counted, grouped};

impl Worded for RunNotice {
    fn words(&self, (): ()) -> Words {
        match self {
            Self::PricesHundredfold(share) => hundredfold(*share, "price", "quote"),
            Self::QuotesHundredfold(share) => hundredfold(*share, "quote", "price"),
            Self::QuotesCrossed(share) => of_share(*share, "the bid and the offer may be swapped", |share| {
                format!("For {share}, the bid is above the offer. If the two columns are swapped, the results are wrong.")
            }),
            Self::OutsideHours(share, zone) => of_share(*share, "times may be read in the wrong zone", |share| {
                format!("For {share}, the time is outside trading hours in New York. Any time that names no zone was read as {zone}.")
            })
            .with_remedy(phrase!["If that is wrong, give ", Setting::named("timezone"), "."]),
            Self::SeriesNotQuoted(share, orders, quotes) => of_share(*share, "the quotes do not fit the orders", |share| {
                format!("For {share} that needed a quote, the quotes have none for the series on that day. The orders have {}. The quotes have {}.", extent(orders), extent(quotes))
            }),
            Self::OnlyLaterQuotes(share, assumed) => of_share(*share, "the quotes come after the orders", |share| {
                format!("For {share} that needed a quote, the series has only later quotes that day. {}", zones(assumed))
            }),
            Self::OldQuotes(share, assumed) => of_share(*share, "the quotes are old", |share| {
                format!("For {share} that got a quote, it is more than {OLD_MINUTES} minutes old. {}", zones(assumed))
            }),
            Self::UntimedOrders(orders) => of_orders(*orders, "orders with no time got no quote", |orders| {
                format!("{orders} with a date and no time got no quote: any timed quote of that day could be a later one.")
            }),
            Self::ConflictingQuotes(orders) => of_orders(*orders, "no time tells some quotes apart", |orders| {
                format!("{orders} got no quote because the series has several different quotes that day, and no time tells them apart.")
            })
            .with_remedy(phrase!["If a column holds the time, name it with ", Setting::named("quote-column").set_to("time=HEADER"), "."]),
            Self::TiedQuotes { orders, took_last } => of_orders(*orders, "different quotes have the same time", |orders| {
                let place = if *took_last { "last" } else { "first" };
                format!("For {orders}, the series has several different quotes with the same time. The {place} of them in the file was taken, and it may not be the one in force.")
            }),
            Self::DailyQuotes { has_max_age } => Words {
                remedy: has_max_age.then(|| phrase!["Their age is unknown, so ", Setting::named("max-quote-age"), " does not apply to them."]),
                ..Words::new(
                    "quotes are matched by day",
                    "Quotes that carry only a date are matched by day. They are not the market at the order's time.",
                )
            },
            Self::MatchedAsWritten => Words::new(
                "symbols are matched as written",
                "Neither file names option series, so symbols are matched exactly as written. Each must stand for one series.",
            ),
            Self::VenueQuotes { file, venue } => Words::new(
                "the quotes may be one venue's",
                format!("The quotes in {file} name a venue, such as {}. They are taken for the national best bid and offer, which one venue's own quote is not.", quoted(venue)),
            ),
            Self::UnreadableQuotes { quotes, file, line, cause } => Words::new(
                "some quotes could not be read",
                format!("{} could not be read, so an order may have an older quote than it should. The first: {file}:{line}: {cause}", counted(quotes, "quote")),
            ),
            Self::ReferenceUnused { file } => Words::new(format!("{file} is not used"), format!("No order took a fact from {file}."))
                .with_remedy("Check its classes, members and dates."),
            Self::OtherExchange { orders, rules } => of_orders(*orders, ELSEWHERE, |orders| {
                format!("The counts include {orders} sent to another exchange, as if the rules of {rules} applied there.")
            }),
            Self::NeitherExchange { changed, example } => of_orders(changed.of, ELSEWHERE, |orders| {
                format!("The counts include {orders} sent to another exchange, such as {}, as if these rules applied there. The changes include {} of them.", quoted(example), grouped(changed.orders))
            }),
            Self::ModelledOnOneSide(orders) => of_orders(*orders, "a fact is modelled for only one side", |orders| {
                format!("The changes include {orders} with a fact that is modelled for only one side. The other's real rules may read it too.")
            }),
            Self::BrokersStatus => Words::new(
                "the status is the broker's own",
                "This export shows the broker's own status, not the exchange's. The broker may have rejected an order itself, or sent it elsewhere.",
            ),
            Self::UnknownStatuses { orders, examples } => of_orders(*orders, "some statuses are not known ones", |orders| {
                format!("For {orders}, a status is not a known one, such as {}.", all_quoted(examples, "or"))
            })
            .with_remedy("Spell it in a layout, as in `status: { column: HEADER, values: { rejected: TEXT } }`."),
            Self::NoReasons => Words::new(
                "no rejection has a reason",
                "No reason was read for any rejection, and a reason narrows what could explain one.",
            )
            .with_remedy("If a column has them, name it as `reject_reason`."),
            Self::RepeatedIds(orders) => of_orders(*orders, "some ids are used again", |orders| {
                format!("For {orders}, an earlier order has the same id, member and day. Their responses are told apart by time, and shared where the orders' times agree.")
            }),
            Self::DistantRejections(orders) => of_orders(*orders, "some rejections are far from their orders", |orders| {
                format!("For {orders}, the rejection is dated nearly an hour or more from the order. A zone may be wrong, or it may be another order's.")
            }),
            Self::ResponsesUnmatched => Words::new(
                "the responses do not fit the orders",
                "Most orders have no response, and some responses have no order.",
            )
            .with_remedy("Check that the two give ids, members and dates alike."),
        }
    }
}

const ELSEWHERE: &str = "some orders went to another exchange";

/// `full` is given "3 orders".
fn of_orders(orders: u64, brief: &str, full: impl Fn(String) -> String) -> Words {
    Words::new(brief, full(counted(orders, "order"))).counting(orders)
}

/// `full` is given "3 of 10 orders".
fn of_share(Share { orders, of }: Share, brief: &str, full: impl Fn(String) -> String) -> Words {
    let share = format!("{} of {}", grouped(orders), counted(of, "order"));
    Words::new(brief, full(share)).counting(orders)
}

fn hundredfold(share: Share, larger: &str, smaller: &str) -> Words {
    let brief = format!("{larger}s are about 100 times their {smaller}s");
    of_share(share, &brief, |share| {
        format!("For {share} with a price and a quote, the {larger} is about 100 times the {smaller}. If {larger}s are in cents or for a whole contract, the results are wrong.")
    })
    .with_remedy("If so, say `divide_by: 100` in a layout.")
}

fn zones(AssumedZones { orders, quotes }: &AssumedZones) -> String {
    format!(
        "Any time that names no zone was read as {orders} in the orders, and as {quotes} in the quotes."
    )
}

fn extent(extent: &Extent) -> String {
    let span = |noun: &str, [low, high]: [String; 2]| match low == high {
        true => format!("the {noun} {low}"),
        false => format!("{noun}s from {low} to {high}"),
    };
    let Some(days) = extent.days.0 else {
        return "no row with a date and a series".to_owned();
    };
    let strikes = extent
        .strikes
        .0
        .map(|strikes| span("strike", strikes.map(|strike| strike.text(0))));
    span("date", days.map(|day| day.to_string()))
        + &strikes.map_or(String::new(), |strikes| format!(" and {strikes}"))
}
