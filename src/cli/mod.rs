//! The two programs: parse arguments, call the library, print.

mod check;
mod compress;
mod console;
mod constants;
mod fit;
mod numbers;
mod plan;
mod programs;
mod sweep;
mod verify;

use console::{CommandResult, Verdict, note, print, print_json, warn};
use numbers::penalty;
pub use programs::{ppigd, sweep};
