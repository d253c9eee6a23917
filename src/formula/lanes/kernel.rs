//! Interprets a tape on a tile of 128 rows at a time, so each step is dispatched once a tile, not once a row.

use std::cell::RefCell;

use super::operation::{Operation, operate};
use super::tape::{Step, Tape};
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes, Vector};
use crate::points::{Batch, Weights};

/// The SIMD vectors in a tile: enough to hide the cost of dispatch, and few enough for the first-level cache.
const TILE_VECTORS: usize = 32;

/// A vector that does not straddle two cache lines.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
struct Slot(Vector);

/// One of the tape's registers, with a value for each row of a tile.
type VectorRegister = [Slot; TILE_VECTORS];

thread_local! {
    /// Kept from call to call, so that only a thread's first call allocates.
    static REGISTERS: RefCell<Vec<VectorRegister>> = const { RefCell::new(Vec::new()) };
    static SCALARS: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// What a run of a tape gives back.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct TapeTotals {
    /// The weighted sum of the outputs beyond the length of `sums`. For a loss, that is its value.
    pub(crate) rest: f64,
    /// The sum of the weights.
    pub(crate) mass: f64,
}

impl Tape {
    /// Adds the weighted sums of the first outputs over a batch to `sums`.
    #[inline]
    pub(crate) fn add_sums(
        &self,
        simd: InstructionSet,
        batch: Batch<'_>,
        theta: &[f64],
        sums: &mut [f64],
    ) -> TapeTotals {
        assert_eq!(theta.len(), self.layout.parameters, "a value for each parameter");
        assert_eq!(batch.dimension(), self.layout.columns, "one column a feature, and a target");
        if batch.rows() == 1 {
            return SCALARS.with_borrow_mut(|scalars| {
                let registers = first(scalars, self.registers());
                simd.run(Pass { tape: self, batch, theta, sums, registers })
            });
        }
        REGISTERS.with_borrow_mut(|registers| {
            let registers = first(registers, self.registers());
            simd.run(Pass { tape: self, batch, theta, sums, registers })
        })
    }
}

/// The first `count` entries of `store`, which grows if it is shorter.
#[inline]
fn first<T: Clone + Default>(store: &mut Vec<T>, count: usize) -> &mut [T] {
    if store.len() < count {
        store.resize(count, T::default());
    }
    &mut store[..count]
}

struct Pass<'a, Register> {
    tape: &'a Tape,
    batch: Batch<'a>,
    theta: &'a [f64],
    sums: &'a mut [f64],
    registers: &'a mut [Register],
}

/// For a single row, as in a step of SGD. Scalar registers save the loops over a tile.
impl Kernel for Pass<'_, f64> {
    type Output = TapeTotals;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> TapeTotals {
        let Self { tape, batch, theta, sums, registers } = self;
        let (constants, weight) = (tape.constants.len(), tape.weight());
        let mut totals = TapeTotals { rest: 0.0, mass: batch.weight(0) };
        registers[..constants].copy_from_slice(&tape.constants);
        registers[constants..][..theta.len()].copy_from_slice(theta);
        registers[weight] = totals.mass;
        for (register, column) in registers[weight + 1..].iter_mut().zip(&tape.columns) {
            *register = batch.column(*column)[0];
        }
        let firsts = [constants + theta.len(), weight + 1 + tape.columns.len()];
        for (steps, first) in [(&tape.shared_steps, firsts[0]), (&tape.row_steps, firsts[1])] {
            // Most steps use the previous result. Keeping it in `last` saves a trip through memory.
            let mut last = registers.get(first.wrapping_sub(1)).copied().unwrap_or(0.0);
            for (at, &(operation, [a, b, c])) in (first..).zip(steps) {
                let (a, b) = (registers[a as usize], registers[b as usize]);
                last = match operation {
                    Operation::MulAdd if c as usize + 1 == at => a.mul_add(b, last),
                    _ => operate(
                        operation,
                        zero.splat(a),
                        zero.splat(b),
                        zero.splat(registers[c as usize]),
                    )
                    .lanes()[0],
                };
                registers[at] = last;
            }
        }
        let (summed, rest) = tape.outputs.split_at(sums.len());
        for (sum, [a, b]) in sums.iter_mut().zip(summed) {
            *sum += registers[*a as usize] * registers[*b as usize];
        }
        for [a, b] in rest {
            totals.rest += registers[*a as usize] * registers[*b as usize];
        }
        totals
    }
}

impl Kernel for Pass<'_, VectorRegister> {
    type Output = TapeTotals;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> TapeTotals {
        let Self { tape, batch, theta, sums, registers } = self;
        start(zero, tape, theta, registers, batch.rows().div_ceil(LANES).min(TILE_VECTORS));
        let (mut totals, weight) = (TapeTotals::default(), tape.weight());
        for first in (0..batch.rows()).step_by(TILE_VECTORS * LANES) {
            let tile = batch.part(first, TILE_VECTORS * LANES);
            let vectors = tile.rows().div_ceil(LANES);
            totals.mass += load_weights(zero, &mut registers[weight], tile);
            for (register, column) in registers[weight + 1..].iter_mut().zip(&tape.columns) {
                // Spare lanes repeat a real row, at which the formula is defined. Their weight is 0.
                load(zero, register, tile.column(*column), tile.column(*column)[0]);
            }
            run_steps(zero, &tape.row_steps, registers, weight + 1 + tape.columns.len(), vectors);
            for (output, [a, b]) in tape.outputs.iter().enumerate() {
                let (a, b) =
                    (&registers[*a as usize][..vectors], &registers[*b as usize][..vectors]);
                *sums.get_mut(output).unwrap_or(&mut totals.rest) += dot(zero, a, b);
            }
        }
        totals
    }
}

/// Fills the registers that are the same for every row.
#[inline(always)]
fn start<V: Lanes>(
    zero: V,
    tape: &Tape,
    theta: &[f64],
    registers: &mut [VectorRegister],
    vectors: usize,
) {
    let constants = tape.constants.len();
    for (values, first) in [(tape.constants.as_slice(), 0), (theta, constants)] {
        for (register, value) in registers[first..].iter_mut().zip(values) {
            for slot in &mut register[..vectors] {
                slot.0 = zero.splat(*value).lanes();
            }
        }
    }
    run_steps(zero, &tape.shared_steps, registers, constants + theta.len(), vectors);
}

#[inline(always)]
fn load<V: Lanes>(zero: V, register: &mut [Slot], values: &[f64], filler: f64) {
    let (whole, rest) = values.as_chunks::<LANES>();
    for (slot, vector) in register.iter_mut().zip(whole) {
        slot.0 = *vector;
    }
    if !rest.is_empty() {
        register[whole.len()].0 = zero.load_or(rest, filler).lanes();
    }
}

/// Loads the tile's weights, and returns their sum.
#[inline(always)]
fn load_weights<V: Lanes>(zero: V, register: &mut [Slot], tile: Batch<'_>) -> f64 {
    let (whole, rest) = (tile.rows() / LANES, tile.rows() % LANES);
    match tile.weights() {
        Weights::Uniform(weight) => {
            for slot in &mut register[..whole] {
                slot.0 = [weight; LANES];
            }
            load(zero, &mut register[whole..], &[weight; LANES][..rest], 0.0);
            weight * tile.rows() as f64
        }
        Weights::Each(weights) => {
            load(zero, register, weights, 0.0);
            let mut mass = zero;
            for slot in &register[..tile.rows().div_ceil(LANES)] {
                mass = mass + zero.load(slot.0);
            }
            mass.sum()
        }
    }
}

/// A dot product with two accumulators, so that one addition need not wait for the other.
#[inline(always)]
fn dot<V: Lanes>(zero: V, a: &[Slot], b: &[Slot]) -> f64 {
    let ((a_pairs, a_rest), (b_pairs, b_rest)) = (a.as_chunks::<2>(), b.as_chunks::<2>());
    let (mut even, mut odd) = (zero, zero);
    for (a, b) in a_pairs.iter().zip(b_pairs) {
        even = zero.load(a[0].0).mul_add(zero.load(b[0].0), even);
        odd = zero.load(a[1].0).mul_add(zero.load(b[1].0), odd);
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        even = zero.load(a.0).mul_add(zero.load(b.0), even);
    }
    (even + odd).sum()
}

/// Step `i` writes the first `vectors` slots of register `first + i`.
#[inline(always)]
fn run_steps<V: Lanes>(
    zero: V,
    steps: &[Step],
    registers: &mut [VectorRegister],
    first: usize,
    vectors: usize,
) {
    for (at, &(operation, [a, b, c])) in (first..).zip(steps) {
        let (earlier, later) = registers.split_at_mut(at);
        let (a, b, c) = (&earlier[a as usize], &earlier[b as usize], &earlier[c as usize]);
        let target = &mut later[0][..vectors];
        // One loop for each operation, so that the `match` stays outside the loops.
        macro_rules! loops {
            ($($name:ident)*) => {
                match operation {$(
                    Operation::$name => for (at, slot) in target.iter_mut().enumerate() {
                        let (a, b, c) = (zero.load(a[at].0), zero.load(b[at].0), zero.load(c[at].0));
                        slot.0 = operate(Operation::$name, a, b, c).lanes();
                    },
                )*}
            };
        }
        loops!(Neg Add Sub Mul Div MulAdd MulOrZero DivOrZero Decay Exp Sigmoid Softplus SigmoidSlope Tanh Log Sqrt Sin Cos);
    }
}
