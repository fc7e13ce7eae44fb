//! One pass over a file's rows on every core, whose results come in the file's order.

use super::{Progress, parallel};
use crate::error::Result;
use crate::input::{Chunk, Fields, FileReading, Passed, Record, RowReader, RowTally};
use crate::tally::Merge;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub threads: usize,
    pub progress: Progress<'a>,
}

impl Scanner<'_> {
    /// Each thread gets a reader and a state. `commit` sees the state after each chunk, unless a row stops the run.
    /// A pipe can be read again unless this pass `is_last`.
    pub fn run<'r, S: Send>(
        self,
        file: &'r FileReading<'r>,
        is_last: bool,
        start: impl Fn(&RowReader<'r>) -> S,
        work: impl Fn(&mut RowReader<'r>, &mut S, &mut Chunk) -> Passed + Sync,
        mut commit: impl FnMut(&mut S) -> Result<()> + Send,
    ) -> Result<(RowTally, Vec<S>)> {
        let reader = RowReader::new(file);
        let thread = |_| (reader.clone(), start(&reader));
        let mut threads: Vec<_> = (0..self.threads).map(thread).collect();
        let mut chunks = file.table.rows.chunks(is_last)?;
        parallel::in_order(
            |chunk| chunks.next_into(chunk),
            &mut threads,
            |(reader, state), chunk| {
                let passed = work(reader, state, chunk);
                reader.tally.passed.merge(passed);
            },
            |(reader, state)| {
                (self.progress)(&file.table.rows.input);
                reader.tally.check().and_then(|()| commit(state))
            },
        )?;
        let mut rows = RowTally::default();
        let mut states = Vec::new();
        for (reader, state) in threads {
            rows.merge(reader.tally);
            states.push(state);
        }
        Ok((rows, states))
    }

    /// `find` makes items of a row, and `take` gets them all in order.
    pub fn each<'r, T: Send>(
        self,
        file: &'r FileReading<'r>,
        is_last: bool,
        find: impl Fn(&mut RowReader<'r>, &Record<'_>, &mut Vec<T>) + Sync,
        mut take: impl FnMut(T) + Send,
    ) -> Result<()> {
        let commit = |items: &mut Vec<T>| {
            items.drain(..).for_each(&mut take);
            Ok(())
        };
        let work = |reader: &mut RowReader<'r>, items: &mut Vec<T>, chunk: &mut Chunk| {
            chunk.each_record(|record| find(reader, record, items))
        };
        self.run(file, is_last, |_| Vec::new(), work, commit)
            .map(drop)
    }

    /// What `find` makes of each row, whatever is wrong with the row. The deciding pass reports that.
    pub fn peek<'r, T: Send>(
        self,
        file: &'r FileReading<'r>,
        find: impl Fn(&mut Fields<'r>, &Record<'_>) -> Option<T> + Sync,
    ) -> Result<Vec<T>> {
        let mut all = Vec::new();
        let peek = |reader: &mut RowReader<'r>, record: &Record<'_>, items: &mut Vec<T>| {
            reader.peek(record, |fields, row| items.extend(find(fields, row)));
        };
        self.each(file, false, peek, |item| all.push(item))?;
        Ok(all)
    }
}
