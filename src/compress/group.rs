//! A group is the rows that share one combination of discrete values. Each is weighted on a grid of
//! its own, within limits on memory.

use super::audit::{EXACT_SUM_BYTES, MAX_AUDITED_SUMS};
use crate::data::memory::ensure_room;
use crate::data::{Span, TableError};
use crate::exact::weights::ExactWeights;
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::points::Points;

/// The most sums over all groups: 128 MiB.
const MAX_SUMS: u64 = 1 << 24;
const MAX_GROUPS: usize = 1 << 16;

/// A generous estimate of the bytes that an accumulator keeps for each patch.
const PATCH_BYTES: u64 = 256;

#[derive(Debug, Clone)]
pub(crate) struct GridRequest {
    pub(crate) ranges: Vec<(String, Span)>,
    pub(crate) lattice: Lattice,
    pub(crate) keep_sparse: bool,
    pub(crate) audit: bool,
}

/// The grid of every group, and how many groups the limits allow.
pub(super) struct GridPlan {
    pub(super) grid: Grid,
    sparse: SparsePatches,
    audit: bool,
    most_groups: usize,
    /// The nodes of a patch.
    patch_nodes: u64,
}

impl GridPlan {
    pub(super) fn new(request: &GridRequest, varying_columns: usize) -> Result<Self, TableError> {
        let axes = match varying_columns {
            // With nothing to interpolate, each group is one point.
            0 => vec![Axis::binary()],
            count => vec![Axis::continuous(request.lattice); count],
        };
        let advice = "use fewer --nodes, a lower --degree or fewer --columns";
        let grid =
            Grid::new(axes).map_err(|error| TableError::new(format!("{error}: {advice}")))?;
        let limit = if request.audit { MAX_AUDITED_SUMS } else { MAX_SUMS };
        // Sparse patches stay as rows, which take no more room than the input.
        let sums =
            if request.keep_sparse && !request.audit { 1 } else { Accumulator::capacity(&grid) };
        if sums > limit {
            return Err(TableError::new(format!(
                "a grid of {} nodes needs more than the limit of {limit} sums: {advice}",
                grid.nodes()
            )));
        }
        let sparse =
            if request.keep_sparse { SparsePatches::KeepRows } else { SparsePatches::Interpolate };
        let patch_nodes =
            (request.lattice.degree() as u64 + 1).saturating_pow(varying_columns as u32);
        let most_groups = MAX_GROUPS.min((limit / sums) as usize);
        Ok(Self { grid, sparse, audit: request.audit, most_groups, patch_nodes })
    }

    /// A new empty group, or an error if the `others` already reach the limit.
    pub(super) fn group(&self, others: usize) -> Result<Group, TableError> {
        let Self { grid, sparse, audit, most_groups, .. } = self;
        if others == *most_groups {
            return Err(TableError::new(format!(
                "on this grid, the limit is {most_groups} combinations of discrete values"
            )));
        }
        ensure_room(0)?;
        let accumulator = Accumulator::new(grid, *sparse, InstructionSet::selected())
            .map_err(TableError::caused_by)?;
        let exact = audit.then(|| ExactWeights::new(grid));
        Ok(Group { rows: 0, pending: vec![Vec::new(); grid.dimension()], accumulator, exact })
    }

    /// The most sums, or rows kept in their place, that this many rows can lead to.
    fn most_sums(&self, rows: u64, is_exact: bool) -> u64 {
        let a_row =
            if self.sparse == SparsePatches::KeepRows && !is_exact { 1 } else { self.patch_nodes };
        rows.saturating_mul(a_row).min(Accumulator::capacity(&self.grid))
    }
}

pub(super) struct Group {
    /// The number of rows weighted so far.
    pub(super) rows: u64,
    /// The rows not yet weighted: one column for each axis, scaled to `[0, 1]`.
    pub(super) pending: Vec<Vec<f64>>,
    pub(super) accumulator: Accumulator,
    pub(super) exact: Option<ExactWeights>,
}

impl Group {
    /// About the most memory that [`Self::flush`] takes. It is checked beforehand, because the
    /// accumulators abort if an allocation fails.
    pub(super) fn bytes_to_flush(&self, plan: &GridPlan) -> u64 {
        let (rows, dimension) = (self.pending[0].len() as u64, self.pending.len() as u64);
        let patches = rows.min(Accumulator::capacity(&plan.grid) / plan.patch_nodes);
        let exact = self.exact.as_ref().map_or(0, |_| EXACT_SUM_BYTES * plan.most_sums(rows, true));
        // A sparse patch doubles its room for rows when it is full.
        let regrown = if plan.sparse == SparsePatches::KeepRows {
            self.rows.min(patches.saturating_mul(plan.patch_nodes))
        } else {
            0
        };
        exact
            + patches * (PATCH_BYTES + 80 * dimension)
            + rows * 48
            + (2 * rows + regrown) * 8 * dimension
            + 32 * plan.most_sums(rows, false)
    }

    /// About the most memory that turning the sums into points takes.
    pub(super) fn bytes_to_finish(&self, plan: &GridPlan) -> u64 {
        let exact =
            self.exact.as_ref().map_or(0, |_| EXACT_SUM_BYTES * plan.most_sums(self.rows, true));
        exact + plan.most_sums(self.rows, false) * (96 + 32 * self.pending.len() as u64)
    }

    /// Weights the pending rows. There must be at least one.
    pub(super) fn flush(&mut self) -> Result<(), TableError> {
        let pending =
            Points::of_equal_columns(self.pending.iter_mut().map(std::mem::take).collect());
        self.rows += pending.rows() as u64;
        if let Some(exact) = &mut self.exact {
            (0..pending.rows()).for_each(|row| exact.add(&pending.row(row)));
        }
        self.accumulator.add(&pending).map_err(TableError::caused_by)
    }
}

#[cfg(test)]
mod tests;
