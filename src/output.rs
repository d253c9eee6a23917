//! Writing files so that nothing is lost and users' text stays text.

use std::borrow::Cow;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;
use thiserror::Error;

/// A file that could not be written.
#[derive(Debug, Error)]
#[error("cannot write {}: {source}", path.display())]
pub(crate) struct WriteError {
    pub(crate) path: PathBuf,
    pub(crate) source: io::Error,
}

/// A complete file that waits beside its destination. Dropping it leaves no trace.
pub(crate) struct Staged {
    file: NamedTempFile,
    path: PathBuf,
}

impl Staged {
    /// Writes `contents` to a temporary file in the folder of `path`, creating that folder.
    pub(crate) fn new(path: &Path, contents: &[u8]) -> Result<Self, WriteError> {
        let stage = || {
            let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
            let folder = folder.unwrap_or(Path::new("."));
            fs::create_dir_all(folder)?;
            // Opened by hand, because tempfile's own files are private to their owner.
            let mut file =
                tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
            file.write_all(contents)?;
            Ok(file)
        };
        let path = path.to_owned();
        match stage() {
            Ok(file) => Ok(Self { file, path }),
            Err(source) => Err(WriteError { path, source }),
        }
    }

    /// Renames the file into place.
    pub(crate) fn commit(self) -> Result<(), WriteError> {
        let Self { file, path } = self;
        match file.persist(&path) {
            Ok(_) => Ok(()),
            Err(failure) => Err(WriteError { path, source: failure.error }),
        }
    }
}

/// Replaces `path` with `contents`, whole or not at all.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    Staged::new(path, contents)?.commit()
}

/// Users' text for a CSV field, behind an apostrophe where a spreadsheet would run it as a formula.
pub(crate) fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']) {
        Cow::Owned(format!("'{text}"))
    } else {
        Cow::Borrowed(text)
    }
}

/// Rows of equal length as CSV.
pub(crate) fn csv_text(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.into_iter().for_each(|row| writer.write_record(&row).expect("rows are of equal length"));
    String::from_utf8(writer.into_inner().expect("writing to memory cannot fail"))
        .expect("the fields were text")
}

/// SHA-256, in hexadecimal.
pub(crate) fn digest(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Refuses an output that is one of the inputs, under whatever name or link. `-` is standard input.
pub(crate) fn protect_inputs(inputs: &[PathBuf], outputs: &[PathBuf]) -> Result<(), WriteError> {
    // Opening a named pipe to compare it would disturb its writer.
    let file = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let input =
        |path: &PathBuf| if path == Path::new("-") { Handle::stdin().ok() } else { file(path) };
    let is_input = |output: &&PathBuf| {
        file(output)
            .is_some_and(|output| inputs.iter().filter_map(input).any(|input| input == output))
    };
    match outputs.iter().find(is_input) {
        Some(output) => Err(WriteError {
            path: output.clone(),
            source: io::Error::other("that would overwrite an input"),
        }),
        None => Ok(()),
    }
}
