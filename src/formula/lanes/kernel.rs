//! Runs a tape on a tile of rows at a time, so that choosing a step's code is paid once a tile.

use std::cell::RefCell;

use super::elementary::{bell, by_lane, decay, exp, softplus, sqrt, tanh};
use super::tape::{Operation, Step, Tape};
use crate::fast::elementary::sigmoids;
use crate::fast::simd::{InstructionSet, Kernel, LANES, Lanes, Vector};
use crate::points::{Batch, Weights};

/// The vectors of a register: enough to hide that choice, and few enough for the first-level cache.
const TILE_VECTORS: usize = 32;

/// A vector that does not straddle two cache lines.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(32))]
struct Slot(Vector);

thread_local! {
    /// Kept from call to call, so that none but a thread's first allocates.
    static REGISTERS: RefCell<Vec<Slot>> = const { RefCell::new(Vec::new()) };
}

/// What a run of a tape gives back.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    /// The weighted sum of the outputs that had no place in `sums`.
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
    ) -> Totals {
        assert_eq!(theta.len(), self.shape.parameters, "a value for each parameter");
        assert_eq!(batch.dimension(), self.shape.columns, "one column a feature, and a target");
        REGISTERS.with_borrow_mut(|slots| {
            let needed = self.registers() * TILE_VECTORS;
            if slots.len() < needed {
                slots.resize(needed, Slot::default());
            }
            let pass = Pass { tape: self, batch, theta, sums, slots };
            if batch.rows() == 1 { simd.run(OneRow(pass)) } else { simd.run(pass) }
        })
    }
}

struct Pass<'a> {
    tape: &'a Tape,
    batch: Batch<'a>,
    theta: &'a [f64],
    sums: &'a mut [f64],
    slots: &'a mut [Slot],
}

/// A step of SGD, which should pay for no loop over a tile.
struct OneRow<'a>(Pass<'a>);

impl Kernel for OneRow<'_> {
    type Output = Totals;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Totals {
        let Pass { tape, batch, theta, sums, slots } = self.0;
        let registers = slots.as_chunks_mut::<1>().0;
        start(zero, tape, theta, registers, 1);
        let (mut totals, weight) = (Totals { rest: 0.0, mass: batch.weight(0) }, tape.weight());
        registers[weight] = [Slot([totals.mass; LANES])];
        for (register, column) in registers[weight + 1..].iter_mut().zip(&tape.columns) {
            *register = [Slot([batch.column(*column)[0]; LANES])];
        }
        run_steps(zero, &tape.row_steps, registers, weight + 1 + tape.columns.len(), 1);
        for (output, [a, b]) in tape.outputs.iter().enumerate() {
            let product = registers[*a as usize][0].0[0] * registers[*b as usize][0].0[0];
            *sums.get_mut(output).unwrap_or(&mut totals.rest) += product;
        }
        totals
    }
}

impl Kernel for Pass<'_> {
    type Output = Totals;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> Totals {
        let Self { tape, batch, theta, sums, slots } = self;
        let registers = slots.as_chunks_mut::<TILE_VECTORS>().0;
        start(zero, tape, theta, registers, batch.rows().div_ceil(LANES).min(TILE_VECTORS));
        let (mut totals, weight) = (Totals::default(), tape.weight());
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
fn start<V: Lanes, const WIDTH: usize>(
    zero: V,
    tape: &Tape,
    theta: &[f64],
    registers: &mut [[Slot; WIDTH]],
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

/// Returns their sum.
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

/// In two independent chains.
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

/// The steps write the registers from `first` on, as far as their first `vectors` slots.
#[inline(always)]
fn run_steps<V: Lanes, const WIDTH: usize>(
    zero: V,
    steps: &[Step],
    registers: &mut [[Slot; WIDTH]],
    first: usize,
    vectors: usize,
) {
    for (index, (operation, operands)) in steps.iter().enumerate() {
        let (earlier, later) = registers.split_at_mut(first + index);
        let target = &mut later[0][..vectors];
        // A closure here would be compiled without the instruction set.
        macro_rules! each {
            ($($operand:ident = $position:literal),* => $value:expr) => {{
                $(let $operand = &earlier[operands[$position] as usize][..vectors];)*
                for (at, slot) in target.iter_mut().enumerate() {
                    $(let $operand = zero.load($operand[at].0);)*
                    slot.0 = $value.lanes();
                }
            }};
        }
        match operation {
            Operation::Neg => each!(a = 0 => zero.splat(-0.0) - a),
            Operation::Add => each!(a = 0, b = 1 => a + b),
            Operation::Sub => each!(a = 0, b = 1 => a - b),
            Operation::Mul => each!(a = 0, b = 1 => a * b),
            Operation::Div => each!(a = 0, b = 1 => a / b),
            Operation::MulAdd => each!(a = 0, b = 1, c = 2 => a.mul_add(b, c)),
            Operation::Decay => each!(z = 0 => decay(z)),
            Operation::Exp => each!(z = 0, decay = 1 => exp(z, decay)),
            Operation::Sigmoid => each!(z = 0, decay = 1 => sigmoids(z, decay).0),
            Operation::Softplus => each!(z = 0, decay = 1 => softplus(z, decay)),
            Operation::Bell => each!(decay = 1 => bell(decay)),
            Operation::Tanh => each!(z = 0, decay = 1 => tanh(z, decay)),
            Operation::Log => each!(z = 0 => by_lane(z, libm::log)),
            Operation::Sqrt => each!(z = 0 => sqrt(z)),
            Operation::Sin => each!(z = 0 => by_lane(z, libm::sin)),
            Operation::Cos => each!(z = 0 => by_lane(z, libm::cos)),
        }
    }
}
