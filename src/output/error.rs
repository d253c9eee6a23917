//! Why a file was not written.

use std::io;
use std::path::{Path, PathBuf};

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub(crate) struct WriteError {
    pub(crate) path: PathBuf,
    pub(crate) source: io::Error,
}

impl WriteError {
    /// Names `path` in an error of the system's.
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |source| Self { path: path.to_owned(), source }
    }

    /// A refusal of our own.
    pub(crate) fn because(path: &Path, cause: impl Into<String>) -> Self {
        Self::at(path)(io::Error::other(cause.into()))
    }
}
