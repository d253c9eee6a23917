//! Data points stored by column, and weighted runs of them.

use std::ops::Range;

use thiserror::Error;

use crate::grid::{AxisKind, Grid};

/// Why data cannot be used.
#[derive(Debug, Clone, PartialEq, Error)]
#[non_exhaustive]
pub enum DataError {
    /// There are no columns or no rows.
    #[error("there are no data points")]
    Empty,
    /// A length is not the one that the other arguments imply.
    #[error("expected {expected} {what}, found {found}")]
    Length {
        /// What was counted.
        what: &'static str,
        /// The count implied.
        expected: u64,
        /// The count given.
        found: u64,
    },
    /// A coordinate is outside `[0, 1]`, or is not a level of its discrete axis.
    #[error("row {}, column {}: {value} is outside [0, 1] or not a level of its axis", row + 1, column + 1)]
    OffGrid {
        /// The row, from 0.
        row: usize,
        /// The column, from 0.
        column: usize,
        /// The coordinate.
        value: f64,
    },
    /// The grid's table would hold more numbers than the limit.
    #[error(
        "this grid needs a table of more than {limit} numbers: use fewer nodes, a lower degree or fewer columns"
    )]
    TableTooLarge {
        /// The most numbers in a table.
        limit: u64,
    },
}

impl DataError {
    pub(crate) fn check_length(
        what: &'static str,
        expected: u64,
        found: usize,
    ) -> Result<(), Self> {
        let found = found as u64;
        if expected == found { Ok(()) } else { Err(Self::Length { what, expected, found }) }
    }
}

/// Points in data space: one column an axis, all of one length.
#[derive(Debug, Clone, PartialEq)]
pub struct Points {
    columns: Vec<Vec<f64>>,
}

impl Points {
    /// Takes at least one column, all of the same non-zero length.
    pub fn from_columns(columns: Vec<Vec<f64>>) -> Result<Self, DataError> {
        let rows = columns.first().map_or(0, Vec::len);
        for column in &columns {
            DataError::check_length("rows in every column", rows as u64, column.len())?;
        }
        if rows == 0 { Err(DataError::Empty) } else { Ok(Self { columns }) }
    }

    /// For columns that are of one length by construction.
    pub(crate) fn of_equal_columns(columns: Vec<Vec<f64>>) -> Self {
        assert!(
            columns.iter().all(|column| column.len() == columns[0].len()),
            "columns of one length"
        );
        Self { columns }
    }

    /// `rows` points at the origin, to be filled in.
    pub(crate) fn zeros(dimension: usize, rows: usize) -> Self {
        Self { columns: vec![vec![0.0; rows]; dimension] }
    }

    /// The number of points.
    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    /// The number of coordinates of a point.
    pub fn dimension(&self) -> usize {
        self.columns.len()
    }

    /// Every point's coordinate on one axis. Panics where there is no such axis.
    pub fn column(&self, axis: usize) -> &[f64] {
        &self.columns[axis]
    }

    /// All the points, each of weight `1 / rows`.
    pub fn mean(&self) -> Batch<'_> {
        self.run(0..self.rows(), 1.0 / self.rows() as f64)
    }

    pub(crate) fn columns(&self) -> &[Vec<f64>] {
        &self.columns
    }

    pub(crate) fn column_mut(&mut self, axis: usize) -> &mut [f64] {
        &mut self.columns[axis]
    }

    pub(crate) fn row(&self, row: usize) -> Vec<f64> {
        self.columns.iter().map(|column| column[row]).collect()
    }

    /// With each coordinate replaced by a function of its axis and itself.
    pub(crate) fn mapped(&self, map: impl Fn(usize, f64) -> f64) -> Self {
        let column =
            |(axis, column): (usize, &Vec<f64>)| column.iter().map(|&x| map(axis, x)).collect();
        Self { columns: self.columns.iter().enumerate().map(column).collect() }
    }

    pub(crate) fn push(&mut self, point: impl IntoIterator<Item = f64>) {
        self.columns.iter_mut().zip(point).for_each(|(column, value)| column.push(value));
    }

    pub(crate) fn append(&mut self, other: &Self) {
        self.columns.iter_mut().zip(&other.columns).for_each(|(column, more)| column.extend(more));
    }

    /// Some of the points, each of the same weight.
    pub(crate) fn run(&self, rows: Range<usize>, weight: f64) -> Batch<'_> {
        let weights = Weights::Uniform(weight);
        Batch { columns: &self.columns, start: rows.start, rows: rows.len(), weights }
    }

    pub(crate) fn weighted<'a>(&'a self, weights: &'a [f64]) -> Batch<'a> {
        self.mean().reweighted(weights)
    }

    pub(crate) fn check_dimension(&self, grid: &Grid) -> Result<(), DataError> {
        DataError::check_length("columns", grid.dimension() as u64, self.dimension())
    }

    /// Names the first coordinate that does not lie on `grid`.
    pub(crate) fn check_within(&self, grid: &Grid) -> Result<(), DataError> {
        self.check_dimension(grid)?;
        for row in 0..self.rows() {
            for (column, axis) in grid.axes().iter().enumerate() {
                let value = self.columns[column][row];
                let within = match axis.kind() {
                    AxisKind::Continuous(_) => (0.0..=1.0).contains(&value),
                    AxisKind::Discrete(levels) => levels.contains(&value),
                };
                if !within {
                    return Err(DataError::OffGrid { row, column, value });
                }
            }
        }
        Ok(())
    }
}

/// The weights of a [`Batch`].
#[derive(Debug, Clone, Copy)]
pub(crate) enum Weights<'a> {
    Uniform(f64),
    Each(&'a [f64]),
}

/// A run of weighted points: what an oracle is asked about.
#[derive(Debug, Clone, Copy)]
pub struct Batch<'a> {
    columns: &'a [Vec<f64>],
    start: usize,
    rows: usize,
    weights: Weights<'a>,
}

impl<'a> Batch<'a> {
    /// The number of points, which is the number of oracle calls.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of coordinates of a point.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.columns.len()
    }

    /// Every point's coordinate on one axis. Panics where there is no such axis.
    #[inline]
    pub fn column(&self, axis: usize) -> &'a [f64] {
        &self.columns[axis][self.start..self.start + self.rows]
    }

    /// The weight of one point, for `row < self.rows()`. It may be negative.
    #[inline]
    pub fn weight(&self, row: usize) -> f64 {
        match self.weights {
            Weights::Uniform(weight) => weight,
            Weights::Each(weights) => weights[row],
        }
    }

    #[inline]
    pub(crate) fn weights(&self) -> Weights<'a> {
        self.weights
    }

    /// The same points with other weights.
    #[inline]
    pub(crate) fn reweighted(self, weights: &'a [f64]) -> Self {
        assert_eq!(weights.len(), self.rows, "one weight a point");
        Self { weights: Weights::Each(weights), ..self }
    }

    /// The points from `start` on, `most` of them at most.
    #[inline]
    pub(crate) fn part(&self, start: usize, most: usize) -> Self {
        let rows = most.min(self.rows - start);
        let weights = match self.weights {
            Weights::Each(weights) => Weights::Each(&weights[start..start + rows]),
            uniform => uniform,
        };
        Self { columns: self.columns, start: self.start + start, rows, weights }
    }

    /// Maps blocks of at most `block` points and combines the results pairwise.
    /// The tree depends on the sizes alone, so the thread count changes no bit.
    pub(crate) fn reduce<T: Send>(
        self,
        block: usize,
        map: &(impl Fn(Self) -> T + Sync),
        combine: &(impl Fn(T, T) -> T + Sync),
    ) -> T {
        if self.rows <= block {
            return map(self);
        }
        let half = (self.rows / 2).next_multiple_of(4);
        let (left, right) = rayon::join(
            || self.part(0, half).reduce(block, map, combine),
            || self.part(half, usize::MAX).reduce(block, map, combine),
        );
        combine(left, right)
    }
}

/// `sum += more`, entry by entry.
pub(crate) fn add_into(sum: &mut [f64], more: &[f64]) {
    sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
}

/// `left - right`, entry by entry.
pub(crate) fn difference(left: &[f64], right: &[f64]) -> Vec<f64> {
    left.iter().zip(right).map(|(left, right)| left - right).collect()
}

/// The dot product, summed in order.
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// The Euclidean norm.
pub(crate) fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}
