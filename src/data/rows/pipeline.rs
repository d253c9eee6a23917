//! Shares the blocks of a file among the threads.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, sync_channel};

use rayon::Yield;

/// The most items that are drawn but not yet taken.
pub(crate) const MOST_AHEAD: usize = 8;

/// Runs this thread's queued jobs until the result arrives. `None` if the job that makes it panicked.
fn help_until<T>(result: &Receiver<T>) -> Option<T> {
    loop {
        match result.try_recv() {
            Ok(result) => return Some(result),
            Err(_) if rayon::yield_local() == Some(Yield::Executed) => {}
            // Another thread has the job.
            Err(_) => return result.recv().ok(),
        }
    }
}

/// Maps the items on all threads, while one thread draws more and hands the results to `take` in their order.
pub(crate) fn map_in_order<I: Send, T: Send, E: Send>(
    items: impl Iterator<Item = I> + Send,
    map: &(impl Fn(I) -> T + Sync),
    mut take: impl FnMut(T) -> Result<(), E> + Send,
) -> Result<(), E> {
    rayon::scope_fifo(|scope| {
        let ahead = MOST_AHEAD.min(3 * rayon::current_num_threads());
        let (mut items, mut results) = (items.fuse(), VecDeque::new());
        loop {
            for item in items.by_ref().take(ahead - results.len()) {
                let (sender, result) = sync_channel(1);
                // After an error the receiver is gone, so the send may fail.
                scope.spawn_fifo(move |_| _ = sender.send(map(item)));
                results.push_back(result);
            }
            // The scope passes on a panic.
            let Some(result) = results.pop_front().as_ref().and_then(help_until) else {
                return Ok(());
            };
            take(result)?;
        }
    })
}

#[cfg(test)]
#[test]
fn results_come_in_order_and_an_error_stops_the_drawing() {
    for threads in [1, 3, 16] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (mut drawn, mut taken) = (0, Vec::new());
        let take = |square| (square < 10_000).then(|| taken.push(square)).ok_or(square);
        let items = (0..1000).inspect(|_| drawn += 1);
        assert_eq!(pool.install(|| map_in_order(items, &|item| item * item, take)), Err(10_000));
        assert!(taken.into_iter().eq((0..100).map(|item| item * item)));
        assert!(drawn <= 100 + MOST_AHEAD);
    }
}
