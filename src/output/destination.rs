//! What an output's path leads to, and whether it can be written. Nothing here changes a file.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{self, Component, Path, PathBuf};

use same_file::Handle;

use super::error::WriteError;

/// The longest chain of symbolic links that is followed, as on Linux.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    /// A pipe, a device or an open descriptor: it is written through, and never replaced.
    Stream,
    /// The end of the chain of links, where there is nothing yet.
    Absent(PathBuf),
    /// The end of the chain of links, where there is a regular file.
    Present(PathBuf, Metadata),
}

/// The folder that holds `path`.
pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` is like `/dev/fd/3`. Replacing the file behind it would lose what `>>` was to keep.
fn names_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    })
}

impl Destination {
    fn of(path: &Path) -> io::Result<Self> {
        if path.as_os_str() == "-" {
            return Ok(Self::StandardOutput);
        }
        let a_folder = || io::Error::new(ErrorKind::IsADirectory, "it is a folder");
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            if path.file_name().is_none() || path.to_string_lossy().ends_with(path::is_separator) {
                return Err(a_folder());
            }
            if names_descriptor(&path) {
                fs::metadata(&path)?;
                return Ok(if path.ends_with("1") { Self::StandardOutput } else { Self::Stream });
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => {
                    path = folder_of(&path).join(fs::read_link(&path)?);
                }
                Ok(found) if found.is_dir() => return Err(a_folder()),
                Ok(found) if found.is_file() => return Ok(Self::Present(path, found)),
                #[cfg(unix)]
                Ok(found) if std::os::unix::fs::FileTypeExt::is_socket(&found.file_type()) => {
                    return Err(io::Error::other("it is a socket"));
                }
                Ok(_) => return Ok(Self::Stream),
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::Absent(path)),
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    /// Refuses a protected file. A rename would replace it regardless, and so would the superuser.
    pub(super) fn unprotected(path: &Path) -> io::Result<Self> {
        let destination = Self::of(path)?;
        if let Self::Present(file, metadata) = &destination {
            if metadata.permissions().readonly() {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
            }
            File::options().write(true).open(file)?;
        }
        Ok(destination)
    }
}

/// Whether `path` is `-`, or another name of standard output.
pub(crate) fn is_standard_output(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::StandardOutput))
}

/// Whether `path` leads to standard output, a pipe or a device, beside which no second file belongs.
pub(crate) fn is_stream(path: &Path) -> bool {
    matches!(Destination::of(path), Ok(Destination::StandardOutput | Destination::Stream))
}

/// Tries to create the file and its missing folders, inside a temporary folder so that no other program sees them.
fn rehearse(path: &Path) -> io::Result<()> {
    let path = path::absolute(path)?;
    let existing = path.ancestors().skip(1).find(|folder| folder.symlink_metadata().is_ok());
    let existing = existing.ok_or(ErrorKind::NotFound)?;
    if !existing.is_dir() {
        return Err(io::Error::other(format!("{} does not lead to a folder", existing.display())));
    }
    // The error's own kind, without the temporary name that tempfile adds.
    let stage = tempfile::tempdir_in(existing).map_err(|error| match error.kind() {
        ErrorKind::NotFound => io::Error::other("its folder takes no new files"),
        kind => kind.into(),
    })?;
    let missing = path.components().skip(existing.components().count());
    let plain: PathBuf = missing.filter(|part| matches!(part, Component::Normal(_))).collect();
    let file = stage.path().join(plain);
    fs::create_dir_all(folder_of(&file))?;
    File::create_new(file)?.write_all(b"\n")
}

/// Finds out, before any work and without a trace, whether `path` can be written.
/// A pipe or a device is not opened, since its other end would notice.
pub(crate) fn check_writable(path: &Path) -> Result<(), WriteError> {
    let check = || match Destination::unprotected(path)? {
        Destination::Absent(file) => rehearse(&file),
        _ => Ok(()),
    };
    check().map_err(WriteError::at(path))
}

/// Refuses an output that is one of the inputs, under whatever name or link.
/// `-` is standard input among the inputs, and standard output among the outputs.
pub(crate) fn protect_inputs(inputs: &[PathBuf], outputs: &[PathBuf]) -> Result<(), WriteError> {
    let file = |path: &Path, standard: fn() -> io::Result<Handle>| {
        if path.as_os_str() == "-" {
            standard().ok().filter(|open| open.as_file().metadata().is_ok_and(|it| it.is_file()))
        } else {
            // Opening a named pipe to compare it would disturb its writer.
            path.is_file().then(|| Handle::from_path(path).ok())?
        }
    };
    let is_input = |output: &&PathBuf| {
        file(output, Handle::stdout).is_some_and(|output| {
            inputs.iter().filter_map(|path| file(path, Handle::stdin)).any(|input| input == output)
        })
    };
    match outputs.iter().find(is_input) {
        Some(output) => Err(WriteError::because(output, "that would overwrite an input")),
        None => Ok(()),
    }
}
