//! Why a sweep cannot run.

use std::error::Error;
use std::path::PathBuf;

use super::problem::error::DatasetError;
use super::problem::model::NoOptimum;
use super::spec::file::built_in_names;
use super::spec::method::Method;
use crate::bounds::certificate::Rejection;
use crate::bounds::convergence::ConditionError;
use crate::data::memory::OutOfMemory;
use crate::input::ReadError;
use crate::message::{Message, Spelling};
use crate::output::WriteError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum SweepError {
    #[error("{0}; the built-in specs are {names}", names = built_in_names())]
    UnreadableSpec(ReadError),
    /// The keys of a spec, or the flags that stand for them, break a rule.
    #[error("{}", cause.spelled(*spelling))]
    Invalid { cause: Message, spelling: Spelling },
    #[error("two specs have the `name` {0:?}, and would write the same report")]
    SameName(String),
    #[error("{0} is timed, so its report differs from run to run and cannot be checked")]
    NotRepeatable(String),
    #[error("{}: a spec cannot name this path, which is not UTF-8", .0.display())]
    PathNotUtf8(PathBuf),
    #[error("{}", cause.message().spelled(*spelling))]
    Dataset { cause: DatasetError, spelling: Spelling },
    #[error(
        "workload {workload:?}: no grid of `degrees` and `nodes` is small enough for {method} in dimension {dim}"
    )]
    NoGrid { workload: String, method: Method, dim: usize },
    #[error(
        "workload {workload:?}: no pair of `moment_degrees` and `points` can be built for {method} in dimension {dim}"
    )]
    NoMomentRule { workload: String, method: Method, dim: usize },
    #[error("{data}: {cause}, for {method} on {n} rows of {dim} columns: use fewer of either")]
    CellTooLarge { data: String, cause: OutOfMemory, method: String, n: usize, dim: usize },
    #[error("workload {workload:?}: {cause}")]
    NoOptimum { workload: String, cause: NoOptimum },
    #[error("{0}")]
    Rule(Box<dyn Error + Send + Sync>),
    /// A constant that the theory's plan needs is not finite.
    #[error("{0}")]
    Constant(String),
    #[error("`l2`: {0}")]
    Condition(#[from] ConditionError),
    #[error(transparent)]
    Certificate(#[from] Rejection),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("cannot start a thread, for want of memory or of processes ({0}): lower --threads")]
    Thread(Box<dyn Error + Send + Sync>),
}

impl SweepError {
    pub(crate) fn of_thread(cause: impl Error + Send + Sync + 'static) -> Self {
        Self::Thread(Box::new(cause))
    }
}
