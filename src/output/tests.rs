//! Outputs on every kind of thing that a path can name.

use std::fs::{self, File, Permissions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::staged::{Staged, commit_together};
use super::{check_writable, is_standard_output, is_stream, write_atomically, write_together};

struct Scratch(tempfile::TempDir);

impl Scratch {
    /// A folder with these files, which each hold `old`.
    fn with(names: &[&str]) -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        names.iter().for_each(|name| fs::write(scratch.path(name), "old").unwrap());
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn links_are_followed_even_in_chains_and_where_they_dangle() {
    let here = Scratch::with(&["file"]);
    fs::create_dir(here.path("in")).unwrap();
    for (link, target) in [("in/near", "../file"), ("far", "in/near"), ("dangling", "in/new")] {
        symlink(target, here.path(link)).unwrap();
    }
    for (link, file) in [("far", "file"), ("dangling", "in/new")] {
        write_atomically(&here.path(link), b"new").unwrap();
        assert!(here.path(link).is_symlink() && here.read(file) == "new");
    }
    assert!(here.path("in/near").is_symlink());
}

#[test]
fn a_file_keeps_its_mode_and_owner() {
    let here = Scratch::with(&["file"]);
    let file = here.path("file");
    // Only the superuser can give a file away. For others it stays their own.
    let _ = chown(&file, Some(12), Some(34));
    for mode in [0o600, 0o664, 0o755] {
        fs::set_permissions(&file, Permissions::from_mode(mode)).unwrap();
        let old = file.metadata().unwrap();
        write_atomically(&file, b"new").unwrap();
        let new = file.metadata().unwrap();
        assert_eq!((new.mode() & 0o7777, new.uid(), new.gid()), (mode, old.uid(), old.gid()));
        assert_ne!(new.ino(), old.ino(), "it was replaced in one step");
    }
}

#[test]
fn a_file_in_a_folder_called_fd_is_no_descriptor_and_one_name_in_two_folders_is_two_files() {
    let here = Scratch::with(&["1"]);
    fs::create_dir(here.path("fd")).unwrap();
    write_together(&[(&here.path("fd/1"), b"inner"), (&here.path("1"), b"outer")]).unwrap();
    assert_eq!([here.read("fd/1"), here.read("1")], ["inner", "outer"]);
    assert!(!is_stream(&here.path("fd/1")));
}

#[test]
fn hard_links_stay_one_file() {
    let here = Scratch::with(&["file"]);
    fs::hard_link(here.path("file"), here.path("twin")).unwrap();
    for contents in ["much longer", "x"] {
        write_atomically(&here.path("file"), contents.as_bytes()).unwrap();
        assert_eq!([here.read("file"), here.read("twin")], [contents; 2]);
    }
}

#[test]
fn a_pipe_is_written_through() {
    let here = Scratch::with(&[]);
    let (pipe, link) = (here.path("pipe"), here.path("link"));
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    symlink("pipe", &link).unwrap();
    check_writable(&link).unwrap();
    let reader = std::thread::spawn(move || fs::read_to_string(pipe).unwrap());
    write_atomically(&link, b"new").unwrap();
    assert!(here.path("pipe").metadata().unwrap().file_type().is_fifo());
    assert_eq!(reader.join().unwrap(), "new");
    assert!(is_stream(&link) && !is_standard_output(&link) && !is_stream(&here.path("file")));
    assert!(is_stream(Path::new("-")) && is_standard_output(Path::new("-")));
}

#[test]
#[cfg(target_os = "linux")]
fn a_descriptor_keeps_what_was_written_to_it() {
    let here = Scratch::with(&["log"]);
    let log = File::options().append(true).open(here.path("log")).unwrap();
    symlink(format!("/proc/self/fd/{}", log.as_raw_fd()), here.path("descriptor")).unwrap();
    write_atomically(&here.path("descriptor"), b", new").unwrap();
    assert_eq!(here.read("log"), "old, new");
}

#[test]
fn what_cannot_be_written_is_found_first_and_changes_nothing() {
    let here = Scratch::with(&["file", "locked"]);
    fs::set_permissions(here.path("locked"), Permissions::from_mode(0o444)).unwrap();
    fs::create_dir(here.path("folder")).unwrap();
    symlink("loop", here.path("loop")).unwrap();
    std::os::unix::net::UnixListener::bind(here.path("plug")).unwrap();
    symlink("nowhere", here.path("unmounted")).unwrap();
    let (before, long) = (here.names(), "x".repeat(300));
    check_writable(&here.path("new/deep/file")).unwrap();
    check_writable(&here.path("file")).unwrap();
    assert!(check_writable(&here.path(&format!("new/{long}"))).is_err());
    for (name, cause) in [
        ("locked", "read-only"),
        ("folder", "a folder"),
        ("absent/", "a folder"),
        ("loop", "loop"),
        ("plug", "a socket"),
        ("file/below", "Not a directory"),
        ("unmounted/below", "does not lead to a folder"),
        (&long, "too long"),
    ] {
        let message = check_writable(&here.path(name)).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(cause), "{message}");
        assert!(
            write_together(&[(&here.path("file"), b"new"), (&here.path(name), b"new")]).is_err()
        );
    }
    assert_eq!(here.names(), before);
    assert_eq!([here.read("file"), here.read("locked")], ["old"; 2]);
}

#[test]
fn a_failure_at_the_last_rename_takes_the_others_back() {
    let here = Scratch::with(&["renamed", "rewritten"]);
    fs::hard_link(here.path("rewritten"), here.path("twin")).unwrap();
    let staged = ["renamed", "rewritten", "created", "last"]
        .map(|name| Staged::new(&here.path(name), b"new and longer").unwrap());
    fs::create_dir(here.path("last")).unwrap();
    assert!(commit_together(staged.into()).unwrap_err().path.ends_with("last"));
    assert_eq!(here.names(), ["last", "renamed", "rewritten", "twin"]);
    assert_eq!([here.read("renamed"), here.read("twin")], ["old"; 2]);
}

#[test]
fn two_outputs_cannot_be_one_file() {
    let here = Scratch::with(&["a", "b"]);
    symlink("a", here.path("a.json")).unwrap();
    fs::hard_link(here.path("b"), here.path("b.json")).unwrap();
    for name in ["a", "b"] {
        let second = here.path(&format!("{name}.json"));
        let error = write_together(&[(&here.path(name), b"1"), (&second, b"2")]).unwrap_err();
        assert!(error.to_string().contains("the same file") && here.read(name) == "old");
    }
}
