//! What every rule makes.

use crate::points::{Batch, Points};

/// Weighted points that stand in for the mean over some rows.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rule {
    points: Points,
    weights: Vec<f64>,
}

impl Rule {
    pub(crate) fn new(points: Points, weights: Vec<f64>) -> Self {
        assert_eq!(weights.len(), points.rows(), "one weight a point");
        Self { points, weights }
    }

    /// Some of the rows of `data`, with these weights.
    pub(crate) fn of_rows(data: &Points, rows: &[usize], weights: Vec<f64>) -> Self {
        let column = |column: &Vec<f64>| rows.iter().map(|&row| column[row]).collect();
        Self::new(Points::of_equal_columns(data.columns().iter().map(column).collect()), weights)
    }

    pub(crate) fn batch(&self) -> Batch<'_> {
        self.points.weighted(&self.weights)
    }
}
