//! One pass over the orders, on every core.

use super::account::RunAccount;
use super::columns::Column;
use super::kinds::{Found, Kinds};
use super::misreading::MisreadCounts;
use super::row::{Cells, OrderRow};
use super::run::Batch;
use super::sink::{RowWriter, Shape, Sink};
use crate::error::Result;
use crate::evaluate::{Answer, DateRanges};
use crate::fact::Fact;
use crate::input::{Block, Classifier, Fault, Part, Record, RowReader, Sorted};
use crate::tally::Merge;

/// What a pass does with each order.
pub(super) trait Task: Sync {
    type Tally: Default + Merge + Send;
    /// The columns that it adds, besides those of the quotes and the notices.
    const COLUMNS: &[Column];
    /// The columns that come after all others.
    const LAST_COLUMNS: &[Column] = &[];
    /// Whether all that it does with a row follows from one answer, so that it can repeat itself.
    const REPEATS: bool = false;

    fn take(
        &self,
        tally: &mut Self::Tally,
        row: &OrderRow,
        cells: Cells<'_, '_>,
        out: Option<&mut RowWriter<'_>>,
    ) -> Result<(), Fault>;

    /// The one answer, for a task that repeats itself.
    fn answer_to(&self, _: &OrderRow) -> Option<Answer<'_>> {
        None
    }

    /// Counts a row that it has taken so many more times.
    fn repeat(&self, _: &mut Self::Tally, _: &OrderRow, _times: u64) {}
}

/// What one thread has.
struct Worker<'a, T: Task> {
    batch: &'a Batch<'a>,
    task: &'a T,
    row: OrderRow,
    writer: Option<RowWriter<'a>>,
    /// The price, the bid and the offer.
    prices: Option<[&'a Fact; 3]>,
    counts: MisreadCounts,
    tally: T::Tally,
}

/// What spares most rows the slow path.
struct FastPath<'a> {
    classifier: Classifier<'a>,
    sorted: Vec<Sorted>,
    kinds: Kinds,
    /// Where the price, the bid and the offer are among a row's numbers.
    prices: [usize; 3],
}

/// Reads every row, once, and returns the total of the threads' tallies. A pipe can be read again unless this `is_last`.
pub(super) fn run<T: Task>(
    batch: &Batch<'_>,
    task: &T,
    mut sink: Option<Sink<'_>>,
    is_last: bool,
) -> Result<(RunAccount, T::Tally)> {
    let columns = [T::COLUMNS, T::LAST_COLUMNS];
    let shape = sink.as_mut().map(|sink| sink.start(batch, columns));
    let shape = shape.transpose()?;
    let find = |name| batch.engine.history.schema.find(name);
    let prices = || Some([find("price")?, find("nbb")?, find("nbo")?]);
    let can_repeat = T::REPEATS && shape.as_ref().is_none_or(Shape::can_repeat);
    let (mut read, threads) = batch.scanner.run(
        &batch.orders,
        is_last,
        |reader| {
            let worker = Worker {
                batch,
                task,
                row: OrderRow::default(),
                writer: shape.as_ref().map(RowWriter::new),
                prices: prices(),
                counts: MisreadCounts::default(),
                tally: T::Tally::default(),
            };
            let fast = can_repeat.then(|| FastPath::of(batch, reader, prices()?));
            (worker, fast.flatten())
        },
        |reader, (worker, fast_path), chunk| {
            let width = fast_path
                .as_ref()
                .map(|fast_path| fast_path.classifier.width);
            chunk.each_part(width, |part| match (part, fast_path.as_mut()) {
                (Part::Record(record), _) => _ = worker.take(reader, record),
                (Part::Block(block), Some(fast_path)) => {
                    worker.take_block(reader, block, fast_path)
                }
                (Part::Block(_), None) => {}
            })
        },
        |(worker, _)| match worker.writer.as_mut().zip(sink.as_mut()) {
            Some((writer, sink)) => writer.drain_into(sink),
            None => Ok(()),
        },
    )?;
    batch.check_unchanged()?;
    let mut counts = MisreadCounts::default();
    let mut total = T::Tally::default();
    for (mut worker, fast_path) in threads {
        for kind in fast_path.iter().flat_map(|fast_path| &fast_path.kinds.all) {
            read.used += kind.repeats;
            worker.counts.see_kind(&kind.first, kind.repeats);
            task.repeat(&mut worker.tally, &kind.first, kind.repeats);
        }
        counts.merge(worker.counts);
        total.merge(worker.tally);
    }
    Ok((RunAccount::new(batch, &read, &counts), total))
}

impl<'r> FastPath<'r> {
    /// `None` unless a row's own cells give all that differs between rows.
    fn of(batch: &Batch<'_>, reader: &RowReader<'r>, prices: [&Fact; 3]) -> Option<Self> {
        if batch.quotes.is_some()
            || batch.reference.is_some()
            || prices.iter().any(|fact| batch.options.facts.is_given(fact))
        {
            return None;
        }
        let classifier = reader.classifier(DateRanges::of(&batch.engine.history))?;
        Some(Self {
            prices: prices.map(|fact| classifier.place_of(fact).unwrap_or(Sorted::NUMBERS - 1)),
            classifier,
            sorted: Vec::new(),
            kinds: Kinds::default(),
        })
    }
}

impl<T: Task> Worker<'_, T> {
    /// The slow path. Returns whether the row was an order.
    #[inline(never)]
    fn take(&mut self, reader: &mut RowReader<'_>, record: &Record<'_>) -> bool {
        let row = &mut self.row;
        let taken = reader.read(
            record,
            #[inline(always)]
            |fields, mapped| {
                self.batch.read(fields, mapped, row)?;
                let cells = Cells {
                    record,
                    fields,
                    mapped,
                };
                self.task
                    .take(&mut self.tally, row, cells, self.writer.as_mut())
            },
        );
        match (&taken, &mut self.writer) {
            (Ok(()), _) => self.counts.see(row, self.prices),
            (Err(fault), Some(writer)) => writer.unread(record, fault),
            (Err(_), None) => {}
        }
        taken.is_ok()
    }

    #[inline(never)]
    fn take_block(
        &mut self,
        reader: &mut RowReader<'_>,
        block: &Block<'_>,
        fast_path: &mut FastPath<'_>,
    ) {
        let FastPath {
            classifier,
            sorted,
            kinds,
            prices,
        } = fast_path;
        classifier.sort(block, sorted);
        for (index, row) in sorted.iter().enumerate() {
            match kinds.find(row) {
                Found::Known(kind) => {
                    kind.repeats += 1;
                    self.counts
                        .see_prices(prices.map(|place| row.numbers[place % Sorted::NUMBERS]));
                    if let Some(writer) = &mut self.writer {
                        writer.repeated(&block.record(index), &kind.results);
                    }
                }
                found => {
                    let is_new = matches!(found, Found::New);
                    let record = block.record(index);
                    if !reader.passes_over(&record) && self.take(reader, &record) && is_new {
                        self.teach(kinds, classifier, row);
                    }
                }
            }
        }
    }

    /// Makes a kind of the row that was just taken.
    #[cold]
    fn teach(&self, kinds: &mut Kinds, classifier: &Classifier<'_>, sorted: &Sorted) {
        if let Some(answer) = self.task.answer_to(&self.row) {
            let results = match &self.writer {
                Some(writer) => writer.last_results(&answer),
                None => Some(String::new()),
            };
            let history = &self.batch.engine.history;
            let evaluator = answer.evaluator;
            kinds.learn(history, evaluator, classifier, sorted, &self.row, results);
        }
    }
}
