//! The forward and backward pass. Each SIMD lane holds one unit, so that even a single sample fills the vectors.

use std::cell::Cell;

use super::Activation;
use super::product::{Finish, Left, Units, multiply, multiply_transposed, transpose};
use crate::fast::simd::{Aligned, LANES, Lanes, Register, Vector, WideKernel};
use crate::points::Batch;

/// Samples that pass through the network together.
pub(super) const TILE_ROWS: usize = 84;

/// From this many samples on, transposing a layer's weights pays for itself.
const TRANSPOSE_ROWS: usize = 12;

/// `depth` hidden layers of `width` units each, and one output.
#[derive(Debug, Clone, Copy)]
pub(super) struct Architecture {
    pub(super) inputs: usize,
    pub(super) depth: usize,
    pub(super) width: usize,
    pub(super) activation: Activation,
}

impl Architecture {
    /// Each layer's numbers of inputs and outputs.
    pub(super) fn layers(self) -> impl Iterator<Item = (usize, usize)> {
        let hidden = std::iter::repeat_n((self.width, self.width), self.depth - 1);
        [(self.inputs, self.width)].into_iter().chain(hidden).chain([(self.width, 1)])
    }

    pub(super) fn parameters(self) -> usize {
        self.offset(self.depth) + self.width + 1
    }

    #[inline(always)]
    fn units(self) -> Units {
        Units { vectors: self.width / LANES, activation: self.activation }
    }

    /// Where a layer's parameters start. Layer `depth` is the output.
    #[inline(always)]
    fn offset(self, layer: usize) -> usize {
        if layer == 0 { 0 } else { (self.inputs + 1 + (layer - 1) * (self.width + 1)) * self.width }
    }
}

/// The parameters, and where their gradient goes.
pub(super) enum Parameters<'a> {
    Read(&'a [f64]),
    AddTo { theta: &'a [f64], sum: &'a mut [f64] },
    InPlace(&'a mut [f64]),
}

impl Parameters<'_> {
    #[inline(always)]
    pub(super) fn theta(&self) -> &[f64] {
        match self {
            Self::Read(theta) | Self::AddTo { theta, .. } => theta,
            Self::InPlace(theta) => theta,
        }
    }

    #[inline(always)]
    fn sum(&mut self) -> &mut [f64] {
        match self {
            Self::Read(_) => &mut [],
            Self::AddTo { sum, .. } | Self::InPlace(sum) => sum,
        }
    }
}

/// Lends this thread's working memory, so that a call allocates nothing.
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Aligned) -> T) -> T {
    thread_local!(static SCRATCH: Cell<Aligned> = Cell::default());
    let mut scratch = SCRATCH.take();
    let result = work(&mut scratch);
    SCRATCH.set(scratch);
    result
}

#[derive(Default)]
pub(super) struct Totals {
    pub(super) loss: f64,
    pub(super) last_output: f64,
}

/// One oracle call on a network whose width is a whole number of vectors.
pub(super) struct Job<'a> {
    pub(super) architecture: Architecture,
    pub(super) batch: Batch<'a>,
    pub(super) parameters: Parameters<'a>,
    pub(super) scratch: &'a mut Aligned,
}

impl WideKernel for Job<'_> {
    type Output = Totals;

    #[inline(always)]
    fn run<R: Register>(self, zero: R) -> Totals {
        if R::NATIVE && self.architecture.units() == Units::PAPER {
            let Units { vectors, activation } = Units::PAPER;
            let architecture =
                Architecture { width: vectors * LANES, activation, ..self.architecture };
            return self.tiles(zero, architecture);
        }
        let architecture = self.architecture;
        self.tiles(zero, architecture)
    }
}

impl Job<'_> {
    #[inline(always)]
    fn tiles<R: Register>(mut self, zero: R, architecture: Architecture) -> Totals {
        let vectors = architecture.width / LANES;
        let most_rows = self.batch.rows().min(TILE_ROWS);
        let (sheet, inputs_len) =
            (most_rows * vectors, (most_rows * architecture.inputs).div_ceil(LANES));
        let needed = (architecture.depth + 2) * sheet + architecture.width * vectors + inputs_len;
        if self.scratch.len() < needed {
            *self.scratch = Aligned::zeros(needed);
        }
        let (activations, rest) = self.scratch.split_at_mut(architecture.depth * sheet);
        let (deltas, rest) = rest.split_at_mut(2 * sheet);
        let (transposed, inputs) = rest.split_at_mut(architecture.width * vectors);
        let inputs = inputs.as_flattened_mut();
        let mut work =
            Workspace { architecture, rows: 0, sheet, inputs, activations, deltas, transposed };
        let mut totals = Totals::default();
        for start in (0..self.batch.rows()).step_by(TILE_ROWS) {
            let tile = self.batch.part(start, TILE_ROWS);
            work.forward(zero, tile, self.parameters.theta());
            work.output(zero.vector(0), tile, &mut self.parameters, &mut totals);
            if !matches!(self.parameters, Parameters::Read(_)) {
                work.backward(zero, &mut self.parameters);
            }
        }
        totals
    }
}

/// The working memory of one tile. A sheet holds one number for each sample and unit.
struct Workspace<'a> {
    architecture: Architecture,
    rows: usize,
    sheet: usize,
    inputs: &'a mut [f64],
    /// A sheet for each hidden layer.
    activations: &'a mut [Vector],
    /// Two sheets, used in turn. When `backward` starts, the first holds the last hidden layer's deltas.
    deltas: &'a mut [Vector],
    transposed: &'a mut [Vector],
}

impl Workspace<'_> {
    #[inline(always)]
    fn forward<R: Register>(&mut self, zero: R, tile: Batch<'_>, theta: &[f64]) {
        let Architecture { inputs, depth, width, .. } = self.architecture;
        self.rows = tile.rows();
        for input in 0..inputs {
            for (row, &value) in tile.column(input).iter().enumerate() {
                self.inputs[row * inputs + input] = value;
            }
        }
        for layer in 0..depth {
            let (before, output) = self.activations.split_at_mut(layer * self.sheet);
            let (source, fan_in) = match layer {
                0 => (&*self.inputs, inputs),
                _ => (before[(layer - 1) * self.sheet..].as_flattened(), width),
            };
            let (weights, rest) = theta[self.architecture.offset(layer)..].split_at(fan_in * width);
            let finish = Activate { biases: rest[..width].as_chunks().0 };
            let left = Left::Rows { values: source, len: fan_in };
            multiply(
                zero,
                left,
                weights.as_chunks().0,
                &mut output[..self.rows * width / LANES],
                self.architecture.units(),
                finish,
            );
        }
    }

    /// The output layer, forward and backward.
    #[inline(always)]
    fn output<V: Lanes>(
        &mut self,
        zero: V,
        tile: Batch<'_>,
        parameters: &mut Parameters<'_>,
        totals: &mut Totals,
    ) {
        let Architecture { inputs, depth, width, activation } = self.architecture;
        let (offset, vectors) = (self.architecture.offset(depth), width / LANES);
        let last = &self.activations[(depth - 1) * self.sheet..][..self.rows * vectors];
        let (weights, bias) = parameters.theta()[offset..].split_at(width);
        let weights = weights.as_chunks::<LANES>().0;
        let mut slopes = [0.0; TILE_ROWS];
        let samples = last.chunks_exact(vectors).zip(self.deltas.chunks_exact_mut(vectors));
        for (row, ((units, deltas), target)) in samples.zip(tile.column(inputs)).enumerate() {
            let mut sum = zero;
            for (unit, weight) in units.iter().zip(weights) {
                sum = zero.load(*unit).mul_add(zero.load(*weight), sum);
            }
            totals.last_output = sum.sum() + bias[0];
            let residual = totals.last_output - target;
            slopes[row] = tile.weight(row) * residual;
            totals.loss += 0.5 * slopes[row] * residual;
            for ((delta, unit), weight) in deltas.iter_mut().zip(units).zip(weights) {
                *delta = activation
                    .pull_back(zero.load(*unit), zero.load(*weight) * zero.splat(slopes[row]))
                    .lanes();
            }
        }
        if let Some((bias, weights)) =
            parameters.sum().get_mut(offset..).and_then(<[f64]>::split_last_mut)
        {
            let slopes = &slopes[..self.rows];
            *bias += slopes.iter().sum::<f64>();
            multiply(
                zero,
                Left::Rows { values: slopes, len: self.rows },
                last,
                weights.as_chunks_mut().0,
                self.architecture.units(),
                Add,
            );
        }
    }

    /// Each layer passes its deltas back before its weights are written, so the gradient may go in place.
    #[inline(always)]
    fn backward<R: Register>(&mut self, zero: R, parameters: &mut Parameters<'_>) {
        let (Architecture { inputs, depth, width, .. }, units) =
            (self.architecture, self.architecture.units());
        let (vectors, used) = (units.vectors, self.rows * width / LANES);
        let (deltas, earlier) = self.deltas.split_at_mut(self.sheet);
        let (mut deltas, mut earlier) = (&mut deltas[..used], &mut earlier[..used]);
        for layer in (0..depth).rev() {
            let offset = self.architecture.offset(layer);
            let (source, fan_in) = if layer == 0 {
                (&*self.inputs, inputs)
            } else {
                let activations = &self.activations[(layer - 1) * self.sheet..][..used];
                let weights = parameters.theta()[offset..][..width * width].as_chunks().0;
                let finish = PullBack { activations };
                if self.rows < TRANSPOSE_ROWS {
                    multiply_transposed(zero.vector(0), deltas, weights, earlier, units, finish);
                } else {
                    transpose(zero.vector(0), weights, self.transposed, vectors);
                    let left = Left::Rows { values: deltas.as_flattened(), len: width };
                    multiply(zero, left, self.transposed, earlier, units, finish);
                }
                (activations.as_flattened(), width)
            };
            let (weights, rest) = parameters.sum()[offset..].split_at_mut(fan_in * width);
            multiply(
                zero,
                Left::Columns { values: source, len: fan_in },
                deltas,
                weights.as_chunks_mut().0,
                units,
                Add,
            );
            let ones = Left::Rows { values: &[1.0; TILE_ROWS], len: self.rows };
            multiply(zero, ones, deltas, rest[..width].as_chunks_mut().0, units, Add);
            std::mem::swap(&mut deltas, &mut earlier);
        }
    }
}

/// Starts from the biases and applies the activation.
#[derive(Clone, Copy)]
struct Activate<'a> {
    biases: &'a [Vector],
}

impl Finish for Activate<'_> {
    #[inline(always)]
    fn start<R: Register>(self, zero: R, vector: usize, _: &[Vector]) -> R {
        zero.fill(&self.biases[vector..])
    }

    #[inline(always)]
    fn finish<V: Lanes>(self, activation: Activation, _: usize, sum: V) -> V {
        activation.apply(sum)
    }
}

/// Multiplies by the activation's derivative.
#[derive(Clone, Copy)]
struct PullBack<'a> {
    activations: &'a [Vector],
}

impl Finish for PullBack<'_> {
    #[inline(always)]
    fn start<R: Register>(self, zero: R, _: usize, _: &[Vector]) -> R {
        zero
    }

    #[inline(always)]
    fn finish<V: Lanes>(self, activation: Activation, entry: usize, sum: V) -> V {
        activation.pull_back(sum.load(self.activations[entry]), sum)
    }
}

/// Adds to what is there.
#[derive(Clone, Copy)]
struct Add;

impl Finish for Add {
    #[inline(always)]
    fn start<R: Register>(self, zero: R, _: usize, present: &[Vector]) -> R {
        zero.fill(present)
    }

    #[inline(always)]
    fn finish<V: Lanes>(self, _: Activation, _: usize, sum: V) -> V {
        sum
    }
}
