//! A report's folder, in which only what a report wrote is ever replaced.

mod difference;
mod files;
mod lock;
mod ownership;
mod seal;
mod unsealed;

pub(crate) use files::{Folder, check_folder};
pub(super) use seal::PAGES;
pub(super) use unsealed::PLOT_MARK;

#[cfg(test)]
mod tests;
