//! Sums the basis functions of one patch over rows that lie in it.
//!
//! With a row a lane, the sums are a product of the outer and the inner factor's
//! matrices, and stay in registers. Scattering each row to memory instead is
//! bound by the stores once a patch has more than a few vectors.

use super::basis::basis;
use super::layout::Layout;
use super::simd::{InstructionSet, Kernel, LANES, Lanes, Vector};
use crate::points::Batch;

const GROUPS: usize = 16;

/// The most rows summed at once.
pub(super) const TILE_ROWS: usize = GROUPS * LANES;

/// One number for each row of a tile.
type Strip = [Vector; GROUPS];

/// Working memory for one layout.
pub(super) struct PatchSums<'a> {
    simd: InstructionSet,
    layout: &'a Layout,
    outer: Vec<Strip>,
    inner: Vec<Strip>,
}

impl<'a> PatchSums<'a> {
    pub(super) fn new(simd: InstructionSet, layout: &'a Layout) -> Self {
        let strips = |count: usize| vec![[[0.0; LANES]; GROUPS]; count];
        Self {
            simd,
            layout,
            outer: strips(layout.outer_len() as usize),
            inner: strips(layout.inner_vectors() * LANES),
        }
    }

    /// Adds up to [`TILE_ROWS`] of the batch's rows, which all lie in `patch`, to its `sums`.
    #[inline(never)]
    pub(super) fn add(&mut self, patch: u64, batch: Batch<'_>, rows: &[u32], sums: &mut [Vector]) {
        self.simd.run(Tile { work: self, patch, batch, rows, sums });
    }
}

struct Tile<'a, 'b> {
    work: &'a mut PatchSums<'b>,
    patch: u64,
    batch: Batch<'a>,
    rows: &'a [u32],
    sums: &'a mut [Vector],
}

impl Kernel for Tile<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) {
        let PatchSums { layout, outer, inner, .. } = self.work;
        let groups = self.rows.len().div_ceil(LANES).min(GROUPS);
        outer[0] = [[1.0; LANES]; GROUPS];
        inner[0] = outer[0];
        // Spare lanes start from zero, and so add nothing.
        outer[0].as_flattened_mut()[self.rows.len()..].fill(0.0);
        let (mut x, mut outer_len, mut inner_len) = ([[0.0; LANES]; GROUPS], 1, 1);
        for (axis, ruler) in layout.rulers.iter().enumerate() {
            let column = self.batch.column(ruler.column);
            for (x, &row) in x.as_flattened_mut().iter_mut().zip(self.rows) {
                *x = column[row as usize];
            }
            let (product, len) = if axis < layout.outer_axes {
                (&mut *outer, &mut outer_len)
            } else {
                (&mut *inner, &mut inner_len)
            };
            let (x, cells) = (&x[..groups], zero.splat(ruler.cells as f64));
            let start = zero.splat(ruler.start(self.patch) as f64);
            // The common degrees get code of their own.
            match ruler.degree {
                1 => extend(product, *len, x, cells, start, 1),
                2 => extend(product, *len, x, cells, start, 2),
                3 => extend(product, *len, x, cells, start, 3),
                degree => extend(product, *len, x, cells, start, degree),
            }
            *len *= ruler.degree + 1;
        }
        let (inner, width) = (inner.as_chunks::<LANES>().0, inner.len() / LANES);
        let (pairs, last) = outer.as_chunks::<2>();
        for (vector, inner) in inner.iter().enumerate() {
            for (pair, outer) in pairs.iter().enumerate() {
                accumulate(
                    zero,
                    outer,
                    inner,
                    groups,
                    &mut self.sums[2 * pair * width + vector..],
                    width,
                );
            }
            if let Some(outer) = last.first_chunk::<1>() {
                accumulate(
                    zero,
                    outer,
                    inner,
                    groups,
                    &mut self.sums[2 * pairs.len() * width + vector..],
                    width,
                );
            }
        }
    }
}

/// Replaces the first `len` strips by their tensor product with one axis's basis.
#[inline(always)]
fn extend<V: Lanes>(
    product: &mut [Strip],
    len: usize,
    x: &[Vector],
    cells: V,
    start: V,
    degree: usize,
) {
    let width = degree + 1;
    let product = &mut product[..len * width];
    for (group, &x) in (0..GROUPS).zip(x) {
        let basis = basis(cells.load(x), cells, start, degree);
        for entry in (0..len).rev() {
            let factor = cells.load(product[entry][group]);
            for (strip, &value) in product[entry * width..][..width].iter_mut().zip(&basis) {
                strip[group] = (factor * value).lanes();
            }
        }
    }
}

/// Adds to every `stride`-th of `sums` the dot products of an outer strip with four inner ones.
#[inline(always)]
fn accumulate<V: Lanes, const HIGH: usize>(
    zero: V,
    outer: &[Strip; HIGH],
    inner: &[Strip; LANES],
    groups: usize,
    sums: &mut [Vector],
    stride: usize,
) {
    let mut products = [[zero; LANES]; HIGH];
    for group in 0..groups {
        for (products, outer) in products.iter_mut().zip(outer) {
            for (product, inner) in products.iter_mut().zip(inner) {
                *product = zero.load(outer[group]).mul_add(zero.load(inner[group]), *product);
            }
        }
    }
    for (line, products) in products.into_iter().enumerate() {
        sums[line * stride] = (zero.load(sums[line * stride]) + V::sums(products)).lanes();
    }
}
