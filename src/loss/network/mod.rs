//! A fully connected network with one output, under half the squared error.

mod activation;
mod layers;
mod product;

use std::num::NonZeroUsize;

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::Oracle;
use crate::data::normal::standard_normal;
use crate::fast::simd::{InstructionSet, LANES};
use crate::points::Batch;
use layers::{Architecture, Job, Parameters};

pub use activation::Activation;

/// `(network(x; theta) - y)^2 / 2` at the point `(x, y)`.
///
/// `theta` holds the layers in order. Each has one run of weights for each of
/// its inputs, then its biases.
#[derive(Debug, Clone)]
pub struct Network {
    architecture: Architecture,
    pub(crate) simd: InstructionSet,
}

impl Network {
    /// A network of `depth` hidden layers of `width` units, on points of `inputs + 1`
    /// coordinates. It is fastest where the width is a multiple of 16.
    pub fn new(
        inputs: usize,
        depth: NonZeroUsize,
        width: NonZeroUsize,
        activation: Activation,
    ) -> Self {
        let architecture =
            Architecture { inputs, depth: depth.get(), width: width.get(), activation };
        Self { architecture, simd: InstructionSet::selected() }
    }

    /// He's initialisation: normal weights of variance `2 / inputs` in each layer, and zero biases.
    pub fn initial_parameters(&self, seed: u64) -> Vec<f64> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut theta = Vec::with_capacity(self.parameters());
        for (inputs, outputs) in self.architecture.layers() {
            let deviation = (2.0 / inputs as f64).sqrt();
            theta.extend((0..inputs * outputs).map(|_| deviation * standard_normal(&mut random)));
            theta.resize(theta.len() + outputs, 0.0);
        }
        theta
    }

    /// The output for one input. Panics where a length is wrong.
    pub fn predict(&self, input: &[f64], theta: &[f64]) -> f64 {
        let mut point = crate::points::Points::zeros(self.architecture.inputs + 1, 0);
        assert_eq!(input.len(), self.architecture.inputs, "one value an input");
        point.push(input.iter().copied().chain([0.0]));
        self.evaluate(point.mean(), theta).last_output
    }

    fn evaluate(&self, batch: Batch<'_>, theta: &[f64]) -> layers::Totals {
        match self.widened() {
            None => self.run(self.architecture, batch, Parameters::Read(theta)),
            Some(wide) => self.run(wide, batch, Parameters::Read(&self.widen(wide, theta))),
        }
    }

    fn run(
        &self,
        architecture: Architecture,
        batch: Batch<'_>,
        parameters: Parameters<'_>,
    ) -> layers::Totals {
        assert_eq!(batch.dimension(), architecture.inputs + 1, "one column an input, and a target");
        assert_eq!(
            parameters.theta().len(),
            architecture.parameters(),
            "the network's parameter count"
        );
        layers::with_scratch(|scratch| {
            self.simd.run_wide(Job { architecture, batch, parameters, scratch })
        })
    }

    /// The kernels need whole vectors. Other widths run as a wider network whose
    /// extra weights are zero, which computes the same function.
    fn widened(&self) -> Option<Architecture> {
        let width = self.architecture.width.next_multiple_of(LANES);
        (width != self.architecture.width).then_some(Architecture { width, ..self.architecture })
    }

    /// Where each parameter stands in the wider network.
    fn positions(&self, wide: Architecture) -> Vec<usize> {
        let (mut positions, mut offset) = (Vec::new(), 0);
        for ((inputs, outputs), (wide_inputs, wide_outputs)) in
            self.architecture.layers().zip(wide.layers())
        {
            for run in (0..inputs).chain([wide_inputs]) {
                positions.extend((0..outputs).map(|unit| offset + run * wide_outputs + unit));
            }
            offset += (wide_inputs + 1) * wide_outputs;
        }
        positions
    }

    fn widen(&self, wide: Architecture, theta: &[f64]) -> Vec<f64> {
        assert_eq!(theta.len(), self.parameters(), "the network's parameter count");
        let mut widened = vec![0.0; wide.parameters()];
        self.positions(wide)
            .into_iter()
            .zip(theta)
            .for_each(|(position, &value)| widened[position] = value);
        widened
    }
}

impl Oracle for Network {
    fn parameters(&self) -> usize {
        self.architecture.parameters()
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.evaluate(batch, theta).loss
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_gradient_and_loss(batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        assert_eq!(sum.len(), self.parameters(), "one gradient entry a parameter");
        let Some(wide) = self.widened() else {
            return self.run(self.architecture, batch, Parameters::AddTo { theta, sum }).loss;
        };
        let mut wide_sum = self.widen(wide, sum);
        let totals = self.run(
            wide,
            batch,
            Parameters::AddTo { theta: &self.widen(wide, theta), sum: &mut wide_sum },
        );
        sum.iter_mut()
            .zip(self.positions(wide))
            .for_each(|(sum, position)| *sum = wide_sum[position]);
        totals.loss
    }

    fn add_gradient_in_place(&self, batch: Batch<'_>, theta: &mut [f64]) {
        // A second tile would see parameters that the first has moved.
        if self.widened().is_none() && batch.rows() <= layers::TILE_ROWS {
            self.run(self.architecture, batch, Parameters::InPlace(theta));
        } else {
            super::add_gradient_from_copy(self, batch, theta);
        }
    }
}
