//! Lets each patch's rows wait until they fill a tile, and then sums them.

use super::copies::{self, Copies, CopyRows};
use super::patch_sums::{PatchSums, Source, TILE_ROWS};
use crate::fast::layout::Layout;
use crate::fast::locate::OffGrid;
use crate::fast::scan::{Wanted, scan};
use crate::fast::simd::{InstructionSet, Vector};
use crate::points::Batch;

/// Adds the rows to their patches' slots in `sums`, and returns each patch's number of rows.
pub(super) fn sum_by_tiles(
    simd: InstructionSet,
    layout: &Layout,
    batch: Batch<'_>,
    sums: &mut [Vector],
) -> Result<Vec<u64>, OffGrid> {
    let (patches, slot_len) = (layout.patches as usize, layout.slot_vectors() as usize);
    let (mut work, mut rows) = (PatchSums::new(simd, layout), vec![0; patches]);
    let mut add = |patch: usize, source: &Source<'_>, count: usize| {
        work.add(patch as u64, source, count, &mut sums[patch * slot_len..]);
        rows[patch] += count as u64;
    };
    if let [x, y, z] = &layout.rulers[..]
        && layout.patches <= copies::MAX_PATCHES
    {
        let mut copies = Copies::new(patches);
        let sum = &mut |patch, tile: &[[f64; 3]], count| add(patch, &Source::Copied(tile), count);
        scan(simd, layout, batch, Wanted::Patch, &mut |stretch| {
            let batch = batch.part(stretch.rows.start, stretch.rows.len());
            let columns = [batch.column(x.column), batch.column(y.column), batch.column(z.column)];
            let addresses = stretch.addresses();
            simd.run(CopyRows { addresses, columns, copies: &mut copies, sum });
        })?;
        copies.finish(sum);
    } else {
        let (mut counts, mut tiles) = (vec![0_u8; patches], vec![[0; TILE_ROWS]; patches]);
        scan(simd, layout, batch, Wanted::Patch, &mut |stretch| {
            let (counts, tiles) = (&mut counts[..patches], &mut tiles[..patches]);
            for (row, patch) in stretch.patches() {
                let patch = patch as usize;
                let count = usize::from(counts[patch]) % TILE_ROWS;
                (tiles[patch][count], counts[patch]) = (row as u32, count as u8 + 1);
                if count + 1 == TILE_ROWS {
                    add(patch, &Source::Numbered(batch, &tiles[patch]), TILE_ROWS);
                }
            }
        })?;
        for (patch, (tile, count)) in tiles.iter().zip(counts).enumerate() {
            if let left @ 1.. = usize::from(count) % TILE_ROWS {
                add(patch, &Source::Numbered(batch, tile), left);
            }
        }
    }
    Ok(rows)
}
