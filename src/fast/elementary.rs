//! Elementary functions on four lanes, built from IEEE operations alone so that
//! they give the same bits everywhere. `property/tolerances.rs` derives their errors.

use std::f64::consts::{LN_2, LOG2_E};

use super::simd::{Lanes, ROUNDER};

/// `ln 2 - LN_2`.
const LN_2_TAIL: f64 = 2.319_046_813_846_299_6e-17;

/// `exp` of anything lower is taken to be `exp` of this, about 1e-304.
const LOWEST_EXPONENT: f64 = -700.0;

/// 1/k!. On `|r| <= ln(2)/2` the series' remainder is below 5e-18.
const EXP_SERIES: [f64; 14] = {
    let (mut series, mut k, mut factorial) = ([1.0; 14], 1, 1.0);
    while k < series.len() {
        factorial *= k as f64;
        series[k] = 1.0 / factorial;
        k += 1;
    }
    series
};

/// 2/(2k+1), for `2 atanh(s) / s` in powers of `s^2 <= 1/9`. The remainder is below 4e-17.
const ATANH_SERIES: [f64; 16] = {
    let (mut series, mut k) = ([0.0; 16], 0);
    while k < series.len() {
        series[k] = 2.0 / (2 * k + 1) as f64;
        k += 1;
    }
    series
};

/// Horner's rule on the even and the odd terms apart, which halves the chain of dependent steps.
#[inline(always)]
fn polynomial<V: Lanes, const TERMS: usize>(coefficients: &[f64; TERMS], x: V) -> V {
    let square = x * x;
    let (mut even, mut odd) = (x.splat(coefficients[TERMS - 2]), x.splat(coefficients[TERMS - 1]));
    for pair in (0..TERMS / 2 - 1).rev() {
        even = even.mul_add(square, x.splat(coefficients[2 * pair]));
        odd = odd.mul_add(square, x.splat(coefficients[2 * pair + 1]));
    }
    odd.mul_add(x, even)
}

/// `exp(-|z|)`.
#[inline(always)]
pub(crate) fn decay<V: Lanes>(z: V) -> V {
    let x = z.splat(LOWEST_EXPONENT).max(z.or(z.splat(-0.0)));
    let biased_rounder = z.splat(ROUNDER + 1023.0);
    let biased = x.mul_add(z.splat(LOG2_E), biased_rounder);
    let power = biased - biased_rounder;
    let reduced = power.mul_add(z.splat(-LN_2_TAIL), power.mul_add(z.splat(-LN_2), x));
    polynomial(&EXP_SERIES, reduced) * biased.low_bits_as_exponent()
}

/// `ln(1 + x)` for `x` in `[0, 1]`.
#[inline(always)]
pub(crate) fn ln_1p<V: Lanes>(x: V) -> V {
    let s = x / (x + x.splat(2.0));
    s * polynomial(&ATANH_SERIES, s * s)
}

/// `(sigmoid(z), sigmoid(-z))`, given `decay(z)`. Each keeps its relative accuracy.
#[inline(always)]
pub(crate) fn sigmoids<V: Lanes>(z: V, decay: V) -> (V, V) {
    let one = z.splat(1.0);
    let large = one / (one + decay);
    let small = decay * large;
    (z.select(small, large), z.select(large, small))
}

/// `tanh(z)`, with a small absolute error.
#[inline(always)]
pub(crate) fn tanh<V: Lanes>(z: V) -> V {
    let (one, decay) = (z.splat(1.0), decay(z + z));
    ((one - decay) / (one + decay)).or(z.and(z.splat(-0.0)))
}
