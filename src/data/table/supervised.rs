//! A whole table in memory, as features and a target.

use super::classes::Classes;
use super::held::HeldColumns;
use crate::data::error::quoted;
use crate::data::{Span, TableError, TableReader, Use};
use crate::message::Message;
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
    /// The label that became 1, as it was typed: the larger.
    pub(crate) positive: Option<String>,
    /// One a row, finite and of either sign, where the selection names a column for them.
    pub(crate) weights: Option<Vec<f64>>,
    /// A column called `weight`, in any letter case, that is neither the weights nor the target.
    pub(crate) called_weight: Option<String>,
    /// One line on how the file was read, which starts with its name.
    pub(crate) reading: String,
    pub(crate) skipped: u64,
    pub(crate) notes: Vec<Message>,
}

impl Supervised {
    /// The name of [`Supervised::called_weight`], and a clause on what has become of that column.
    pub(crate) fn ignored_weights(&self) -> Option<(&str, String)> {
        let name = self.called_weight.as_ref()?;
        let role = if self.names.contains(name) { "is a feature" } else { "is not used" };
        Some((name, format!("column {name:?} {role}")))
    }
}

impl Selection {
    /// The features, the target, and then the weights if there are any.
    fn columns(&self, reader: &mut TableReader) -> Result<Vec<usize>, TableError> {
        let last: Vec<String> = [&self.target].into_iter().chain(&self.weight).cloned().collect();
        let mut columns = reader.find(&[&self.features[..], &last].concat())?;
        if self.features.is_empty() {
            let mut features = reader.numeric_columns(&columns)?;
            features.retain(|feature| !columns.contains(feature));
            columns.splice(..0, features);
        }
        match columns.len() - last.len() {
            0 => Err(reader
                .with_notes(TableError::new("there is no column of numbers besides the target"))),
            features if features <= self.max_features => Ok(columns),
            features => Err(reader.error(
                Message::from(format!(
                    "{features} features are above the limit of {}: choose some with ",
                    self.max_features
                )) + Message::key("features"),
            )),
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
        let mut held = HeldColumns::new(uses.len(), reader.expected_rows());
        let mut classes = self.binary.then(Classes::default);
        let mut spans = vec![Span::EMPTY; target + 1];
        reader.read(&uses, &mut |mut chunk| {
            spans.iter_mut().zip(&chunk.spans).for_each(|(span, more)| *span = span.union(*more));
            if let Some(classes) = &mut classes {
                classes
                    .recode(&mut chunk, target)
                    .map_err(|error| error.in_column(&names[target]))?;
            }
            held.add(chunk)
        })?;
        let mut columns = held.finish().map_err(|error| error.in_file(&reader.file))?;
        let classes = classes.map(|classes| classes.finish(&mut columns[target])).transpose();
        let (positive, spelling) =
            classes.map_err(|error| error.in_file(&reader.file).in_column(&names[target]))?.unzip();
        let mut notes = reader.notes();
        notes.extend(spelling.flatten().map(|note| {
            Message::file(&reader.file) + format!(": column {}: {note}", quoted(&names[target]))
        }));
        let weights = columns.split_off(target + 1).pop();
        names.truncate(target + 1);
        let called_weight = (0..reader.width())
            .filter(|column| !positions[target..].contains(column))
            .map(|column| reader.name(column))
            .find(|name| name.eq_ignore_ascii_case("weight"));
        if self.binary {
            spans[target] = Span::UNIT;
        }
        if let Some(wide) = spans.iter().position(|span| !span.is_finite()) {
            return Err(reader.error(Span::TOO_WIDE).in_column(&names[wide]));
        }
        let points =
            Points::from_columns(columns).map_err(|error| reader.error(error.to_string()))?;
        Ok(Supervised {
            names,
            points,
            spans,
            positive,
            weights,
            called_weight: called_weight.map(str::to_owned),
            reading: reader.reading(),
            skipped: reader.skipped(),
            notes,
        })
    }
}
