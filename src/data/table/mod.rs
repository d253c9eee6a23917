//! A whole table in memory, as features and a target.

mod classes;
pub(super) mod held;
pub(super) mod scaling;
pub(super) mod supervised;
