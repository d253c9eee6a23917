//! The table reader, and fitting.

mod advice;
mod cluttered;
mod far_values;
mod fitting;
mod forms;
mod least_squares;
mod reader;
mod reading;
mod skin;
mod streams;
