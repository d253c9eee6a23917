//! What Coq has checked, as `proofs/check` recorded it. A test checks that the record matches the sources.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use thiserror::Error;

const RECORD: &str = include_str!("../../proofs/record.txt");

/// The values of the record's lines that start with `keyword`.
fn entries(keyword: &'static str) -> impl Iterator<Item = &'static str> {
    RECORD.lines().filter_map(move |line| line.strip_prefix(keyword)?.strip_prefix(' '))
}

/// The names in `proofs/Theorems.v`.
pub(crate) fn theorems() -> impl Iterator<Item = &'static str> {
    entries("theorem")
}

/// Every axiom that some theorem rests on.
pub(crate) fn axioms() -> impl Iterator<Item = &'static str> {
    entries("axiom")
}

/// The SHA-256 of the sources that were checked.
pub(crate) fn digest() -> &'static str {
    entries("digest").next().unwrap_or_default()
}

/// Why Coq has not confirmed the record.
#[derive(Debug, Error)]
pub(crate) enum RecheckError {
    #[error("cannot run {}: {source}. Give --coq the proofs folder of this version's sources", script.display())]
    CannotRun { script: PathBuf, source: io::Error },
    #[error("the proofs in {} are not those that this program was built with", .0.display())]
    OtherProofs(PathBuf),
    #[error("{} failed, so the proofs are not confirmed", .0.display())]
    Failed(PathBuf),
}

/// Builds and checks the proofs in `folder`, whose record must be the one built into this program.
pub(crate) fn recheck(folder: &Path) -> Result<(), RecheckError> {
    let script = folder.join("check");
    let cannot_run = |source| RecheckError::CannotRun { script: script.clone(), source };
    if std::fs::read_to_string(folder.join("record.txt")).map_err(cannot_run)? != RECORD {
        return Err(RecheckError::OtherProofs(folder.to_owned()));
    }
    let mut command = Command::new("bash");
    // Standard output is for the ledger.
    command.arg(&script).arg("--frozen").stdin(Stdio::null()).stdout(io::stderr());
    match command.status().map_err(cannot_run)?.code() {
        Some(0) => Ok(()),
        Some(2) => Err(cannot_run(io::Error::other("it lacks a tool"))),
        _ => Err(RecheckError::Failed(script)),
    }
}
