//! Rows on three axes that wait, as their coordinates, until they fill their patch's tile.

use super::patch_sums::TILE_ROWS;
use crate::fast::locate::{fetch_ahead, lines};
use crate::fast::scan::place;
use crate::fast::simd::{Kernel, LANES, LINE, Lanes, Vector};

/// With more patches, the rows' indices are buffered instead. Those take a sixth of the memory, but then each coordinate is a cache miss.
pub(super) const MAX_PATCHES: u64 = 1024;

/// How far ahead of the row being copied its columns are fetched: further than the scan does,
/// since here there is work to do meanwhile.
const PREFETCH_LINES: usize = 128;

/// The distance between two tiles, in `f64`s. It has room to spare, since a row's three coordinates
/// are written as a vector of four.
const STRIDE: usize = 3 * TILE_ROWS + LINE;

/// Sums one tile, given its patch, its padded buffer, and the number of rows in that buffer.
pub(super) type Sum<'a> = &'a mut dyn FnMut(usize, &[[f64; 3]], usize);

pub(super) struct Copies {
    /// For each patch, `index in tiles of its next row * TILE_ROWS + its rows so far`. Packed so, one addition advances both.
    ends: Vec<u32>,
    tiles: Vec<f64>,
}

impl Copies {
    pub(super) fn new(patches: usize) -> Self {
        Self { ends: (0..patches).map(empty).collect(), tiles: vec![0.0; patches * STRIDE] }
    }

    /// Sums the tiles that were left short.
    pub(super) fn finish(mut self, sum: Sum<'_>) {
        for patch in 0..self.ends.len() {
            if let rows @ 1.. = self.ends[patch] as usize % TILE_ROWS {
                flush(&mut self.ends, &self.tiles, patch, rows, sum);
            }
        }
    }
}

fn empty(patch: usize) -> u32 {
    (patch * STRIDE * TILE_ROWS) as u32
}

/// Takes the fields of [`Copies`] apart, so that a loop keeps them in registers.
#[inline(always)]
fn push(ends: &mut [u32], tiles: &mut [f64], address: f64, row: Vector, sum: Sum<'_>) {
    let end = &mut ends[place(address)];
    let first = *end as usize / TILE_ROWS;
    tiles[first..first + LANES].copy_from_slice(&row);
    *end += (3 * TILE_ROWS + 1) as u32;
    if end.is_multiple_of(TILE_ROWS as u32) {
        flush(ends, tiles, place(address), TILE_ROWS, sum);
    }
}

#[cold]
#[inline(never)]
fn flush(ends: &mut [u32], tiles: &[f64], patch: usize, rows: usize, sum: Sum<'_>) {
    ends[patch] = empty(patch);
    sum(patch, tiles[patch * STRIDE..][..STRIDE].as_chunks().0, rows);
}

/// Copies a stretch of rows to their patches, and sums each tile that fills.
pub(super) struct CopyRows<'a> {
    pub(super) addresses: &'a [f64],
    pub(super) columns: [&'a [f64]; 3],
    pub(super) copies: &'a mut Copies,
    pub(super) sum: Sum<'a>,
}

impl Kernel for CopyRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let Self { addresses, columns: [x, y, z], copies, sum } = self;
        let (ends, tiles, whole) = (&mut copies.ends[..], &mut copies.tiles[..], x.len() / LINE);
        let columns = [&lines(x)[..whole], &lines(y)[..whole], &lines(z)[..whole]];
        for (line, addresses) in lines(addresses)[..whole].iter().enumerate() {
            for column in columns {
                fetch_ahead(zero, &column[line], PREFETCH_LINES, false);
            }
            for (part, addresses) in addresses.iter().enumerate() {
                let mut by_axis = [zero; LANES];
                for (axis, vector) in by_axis.iter_mut().enumerate() {
                    *vector = zero.load(columns[axis.min(2)][line][part]);
                }
                // Written out, since the compiler would keep a loop's rows in memory.
                let [a, b, c, d] = V::transpose(by_axis);
                push(ends, tiles, addresses[0], a.lanes(), sum);
                push(ends, tiles, addresses[1], b.lanes(), sum);
                push(ends, tiles, addresses[2], c.lanes(), sum);
                push(ends, tiles, addresses[3], d.lanes(), sum);
            }
        }
        for row in whole * LINE..x.len() {
            push(ends, tiles, addresses[row], [x[row], y[row], z[row], z[row]], sum);
        }
    }
}
