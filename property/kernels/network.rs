//! The network's gradient against its definition.

use std::num::NonZeroUsize;

use proptest::collection::vec;
use proptest::prelude::*;

use super::cases::{exactly, points};
use super::linear_losses::slope;
use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::fast::rounding::gamma;
use crate::fast::simd::InstructionSet;
use crate::property::support::{check, encloses};
use crate::property::tolerances::Ball;
use crate::{Activation, Network, Oracle};

const LEAK: f64 = 0.01;

#[derive(Debug, Clone, Copy)]
struct Design {
    inputs: usize,
    depth: usize,
    width: usize,
    activation: Activation,
}

impl Design {
    fn network(self) -> Network {
        let size = |size| NonZeroUsize::new(size).unwrap();
        Network::new(self.inputs, size(self.depth), size(self.width), self.activation)
    }

    /// Each layer's offset in `theta`, and its number of outputs.
    fn layers(self) -> Vec<(usize, usize)> {
        let (mut offset, mut inputs) = (0, self.inputs);
        let place = |outputs: usize| {
            let layer = (offset, outputs);
            (offset, inputs) = (offset + (inputs + 1) * outputs, outputs);
            layer
        };
        std::iter::repeat_n(self.width, self.depth).chain([1]).map(place).collect()
    }

    /// The output by its definition.
    fn output<T: Number>(self, activation: &dyn Fn(T) -> T, input: &[T], theta: &[T]) -> T {
        let mut units = input.to_vec();
        for (layer, (offset, outputs)) in self.layers().into_iter().enumerate() {
            units.push(T::int(1));
            let sum = |j: usize| {
                T::total(
                    units
                        .iter()
                        .enumerate()
                        .map(|(k, unit)| unit.clone() * &theta[offset + k * outputs + j]),
                )
            };
            let activate = |z: T| if layer == self.depth { z } else { activation(z) };
            units = (0..outputs).map(sum).map(activate).collect();
        }
        units.remove(0)
    }

    /// The activation and its derivative.
    fn activate(self, z: Ball) -> (Ball, Ball) {
        if self.activation == Activation::Tanh {
            let (value, one) = (z.tanh(), Ball::exact(1.0));
            return (value, Ball::dot([(one, one), (value, value.times(Ball::exact(-1.0)))]));
        }
        assert!(z.centre.abs() > 2.0 * z.radius, "a unit sits on the kink");
        let slope = Ball::exact(if z.centre > 0.0 { 1.0 } else { LEAK });
        (z.times(slope), slope)
    }

    /// Plain backpropagation with error bounds: the last row's output, the loss, and `start` plus the gradient.
    fn bounded(
        self,
        rows: &[Vec<f64>],
        weights: &[f64],
        theta: &[f64],
        start: &[f64],
    ) -> (Ball, Ball, Vec<Ball>) {
        let (one, layers) = (Ball::exact(1.0), self.layers());
        let mut terms: Vec<Vec<(Ball, Ball)>> =
            start.iter().map(|&start| vec![(Ball::exact(start), one)]).collect();
        let (mut output, mut losses) = (one, Vec::new());
        for (row, &weight) in rows.iter().zip(weights) {
            let mut units =
                vec![row[..self.inputs].iter().map(|&x| (Ball::exact(x), one)).collect::<Vec<_>>()];
            for (layer, &(offset, outputs)) in layers.iter().enumerate() {
                units[layer].push((one, one));
                let sum =
                    |j: usize| {
                        Ball::dot(units[layer].iter().enumerate().map(|(k, unit)| {
                            (unit.0, Ball::exact(theta[offset + k * outputs + j]))
                        }))
                    };
                units.push(
                    (0..outputs)
                        .map(sum)
                        .map(|z| if layer == self.depth { (z, one) } else { self.activate(z) })
                        .collect(),
                );
            }
            output = units[self.depth + 1][0].0;
            let residual = Ball::dot([(output, one), (Ball::exact(-row[self.inputs]), one)]);
            let mut deltas = vec![residual.times(Ball::exact(weight))];
            losses.push((deltas[0], residual.times(Ball::exact(0.5))));
            for (&(offset, outputs), units) in layers.iter().zip(&units).rev() {
                let pull_back = |(k, unit): (usize, &(Ball, Ball))| {
                    deltas.iter().enumerate().for_each(|(j, &delta)| {
                        terms[offset + k * outputs + j].push((unit.0, delta))
                    });
                    Ball::dot(
                        deltas
                            .iter()
                            .zip(&theta[offset + k * outputs..])
                            .map(|(&delta, &w)| (delta, Ball::exact(w))),
                    )
                    .times(unit.1)
                };
                deltas = units.iter().enumerate().map(pull_back).collect();
                deltas.pop();
            }
        }
        (output, Ball::dot(losses), terms.into_iter().map(Ball::dot).collect())
    }
}

/// Without a `tanh` in `T`, a network of those is held to plain backpropagation alone.
fn gradients_match<T: Number>(tanh: Option<fn(T) -> T>) {
    let widths = prop_oneof![Just(16), 1_usize..=9, Just(20), Just(32)];
    let activations = prop_oneof![Just(Activation::LeakyRelu), Just(Activation::Tanh)];
    let designs = (1_usize..=3, 1_usize..=4, widths, activations)
        .prop_map(|(inputs, depth, width, activation)| Design { inputs, depth, width, activation });
    let counts = prop_oneof![3 => 1_usize..=5, 2 => 6_usize..=16, 1 => 83_usize..=90];
    let cases = (designs, counts).prop_flat_map(|(design, rows)| {
        (Just(design), vec(vec(0.0..1.0, design.inputs + 1), rows), vec(-1.0..2.0, rows))
    });
    check(48, (cases, any::<u32>()), |((design, rows, weights), seed)| {
        let (mut network, data) = (design.network(), points(&rows));
        // Biases too are not zero.
        let theta: Vec<f64> = network
            .initial_parameters(seed.into())
            .iter()
            .enumerate()
            .map(|(i, w)| w + 0.1 * libm::sin(i as f64))
            .collect();
        let (batch, input) = (data.weighted(&weights), &rows[rows.len() - 1][..design.inputs]);
        let on = |simd| {
            let (mut separate, mut in_place) = (theta.clone(), theta.clone());
            network.simd = simd;
            network.add_gradient(batch, &theta, &mut separate);
            network.add_gradient_in_place(batch, &mut in_place);
            (network.predict(input, &theta), network.loss(batch, &theta), separate, in_place)
        };
        let results: Vec<_> = InstructionSet::available().into_iter().map(on).collect();
        prop_assert!(results.iter().all(|result| *result == results[0]), "instruction sets differ");
        let (output, loss, moved, in_place) = &results[0];
        prop_assert_eq!(moved, in_place);

        // Every entry is compared with plain backpropagation, and one in each layer with the definition.
        let bounded = design.bounded(&rows, &weights, &theta, &theta);
        for (entry, (moved, ball)) in moved.iter().zip(&bounded.2).enumerate() {
            prop_assert!(
                (moved - ball.centre).abs() <= 2.0 * ball.radius,
                "entry {entry}: {moved} against {ball:?}"
            );
        }
        let leak = from_float::<T>(LEAK);
        let activation: &dyn Fn(T) -> T = match (design.activation, &tanh) {
            (Activation::LeakyRelu, _) => &|z| (z.clone() * &leak).larger(z),
            (Activation::Tanh, Some(tanh)) => tanh,
            (Activation::Tanh, None) => return Ok(()),
        };
        let at = exactly::<T>(&theta);
        let exact_rows: Vec<(Vec<T>, T)> =
            rows.iter().map(|row| exactly(row)).zip(exactly(&weights)).collect();
        let objective = |theta: &[T]| {
            let square = |(row, weight): &(Vec<T>, T)| {
                let output = design.output(activation, &row[..design.inputs], theta);
                (output - &row[design.inputs]).power(2) * weight
            };
            T::total(exact_rows.iter().map(square)) * &T::ratio(1, 2)
        };
        let defined = design.output(activation, &exactly(input), &at);
        encloses(*output, bounded.0.radius, &defined, "the output")?;
        encloses(*loss, bounded.1.radius + gamma(1) * loss.abs(), &objective(&at), "the loss")?;
        let starts: Vec<usize> =
            design.layers().iter().map(|layer| layer.0).chain([theta.len()]).collect();
        starts
            .windows(2)
            .map(|layer| layer[0] + seed as usize % (layer[1] - layer[0]))
            .try_for_each(|entry| {
                encloses(
                    moved[entry],
                    bounded.2[entry].radius,
                    &(slope(&objective, &at, entry) + &at[entry]),
                    format_args!("entry {entry}"),
                )
            })
    });
}

#[test]
fn gradients_match_the_definition_on_every_path() {
    #[cfg(gmp)]
    gradients_match(Some(rug::Float::tanh));
    #[cfg(not(gmp))]
    gradients_match::<crate::exact::Fraction>(None);
}

#[test]
fn the_papers_networks_have_its_parameter_counts_and_start_from_he() {
    for depth in [1, 4, 16] {
        let design = Design { inputs: 2, depth, width: 16, activation: Activation::LeakyRelu };
        assert_eq!(
            [design.network().parameters(), design.network().initial_parameters(1).len()],
            [272 * depth - 207; 2]
        );
    }
    let theta = Design { inputs: 200, depth: 1, width: 50, activation: Activation::Tanh }
        .network()
        .initial_parameters(1);
    // The mean of 10,000 squared normals has a relative deviation of 0.014; five of those are allowed.
    let variance = crate::points::dot(&theta[..10_000], &theta[..10_000]) / 10_000.0;
    assert!((variance / (2.0 / 200.0) - 1.0).abs() < 0.07 && theta[10_000..10_050] == [0.0; 50]);
}
