//! The moment rule of a stream of rows, in bounded memory.
//!
//! Two rules merge by recombining their union. So each bufferful of rows is cut down to a rule,
//! and those rules are cut down in turn. Every step keeps the moments of each combination of discrete values.

use super::audit::{Audit, GroupMoments};
use super::description::{ColumnSpec, Description, Method, Recombination};
use super::stored::{Compressed, number};
use crate::data::memory::ensure_room;
use crate::data::{Span, TableError};
use crate::fast::moments::monomial_count;
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;
use crate::output::spreadsheet_safe;
use crate::points::Points;
use crate::rule::moments::{DataShape, MomentError, MomentOptions, MomentRule};

/// The numbers in a buffer: 16 MiB, or up to twice that where it must hold four rules.
const BUFFER_NUMBERS: usize = 1 << 21;
const MAX_POINTS: usize = 100_000;

/// A file's index among the inputs, and a row's number in that file.
pub(super) type Source = (usize, u64);

/// Weighted rows in the order of the input. A discrete value is the index of its label.
struct Rows {
    points: Points,
    weights: Vec<f64>,
    sources: Vec<Source>,
}

impl Rows {
    fn new(dimension: usize) -> Self {
        Self { points: Points::zeros(dimension, 0), weights: Vec::new(), sources: Vec::new() }
    }

    fn push(&mut self, point: impl IntoIterator<Item = f64>, weight: f64, source: Source) {
        self.points.push(point);
        self.weights.push(weight);
        self.sources.push(source);
    }
}

pub(super) struct Reducer {
    columns: Vec<ColumnSpec>,
    /// The degree and the rounding bound so far. Like the weights, the bound is divided by the
    /// number of rows only at the end.
    rule: Recombination,
    /// The degree that the sizes suggest, until the first rows have been seen.
    expected_degree: Option<usize>,
    /// The most rows in either buffer.
    capacity: usize,
    /// The rows not yet reduced.
    fresh: Rows,
    /// The points of the rules of earlier buffers.
    kept: Rows,
    exact: Option<GroupMoments>,
}

fn refusal(error: MomentError) -> TableError {
    TableError::new(match error {
        MomentError::TooFewPoints { .. } | MomentError::TooManyGroups(_) => {
            format!("{error}: raise --points")
        }
        _ => error.to_string(),
    })
}

impl Reducer {
    /// Fails early if the number of columns already rules out the request. Unless `rule.stated`,
    /// `rule.moments` is only an upper limit on the degree.
    pub(super) fn new(
        columns: Vec<ColumnSpec>,
        mut rule: Recombination,
        audit: bool,
    ) -> Result<Self, TableError> {
        let continuous = columns.iter().filter(|column| column.range.is_some()).count();
        let shape = DataShape { columns: continuous, groups: vec![usize::MAX] };
        let numbers_a_row = columns.len() + 3;
        let most = MAX_POINTS.min(BUFFER_NUMBERS / 2 / numbers_a_row);
        let degree = shape.degree(rule.stated.then_some(rule.moments), rule.points);
        let degree = degree.map_err(refusal)?;
        if rule.points > most {
            return Err(TableError::new(format!(
                "{} points are above the limit of {most} for {} columns: lower --points",
                rule.points,
                columns.len()
            )));
        }
        rule.moments = rule.moments.min(shape.highest_degree());
        Ok(Self {
            expected_degree: Some(degree),
            capacity: (BUFFER_NUMBERS / numbers_a_row).max(4 * rule.points),
            fresh: Rows::new(columns.len()),
            kept: Rows::new(columns.len()),
            exact: audit.then(GroupMoments::default),
            columns,
            rule,
        })
    }

    /// Checks that there is memory for this many more rows. The buffer doubles as it grows.
    pub(super) fn ensure_room_for(&self, rows: usize) -> Result<(), TableError> {
        let rows = self.capacity.min(self.fresh.weights.len() + rows);
        Ok(ensure_room((16 * rows * (self.columns.len() + 3)) as u64)?)
    }

    /// Adds a finite point that stands for `weight` rows.
    pub(super) fn push(
        &mut self,
        point: impl IntoIterator<Item = f64>,
        weight: f64,
        source: Source,
    ) -> Result<(), TableError> {
        if self.fresh.weights.len() == self.capacity {
            self.flush()?;
        }
        self.fresh.push(point, weight, source);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), TableError> {
        if self.kept.weights.len() + self.rule.points > self.capacity {
            self.reduce_kept()?;
        }
        let fresh = std::mem::replace(&mut self.fresh, Rows::new(self.columns.len()));
        for (column, values) in self.columns.iter_mut().zip(fresh.points.columns()) {
            column.range = column.range.map(|range| range.union(Span::of(values)));
            if column.range.is_some_and(|range| !range.is_finite()) {
                return Err(TableError::new(Span::TOO_WIDE).in_column(&column.name));
            }
        }
        self.keep_rule_of(&fresh)?;
        let rows = fresh.points.weighted(&fresh.weights);
        self.exact
            .iter_mut()
            .try_for_each(|exact| exact.add(&self.columns, rows, self.rule.moments))
    }

    fn reduce_kept(&mut self) -> Result<(), TableError> {
        let kept = std::mem::replace(&mut self.kept, Rows::new(self.columns.len()));
        self.keep_rule_of(&kept)
    }

    /// About the most memory that a rule of this many rows takes. It is checked beforehand, because
    /// building the rule aborts if an allocation fails.
    fn bytes_to_reduce(&self, rows: usize) -> u64 {
        let continuous = self.columns.iter().filter(|column| column.range.is_some()).count();
        let moments = monomial_count(continuous, self.rule.moments).min(self.rule.points).min(rows);
        let points = self.rule.points.min(rows) + self.kept.weights.len();
        (24 * rows + 48 * moments * moments + points * (512 + 80 * self.columns.len())) as u64
    }

    fn keep_rule_of(&mut self, rows: &Rows) -> Result<(), TableError> {
        ensure_room(self.bytes_to_reduce(rows.weights.len()))?;
        let Recombination { moments, stated, points, .. } = self.rule;
        let options =
            MomentOptions::points(points).with_discrete(ColumnSpec::discrete(&self.columns));
        let options = if stated { options.with_degree(moments) } else { options };
        let batch = rows.points.weighted(&rows.weights);
        let rule =
            MomentRule::of_batch(batch, &options, InstructionSet::selected()).map_err(refusal)?;
        // A rule that keeps all distinct rows is exact for every degree, but the audit needs a
        // definite one.
        let expected = self.expected_degree.take().filter(|_| rule.is_exact());
        self.rule.moments = moments.min(expected.unwrap_or(rule.degree()));
        // This bound is for columns scaled by this buffer's ranges. It still holds for the ranges
        // of all rows, which are wider.
        self.rule.rounding_bound = (self.rule.rounding_bound + rule.rounding_bound()).next_up();
        let mut chosen: Vec<_> = rule.row_numbers().iter().zip(rule.weights()).collect();
        chosen.sort_unstable_by_key(|(row, _)| **row);
        for (&row, &weight) in chosen {
            self.kept.push(rows.points.row(row), weight, rows.sources[row]);
        }
        Ok(())
    }

    /// The table that stands for `rows` rows. At least one point must have been pushed. `labels`
    /// has each discrete column's texts.
    pub(super) fn finish(
        mut self,
        rows: u64,
        labels: &[Vec<String>],
    ) -> Result<(Compressed, Option<Audit>), TableError> {
        let is_first = self.kept.weights.is_empty();
        self.flush()?;
        if !is_first {
            self.reduce_kept()?;
        }
        let Self { columns, mut rule, mut kept, exact, .. } = self;
        kept.weights.iter_mut().for_each(|weight| *weight /= rows as f64);
        rule.rounding_bound *= (1.0 + gamma(1)) / rows as f64;
        let weighted = (kept.points.weighted(&kept.weights), rule.moments);
        let audit = exact.map(|exact| exact.audit(rows, &columns, weighted, rule.rounding_bound));

        let (discrete, files) = (ColumnSpec::discrete(&columns), rule.files.clone());
        let mut table = Compressed::new(Description::new(Method::Moments(rule), columns, rows));
        for (point, (&weight, (file, row))) in kept.weights.iter().zip(kept.sources).enumerate() {
            let values = kept.points.row(point);
            let mut fields: Vec<String> = values.iter().map(|&value| number(value)).collect();
            for (&column, labels) in discrete.iter().zip(labels) {
                fields[column].clone_from(&labels[values[column] as usize]);
            }
            fields.extend((files.len() > 1).then(|| spreadsheet_safe(&files[file]).into_owned()));
            fields.extend((!files.is_empty()).then(|| row.to_string()));
            table.push(&fields, weight)?;
        }
        Ok((table, audit.transpose()?))
    }
}

#[cfg(test)]
mod tests;
