//! A tape's operations on four lanes. Each keeps its relative accuracy over the whole range of an `f64`.

use crate::fast::elementary::{self, ln_1p, sigmoids};
use crate::fast::simd::{LANES, Lanes};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Neg,
    Add,
    Sub,
    Mul,
    Div,
    MulAdd,
    /// A product that is 0 where either factor is 0, even if the other is not finite.
    MulOrZero,
    /// A quotient that is 0 where the dividend is 0, whatever the divisor.
    DivOrZero,
    /// `exp(-|z|)`, which the next five take as their second operand.
    Decay,
    Exp,
    Sigmoid,
    Softplus,
    SigmoidSlope,
    Tanh,
    Log,
    Sqrt,
    Sin,
    Cos,
}

#[inline(always)]
pub(super) fn operate<V: Lanes>(operation: Operation, a: V, b: V, c: V) -> V {
    match operation {
        Operation::Neg => a.splat(-0.0) - a,
        Operation::Add => a + b,
        Operation::Sub => a - b,
        Operation::Mul => a * b,
        Operation::Div => a / b,
        Operation::MulAdd => a.mul_add(b, c),
        Operation::MulOrZero => is_zero(a).or(is_zero(b)).select(a.splat(0.0), a * b),
        Operation::DivOrZero => is_zero(a).select(a, a / b),
        Operation::Decay => decay(a),
        Operation::Exp => exp(a, b),
        Operation::Sigmoid => sigmoids(a, b).0,
        Operation::Softplus => softplus(a, b),
        Operation::SigmoidSlope => sigmoid_slope(b),
        Operation::Tanh => tanh(a, b),
        Operation::Log => by_lane(a, libm::log),
        Operation::Sqrt => sqrt(a),
        Operation::Sin => by_lane(a, libm::sin),
        Operation::Cos => by_lane(a, libm::cos),
    }
}

/// Beyond this size of argument, [`elementary::decay`] stops falling.
const REACH: f64 = 700.0;

/// `1 / (2k + 1)!`, for `sinh(z) / z` in powers of `z^2 <= 1`. The remainder is below 1e-17.
const SINH_SERIES: [f64; 9] = {
    let (mut series, mut k, mut factorial) = ([1.0; 9], 1, 1.0);
    while k < series.len() {
        factorial *= (2 * k * (2 * k + 1)) as f64;
        series[k] = 1.0 / factorial;
        k += 1;
    }
    series
};

#[inline(always)]
fn size<V: Lanes>(z: V) -> V {
    z.and(z.splat(f64::from_bits(u64::MAX >> 1)))
}

#[inline(always)]
fn is_zero<V: Lanes>(z: V) -> V {
    size(z).le(z.splat(0.0))
}

/// `exp(-|z|)`, down to where it underflows.
#[inline(always)]
fn decay<V: Lanes>(z: V) -> V {
    let near = elementary::decay(z);
    if size(z).le(z.splat(REACH)).all() { near } else { z.load(far_decay(z.lanes(), near.lanes())) }
}

#[cold]
fn far_decay(z: [f64; LANES], near: [f64; LANES]) -> [f64; LANES] {
    let lane = |lane: usize| z[lane].abs();
    std::array::from_fn(|at| if lane(at) <= REACH { near[at] } else { libm::exp(-lane(at)) })
}

#[inline(always)]
fn exp<V: Lanes>(z: V, decay: V) -> V {
    z.select(decay, z.splat(1.0) / decay)
}

#[inline(always)]
fn softplus<V: Lanes>(z: V, decay: V) -> V {
    z.select(z.splat(0.0), z) + ln_1p(decay)
}

/// `decay` is `exp(-|z|)`, which is enough because the slope is even in `z`.
#[inline(always)]
fn sigmoid_slope<V: Lanes>(decay: V) -> V {
    let sum = decay + decay.splat(1.0);
    decay / (sum * sum)
}

/// `(1 - decay^2) / (1 + decay^2)`. Near 0 the numerator would cancel, and is `2 decay sinh|z|` instead.
#[inline(always)]
fn tanh<V: Lanes>(z: V, decay: V) -> V {
    let (one, size, square) = (z.splat(1.0), size(z), z * z);
    let mut series = z.splat(0.0);
    for coefficient in SINH_SERIES.iter().rev() {
        series = series.mul_add(square, z.splat(*coefficient));
    }
    let top = size.lt(one).select((decay + decay) * (size * series), one - decay * decay);
    (top / decay.mul_add(decay, one)).or(z.and(z.splat(-0.0)))
}

#[inline(always)]
fn sqrt<V: Lanes>(z: V) -> V {
    let [a, b, c, d] = z.lanes();
    z.load([a.sqrt(), b.sqrt(), c.sqrt(), d.sqrt()])
}

/// One of `libm`'s functions on each lane. With a single row all four are equal, so one call does.
#[inline(always)]
fn by_lane<V: Lanes>(z: V, function: fn(f64) -> f64) -> V {
    let [a, b, c, d] = z.lanes();
    if [b.to_bits(), c.to_bits(), d.to_bits()] == [a.to_bits(); 3] {
        z.splat(function(a))
    } else {
        z.load([function(a), function(b), function(c), function(d)])
    }
}
