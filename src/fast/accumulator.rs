//! Sums each node's basis function over a stream of rows.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::layout::{Layout, MAX_TABLE};
use super::quadrature::{Quadrature, SparsePatches};
use super::scan::{Address, Group, OffGrid, Sink, scan};
use super::simd::{InstructionSet, LANES, Lanes};
use crate::grid::Grid;
use crate::points::{Batch, DataError, Points, add_into};

/// The fewest rows worth a thread's while.
const BLOCK_ROWS: usize = 1 << 16;

/// A larger table leaves the cache, and rows are sorted by patch instead.
const MAX_SCATTER_TABLE: u64 = 1 << 21;

/// What is known of one patch. Its rows wait in `held` until it stops being sparse.
#[derive(Debug)]
struct Patch {
    rows: u64,
    sums: Vec<[f64; LANES]>,
    held: Points,
}

/// The weights of all rows added so far. Memory grows with the patches in use, not with the rows.
#[derive(Debug)]
pub(crate) struct Accumulator {
    simd: InstructionSet,
    layout: Layout,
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
        let dense_rows = match sparse {
            SparsePatches::KeepRows => layout.nodes_per_patch(),
            SparsePatches::Interpolate if layout.table_len() <= MAX_TABLE => 0,
            SparsePatches::Interpolate => {
                return Err(DataError::TableTooLarge { limit: MAX_TABLE });
            }
        };
        Ok(Self { simd, layout, dense_rows, patches: BTreeMap::new() })
    }

    /// The most numbers that the sums can come to.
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
            let still_sparse = self.absorb(self.scatter(points.mean())?);
            if still_sparse.contains(&true) {
                self.hold(points, |patch| still_sparse[patch as usize])?;
            }
        } else {
            self.hold(points, |_| true)?;
        }
        self.release_dense()
    }

    /// Sums over a table with a slot for every patch.
    fn scatter(&self, batch: Batch<'_>) -> Result<Table, OffGrid> {
        let block = BLOCK_ROWS.max(16 * self.layout.table_len() as usize).min(16 * BLOCK_ROWS);
        let fill = |batch: Batch<'_>| self.fill::<true>(batch);
        batch.reduce(block, &fill, &|left, right| {
            let (mut left, right) = (left?, right?);
            add_into(left.sums.as_flattened_mut(), right.sums.as_flattened());
            left.rows.iter_mut().zip(right.rows).for_each(|(rows, more)| *rows += more);
            Ok(left)
        })
    }

    fn fill<const BY_PATCH: bool>(&self, batch: Batch<'_>) -> Result<Table, OffGrid> {
        let slots = if BY_PATCH { self.layout.patches as usize } else { 1 };
        let sums = vec![[0.0; LANES]; slots * self.layout.slot_vectors() as usize];
        let mut table = Table { rows: vec![0; slots], sums };
        let mask = if BY_PATCH { usize::MAX } else { 0 };
        scan(
            self.simd,
            &self.layout,
            batch,
            Scatter { rows: &mut table.rows, sums: &mut table.sums, mask },
        )?;
        Ok(table)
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
                patch.add_sums(sums);
            }
        }
        still_sparse
    }

    /// Files the rows of the `wanted` patches under their patch.
    fn hold(
        &mut self,
        points: &Points,
        wanted: impl Fn(u64) -> bool + Sync,
    ) -> Result<(), OffGrid> {
        let find = |start: usize| {
            let mut finder = Finder { next_row: start, wanted: &wanted, found: Vec::new() };
            scan(self.simd, &self.layout, points.mean().part(start, BLOCK_ROWS), &mut finder)?;
            Ok(finder.found)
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

    /// Turns the held rows of every dense patch into sums.
    fn release_dense(&mut self) -> Result<(), OffGrid> {
        let mut patches = std::mem::take(&mut self.patches);
        let released = patches
            .par_iter_mut()
            .filter(|(_, patch)| patch.rows >= self.dense_rows && patch.held.rows() > 0)
            .try_for_each(|(_, patch)| {
                let table = self.fill::<false>(patch.held.mean())?;
                patch.add_sums(&table.sums);
                patch.held = Points::zeros(patch.held.dimension(), 0);
                Ok(())
            });
        self.patches = patches;
        released
    }

    /// The weighted points that stand in for all rows added.
    pub(crate) fn finish(self) -> Result<Quadrature, DataError> {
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

impl Patch {
    fn add_sums(&mut self, sums: &[[f64; LANES]]) {
        self.sums.resize(sums.len(), [0.0; LANES]);
        add_into(self.sums.as_flattened_mut(), sums.as_flattened());
    }
}

/// For each slot, its number of rows and its sums.
struct Table {
    rows: Vec<u64>,
    sums: Vec<[f64; LANES]>,
}

/// Adds each row's basis values to its patch's slot.
struct Scatter<'a> {
    rows: &'a mut [u64],
    sums: &'a mut [[f64; LANES]],
    /// Zero sends every row to the first slot.
    mask: usize,
}

impl Sink for Scatter<'_> {
    const ADDRESS: Address = Address::Patch;

    #[inline(always)]
    fn take<V: Lanes>(&mut self, zero: V, group: Group<'_>) {
        let (width, slot_len) = (group.inner.len(), group.inner.len() * group.outer.len());
        for (vector, &[a, b, c, d]) in group.inner.iter().enumerate() {
            let by_row = V::transpose([zero.load(a), zero.load(b), zero.load(c), zero.load(d)]);
            for (lane, inner) in by_row.into_iter().enumerate() {
                if lane >= group.rows {
                    break;
                }
                let slot = group.addresses[lane] as usize & self.mask;
                self.rows[slot] += u64::from(vector == 0);
                let sums = &mut self.sums[slot * slot_len..][..slot_len];
                for (line, outer) in group.outer.iter().enumerate() {
                    let sum = &mut sums[line * width + vector];
                    *sum = inner.mul_add(zero.splat(outer[lane]), zero.load(*sum)).lanes();
                }
            }
        }
    }
}

/// Lists `(patch, row)` for the rows of the wanted patches.
struct Finder<F> {
    next_row: usize,
    wanted: F,
    found: Vec<(u64, usize)>,
}

impl<F: Fn(u64) -> bool> Sink for &mut Finder<F> {
    const ADDRESS: Address = Address::Patch;
    const BASIS: bool = false;

    #[inline(always)]
    fn take<V: Lanes>(&mut self, _: V, group: Group<'_>) {
        for &patch in &group.addresses[..group.rows] {
            if (self.wanted)(patch) {
                self.found.push((patch, self.next_row));
            }
            self.next_row += 1;
        }
    }
}
