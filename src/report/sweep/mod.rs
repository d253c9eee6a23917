//! The report of a sweep, made from its finished cells in three stages.
//!
//! 1. [`scoring`] decides who wins where. It reduces each method's runs to a median, compares
//!    the methods on each problem, and counts wins and losses.
//! 2. [`prose`] puts those results into sentences, and [`figures`] into tables and plots.
//! 3. [`page`] puts the sentences and figures in order, and adds the raw results as [`csv`].
//!
//! [`files`] knows the names of the report's files before any cell has run, so that a folder
//! that cannot take them is refused early.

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
