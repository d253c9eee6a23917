//! Lets programs that share a report's folder take turns.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use same_file::Handle;

/// A file and not the folder itself, because NFS locks only what is open for writing.
const NAME: &str = ".ppigd-lock";

/// Held until it is dropped, or the program ends.
pub(super) struct Lock {
    path: PathBuf,
    _held: Handle,
}

impl Lock {
    /// Waits until the lock is free. `None` if the lock file cannot be created.
    pub(super) fn on(directory: &Path) -> Option<Self> {
        let path = directory.join(NAME);
        loop {
            let file = File::options().append(true).create(true).open(&path).ok()?;
            // On a file system without locks, going ahead is better than losing the report.
            let unsupported = file.lock().is_err();
            let held = Handle::from_file(file).ok()?;
            // The last holder removes the file, and another program may have made a new one. A lock on the removed file is worthless, so try again.
            if unsupported || Handle::from_path(&path).is_ok_and(|current| current == held) {
                return Some(Self { path, _held: held });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A lock file that stays behind does no harm.
        let _ = fs::remove_file(&self.path);
    }
}
