//! The report of `ppigd check`.

mod page;
mod plot;

pub(crate) use page::{between, report, text};
