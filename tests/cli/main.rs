//! The binaries, end to end.

mod bounds;
mod claims;
mod sweep;
mod tables;

use std::path::Path;
use std::process::Command;

/// What a finished program left behind.
#[derive(Debug)]
struct Finished {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Finished {
    fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the program starts");
        Self {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).expect("output is UTF-8"),
            stderr: String::from_utf8(output.stderr).expect("messages are UTF-8"),
        }
    }

    #[track_caller]
    fn succeeded(self) -> Self {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self
    }

    #[track_caller]
    fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.succeeded().stdout).expect("output is JSON")
    }

    /// Asserts exit 2 and a message that holds every one of `words`.
    #[track_caller]
    fn refused(self, words: &[&str]) {
        assert_eq!(self.code, Some(2), "{self:#?}");
        for word in words {
            assert!(self.stderr.contains(word), "no {word:?} in {:?}", self.stderr);
        }
    }
}

fn ppigd(folder: &Path, arguments: &[&str]) -> Finished {
    Finished::of(Command::new(env!("CARGO_BIN_EXE_ppigd")).current_dir(folder).args(arguments))
}

/// A published data set, where `PPIGD_DATA` names the folder that holds them.
fn published(name: &str) -> Option<String> {
    let folder = std::env::var_os("PPIGD_DATA")?;
    let path = Path::new(&folder).join(name).canonicalize().expect("PPIGD_DATA holds the file");
    Some(path.to_string_lossy().into_owned())
}
