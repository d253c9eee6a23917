//! The table reader, and fitting.

mod fitting;
mod reader;
