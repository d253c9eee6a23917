//! A whole table in memory, as features and a target.

use rayon::prelude::*;

use super::error::quoted;
use super::{Level, Span, TableError, TableReader, Use};
use crate::points::Points;

/// Which columns to read.
#[derive(Debug, Clone)]
pub(crate) struct Selection {
    pub(crate) target: String,
    /// Without any, all other columns of numbers.
    pub(crate) features: Vec<String>,
    /// The column of the rows' weights, which is never a feature.
    pub(crate) weight: Option<String>,
    /// Whether the target has two classes, which become 0 and 1.
    pub(crate) binary: bool,
    pub(crate) max_features: usize,
}

#[derive(Debug)]
pub(crate) struct Supervised {
    /// The features, then the target.
    pub(crate) names: Vec<String>,
    pub(crate) points: Points,
    pub(crate) spans: Vec<Span>,
    /// The label that became 1: the larger.
    pub(crate) positive: Option<String>,
    /// One a row, finite and of either sign, where the selection names a column for them.
    #[allow(dead_code)]
    pub(crate) weights: Option<Vec<f64>>,
    /// A column called `weight`, in any letter case, that is neither the weights nor the target.
    #[allow(dead_code)]
    pub(crate) called_weight: Option<String>,
    /// One line on how the file was read, which starts with its name.
    #[allow(dead_code)]
    pub(crate) reading: String,
    pub(crate) skipped: u64,
    pub(crate) notes: Vec<String>,
}

impl Selection {
    /// The features, the target, and then the weights if there are any.
    fn columns(&self, reader: &mut TableReader) -> Result<Vec<usize>, TableError> {
        let last: Vec<String> = [&self.target].into_iter().chain(&self.weight).cloned().collect();
        let mut columns = reader.find(&[&self.features[..], &last].concat())?;
        if self.features.is_empty() {
            let mut features = reader.numeric_columns(&columns);
            features.retain(|feature| !columns.contains(feature));
            columns.splice(..0, features);
        }
        match columns.len() - last.len() {
            0 => Err(reader.error("there is no column of numbers besides the target")),
            features if features <= self.max_features => Ok(columns),
            features => Err(reader.error(format!(
                "{features} features are above the limit of {}: choose some with --features",
                self.max_features
            ))),
        }
    }

    pub(crate) fn read(&self, mut reader: TableReader) -> Result<Supervised, TableError> {
        let positions = self.columns(&mut reader)?;
        let mut names: Vec<String> =
            positions.iter().map(|&column| reader.name(column).to_owned()).collect();
        let target = positions.len() - 1 - usize::from(self.weight.is_some());
        let kind =
            |index: usize| if self.binary && index == target { Use::Category } else { Use::Number };
        let uses: Vec<_> =
            positions.iter().enumerate().map(|(index, &column)| (column, kind(index))).collect();
        let (mut columns, mut classes) = (vec![Vec::new(); uses.len()], Vec::<Level>::new());
        reader.read(&uses, |mut chunk| {
            // Once both classes are known, a block of numbers is checked and coded without a branch a row.
let coded = match classes[..] {
    [Level::Number(first), Level::Number(second)] if chunk.labels[target].is_empty() => {
        let labels = &mut chunk.columns[target];
        let known = labels.iter().fold(true, |known, &label| known & ((label == first) | (label == second)));
        labels.iter_mut().filter(|_| known).for_each(|label| *label = f64::from(*label == second));
        known
    }
    _ => !self.binary,
};
for row in 0..if coded { 0 } else { chunk.rows.len() } {
                let class = chunk.level(target, row, &mut classes, 2).map_err(|third| {
                    let [third, first, second] = [&third, &classes[0], &classes[1]].map(|level| quoted(&level.to_string()));
                    let cause = format!("{third} is a third label, after {first} and {second}; the logistic loss needs two");
                    TableError::new(cause).at_row(chunk.rows[row]).in_column(&names[target])
                })?;
                chunk.columns[target][row] = class as f64;
            }
            columns.par_iter_mut().zip(&chunk.columns).for_each(|(column, more): (&mut Vec<f64>, _)| column.extend(more));
            Ok(())
        })?;
        match &mut classes[..] {
            [only] => {
                let cause = format!(
                    "every row has the label {}; the logistic loss needs two",
                    quoted(&only.to_string())
                );
                return Err(reader.error(cause).in_column(&names[target]));
            }
            [first, second] if *first > *second => {
                std::mem::swap(first, second);
                columns[target].iter_mut().for_each(|label| *label = 1.0 - *label);
            }
            _ => {}
        }
        let weights = columns.split_off(target + 1).pop();
        names.truncate(target + 1);
        let called_weight = (0..reader.width())
            .filter(|column| !positions[target..].contains(column))
            .map(|column| reader.name(column))
            .find(|name| name.eq_ignore_ascii_case("weight"));
        let spans: Vec<Span> = columns.par_iter().map(|column| Span::of(column)).collect();
        if let Some(wide) = spans.iter().position(|span| !span.is_finite()) {
            return Err(reader
                .error("its range is too wide for 64-bit numbers")
                .in_column(&names[wide]));
        }
        let points = Points::from_columns(columns).map_err(|error| reader.error(error))?;
        let positive = classes.last().map(Level::to_string);
        Ok(Supervised {
            names,
            points,
            spans,
            positive,
            weights,
            called_weight: called_weight.map(str::to_owned),
            reading: reader.reading(),
            skipped: reader.skipped,
            notes: reader.notes(),
        })
    }
}
