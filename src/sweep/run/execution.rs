//! Runs a sweep's cells on several threads, reusing saved results. A shard runs only its share of the cells.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Mutex;
use std::time::Duration;

use super::store;
use crate::progress::Progress;
use crate::sweep::cells::cell::Cell;
use crate::sweep::cells::results::CellResult;
use crate::sweep::cells::{accuracy, hardware, memory, timed};
use crate::sweep::error::SweepError;
use crate::sweep::spec::file::Spec;

/// Share number `index` of `count`, counted from 1, as in `--shard 2/3`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (index, count) = text.split_once('/')?;
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        parse()
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected K/N with K from 1 to N, such as 2/3")
    }
}

/// How to run a sweep. None of these options changes a result.
#[derive(Debug, Clone)]
pub(crate) struct Execution {
    pub(crate) threads: NonZeroUsize,
    pub(crate) resume: Option<PathBuf>,
    pub(crate) shard: Option<Shard>,
}

/// Every cell of a sweep, with its result unless it is missing.
pub(crate) type Finished<'a> = Vec<(Cell<'a>, Option<CellResult>)>;

impl Execution {
    /// Fills in the missing cells that are saved by now, by an earlier run or by another shard.
    pub(super) fn gather(&self, finished: &mut Finished<'_>) {
        let Some(folder) = &self.resume else { return };
        for (cell, result) in finished.iter_mut().filter(|(_, result)| result.is_none()) {
            let epsilons = &cell.workload.accuracy.epsilon;
            let saved = store::find(folder, cell).whole();
            let complete = saved.filter(|saved| saved.lacking(epsilons).is_empty());
            *result = complete.map(|saved| saved.restricted(epsilons));
        }
    }

    /// Computes the accuracies that the saved cell lacks, and saves the old and the new runs together.
    fn finish(&self, cell: &Cell<'_>) -> Result<CellResult, SweepError> {
        memory::ensure_room_for(cell)?;
        let (workload, folder) = (cell.workload, self.resume.as_deref());
        let result = match workload.timing.seconds {
            Some(seconds) => timed::run(cell, seconds)?,
            None => {
                let saved =
                    folder.and_then(|folder| store::find(folder, cell).whole()).unwrap_or_default();
                match &saved.lacking(&workload.accuracy.epsilon)[..] {
                    // Another shard has just finished it.
                    [] => saved,
                    lacking => accuracy::run(cell, lacking)?.joined(saved),
                }
            }
        };
        let hardware = workload.shows_times().then(hardware::description);
        let result = CellResult { revision: store::REVISION, hardware, ..result };
        if let Some(folder) = folder {
            store::save(folder, cell, &result)?;
        }
        Ok(result.restricted(&workload.accuracy.epsilon))
    }

    pub(super) fn run<'a>(
        &self,
        spec: &Spec,
        cells: &[Cell<'a>],
    ) -> Result<Finished<'a>, SweepError> {
        let mut finished: Finished<'_> = cells.iter().map(|cell| (cell.clone(), None)).collect();
        self.gather(&mut finished);
        // Large cells go first, so that threads and shards end together.
        let mut order: Vec<usize> = (0..cells.len()).collect();
        order.sort_by_key(|&index| Reverse(cells[index].effort()));
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        let mine: Vec<usize> = order
            .into_iter()
            .skip(index - 1)
            .step_by(count)
            .filter(|&cell| finished[cell].1.is_none())
            .collect();
        // A cell that cannot fit is refused before hours go into the others.
        let mut in_order = mine.clone();
        in_order.sort_unstable();
        in_order.into_iter().try_for_each(|index| memory::ensure_room_for(&cells[index]))?;
        for (index, result) in self.compute(spec, cells, &mine)? {
            finished[index].1 = Some(result);
        }
        Ok(finished)
    }

    /// Computes the `wanted` cells. Each worker has its own thread pool, so that work stealing never adds one
    /// cell's work to another's measured time.
    fn compute(
        &self,
        spec: &Spec,
        cells: &[Cell<'_>],
        wanted: &[usize],
    ) -> Result<Vec<(usize, CellResult)>, SweepError> {
        let workers = self.threads.get().min(wanted.len());
        let efforts = wanted.iter().map(|&index| cells[index].effort());
        let expected = spec
            .is_timed()
            .then(|| Duration::from_millis(efforts.clone().sum::<u64>() / workers.max(1) as u64));
        let progress = Progress::new(&spec.name, "cells", efforts, expected);
        let threads_each = if spec.shows_times() { 1 } else { self.threads.get() / workers.max(1) };
        let queue = Mutex::new(wanted.iter().copied());
        let next = || queue.lock().ok()?.next();
        let work = || {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads_each)
                .build()
                .map_err(SweepError::of_thread)?;
            let finish = |index: usize| {
                let result = pool.install(|| self.finish(&cells[index]))?;
                progress.finish_one(cells[index].effort());
                Ok((index, result))
            };
            let done: Result<Vec<_>, SweepError> = std::iter::from_fn(next).map(finish).collect();
            // After an error, leave the other workers nothing more to start.
            while next().is_some() {}
            done
        };
        let done = std::thread::scope(|scope| {
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, work);
            // If only some threads could start, those do all the work.
            let mut handles = (0..workers).map(start).collect::<Vec<_>>();
            if handles.iter().any(Result::is_ok) {
                handles.retain(Result::is_ok);
            }
            let join = |handle: std::io::Result<std::thread::ScopedJoinHandle<'_, _>>| {
                let ended = handle.map_err(SweepError::of_thread)?.join();
                ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            handles.into_iter().map(join).collect::<Result<Vec<_>, _>>()
        });
        Ok(done?.concat())
    }
}
