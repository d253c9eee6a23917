//! The report of a sweep.
//!
//! Runs become [entries](entry), entries meet in [cases](case), and cases add up to [records](record).
//! The other files put those into words, tables and plots.

mod accuracy;
mod case;
mod cast;
mod cost;
mod csv;
mod curves;
mod entry;
mod files;
mod finding;
mod guaranteed;
mod notes;
mod page;
mod parameters;
mod payoff;
mod problem;
mod published;
mod record;
mod region;
mod scaling;
mod scoreboard;
mod section;
mod simulation;
mod statistics;
mod study;
#[cfg(test)]
mod tests;
mod timed;
mod verdict;
mod wording;

pub(crate) use entry::median_calls;
pub(crate) use files::check_destination;
pub(crate) use page::report;
pub(crate) use verdict::verdict;
