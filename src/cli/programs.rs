//! Where the two programs start.

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use super::console::{exit_code, warn};
use super::sweep::Arguments as SweepArguments;
use super::{check, compress, constants, fit, plan, verify};
use crate::fast::simd::InstructionSet;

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
    let arguments = SweepArguments::parse();
    warn(InstructionSet::ignored_request().as_slice());
    exit_code(arguments.run())
}
