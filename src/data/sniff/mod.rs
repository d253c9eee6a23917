//! Works out from the start of a file how to read it: its delimiter, its header, and what its columns hold.

pub(super) mod columns;
mod delimiter;
mod header;
mod layout;
pub(super) mod mark;
mod names;
pub(super) mod reading;
mod sample;
pub(super) mod schema;
mod tally;
