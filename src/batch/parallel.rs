//! Works on chunks on every core, and commits the results in the file's order.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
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
    let take_chunks = |worker: &mut W| {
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
    // A thread that panics never takes its turn, so the others must be told not to wait for it.
    let run = |worker: &mut W| {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(|| take_chunks(worker))) {
            locked(&turns).failure = Some(Error::new("a thread panicked"));
            turn_passed.notify_all();
            resume_unwind(panic);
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
    fn a_panic_in_any_step_ends_every_thread() {
        for step in ["fill", "work", "commit"] {
            let (sender, ended) = std::sync::mpsc::channel();
            thread::spawn(move || {
                let pass = |own: &str, chunk: u32| assert!(own != step || chunk != 50);
                let mut numbers = 0..;
                let fill = |chunk: &mut u32| {
                    *chunk = numbers.next().unwrap();
                    pass("fill", *chunk);
                    Ok(true)
                };
                let work = |held: &mut u32, chunk: &mut u32| {
                    *held = *chunk;
                    pass("work", *chunk);
                };
                let commit = |held: &mut u32| {
                    pass("commit", *held);
                    Ok(())
                };
                let run = AssertUnwindSafe(|| in_order(fill, &mut [0; 4], work, commit));
                sender.send(catch_unwind(run).is_err())
            });
            assert_eq!(
                ended.recv_timeout(std::time::Duration::from_secs(120)),
                Ok(true),
                "{step}"
            );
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
