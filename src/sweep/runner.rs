//! Runs a spec's cells: on threads, from saved results, or a slice of them.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Mutex;
use std::time::Duration;

use super::cell::Cell;
use super::dataset::{Dataset, without_optimum};
use super::error::SweepError;
use super::own::Own;
use super::results::CellResult;
use super::spec::{Spec, check_name};
use super::store::{self, Saved};
use super::workload::Workload;
use super::{accuracy, memory, timed};
use crate::fit::FitWarning;
use crate::output::check_writable;
use crate::points::Points;
use crate::progress::Progress;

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
pub(crate) struct Sweep<'a> {
    pub(crate) spec: Spec,
    /// One for each workload that has a file.
    datasets: Vec<Option<Dataset>>,
    own: Option<Own<'a>>,
}

/// Every cell of a sweep, with its result unless it is missing.
pub(crate) type Finished<'a> = Vec<(Cell<'a>, Option<CellResult>)>;

impl Execution {
    /// Fills in the missing cells that are saved by now, by an earlier run or by another shard.
    pub(crate) fn gather(&self, finished: &mut Finished<'_>) {
        let Some(folder) = &self.resume else { return };
        for (cell, result) in finished.iter_mut().filter(|(_, result)| result.is_none()) {
            let epsilons = &cell.workload.epsilon;
            let saved = store::find(folder, cell).whole();
            let complete = saved.filter(|saved| saved.lacking(epsilons).is_empty());
            *result = complete.map(|saved| saved.restricted(epsilons));
        }
    }

    /// Computes what the saved cell lacks, and saves it with what it had.
    fn finish(&self, cell: &Cell<'_>) -> Result<CellResult, SweepError> {
        memory::ensure_room_for(cell)?;
        let (workload, folder) = (cell.workload, self.resume.as_deref());
        let result = match workload.seconds {
            Some(seconds) => timed::run(cell, seconds)?,
            None => {
                let saved =
                    folder.and_then(|folder| store::find(folder, cell).whole()).unwrap_or_default();
                match &saved.lacking(&workload.epsilon)[..] {
                    // Another shard has just finished it.
                    [] => saved,
                    lacking => accuracy::run(cell, lacking)?.joined(saved),
                }
            }
        };
        let hardware = workload.shows_times().then(timed::hardware);
        let result = CellResult { revision: store::REVISION, hardware, ..result };
        if let Some(folder) = folder {
            store::save(folder, cell, &result).map_err(SweepError::from)?;
        }
        Ok(result.restricted(&workload.epsilon))
    }
}

impl<'a> Sweep<'a> {
    /// Reads the tables. Together with [`Sweep::check`], it finds all that is wrong before any cell runs.
    pub(crate) fn new(mut spec: Spec) -> Result<Self, SweepError> {
        let load = |workload: &Workload| {
            let dataset = workload.file.as_ref().map(|path| Dataset::load(workload, path));
            let mut dataset =
                dataset.transpose().map_err(|error| SweepError(spec.reworded(&error.0)))?;
            for warning in dataset.iter_mut().flat_map(|dataset| &mut dataset.warnings) {
                *warning = spec.reworded(warning);
            }
            Ok(dataset)
        };
        let datasets: Vec<_> =
            spec.workloads.iter().map(load).collect::<Result<_, SweepError>>()?;
        for (index, dataset) in datasets.iter().enumerate() {
            let (workload, columns) =
                (&mut spec.workloads[index], dataset.as_ref().map(|it| it.points.dimension()));
            let settled = workload
                .settle_formula(dataset.as_ref())
                .and_then(|()| workload.check_provable(columns));
            settled.map_err(|cause| spec.fault(&spec.workloads[index].name, &cause))?;
        }
        Ok(Self { datasets, spec, own: None })
    }

    /// One workload on a library user's points, with that user's oracle.
    pub(crate) fn of_own(
        workload: Workload,
        points: Points,
        own: Own<'a>,
    ) -> Result<Self, SweepError> {
        let name = workload.name.clone();
        let workload = check_name(&name).and_then(|()| workload.validated()).map_err(SweepError)?;
        workload.check_provable(Some(points.dimension())).map_err(SweepError)?;
        let datasets = vec![Some(Dataset::of_points(points, &name)?)];
        Ok(Self {
            spec: Spec::of_one(&name, name.clone(), Vec::new(), workload),
            datasets,
            own: Some(own),
        })
    }

    /// One line a table, on how it was read.
    pub(crate) fn readings(&self) -> Vec<&str> {
        let mut lines = Vec::new();
        for line in self.datasets.iter().flatten().flat_map(|dataset| &dataset.readings) {
            lines.extend((!lines.contains(&line.as_str())).then_some(line.as_str()));
        }
        lines
    }

    /// What a user should know of the spec and its tables. Where there are several workloads, each says which.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.spec.warning.clone());
        for (workload, dataset) in self.spec.workloads.iter().zip(&self.datasets) {
            let label =
                (self.datasets.len() > 1).then(|| format!("workload {:?}: ", workload.name));
            let warnings = dataset.iter().flat_map(|dataset| &dataset.warnings);
            lines.extend(warnings.map(|warning| label.clone().unwrap_or_default() + warning));
        }
        lines
    }

    /// Refuses a table on which the gap to an optimum is all that would be measured. Other separable data
    /// draw a warning, since the clock, a gradient's length and the other sizes still mean something.
    fn require_optima(&self) -> Result<Vec<String>, SweepError> {
        let mut warnings = Vec::new();
        for (workload, dataset) in self.spec.workloads.iter().zip(&self.datasets) {
            let Some(warning) = without_optimum(workload, dataset.as_ref()) else { continue };
            match &workload.file {
                Some(path) if workload.loss().is_convex() && !workload.is_timed() => {
                    let cause = self.spec.reworded(&FitWarning::Separable.describe(&[]));
                    return Err(SweepError(format!(
                        "{}: {cause}, to 0.001 say. A sweep measures the way to an optimum, and there is none",
                        path.display()
                    )));
                }
                _ => warnings.push(format!("workload {:?}: {warning}", workload.name)),
            }
        }
        Ok(warnings)
    }

    /// Refuses a sweep that has no optimum, no grid, or no place for its cells. Warns of damaged and outdated cells.
    pub(crate) fn check(&self, execution: &Execution) -> Result<Vec<String>, SweepError> {
        let (mut warnings, mut to_write, mut caveat, mut outdated) =
            (Vec::new(), Vec::new(), None, 0);
        for cell in self.cells()? {
            let Some(folder) = &execution.resume else { break };
            match store::find(folder, &cell) {
                Saved::Whole(saved) => {
                    caveat = caveat.or(cell.caveat(&saved));
                    if saved.lacking(&cell.workload.epsilon).is_empty() {
                        continue;
                    }
                }
                Saved::Absent => {}
                Saved::FirstTouches => outdated += 1,
                Saved::Damaged(path) => {
                    warnings.push(format!(
                        "{} is damaged, so its cell counts as not done",
                        path.display()
                    ));
                }
            }
            to_write.push(store::path(folder, &cell));
        }
        // One new file shows whether the folder takes any.
        let (old, new): (Vec<_>, Vec<_>) = to_write.iter().partition(|path| path.exists());
        let mut tried = old.into_iter().chain(new.into_iter().take(1));
        tried.try_for_each(|path| check_writable(path)).map_err(SweepError::from)?;
        warnings.extend((outdated > 0).then(|| {
            format!(
                "cells saved by version 0.1.0 open, but cannot be used ({outdated} here): they hold the first touch of \
                 epsilon, and a run must now stay within it. They are computed again, and the old files are left as they are"
            )
        }));
        warnings.extend(caveat.map(str::to_owned));
        warnings.extend(self.require_optima()?);
        Ok(warnings)
    }

    fn cells(&self) -> Result<Vec<Cell<'_>>, SweepError> {
        let by_workload = self
            .spec
            .workloads
            .iter()
            .zip(&self.datasets)
            .map(|(workload, dataset)| Cell::all(workload, dataset.as_ref(), self.own));
        Ok(by_workload.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(crate) fn run(&self, execution: &Execution) -> Result<Finished<'_>, SweepError> {
        let cells = self.cells()?;
        let mut finished: Finished<'_> = cells.iter().map(|cell| (cell.clone(), None)).collect();
        execution.gather(&mut finished);
        // Large cells go first, so that threads and shards end together.
        let mut order: Vec<usize> = (0..cells.len()).collect();
        order.sort_by_key(|&index| Reverse(cells[index].effort()));
        let Shard { index, count } = execution.shard.unwrap_or(Shard { index: 1, count: 1 });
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
        for (index, result) in self.compute(&cells, &mine, execution)? {
            finished[index].1 = Some(result);
        }
        Ok(finished)
    }

    /// Each worker has a thread pool of its own, so that no cell ever runs on another's clock.
    fn compute(
        &self,
        cells: &[Cell<'_>],
        wanted: &[usize],
        execution: &Execution,
    ) -> Result<Vec<(usize, CellResult)>, SweepError> {
        let workers = execution.threads.get().min(wanted.len());
        let efforts = wanted.iter().map(|&index| cells[index].effort());
        let expected = (self.spec.is_timed())
            .then(|| Duration::from_millis(efforts.clone().sum::<u64>() / workers.max(1) as u64));
        let progress = Progress::new(&self.spec.name, "cells", efforts, expected);
        let threads_each =
            if self.spec.shows_times() { 1 } else { execution.threads.get() / workers.max(1) };
        let queue = Mutex::new(wanted.iter().copied());
        let next = || queue.lock().ok()?.next();
        let work = || {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads_each)
                .build()
                .map_err(SweepError::of_thread)?;
            let finish = |index: usize| {
                let result = pool.install(|| execution.finish(&cells[index]))?;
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
            // Fewer workers than were asked for can do the work too.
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
