//! The two classes of a logistic target.

use crate::data::error::{quoted, typed};
use crate::data::rows::labels::{Levels, twins};
use crate::data::{Chunk, Label, TableError};
use crate::grid::Axis;
use crate::message::Message;
use crate::parallel::map_each;

#[derive(Debug, Default)]
pub(super) struct Classes {
    levels: Levels,
}

/// The first spelling of each class: `1.0` and `1` are one class.
fn distinct(labels: &[Label]) -> Vec<&Label> {
    let is_first = |&(index, label): &(usize, &Label)| {
        !labels[..index].iter().any(|other| other.spells_the_same(label))
    };
    labels.iter().enumerate().filter(is_first).map(|(_, label)| label).collect()
}

/// Refuses a label that would make a third class.
fn admit(known: &[Label], label: &Label, row: u64) -> Result<(), TableError> {
    let is_new = !known.iter().any(|other| other.spells_the_same(label));
    let [first, second] = distinct(known)[..] else { return Ok(()) };
    if !is_new && known.len() < Axis::MAX_LEVELS {
        return Ok(());
    }
    // A placeholder like `?`, or else the only label that is not a number, may mark a missing value.
    let three = [label, second, first];
    let texts: Vec<_> = three.iter().filter(|label| label.number.is_none()).collect();
    let gap = three
        .iter()
        .find(|label| label.is_placeholder())
        .or(texts.first().copied().filter(|_| texts.len() == 1));
    let advice = gap.map_or_else(Message::default, |gap| {
        Message::with_reader_flags(format!(
            " (if {} marks a missing value, pass --na {})",
            quoted(&gap.text),
            typed(&gap.text)
        ))
    });
    let [third, second, first] = three.map(|label| quoted(&label.text));
    let cause = format!(
        "{third} is a third label, after {first} and {second}; the logistic loss needs two"
    );
    Err(TableError::new(Message::from(cause) + advice).at_row(row))
}

impl Classes {
    /// Gives a column of labels provisional numbers, for [`Classes::finish`].
    pub(super) fn recode(&mut self, chunk: &mut Chunk, column: usize) -> Result<(), TableError> {
        self.levels.recode(chunk, column, admit)
    }

    /// Makes the larger label 1 and the other 0. Returns the larger, and a warning where spellings were joined.
    pub(super) fn finish(self, values: &mut [f64]) -> Result<(String, Option<String>), TableError> {
        let (labels, ranks) = (&self.levels.labels, self.levels.ranks());
        if let [only] = &labels[..] {
            let only = quoted(&only.text);
            return Err(TableError::new(format!(
                "every row has the label {only}; the logistic loss needs two"
            )));
        }
        let largest = &labels[ranks.iter().position(|&rank| rank + 1 == labels.len()).unwrap_or(0)];
        // Two labels are two classes, even `1.1` and `1.10`. More can only be spellings of two.
        let joins = distinct(labels).len() == 2;
        if !joins && labels.len() > 2 {
            return Err(TableError::new(
                "every label is the same number; the logistic loss needs two",
            ));
        }
        let is_positive =
            |label: &Label| label == largest || joins && label.spells_the_same(largest);
        let codes: Vec<f64> = labels.iter().map(|label| f64::from(is_positive(label))).collect();
        if codes != [0.0, 1.0] {
            map_each(values.chunks_mut(1 << 16), |values| {
                values.iter_mut().for_each(|value| *value = codes[*value as u32 as usize]);
            });
        }
        let note = twins(labels).map(|[first, second]| {
            format!(
                "{first} and {second} are the same number, and were taken for {}",
                if joins { "one label" } else { "two labels" }
            )
        });
        Ok((labels.iter().find(|label| is_positive(label)).unwrap_or(largest).text.clone(), note))
    }
}
