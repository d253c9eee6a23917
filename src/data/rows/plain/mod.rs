//! A vectorised reader for rows that hold nothing unusual. It refuses nothing and remarks on nothing:
//! any row that it does not take is left to the general parser.

mod decimals;
mod index;
mod reader;
#[cfg(test)]
mod tests;

pub(super) use reader::{PlainFormat, PlainReader};
