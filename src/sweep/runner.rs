//! Runs a spec's cells: on threads, from saved results, or a slice of them.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Mutex;

use indicatif::{ProgressBar, ProgressStyle};

use super::dataset::Dataset;
use super::store::{self, Saved};
use super::{Cell, CellResult, Spec, SweepError};

/// Slice `index` of `count`, from 1.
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

/// How to run. None of it changes a result.
#[derive(Debug)]
pub(crate) struct Execution {
    pub(crate) threads: NonZeroUsize,
    pub(crate) resume: Option<PathBuf>,
    pub(crate) shard: Option<Shard>,
}

/// A spec with its tables read.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub(crate) spec: Spec,
    /// One for each workload that has a file.
    datasets: Vec<Option<Dataset>>,
}

/// Every cell of a sweep, with its result unless it is missing.
pub(crate) type Finished<'a> = Vec<(Cell<'a>, Option<CellResult>)>;

impl Sweep {
    /// Finds everything that is wrong with the input before any cell runs.
    pub(crate) fn new(spec: Spec) -> Result<Self, SweepError> {
        let load = |workload: &super::Workload| {
            workload.file.as_ref().map(|path| Dataset::load(workload, path)).transpose()
        };
        let sweep =
            Self { datasets: spec.workloads.iter().map(load).collect::<Result<_, _>>()?, spec };
        sweep.cells()?;
        Ok(sweep)
    }

    /// What a user should know of how the tables were read.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.datasets.iter().flatten().flat_map(|dataset| dataset.notes.clone()).collect()
    }

    fn cells(&self) -> Result<Vec<Cell<'_>>, SweepError> {
        let by_workload = self
            .spec
            .workloads
            .iter()
            .zip(&self.datasets)
            .map(|(workload, dataset)| Cell::all(workload, dataset.as_ref()));
        Ok(by_workload.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(crate) fn run(&self, execution: &Execution) -> Result<Finished<'_>, SweepError> {
        let cells = self.cells()?;
        let saved = |cell: &Cell<'_>| match store::load(execution.resume.as_ref()?, &cell.key()) {
            Saved::Whole(result) => Some(result),
            Saved::Absent => None,
            Saved::Damaged(path) => {
                eprintln!("warning: {} is damaged, so its cell counts as not done", path.display());
                None
            }
        };
        let mut results: Vec<_> = cells.iter().map(saved).collect();
        // Large cells go first, so that threads and shards end together.
        let mut order: Vec<usize> = (0..cells.len()).collect();
        order.sort_by_key(|&index| Reverse(cells[index].n * cells[index].dim));
        let Shard { index, count } = execution.shard.unwrap_or(Shard { index: 1, count: 1 });
        let mine: Vec<usize> = order
            .into_iter()
            .skip(index - 1)
            .step_by(count)
            .filter(|&cell| results[cell].is_none())
            .collect();
        for (index, result) in self.compute(&cells, &mine, execution)? {
            results[index] = Some(result);
        }
        Ok(cells.into_iter().zip(results).collect())
    }

    /// Each worker has a thread pool of its own, so that no cell ever runs on another's clock.
    fn compute(
        &self,
        cells: &[Cell<'_>],
        wanted: &[usize],
        execution: &Execution,
    ) -> Result<Vec<(usize, CellResult)>, SweepError> {
        let style =
            ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len} cells, {elapsed}")
                .map_err(SweepError::from)?;
        let progress = ProgressBar::new(wanted.len() as u64)
            .with_style(style)
            .with_prefix(self.spec.name.clone());
        progress.enable_steady_tick(std::time::Duration::from_millis(500));
        let workers = execution.threads.get().min(wanted.len());
        let threads_each =
            if self.spec.is_timed() { 1 } else { execution.threads.get() / workers.max(1) };
        let queue = Mutex::new(wanted.iter().copied());
        let next = || queue.lock().ok()?.next();
        let work = || {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads_each)
                .build()
                .map_err(SweepError::from)?;
            let finish = |index: usize| {
                let result = pool.install(|| cells[index].run())?;
                if let Some(folder) = &execution.resume {
                    store::save(folder, &cells[index].key(), &result).map_err(SweepError::from)?;
                }
                progress.inc(1);
                Ok((index, result))
            };
            let done: Result<Vec<_>, SweepError> = std::iter::from_fn(next).map(finish).collect();
            // After an error, leave the other workers nothing more to start.
            while next().is_some() {}
            done
        };
        let done = std::thread::scope(|scope| {
            let handles: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
            let join = |handle: std::thread::ScopedJoinHandle<'_, _>| {
                handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            handles.into_iter().map(join).collect::<Result<Vec<_>, _>>()
        });
        progress.finish_and_clear();
        Ok(done?.concat())
    }
}
