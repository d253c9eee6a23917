//! The Lagrange basis on one axis.
//!
//! Every factor `x * cells - node` comes from one fused operation. So each value has
//! a small *relative* error at any degree, and is zero exactly where the true one is.

use super::simd::Lanes;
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

/// The Lagrange basis of the patch whose first node is `start`, at `x`.
#[inline(always)]
pub(super) fn basis<V: Lanes>(x: V, cells: V, start: V, degree: usize) -> [V; MAX_WIDTH] {
    let one = x.splat(1.0);
    let (mut factors, mut basis) = ([one; MAX_WIDTH], [one; MAX_WIDTH]);
    let (mut node, mut product) = (start, one);
    for i in 0..degree + 1 {
        factors[i] = x.mul_sub(cells, node);
        basis[i] = product * x.splat(SCALES[degree][i]);
        (node, product) = (node + one, product * factors[i]);
    }
    product = one;
    for i in (0..degree + 1).rev() {
        basis[i] = basis[i] * product;
        product = product * factors[i];
    }
    basis
}
