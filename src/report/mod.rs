//! Reports as CSV, Markdown, SVG and HTML.

mod block;
mod chart;
pub(crate) mod check;
pub(crate) mod constants;
mod document;
mod escape;
mod folder;
mod html;
pub(crate) mod ledger;
mod markdown;
mod numbers;
pub(crate) mod sweep;
mod table;
mod text;

pub(crate) use folder::{Folder, check_folder};
pub(crate) use numbers::significant;
pub(crate) use table::Table;

#[cfg(test)]
mod tests;
