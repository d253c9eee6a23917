//! The basis sums of some rows, in a table with a slot for every patch.

use super::layout::Layout;
use super::patch_sums::{PatchSums, TILE_ROWS};
use super::scan::{Address, Group, OffGrid, Sink, scan};
use super::simd::{InstructionSet, LANES, Lanes, Vector};
use crate::points::{Batch, add_into};

/// The fewest rows worth a thread's while.
pub(super) const BLOCK_ROWS: usize = 1 << 16;

/// Up to this many vectors a patch, adding each row to its slot beats collecting the rows first.
const MAX_SCATTERED_VECTORS: u64 = 4;

/// For each patch, its number of rows and its sums.
pub(super) struct Table {
    pub(super) rows: Vec<u64>,
    pub(super) sums: Vec<Vector>,
}

impl Table {
    /// Works on all threads. Each block has a table of its own, so a larger table takes longer blocks.
    pub(super) fn of(
        simd: InstructionSet,
        layout: &Layout,
        batch: Batch<'_>,
    ) -> Result<Self, OffGrid> {
        let block = (8 * layout.table_len() as usize).clamp(BLOCK_ROWS, 16 * BLOCK_ROWS);
        batch.reduce(block, &|block| Self::of_block(simd, layout, block), &|left, right| {
            let (mut left, right) = (left?, right?);
            add_into(left.sums.as_flattened_mut(), right.sums.as_flattened());
            left.rows.iter_mut().zip(right.rows).for_each(|(rows, more)| *rows += more);
            Ok(left)
        })
    }

    fn of_block(simd: InstructionSet, layout: &Layout, batch: Batch<'_>) -> Result<Self, OffGrid> {
        let (patches, slot_len) = (layout.patches as usize, layout.slot_vectors() as usize);
        let mut sums = vec![[0.0; LANES]; patches * slot_len];
        if layout.slot_vectors() <= MAX_SCATTERED_VECTORS {
            scan(simd, layout, batch, Scatter(&mut sums))?;
            // A row's basis values sum to 1. With at most 2^20 rows and a Lebesgue constant
            // below 2^10, the rounding in a slot's total is below 1/4.
            let count = |slot: &[Vector]| slot.as_flattened().iter().sum::<f64>().round() as u64;
            let rows = sums.chunks(slot_len).map(count).collect();
            return Ok(Self { rows, sums });
        }
        let mut rows = vec![0; patches];
        let (mut work, mut waiting) = (PatchSums::new(simd, layout), vec![[0; TILE_ROWS]; patches]);
        let mut sum = |patch: usize, rows: &[u32]| {
            work.add(patch as u64, batch, rows, &mut sums[patch * slot_len..][..slot_len])
        };
        scan(
            simd,
            layout,
            batch,
            Collect { next_row: 0, rows: &mut rows, waiting: &mut waiting, sum: &mut sum },
        )?;
        for (patch, (&rows, waiting)) in rows.iter().zip(&waiting).enumerate() {
            if let left @ 1.. = rows as usize % TILE_ROWS {
                sum(patch, &waiting[..left]);
            }
        }
        Ok(Self { rows, sums })
    }
}

/// Adds each row's basis values to its patch's slot.
struct Scatter<'a>(&'a mut [Vector]);

impl Sink for Scatter<'_> {
    const ADDRESS: Address = Address::Patch;

    #[inline(always)]
    fn take<V: Lanes>(&mut self, zero: V, group: Group<'_>) {
        let (width, slot_len) = (group.inner.len(), group.inner.len() * group.outer.len());
        for lane in 0..group.rows {
            let patch = group.address(lane) as usize;
            let sums = &mut self.0[patch * slot_len..(patch + 1) * slot_len];
            for (vector, inner) in group.inner.iter().enumerate() {
                let inner = zero.load(inner[lane]);
                for (line, outer) in group.outer.iter().enumerate() {
                    let sum = &mut sums[line * width + vector];
                    *sum = inner.mul_add(zero.splat(outer[lane]), zero.load(*sum)).lanes();
                }
            }
        }
    }
}

/// Lets each patch's rows wait until they fill a tile, and then sums them.
struct Collect<'a> {
    next_row: u32,
    rows: &'a mut [u64],
    waiting: &'a mut [[u32; TILE_ROWS]],
    sum: &'a mut dyn FnMut(usize, &[u32]),
}

impl Sink for Collect<'_> {
    const ADDRESS: Address = Address::Patch;
    const BASIS: bool = false;

    #[inline(always)]
    fn take<V: Lanes>(&mut self, _: V, group: Group<'_>) {
        for lane in 0..group.rows {
            let patch = group.address(lane) as usize;
            let place = self.rows[patch] as usize % TILE_ROWS;
            self.rows[patch] += 1;
            self.waiting[patch][place] = self.next_row;
            self.next_row += 1;
            if place == TILE_ROWS - 1 {
                (self.sum)(patch, &self.waiting[patch]);
            }
        }
    }
}
