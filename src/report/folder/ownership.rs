//! Which files in a folder a report wrote, and may therefore replace or delete.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::seal::{self, PAGES};
use super::unsealed;
use crate::output::WriteError;

/// Who wrote a file of the folder, as far as can be told.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum FileState {
    Absent,
    /// As a report wrote it.
    Generated,
    Edited,
    /// The two pages have no seal and their words differ, so either may have been edited.
    PagesDisagree,
    Foreign,
}

/// The report that is in a folder now, as far as its pages tell.
pub(super) struct ExistingReport<'a> {
    directory: &'a Path,
    readme: Option<String>,
    page: Option<String>,
}

/// No report's file is this large, and a user's may be too large to read.
const MAX_BYTES: u64 = 1 << 30;

/// A regular file's text, with Unix line endings. A pipe is not opened, since that would block.
fn text(path: &Path) -> Option<String> {
    fs::metadata(path).ok().filter(|found| found.is_file() && found.len() <= MAX_BYTES)?;
    let mut text = String::new();
    File::open(path).ok()?.read_to_string(&mut text).ok()?;
    Some(text.replace("\r\n", "\n"))
}

impl<'a> ExistingReport<'a> {
    pub(super) fn in_folder(directory: &'a Path) -> Self {
        let [readme, page] = PAGES.map(|name| text(&directory.join(name)));
        Self { directory, readme, page }
    }

    /// The fingerprints that the two seals give for a file. They differ after a run that was killed while it wrote, and then both count.
    fn fingerprints(&self, name: &str) -> Vec<&str> {
        let entries = self.readme.iter().chain(&self.page).flat_map(|page| seal::entries(page));
        entries.filter(|entry| entry.0 == name).map(|entry| entry.1).collect()
    }

    /// The HTML page, if it is a report's, with all of that report's plots inside.
    fn generated_page(&self) -> Option<&str> {
        self.page.as_deref().filter(|page| unsealed::looks_generated(PAGES[1], page))
    }

    fn unsealed_state(&self, name: &str, text: &str) -> FileState {
        if !unsealed::looks_generated(name, text) {
            return FileState::Foreign;
        }
        let readme = self.readme.as_deref().filter(|it| unsealed::looks_generated(PAGES[0], it));
        match readme.zip(self.generated_page()) {
            Some((readme, page))
                if PAGES.contains(&name) && !unsealed::pages_agree(readme, page) =>
            {
                FileState::PagesDisagree
            }
            Some((readme, page)) if unsealed::shows(readme, name) && !page.contains(text) => {
                FileState::Edited
            }
            _ => FileState::Generated,
        }
    }

    fn state(&self, name: &str) -> FileState {
        let path = self.directory.join(name);
        if !path.exists() {
            return FileState::Absent;
        }
        let Some(text) = text(&path) else { return FileState::Foreign };
        let listed = self.fingerprints(name);
        if listed.is_empty() {
            self.unsealed_state(name, &text)
        } else if listed.contains(&seal::fingerprint(&seal::removed_from(&text)).as_str()) {
            FileState::Generated
        } else {
            FileState::Edited
        }
    }

    /// Refuses unless each of `names` is free or as a report wrote it. The error names every one that is not.
    pub(super) fn permits<'n>(
        &self,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Result<(), WriteError> {
        let obstacle = |name: &str| {
            let cause = match self.state(name) {
                FileState::Absent | FileState::Generated => return None,
                FileState::Edited => "has changed since a report wrote it",
                FileState::PagesDisagree => {
                    "may have been edited, as the report's two pages differ"
                }
                FileState::Foreign => "is not a file as a report writes it",
            };
            Some(format!("{} {cause}", self.directory.join(name).display()))
        };
        let obstacles: Vec<String> = names.into_iter().filter_map(obstacle).collect();
        let them = match obstacles.len() {
            0 => return Ok(()),
            1 => "it",
            _ => "them",
        };
        let cause = format!(
            "{}. The report would replace {them}: choose another folder with --out, or move {them} away",
            obstacles.join("; ")
        );
        Err(WriteError::because(self.directory, cause))
    }

    /// The files that this report names as its own and that are unchanged, with their contents.
    /// A user's copy of a plot is not among them, nor is a link.
    pub(super) fn files(&self) -> BTreeMap<String, String> {
        let is_named = |name: &str| {
            !self.fingerprints(name).is_empty()
                || self.readme.as_deref().is_some_and(|readme| {
                    unsealed::looks_generated(PAGES[0], readme) && unsealed::shows(readme, name)
                })
        };
        let entries = fs::read_dir(self.directory).into_iter().flatten().flatten();
        let mut files = BTreeMap::new();
        files.extend(
            entries
                .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()))
                .filter_map(|entry| entry.file_name().into_string().ok())
                .filter(|name| is_named(name) && self.state(name) == FileState::Generated)
                .filter_map(|name| text(&self.directory.join(&name)).map(|text| (name, text))),
        );
        files
    }
}
