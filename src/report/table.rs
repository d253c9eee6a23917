//! Tables of plain text.

/// A header and rows of the same width.
#[derive(Debug, Clone, Default)]
pub(crate) struct Table {
    pub(super) header: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

fn strings(cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

impl Table {
    pub(crate) fn new(header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { header: strings(header), rows: Vec::new() }
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        let cells = strings(cells);
        assert_eq!(cells.len(), self.header.len(), "one cell a column");
        self.rows.push(cells);
    }

    /// A row that starts with a label.
    pub(crate) fn labelled_row(
        &mut self,
        label: impl ToString,
        cells: impl IntoIterator<Item = impl ToString>,
    ) {
        self.row([label.to_string()].into_iter().chain(strings(cells)));
    }

    /// A table whose first column holds labels.
    pub(crate) fn labelled(label: &str, header: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::new([label.to_owned()].into_iter().chain(strings(header)))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Aligned columns, for a terminal.
    pub(crate) fn aligned(&self) -> String {
        self.laid_out(|column| {
            self.lines().map(|line| line[column].chars().count()).max().unwrap_or(0)
        })
    }

    /// Columns of set widths, so that one changed cell changes one line of a snapshot.
    pub(crate) fn laid_out(&self, width: impl Fn(usize) -> usize) -> String {
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        let line = |cells: &Vec<String>| {
            let padded = cells
                .iter()
                .zip(&widths)
                .map(|(cell, &width)| format!("{:width$}  ", printable(cell)));
            format!("{}\n", padded.collect::<String>().trim_end())
        };
        self.lines().map(line).collect()
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        [&self.header].into_iter().chain(&self.rows)
    }
}

/// Text on one line, without the control characters that terminals obey, or any character that XML forbids.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
