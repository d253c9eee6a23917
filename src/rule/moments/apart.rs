//! Which columns are kept apart, and the degree that goes with them.
//!
//! A column that is kept apart, such as a label, is constant on every patch. So each of its values
//! has its own moments, and the column adds no monomials.

use super::error::MomentError;
use super::sizes::DataShape;
use crate::data::Span;
use crate::parallel;
use crate::points::Batch;
use crate::rule::partition::{Row, groups, part_by_label};

/// The rows, grouped by their values in `columns`.
#[derive(Clone)]
pub(super) struct Apart {
    pub(super) columns: Vec<usize>,
    pub(super) groups: Vec<Vec<Row>>,
}

/// Whether there are exactly two distinct values. `span` is their range.
pub(crate) fn is_two_valued(values: &[f64], span: Span) -> bool {
    // Whole chunks are compared without a branch.
    let is_an_end = |all: bool, &value: &f64| all & ((value == span.low) | (value == span.high));
    !span.is_constant() && values.chunks(256).all(|chunk| chunk.iter().fold(true, is_an_end))
}

impl Apart {
    fn shape(&self, spans: &[Span]) -> DataShape {
        let varies =
            |column: &usize| !spans[*column].is_constant() && !self.columns.contains(column);
        let groups = self.groups.iter().map(Vec::len).collect();
        DataShape { columns: (0..spans.len()).filter(varies).count(), groups }
    }

    /// These groups, each split by one more two-valued column.
    fn and(&self, column: usize, data: Batch<'_>, spans: &[Span]) -> Self {
        let groups = part_by_label(&self.groups, data.column(column), spans[column].low);
        Self { columns: [&self.columns[..], &[column]].concat(), groups }
    }

    /// Keeps apart the `discrete` columns, then as many two-valued ones as the points allow, from the last back.
    /// Where none is called discrete, the last two-valued column is taken for the label before a degree is picked.
    pub(super) fn choose(
        data: Batch<'_>,
        spans: &[Span],
        discrete: &[usize],
        (stated, points): (Option<usize>, usize),
    ) -> Result<(Self, usize), MomentError> {
        let is_pair =
            parallel::map(spans.len(), |column| is_two_valued(data.column(column), spans[column]));
        let (named_pairs, mut found): (Vec<_>, Vec<_>) = (0..spans.len())
            .filter(|&column| is_pair[column])
            .partition(|column| discrete.contains(column));
        let columns: Vec<usize> =
            discrete.iter().copied().filter(|column| !named_pairs.contains(column)).collect();
        let groups = groups(data, &columns, points).ok_or(MomentError::TooManyGroups(points))?;
        let with = |apart: Self, column| apart.and(column, data, spans);
        let mut apart = named_pairs.into_iter().fold(Self { columns, groups }, with);

        let mut degree = apart.shape(spans).degree(stated, points);
        let mut finer = None;
        while let Some(column) = found.pop() {
            let next = finer.as_ref().unwrap_or(&apart).and(column, data, spans);
            if next.groups.len() > points {
                break;
            }
            let is_label = next.columns.len() == 1;
            let settled = degree.as_ref().ok().filter(|_| !is_label).copied();
            // One more column apart takes more patches but fewer moments, so a later one may fit again.
            match next.shape(spans).degree(settled.or(stated), points) {
                Ok(possible) => (apart, degree, finer) = (next, Ok(possible), None),
                Err(_) => finer = Some(next),
            }
        }
        apart.columns.sort_unstable();
        Ok((apart, degree?))
    }
}
