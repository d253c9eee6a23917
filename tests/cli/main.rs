//! The binaries, end to end.

mod check;
mod compress;
mod compress_records;
mod fit;
mod fit_records;
mod library;
mod methods;
mod moments;
mod nist;
mod overwriting;
mod pages;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod platform;
mod printed;
mod released;
mod resume;
mod specs;
mod stopping;
mod sweep;
mod sweep_formulas;
mod sweep_records;
mod sweep_tables;
mod tables;
mod theory;
mod timed;
mod transcript;
mod verdicts;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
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
        let text = |bytes| String::from_utf8(bytes).expect("output is UTF-8");
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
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

    /// Asserts the exit code, and that standard error holds every one of `words`.
    #[track_caller]
    fn says(self, code: i32, words: &[&str]) -> Self {
        assert!(
            self.code == Some(code) && words.iter().all(|word| self.stderr.contains(word)),
            "expected {code} and {words:?}: {self:#?}"
        );
        self
    }
}

/// A CSV row, by column name.
type Row = BTreeMap<String, String>;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("{column} of {row:?}"))
}

/// An empty folder to run the programs in. Arguments are split at spaces.
struct Sandbox(tempfile::TempDir);

impl Sandbox {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With a copy of each file that release 0.1 wrote or read.
    fn with_fixtures() -> Self {
        let sandbox = Self::new();
        sandbox.copy_fixtures("v1", ".");
        sandbox
    }

    /// Copies the files of a folder under `tests/fixtures`.
    fn copy_fixtures(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to)).unwrap();
        let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
        for (name, contents) in files(&fixtures.join(from)) {
            self.write(&format!("{to}/{name}"), contents);
        }
    }

    /// With a copy of these published data sets, from the folder that `PPIGD_DATA` names.
    fn with_published(names: &[&str]) -> Self {
        let folder =
            std::env::var_os("PPIGD_DATA").expect("PPIGD_DATA must name the data's folder");
        let sandbox = Self::new();
        for name in names {
            let path = Path::new(&folder).join(name);
            sandbox
                .write(name, fs::read(&path).unwrap_or_else(|error| panic!("{path:?}: {error}")));
        }
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn files(&self, folder: &str) -> BTreeMap<String, String> {
        files(&self.path(folder))
    }

    fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(if words.next() == Some("sweep") {
            env!("CARGO_BIN_EXE_sweep")
        } else {
            env!("CARGO_BIN_EXE_ppigd")
        });
        command.args(words).current_dir(self.0.path()).env_remove("PPIGD_DATA");
        command
    }

    fn run(&self, line: &str) -> Finished {
        Finished::of(&mut self.command(line))
    }
}

fn files(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).into_iter().flatten().map(Result::unwrap);
    entries
        .map(|entry| {
            (
                entry.file_name().into_string().unwrap(),
                fs::read_to_string(entry.path()).unwrap_or_default(),
            )
        })
        .collect()
}

/// A table `a,b,y` of rows `range`, with whole numbers in `a` and `b`, and a noisy label of `no` or `yes`.
fn table(range: std::ops::Range<u32>) -> String {
    let row = |i: u32| {
        let (a, b) = (i * 37 % 101, i * 53 % 89);
        format!(
            "{a},{},{}\n",
            i64::from(b) - 40,
            if a + b + i * 71 % 97 > 140 { "yes" } else { "no" }
        )
    };
    "a,b,y\n".to_owned() + &range.map(row).collect::<String>()
}
