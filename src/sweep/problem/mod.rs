//! A workload's data and loss, and what can be said of them before any method runs.

mod convexity;
pub(super) mod dataset;
mod diagnosis;
pub(super) mod error;
mod formula;
mod identification;
pub(super) mod model;
mod provable;

use std::sync::OnceLock;

use dataset::Dataset;

use super::spec::workload::Workload;
use crate::formula::Formula;
use crate::message::{Message, Spelling};

/// What is derived from a [`Workload`]: its table, and the results of checking its loss against the data.
#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// `None` for synthetic data, since each cell draws its own sample.
    pub(crate) dataset: Option<Dataset>,
    /// How the table's warnings name the workload's keys.
    pub(crate) spelling: Spelling,
    /// The workload's formula, as the methods evaluate it.
    formula: Option<Formula>,
    /// The warnings from checking the formula against the data.
    pub(crate) formula_warnings: Vec<String>,
    /// The rows and dimension of a synthetic sample whose classes are separable.
    /// Looking for one takes a fit of every sample, so the answer is kept.
    separable_sample: OnceLock<Option<(usize, usize)>>,
}

impl Problem {
    /// Refuses a loss or a method that cannot work on these data. It also fills in those keys of
    /// a workload whose defaults depend on its formula: the start, the methods, and convexity.
    pub(super) fn new(
        workload: &mut Workload,
        dataset: Option<Dataset>,
        spelling: Spelling,
    ) -> Result<Self, Message> {
        let mut problem = Self { dataset, spelling, ..Self::default() };
        problem.check_formula(workload)?;
        problem.check_provable(workload)?;
        Ok(problem)
    }

    /// A warning, where the classes are separable and there is no penalty.
    pub(crate) fn without_optimum(&self, workload: &Workload) -> Option<String> {
        let place = match &self.dataset {
            Some(dataset) => dataset.is_separable.then(String::new)?,
            None => {
                let (n, dim) =
                    (*self.separable_sample.get_or_init(|| diagnosis::separable_sample(workload)))?;
                format!(" at n = {n} and dim = {dim}")
            }
        };
        Some(format!(
            "the classes are separable{place}, so there is no optimum, and the optimal risk shown is only the \
             lowest that was found: set `l2`, to 0.001 say"
        ))
    }
}
