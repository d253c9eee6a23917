//! Tables, for a page or a terminal.

use super::text::{Text, printable};

/// A header and rows of the same width.
#[derive(Debug, Clone, Default)]
pub(crate) struct Table {
    pub(super) header: Vec<Text>,
    pub(super) rows: Vec<Vec<Text>>,
}

fn texts(cells: impl IntoIterator<Item = impl ToString>) -> Vec<Text> {
    cells.into_iter().map(|cell| cell.to_string().into()).collect()
}

impl Table {
    pub(crate) fn new(header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { header: texts(header), rows: Vec::new() }
    }

    fn push(&mut self, cells: Vec<Text>) {
        assert_eq!(cells.len(), self.header.len(), "one cell a column");
        self.rows.push(cells);
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        self.push(texts(cells));
    }

    /// A row that starts with a label.
    pub(crate) fn labelled_row(
        &mut self,
        label: impl ToString,
        cells: impl IntoIterator<Item = impl ToString>,
    ) {
        self.styled_row(label.to_string(), texts(cells));
    }

    /// The same, with its emphasis and links kept.
    pub(super) fn styled_row(
        &mut self,
        label: impl Into<Text>,
        cells: impl IntoIterator<Item = Text>,
    ) {
        self.push([label.into()].into_iter().chain(cells).collect());
    }

    /// A table whose first column holds labels.
    pub(crate) fn labelled(label: &str, header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::new([Text::from(label)].into_iter().chain(texts(header)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Aligned columns, for a terminal.
    pub(crate) fn aligned(&self) -> String {
        self.laid_out(|column| {
            self.lines().map(|line| line[column].to_string().chars().count()).max().unwrap_or(0)
        })
    }

    /// Columns of set widths, so that one changed cell changes one line of a snapshot.
    pub(crate) fn laid_out(&self, width: impl Fn(usize) -> usize) -> String {
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let line = |cells: &Vec<Text>| {
            let padded = cells
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("{:width$}  ", printable(&cell.to_string())));
            format!("{}\n", padded.collect::<String>().trim_end())
        };
        self.lines().map(line).collect()
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<Text>> {
        [&self.header].into_iter().chain(&self.rows)
    }
}
