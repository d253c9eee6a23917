//! The methods that stop themselves.

mod auto;
mod certified;
mod library;
mod problems;
mod runs;
