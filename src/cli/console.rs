//! What a command prints, and the code with which it exits.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::output::to_standard_output;

/// How a command that understood its input ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    /// Exit 0.
    Success,
    /// Exit 1.
    FailedCheck,
}

impl Verdict {
    pub(super) fn of(passed: bool) -> Self {
        if passed { Self::Success } else { Self::FailedCheck }
    }
}

/// An error is bad input or usage: exit 2.
pub(super) type CommandResult = Result<Verdict, Box<dyn Error>>;

pub(super) fn exit_code(outcome: CommandResult) -> ExitCode {
    match outcome {
        Ok(Verdict::Success) => ExitCode::SUCCESS,
        Ok(Verdict::FailedCheck) => ExitCode::from(1),
        Err(error) => {
            note(&format!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

/// Prints a result and a line break. A reader that stops early, like `head`, is no error.
pub(super) fn print(text: &str) -> io::Result<()> {
    to_standard_output(format!("{}\n", text.trim_end_matches('\n')).as_bytes())
        .map_err(|error| io::Error::other(format!("cannot write standard output: {error}")))
}

/// Puts a line on standard error. Where that is closed or full, the line is dropped and the work goes on.
pub(super) fn note(text: &str) {
    // One write, so that the lines of programs that share a log stay whole.
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

pub(super) fn warn(warnings: &[impl Display]) {
    warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
}

/// Prints a result as JSON.
pub(super) fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    print(&serde_json::to_string_pretty(value)?)
}
