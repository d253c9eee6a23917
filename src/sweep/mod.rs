//! Sweeps: specs, cells, and the runner.

mod accuracy;
mod cell;
mod dataset;
mod diagnosis;
mod error;
mod identification;
mod instance;
mod lookalikes;
mod memory;
mod method;
mod optimum;
mod race;
mod results;
mod runner;
mod setting;
mod spec;
mod store;
mod syntax;
mod table_spec;
mod theory;
mod timed;
mod trace;
mod validation;
mod workload;

pub(crate) use cell::Cell;
pub(crate) use dataset::without_optimum;
pub(crate) use error::SweepError;
pub(crate) use method::Method;
pub(crate) use results::{CellResult, Guarantee, Run, Sample, Status};
pub(crate) use runner::{Execution, Finished, Shard, Sweep};
pub(crate) use setting::Setting;
pub(crate) use spec::{Spec, file_name};
pub(crate) use table_spec::TableSpec;
pub(crate) use timed::due_times;
pub(crate) use workload::{Loss, Workload};
