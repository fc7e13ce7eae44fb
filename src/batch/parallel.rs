//! Works on chunks on every core, and commits the results in the file's order.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::{Error, Result};

struct Turns<F> {
    next: u64,
    commit: F,
    failure: Option<Error>,
}

/// `fill` gives the next chunk, or false. Each worker gets a thread. What `commit` sees does not depend on how many there are.
pub fn in_order<Chunk: Default, W: Send>(
    fill: impl FnMut(&mut Chunk) -> Result<bool> + Send,
    workers: &mut [W],
    work: impl Fn(&mut W, &mut Chunk) + Sync,
    commit: impl FnMut(&mut W) -> Result<()> + Send,
) -> Result<()> {
    let source = Mutex::new((fill, 0_u64));
    let turns = Mutex::new(Turns {
        next: 0,
        commit,
        failure: None,
    });
    let turn_passed = Condvar::new();
    let run = |worker: &mut W| {
        let mut chunk = Chunk::default();
        loop {
            let (filled, number) = {
                let (fill, taken) = &mut *locked(&source);
                *taken += 1;
                (fill(&mut chunk), *taken - 1)
            };
            match filled {
                Ok(false) => return,
                Ok(true) => work(worker, &mut chunk),
                Err(_) => {}
            }
            let waited = turn_passed.wait_while(locked(&turns), |turns| {
                turns.next != number && turns.failure.is_none()
            });
            let mut turns = waited.unwrap_or_else(PoisonError::into_inner);
            if turns.failure.is_none() {
                turns.failure = filled.and_then(|_| (turns.commit)(worker)).err();
            }
            turns.next += 1;
            turn_passed.notify_all();
            if turns.failure.is_some() {
                return;
            }
        }
    };
    thread::scope(|scope| {
        if let [first, others @ ..] = workers {
            // A thread that cannot start only leaves more chunks for the others.
            others.iter_mut().for_each(|worker| {
                drop(thread::Builder::new().spawn_scoped(scope, || run(worker)))
            });
            run(first);
        }
    });
    locked(&turns).failure.take().map_or(Ok(()), Err)
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs 200 chunks of uneven work, and returns those that were committed.
    fn run(threads: usize, unreadable: u32, refused: u32) -> (Vec<u32>, Result<()>) {
        let mut numbers = 0..200;
        let mut committed = Vec::new();
        let fill = |chunk: &mut u32| match numbers.next() {
            Some(number) if number == unreadable => Err(Error::new("unreadable")),
            next => Ok(next.map(|number| *chunk = number).is_some()),
        };
        let work = |held: &mut u32, chunk: &mut u32| {
            (0..*chunk * 7 % 13).for_each(|_| thread::yield_now());
            *held = *chunk;
        };
        let commit = |held: &mut u32| {
            if *held == refused {
                return Err(Error::new("refused"));
            }
            committed.push(*held);
            Ok(())
        };
        let result = in_order(fill, &mut vec![0; threads], work, commit);
        (committed, result)
    }

    #[test]
    fn chunks_are_committed_in_order_on_any_number_of_threads() {
        for threads in [1, 2, 3, 16] {
            assert_eq!(run(threads, 200, 200), ((0..200).collect(), Ok(())));
        }
    }

    #[test]
    fn the_first_failure_in_the_file_wins_and_nothing_after_it_is_committed() {
        for threads in [1, 2, 16] {
            assert_eq!(
                run(threads, 51, 50),
                ((0..50).collect(), Err(Error::new("refused")))
            );
            assert_eq!(
                run(threads, 50, 51),
                ((0..50).collect(), Err(Error::new("unreadable")))
            );
        }
    }
}
