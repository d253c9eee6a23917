//! The basis sums of some rows, in a table with a slot for every patch.

use super::waiting::sum_by_tiles;
use crate::fast::layout::Layout;
use crate::fast::locate::OffGrid;
use crate::fast::records::{RecordShape, with_shape};
use crate::fast::scan::{Stretch, Wanted, place, scan};
use crate::fast::simd::{Aligned, InstructionSet, Kernel, LANES, LINE, Lanes, Vector};
use crate::points::{Batch, add_into};

/// The fewest rows worth a thread's while.
pub(super) const BLOCK_ROWS: usize = 1 << 16;

/// Up to this many vectors a patch, adding each row to its slot beats collecting the rows first.
const MAX_SCATTERED_VECTORS: u64 = 4;

/// The rows in one thread's block. Each block clears and adds up a table of its own, so a larger table
/// needs longer blocks to repay that. Within limits it aims at sixteen blocks, so more threads may stay idle.
fn block_rows(table_len: usize, rows: usize) -> usize {
    // The margin is for `Batch::reduce`, which rounds each half up to whole vectors.
    let sixteenth = rows / 16 + 2 * LANES;
    sixteenth.clamp(8 * table_len, 32 * table_len).clamp(BLOCK_ROWS, 16 * BLOCK_ROWS)
}

/// For each patch, its number of rows and its sums.
pub(super) struct Table {
    pub(super) rows: Vec<u64>,
    pub(super) sums: Aligned,
}

impl Table {
    /// Works on all threads.
    pub(super) fn of(
        simd: InstructionSet,
        layout: &Layout,
        batch: Batch<'_>,
    ) -> Result<Self, OffGrid> {
        let block = block_rows(layout.table_len() as usize, batch.rows());
        batch.reduce(block, &|block| Self::of_block(simd, layout, block), &|left, right| {
            let (mut left, right) = (left?, right?);
            add_into(left.sums.as_flattened_mut(), right.sums.as_flattened());
            left.rows.iter_mut().zip(right.rows).for_each(|(rows, more)| *rows += more);
            Ok(left)
        })
    }

    fn of_block(simd: InstructionSet, layout: &Layout, batch: Batch<'_>) -> Result<Self, OffGrid> {
        let (patches, slot_len) = (layout.patches as usize, layout.slot_vectors() as usize);
        let mut sums = Aligned::zeros(patches * slot_len);
        if layout.slot_vectors() <= MAX_SCATTERED_VECTORS {
            scan(simd, layout, batch, Wanted::PatchAndBasis, &mut |stretch| {
                simd.run(Scatter { stretch, sums: &mut sums });
            })?;
            // A row's basis values sum to 1. With at most 2^20 rows and a Lebesgue constant
            // below 2^10, the rounding in a slot's total is below 1/4.
            let count = |slot: &[Vector]| slot.as_flattened().iter().sum::<f64>().round() as u64;
            return Ok(Self { rows: sums.chunks(slot_len).map(count).collect(), sums });
        }
        Ok(Self { rows: sum_by_tiles(simd, layout, batch, &mut sums)?, sums })
    }
}

/// Adds each row's basis values to its patch's slot.
struct Scatter<'a> {
    stretch: Stretch<'a>,
    sums: &'a mut [Vector],
}

impl Kernel for Scatter<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let shape = self.stretch.shape;
        with_shape!(V, shape => self.add(zero, shape));
    }
}

impl Scatter<'_> {
    #[inline(always)]
    fn add<V: Lanes>(self, zero: V, shape: RecordShape) {
        let width = shape.inner / LANES;
        for record in self.stretch.records.chunks_exact(shape.lines()) {
            let (inner, outer) = shape.factors(record);
            // Every slot is found before any store, since a load may wait for the address of every earlier one.
            let mut slots = [0; LINE];
            for (slot, &address) in slots.iter_mut().zip(record[0].as_flattened()) {
                *slot = place(address) * width * shape.outer;
            }
            for part in 0..2 {
                for (vector, [a, b, c, d]) in inner.iter().enumerate() {
                    let by_row = V::transpose([
                        zero.load(a[part]),
                        zero.load(b[part]),
                        zero.load(c[part]),
                        zero.load(d[part]),
                    ]);
                    for lane in 0..LANES {
                        let first = slots[part * LANES + lane];
                        let sums = &mut self.sums[first..first + width * shape.outer];
                        for (line, outer) in outer.iter().enumerate() {
                            let sum = &mut sums[line * width + vector];
                            *sum = by_row[lane]
                                .mul_add(zero.splat(outer[part][lane]), zero.load(*sum))
                                .lanes();
                        }
                    }
                }
            }
        }
    }
}

#[cfg(test)]
#[test]
fn blocks_grow_with_the_table_and_leave_work_for_sixteen_threads() {
    let blocks = |table_len, rows| {
        let points = crate::points::Points::zeros(1, rows);
        points.mean().reduce(block_rows(table_len, rows), &|_| 1, &|left, right| left + right)
    };
    let rows = (1 << 23) - 100;
    let by_table = [64, 1 << 12, 1 << 14, 1 << 15, 1 << 21].map(|len| blocks(len, rows));
    assert_eq!(by_table, [128, 64, 16, 16, 8]);
    assert_eq!([1 << 20, 5_000_001].map(|rows| blocks(1 << 15, rows)), [4, 16]);
}
