//! The table reader, and fitting.

mod advice;
mod cluttered;
mod fitting;
mod forms;
mod reader;
mod reading;
mod streams;
