//! A whole table in memory, as features and a target.

mod classes;
mod held;
pub(super) mod scaling;
pub(super) mod supervised;
