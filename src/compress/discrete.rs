//! The discrete columns, and their values so far.

use super::description::ColumnSpec;
use super::stored::number;
use crate::data::{Chunk, Label, Levels, TableError};
use crate::grid::Axis;
use crate::output::spreadsheet_safe;

pub(super) struct Discrete {
    /// Their indices among the columns in use.
    pub(super) columns: Vec<usize>,
    /// The name and the values of each.
    levels: Vec<(String, Levels)>,
}

impl Discrete {
    pub(super) fn among(specs: &[ColumnSpec]) -> Self {
        let columns = ColumnSpec::discrete(specs);
        let levels = columns.iter().map(|&column| (specs[column].name.clone(), Levels::default()));
        Self { levels: levels.collect(), columns }
    }

    /// Each chunk numbers its labels on its own. This renumbers them, so that all chunks agree.
    pub(super) fn recode(&mut self, chunk: &mut Chunk) -> Result<(), TableError> {
        for (&column, (name, levels)) in self.columns.iter().zip(&mut self.levels) {
            let admit = |known: &[Label], _: &Label, row| match known.len() {
                ..Axis::MAX_LEVELS => Ok(()),
                most => Err(TableError::new(format!(
                    "a discrete column has at most {most} different values"
                ))
                .at_row(row)),
            };
            levels.recode(chunk, column, admit).map_err(|error| error.in_column(name))?;
        }
        Ok(())
    }

    /// Warnings on the labels.
    pub(super) fn notes(&self) -> Vec<String> {
        self.levels.iter().flat_map(|(name, levels)| levels.notes(name)).collect()
    }

    /// For each column, the rank of each value in sorted order.
    pub(super) fn ranks(&self) -> Vec<Vec<usize>> {
        self.levels.iter().map(|(_, levels)| levels.ranks()).collect()
    }

    /// For each column, the text of each value.
    pub(super) fn written(&self) -> Vec<Vec<String>> {
        self.levels.iter().map(|(_, levels)| written(levels)).collect()
    }
}

/// The labels as they were typed. In a column of numbers a decimal comma becomes a point, like the table's others.
fn written(levels: &Levels) -> Vec<String> {
    let are_numbers = levels.are_numbers();
    let text = |Label { text, number: value }: &Label| match value.filter(|_| are_numbers) {
        Some(value)
            if text.contains(',') || text.parse::<f64>().is_ok_and(|plain| plain != value) =>
        {
            Some(text.replace(',', "."))
                .filter(|text| text.parse() == Ok(value))
                .unwrap_or_else(|| number(value))
        }
        Some(_) => text.clone(),
        None => spreadsheet_safe(text).into_owned(),
    };
    levels.labels.iter().map(text).collect()
}
