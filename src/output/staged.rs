//! Changing files whole or not at all.
//!
//! New contents go to a temporary file, which is synced and then renamed over the old one.
//! Where a rename would change more than the contents (the file has other hard links, or an owner
//! that cannot be given to a new one) or is not allowed, the file is rewritten where it is.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

use super::destination::{Destination, folder_of};
use super::error::WriteError;

/// An output that is ready to take its place. Dropping it changes no file.
pub(super) struct Staged<'a> {
    /// As the user named it.
    path: PathBuf,
    contents: &'a [u8],
    method: WriteMethod,
}

enum WriteMethod {
    StandardOutput,
    Stream,
    Rename { new: TempPath, file: PathBuf },
    InPlace,
}

/// How to take a change back.
enum Undo {
    Nothing,
    Remove(PathBuf),
    Rename { old: TempPath, file: PathBuf },
    Rewrite { old: Vec<u8>, file: PathBuf },
}

/// Writes to standard output. A reader that stops early, like `head`, is no error.
pub(crate) fn to_standard_output(contents: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    match output.write_all(contents).and_then(|()| output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Gives `new` the owner and the mode of `old`, in that order because a new owner clears mode bits.
fn inherit(new: &File, old: &Metadata) -> io::Result<()> {
    let born = new.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if (born.uid(), born.gid()) != (old.uid(), old.gid()) {
            fchown(new, Some(old.uid()), Some(old.gid()))
                .map_err(|_| ErrorKind::PermissionDenied)?;
        }
    }
    if born.permissions() == old.permissions() {
        return Ok(());
    }
    new.set_permissions(old.permissions()).map_err(|_| ErrorKind::PermissionDenied.into())
}

fn has_other_names(metadata: &Metadata) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::nlink(metadata) > 1;
    #[cfg(not(unix))]
    false
}

/// A synced temporary file beside `file`, with the owner and mode of the `old` one if there is one.
fn beside(file: &Path, contents: &[u8], old: Option<&Metadata>) -> io::Result<TempPath> {
    let mut options = File::options();
    options.write(true).create_new(true);
    // What replaces a private file is never open to others, not even while it is empty.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, old.map_or(0o666, |_| 0o600));
    let (mut new, name) =
        Builder::new().make_in(folder_of(file), |name| options.open(name))?.into_parts();
    old.map_or(Ok(()), |old| inherit(&new, old))?;
    new.write_all(contents)?;
    new.sync_all()?;
    Ok(name)
}

/// Truncates only after writing, so that on a full disk there is still room to put the old contents back.
fn overwrite(file: &Path, contents: &[u8]) -> io::Result<()> {
    let mut open = File::options().write(true).open(file)?;
    open.write_all(contents)?;
    open.set_len(contents.len() as u64)?;
    open.sync_all()
}

fn rewrite(file: PathBuf, contents: &[u8]) -> io::Result<Undo> {
    let old = fs::read(&file)?;
    match overwrite(&file, contents) {
        Ok(()) => Ok(Undo::Rewrite { old, file }),
        Err(error) => overwrite(&file, &old).and(Err(error)),
    }
}

impl Undo {
    /// Keeps what is at `file` under a second name, or as a copy where there are no hard links.
    fn of_renaming_over(file: &Path) -> io::Result<Self> {
        let Ok(metadata) = fs::metadata(file) else { return Ok(Self::Remove(file.to_owned())) };
        let old = match Builder::new().make_in(folder_of(file), |name| fs::hard_link(file, name)) {
            Ok(link) => link.into_temp_path(),
            Err(_) => beside(file, &fs::read(file)?, Some(&metadata))?,
        };
        Ok(Self::Rename { old, file: file.to_owned() })
    }

    /// An error says what was left changed.
    fn apply(self) -> Result<(), String> {
        let changed = |file: &Path, error| format!("{} stays changed: {error}", file.display());
        match self {
            Self::Nothing => Ok(()),
            Self::Remove(file) => fs::remove_file(&file).map_err(|error| changed(&file, error)),
            Self::Rewrite { old, file } => {
                overwrite(&file, &old).map_err(|error| changed(&file, error))
            }
            Self::Rename { old, file } => old.persist(&file).map_err(|mut failure| {
                failure.path.disable_cleanup(true);
                let kept = failure.path.display();
                format!("{}; its old contents are in {kept}", changed(&file, failure.error))
            }),
        }
    }
}

impl<'a> Staged<'a> {
    /// Does all that can be done without a change to `path`, and creates its folder.
    pub(super) fn new(path: &Path, contents: &'a [u8]) -> Result<Self, WriteError> {
        let method = || match Destination::unprotected(path)? {
            Destination::StandardOutput => Ok(WriteMethod::StandardOutput),
            Destination::Stream => Ok(WriteMethod::Stream),
            Destination::Absent(file) => {
                fs::create_dir_all(folder_of(&file))?;
                Ok(WriteMethod::Rename { new: beside(&file, contents, None)?, file })
            }
            Destination::Present(_, old) if has_other_names(&old) => Ok(WriteMethod::InPlace),
            Destination::Present(file, old) => match beside(&file, contents, Some(&old)) {
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                    Ok(WriteMethod::InPlace)
                }
                new => Ok(WriteMethod::Rename { new: new?, file }),
            },
        };
        Ok(Self {
            method: method().map_err(WriteError::at(path))?,
            path: path.to_owned(),
            contents,
        })
    }

    fn is_stream(&self) -> bool {
        matches!(self.method, WriteMethod::StandardOutput | WriteMethod::Stream)
    }

    /// Whether both lead to one regular file.
    fn collides_with(&self, other: &Self) -> bool {
        let place = |file: &Path| {
            fs::canonicalize(folder_of(file)).ok().zip(file.file_name().map(ToOwned::to_owned))
        };
        match (&self.method, &other.method) {
            (WriteMethod::Rename { file, .. }, WriteMethod::Rename { file: second, .. }) => {
                file.file_name() == second.file_name() && place(file) == place(second)
            }
            (WriteMethod::InPlace, WriteMethod::InPlace) => {
                same_file::is_same_file(&self.path, &other.path).unwrap_or(false)
            }
            _ => false,
        }
    }

    /// After the `last` change nothing can fail, so its rename need not be undone.
    fn change(self, last: bool) -> Result<Undo, WriteError> {
        let Self { path, contents, method } = self;
        let change = || match method {
            WriteMethod::StandardOutput => to_standard_output(contents).map(|()| Undo::Nothing),
            WriteMethod::Stream => {
                File::options().append(true).open(&path)?.write_all(contents)?;
                Ok(Undo::Nothing)
            }
            WriteMethod::InPlace => rewrite(path.clone(), contents),
            WriteMethod::Rename { new, file } => {
                let undo = if last { Undo::Nothing } else { Undo::of_renaming_over(&file)? };
                match new.persist(&file).map_err(|failure| failure.error) {
                    // A file that is mounted on its own, as in a container, cannot be renamed over.
                    Err(error) if error.kind() == ErrorKind::ResourceBusy => {
                        return rewrite(file, contents);
                    }
                    renamed => renamed?,
                }
                // This makes the rename itself durable. Not every system can sync a folder.
                let _ = File::open(folder_of(&file)).and_then(|folder| folder.sync_all());
                Ok(undo)
            }
        };
        change().map_err(WriteError::at(&path))
    }
}

pub(super) fn commit_together(mut outputs: Vec<Staged<'_>>) -> Result<(), WriteError> {
    for (index, output) in outputs.iter().enumerate() {
        if let Some(other) = outputs[..index].iter().find(|other| other.collides_with(output)) {
            let cause = format!("it is the same file as {}", other.path.display());
            return Err(WriteError::because(&output.path, cause));
        }
    }
    // A stream may wait for its reader, and cannot be taken back, so no file changes before it is done.
    outputs.sort_by_key(|output| !output.is_stream());
    let (count, mut done) = (outputs.len(), Vec::new());
    for output in outputs {
        match output.change(done.len() + 1 == count) {
            Ok(undo) => done.push(undo),
            Err(error) => {
                let left = done.into_iter().rev().filter_map(|undo: Undo| undo.apply().err());
                let causes: Vec<_> = [error.source.to_string()].into_iter().chain(left).collect();
                return Err(WriteError::because(&error.path, causes.join("; ")));
            }
        }
    }
    Ok(())
}

/// Gives each path its contents: all of the files change, or none does.
pub(crate) fn write_together(outputs: &[(&Path, &[u8])]) -> Result<(), WriteError> {
    let staged = outputs.iter().map(|(path, contents)| Staged::new(path, contents));
    commit_together(staged.collect::<Result<_, _>>()?)
}

/// Replaces the contents of `path`, whole or not at all. Links are followed, a file keeps its mode
/// and owner, a pipe or a device is written through, and `-` is standard output.
pub(crate) fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), WriteError> {
    write_together(&[(path, contents)])
}
