//! L-BFGS up a ladder of moment rules, whose top rung is all rows. `auto` and `certified` differ in where they stop.

mod climb;
mod probe;
mod rungs;

pub(super) use climb::{Climb, Finish};
pub(super) use rungs::{Effort, Rungs};

#[cfg(test)]
mod tests;
