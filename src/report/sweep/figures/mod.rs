//! The tables and plots of a report, a topic a file.

pub(super) mod accuracy;
pub(super) mod cost;
mod guaranteed;
mod legend;
pub(super) mod payoff;
pub(super) mod published;
mod scaling;
pub(super) mod scoreboard;
pub(super) mod simulation;
pub(super) mod timed;
