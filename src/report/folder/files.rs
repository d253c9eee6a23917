//! A report's files: written together, or compared with what is on disk.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{self, Path};

use super::difference::difference;
use super::lock::Lock;
use super::ownership::ExistingReport;
use super::seal::{self, PAGES};
use crate::output::{WriteError, check_writable, write_together};

#[derive(Debug, Default)]
pub(crate) struct Folder {
    /// By name, and without the seal.
    pub(crate) files: BTreeMap<String, String>,
    /// Whether cells are missing. Such a report deletes nothing, since a plot that it lacks may be another shard's.
    pub(in crate::report) is_partial: bool,
}

/// Finds out, before the work, whether a report's two pages and its `other` files can go to `directory`.
pub(crate) fn check_folder(directory: &Path, other: &[&str]) -> Result<(), WriteError> {
    let names = || PAGES.iter().chain(other).copied();
    if directory.is_dir() {
        let _lock = Lock::on(directory);
        ExistingReport::in_folder(directory).permits(names())?;
    }
    names().try_for_each(|name| check_writable(&directory.join(name)))
}

impl Folder {
    pub(in crate::report) fn add(&mut self, name: impl Into<String>, contents: String) {
        self.files.insert(name.into(), contents);
    }

    /// What the earlier report wrote and this one does not have.
    fn leftovers(&self, existing: &ExistingReport<'_>) -> BTreeMap<String, String> {
        let mut files = existing.files();
        files.retain(|name, _| !self.files.contains_key(name));
        files
    }

    /// Writes all files or none, and replaces or deletes only what a report wrote.
    pub(crate) fn write(&self, directory: &Path) -> Result<(), WriteError> {
        let _lock = Self::create_and_lock(directory)?;
        self.replace(directory)
    }

    /// Holds the folder's lock while it makes the report and writes it. So when shards share a folder,
    /// the last to write has also seen the most results, and no older report replaces a newer one.
    pub(crate) fn write_latest(
        directory: &Path,
        make: impl FnOnce() -> Self,
    ) -> Result<(), WriteError> {
        let _lock = Self::create_and_lock(directory)?;
        make().replace(directory)
    }

    fn create_and_lock(directory: &Path) -> Result<Option<Lock>, WriteError> {
        fs::create_dir_all(directory).map_err(WriteError::at(directory))?;
        Ok(Lock::on(directory))
    }

    fn replace(&self, directory: &Path) -> Result<(), WriteError> {
        let existing = ExistingReport::in_folder(directory);
        if let Err(refusal) = existing.permits(self.files.keys().map(String::as_str)) {
            return Err(self.set_aside(refusal));
        }
        let leftovers = self.leftovers(&existing);
        if self.is_partial {
            // The leftovers stay in the seal, so that the complete report can delete them later.
            return self.commit(directory, &leftovers);
        }
        self.commit(directory, &BTreeMap::new())?;
        leftovers.keys().map(|name| directory.join(name)).try_for_each(
            |path| match fs::remove_file(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
                removed => removed.map_err(WriteError::at(&path)),
            },
        )
    }

    /// If a user's file has got in the way during the run, saves the report in a new sibling folder, which the error then names.
    fn set_aside(&self, refusal: WriteError) -> WriteError {
        let save = || {
            let directory = path::absolute(&refusal.path).ok()?;
            let prefix = format!("{}-", directory.file_name()?.display());
            let spare =
                tempfile::Builder::new().prefix(&prefix).tempdir_in(directory.parent()?).ok()?;
            self.commit(spare.path(), &BTreeMap::new()).ok().map(|()| spare.keep())
        };
        let Some(spare) = save() else { return refusal };
        let cause = format!("{}. This run's report is in {}", refusal.source, spare.display());
        WriteError::because(&refusal.path, cause)
    }

    /// Writes the report's files. The seal lists them, and also the files `kept` from an earlier report.
    fn commit(&self, directory: &Path, kept: &BTreeMap<String, String>) -> Result<(), WriteError> {
        let seal = seal::line(self.files.iter().chain(kept));
        // One page is written first and one last. If the program is killed between them, every file matches the new seal or the old.
        let others = self.files.keys().map(String::as_str).filter(|name| !PAGES.contains(name));
        let sealed = |name: &str| {
            let seal = if PAGES.contains(&name) { seal.as_str() } else { "" };
            (directory.join(name), self.files[name].clone() + seal)
        };
        let files: Vec<_> =
            [PAGES[0]].into_iter().chain(others).chain([PAGES[1]]).map(sealed).collect();
        let outputs: Vec<_> =
            files.iter().map(|(path, contents)| (path.as_path(), contents.as_bytes())).collect();
        write_together(&outputs)
    }

    /// A paragraph for each file that differs from this report's, is missing, or is left over. Seals are ignored.
    pub(crate) fn differences(&self, directory: &Path) -> Vec<String> {
        let compare = |(name, fresh): (&String, &String)| {
            let path = directory.join(name);
            let stored =
                fs::read(&path).map(|it| seal::removed_from(&String::from_utf8_lossy(&it)));
            let detail = match stored {
                Ok(stored) if stored == *fresh => return None,
                Ok(_) if name.ends_with(".svg") || name.ends_with(".html") => "differs".to_owned(),
                Ok(stored) => format!("differs:\n{}", difference(&stored, fresh)),
                Err(error) => format!("cannot be read: {error}"),
            };
            Some(format!("{} {detail}", path.display()))
        };
        let leftovers = self
            .leftovers(&ExistingReport::in_folder(directory))
            .into_keys()
            .map(|name| format!("{} is left over", directory.join(name).display()));
        self.files.iter().filter_map(compare).chain(leftovers).collect()
    }

    /// Why this report could not replace what is in `directory`, if it could not.
    pub(crate) fn obstacle(&self, directory: &Path) -> Option<WriteError> {
        ExistingReport::in_folder(directory).permits(self.files.keys().map(String::as_str)).err()
    }

    /// How the report in `directory` differs from this one, and what to do about it.
    pub(crate) fn staleness(&self, directory: &Path) -> Option<String> {
        let differences = Some(self.differences(directory)).filter(|found| !found.is_empty())?;
        let first =
            self.obstacle(directory).map(|refusal| format!(". Before that: {}", refusal.source));
        Some(format!(
            "{}\n{} is stale: run sweep without --check, and review the change{}",
            differences.join("\n"),
            directory.display(),
            first.unwrap_or_default()
        ))
    }
}
