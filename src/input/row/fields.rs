//! Reads the cells of one row as facts, a moment and a series.

use super::cell_cache::CellCache;

use crate::error::{Error, Result, quoted};
use crate::fact::{
    Amount, Day, DecimalMark, Fact, FactSet, Kind, Moment, Order, PackedText, Scale, Series, Value,
    ValueSet, Written, Zones, class, is_call, read_number, read_scaled, right,
};
use crate::history::ExchangeId;
use crate::input::format::CellKind;
use crate::input::{Fault, FileReading, Record};
use crate::layout::{Field, Form, Purpose, ResponseWords, Status, Vocabulary, has_digit};
use crate::words::listed;

/// Reads the fields of a row: the file's own, or the one that the mapper made of it.
#[derive(Clone)]
pub struct Fields<'a> {
    reading: &'a FileReading<'a>,
    pub(super) vocabulary: &'static Vocabulary,
    pub(super) columns: Columns,
    /// For each cell, the file's column that it came from.
    pub(super) origins: Vec<Option<usize>>,
    cells: Vec<(Field, usize)>,
    members: Vec<usize>,
    /// The price's mask and cell, if some column holds a trade's price.
    price: Option<(FactSet, usize)>,
    /// The file's columns that do.
    fill_prices: Vec<usize>,
    pub(super) numbers: Vec<NumberColumn<'a>>,
    pub(super) choices: Vec<(usize, &'a Fact, CellCache<ValueSet>)>,
    /// The facts in use that have a field's name, such as `strike`.
    pub(super) namesakes: Vec<(Field, &'a Fact)>,
    exchanges: CellCache<Option<ExchangeId>>,
    expirations: CellCache<Day>,
    zones: Zones,
    statuses: CellCache<StatusCell>,
}

/// Columns by index. An absent one reads as empty.
#[derive(Debug, Clone, Copy)]
pub(super) struct Columns {
    pub timestamp: Option<usize>,
    pub date: Option<usize>,
    pub time: Option<usize>,
    pub exchange: Option<usize>,
    pub symbol: Option<usize>,
    pub class: Option<usize>,
    pub expiration: Option<usize>,
    pub strike: Option<usize>,
    pub right: Option<usize>,
    pub asset: Option<usize>,
    pub description: Option<usize>,
    pub order_id: Option<usize>,
    pub status: Option<usize>,
    pub reject_reason: Option<usize>,
}

/// What a row's status says.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum StatusCell {
    #[default]
    Nothing,
    Unknown,
    Status(Status),
}

/// With the short, plain numbers that it can take as they stand.
#[derive(Clone, Copy)]
pub(super) struct NumberColumn<'a> {
    pub column: usize,
    pub fact: &'a Fact,
    largest: Amount,
    is_whole: bool,
    scale: Scale,
}

impl NumberColumn<'_> {
    #[inline(always)]
    pub fn plain(&self, cell: Option<PackedText>, mark: DecimalMark) -> Option<Amount> {
        cell?
            .amount(mark)
            .filter(|amount| *amount <= self.largest && (!self.is_whole || amount.is_whole()))
    }
}

pub const LONGEST_TICKER: usize = 9;

impl<'a> Fields<'a> {
    pub(super) fn new(reading: &'a FileReading<'a>, is_mapped: bool) -> Self {
        let plan = &reading.plan;
        let cell = |(slot, field): (usize, &Field)| match is_mapped {
            true => Some((*field, slot)),
            false => Some((*field, plan.sources_of(*field).next()?.column()?)),
        };
        let cells: Vec<(Field, usize)> = plan.fields.iter().enumerate().filter_map(cell).collect();
        let find = |field| cell_of(&cells, field);
        let all = reading.history.schema.facts.iter();
        let facts = all.filter_map(|fact| Some((find(Field::Fact(fact.id))?, fact)));
        let (numbers, choices): (Vec<_>, Vec<_>) =
            facts.clone().partition(|(_, fact)| fact.is_number());
        let traded = |fact: &Fact| {
            let sources = plan.sources_of(Field::Fact(fact.id));
            sources.filter(|source| source.is(Form::FillPrice))
        };
        let number = |(column, fact): (usize, &'a Fact)| NumberColumn {
            column,
            fact,
            largest: fact.largest(),
            is_whole: fact.kind == Kind::Contracts,
            scale: Scale {
                shift: 0,
                rounds: !is_mapped && traded(fact).next().is_some(),
            },
        };
        let choice = |(column, fact)| (column, fact, CellCache::default());
        let price = facts.clone().find(|(_, fact)| fact.name == "price");
        let sources = price.iter().flat_map(|(_, fact)| traded(fact));
        let fill_prices: Vec<usize> = sources.filter_map(|source| source.column()).collect();
        Self {
            reading,
            vocabulary: reading.vocabulary,
            columns: Columns {
                timestamp: find(Field::Timestamp),
                date: find(Field::Date),
                time: find(Field::Time),
                exchange: find(Field::Exchange),
                symbol: find(Field::Symbol),
                class: find(Field::Class),
                expiration: find(Field::Expiration),
                strike: find(Field::Strike),
                right: find(Field::Right),
                asset: find(Field::Asset),
                description: find(Field::Description),
                order_id: find(Field::OrderId),
                status: find(Field::Status),
                reject_reason: find(Field::RejectReason),
            },
            origins: (0..reading.table.names().len()).map(Some).collect(),
            members: match is_mapped {
                true => (plan.fields.len()..)
                    .take(plan.sources_of(Field::Member).count())
                    .collect(),
                false => find(Field::Member).into_iter().collect(),
            },
            price: price
                .filter(|_| !fill_prices.is_empty())
                .map(|(cell, fact)| (fact.mask, cell)),
            fill_prices,
            numbers: numbers.into_iter().map(number).collect(),
            choices: choices.into_iter().map(choice).collect(),
            namesakes: namesakes(reading),
            statuses: CellCache::default(),
            exchanges: CellCache::default(),
            expirations: CellCache::default(),
            zones: Zones::new(reading.notation.zone),
            cells,
        }
    }

    fn column(&self, field: Field) -> Option<usize> {
        cell_of(&self.cells, field)
    }

    /// A field's trimmed cell.
    pub fn cell<'r>(&self, record: &Record<'r>, field: Field) -> &'r str {
        record.cell(self.column(field)).trim()
    }

    /// The trimmed cell, unless it is empty or a word for "not given".
    fn text<'r>(&self, record: &Record<'r>, column: Option<usize>) -> Option<&'r str> {
        Some(record.cell(column).trim()).filter(|text| !self.vocabulary.is_not_given(text))
    }

    #[cold]
    fn in_column(&self, column: Option<usize>, error: Error) -> Error {
        in_column(self.reading, &self.origins, column, error)
    }

    #[inline(never)]
    pub(super) fn check_flaws(&self, record: &Record<'_>) -> Result<()> {
        for &(_, column) in &self.cells {
            if record.kind(column) == CellKind::Flawed {
                return Err(self.in_column(Some(column), Error::new(record.cell(column))));
            }
        }
        Ok(())
    }

    /// Sets each fact that the row gives, in an order that has none yet.
    #[inline(always)]
    pub fn facts(&mut self, record: &Record<'_>, order: &mut Order) -> Result<()> {
        let reading = self.reading;
        let vocabulary = self.vocabulary;
        let mark = self.reading.notation.mark;
        let mut bits = ValueSet::EMPTY;
        let mut masks = FactSet::EMPTY;
        let mut are_plain = true;
        for (column, fact, cache) in &mut self.choices {
            let read = || {
                word(vocabulary, fact, record.cell(*column).trim())
                    .map_err(|error| in_column(reading, &self.origins, Some(*column), error))
            };
            let bit = cache.get(record, Some(*column), read)?;
            let mask = if bit.is_empty() {
                FactSet::EMPTY
            } else {
                fact.mask
            };
            (bits, masks) = (bits | bit, masks | mask);
        }
        for number in &self.numbers {
            match number.plain(record.packed(number.column), mark) {
                Some(amount) => {
                    order.numbers[number.fact.slot] = amount;
                    (bits, masks) = (bits | number.fact.number_bit, masks | number.fact.mask);
                }
                None => are_plain &= record.bytes(number.column).is_empty(),
            }
        }
        order.set_all(bits, masks);
        if !are_plain {
            self.other_numbers(record, order)?;
        }
        if !self.namesakes.is_empty() {
            self.namesake_facts(record, order)?;
        }
        Ok(())
    }

    /// From the series, or else from the field's own cell.
    #[inline(never)]
    fn namesake_facts(&mut self, record: &Record<'_>, order: &mut Order) -> Result<()> {
        let series = self.series(record);
        for &(field, fact) in &self.namesakes {
            if order.is_given(fact) {
                continue;
            }
            let column = self.column(field);
            let text = self.cell(record, field);
            let value = match (field, series) {
                (Field::Class, _) => self.class(record).and_then(|name| class(fact, name)),
                (_, Some(series)) => series.value_of(fact)?,
                (Field::Right, None) => is_call(text).and_then(|is_call| right(fact, is_call)),
                _ => None,
            };
            match value {
                Some(value) => order.set(fact, value),
                None if field == Field::Class || text.is_empty() => {}
                None => self
                    .set_from_text(fact, record, column, Scale::default(), order)
                    .map_err(|error| self.in_column(column, error))?,
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn other_numbers(&self, record: &Record<'_>, order: &mut Order) -> Result<()> {
        for number in &self.numbers {
            let NumberColumn { column, fact, .. } = *number;
            let mark = self.reading.notation.mark_of(record.kind(column));
            match Amount::from_digits(record.bytes(column), mark)
                .filter(|amount| amount.is_whole_thousandths() && fact.admits(*amount))
            {
                Some(amount) => order.set(fact, Value::Number(amount)),
                None if record.bytes(column).is_empty() => {}
                None => self
                    .set_from_text(fact, record, Some(column), number.scale, order)
                    .map_err(|error| self.in_column(Some(column), error))?,
            }
        }
        Ok(())
    }

    /// Whether the order's price came from a column that the layout says can be a trade's.
    #[inline]
    pub fn has_fill_price(&self, order: &Order) -> bool {
        self.price.is_some_and(|(mask, cell)| {
            let origin = self.origins.get(cell).copied().flatten();
            order.given.meets(mask)
                && origin.is_some_and(|column| self.fill_prices.contains(&column))
        })
    }

    /// Sets the fact that a row names in one column and gives in another.
    pub fn named_fact(&self, record: &Record<'_>, order: &mut Order) -> Result<()> {
        match [Field::FactName, Field::FactValue].map(|field| self.cell(record, field)) {
            ["", ""] => Ok(()),
            ["", _] | [_, ""] => Err(Error::new("the row needs both a `fact` and a `value`")),
            [name, _] => {
                let fact = self.reading.history.schema.get(name)?;
                let column = self.column(Field::FactValue);
                self.set_from_text(fact, record, column, Scale::default(), order)
            }
        }
    }

    /// The general path, for any spelling of any fact's value.
    fn set_from_text(
        &self,
        fact: &Fact,
        record: &Record<'_>,
        column: Option<usize>,
        scale: Scale,
        order: &mut Order,
    ) -> Result<()> {
        let text = record.cell(column).trim();
        let is_wordy = !fact.is_number() || !has_digit(text);
        let kind = self.reading.history.schema.find("type");
        let market = kind.filter(|_| is_wordy && fact.name == "price");
        let market = market.and_then(|kind| Some((kind, self.vocabulary.word(kind, text)?)));
        if let Some((kind, bit)) = market.filter(|(kind, bit)| kind.words_in(*bit) == ["market"]) {
            // Blotters write `MKT` where the price would be.
            if !order.is_given(kind) {
                order.set(kind, Value::Word(bit));
            }
        } else if is_wordy
            && (!fact.is_number()
                || self.vocabulary.is_not_given(text)
                || self.vocabulary.word(fact, text).is_some())
        {
            let bit = word(self.vocabulary, fact, text)?;
            if !bit.is_empty() {
                order.set(fact, Value::Word(bit));
            }
        } else if text != self.vocabulary.no_price {
            let mark = self.reading.notation.mark_of(record.kind(column));
            let mut amount = read_scaled(text, mark, scale)?;
            if fact.declared.signed {
                amount.0 = amount.0.abs();
            }
            order.set(fact, fact.number(amount)?);
        }
        Ok(())
    }

    /// `day` is for a row that has a time of day and no date.
    #[inline(always)]
    pub fn moment(
        &mut self,
        record: &Record<'_>,
        day: Option<Day>,
    ) -> Result<Option<Moment>, Fault> {
        let column = if record.bytes(self.columns.timestamp).is_empty() {
            self.columns.date
        } else {
            self.columns.timestamp
        };
        match Written::from_iso(record.bytes(column)) {
            Some(written)
                if self.columns.time.is_none() && self.reading.notation.pattern.is_none() =>
            {
                self.in_zone(written, column)
            }
            _ => self.moment_from_text(record, day),
        }
    }

    #[inline(never)]
    fn moment_from_text(
        &mut self,
        record: &Record<'_>,
        day: Option<Day>,
    ) -> Result<Option<Moment>, Fault> {
        let Columns { date, time, .. } = self.columns;
        let timestamp = self.columns.timestamp;
        let mut column = self.text(record, timestamp).map_or(date, |_| timestamp);
        let mut written = self.date(record, column)?;
        let clock = self.text(record, time);
        if let Some((stamp, text)) = written.filter(|_| column == date).zip(clock) {
            written = Some(self.zones.as_a_date(stamp, text).map_or(stamp, Written::on));
        }
        let untimed_day = written.map_or(day, |written| {
            written.nanos.is_none().then_some(written.day)
        });
        if let Some((day, text)) = untimed_day.zip(clock) {
            column = time;
            let timed = Written::at_time(day, text);
            written = Some(timed.map_err(|error| self.in_column(time, error))?);
        }
        written.map_or(Ok(None), |written| self.in_zone(written, column))
    }

    #[inline(always)]
    fn in_zone(
        &mut self,
        written: Written,
        column: Option<usize>,
    ) -> Result<Option<Moment>, Fault> {
        let moment = self.zones.moment(written);
        Ok(Some(moment.map_err(|error| self.in_column(column, error))?))
    }

    fn date(&self, record: &Record<'_>, column: Option<usize>) -> Result<Option<Written>, Fault> {
        let (notation, Some(text)) = (&self.reading.notation, self.text(record, column)) else {
            return Ok(None);
        };
        notation.check_order(text).map_err(Fault::Stop)?;
        let date = notation.date(text, record.kind(column));
        Ok(Some(date.map_err(|error| self.in_column(column, error))?))
    }

    pub fn day(&self, record: &Record<'_>, field: Field) -> Result<Option<Day>, Fault> {
        let written = self.date(record, self.column(field))?;
        Ok(written.map(|written| written.day))
    }

    #[inline(always)]
    pub fn exchange(&mut self, record: &Record<'_>) -> Result<Option<ExchangeId>> {
        let column = self.columns.exchange;
        let history = self.reading.history;
        let vocabulary = self.vocabulary;
        let read = || match record.cell(column).trim() {
            name if vocabulary.is_not_given(name) => Ok(None),
            name => history.exchange(name).map(Some),
        };
        self.exchanges
            .get(record, column, read)
            .map_err(|error| self.in_column(column, error))
    }

    /// The exchange as it is written.
    #[inline]
    pub fn venue<'r>(&self, record: &Record<'r>) -> Option<&'r str> {
        if record.bytes(self.columns.exchange).is_empty() {
            None
        } else {
            self.text(record, self.columns.exchange)
        }
    }

    /// From the symbol; or else from the root, expiration, strike and right; or else from the description.
    #[inline]
    pub fn series<'r>(&mut self, record: &Record<'r>) -> Option<Series<'r>> {
        let long = |column: Option<usize>| Some(record.cell(column)).filter(|text| text.len() > 8);
        let whole = |column| long(column).and_then(Series::parse);
        whole(self.columns.symbol)
            .or_else(|| self.series_from_parts(record))
            .or_else(|| whole(self.columns.description))
    }

    fn series_from_parts<'r>(&mut self, record: &Record<'r>) -> Option<Series<'r>> {
        let expiration = self.columns.expiration;
        let strike = self.columns.strike;
        let is_call = is_call(record.cell(self.columns.right).trim())?;
        let notation = &self.reading.notation;
        let text = record.cell(expiration).trim();
        let read = || {
            let written = notation
                .date(text, record.kind(expiration))
                .or_else(|_| Written::parse(text, notation.order));
            written.map(|written| written.day)
        };
        let expiration = self.expirations.get(record, expiration, read).ok()?;
        let mark = notation.mark_of(record.kind(strike));
        let strike = Amount::from_digits(record.bytes(strike), mark)
            .filter(|strike| strike.is_whole_thousandths())
            .or_else(|| read_number(record.cell(strike), mark).ok())?;
        let class = record.cell(self.columns.class).trim();
        let ticker = self.symbol(record);
        // An adjusted root such as `XYZ1` is the underlying's and a little more.
        let is_adjusted = ticker.starts_with(class) && ticker.len() <= class.len() + 2;
        let root = if class.is_empty() || is_adjusted {
            ticker
        } else {
            class
        };
        Series::new(root, expiration, is_call, strike)
    }

    pub fn has_series_parts(&self, record: &Record<'_>) -> bool {
        let is_given = |column: Option<usize>| self.text(record, column).is_some();
        let strike = self.text(record, self.columns.strike);
        strike.is_some_and(|text| text.contains(|digit| matches!(digit, '1'..='9')))
            || is_given(self.columns.expiration)
            || is_call(record.cell(self.columns.right).trim()).is_some()
    }

    /// For a quote that names no series: it is a stock's, or it is broken.
    #[cold]
    pub fn lack_of_series(&self, record: &Record<'_>) -> Fault {
        let symbol = self.symbol(record);
        if symbol.len() <= LONGEST_TICKER && !self.has_series_parts(record) {
            return Fault::Skipped("no option series".into());
        }
        let name = self
            .text(record, self.columns.symbol)
            .or(self.class(record));
        let [name, part] = [quoted(name.unwrap_or_default()), self.missing_part(record)];
        Fault::error(format!("the option series of {name} cannot be read{part}"))
    }

    /// Ends an error about a row's series with the part that is missing or unreadable, if that can be told.
    #[cold]
    pub fn missing_part(&self, record: &Record<'_>) -> String {
        if !self.has_series_parts(record) {
            let texts = [self.symbol(record), self.cell(record, Field::Description)];
            let lacking = texts.into_iter().find_map(Series::lacking);
            return lacking.map_or_else(String::new, |part| format!(": it has no {part}"));
        }
        let notation = &self.reading.notation;
        let (expiration, strike) = (self.columns.expiration, self.columns.strike);
        let date = notation.date(record.cell(expiration).trim(), record.kind(expiration));
        let right = self.text(record, self.columns.right);
        let amount = read_number(record.cell(strike), notation.mark_of(record.kind(strike)));
        let is_strike = amount.is_ok_and(|amount| amount.0 >= 0 && amount.is_whole_thousandths());
        let root = self.class(record);
        let parts = [
            ("root", root, root.is_some_and(Series::is_root)),
            ("expiration", self.text(record, expiration), date.is_ok()),
            ("strike", self.text(record, strike), is_strike),
            (
                "right (call or put)",
                right,
                right.and_then(is_call).is_some(),
            ),
        ];
        let faults = parts.into_iter().filter(|(.., is_read)| !is_read);
        let faults = faults.map(|(part, text, _)| match text {
            Some(text) => format!("{} is no {part}", quoted(text)),
            None => format!("it has no {part}"),
        });
        format!(": {}", listed(&Vec::from_iter(faults), "and"))
    }

    /// Or a type, for an order that needs none.
    pub(super) fn has_a_price(&self, record: &Record<'_>) -> bool {
        let schema = &self.reading.history.schema;
        let column = |name| self.column(Field::Fact(schema.find(name)?.id));
        self.text(record, column("price")).is_some() || self.text(record, column("type")).is_some()
    }

    pub fn symbol<'r>(&self, record: &Record<'r>) -> &'r str {
        record.cell(self.columns.symbol).trim()
    }

    /// The class's own column, or else the symbol's root, or else the description's.
    pub fn class<'r>(&self, record: &Record<'r>) -> Option<&'r str> {
        let name = |column: Option<usize>| {
            Some(record.cell(column).trim()).filter(|text| !self.vocabulary.is_no_ticker(text))
        };
        let root = |text: &'r str| Series::parse(text).map(|series| series.root);
        name(self.columns.class)
            .or_else(|| name(self.columns.symbol).and_then(root))
            .or_else(|| name(self.columns.description).and_then(root))
            .or_else(|| name(self.columns.symbol))
    }

    #[inline]
    pub fn order_id<'r>(&self, record: &Record<'r>) -> Option<&'r str> {
        Some(record.cell(self.columns.order_id).trim()).filter(|id| !id.is_empty())
    }

    #[inline]
    pub fn status(&mut self, record: &Record<'_>) -> StatusCell {
        let column = self.columns.status;
        let vocabulary = self.vocabulary;
        let read = || match record.cell(column).trim() {
            text if vocabulary.is_not_given(text) => Ok(StatusCell::Nothing),
            text => ResponseWords::get().map(|words| match words.status(text) {
                Some(status) => StatusCell::Status(status),
                None => StatusCell::Unknown,
            }),
        };
        let status = self.statuses.get(record, column, read);
        match status.unwrap_or(StatusCell::Unknown) {
            // What is left of an order that traded may be cancelled.
            StatusCell::Status(Status::Cancelled | Status::CancelledByExchange)
                if self.has_traded(record) =>
            {
                StatusCell::Status(Status::Filled)
            }
            status => status,
        }
    }

    fn has_traded(&self, record: &Record<'_>) -> bool {
        let filled = self.cell(record, Field::FilledQuantity);
        read_number(filled, self.reading.notation.mark).is_ok_and(|filled| filled != Amount::ZERO)
    }

    /// From its own column, or else from what follows the status.
    pub fn reject_reason<'r>(&self, record: &Record<'r>) -> Option<&'r str> {
        let after_status =
            || Some(ResponseWords::split_status(record.cell(self.columns.status).trim())?.1);
        self.text(record, self.columns.reject_reason)
            .or_else(after_status)
            .filter(|reason| !reason.is_empty())
    }

    /// Each name that the row gives its member, the most exact first.
    pub fn members<'r>(&self, record: &Record<'r>) -> impl Iterator<Item = &'r str> + Clone {
        let columns = self.members.iter();
        columns.filter_map(|column| self.text(record, Some(*column)))
    }
}

fn cell_of(cells: &[(Field, usize)], field: Field) -> Option<usize> {
    let found = cells.iter().find(|(own, _)| *own == field);
    found.map(|(_, cell)| *cell)
}

fn namesakes<'a>(reading: &FileReading<'a>) -> Vec<(Field, &'a Fact)> {
    if reading.purpose() != Purpose::Orders {
        return Vec::new();
    }
    let schema = &reading.history.schema;
    let read = reading.history.reads();
    let fields = Purpose::Orders.fields(schema).into_iter();
    let named = fields.filter(|field| !matches!(field, Field::Fact(_)));
    named
        .filter_map(|field| Some((field, schema.find(field.name(schema))?)))
        // A column that gives the fact itself has been read.
        .filter(|(field, fact)| {
            fact.mask.meets(read)
                && (field.is_of_series() || !reading.plan.has(Field::Fact(fact.id)))
        })
        .collect()
}

/// The value's bit, or none if it is not given.
#[cold]
fn word(vocabulary: &Vocabulary, fact: &Fact, text: &str) -> Result<ValueSet> {
    vocabulary
        .word(fact, text)
        .or(vocabulary.is_not_given(text).then_some(ValueSet::EMPTY))
        .map_or_else(|| fact.word_bit(text), Ok)
}

#[cold]
fn in_column(
    reading: &FileReading<'_>,
    origins: &[Option<usize>],
    cell: Option<usize>,
    error: Error,
) -> Error {
    match cell.and_then(|cell| *origins.get(cell)?) {
        Some(column) => error.within(format!("column {}", reading.label(column))),
        None => error,
    }
}
