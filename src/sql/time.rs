//! A row's day and clock in New York. Text is taken apart by a pattern, since each engine's own cast reads it differently.

use super::dialect::{Type, as_text};
use super::logic::{FALSE, NO_TEXT, NULL, all, any, case, choose, constant, is, is_given, not};
use super::stages::Stage;
use super::table::{Table, trimmed};
use crate::fact::{Moment, NEW_YORK, ZONE_NAMES};
use crate::layout::Field;
use crate::limits::YEARS;

/// Date, hour, minute, second, half of the day, zone, and the offset's sign, hours and minutes.
const WRITTEN: &str = "^([0-9]{4}[-/][0-9]{2}[-/][0-9]{2})(?:[-T ]+([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9])(?:[.][0-9]+)?)? *([AP]M(?: |$))? *([A-Z]*)(?:([-+])(0[0-9]|1[0-4])(?::?([0-5][0-9]))?)?)?$";
const DATE_ALONE: &str = "^[0-9]{4}[-/][0-9]{2}[-/][0-9]{2}([-T ]00:00(:00([.]0+)?)?)?$";
const ZONED_MIDNIGHT: &str = "^(.{10})[T ]00:00(?::00(?:[.]0+)?)? *(?:Z|UTC|[-+][0-9:]+)$";
const TIME_ALONE: &str = "^[0-9]{1,2}:";
/// Seconds, milliseconds, microseconds or nanoseconds since 1970.
const EPOCH: &str = "^[0-9]{10}([0-9]{3}){0,3}([.][0-9]+)?$";
const COMPACT_DATE: &str = "^([0-9]{4})([0-9]{2})([0-9]{2})($|[-T ])";

/// `093000`, alone or after a date, and `T09:30:00`.
const COMPACT_CLOCK: &str = "^(.{10}[-T ]+)?T?([0-9]{2}):?([0-9]{2}):?([0-9]{2})($|[^0-9])";
/// A fraction of a second after a comma, or milliseconds after a colon.
const ODD_FRACTION: &str = "(:[0-9]{2}:[0-9]{2})(?:,([0-9])|:([0-9]{3}(?:$|[^0-9])))";

/// A row's time is one of these, and the others are NULL.
struct Stamp {
    /// On UTC's clock.
    instant: String,
    /// A date, or a time without a zone.
    local: String,
    text: String,
}

/// A stamp taken apart.
struct Parts {
    local: String,
    /// Seconds east of UTC, if those are given.
    offset: String,
    /// Whether it says `ET`.
    is_eastern: String,
    /// Whether it is more than a date.
    is_timed: String,
}

/// The day, and the seconds since its midnight. `filled` serves a row that has no date.
pub fn day_and_clock(
    table: &Table<'_>,
    filled: Option<Moment>,
    faults: &mut Vec<String>,
) -> (String, String) {
    let filled_day = filled.map_or(NULL.to_owned(), |moment| format!("DATE '{}'", moment.day));
    let filled_clock = filled.and_then(Moment::clock);
    let filled_clock = filled_clock.map_or(NULL.to_owned(), |clock| clock.to_string());
    let Some(stamp) = stamp(table, filled) else {
        return (filled_day, filled_clock);
    };
    let dialect = table.dialect;
    let given = |name, note, value: String| table.stages.noted(Stage::Given, name, note, &value);
    let Parts {
        local,
        offset,
        is_eastern,
        is_timed,
    } = parts(table, &stamp);
    let new_york = NEW_YORK.name();
    let by_zone = |value: &dyn Fn(&str) -> String| match table.reading.notation.zone {
        NEW_YORK => value(new_york),
        zone => choose(&is_eastern, &value(new_york), &value(zone.name())),
    };
    let in_new_york = by_zone(&|zone| match zone == new_york {
        true => local.clone(),
        false => dialect.converted(zone, new_york, &local),
    });
    let utc = dialect.later(&local, &format!("-{offset}"));
    let arms = [
        (is_given(&offset), dialect.converted("UTC", new_york, &utc)),
        (is_timed.clone(), in_new_york),
    ];
    let time = given("time", "On New York's clock", case(arms, &local));

    let is_unclear = by_zone(&|zone| {
        let utc = dialect.converted(zone, "UTC", &local);
        let shifted = |seconds| dialect.converted("UTC", zone, &dialect.later(&utc, seconds));
        let tests = [("0", "<>"), ("-3600", "="), ("3600", "=")];
        any(tests.map(|(seconds, relation)| format!("{} {relation} {local}", shifted(seconds))))
    });
    let is_at_night =
        format!("{offset} IS NULL AND {is_timed} AND hour({local}) NOT BETWEEN 5 AND 21");
    let note = "A time that the clock skips, or shows twice";
    let years = format!("{} AND {}", YEARS.start(), YEARS.end());
    let is_unclear = choose(&is_at_night, &is_unclear, FALSE);
    faults.extend([
        given("time_unclear", note, is_unclear),
        format!("({local} IS NOT NULL AND coalesce(year({local}), 0) NOT BETWEEN {years})"),
        format!("({local} IS NULL AND {} IS NOT NULL)", stamp.text),
    ]);

    let seconds =
        format!("hour({time}) * 3600 + minute({time}) * 60 + CAST(floor(second({time})) AS INT)");
    let is_filled = all([constant(filled.is_some()), format!("{time} IS NULL")]);
    let day = choose(&is_filled, &filled_day, &format!("CAST({time} AS DATE)"));
    let clock = case([(is_filled, filled_clock), (is_timed, seconds)], NULL);
    let clock = Vec::from_iter(clock.split_whitespace()).join(" ");
    (table.stages.column(Stage::Facts, "day", &day), clock)
}

fn cell_as_stamp(table: &Table<'_>, field: Field) -> Option<Stamp> {
    let dialect = table.dialect;
    let cell = table.column(field)?;
    let is_instant = dialect.has_type(&cell, Type::Instant);
    let is_local = dialect.has_type(&cell, Type::Local);
    let column = |suffix: &str, value: String| {
        let name = format!("{}_{suffix}", field.name(table.schema));
        table.stages.column(Stage::Cells, &name, &value)
    };
    let is_no_text = [is_instant.clone(), is_local.clone(), table.is_blank(&cell)];
    let text = format!("upper({})", trimmed(&cell));
    let text = dialect.replaced(&text, COMPACT_DATE, "$1-$2-$3$4");
    let text = dialect.replaced(&text, COMPACT_CLOCK, "$1$2:$3:$4$5");
    let text = dialect.replaced(&text, ODD_FRACTION, "$1.$2$3");
    let text = case(is_no_text.map(|test| (test, NO_TEXT.to_owned())), &text);
    Some(Stamp {
        instant: column("instant", choose(&is_instant, &dialect.in_utc(&cell), NULL)),
        local: column("reading", choose(&is_local, &dialect.local_of(&cell), NULL)),
        text: column("text", text),
    })
}

/// The first cell that has a date. A date alone takes its time of day from another.
fn stamp(table: &Table<'_>, filled: Option<Moment>) -> Option<Stamp> {
    let dialect = table.dialect;
    let timestamp = cell_as_stamp(table, Field::Timestamp);
    let time = cell_as_stamp(table, Field::Time);
    let mut date = cell_as_stamp(table, Field::Date);
    let is_clock =
        |stamp: &Stamp| format!("({} IS TRUE)", dialect.matches(&stamp.text, TIME_ALONE));
    // Only values could show whether a column named `time` holds whole timestamps.
    let Some(whole) = timestamp.as_ref().or(time.as_ref()) else {
        return date;
    };
    let clock = match (&timestamp, &time) {
        (Some(_), Some(time)) => {
            let [local, instant] = [&time.local, &time.instant].map(|part| as_text(part));
            format!("coalesce({}, {local}, {instant})", time.text)
        }
        _ if date.is_none() && filled.is_none() => return timestamp.or(time),
        _ => choose(&is_clock(whole), &whole.text, NO_TEXT),
    };
    date = date.map(|date| without_zone(table, &date, &clock));
    let first = |part: fn(&Stamp) -> &String| {
        let arm = |stamp: &Stamp| {
            let has_text = all([is_given(&stamp.text), not(&is_clock(stamp))]);
            let has_date = any([is_given(&stamp.instant), is_given(&stamp.local), has_text]);
            (has_date, part(stamp).clone())
        };
        case([whole].into_iter().chain(&date).map(arm), NULL)
    };
    let instant = first(|stamp| &stamp.instant);
    let local = first(|stamp| &stamp.local);
    let text = first(|stamp| &stamp.text);
    let filled = filled.map_or(NO_TEXT.to_owned(), |moment| format!("'{}'", moment.day));
    let written = format!(
        "coalesce({text}, {},\n  CASE WHEN {instant} IS NULL THEN {filled} END)",
        as_text(&local)
    );
    let is_date = dialect.matches(&written, DATE_ALONE);
    let is_joined = format!("{clock} IS NOT NULL AND {is_date}");
    let joined = format!("concat(substr({written}, 1, 10), ' ', {clock})");
    let column = |name: &str, value: String| table.stages.column(Stage::Joined, name, &value);
    Some(Stamp {
        instant: column("instant", instant),
        local: column("reading", choose(&is_joined, NULL, &local)),
        text: column("written", choose(&is_joined, &joined, &text)),
    })
}

/// Beside a time of day, a date may have been stored as some zone's midnight. Any other instant could be a midnight
/// in a zone that is not known, so it is made unreadable.
fn without_zone(table: &Table<'_>, date: &Stamp, clock: &str) -> Stamp {
    let dialect = table.dialect;
    let column = |name: &str, value: String| table.stages.column(Stage::Dates, name, &value);
    let in_new_york = dialect.converted("UTC", NEW_YORK.name(), &date.instant);
    let midnights = [
        as_text(&in_new_york),
        as_text(&date.instant),
        dialect.group(&date.text, ZONED_MIDNIGHT, 1),
    ];
    let has_zone = any([
        is_given(&date.instant),
        dialect.matches(&date.text, ":[0-9.]+ *([-+]|[B-OQ-Z]|[AP]M .|P[SD]T)"),
    ]);
    let lacks_clock = is(clock, NULL);
    let mut arms = vec![(lacks_clock.clone(), date.text.clone())];
    arms.extend(midnights.map(|text| (dialect.matches(&text, DATE_ALONE), text)));
    arms.push((has_zone, dialect.text("?")));
    Stamp {
        instant: column("date_instant", choose(&lacks_clock, &date.instant, NULL)),
        local: date.local.clone(),
        text: column("date_text", case(arms, &date.text)),
    }
}

fn parts(table: &Table<'_>, stamp: &Stamp) -> Parts {
    let Stamp { instant, text, .. } = stamp;
    let local = &stamp.local;
    let dialect = table.dialect;
    let column = |name: &str, value: String| table.stages.column(Stage::Split, name, &value);
    let group = |number: usize| dialect.group(text, WRITTEN, number);
    let whole = |number: usize| format!("coalesce(TRY_CAST({} AS INT), 0)", group(number));
    let hour = column("hour", whole(2));
    let half = column("half", format!("trim({})", group(5)));
    let zone = column("zone", group(6));
    let sign = column("sign", group(7));
    let day = dialect.local(&format!("replace({}, '/', '-')", group(1)));
    let day = column("date", day);
    let seconds = column("seconds", format!("{} * 60\n  + {}", whole(3), whole(4)));
    let shift = format!("{} * 3600\n  + {} * 60", whole(8), whole(9));
    let shift = column("shift", shift);
    let is_epoch = column("is_epoch", dialect.matches(text, EPOCH));

    let hours = [
        (format!("{half} = '' AND {hour} < 24"), hour.clone()),
        (
            format!("{half} <> '' AND {hour} BETWEEN 1 AND 12"),
            format!("{hour} % 12 + CASE WHEN {half} = 'PM' THEN 12 ELSE 0 END"),
        ),
    ];
    let since_midnight = format!("{} * 3600 + {seconds}", case(hours, NULL));
    let names = ZONE_NAMES.map(|(name, hours)| (name.to_uppercase(), hours));
    let at_utc = names.iter().filter(|(_, hours)| *hours == 0);
    let at_utc = at_utc.map(|(name, _)| name.as_str()).chain([""]);
    let has_offset = all([format!("{sign} <> ''"), dialect.among(&zone, at_utc)]);
    let known = names.iter().map(|(name, _)| &**name).chain(["", "ET"]);
    let has_name = all([format!("{sign} = ''"), dialect.among(&zone, known)]);
    let lacks_text = format!("{text} IS NULL");
    let of_epoch = dialect.since_1970(&format!("TRY_CAST(substr({text}, 1, 10) AS BIGINT)"));
    let is_written = any([has_offset.clone(), has_name]);
    let times = [
        (lacks_text.clone(), format!("coalesce({instant}, {local})")),
        (is_epoch.clone(), of_epoch),
        (is_written, dialect.later(&day, &since_midnight)),
    ];
    let signed = format!("CASE WHEN {sign} = '-' THEN -{shift} ELSE {shift} END");
    let mut offsets = vec![
        (any([is_given(instant), is_epoch.clone()]), "0".to_owned()),
        (lacks_text.clone(), NULL.to_owned()),
        (has_offset, signed),
    ];
    for (name, hours) in &names {
        offsets.push((dialect.among(&zone, [name]), (hours * 3600).to_string()));
    }
    let midnight = dialect.local(&format!("CAST({local} AS DATE)"));
    let typed = [
        (is_given(instant), constant(true)),
        (lacks_text, format!("{local} <> {midnight}")),
    ];
    let writes_time = any([
        is_epoch,
        format!("{zone} <> ''"),
        format!("{sign} <> ''"),
        dialect.matches(text, "[.]0*[1-9]"),
        format!("{since_midnight} > 0"),
    ]);
    let is_timed = case(typed, &writes_time);
    let column = |name, note, value: String| table.stages.noted(Stage::Parts, name, note, &value);
    Parts {
        local: column("clock", "", case(times, NULL)),
        offset: column("offset", "Seconds east of UTC", case(offsets, NULL)),
        is_eastern: format!("{zone} = 'ET'"),
        is_timed: column("is_timed", "Midnight without a zone is a date", is_timed),
    }
}
