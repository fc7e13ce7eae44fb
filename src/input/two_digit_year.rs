//! Dates such as `19/07/15`, whose year could stand first or last.

use super::FileNotice;
use super::format::Table;
use crate::error::{Error, quoted};
use crate::fact::{DateOrder, Day, Series, Written};
use crate::history::History;
use crate::layout::{Field, Plan, Purpose};
use crate::setting::{Phrase, phrase};

/// No listed option runs longer.
const LONGEST_LIFE_IN_DAYS: i32 = 6 * 366;

/// Dates are read with the year last. Unless the first rows speak for that, it is a notice, and a doubt if they speak
/// against it. Returns whether it is either.
pub fn examine(
    table: &mut Table,
    plan: &Plan,
    order: DateOrder,
    holds: Purpose,
    history: &History,
) -> bool {
    let moments = plan.columns(Field::is_moment);
    let symbols = plan.columns(|field| field == Field::Symbol);
    let expirations = plan.columns(|field| field == Field::Expiration);
    let dates = plan.columns(Field::is_date);
    let periods = history.exchanges.iter().flat_map(|one| &one.periods);
    let first_day = periods.map(|period| period.from).min();
    let mut example = None;
    let mut unlikely_first = false;
    let mut unlikely_last = false;
    for row in &table.sample.rows {
        let cells =
            |columns: &[usize]| Vec::from_iter(columns.iter().filter_map(|own| row.get(*own)));
        let day_in = |columns: &[usize], reading: usize| {
            let day = |text: &String| match readings(text, order) {
                Some(days) => days[reading],
                None => Some(Written::parse(text, order).ok()?.day),
            };
            cells(columns).into_iter().find_map(day)
        };
        let series = cells(&symbols).iter().find_map(|own| Series::parse(own));
        // Each reading of the date goes with the same reading of the expiration.
        let is_outside_life = |reading: usize| {
            let end = series.map(|own| own.expiration);
            let ends = day_in(&moments, reading).zip(end.or(day_in(&expirations, reading)));
            ends.is_some_and(|(day, end)| !(0..=LONGEST_LIFE_IN_DAYS).contains(&(end.0 - day.0)))
        };
        for (column, text) in dates.iter().filter_map(|own| Some((own, row.get(*own)?))) {
            let Some([first, last]) = readings(text, order) else {
                continue;
            };
            let Some(first) = first.filter(|day| Some(*day) >= first_day) else {
                return false;
            };
            let is_closed = |day: Day| moments.contains(column) && day.is_weekend();
            unlikely_first |= is_closed(first) || is_outside_life(0);
            unlikely_last |= last.is_none_or(is_closed) || is_outside_life(1);
            let other = last.filter(|last| *last != first);
            example = example.or(other.map(|last| (text.clone(), last)));
        }
    }
    let Some((date, read_as)) = example.filter(|_| unlikely_last || !unlikely_first) else {
        return false;
    };
    if unlikely_last && !unlikely_first {
        let cause = format!(
            "the year may stand first in dates like {}: with it last, one falls on a weekend or outside its option's life",
            quoted(&date)
        );
        let help = phrase!["give ", year_formats(&date, holds)];
        table.ledger.doubts.push(Error::new(cause).with_help(help));
    } else {
        table.ledger.notices.push(FileNotice::TwoDigitYear {
            date,
            read_as,
            holds,
        });
    }
    true
}

/// With the year first, and with it last. `None` unless the text starts with three numbers, and none has four digits.
fn readings(text: &str, order: DateOrder) -> Option<[Option<Day>; 2]> {
    let date = text.split([' ', 'T', ',', ';']).next()?;
    let parts: Vec<&str> = date.split(['/', '-', '.']).collect();
    let is_short = |part: &&str| part.len() <= 2 && part.parse::<u8>().is_ok();
    let day = |text: &str| Some(Written::parse(text, order).ok()?.day);
    (parts.len() == 3 && parts.iter().all(is_short)).then(|| {
        let first = day(&format!("20{date}")).filter(|_| parts[0].len() == 2);
        [first, day(date)]
    })
}

/// The settings that say where the year of such a date stands.
pub fn year_formats(date: &str, holds: Purpose) -> Phrase {
    let mark = date.get(2..3).unwrap_or("/");
    let first = ["YY", "MM", "DD"].join(mark);
    let [first, dmy, mdy] =
        [&first, "dmy", "mdy"].map(|format| holds.setting("date-format").set_to(format));
    phrase![first, " if the year is first, or else ", dmy, " or ", mdy]
}
