//! The elementary functions, and the linear losses that are built on them, against MPFR.

use proptest::prelude::*;
use proptest::sample::select;
use rug::Float;

use super::linear_losses::{defined, derivatives_match, follows, slope, small_problems};
use crate::Link;
use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::fast::elementary::{decay, ln_1p, sigmoids, tanh};
use crate::fast::rounding::{UNDERFLOW, gamma};
use crate::fast::simd::{InstructionSet, Kernel, Lanes};
use crate::property::support::{check, encloses, size};
use crate::property::tolerances::{
    DECAY_ROUNDINGS, LOG_ROUNDINGS, SIGMOID_ROUNDINGS, TANH_ROUNDINGS,
};

struct Elementary(f64);

impl Kernel for Elementary {
    type Output = [f64; 5];

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> [f64; 5] {
        let z = zero.splat(self.0);
        let (up, down) = sigmoids(z, decay(z));
        [
            decay(z).lanes()[0],
            up.lanes()[1],
            down.lanes()[2],
            tanh(z).lanes()[3],
            ln_1p(decay(z)).lanes()[0],
        ]
    }
}

fn sigmoid(z: Float) -> Float {
    ((-z).exp() + 1_i32).recip()
}

#[test]
fn elementary_functions_are_within_their_roundings() {
    let near_a_step = (-2000..2000, -1e-9..1e-9)
        .prop_map(|(k, off)| f64::from(k) * std::f64::consts::LN_2 / 2.0 + off);
    let arguments = prop_oneof![
        -1e-8..1e-8,
        -2.0..2.0,
        -40.0..40.0,
        near_a_step,
        select(vec![0.0, -0.0, 710.0, -1e6])
    ];
    check(2000, arguments, |z| {
        let exact: Float = from_float(z);
        for simd in InstructionSet::available() {
            let [decay, up, down, tanh, log] = simd.run(Elementary(z));
            let relative = |computed, roundings, exact: Float, what| {
                encloses(computed, gamma(roundings) * size(&exact) + UNDERFLOW, &exact, what)
            };
            relative(decay, DECAY_ROUNDINGS, (-exact.magnitude()).exp(), "decay")?;
            relative(up, SIGMOID_ROUNDINGS, sigmoid(exact.clone()), "sigmoid")?;
            relative(down, SIGMOID_ROUNDINGS, sigmoid(-exact.clone()), "sigmoid of -z")?;
            relative(log, LOG_ROUNDINGS, from_float::<Float>(decay).ln_1p(), "ln_1p")?;
            encloses(tanh, gamma(TANH_ROUNDINGS), &exact.clone().tanh(), "tanh")?;
        }
        Ok(())
    });
}

fn misfit(link: Link, z: Float, y: &Float) -> Float {
    match link {
        Link::Ridge => (z - y).square(),
        Link::Logistic => z.clone().exp().ln_1p() - z * y,
        Link::Sigmoid => (sigmoid(z) - y).square(),
    }
}

#[test]
fn losses_gradients_and_hessians_match_mpfr() {
    derivatives_match(60, &[Link::Logistic, Link::Sigmoid], misfit);
}

#[test]
fn trajectories_of_every_loss_follow_algorithm_1_at_256_bits() {
    let links = select(vec![Link::Ridge, Link::Logistic, Link::Sigmoid]);
    check(24, (links, small_problems()), |(link, (grid, rows))| {
        let gradient = |point: &[Float], theta: &[Float]| {
            let loss = |theta: &[Float]| defined(misfit, link, &from_float(0.01), point, theta);
            (0..2).map(|j| slope(&loss, theta, j)).collect()
        };
        follows(&grid, &rows, (link, 0.01, 0.2), &gradient)
    });
}
