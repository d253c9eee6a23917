//! Sums the basis functions of one patch over rows that lie in it.
//!
//! With a row a lane, the sums are a product of the outer and the inner factor's
//! matrices, and stay in registers. Scattering each row to memory instead is
//! bound by the stores once a patch has more than a few vectors.

use std::ops::Range;

use super::three_axes::ThreeAxisTile;
use crate::fast::basis::Basis;
use crate::fast::layout::Layout;
use crate::fast::records::{RecordShape, extend};
use crate::fast::simd::{
    Aligned, InstructionSet, LANES, LINE, Lanes, Line, Register, Vector, WideKernel,
};
use crate::points::Batch;

/// The most rows summed at once. It sets the order of the sums, and so their bits.
pub(super) const TILE_ROWS: usize = 64;

/// Where the rows of a tile are.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    /// These rows of a batch.
    Numbered(Batch<'a>, &'a [u32]),
    /// The rows' coordinates on three continuous axes, all in `[0, 1]`. The slice is longer than
    /// [`TILE_ROWS`], since vector loads read past the last row.
    Copied(&'a [[f64; 3]]),
}

/// Working memory for one layout.
pub(super) struct PatchSums<'a> {
    simd: InstructionSet,
    layout: &'a Layout,
    uniform: Option<(usize, usize)>,
    shape: RecordShape,
    records: Aligned,
}

impl<'a> PatchSums<'a> {
    pub(super) fn new(simd: InstructionSet, layout: &'a Layout) -> Self {
        let shape = RecordShape::of(layout);
        let records = shape.records(TILE_ROWS / LINE);
        Self { simd, layout, uniform: layout.uniform(), shape, records }
    }

    /// Adds the first `rows` of the source, up to [`TILE_ROWS`], which all lie in `patch`, to its `sums`.
    /// The source is borrowed because copying it would wait for all the stores before it.
    #[inline(never)]
    pub(super) fn add(
        &mut self,
        patch: u64,
        source: &Source<'_>,
        rows: usize,
        sums: &mut [Vector],
    ) {
        let Self { layout, uniform, shape, .. } = *self;
        if layout.rulers.is_empty() {
            sums[0][0] += rows as f64;
            return;
        }
        let records = &mut self.records.as_chunks_mut().0[..rows.div_ceil(LINE) * shape.lines()];
        self.simd.run_wide(SumTile { layout, uniform, shape, records, patch, source, rows, sums });
    }
}

/// A tile's coordinates on one axis, and the lines of a record that their basis multiplies.
struct Axis<'a, R> {
    strip: &'a [Line],
    cells: R,
    start: R,
    filled: &'a Range<usize>,
}

impl<R: Register> Axis<'_, R> {
    #[inline(always)]
    fn extend<const ROOM: usize>(
        self,
        records: &mut [Line],
        shape: RecordShape,
        mut basis: Basis<R, ROOM>,
        degree: usize,
    ) {
        for (record, line) in records.chunks_mut(shape.lines()).zip(self.strip) {
            for part in 0..2 / R::VECTORS {
                let located = [self.cells.fill(&line[part..]), self.cells, self.start];
                extend(record, self.filled, part, basis.at(located, degree));
            }
        }
    }
}

/// Adds the basis values of one tile's rows to their patch's sums.
struct SumTile<'a> {
    layout: &'a Layout,
    uniform: Option<(usize, usize)>,
    shape: RecordShape,
    records: &'a mut [Line],
    patch: u64,
    source: &'a Source<'a>,
    rows: usize,
    sums: &'a mut [Vector],
}

impl WideKernel for SumTile<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(mut self, zero: R) {
        if R::NATIVE
            && let Some((3, degree @ (2 | 3))) = self.uniform
        {
            let Self { layout, patch, rows, .. } = self;
            let gathered;
            let coordinates = match *self.source {
                Source::Copied(coordinates) => coordinates,
                Source::Numbered(batch, numbers) => {
                    gathered = gather(layout, batch, &numbers[..rows]);
                    &gathered
                }
            };
            let tile =
                ThreeAxisTile { layout, patch, coordinates: coordinates.as_flattened(), rows };
            return match degree {
                2 => tile.add::<R, 2>(zero, self.records, self.sums),
                _ => tile.add::<R, 3>(zero, self.records, self.sums),
            };
        }
        self.write_records(zero);
        // A spare lane's outer factor is below (2^52)^16, so finite, and a zero cancels it.
        self.shape.clear_spare_lanes(self.records, self.rows);
        for vector in 0..self.shape.inner / LANES {
            let mut line = 0;
            if R::VECTORS == 2 {
                line = self.accumulate::<R, 8>(zero, vector, line);
            }
            if R::NATIVE {
                line = self.accumulate::<R, 2>(zero, vector, line);
            }
            self.accumulate::<R, 1>(zero, vector, line);
        }
    }
}

/// Numbered rows as [`Source::Copied`] holds them.
fn gather(layout: &Layout, batch: Batch<'_>, numbers: &[u32]) -> [[f64; 3]; TILE_ROWS + 1] {
    let columns = [0, 1, 2].map(|axis| batch.column(layout.rulers[axis].column));
    let mut rows = [[0.0; 3]; TILE_ROWS + 1];
    for (row, &number) in rows.iter_mut().zip(numbers) {
        *row = columns.map(|column| column[number as usize]);
    }
    rows
}

impl SumTile<'_> {
    #[inline(always)]
    fn write_records<R: Register>(&mut self, zero: R) {
        let Self { layout, shape, .. } = *self;
        let (mut filled, mut strip) = (0..0, [[[0.0; LANES]; 2]; TILE_ROWS / LINE]);
        for (axis, ruler) in layout.rulers.iter().enumerate() {
            filled = shape.filled(layout, axis, filled);
            let coordinates = strip.as_flattened_mut().as_flattened_mut()[..self.rows].iter_mut();
            match *self.source {
                Source::Copied(rows) => coordinates.zip(rows).for_each(|(x, row)| *x = row[axis]),
                Source::Numbered(batch, numbers) => {
                    let column = batch.column(ruler.column);
                    coordinates.zip(numbers).for_each(|(x, &row)| *x = column[row as usize]);
                }
            }
            let cells = zero.splat(ruler.cells as f64);
            let start = zero.splat(ruler.start(self.patch) as f64);
            let axis = Axis { strip: &strip, cells, start, filled: &filled };
            // The common degrees get code of their own.
            match ruler.degree {
                1 if R::NATIVE => axis.extend(self.records, shape, Basis::small(zero), 1),
                2 if R::NATIVE => axis.extend(self.records, shape, Basis::small(zero), 2),
                3 if R::NATIVE => axis.extend(self.records, shape, Basis::small(zero), 3),
                degree => axis.extend(self.records, shape, Basis::large(zero), degree),
            }
        }
    }

    /// Adds the dot products of four inner lines with the outer ones from `first` on, `HIGH` of
    /// those at a time. Returns the first one left.
    ///
    /// Each lane of a dot product sums every fourth row, in order. So a wide register holds
    /// two dot products, and not twice the rows.
    #[inline(always)]
    fn accumulate<R: Register, const HIGH: usize>(
        &mut self,
        zero: R,
        vector: usize,
        mut first: usize,
    ) -> usize {
        let (shape, narrow, wide) = (self.shape, zero.vector(0), LANES / R::VECTORS);
        while first + HIGH <= shape.outer {
            let mut products = [[zero; LANES]; HIGH];
            let mut record = 0;
            while record < self.records.len() {
                let inner = &self.records[record + 1 + vector * LANES..][..LANES];
                let outer = &self.records[record + 1 + shape.inner + first..][..HIGH];
                record += shape.lines();
                for part in 0..2 {
                    for (products, outer) in products.iter_mut().zip(outer) {
                        let outer = zero.join(&outer[part], &outer[part]);
                        for (k, product) in products[..wide].iter_mut().enumerate() {
                            let inner = zero.join(&inner[k][part], &inner[k + LANES - wide][part]);
                            *product = outer.mul_add(inner, *product);
                        }
                    }
                }
            }
            for products in products {
                let mut apart = [narrow; LANES];
                for (k, product) in apart.iter_mut().enumerate() {
                    *product = products[k % wide].vector(k / wide);
                }
                let sum = &mut self.sums[first * (shape.inner / LANES) + vector];
                *sum = (narrow.load(*sum) + Lanes::sums(apart)).lanes();
                first += 1;
            }
        }
        first
    }
}
