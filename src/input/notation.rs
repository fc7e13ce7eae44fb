//! Settles a file's decimal mark, its order of day and month, and its zone, once, from its own evidence.

use chrono_tz::Tz;

use super::ReadOptions;
use super::format::{CellKind, Table};
use super::ledger::Ledger;
use crate::error::{Error, Result, quoted};
use crate::fact::{DateOrder, Day, DecimalMark, Evidence, NEW_YORK, Schema, Written, zone_named};
use crate::layout::{Field, Form, LayoutFile, Place, Plan, Purpose};
use crate::setting::{Phrase, Setting, phrase};
use crate::words::fold;

const DAYS_FROM_1900_TO_1904: i32 = 1_462;

#[derive(Debug, Clone)]
pub struct Notation {
    pub mark: DecimalMark,
    pub order: DateOrder,
    pub pattern: Option<String>,
    /// The zone of times that name none.
    pub zone: Tz,
    /// Whether the first rows have such a time.
    pub needs_zone: bool,
    clues: Clues,
    counts_from_1904: bool,
    purpose: Purpose,
}

/// What the order of day and month rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
enum Clues {
    /// The order was stated, or every row was seen.
    Firm,
    /// One date, with its line.
    Shown(String, u64),
    /// The first rows have no date that it matters to.
    None,
}

impl Notation {
    pub fn mark_of(&self, kind: CellKind) -> DecimalMark {
        if kind == CellKind::Number {
            DecimalMark::Point
        } else {
            self.mark
        }
    }

    /// A broker writes `12/03/2018 as of 11/30/2018` for an entry that was booked late.
    pub fn date(&self, text: &str, kind: CellKind) -> Result<Written> {
        let text = text.rsplit(" as of ").next().unwrap_or(text);
        let serial = || {
            let offset = if self.counts_from_1904 {
                DAYS_FROM_1900_TO_1904
            } else {
                0
            };
            let written = Written::from_serial(text, self.mark_of(kind))?;
            Some(Written {
                day: Day(written.day.0 + offset),
                ..written
            })
        };
        match self.pattern.as_ref().filter(|_| kind != CellKind::Date) {
            Some(pattern) => Written::parse_as(text, pattern)
                .or_else(|error| Written::from_iso(text.as_bytes()).ok_or(error)),
            None => Written::parse(text, self.order)
                .or_else(|error| serial().ok_or_else(|| self.explain(text, error))),
        }
    }

    #[cold]
    fn explain(&self, text: &str, error: Error) -> Error {
        let other = opposite(self.order);
        match Written::parse(text, other) {
            Ok(_) => Error::new(format!(
                "{} is {}, and the file is read {}",
                quoted(text),
                name(other),
                name(self.order)
            )),
            Err(_) => error,
        }
    }

    /// Fails for a date which shows that what the first rows settled does not hold for the file.
    pub fn check_order(&self, text: &str) -> Result<()> {
        if self.clues == Clues::Firm || !starts_with_day_or_month(text) {
            return Ok(());
        }
        let other = opposite(self.order);
        let read = |order| Written::parse(text, order).ok();
        let cause = match (&self.clues, read(self.order)) {
            (Clues::Shown(shown, line), None) if read(other).is_some() => {
                format!(
                    "{} is {}, but {} on line {line} is {}",
                    quoted(text),
                    name(other),
                    quoted(shown),
                    name(self.order)
                )
            }
            (Clues::None, own) if read(other).is_some_and(|read| Some(read) != own) => {
                format!(
                    "{} may be day first, and the first rows do not show the file's order of day and month",
                    quoted(text)
                )
            }
            _ => return Ok(()),
        };
        Err(Error::new(cause).with_help(choose_an_order(self.purpose)))
    }

    /// Reads on through the file only until both questions are settled.
    pub(super) fn settle(
        table: &Table,
        plan: &Plan,
        file: &mut LayoutFile,
        options: &ReadOptions,
        schema: &Schema,
        ledger: &mut Ledger,
    ) -> Result<Self> {
        let purpose = file.layout.holds;

        file.layout.decimal = options.decimal.or(file.layout.decimal);
        file.layout.date_format = options
            .date_format
            .clone()
            .or(file.layout.date_format.take());
        let stated = file
            .layout
            .date_format
            .as_deref()
            .map(stated_order)
            .transpose();
        let stated = stated.map_err(|error| match options.date_format {
            Some(_) => error.at_setting(purpose.setting("date-format")),
            None => file.at("date_format", error),
        })?;
        let survey = Survey::of(
            table,
            plan,
            schema,
            file.layout.decimal.is_some(),
            stated.is_some(),
        )?;
        let Ledger { notes, doubts, .. } = ledger;
        let mark = file
            .layout
            .decimal
            .map_or_else(|| survey.mark(table, purpose, notes), Ok);
        let mark = mark
            .map_err(|doubt| doubts.push(doubt))
            .unwrap_or(DecimalMark::Point);
        let (order, pattern, clues) = match stated {
            Some((order, pattern)) => (order, pattern, Clues::Firm),
            None => match survey.order(table, purpose, notes) {
                Ok(order) => (order, None, survey.clues(order)),
                Err(doubt) => {
                    doubts.push(doubt);
                    (DateOrder::MonthFirst, None, Clues::Firm)
                }
            },
        };
        Ok(Self {
            mark,
            order,
            pattern,
            zone: NEW_YORK,
            needs_zone: survey.has_bare_time,
            clues,
            counts_from_1904: table.counts_from_1904,
            purpose,
        })
    }

    /// The file's own flag comes first, then its layout or its header, and then the zone of another file. Returns a note of it.
    pub(super) fn settle_zone(
        &mut self,
        file: &mut LayoutFile,
        flagged: Option<Tz>,
        header: Option<String>,
        inherited: Option<Tz>,
    ) -> Result<Option<Phrase>> {
        let setting = self.purpose.setting("timezone");
        let stated = file
            .layout
            .timezone
            .as_deref()
            .map(zone_named)
            .transpose()
            .map_err(|error| file.at("timezone", error))?;
        let another = phrase![setting.clone(), " gives another"];
        let why;
        (self.zone, why) = match (flagged, stated, inherited) {
            (Some(zone), ..) => (zone, phrase!["as ", setting, " says"]),
            (_, Some(zone), _) => (
                zone,
                phrase!["as ", header.as_deref().unwrap_or("the layout"), " says"],
            ),
            (.., Some(zone)) => (
                zone,
                phrase!["as ", Setting::named("timezone"), " says of the orders. "] + another,
            ),
            _ => (NEW_YORK, phrase!["which is an assumption. ", another]),
        };
        if flagged.is_some() {
            file.layout.timezone = Some(self.zone.name().to_owned());
        }
        let lead = format!("Times that name no zone are read as {}, ", self.zone);
        Ok(self.needs_zone.then_some(phrase![lead, why, "."]))
    }
}

fn opposite(order: DateOrder) -> DateOrder {
    if order == DateOrder::DayFirst {
        DateOrder::MonthFirst
    } else {
        DateOrder::DayFirst
    }
}

fn name(order: DateOrder) -> &'static str {
    if order == DateOrder::DayFirst {
        "day first"
    } else {
        "month first"
    }
}

fn choose_an_order(purpose: Purpose) -> Phrase {
    let [mdy, dmy] = ["mdy", "dmy"].map(|order| purpose.setting("date-format").set_to(order));
    phrase![
        "if one order holds for the whole file, give ",
        mdy,
        " or ",
        dmy
    ]
}

/// As `3/4/2019` does, and `2019-03-04` and `3-Apr-2019` do not.
fn starts_with_day_or_month(text: &str) -> bool {
    let digits = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
    (1..=2).contains(&digits)
        && matches!(
            text.as_bytes()[digits..],
            [b'/' | b'.' | b'-', b'0'..=b'9', ..]
        )
}

fn stated_order(format: &str) -> Result<(DateOrder, Option<String>)> {
    Ok(match fold(format).as_str() {
        "dmy" | "dayfirst" if !format.contains('%') => (DateOrder::DayFirst, None),
        "mdy" | "monthfirst" if !format.contains('%') => (DateOrder::MonthFirst, None),
        _ => {
            let pattern = pattern(format)?;
            // Other date columns, such as the expiration, follow the same order.
            let is_day_first = pattern.find("%d") < pattern.find("%m");
            (
                if is_day_first {
                    DateOrder::DayFirst
                } else {
                    DateOrder::MonthFirst
                },
                Some(pattern),
            )
        }
    })
}

/// A strftime pattern as it is, or one such as `DD/MM/YYYY` turned into one.
fn pattern(format: &str) -> Result<String> {
    let spelled = [
        ("YYYY", "%Y"),
        ("YY", "%y"),
        ("DD", "%d"),
        ("MMM", "%b"),
        ("MM", "%m"),
    ];
    let pattern = match format.contains('%') {
        true => format.to_owned(),
        false => spelled
            .iter()
            .fold(format.to_uppercase(), |text, (letters, code)| {
                text.replace(letters, code)
            }),
    };
    if pattern.contains('%') && chrono::format::StrftimeItems::new(&pattern).parse().is_ok() {
        return Ok(pattern);
    }
    Err(
        Error::new(format!("{} is not a date format", quoted(format)))
            .with_help("write `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`"),
    )
}

/// A cell and its line.
type Clue = Option<(String, u64)>;

#[derive(Default)]
struct Survey {
    /// How many cells show each mark.
    points: usize,
    commas: usize,
    open_number: Clue,
    /// The first date that must be month first, and the first that must be day first.
    month_first: Clue,
    day_first: Clue,
    open_date: Clue,
    /// Whether a date such as `09/09/2019` was seen, after which others may be open.
    needs_order: bool,
    has_bare_time: bool,
    is_complete: bool,
}

impl Survey {
    fn of(
        table: &Table,
        plan: &Plan,
        schema: &Schema,
        knows_mark: bool,
        knows_order: bool,
    ) -> Result<Self> {
        const ENOUGH_ROWS: usize = 1_000;
        let numbers = plan.columns(|field| field.is_number(schema));
        let dates = plan.columns(Field::is_date);
        let moments = || {
            plan.fields
                .iter()
                .filter(|field| field.is_moment())
                .flat_map(|field| plan.sources_of(*field))
        };
        let knows_mark = knows_mark
            || numbers.is_empty()
            || table.delimiter.is_none_or(|delimiter| delimiter == b',');
        let mut survey = Self::default();
        let mut rows = 0;
        let ended = table.rows.visit(|record| {
            let texts = |columns: &[usize]| -> Vec<&str> {
                columns
                    .iter()
                    .filter(|column| record.kind(**column) == CellKind::Text)
                    .map(|column| record.cell(*column).trim())
                    .collect()
            };
            texts(&numbers)
                .into_iter()
                .for_each(|text| survey.see_number(text, record.line));
            texts(&dates)
                .into_iter()
                .for_each(|text| survey.see_date(text, record.line));
            rows += 1;
            for source in moments().filter(|_| rows <= ENOUGH_ROWS) {
                let text = match &source.place {
                    Place::Column(column) => record.shown(*column).trim(),
                    Place::Fixed(text) => text,
                };
                survey.has_bare_time =
                    survey.has_bare_time || source.is(Form::Milliseconds) || is_bare_time(text);
            }
            let is_order_open = match (&survey.month_first, &survey.day_first) {
                (None, None) => survey.needs_order,
                (Some(_), Some(_)) => survey.open_date.is_none(),
                _ => false,
            };
            Ok(rows < ENOUGH_ROWS
                || (!knows_mark && survey.points + survey.commas == 0)
                || (!knows_order && is_order_open))
        })?;
        Ok(Self {
            is_complete: ended.is_some(),
            ..survey
        })
    }

    fn clues(&self, order: DateOrder) -> Clues {
        let clue = match order {
            DateOrder::DayFirst => &self.day_first,
            DateOrder::MonthFirst => &self.month_first,
        };
        match clue {
            _ if self.is_complete => Clues::Firm,
            Some((text, line)) => Clues::Shown(text.clone(), *line),
            None => Clues::None,
        }
    }

    fn see_number(&mut self, text: &str, line: u64) {
        match crate::fact::evidence(text) {
            Evidence::Shows(DecimalMark::Point) => self.points += 1,
            Evidence::Shows(DecimalMark::Comma) => self.commas += 1,
            Evidence::Ambiguous => {
                self.open_number
                    .get_or_insert_with(|| (text.to_owned(), line));
            }
            Evidence::None => {}
        }
    }

    fn see_date(&mut self, text: &str, line: u64) {
        if !starts_with_day_or_month(text) {
            return;
        }
        self.needs_order = true;
        let read = |order| Written::parse(text, order).ok();
        let clue = match [DateOrder::MonthFirst, DateOrder::DayFirst].map(read) {
            [Some(_), None] => &mut self.month_first,
            [None, Some(_)] => &mut self.day_first,
            [month_first, day_first] if month_first != day_first => &mut self.open_date,
            _ => return,
        };
        clue.get_or_insert_with(|| (text.to_owned(), line));
    }

    fn mark(
        &self,
        table: &Table,
        purpose: Purpose,
        notes: &mut Vec<Phrase>,
    ) -> Result<DecimalMark> {
        if let (0, Some((text, line)), Some(delimiter)) = (
            self.points + self.commas,
            &self.open_number,
            table.delimiter,
        ) && (delimiter == b';' || (delimiter != b',' && text.contains(',')))
        {
            let error = Error::new(format!(
                "nothing in the file shows whether {} has decimals or thousands",
                quoted(text)
            ));
            let [point, comma] =
                ["point", "comma"].map(|mark| purpose.setting("decimal").set_to(mark));
            let help = phrase!["say which mark is the decimal one: ", point, ", or ", comma];
            return Err(error.with_help(help).at_line(table.name(), *line));
        }
        if self.commas > self.points {
            notes.push("Numbers are read with decimal commas.".into());
            return Ok(DecimalMark::Comma);
        }
        Ok(DecimalMark::Point)
    }

    fn order(&self, table: &Table, purpose: Purpose, notes: &mut Vec<Phrase>) -> Result<DateOrder> {
        let cure = phrase![
            ". ",
            purpose.setting("date-format"),
            " gives another order: `dmy` or `mdy`."
        ];
        let shown = |text: &str| phrase!["as ", quoted(text), " shows."];
        let (order, why) = match (&self.month_first, &self.day_first, &self.open_date) {
            (Some((month_first, one)), Some((day_first, other)), Some(_)) => {
                let message = format!(
                    "{} is month first, but {} on line {other} is day first",
                    quoted(month_first),
                    quoted(day_first)
                );
                return Err(Error::new(message)
                    .with_help(choose_an_order(purpose))
                    .at_line(table.name(), *one));
            }
            (Some((text, _)), ..) => (DateOrder::MonthFirst, shown(text)),
            (_, Some((text, _)), _) => (DateOrder::DayFirst, shown(text)),
            (.., Some((text, _))) if text.get(..3).is_some_and(|start| start.contains('.')) => (
                DateOrder::DayFirst,
                phrase!["as is usual for dates like ", quoted(text), cure],
            ),
            (.., Some((text, _))) => (
                DateOrder::MonthFirst,
                phrase!["though dates like ", quoted(text), " could be either", cure],
            ),
            _ => return Ok(DateOrder::MonthFirst),
        };
        notes.push(phrase!["Dates are read ", name(order), ", ", why]);
        Ok(order)
    }
}

fn is_bare_time(text: &str) -> bool {
    let orders = [DateOrder::MonthFirst, DateOrder::DayFirst];
    let written = orders
        .iter()
        .find_map(|order| Written::parse(text, *order).ok());
    let written = written
        .or_else(|| Written::from_serial(text, DecimalMark::Point))
        .or_else(|| Written::at_time(Day(0), text).ok());
    written.is_some_and(|written| written.nanos.is_some() && written.zone.is_none())
}
