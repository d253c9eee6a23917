//! Why a sweep cannot run.

/// It is said in full where it is found.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct SweepError(pub(super) String);

impl SweepError {
    pub(super) fn from(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }

    pub(crate) fn of_thread(cause: impl std::fmt::Display) -> Self {
        Self(format!(
            "cannot start a thread, for want of memory or of processes ({cause}): lower --threads"
        ))
    }
}
