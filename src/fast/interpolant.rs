//! Piecewise tensor-product interpolation of values given at the nodes.

use rayon::prelude::*;

use super::layout::{Layout, MAX_TABLE, node_coordinates};
use super::scan::{Address, Group, OffGrid, Sink, scan};
use super::simd::{InstructionSet, LANES, Lanes, Vector};
use crate::grid::Grid;
use crate::points::{DataError, Points};

const BLOCK_ROWS: usize = 1 << 14;

/// The piecewise polynomial that takes a function's values at the nodes of a grid.
#[derive(Debug, Clone)]
pub struct Interpolant {
    pub(crate) simd: InstructionSet,
    layout: Layout,
    /// For each node, the values over the inner axes of a patch that starts there.
    lines: Vec<Vector>,
    outer_offsets: Vec<usize>,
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
        let mut lines = vec![[0.0; LANES]; values.len() * width];
        for (node, line) in lines.chunks_mut(width).enumerate() {
            for (entry, &offset) in line.as_flattened_mut().iter_mut().zip(&inner_offsets) {
                // No patch starts so late that it runs past the end.
                *entry = values.get(node + offset as usize).copied().unwrap_or(0.0);
            }
        }
        let outer_offsets =
            layout.outer_offsets().into_iter().map(|offset| offset as usize * width).collect();
        Ok(Self { simd: InstructionSet::selected(), layout, lines, outer_offsets })
    }

    /// Writes the interpolant's value at each point to `values`, on all threads,
    /// at `O(nodes a patch)` operations a point.
    pub fn evaluate(&self, points: &Points, values: &mut [f64]) -> Result<(), DataError> {
        points.check_dimension(&self.layout.grid)?;
        DataError::check_length("values", points.rows() as u64, values.len())?;
        let evaluate_block = |(block, values): (usize, &mut [f64])| {
            let batch = points.mean().part(block * BLOCK_ROWS, BLOCK_ROWS);
            let gather = Gather { lines: &self.lines, outer_offsets: &self.outer_offsets, values };
            scan(self.simd, &self.layout, batch, gather)
        };
        let evaluated = values.par_chunks_mut(BLOCK_ROWS).enumerate().try_for_each(evaluate_block);
        evaluated.or_else(|OffGrid| points.check_within(&self.layout.grid))
    }
}

/// Combines each row's basis values with its patch's node values.
struct Gather<'a> {
    lines: &'a [Vector],
    outer_offsets: &'a [usize],
    /// The values still to be written.
    values: &'a mut [f64],
}

impl Sink for Gather<'_> {
    const ADDRESS: Address = Address::FirstNode;

    #[inline(always)]
    fn take<V: Lanes>(&mut self, zero: V, group: Group<'_>) {
        let offsets = &self.outer_offsets[..group.outer.len()];
        let mut total = zero;
        for (vector, inner) in group.inner.iter().enumerate() {
            let mut by_row = [zero; LANES];
            for (lane, sum) in by_row.iter_mut().enumerate() {
                let first = group.address(lane) as usize * group.inner.len() + vector;
                *sum = zero.load(self.lines[first]) * zero.splat(group.outer[0][lane]);
                for (outer, offset) in group.outer[1..].iter().zip(&offsets[1..]) {
                    *sum = zero
                        .load(self.lines[first + offset])
                        .mul_add(zero.splat(outer[lane]), *sum);
                }
            }
            let [a, b, c, d] = V::transpose(by_row);
            let even = a.mul_add(zero.load(inner[0]), c * zero.load(inner[2]));
            let odd = b.mul_add(zero.load(inner[1]), d * zero.load(inner[3]));
            total = if vector == 0 { even + odd } else { total + (even + odd) };
        }
        let (written, rest) = std::mem::take(&mut self.values).split_at_mut(group.rows);
        match written.first_chunk_mut() {
            Some(whole) => *whole = total.lanes(),
            None => written.copy_from_slice(&total.lanes()[..group.rows]),
        }
        self.values = rest;
    }
}
