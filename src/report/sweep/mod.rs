//! The report of a sweep.
//!
//! Runs become [entries](entry), entries meet in [cases](case), and cases add up to [records](record).
//! The other files put those into words, tables and plots.

mod csv;
mod figures;
mod files;
mod page;
mod parameters;
mod prose;
mod scoring;
#[cfg(test)]
mod tests;

pub(crate) use files::check_destination;
pub(crate) use page::report;
pub(crate) use prose::verdict::verdict;
pub(crate) use scoring::entry::median_calls;
