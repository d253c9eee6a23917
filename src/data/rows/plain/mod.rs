//! The fast lane for rows that hold nothing unusual. It refuses nothing and remarks on nothing:
//! any row that it does not take is left to the parser.

mod decimals;
mod lane;
#[cfg(test)]
mod tests;
mod tile;

pub(super) use lane::{Lane, Plain};
