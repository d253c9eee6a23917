//! The table reader, and fitting.

mod advice;
mod cluttered;
mod far_values;
mod fitting;
mod forms;
mod hard_problems;
mod least_squares;
#[cfg(gmp)]
mod optimality;
mod reader;
mod reading;
mod skin;
mod streams;
