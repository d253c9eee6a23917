//! Sweeps: specs, cells, and the runner.

mod accuracy;
mod cell;
mod dataset;
mod diagnosis;
mod identification;
mod instance;
mod lookalikes;
mod memory;
mod method;
mod optimum;
mod race;
mod results;
mod runner;
mod spec;
mod store;
mod syntax;
mod theory;
mod timed;
mod validation;
mod workload;

pub(crate) use cell::Cell;
pub(crate) use dataset::without_optimum;
pub(crate) use method::{Method, Setting};
pub(crate) use results::{CellResult, Guarantee, Run, Sample, Status};
pub(crate) use runner::{Execution, Finished, Shard, Sweep};
pub(crate) use spec::{Spec, file_name};
pub(crate) use timed::due_times;
pub(crate) use workload::{Loss, Workload};

/// Why a sweep cannot run. It is said in full where it is found.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct SweepError(String);

impl SweepError {
    fn from(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    pub(crate) fn of_thread(cause: impl std::fmt::Display) -> Self {
        Self(format!(
            "cannot start a thread, for want of memory or of processes ({cause}): lower --threads"
        ))
    }
}
