//! Piecewise tensor-product interpolation of values given at the nodes.

use rayon::prelude::*;

use super::gather::Gather;
use super::multilinear::Multilinear;
use super::pointwise::Pointwise;
use crate::fast::layout::{Layout, MAX_TABLE, node_coordinates};
use crate::fast::locate::OffGrid;
use crate::fast::scan::{Wanted, padded, scan};
use crate::fast::simd::{Aligned, InstructionSet, LANES, LINE, Line};
use crate::grid::Grid;
use crate::points::{Batch, DataError, Points};

const BLOCK_ROWS: usize = 1 << 14;

/// The piecewise polynomial that takes a function's values at the nodes of a grid.
///
/// A NaN or an infinity at a node reaches only the points where that node's basis function is not 0.
/// So every other node keeps its own value.
#[derive(Debug, Clone)]
pub struct Interpolant {
    pub(crate) simd: InstructionSet,
    layout: Layout,
    /// For each node, the values over the inner axes of a patch that starts there.
    lines: Aligned,
    outer_offsets: Vec<usize>,
    /// Whether every node's value is finite.
    is_finite: bool,
}

impl Interpolant {
    /// Calls `function` once at each node. The table takes up to 20 numbers a
    /// node (4 up to degree 3), and is limited to 2^27 numbers.
    pub fn new(grid: &Grid, mut function: impl FnMut(&[f64]) -> f64) -> Result<Self, DataError> {
        let layout = Layout::new(grid);
        let width = layout.inner_vectors();
        if grid.nodes() * (width * LANES) as u64 > MAX_TABLE {
            return Err(DataError::TableTooLarge { limit: MAX_TABLE });
        }
        let at_node = |node| function(&node_coordinates(grid, node).collect::<Vec<_>>());
        let values: Vec<f64> = (0..grid.nodes()).map(at_node).collect();
        let inner_offsets = layout.inner_offsets();
        let mut lines = Aligned::zeros(values.len() * width);
        for (node, line) in lines.chunks_mut(width).enumerate() {
            for (entry, &offset) in line.as_flattened_mut().iter_mut().zip(&inner_offsets) {
                // No patch starts so late that it runs past the end.
                *entry = values.get(node + offset as usize).copied().unwrap_or(0.0);
            }
        }
        let outer_offsets =
            layout.outer_offsets().into_iter().map(|offset| offset as usize * width).collect();
        let is_finite = values.iter().all(|value| value.is_finite());
        Ok(Self { simd: InstructionSet::selected(), layout, lines, outer_offsets, is_finite })
    }

    /// Writes the interpolant's value at each point to `values`, on all threads,
    /// at `O(nodes a patch)` operations a point.
    pub fn evaluate(&self, points: &Points, values: &mut [f64]) -> Result<(), DataError> {
        points.check_dimension(&self.layout.grid)?;
        DataError::check_length("values", points.rows() as u64, values.len())?;
        // An access that straddles two cache lines costs double, so the rows before `values` reaches a
        // line go separately. Large arrays tend to be aligned alike, so this aligns the columns too.
        let lead = values.as_ptr().align_offset(size_of::<Line>()).min(values.len());
        let (first, rest) = values.split_at_mut(lead);
        let evaluate = |start: usize, values: &mut [f64]| {
            self.evaluate_block(points.mean().part(start, values.len()), values)
        };
        let evaluated = evaluate(0, first).and_then(|()| {
            let blocks = rest.par_chunks_mut(BLOCK_ROWS).enumerate();
            blocks.try_for_each(|(block, values)| evaluate(lead + block * BLOCK_ROWS, values))
        });
        evaluated.or_else(|OffGrid| points.check_within(&self.layout.grid))
    }

    fn evaluate_block(&self, batch: Batch<'_>, values: &mut [f64]) -> Result<(), OffGrid> {
        let (whole, rest) = values.split_at_mut(values.len() - values.len() % LINE);
        self.evaluate_lines(batch.part(0, whole.len()), whole.as_chunks_mut().0.as_chunks_mut().0)?;
        if !rest.is_empty() {
            let mut last = [Line::default()];
            self.evaluate_lines(padded(batch.part(whole.len(), LINE)).mean(), &mut last)?;
            rest.copy_from_slice(&last[0].as_flattened()[..rest.len()]);
        }
        if !self.is_finite {
            for (row, value) in values.iter_mut().enumerate().filter(|(_, it)| !it.is_finite()) {
                let point = Vec::from_iter((0..batch.dimension()).map(|it| batch.column(it)[row]));
                *value = self.simd.run(Pointwise {
                    layout: &self.layout,
                    lines: &self.lines,
                    point: &point,
                });
            }
        }
        Ok(())
    }

    fn evaluate_lines(&self, batch: Batch<'_>, values: &mut [Line]) -> Result<(), OffGrid> {
        let Self { simd, layout, lines, outer_offsets, .. } = self;
        match layout.uniform().filter(|_| layout.levels.is_empty()) {
            Some((2, 1)) => self.multilinear::<2>(batch, values),
            Some((3, 1)) => self.multilinear::<3>(batch, values),
            Some((4, 1)) => self.multilinear::<4>(batch, values),
            _ => scan(*simd, layout, batch, Wanted::FirstNodeAndBasis, &mut |stretch| {
                let values = &mut values[stretch.rows.start / LINE..];
                simd.run(Gather { stretch, lines, outer_offsets, values });
            }),
        }
    }

    fn multilinear<const AXES: usize>(
        &self,
        batch: Batch<'_>,
        values: &mut [Line],
    ) -> Result<(), OffGrid> {
        let Self { simd, layout, lines, outer_offsets, .. } = self;
        let squares = lines.as_flattened();
        simd.run_wide(Multilinear::<AXES> { layout, squares, outer_offsets, batch, values })
    }
}
