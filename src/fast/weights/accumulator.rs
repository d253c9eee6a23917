//! Sums each node's basis function over a stream of rows.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::patch_sums::{PatchSums, Source, TILE_ROWS};
use super::quadrature::{Quadrature, SparsePatches};
use super::shared_nodes::{Occupied, worth_interpolating};
use super::table::{BLOCK_ROWS, Table};
use crate::fast::layout::{Layout, MAX_TABLE};
use crate::fast::locate::OffGrid;
use crate::fast::scan::{Wanted, scan};
use crate::fast::simd::{InstructionSet, LANES, Vector};
use crate::grid::Grid;
use crate::points::{DataError, Points, add_into};

/// A larger table leaves the cache, and rows are sorted by patch instead.
pub(crate) const MAX_SCATTER_TABLE: u64 = 1 << 21;

/// What is known of one patch. Its rows wait in `held` until it stops being sparse.
#[derive(Debug)]
struct Patch {
    rows: u64,
    sums: Vec<Vector>,
    held: Points,
}

/// The weights of all rows added so far. Memory grows with the patches in use, not with the rows.
#[derive(Debug)]
pub(crate) struct Accumulator {
    simd: InstructionSet,
    layout: Layout,
    sparse: SparsePatches,
    /// A patch with fewer rows is sparse.
    dense_rows: u64,
    patches: BTreeMap<u64, Patch>,
}

impl Accumulator {
    pub(crate) fn new(
        grid: &Grid,
        sparse: SparsePatches,
        simd: InstructionSet,
    ) -> Result<Self, DataError> {
        let layout = Layout::new(grid);
        let working_memory = layout.outer_len() * TILE_ROWS as u64;
        let dense_rows = match sparse {
            SparsePatches::KeepRows | SparsePatches::Cheapest => layout.nodes_per_patch(),
            SparsePatches::Interpolate if layout.table_len().max(working_memory) <= MAX_TABLE => 0,
            SparsePatches::Interpolate => {
                return Err(DataError::TableTooLarge { limit: MAX_TABLE });
            }
        };
        Ok(Self { simd, layout, sparse, dense_rows, patches: BTreeMap::new() })
    }

    /// How many `f64`s the sums take once every patch is in use.
    pub(crate) fn capacity(grid: &Grid) -> u64 {
        Layout::new(grid).table_len()
    }

    /// Adds rows. After an error, none of them has been added.
    pub(crate) fn add(&mut self, points: &Points) -> Result<(), DataError> {
        points.check_dimension(&self.layout.grid)?;
        self.try_add(points).or_else(|OffGrid| points.check_within(&self.layout.grid))
    }

    fn try_add(&mut self, points: &Points) -> Result<(), OffGrid> {
        let worthwhile = (8 * points.rows() as u64).min(MAX_SCATTER_TABLE);
        if self.layout.table_len() <= worthwhile {
            let still_sparse = self.absorb(Table::of(self.simd, &self.layout, points.mean())?);
            if still_sparse.contains(&true) {
                self.hold(points, &|patch| still_sparse[patch as usize])?;
            }
        } else {
            self.hold(points, &|_| true)?;
        }
        let dense_rows = self.dense_rows;
        self.release(&|_, rows| rows >= dense_rows);
        Ok(())
    }

    fn patch(&mut self, number: u64) -> &mut Patch {
        let dimension = self.layout.grid.dimension();
        let empty = || Patch { rows: 0, sums: Vec::new(), held: Points::zeros(dimension, 0) };
        self.patches.entry(number).or_insert_with(empty)
    }

    /// Takes the sums of the dense patches, and marks those whose rows must be held instead.
    fn absorb(&mut self, table: Table) -> Vec<bool> {
        let mut still_sparse = vec![false; table.rows.len()];
        let slots = table.sums.chunks(self.layout.slot_vectors() as usize);
        let dense_rows = self.dense_rows;
        for (number, (&rows, sums)) in
            table.rows.iter().zip(slots).enumerate().filter(|(_, slot)| *slot.0 > 0)
        {
            let patch = self.patch(number as u64);
            if patch.rows + rows < dense_rows {
                still_sparse[number] = true;
            } else {
                patch.rows += rows;
                patch.sums.resize(sums.len(), [0.0; LANES]);
                add_into(patch.sums.as_flattened_mut(), sums.as_flattened());
            }
        }
        still_sparse
    }

    /// Files the rows of the `wanted` patches under their patch.
    fn hold(
        &mut self,
        points: &Points,
        wanted: &(dyn Fn(u64) -> bool + Sync),
    ) -> Result<(), OffGrid> {
        let find = |start: usize| {
            let (block, mut found) = (points.mean().part(start, BLOCK_ROWS), Vec::new());
            scan(self.simd, &self.layout, block, Wanted::Patch, &mut |stretch| {
                let rows = stretch.patches().filter(|&(_, patch)| wanted(patch));
                found.extend(rows.map(|(row, patch)| (patch, start + row)));
            })?;
            Ok(found)
        };
        let found: Vec<_> = (0..points.rows())
            .into_par_iter()
            .step_by(BLOCK_ROWS)
            .map(find)
            .collect::<Result<_, _>>()?;
        let mut found = found.concat();
        found.par_sort_unstable();
        for rows in found.chunk_by(|a, b| a.0 == b.0) {
            let patch = self.patch(rows[0].0);
            patch.rows += rows.len() as u64;
            for &(_, row) in rows {
                patch.held.push(points.columns().iter().map(|column| column[row]));
            }
        }
        Ok(())
    }

    /// Turns into sums the held rows of the patches that are `wanted`, by their number and rows.
    fn release(&mut self, wanted: &(dyn Fn(u64, u64) -> bool + Sync)) {
        let Self { simd, layout, patches, .. } = self;
        let released = patches
            .par_iter_mut()
            .filter(|(number, patch)| patch.held.rows() > 0 && wanted(**number, patch.rows));
        let in_order: [u32; TILE_ROWS] = std::array::from_fn(|row| row as u32);
        // Made on first use, since a sparse patch can have more nodes than memory holds.
        released.for_each_init(
            || None,
            |work, (&number, patch)| {
                let work = work.get_or_insert_with(|| PatchSums::new(*simd, layout));
                let held =
                    std::mem::replace(&mut patch.held, Points::zeros(layout.grid.dimension(), 0));
                patch.sums.resize(layout.slot_vectors() as usize, [0.0; LANES]);
                for start in (0..held.rows()).step_by(TILE_ROWS) {
                    let tile = held.mean().part(start, TILE_ROWS);
                    work.add(
                        number,
                        &Source::Numbered(tile, &in_order),
                        tile.rows(),
                        &mut patch.sums,
                    );
                }
            },
        );
    }

    /// The weighted points that stand in for all rows added.
    pub(crate) fn finish(mut self) -> Result<Quadrature, DataError> {
        if self.sparse == SparsePatches::Cheapest {
            let occupied = |(&number, patch): (&u64, &Patch)| Occupied { number, rows: patch.rows };
            let occupied: Vec<_> = self.patches.iter().map(occupied).collect();
            let chosen = worth_interpolating(&self.layout, &occupied);
            self.release(&|number, _| chosen.contains(&number));
        }
        let grid = &self.layout.grid;
        let (mut terms, mut kept) = (Vec::new(), Points::zeros(grid.dimension(), 0));
        // A sparse patch can have more nodes than memory holds.
        let offsets =
            std::cell::LazyCell::new(|| (self.layout.outer_offsets(), self.layout.inner_offsets()));
        for (&number, patch) in &self.patches {
            kept.append(&patch.held);
            let first = self.layout.first_node(number);
            for (line, sums) in patch.sums.chunks(self.layout.inner_vectors()).enumerate() {
                let nodes = offsets.1.iter().map(|inner| first + offsets.0[line] + inner);
                terms.extend(nodes.zip(sums.as_flattened().iter().copied()));
            }
        }
        let rows = self.patches.values().map(|patch| patch.rows).sum();
        Quadrature::from_sums(grid, terms, &kept, rows)
    }
}
