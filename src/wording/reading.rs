//! Notices about how a file was read. The context is the file's name.

use crate::error::{all_quoted, quoted};
use crate::input::{FileNotice, Seen, year_formats};
use crate::layout::{GuessNotice, Purpose};
use crate::notice::{Worded, Words};
use crate::setting::{Setting, phrase};
use crate::words::counted;

impl Worded<&str> for GuessNotice {
    fn words(&self, file: &str) -> Words {
        match self {
            Self::ExchangeReplaced { column, first } => Words::new(
                "a column of exchanges is not read",
                format!("The column {} names no exchange that has rulesets (it starts with {}), so the exchange that was given applies to every row. If the column tells where the orders went, the results are those of another exchange's rules.", quoted(column), quoted(first)),
            ),
            Self::TakenForOptions { column, first } => Words::new(
                "every row is taken for an option",
                format!("The column {} of {file} names no option series (it starts with {}). Every row is taken for an option, so a stock order would be decided as one.", quoted(column), quoted(first)),
            ),
            Self::TitleNotHeeded(title) => Words::new(
                format!("the title of {file} may give a zone or a unit"),
                format!("The title {} of {file} may give a zone or a unit. Neither is taken from a title.", quoted(title)),
            ),
            Self::RoundQuantities(column) => Words::new(
                "the quantities may count shares",
                format!("In the first rows of {file}, every {} is a multiple of 100. It is read as contracts.", quoted(column)),
            )
            .with_remedy("If it counts shares, say `divide_by: 100` in a layout."),
            Self::SeriesUnread(columns) => Words::new(
                "no option series is read",
                format!("No option series is read from {file}, though {} may hold one or a part of one. A stock order or a leg of a spread would be decided as a single option order.", all_quoted(columns, "or")),
            )
            .with_remedy(phrase!["Name the series with ", Purpose::Orders.naming("symbol"), ", or its `class`, `expiration`, `strike` and `right`."]),
            Self::OtherTime(column) => Words::new(
                "another column may be the order's time",
                format!("The column {} of {file} may be the order's time, and is not read. The time picks the rules and the quote.", quoted(column)),
            )
            .with_remedy(phrase!["Name the right column with ", Purpose::Orders.naming("timestamp"), " or ", Purpose::Orders.naming("time"), "."]),
            Self::FactUnread { column, cell, fact } => Words::new(
                format!("a column that is not read may give `{fact}`"),
                format!("The column {} of {file} has {}, so it may give `{fact}`. It is not read, and the orders are decided without it.", quoted(column), quoted(cell)),
            )
            .with_remedy(phrase!["If it does, name it with ", Purpose::Orders.naming(fact), ", or in a layout, where `values` says what its words mean. If not, give ", Purpose::Orders.without(fact), " or name the right column."]),
            Self::MayCancel { column, cell } => Words::new(
                "a row may cancel another",
                format!("The row of {file} with {} in the column {} may cancel another row. It is taken for an order of its own.", quoted(cell), quoted(column)),
            )
            .with_remedy("If it is none, say in a layout which rows to `skip`."),
            Self::LegWithoutId { column, id } => Words::new(
                "a row with no id may be a leg",
                format!("In {file}, the row under {} {} has no id and another series, so the two may be legs of a spread. They are not read as one.", quoted(column), quoted(id)),
            )
            .with_remedy("If they are legs, give each the id, and name that column under `legs_share` in a layout."),
            Self::FixTimes(column) => Words::new(
                "the times may be UTC",
                format!("The times in the column {} of {file} are written as in FIX, where they are UTC. They are read as New York's.", quoted(column)),
            )
            .with_remedy(phrase!["Give their zone with ", Setting::named("timezone"), "."]),
            Self::BareCodes { column, codes: [(first, one), (second, two)] } => Words::new(
                "bare codes are read as FIX's",
                format!("In the column {} of {file}, {first} is read as {one} and {second} as {two}, as in FIX. Nothing in the file says that they mean that.", quoted(column)),
            )
            .with_remedy("Say what they mean with `values` in a layout."),
        }
    }
}

impl Worded<&str> for FileNotice {
    fn words(&self, file: &str) -> Words {
        let line = |seen: &Seen| seen.first_line.unwrap_or_default();
        let rows = |seen: &Seen| {
            format!(
                "In {} of {file}, from line {}",
                counted(seen.count, "row"),
                line(seen)
            )
        };
        match self {
            Self::Guess(notice) => notice.words(file),
            Self::ColumnsAbsent(columns) => Words::new(
                "part of the layout was not applied",
                format!(
                    "{file} has no column {}, so the parts of the layout that name it were not applied.",
                    all_quoted(columns, "or")
                ),
            ),
            Self::RecordsAboveHeader(seen) => Words::new(
                format!("{file} may have records above its header"),
                format!(
                    "{file} has what looks like a record on {} above its header, from line {}. Nothing above the header is read as one.",
                    counted(seen.count, "line"),
                    line(seen)
                ),
            ),
            Self::RecordsPassedOver { title, rows } => {
let section = title.as_ref().map(|title| format!(" in the section {}", quoted(title)));
Words::new(
format!("a section of {file} was not read"),
format!("{file} has what looks like a record on {}{}, from line {}. That part of the file was not read.", counted(rows.count, "line"), section.unwrap_or_default(), line(rows)),
).with_remedy("To read it, give it a file of its own, or a layout that names its columns.")
}
Self::AllSkipped { rows, reason } => Words::new(
format!("no row of {file} is read as an order"),
format!("No row of {file} is read as an order: {} skipped. The commonest reason is: {reason}.", counted(rows, "row")),
),
Self::SharedId { columns, lines: [one, other], is_guess } => {
let kinds = if *is_guess { "legs, fills or events" } else { "legs" };
Words::new(
"some rows may belong to one order",
format!("Lines {one} and {other} of {file} agree in {} and in class, so they may be {kinds} of one order. Such rows are decided one by one, unless a layout says to skip them.", all_quoted(columns, "and")),
)
}
Self::TwoDigitYear { date, read_as, holds } => Words::new(
"the year of a date may stand first",
format!("In {file}, {} is read as {read_as}, with its year last. The first rows do not settle whether the year is first.", quoted(date)),
).with_remedy(phrase!["Give ", year_formats(date, *holds), "."]),
Self::OutOfSeason { time, line } => Words::new(
"some times may be an hour out",
format!("On line {line} of {file}, {} names a zone whose clocks were on the other of standard and daylight time that day. Such times are read as written, an hour from the local clock. The time picks the rules and the quote.", quoted(time)),
).with_remedy("If the local clock is meant, write the zone without its season, as in `ET` or `Europe/Berlin`."),
Self::TwoExchanges { names: [taken, other], line } => Words::new(
"some orders name two destinations",
format!("The order on line {line} of {file} names both {} and {} as where it goes, and is read as going to the first. If such orders went to the second, their results are those of another exchange's rules.", quoted(taken), quoted(other)),
).with_remedy("A layout can name the tag that counts, as in `exchange: tag 100`."),
Self::SheetNotRead { sheet, .. } => Words::new(
                format!("a sheet of {file} was not read"),
                format!(
                    "The sheet {} of {file} may hold records too, and was not read.",
                    quoted(sheet)
                ),
            ),
            Self::SectionNotRead { header_line } => Words::new(
                format!("a section of {file} was not read"),
                format!(
                    "{file} has another header on line {header_line}, with other columns. The rows under it were not read."
                ),
            ),
            Self::WideRows { named_columns } => Words::new(
                format!("most rows of {file} are wider than its header"),
                format!(
                    "Most rows of {file} are wider than its header. Cells are matched from the left, and those past column {named_columns} are kept."
                ),
            ),
            Self::ShortRows(seen) => Words::new(
                format!("some rows of {file} are short of cells"),
                format!(
                    "{}, there are fewer cells than columns. Cells are matched from the left, and the rest are taken as empty.",
                    rows(seen)
                ),
            ),
            Self::SeriesNotRead { rows: seen, .. } => Words::new(
                "some rows may be no single option orders",
                format!(
                    "{}, the option series cannot be read. Such a row is decided as a single option order, which it may not be.",
                    rows(seen)
                ),
            ),
            Self::DropCopy => Words::new(
                "the orders are known only from their reports",
                "The log has no orders, so each is known from its first report alone. That report's time may be later than the order's arrival, and it may leave out what the order said.",
            ),
        }
    }
}
