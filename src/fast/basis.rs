//! The Lagrange basis on one axis.
//!
//! Every factor `x * cells - node` comes from one fused operation. So each value has
//! a small *relative* error at any degree, and is zero exactly where the true one is.

use super::simd::{LANES, Register};
use crate::grid::Lattice;

const MAX_WIDTH: usize = Lattice::MAX_DEGREE + 1;

/// `SCALES[degree][i]` is `1 / product of (i - j)` over the other nodes `j`.
const SCALES: [[f64; MAX_WIDTH]; MAX_WIDTH] = {
    let mut scales = [[0.0; MAX_WIDTH]; MAX_WIDTH];
    let mut entry = 0;
    while entry < MAX_WIDTH * MAX_WIDTH {
        let (degree, i) = (entry / MAX_WIDTH, entry % MAX_WIDTH);
        let (mut product, mut j) = (1.0, 0);
        while j <= degree {
            if j != i {
                product *= i as f64 - j as f64;
            }
            j += 1;
        }
        scales[degree][i] = 1.0 / product;
        entry += 1;
    }
    scales
};

/// Room to work out a basis of a degree below `ROOM`.
pub(super) struct Basis<R, const ROOM: usize> {
    factors: [R; ROOM],
    values: [R; ROOM],
}

impl<R: Register> Basis<R, MAX_WIDTH> {
    /// For any degree. It is slow to initialise, so make it outside a loop.
    #[inline(always)]
    pub(super) fn large(any: R) -> Self {
        Self { factors: [any; _], values: [any; _] }
    }
}

impl<R: Register> Basis<R, LANES> {
    /// For a constant degree up to 3. It stays in registers.
    #[inline(always)]
    pub(super) fn small(any: R) -> Self {
        Self { factors: [any; _], values: [any; _] }
    }
}

impl<R: Register, const ROOM: usize> Basis<R, ROOM> {
    /// The values at `x`, in the patch whose first node is `start`.
    #[inline(always)]
    pub(super) fn at(&mut self, [x, cells, start]: [R; 3], degree: usize) -> &[R] {
        let (factors, values) = (&mut self.factors[..degree + 1], &mut self.values[..degree + 1]);
        let one = x.splat(1.0);
        if degree == 3 {
            values.copy_from_slice(&cubic([x, cells, start]));
            return values;
        }
        let (mut node, mut product) = (start, one);
        for i in 0..degree + 1 {
            factors[i] = x.mul_sub(cells, node);
            values[i] = product * x.splat(SCALES[degree][i]);
            (node, product) = (node + one, product * factors[i]);
        }
        product = one;
        for i in (0..degree + 1).rev() {
            values[i] = values[i] * product;
            product = product * factors[i];
        }
        values
    }
}

/// Two of the scales of degree 3 are halves, which the factors can carry exactly. That saves two products of ten.
#[inline(always)]
fn cubic<R: Register>([x, cells, start]: [R; 3]) -> [R; 4] {
    let (half, sixth) = (x.splat(0.5), x.splat(SCALES[3][3]));
    let half_first = x.mul_sub(cells * half, start * half);
    let minus_second = x.neg_mul_add(cells, start + x.splat(1.0));
    let (third, fourth) =
        (x.mul_sub(cells, start + x.splat(2.0)), x.mul_sub(cells, start + x.splat(3.0)));
    let (left, right) = (half_first * minus_second, fourth * third);
    [
        sixth * (right * minus_second),
        half_first * right,
        left * fourth,
        (left * third) * x.splat(-2.0 * SCALES[3][3]),
    ]
}
