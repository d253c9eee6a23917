//! The two programs: parse arguments, call the library, print.

mod check;
mod compress;
mod constants;
mod fit;
mod numbers;
mod plan;
mod sweep;
mod verify;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::fast::simd::InstructionSet;
use crate::output::to_standard_output;

/// How a command that understood its input ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    /// Exit 0.
    Success,
    /// Exit 1.
    FailedCheck,
}

impl Verdict {
    fn of(passed: bool) -> Self {
        if passed { Self::Success } else { Self::FailedCheck }
    }
}

/// An error is bad input or usage: exit 2.
type Outcome = Result<Verdict, Box<dyn Error>>;

/// Check the PPI-GD paper's claims, plan grids, and use the method on your own tables.
#[derive(Parser)]
#[command(name = "ppigd", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print JSON instead of text
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Verify(verify::Arguments),
    Constants(constants::Arguments),
    Plan(Box<plan::Arguments>),
    Check(check::Arguments),
    Compress(compress::Arguments),
    Merge(compress::MergeArguments),
    Fit(fit::Arguments),
}

/// Runs `ppigd`.
pub fn ppigd() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    warn(InstructionSet::ignored_request().as_slice());
    exit_code(match command {
        Command::Verify(arguments) => arguments.run(json),
        Command::Constants(arguments) => arguments.run(json),
        Command::Plan(arguments) => arguments.run(json),
        Command::Check(arguments) => arguments.run(json),
        Command::Compress(arguments) => arguments.run(json),
        Command::Merge(arguments) => arguments.run(json),
        Command::Fit(arguments) => arguments.run(json),
    })
}

/// Runs `sweep`.
pub fn sweep() -> ExitCode {
    let arguments = sweep::Arguments::parse();
    warn(InstructionSet::ignored_request().as_slice());
    exit_code(arguments.run())
}

fn exit_code(outcome: Outcome) -> ExitCode {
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
fn print(text: &str) -> io::Result<()> {
    to_standard_output(format!("{}\n", text.trim_end_matches('\n')).as_bytes())
        .map_err(|error| io::Error::other(format!("cannot write standard output: {error}")))
}

/// Puts a line on standard error. Where that is closed or full, the line is dropped and the work goes on.
fn note(text: &str) {
    // One write, so that the lines of programs that share a log stay whole.
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
}

/// Parses the value of `--l2`.
fn penalty(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|l2: &f64| *l2 >= 0.0 && l2.is_finite())
        .ok_or("expected a finite number that is not negative")
}

/// Prints a result as JSON.
fn print_json(value: &impl serde::Serialize) -> io::Result<()> {
    print(&serde_json::to_string_pretty(value)?)
}
