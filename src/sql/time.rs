//! A row's day and clock in New York. Text is taken apart by a pattern, since each engine's own cast reads it differently.

use super::dialect::{Type, as_text};
use super::logic::{FALSE, NULL, all, any, case, constant, is, is_given, not};
use super::stages::Stage;
use super::table::{Table, folded, trimmed};
use crate::error::Result;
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
const TEXT: &str = "CAST(NULL AS STRING)";

/// A row's time is one of these, and the others are NULL.
struct Stamp {
    /// On UTC's clock.
    instant: String,
    /// A date, or a time without a zone.
    reading: String,
    text: String,
}

impl Table<'_> {
    /// The day, and the seconds since its midnight. `filled` serves a row that has no date.
    pub fn day_and_clock(
        &self,
        filled: Option<Moment>,
        faults: &mut Vec<String>,
    ) -> Result<(String, String)> {
        let filled_day = filled.map_or(NULL.to_owned(), |moment| format!("DATE '{}'", moment.day));
        let filled_clock = filled
            .and_then(Moment::clock)
            .map_or(NULL.to_owned(), |clock| clock.to_string());
        let Some(stamp) = self.stamp(filled)? else {
            return Ok((filled_day, filled_clock));
        };
        let dialect = self.dialect;
        let stages = self.stages;
        let [reading, offset, is_eastern, is_timed] = self.parts(&stamp);
        let by_zone = |value: &dyn Fn(&str) -> String| match self.reading.notation.zone {
            NEW_YORK => value(NEW_YORK.name()),
            zone => case(
                [(is_eastern.clone(), value(NEW_YORK.name()))],
                &value(zone.name()),
            ),
        };
        let in_new_york = |zone: &str| match zone == NEW_YORK.name() {
            true => reading.clone(),
            false => dialect.converted(zone, NEW_YORK.name(), &reading),
        };
        let arms = [
            (
                is_given(&offset),
                dialect.converted(
                    "UTC",
                    NEW_YORK.name(),
                    &dialect.later(&reading, &format!("-{offset}")),
                ),
            ),
            (is_timed.clone(), by_zone(&in_new_york)),
        ];
        let local = stages.noted(
            Stage::Given,
            "time",
            "On New York's clock",
            &case(arms, &reading),
        );
        let is_unclear = by_zone(&|zone| {
            let shifted = |seconds: &str| {
                dialect.converted(
                    "UTC",
                    zone,
                    &dialect.later(&dialect.converted(zone, "UTC", &reading), seconds),
                )
            };
            any([("0", "<>"), ("-3600", "="), ("3600", "=")]
                .map(|(seconds, relation)| format!("{} {relation} {reading}", shifted(seconds))))
        });
        let may_be_unclear =
            format!("{offset} IS NULL AND {is_timed} AND hour({reading}) NOT BETWEEN 5 AND 21");
        faults.extend([
            stages.noted(
                Stage::Given,
                "time_unclear",
                "A time that the clock skips, or shows twice",
                &case([(may_be_unclear, is_unclear)], FALSE),
            ),
            format!(
                "({reading} IS NOT NULL AND coalesce(year({reading}), 0) NOT BETWEEN {} AND {})",
                YEARS.start(),
                YEARS.end()
            ),
            format!("({reading} IS NULL AND {} IS NOT NULL)", stamp.text),
        ]);
        let seconds = format!(
            "hour({local}) * 3600 + minute({local}) * 60 + CAST(floor(second({local})) AS INT)"
        );
        let is_filled = all([constant(filled.is_some()), format!("{local} IS NULL")]);
        Ok((
            stages.column(
                Stage::Facts,
                "day",
                &case(
                    [(is_filled.clone(), filled_day)],
                    &format!("CAST({local} AS DATE)"),
                ),
            ),
            case([(is_filled, filled_clock), (is_timed, seconds)], NULL)
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" "),
        ))
    }

    fn cell_as_stamp(&self, field: Field) -> Result<Option<Stamp>> {
        let (dialect, Some(cell)) = (self.dialect, self.column(field)?) else {
            return Ok(None);
        };
        let [is_instant, is_reading] =
            [Type::Instant, Type::Reading].map(|kind| dialect.has_type(&cell, kind));
        let column = |suffix: &str, value: String| {
            self.stages.column(
                Stage::Cells,
                &format!("{}_{suffix}", field.name(self.schema)),
                &value,
            )
        };
        let is_no_text = [
            is_instant.clone(),
            is_reading.clone(),
            self.is_blank(&folded(&cell)),
        ];
        Ok(Some(Stamp {
            instant: column("instant", case([(is_instant, dialect.in_utc(&cell))], NULL)),
            reading: column(
                "reading",
                case([(is_reading, dialect.reading_of(&cell))], NULL),
            ),
            text: column(
                "text",
                case(
                    is_no_text.map(|test| (test, TEXT.to_owned())),
                    &dialect.replaced(
                        &format!("upper({})", trimmed(&cell)),
                        COMPACT_DATE,
                        "$1-$2-$3$4",
                    ),
                ),
            ),
        }))
    }

    /// The first cell that has a date. A date alone takes its time of day from another.
    fn stamp(&self, filled: Option<Moment>) -> Result<Option<Stamp>> {
        let dialect = self.dialect;
        let timestamp = self.cell_as_stamp(Field::Timestamp)?;
        let time = self.cell_as_stamp(Field::Time)?;
        let mut date = self.cell_as_stamp(Field::Date)?;
        // Only values could show whether a column named `time` holds whole timestamps.
        let (whole, clock) = match (&timestamp, &time) {
            (Some(_), Some(time)) => (
                timestamp.as_ref(),
                Some(format!(
                    "coalesce({}, {}, {})",
                    time.text,
                    as_text(&time.reading),
                    as_text(&time.instant)
                )),
            ),
            _ => (timestamp.as_ref().or(time.as_ref()), None),
        };
        let is_clock =
            |stamp: &Stamp| format!("({} IS TRUE)", dialect.matches(&stamp.text, TIME_ALONE));
        let clock = clock
            .or_else(|| whole.map(|stamp| case([(is_clock(stamp), stamp.text.clone())], TEXT)));
        if let Some((date, clock)) = date.as_mut().zip(clock.as_ref()) {
            *date = self.without_zone(date, clock);
        }
        let cells: Vec<&Stamp> = whole.into_iter().chain(&date).collect();
        let is_alone =
            [&timestamp, &time, &date].into_iter().flatten().count() < 2 && filled.is_none();
        let Some(clock) = clock.filter(|_| !is_alone) else {
            return Ok(timestamp.or(time).or(date));
        };
        let first = |part: fn(&Stamp) -> &String| {
            let arm = |stamp: &&Stamp| {
                let has_text = all([is_given(&stamp.text), not(&is_clock(stamp))]);
                (
                    any([is_given(&stamp.instant), is_given(&stamp.reading), has_text]),
                    part(stamp).clone(),
                )
            };
            case(cells.iter().map(arm), NULL)
        };
        let instant = first(|stamp| &stamp.instant);
        let reading = first(|stamp| &stamp.reading);
        let text = first(|stamp| &stamp.text);
        let filled = filled.map_or(TEXT.to_owned(), |moment| {
            dialect.text(&moment.day.to_string())
        });
        let written = format!(
            "coalesce({text}, {},\n  CASE WHEN {instant} IS NULL THEN {filled} END)",
            as_text(&reading)
        );
        let is_joined = format!(
            "{clock} IS NOT NULL AND {}",
            dialect.matches(&written, DATE_ALONE)
        );
        let joined = format!("concat(substr({written}, 1, 10), ' ', {clock})");
        let column = |name: &str, value: String| self.stages.column(Stage::Joined, name, &value);
        Ok(Some(Stamp {
            instant: column("instant", instant),
            reading: column(
                "reading",
                case([(is_joined.clone(), NULL.to_owned())], &reading),
            ),
            text: column("written", case([(is_joined, joined)], &text)),
        }))
    }

    /// Beside a time of day, a date may have been stored as some zone's midnight. Any other instant could be a midnight
    /// in a zone that is not known, so it is made unreadable.
    fn without_zone(&self, date: &Stamp, clock: &str) -> Stamp {
        let dialect = self.dialect;
        let in_new_york = dialect.converted("UTC", NEW_YORK.name(), &date.instant);
        let midnights = [
            as_text(&in_new_york),
            as_text(&date.instant),
            dialect.group(&date.text, ZONED_MIDNIGHT, 1),
        ];
        let days = midnights.map(|text| (dialect.matches(&text, DATE_ALONE), text));
        let has_zone = any([
            is_given(&date.instant),
            dialect.matches(&date.text, ":[0-9.]+ *([-+]|[B-OQ-Z]|[AP]M .|P[SD]T)"),
        ]);
        let arms = [(is(clock, NULL), date.text.clone())]
            .into_iter()
            .chain(days)
            .chain([(has_zone, dialect.text("?"))]);
        Stamp {
            instant: self.stages.column(
                Stage::Dates,
                "date_instant",
                &case([(is(clock, NULL), date.instant.clone())], NULL),
            ),
            reading: date.reading.clone(),
            text: self
                .stages
                .column(Stage::Dates, "date_text", &case(arms, &date.text)),
        }
    }

    /// The clock's reading, its seconds east of UTC if those are given, whether it says `ET`, and whether it is more than a date.
    fn parts(
        &self,
        Stamp {
            instant,
            reading,
            text,
        }: &Stamp,
    ) -> [String; 4] {
        let dialect = self.dialect;
        let column = |name: &str, value: &str| self.stages.column(Stage::Split, name, value);
        let group = |number: usize| dialect.group(text, WRITTEN, number);
        let whole = |number: usize| format!("coalesce(TRY_CAST({} AS INT), 0)", group(number));
        let hour = column("hour", &whole(2));
        let half = column("half", &format!("trim({})", group(5)));
        let zone = column("zone", &group(6));
        let sign = column("sign", &group(7));
        let day = column(
            "date",
            &dialect.reading(&format!("replace({}, '/', '-')", group(1))),
        );
        let seconds = column("seconds", &format!("{} * 60\n  + {}", whole(3), whole(4)));
        let shift = column(
            "shift",
            &format!("{} * 3600\n  + {} * 60", whole(8), whole(9)),
        );
        let is_epoch = column("is_epoch", &dialect.matches(text, EPOCH));
        let has_fraction = dialect.matches(text, "[.]0*[1-9]");

        let hours = [
            (format!("{half} = '' AND {hour} < 24"), hour.clone()),
            (
                format!("{half} <> '' AND {hour} BETWEEN 1 AND 12"),
                format!("{hour} % 12 + CASE WHEN {half} = 'PM' THEN 12 ELSE 0 END"),
            ),
        ];
        let since_midnight = format!("{} * 3600 + {seconds}", case(hours, NULL));
        let names = ZONE_NAMES.map(|(name, hours)| (name.to_uppercase(), hours));
        let at_utc = names
            .iter()
            .filter(|(_, hours)| *hours == 0)
            .map(|(name, _)| name.as_str());
        let has_offset = all([
            format!("{sign} <> ''"),
            dialect.among(&zone, at_utc.chain([""])),
        ]);
        let has_name = all([
            format!("{sign} = ''"),
            dialect.among(
                &zone,
                names
                    .iter()
                    .map(|(name, _)| name.as_str())
                    .chain(["", "ET"]),
            ),
        ]);
        let readings = [
            (
                format!("{text} IS NULL"),
                format!("coalesce({instant}, {reading})"),
            ),
            (
                is_epoch.clone(),
                dialect.later(
                    &dialect.reading("'1970-01-01'"),
                    &format!("TRY_CAST(substr({text}, 1, 10) AS BIGINT)"),
                ),
            ),
            (
                any([has_offset.clone(), has_name]),
                dialect.later(&day, &since_midnight),
            ),
        ];
        let offsets = [
            (any([is_given(instant), is_epoch.clone()]), "0".to_owned()),
            (format!("{text} IS NULL"), NULL.to_owned()),
            (
                has_offset,
                format!("CASE WHEN {sign} = '-' THEN -{shift} ELSE {shift} END"),
            ),
        ];
        let named = names
            .iter()
            .map(|(name, hours)| (dialect.among(&zone, [name]), (hours * 3600).to_string()));
        let is_timed = case(
            [
                (is_given(instant), constant(true)),
                (
                    format!("{text} IS NULL"),
                    format!(
                        "{reading} <> {}",
                        dialect.reading(&format!("CAST({reading} AS DATE)"))
                    ),
                ),
            ],
            &any([
                is_epoch,
                format!("{zone} <> ''"),
                format!("{sign} <> ''"),
                has_fraction,
                format!("{since_midnight} > 0"),
            ]),
        );
        let column = |name: &str, note: &str, value: &str| {
            self.stages.noted(Stage::Parts, name, note, value)
        };
        [
            column("clock", "", &case(readings, NULL)),
            column(
                "offset",
                "Seconds east of UTC",
                &case(offsets.into_iter().chain(named), NULL),
            ),
            format!("{zone} = 'ET'"),
            column("is_timed", "Midnight without a zone is a date", &is_timed),
        ]
    }
}
