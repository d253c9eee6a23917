//! Lets each patch's rows wait until they fill a tile, and then sums them.

use super::layout::Layout;
use super::locate::OffGrid;
use super::patch_sums::{PatchSums, Source, TILE_ROWS};
use super::scan::{Wanted, place, scan};
use super::simd::{InstructionSet, Kernel, LINE, Lanes, Vector};
use crate::points::Batch;

/// On three axes and up to this many patches, rows wait as their coordinates. Their numbers
/// take a sixth of the memory, but then each coordinate is a cache miss.
const MAX_COPYING_PATCHES: u64 = 1024;

/// How far ahead of the row being copied its columns are fetched: further than the scan does,
/// since here there is work to do meanwhile.
const PREFETCH_ROWS: usize = 512;

/// Adds the rows to their patches' slots in `sums`, and returns each patch's number of rows.
pub(super) fn sum_by_tiles(
    simd: InstructionSet,
    layout: &Layout,
    batch: Batch<'_>,
    sums: &mut [Vector],
) -> Result<Vec<u64>, OffGrid> {
    let (patches, slot_len) = (layout.patches as usize, layout.slot_vectors() as usize);
    let (mut work, mut rows) = (PatchSums::new(simd, layout), vec![0; patches]);
    if let [x, y, z] = &layout.rulers[..]
        && layout.patches <= MAX_COPYING_PATCHES
    {
        let mut queues = Queues::<[f64; 3]>::new(patches);
        let sum = &mut |patch: usize, tile: &[[f64; 3]], count: usize| {
            rows[patch] += count as u64;
            work.add(patch as u64, Source::Copied(tile), count, &mut sums[patch * slot_len..]);
        };
        scan(simd, layout, batch, Wanted::Patch, &mut |stretch| {
            let batch = batch.part(stretch.rows.start, stretch.rows.len());
            let columns = [batch.column(x.column), batch.column(y.column), batch.column(z.column)];
            simd.run(CopyRows {
                addresses: stretch.addresses(),
                columns,
                queues: &mut queues,
                sum,
            });
        })?;
        queues.finish(sum);
    } else {
        let mut queues = Queues::<u32>::new(patches);
        let sum = &mut |patch: usize, tile: &[u32], count: usize| {
            rows[patch] += count as u64;
            work.add(
                patch as u64,
                Source::Numbered(batch, tile),
                count,
                &mut sums[patch * slot_len..],
            );
        };
        scan(simd, layout, batch, Wanted::Patch, &mut |stretch| {
            let (ends, tiles) = (&mut queues.ends[..], &mut queues.tiles[..]);
            for (row, patch) in stretch.patches() {
                push(ends, tiles, patch as usize, row as u32, sum);
            }
        })?;
        queues.finish(sum);
    }
    Ok(rows)
}

/// Takes a patch, all that is stored from its tile on, and the rows in that tile.
type Sum<'a, Row> = &'a mut dyn FnMut(usize, &[Row], usize);

struct Queues<Row> {
    /// For each patch, the place in `tiles` of its next row.
    ends: Vec<u32>,
    /// A tile for each patch, and the one more row that [`Source::Copied`] asks for.
    tiles: Vec<Row>,
}

impl<Row: Copy + Default> Queues<Row> {
    fn new(patches: usize) -> Self {
        let ends = (0..patches).map(|patch| (patch * TILE_ROWS) as u32).collect();
        Self { ends, tiles: vec![Row::default(); patches * TILE_ROWS + 1] }
    }

    fn finish(self, sum: Sum<'_, Row>) {
        for (patch, &end) in self.ends.iter().enumerate() {
            if let left @ 1.. = end as usize % TILE_ROWS {
                sum(patch, &self.tiles[patch * TILE_ROWS..], left);
            }
        }
    }
}

/// Takes the fields of [`Queues`] apart, so that a loop keeps them in registers.
#[inline(always)]
fn push<Row>(ends: &mut [u32], tiles: &mut [Row], patch: usize, row: Row, sum: Sum<'_, Row>) {
    let end = ends[patch];
    (tiles[end as usize], ends[patch]) = (row, end + 1);
    if (end + 1).is_multiple_of(TILE_ROWS as u32) {
        ends[patch] = (patch * TILE_ROWS) as u32;
        sum(patch, &tiles[patch * TILE_ROWS..], TILE_ROWS);
    }
}

struct CopyRows<'a> {
    addresses: &'a [f64],
    columns: [&'a [f64]; 3],
    queues: &'a mut Queues<[f64; 3]>,
    sum: Sum<'a, [f64; 3]>,
}

impl Kernel for CopyRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self { addresses, columns: [x, y, z], queues, sum } = self;
        let (addresses, y, z) = (&addresses[..x.len()], &y[..x.len()], &z[..x.len()]);
        let (ends, tiles) = (&mut queues.ends[..], &mut queues.tiles[..]);
        for row in 0..x.len() {
            if row % LINE == 0 {
                for column in [x, y, z] {
                    zero.prefetch(column.as_ptr().wrapping_add(row + PREFETCH_ROWS), false);
                }
            }
            push(ends, tiles, place(addresses[row]), [x[row], y[row], z[row]], sum);
        }
    }
}
