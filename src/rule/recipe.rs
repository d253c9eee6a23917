//! What a sweep needs to know of a rule.

use super::weighted::Rule;
use crate::data::Span;
use crate::grid::{Axis, Grid, GridError, Lattice};
use crate::points::Points;

/// Whose method it is. A report sets the others against the best baseline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Baseline,
    /// PPI-GD's grid, under any optimiser.
    Paper,
    /// This project's rules from moments.
    Extension,
    /// A library user's optimiser, on any rule.
    Own,
}

/// The keys of a workload that give a rule's sizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sizes {
    /// `degrees` and `nodes`.
    Grids,
    /// `lpi_degrees` and `lpi_nodes`.
    RegressionGrids,
    /// `points`.
    Points,
    /// `moment_degrees` and `points`.
    Moments,
}

/// What a rule is built from: the rows, and the degree and size asked for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) data: &'a Points,
    /// Each column's range, unless the rows lie in the unit cube.
    pub(crate) spans: Option<&'a [Span]>,
    /// Whether the last column is a label, with just two values.
    pub(crate) has_labels: bool,
    /// 0 where no degree is asked for.
    pub(crate) degree: usize,
    /// The nodes on each continuous axis of a grid, or else the most points.
    pub(crate) count: usize,
}

impl Request<'_> {
    /// A grid with `nodes` on each axis, but two on that of the labels.
    pub(crate) fn grid_of(
        dimension: usize,
        has_labels: bool,
        (degree, nodes): (usize, usize),
    ) -> Result<Grid, GridError> {
        let axis = Axis::continuous(Lattice::with_nodes(degree, nodes)?);
        let mut axes = vec![axis; dimension - usize::from(has_labels)];
        axes.resize(dimension, Axis::binary());
        Grid::new(axes)
    }

    pub(super) fn grid(&self) -> Result<Grid, GridError> {
        Self::grid_of(self.data.dimension(), self.has_labels, (self.degree, self.count))
    }
}

/// A rule, or `None` where it would be the rows themselves.
pub(super) type Built = Result<Option<Rule>, Box<dyn std::error::Error + Send + Sync>>;

/// A rule as a sweep sees it: its name, its sizes, and how to build it.
#[derive(Debug)]
pub(crate) struct Recipe {
    /// What comes before the optimiser in a method's name.
    pub(crate) name: &'static str,
    pub(crate) side: Side,
    pub(crate) sizes: Sizes,
    /// Whether some of its points are not rows of the data, so that the loss must be smooth between the rows too.
    pub(crate) leaves_the_rows: bool,
    pub(crate) build: fn(Request<'_>) -> Built,
}
