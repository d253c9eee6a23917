//! Writing files so that nothing is lost and users' text stays text.

mod destination;
mod error;
mod staged;
#[cfg(all(test, unix))]
mod tests;
mod text;

pub(crate) use destination::{check_writable, is_standard_output, is_stream, protect_inputs};
pub(crate) use error::WriteError;
pub(crate) use staged::{to_standard_output, write_atomically, write_together};
pub(crate) use text::{csv_text, digest, spreadsheet_safe};
