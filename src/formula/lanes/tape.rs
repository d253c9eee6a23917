//! A program as straight-line steps on vectors. Step `i` writes register `i`.

use std::collections::HashMap;

use super::operation::Operation;
use crate::formula::node::{Function, InputLayout, Node, Variable};
use crate::formula::program::Program;

pub(super) type Register = u32;

/// An operation with fewer than three operands repeats its last.
pub(super) type Step = (Operation, [Register; 3]);

/// What a register holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    /// The bits of a float.
    Constant(u64),
    Parameter(usize),
    Weight,
    Column(usize),
    Step(Step),
}

/// The registers are in the order of the fields: the constants, every parameter, the steps that are
/// the same for all rows, the rows' weight, the columns that are read, and the other steps.
#[derive(Debug, Clone)]
pub(crate) struct Tape {
    pub(super) layout: InputLayout,
    pub(super) constants: Vec<f64>,
    pub(super) shared_steps: Vec<Step>,
    pub(super) columns: Vec<usize>,
    pub(super) row_steps: Vec<Step>,
    /// Each weighted output is a product of two registers.
    pub(super) outputs: Vec<[Register; 2]>,
}

#[derive(Default)]
struct Builder {
    sources: Vec<Source>,
    known: HashMap<Source, Register>,
    /// Whether 0 times infinity is 0. See [`Tape::with_absorbing_zero`].
    zero_absorbs: bool,
}

impl Builder {
    fn register(&mut self, source: Source) -> Register {
        *self.known.entry(source).or_insert_with(|| {
            self.sources.push(source);
            self.sources.len() as Register - 1
        })
    }

    fn constant(&mut self, value: f64) -> Register {
        self.register(Source::Constant(value.to_bits()))
    }

    fn step(&mut self, operation: Operation, a: Register, b: Register) -> Register {
        self.register(Source::Step((operation, [a, b, b])))
    }

    fn operands(&self, wanted: Operation, register: Register) -> Option<[Register; 2]> {
        match self.sources[register as usize] {
            Source::Step((operation, [a, b, _])) if operation == wanted => Some([a, b]),
            _ => None,
        }
    }

    /// `a + b`, as a fused multiply-add if either is a product.
    fn sum(&mut self, a: Register, b: Register) -> Register {
        for (term, product) in [(a, b), (b, a)] {
            if let Some([left, right]) = self.operands(Operation::Mul, product) {
                return self.register(Source::Step((Operation::MulAdd, [left, right, term])));
            }
        }
        self.step(Operation::Add, a, b)
    }

    /// By repeated squaring. The exponent must not be 0.
    fn power(&mut self, base: Register, exponent: i32) -> Register {
        if exponent < 0 {
            let (one, power) = (self.constant(1.0), self.power(base, -exponent));
            return self.step(Operation::Div, one, power);
        }
        (0..exponent.ilog2()).rev().fold(base, |power, bit| {
            let square = self.step(Operation::Mul, power, power);
            if exponent >> bit & 1 == 1 { self.step(Operation::Mul, square, base) } else { square }
        })
    }

    fn apply(&mut self, function: Function, z: Register) -> Register {
        let (operation, takes_decay) = match function {
            Function::Exp => (Operation::Exp, true),
            Function::Sigmoid => (Operation::Sigmoid, true),
            Function::Softplus => (Operation::Softplus, true),
            Function::SigmoidSlope => (Operation::SigmoidSlope, true),
            Function::Tanh => (Operation::Tanh, true),
            Function::Log => (Operation::Log, false),
            Function::Sqrt => (Operation::Sqrt, false),
            Function::Sin => (Operation::Sin, false),
            Function::Cos => (Operation::Cos, false),
        };
        let unsigned = self.operands(Operation::Neg, z).map_or(z, |[inner, _]| inner);
        let second = if takes_decay { self.step(Operation::Decay, unsigned, unsigned) } else { z };
        self.step(operation, z, second)
    }

    fn lower(&mut self, node: Node, program: &Program, of: &[Register]) -> Register {
        match node {
            Node::Constant(index) => self.constant(program.constants[index].nearest),
            Node::Pi => self.constant(std::f64::consts::PI),
            Node::Variable(Variable::Parameter(index)) => self.register(Source::Parameter(index)),
            Node::Variable(data) => self.register(Source::Column(program.layout.position(data))),
            Node::Neg(a) => self.step(Operation::Neg, of[a], of[a]),
            Node::Add(a, b) => self.sum(of[a], of[b]),
            Node::Sub(a, b) => self.step(Operation::Sub, of[a], of[b]),
            Node::Mul(a, b) if self.zero_absorbs => self.step(Operation::MulOrZero, of[a], of[b]),
            Node::Div(a, b) if self.zero_absorbs => self.step(Operation::DivOrZero, of[a], of[b]),
            Node::Mul(a, b) => self.step(Operation::Mul, of[a], of[b]),
            Node::Div(a, b) => self.step(Operation::Div, of[a], of[b]),
            Node::Power(a, exponent) => self.power(of[a], exponent),
            Node::Apply(function, a) => self.apply(function, of[a]),
        }
    }

    /// Two registers whose product is the row's weight times `output`. An entry of a gradient is often
    /// `x_i * adjoint`. The weight then goes on the adjoint, the later register, which many entries share.
    fn weighted(&mut self, output: Register) -> [Register; 2] {
        let weight = self.register(Source::Weight);
        match self.operands(Operation::Mul, output) {
            Some([a, b]) => [self.step(Operation::Mul, weight, a.max(b)), a.min(b)],
            None => [weight, output],
        }
    }

    /// The registers that the outputs need, in a tape's order, each with whether it varies by row.
    fn in_order(&self, outputs: &[[Register; 2]]) -> Vec<(usize, bool)> {
        let operands = |at: usize| match &self.sources[at] {
            Source::Step((_, operands)) => operands.as_slice(),
            _ => &[],
        };
        let always = |source: &Source| matches!(source, Source::Parameter(_) | Source::Weight);
        let mut needed: Vec<bool> = self.sources.iter().map(always).collect();
        outputs.iter().flatten().for_each(|output| needed[*output as usize] = true);
        for at in (0..needed.len()).rev() {
            if needed[at] {
                operands(at).iter().for_each(|operand| needed[*operand as usize] = true);
            }
        }
        let mut varies: Vec<bool> = Vec::new();
        for (at, source) in self.sources.iter().enumerate() {
            let own = matches!(source, Source::Weight | Source::Column(_));
            varies.push(own || operands(at).iter().any(|operand| varies[*operand as usize]));
        }
        let mut kinds: [Vec<(usize, bool)>; 6] = Default::default();
        for (at, varies) in varies.into_iter().enumerate().filter(|(at, _)| needed[*at]) {
            let kind = match self.sources[at] {
                Source::Constant(_) | Source::Weight => 0,
                Source::Parameter(_) | Source::Column(_) => 1,
                Source::Step(_) => 2,
            };
            kinds[3 * usize::from(varies) + kind].push((at, varies));
        }
        kinds.concat()
    }
}

impl Tape {
    pub(crate) fn new(program: &Program) -> Self {
        Self::built(Builder::default(), program)
    }

    /// For a formula with singular rows, where the chain rule multiplies an infinite slope by 0 and must get 0.
    pub(crate) fn with_absorbing_zero(program: &Program) -> Self {
        Self::built(Builder { zero_absorbs: true, ..Builder::default() }, program)
    }

    fn built(mut builder: Builder, program: &Program) -> Self {
        let mut registers = Vec::new();
        builder.register(Source::Weight);
        for index in 0..program.layout.parameters {
            builder.register(Source::Parameter(index));
        }
        for node in &program.nodes {
            registers.push(builder.lower(*node, program, &registers));
        }
        let outputs: Vec<_> =
            program.outputs.iter().map(|id| builder.weighted(registers[*id])).collect();

        let (mut constants, mut columns) = (Vec::new(), Vec::new());
        let (mut shared_steps, mut row_steps) = (Vec::new(), Vec::new());
        let mut new = vec![0; builder.sources.len()];
        for ((at, varies), register) in builder.in_order(&outputs).into_iter().zip(0..) {
            new[at] = register;
            match builder.sources[at] {
                Source::Constant(bits) => constants.push(f64::from_bits(bits)),
                Source::Column(column) => columns.push(column),
                Source::Step((operation, operands)) => {
                    let steps = if varies { &mut row_steps } else { &mut shared_steps };
                    steps.push((operation, operands.map(|operand| new[operand as usize])));
                }
                Source::Parameter(_) | Source::Weight => {}
            }
        }
        let outputs = outputs.iter().map(|pair| pair.map(|old| new[old as usize])).collect();
        Self { layout: program.layout, constants, shared_steps, columns, row_steps, outputs }
    }

    /// The register of the rows' weight.
    pub(super) fn weight(&self) -> usize {
        self.constants.len() + self.layout.parameters + self.shared_steps.len()
    }

    pub(super) fn registers(&self) -> usize {
        self.weight() + 1 + self.columns.len() + self.row_steps.len()
    }
}
