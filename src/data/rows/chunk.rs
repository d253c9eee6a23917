//! What the reader yields.

use crate::data::table::scaling::Span;

/// A value of a discrete column.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Label {
    /// As it was typed.
    pub(crate) text: String,
    /// Its value, if it reads as a number.
    pub(crate) number: Option<f64>,
}

/// Some complete rows of the columns in use.
#[derive(Debug, Default)]
pub(crate) struct Chunk {
    pub(crate) columns: Vec<Vec<f64>>,
    /// The range of each column.
    pub(crate) spans: Vec<Span>,
    /// For each column, the labels that its values index. Empty for a column of numbers.
    pub(crate) labels: Vec<Vec<Label>>,
    /// Each row's number in the file.
    pub(crate) rows: Vec<u64>,
}
