//! A sweep that is ready to run: its spec, its tables, and the checks that are made before any cell runs.

use std::collections::BTreeMap;

use super::execution::{Execution, Finished};
use super::review::reviewed;
use super::store::{self, Release, Saved};
use crate::message::Spelling;
use crate::output::check_writable;
use crate::points::Points;
use crate::sweep::cells::cell::Cell;
use crate::sweep::error::SweepError;
use crate::sweep::problem::Problem;
use crate::sweep::problem::dataset::Dataset;
use crate::sweep::problem::error::DatasetError;
use crate::sweep::spec::file::{Spec, check_name};
use crate::sweep::spec::own::Own;
use crate::sweep::spec::workload::Workload;

/// A spec with its tables read.
#[derive(Debug)]
pub(crate) struct Sweep<'a> {
    pub(crate) spec: Spec,
    /// One for each workload.
    problems: Vec<Problem>,
    own: Option<Own<'a>>,
}

impl<'a> Sweep<'a> {
    /// Reads the tables. Together with [`Sweep::check`], it finds all that is wrong before any cell runs.
    pub(crate) fn new(mut spec: Spec) -> Result<Self, SweepError> {
        let load = |workload: &Workload| {
            let dataset = workload.data.file.as_ref().map(|path| Dataset::load(workload, path));
            dataset
                .transpose()
                .map_err(|cause| SweepError::Dataset { cause, spelling: spec.spelling })
        };
        let datasets: Vec<_> = spec.workloads.iter().map(load).collect::<Result<_, _>>()?;
        let mut problems = Vec::new();
        for (index, dataset) in datasets.into_iter().enumerate() {
            let problem = Problem::new(&mut spec.workloads[index], dataset, spec.spelling);
            problems
                .push(problem.map_err(|cause| spec.invalid(&spec.workloads[index].name, cause))?);
        }
        Ok(Self { spec, problems, own: None })
    }

    /// One workload on a library user's points, with that user's oracle.
    pub(crate) fn of_own(
        workload: Workload,
        points: Points,
        own: Own<'a>,
    ) -> Result<Self, SweepError> {
        let (name, spelling) = (workload.name.clone(), Spelling::Keys);
        let invalid = |cause| SweepError::Invalid { cause, spelling };
        let mut workload =
            check_name(&name).and_then(|()| workload.validated()).map_err(invalid)?;
        let dataset = Dataset::of_points(points, &name)
            .map_err(|cause| SweepError::Dataset { cause, spelling })?;
        let problems = vec![Problem::new(&mut workload, Some(dataset), spelling).map_err(invalid)?];
        Ok(Self {
            spec: Spec::of_one(&name, name.clone(), Vec::new(), spelling, workload),
            problems,
            own: Some(own),
        })
    }

    /// One line a table, on how it was read.
    pub(crate) fn readings(&self) -> Vec<&str> {
        let mut lines = Vec::new();
        for line in
            self.problems.iter().flat_map(|it| &it.dataset).flat_map(|dataset| &dataset.readings)
        {
            lines.extend((!lines.contains(&line.as_str())).then_some(line.as_str()));
        }
        lines
    }

    /// Where there are several workloads, a warning says which it is about.
    fn labelled(&self, workload: &Workload, warning: &str) -> String {
        let label = (self.problems.len() > 1).then(|| format!("workload {:?}: ", workload.name));
        label.unwrap_or_default() + warning
    }

    /// What a user should know of the spec and its tables.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.spec.warning.clone());
        for (workload, problem) in self.spec.workloads.iter().zip(&self.problems) {
            let of_table = problem.dataset.iter().flat_map(|dataset| &dataset.warnings);
            let of_table = of_table.map(|warning| warning.spelled(problem.spelling));
            let warnings = of_table.chain(problem.formula_warnings.iter().cloned());
            lines.extend(warnings.map(|it| self.labelled(workload, &it)));
        }
        lines
    }

    /// What a user should know of the results.
    pub(crate) fn warnings_of(&self, finished: &Finished<'_>) -> Vec<String> {
        let of_cells = finished.iter().flat_map(|(cell, result)| {
            let warnings = result.iter().flat_map(|result| &result.warnings);
            warnings.map(|warning| self.labelled(cell.workload, warning))
        });
        of_cells.collect()
    }

    /// Handles separable classes, which leave no optimum. A table is refused if the gap is all that would be
    /// measured. Other cases only get a warning, since times, gradient norms and the other sample sizes still
    /// mean something.
    fn require_optima(&self) -> Result<Vec<String>, SweepError> {
        let mut warnings = Vec::new();
        for (workload, problem) in self.spec.workloads.iter().zip(&self.problems) {
            let Some(warning) = problem.without_optimum(workload) else { continue };
            match &workload.data.file {
                Some(path) if workload.loss().is_convex() && !workload.is_timed() => {
                    let cause = DatasetError::Separable(path.clone());
                    return Err(SweepError::Dataset { cause, spelling: self.spec.spelling });
                }
                _ => warnings.push(format!("workload {:?}: {warning}", workload.name)),
            }
        }
        Ok(warnings)
    }

    /// Refuses a sweep that has no optimum, no grid, or no place for its cells. Warns of damaged and outdated cells.
    pub(crate) fn check(&self, execution: &Execution) -> Result<Vec<String>, SweepError> {
        let (mut warnings, mut to_write, mut caveat, mut outdated) =
            (Vec::new(), Vec::new(), None, BTreeMap::new());
        for cell in self.cells()? {
            let Some(folder) = &execution.resume else { break };
            match store::find(folder, &cell) {
                Saved::Whole(saved) => {
                    caveat = caveat.or(cell.caveat(&saved));
                    if saved.lacking(&cell.workload.accuracy.epsilon).is_empty() {
                        continue;
                    }
                }
                Saved::Absent => {}
                Saved::Outdated(release) => *outdated.entry(release).or_insert(0) += 1,
                Saved::Damaged(path) => {
                    warnings.push(format!(
                        "{} is damaged, so its cell counts as not done",
                        path.display()
                    ));
                }
            }
            to_write.push(store::path(folder, &cell));
        }
        // Every existing file is tested for writing, but one new file is enough to test the folder.
        let (old, new): (Vec<_>, Vec<_>) = to_write.iter().partition(|path| path.exists());
        let mut tried = old.into_iter().chain(new.into_iter().take(1));
        tried.try_for_each(|path| check_writable(path))?;
        warnings.extend(outdated.into_iter().map(|(Release { version, difference }, count)| {
            format!(
                "cells saved by version {version} open, but cannot be used ({count} here): {difference}. \
                 They are computed again, and the old files are left as they are"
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
            .zip(&self.problems)
            .map(|(workload, problem)| Cell::all(workload, problem, self.own));
        Ok(by_workload.collect::<Result<Vec<_>, _>>()?.concat())
    }

    pub(crate) fn run(&self, execution: &Execution) -> Result<Computed<'_>, SweepError> {
        Ok(Computed {
            cells: execution.run(&self.spec, &self.cells()?)?,
            execution: execution.clone(),
        })
    }
}

/// The cells as they were computed or saved. A report takes them only once they are [reviewed](Self::reviewed).
#[derive(Debug)]
pub(crate) struct Computed<'a> {
    cells: Finished<'a>,
    execution: Execution,
}

impl<'a> Computed<'a> {
    /// The reviewed cells, including any that other shards have saved by now.
    pub(crate) fn reviewed(&mut self) -> Finished<'a> {
        self.execution.gather(&mut self.cells);
        reviewed(self.cells.clone())
    }
}
