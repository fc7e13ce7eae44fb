//! Settles a file's decimal mark, its order of day and month, and its zone, once, from its own evidence.

use chrono_tz::Tz;

use super::format::{CellKind, Table};
use super::two_digit_year;
use super::{Context, ReadOptions};

use crate::error::{Error, Result, quoted};
use crate::fact::{DateOrder, Day, DecimalMark, Evidence, NEW_YORK, Schema, Written, zone_named};
use crate::history::History;
use crate::layout::{Field, Form, LayoutFile, Origin, Place, Plan, Purpose};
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
        match kind {
            CellKind::Number => DecimalMark::Point,
            _ => self.mark,
        }
    }

    /// A broker writes `12/03/2018 as of 11/30/2018` for an entry that was booked late.
    pub fn date(&self, text: &str, kind: CellKind) -> Result<Written> {
        let text = text.rsplit(" as of ").next().unwrap_or(text);
        let serial = || {
            let mut written = Written::from_serial(text, self.mark_of(kind))?;
            if self.counts_from_1904 {
                written.day.0 += DAYS_FROM_1900_TO_1904;
            }
            Some(written)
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
        if Written::parse(text, other).is_err() {
            return error;
        }
        let [own, other] = [self.order, other].map(name);
        let text = quoted(text);
        Error::new(format!("{text} is {other}, and the file is read {own}"))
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
                let [text, shown] = [text, shown].map(quoted);
                let [own, other] = [self.order, other].map(name);
                format!("{text} is {other}, but {shown} on line {line} is {own}")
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
        table: &mut Table,
        plan: &Plan,
        file: &mut LayoutFile,
        options: &ReadOptions,
        history: &History,
    ) -> Result<Self> {
        let schema = &history.schema;
        let layout = &mut file.layout;
        let purpose = layout.holds;
        layout.decimal = options.decimal.or(layout.decimal);
        layout.date_format = options.date_format.clone().or(layout.date_format.take());
        let decimal = layout.decimal;
        let stated = layout.date_format.as_deref().map(stated_order).transpose();
        let stated = stated.map_err(|error| match options.date_format {
            Some(_) => error.at_setting(purpose.setting("date-format")),
            None => file.at("date_format", error),
        })?;
        let survey = Survey::of(table, plan, schema, decimal.is_some(), stated.is_some())?;
        let mark = decimal.unwrap_or_else(|| survey.mark(table, purpose));
        let is_stated = stated.is_some();
        let notes = table.ledger.notes.len();
        let (order, pattern, clues) = match stated {
            Some((order, pattern)) => (order, pattern, Clues::Firm),
            None => match survey.order(table, purpose) {
                Some(order) => (order, None, survey.clues(order)),
                None => (DateOrder::MonthFirst, None, Clues::Firm),
            },
        };
        // A built-in layout's source is known to write the year last.
        let is_known = is_stated || matches!(file.origin, Origin::BuiltIn(_));
        if !is_known && two_digit_year::examine(table, plan, order, purpose, history) {
            // No date then shows the order of day and month.
            table.ledger.notes.truncate(notes);
        }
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
        options: &ReadOptions,
        header: Option<String>,
        context: Context,
    ) -> Result<Option<Phrase>> {
        let setting = self.purpose.setting("timezone");
        let stated = file.layout.timezone.as_deref().map(zone_named).transpose();
        let stated = stated.map_err(|error| file.at("timezone", error))?;
        let stater = header.as_deref().unwrap_or("the layout");
        let of_orders = phrase!["as ", Setting::named("timezone"), " says of the orders. "];
        let another = phrase![setting.clone(), " gives another"];
        let why;
        (self.zone, why) = match (options.timezone, stated, context.timezone) {
            (Some(zone), ..) => (zone, phrase!["as ", setting, " says"]),
            (_, Some(zone), _) => (zone, phrase!["as ", stater, " says"]),
            (.., Some(zone)) => (zone, of_orders + another),
            _ => (NEW_YORK, phrase!["which is an assumption. ", another]),
        };
        if options.timezone.is_some() {
            file.layout.timezone = Some(self.zone.name().to_owned());
        }
        let lead = format!("Times that name no zone are read as {}, ", self.zone);
        Ok(self.needs_zone.then_some(phrase![lead, why, "."]))
    }
}

fn opposite(order: DateOrder) -> DateOrder {
    match order {
        DateOrder::DayFirst => DateOrder::MonthFirst,
        DateOrder::MonthFirst => DateOrder::DayFirst,
    }
}

fn name(order: DateOrder) -> &'static str {
    match order {
        DateOrder::DayFirst => "day first",
        DateOrder::MonthFirst => "month first",
    }
}

fn choose_an_order(purpose: Purpose) -> Phrase {
    let [mdy, dmy] = ["mdy", "dmy"].map(|order| purpose.setting("date-format").set_to(order));
    phrase!["if one order holds for the whole file, give ", mdy] + " or " + dmy
}

/// As `3/4/2019` does, and `2019-03-04` and `3-Apr-2019` do not.
fn starts_with_day_or_month(text: &str) -> bool {
    let digits = text.bytes().take(3).take_while(u8::is_ascii_digit).count();
    let rest = &text.as_bytes()[digits..];
    (1..=2).contains(&digits) && matches!(rest, [b'/' | b'.' | b'-', b'0'..=b'9', ..])
}

fn stated_order(format: &str) -> Result<(DateOrder, Option<String>)> {
    Ok(match fold(format).as_str() {
        "dmy" | "dayfirst" if !format.contains('%') => (DateOrder::DayFirst, None),
        "mdy" | "monthfirst" if !format.contains('%') => (DateOrder::MonthFirst, None),
        _ => {
            let pattern = pattern(format)?;
            // Other date columns, such as the expiration, follow the same order.
            match pattern.find("%d") < pattern.find("%m") {
                true => (DateOrder::DayFirst, Some(pattern)),
                false => (DateOrder::MonthFirst, Some(pattern)),
            }
        }
    })
}

/// A strftime pattern as it is, or one such as `DD/MM/YYYY` turned into one.
fn pattern(format: &str) -> Result<String> {
    let mut pattern = format.to_owned();
    if !format.contains('%') {
        let capitals = format.to_uppercase();
        let with_years = capitals.replace("YYYY", "%Y").replace("YY", "%y");
        let with_days = with_years.replace("DD", "%d");
        pattern = with_days.replace("MMM", "%b").replace("MM", "%m");
    }
    if pattern.contains('%') && chrono::format::StrftimeItems::new(&pattern).parse().is_ok() {
        return Ok(pattern);
    }
    let error = Error::new(format!("{} is not a date format", quoted(format)));
    Err(error.with_help("write `dmy`, `mdy`, or a pattern such as `%d/%m/%Y`"))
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
        let moments = plan.fields.iter().filter(|field| field.is_moment());
        let moments = moments.flat_map(|field| plan.sources_of(*field));
        let moments: Vec<_> = moments.collect();
        let dated = plan.fields.iter().filter(|field| field.is_date());
        let mut templates = Vec::from_iter(dated.flat_map(|field| plan.sources_of(*field)));
        templates.retain(|source| matches!(source.place, Place::Template(_)));
        let knows_mark = knows_mark
            || numbers.is_empty()
            || table.delimiter.is_none_or(|delimiter| delimiter == b',');
        let mut survey = Self::default();
        let mut rows = 0;
        let ended = table.rows.visit(|record| {
            let is_text = |column: &&usize| record.kind(**column) == CellKind::Text;
            for column in numbers.iter().filter(is_text) {
                survey.see_number(record.cell(*column).trim(), record.line);
            }
            for column in dates.iter().filter(is_text) {
                survey.see_date(record.cell(*column).trim(), record.line);
            }
            for source in &templates {
                survey.see_date(&source.text(|column| record.shown(column)), record.line);
            }
            rows += 1;
            for source in moments.iter().filter(|_| rows <= ENOUGH_ROWS) {
                let text = &source.text(|column| record.shown(column));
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
        survey.is_complete = ended.is_some();
        Ok(survey)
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

    fn mark(&self, table: &mut Table, purpose: Purpose) -> DecimalMark {
        if self.points + self.commas == 0
            && let Some((text, line)) = &self.open_number
            && let Some(delimiter) = table.delimiter
            && (delimiter == b';' || (delimiter != b',' && text.contains(',')))
        {
            let text = quoted(text);
            let cause =
                format!("nothing in the file shows whether {text} has decimals or thousands");
            let [point, comma] =
                ["point", "comma"].map(|mark| purpose.setting("decimal").set_to(mark));
            let help = phrase!["say which mark is the decimal one: ", point, ", or ", comma];
            let doubt = Error::new(cause).with_help(help);
            table.ledger.doubts.push(doubt.at_line(table.name(), *line));
        }
        if self.commas > self.points {
            let note = "Numbers are read with decimal commas.";
            table.ledger.notes.push(note.into());
            return DecimalMark::Comma;
        }
        DecimalMark::Point
    }

    /// `None` where the dates contradict each other, which is a doubt.
    fn order(&self, table: &mut Table, purpose: Purpose) -> Option<DateOrder> {
        let setting = purpose.setting("date-format");
        let cure = phrase![". ", setting, " gives another order: `dmy` or `mdy`."];
        let shown = |text: &str| phrase!["as ", quoted(text), " shows."];
        let (order, why) = match (&self.month_first, &self.day_first, &self.open_date) {
            (Some((month_first, one)), Some((day_first, other)), Some(_)) => {
                let [month, day] = [month_first, day_first].map(|text| quoted(text));
                let message =
                    format!("{month} is month first, but {day} on line {other} is day first");
                let doubt = Error::new(message).with_help(choose_an_order(purpose));
                table.ledger.doubts.push(doubt.at_line(table.name(), *one));
                return None;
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
            _ => return Some(DateOrder::MonthFirst),
        };
        let note = phrase!["Dates are read ", name(order), ", ", why];
        table.ledger.notes.push(note);
        Some(order)
    }
}

fn is_bare_time(text: &str) -> bool {
    let written = Written::in_any_order(text)
        .or_else(|| Written::from_serial(text, DecimalMark::Point))
        .or_else(|| Written::at_time(Day(0), text).ok());
    written.is_some_and(|written| written.nanos.is_some() && written.zone.is_none())
}
