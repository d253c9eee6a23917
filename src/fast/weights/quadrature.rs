//! The mean of the interpolants, as a short list of weighted points.

use super::accumulator::Accumulator;
use crate::fast::layout::node_coordinates;
use crate::fast::simd::InstructionSet;
use crate::grid::Grid;
use crate::points::{Batch, DataError, Points};

/// What becomes of a patch that holds fewer rows than nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SparsePatches {
    /// Its rows stay as themselves, so there are never more points than rows.
    KeepRows,
    /// It is interpolated like any other, so every point is a node.
    Interpolate,
    /// Its rows stay only where they are fewer than the nodes that it would add to its
    /// neighbours'. So there are never more points than rows, nor than nodes of the grid.
    ///
    /// On a grid of more than 2^20 nodes and more than 16 nodes a row, this is `KeepRows`.
    Cheapest,
}

/// Weighted points that stand in for a data set under every smooth loss.
///
/// A node's weight is the mean over the data of its basis function, so the
/// weighted sum of gradients is the mean of the interpolated gradients. The
/// weights sum to 1. From degree 2 on, some may be negative.
#[derive(Debug, Clone, PartialEq)]
pub struct Quadrature {
    points: Points,
    weights: Vec<f64>,
    /// The numbers of the nodes among the points, ascending. Kept rows follow them.
    nodes: Vec<u64>,
}

impl Quadrature {
    /// Computes the weights in one pass, on all threads, at `O(nodes a patch)`
    /// operations a row. Nodes of weight zero are left out.
    ///
    /// Continuous coordinates must lie in `[0, 1]`. The result has the same bits
    /// for every thread count and instruction set.
    pub fn new(grid: &Grid, data: &Points, sparse: SparsePatches) -> Result<Self, DataError> {
        let mut accumulator = Accumulator::new(grid, sparse, InstructionSet::selected())?;
        accumulator.add(data)?;
        accumulator.finish()
    }

    /// Adds up the `(node, sum)` terms in their order, and appends the rows that were kept.
    pub(crate) fn from_sums(
        grid: &Grid,
        mut terms: Vec<(u64, f64)>,
        kept: &Points,
        rows: u64,
    ) -> Result<Self, DataError> {
        if rows == 0 {
            return Err(DataError::Empty);
        }
        terms.sort_by_key(|term| term.0);
        let mut rule = Self {
            points: Points::zeros(grid.dimension(), 0),
            weights: Vec::new(),
            nodes: Vec::new(),
        };
        for terms in terms.chunk_by(|a, b| a.0 == b.0) {
            let weight = terms.iter().map(|term| term.1).sum::<f64>() / rows as f64;
            if weight != 0.0 {
                rule.points.push(node_coordinates(grid, terms[0].0));
                rule.weights.push(weight);
                rule.nodes.push(terms[0].0);
            }
        }
        rule.points.append(kept);
        rule.weights.resize(rule.points.rows(), 1.0 / rows as f64);
        Ok(rule)
    }

    /// The nodes in use, then the rows of sparse patches.
    pub fn points(&self) -> &Points {
        &self.points
    }

    /// One weight a point.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// The points with their weights, for an oracle.
    pub fn batch(&self) -> Batch<'_> {
        self.points.weighted(&self.weights)
    }

    pub(crate) fn node_numbers(&self) -> &[u64] {
        &self.nodes
    }
}
