//! Sweeps: specs, their cells, and how those are run and saved.

mod cells;
mod error;
mod optimum;
mod problem;
mod run;
mod spec;
#[cfg(test)]
mod tests;

pub(crate) use cells::cell::Cell;
pub(crate) use cells::results::{CellResult, Guarantee, Run, Sample, Status};
pub(crate) use cells::setting::Setting;
pub(crate) use cells::timed::due_times;
pub(crate) use cells::trace::SPACING as OBSERVATION_SPACING;
pub(crate) use error::SweepError;
pub(crate) use run::execution::{Execution, Finished, Shard};
pub(crate) use run::runner::Sweep;
pub(crate) use spec::file::Spec;
pub(crate) use spec::flags::{TableSpec, USUAL_EPSILONS, USUAL_METHODS};
pub(crate) use spec::loss::Loss;
pub(crate) use spec::method::Method;
pub(crate) use spec::own::{Own, OwnOptimiser};
pub(crate) use spec::workload::Workload;
