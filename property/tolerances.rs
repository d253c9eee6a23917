//! Every tolerance in the suites, with where it comes from. `u` is the unit roundoff,
//! and `gamma(k)` is about `k u`. The weights' own bound is in `src/fast/rounding.rs`.

use crate::fast::moments::elimination::elimination_tolerance;
use crate::fast::moments::sum_roundings;
use crate::fast::rounding::{FUNCTION_ROUNDINGS, UNDERFLOW, basis_roundings, gamma};
use crate::{Grid, Link};

/// `exp(-|z|)`, relative. The reduced argument is off by less than `u`. Each term
/// of the series is rounded at most 14 times, and the terms' sizes add up to at most twice the result.
pub(super) const DECAY_ROUNDINGS: u64 = 30;

/// Either sigmoid, relative: the larger takes half the decay's error and two roundings, and the smaller both and one more.
pub(super) const SIGMOID_ROUNDINGS: u64 = 48;

/// `ln(1 + x)` at an exact `x`, relative: two roundings in `s`, 17 in a series of positive terms, and one in the product.
pub(super) const LOG_ROUNDINGS: u64 = 21;

/// `tanh`, absolute: the decay's error times `2 e / (1 + e)^2 <= 1/2`, and three roundings.
pub(super) const TANH_ROUNDINGS: u64 = 18;

/// A link's value, slope or curvature at an exact `z`, relative to the larger of 1 and its size.
/// The worst is the squared sigmoid residual: twice the residual's 51 roundings, and one.
const LINK_ROUNDINGS: u64 = 103;

/// One operation of a formula in `f64`, relative. The worst is the sigmoid's slope: the decay's error twice over, and four roundings.
pub(super) const FORMULA_ROUNDINGS: u64 = 2 * DECAY_ROUNDINGS + 4;

const _: () =
    assert!(FORMULA_ROUNDINGS <= FUNCTION_ROUNDINGS && LINK_ROUNDINGS <= FUNCTION_ROUNDINGS);

/// The width of an elementary function's enclosure at a point, relative. That of `exp` is within 16: the
/// series' bound, and two ends of two steps. The others use it twice at most, and round both ends four more times.
pub(super) const ENCLOSURE_ROUNDINGS: u64 = 64;

/// A random formula is used where its Taylor coefficients up to order 3 are below this.
pub(super) const TAME: f64 = 1e6;

/// A central difference with a step of 2^-120 is off by 2^-240, or 6e-73, times a derivative two
/// orders up. That leaves room for one of 1e30, and is far below anything that an `f64` could tell.
pub(super) const DIFFERENCE_SLACK: f64 = 1e-40;

/// One interpolated value, given the sum of `|basis| |value|` over the patch.
pub(super) fn interpolation(grid: &Grid, patch_nodes: usize, absolute_sum: f64) -> f64 {
    gamma(basis_roundings(grid) + patch_nodes as u64 + 2) * absolute_sum + UNDERFLOW
}

/// At least the size of a linear loss's slope in `z`, and of its gradient in the data, where `|z| <= reach`.
pub(super) fn slope_size(link: Link, reach: f64) -> f64 {
    if link == Link::Ridge { 2.0 * (reach + 1.0) } else { 1.0 }
}

/// A linear loss, or one entry of its gradient or Hessian, on the unit cube.
/// `mass` is the sum of the weights' sizes, and `reach` that of the parameters'.
///
/// The prediction is off by `gamma(parameters) reach`, which the next derivative
/// magnifies; all of them are below `scale`. Then come the link, a sum over the rows, and the penalty.
pub(super) fn linear_loss(
    link: Link,
    l2: f64,
    (rows, parameters): (usize, usize),
    mass: f64,
    reach: f64,
) -> f64 {
    let scale = (slope_size(link, reach) + l2 * reach) * (1.0 + reach);
    gamma(2 * parameters as u64 + LINK_ROUNDINGS + rows as u64 + 6) * mass * scale
}

/// One weight of local regression, to first order. Each entry of `B` sums `nodes` terms of size at most 1,
/// each within `gamma(64)`, and `d(B^-1) = -B^-1 dB B^-1`. The orthogonal recurrence is as stable as that.
pub(super) fn local_regression(nodes: usize, monomials: usize, inverse_norm: f64) -> f64 {
    gamma(64) * (nodes * monomials) as f64 * (1.0 + inverse_norm).powi(2)
}

/// Any moment of a patch with `width` of them, before its rule is built. A round of at most 16 runs a
/// moment takes at most 16 eliminations. Where it takes `k`, it divides the runs' length by more than `k`,
/// and by at least 2. That makes at most 4 eliminations for each halving, and the last round's.
/// Each is accepted within its tolerance, and moves at most twice the mass between sums that are rounded.
pub(super) fn recombination((rows, width, degree): (usize, usize, usize), mass: f64) -> f64 {
    let eliminations = f64::from(4 * rows.ilog2() + 16);
    let roundings = sum_roundings(degree, rows) + 2 * width as u64 + 2;
    (eliminations * (elimination_tolerance(width) + 2.0 * gamma(roundings)) + gamma(3)) * mass
        + UNDERFLOW
}

/// A number and a bound on its error: a running error analysis, for the network.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ball {
    pub(super) centre: f64,
    pub(super) radius: f64,
}

impl Ball {
    pub(super) fn exact(centre: f64) -> Self {
        Self { centre, radius: 0.0 }
    }

    /// A sum of products, in any order and with or without fused operations.
    pub(super) fn dot(pairs: impl IntoIterator<Item = (Self, Self)>) -> Self {
        let (mut centre, mut inherited, mut size, mut terms) = (0.0, 0.0, 0.0, 0);
        for (a, b) in pairs {
            centre += a.centre * b.centre;
            // A computed factor is within twice its radius of this centre.
            inherited += (a.centre.abs() + 2.0 * a.radius) * b.radius
                + (b.centre.abs() + 2.0 * b.radius) * a.radius;
            size += (a.centre.abs() + 2.0 * a.radius) * (b.centre.abs() + 2.0 * b.radius);
            terms += 1;
        }
        Self { centre, radius: inherited + gamma(terms + 1) * size }
    }

    pub(super) fn times(self, other: Self) -> Self {
        Self::dot([(self, other)])
    }

    /// The slope of `tanh` is at most 1, so the radius grows only by rounding.
    pub(super) fn tanh(self) -> Self {
        Self { centre: self.centre.tanh(), radius: self.radius + gamma(TANH_ROUNDINGS) }
    }
}
