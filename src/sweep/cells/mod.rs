//! One method on one problem: its tuning, its runs, and how they are measured.

pub(super) mod accuracy;
pub(super) mod cell;
pub(super) mod gauge;
pub(super) mod hardware;
pub(super) mod instance;
pub(super) mod memory;
mod race;
pub(super) mod results;
pub(super) mod setting;
mod theory;
pub(super) mod timed;
pub(super) mod trace;
