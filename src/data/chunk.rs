//! What the reader yields.

/// Some complete rows of the columns in use.
#[derive(Debug, Default)]
pub(crate) struct Chunk {
    pub(crate) columns: Vec<Vec<f64>>,
    /// For a column of labels, the texts that its numbers index. Otherwise empty.
    pub(crate) labels: Vec<Vec<String>>,
    /// Each row's number in the file.
    pub(crate) rows: Vec<u64>,
    pub(super) skipped: u64,
    pub(super) lines: u64,
    /// Whether its last row is labelled like a sum of the others.
    pub(super) ends_in_total: bool,
}

/// A value of a discrete column. Numbers sort by size, before texts.
#[derive(Debug, Clone, PartialEq, PartialOrd)]
pub(crate) enum Level {
    Number(f64),
    Text(String),
}

impl std::fmt::Display for Level {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

impl Chunk {
    /// The index in `levels` of one value, which is added if it is new and there are fewer than `most`.
    #[inline]
    pub(crate) fn level(
        &self,
        column: usize,
        row: usize,
        levels: &mut Vec<Level>,
        most: usize,
    ) -> Result<usize, Level> {
        let value = self.columns[column][row];
        let labels = &self.labels[column];
        let label = (!labels.is_empty()).then(|| &labels[value as usize]);
        let matches = |level: &Level| match (level, label) {
            (Level::Number(number), None) => *number == value,
            (Level::Text(text), Some(label)) => text == label,
            _ => false,
        };
        if let Some(index) = levels.iter().position(matches) {
            return Ok(index);
        }
        let level = label.cloned().map_or(Level::Number(value), Level::Text);
        if levels.len() == most {
            return Err(level);
        }
        levels.push(level);
        Ok(levels.len() - 1)
    }
}
