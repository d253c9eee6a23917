//! A tile's sums on three axes of degree 2 or 3, with the bits that `patch_sums` would give.
//!
//! Only each axis's basis is stored. The outer factor is formed where it is used, since
//! storing it would take longer than the multiplications do.

use crate::fast::basis::Basis;
use crate::fast::layout::Layout;
use crate::fast::simd::{LANES, LINE, Lanes, Line, Register, Vector};

/// Each axis's basis at a line of rows.
type Bases = [[Line; LANES]; 3];

/// Rows of one patch.
pub(super) struct ThreeAxisTile<'a> {
    pub(super) layout: &'a Layout,
    pub(super) patch: u64,
    /// Row after row, and on past the end of the last line of rows.
    pub(super) coordinates: &'a [f64],
    pub(super) rows: usize,
}

impl ThreeAxisTile<'_> {
    /// `memory` has at least twelve lines for each line of rows.
    #[inline(always)]
    pub(super) fn add<R: Register, const DEGREE: usize>(
        self,
        zero: R,
        memory: &mut [Line],
        sums: &mut [Vector],
    ) {
        let (sums, narrow) = (&mut sums[..(DEGREE + 1) * (DEGREE + 1)], zero.vector(0));
        for pair in sums.chunks(2) {
            narrow.prefetch(pair.as_ptr().cast(), false);
        }
        let bases = &mut memory.as_chunks_mut().0.as_chunks_mut().0[..self.rows.div_ceil(LINE)];
        self.write_bases::<R, DEGREE>(zero, bases);
        if !self.rows.is_multiple_of(LINE) {
            for line in &mut bases[self.rows / LINE][2] {
                line.as_flattened_mut()[self.rows % LINE..].fill(0.0);
            }
        }
        // As many sums at once as the registers hold.
        match const { (R::VECTORS, DEGREE) } {
            (1, 2) => accumulate::<R, DEGREE, 3>(zero, bases, sums),
            (1, _) => accumulate::<R, DEGREE, 2>(zero, bases, sums),
            (_, 2) => accumulate::<R, DEGREE, 5>(zero, bases, sums),
            _ => accumulate::<R, DEGREE, 4>(zero, bases, sums),
        }
    }

    #[inline(always)]
    fn write_bases<R: Register, const DEGREE: usize>(&self, zero: R, bases: &mut [Bases]) {
        let mut axes = [[zero; 2]; 3];
        for (axis, ruler) in axes.iter_mut().zip(&self.layout.rulers[..3]) {
            *axis = [zero.splat(ruler.cells as f64), zero.splat(ruler.start(self.patch) as f64)];
        }
        for (index, bases) in bases.iter_mut().enumerate() {
            let rows = &self.coordinates[3 * LINE * index..][..3 * LINE + 1];
            for part in 0..2 / R::VECTORS {
                // Each row is read with the number after it, which the transposition sets apart.
                let mut by_row = [zero; LANES];
                for (lane, register) in by_row.iter_mut().enumerate() {
                    let first = rows[3 * (part * LANES + lane)..].as_chunks().0;
                    let second = rows[3 * (LANES + lane)..].as_chunks().0;
                    *register = zero.join(&first[0], &second[0]);
                }
                let by_axis = R::transpose(by_row);
                for axis in 0..3 {
                    let mut basis = Basis::small(zero);
                    let basis = basis.at([by_axis[axis], axes[axis][0], axes[axis][1]], DEGREE);
                    for node in 0..DEGREE + 1 {
                        basis[node].store(&mut bases[axis][node][part..]);
                    }
                }
            }
        }
    }
}

/// Works on `HIGH` registers of outer entries at a time. A wide register holds two neighbouring ones.
#[inline(always)]
fn accumulate<R: Register, const DEGREE: usize, const HIGH: usize>(
    zero: R,
    bases: &[Bases],
    sums: &mut [Vector],
) {
    let (narrow, width) = (zero.vector(0), DEGREE + 1);
    for pass in 0..(width * width).div_ceil(HIGH * R::VECTORS) {
        let mut products = [[zero; LANES]; HIGH];
        for [x, y, z] in bases {
            for part in 0..2 {
                for (high, products) in products.iter_mut().enumerate() {
                    let first = (pass * HIGH + high) * R::VECTORS;
                    let second = if first + 1 < width * width { first + 1 } else { first };
                    let outer = zero.join(&x[first / width][part], &x[second / width][part])
                        * zero.join(&y[first % width][part], &y[second % width][part]);
                    for node in 0..width {
                        let inner = zero.join(&z[node][part], &z[node][part]);
                        products[node] = outer.mul_add(inner, products[node]);
                    }
                }
            }
        }
        for (high, &products) in products.iter().enumerate() {
            let [a, b, c, d] = R::transpose(products);
            let (totals, first) = ((a + b) + (c + d), (pass * HIGH + high) * R::VECTORS);
            if first + R::VECTORS <= width * width {
                (zero.fill(&sums[first..]) + totals).store(&mut sums[first..]);
            } else {
                sums[first] = (narrow.load(sums[first]) + totals.vector(0)).lanes();
            }
        }
    }
}
