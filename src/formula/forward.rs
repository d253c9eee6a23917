//! A formula's value, gradient and Hessian at one row, by forward differentiation in plain scalars.
//!
//! It shares the parsed form with the SIMD evaluator, and nothing else: not the reverse sweep, nor
//! an elementary function. So an optimum found with it is a check on that evaluator.

use super::node::{Function, Node, Variable};
use super::program::Program;
use crate::fast::rounding::{FUNCTION_ROUNDINGS, UNIT};

/// A value and its derivatives along some directions in the parameters.
#[derive(Debug, Clone)]
pub(crate) struct Jet {
    pub(crate) value: f64,
    /// A running bound on the value's rounding error, which also covers the SIMD evaluator's.
    /// Each operation passes on its operands' errors to second order.
    pub(crate) rounding: f64,
    pub(crate) gradient: Vec<f64>,
    /// Row after row.
    pub(crate) hessian: Vec<f64>,
    /// 0 if the node is free of the parameters, 1 if it is affine in them, and else 2.
    /// Derivatives above this order are 0, and are skipped.
    degree: u8,
}

/// The evaluator, with room for every node's [`Jet`].
#[derive(Debug, Clone)]
pub(crate) struct ForwardMode {
    program: Program,
    jets: Vec<Jet>,
}

/// A product in which 0 times infinity is 0, so that a constant operand adds nothing in the chain rule.
fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

fn sigmoid(z: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-z))
}

/// A function's value and its first two derivatives.
fn derivatives(function: Function, z: f64) -> [f64; 3] {
    match function {
        Function::Exp => [libm::exp(z); 3],
        Function::Log => [libm::log(z), 1.0 / z, -1.0 / (z * z)],
        Function::Sqrt => [z.sqrt(), 0.5 / z.sqrt(), -0.25 / (z * z.sqrt())],
        Function::Sin => [libm::sin(z), libm::cos(z), -libm::sin(z)],
        Function::Cos => [libm::cos(z), -libm::sin(z), -libm::cos(z)],
        Function::Tanh => {
            let (value, slope) = (libm::tanh(z), libm::pow(libm::cosh(z), -2.0));
            [value, slope, -2.0 * value * slope]
        }
        Function::Softplus => {
            let (up, down) = (sigmoid(z), sigmoid(-z));
            [z.max(0.0) + libm::log1p(libm::exp(-z.abs())), up, up * down]
        }
        Function::Sigmoid => {
            let (up, down) = (sigmoid(z), sigmoid(-z));
            [up, up * down, up * down * (down - up)]
        }
        Function::SigmoidSlope => unreachable!("only a derivative has it"),
    }
}

impl Jet {
    /// Sets the value of an operation that rounds `roundings` times, and clears the derivatives.
    fn start(&mut self, value: f64, roundings: u64) {
        (self.value, self.rounding) = (value, times(roundings as f64 * UNIT, value.abs()));
        self.gradient.fill(0.0);
        if self.degree > 1 {
            self.hessian.fill(0.0);
        }
    }

    /// The chain rule's term for a first derivative in `operand`.
    fn add_first_order(&mut self, slope: f64, operand: &Self) {
        self.rounding += times(slope.abs(), operand.rounding);
        if operand.degree > 0 {
            self.degree = self.degree.max(operand.degree);
            self.gradient
                .iter_mut()
                .zip(&operand.gradient)
                .for_each(|(sum, x)| *sum += times(slope, *x));
        }
        if operand.degree > 1 {
            self.hessian
                .iter_mut()
                .zip(&operand.hessian)
                .for_each(|(sum, x)| *sum += times(slope, *x));
        }
    }

    /// The chain rule's term for a second derivative in `a` and then `b`.
    fn add_second_order(&mut self, second: f64, a: &Self, b: &Self) {
        self.rounding += times(0.5 * second.abs(), times(a.rounding, b.rounding));
        if a.degree > 0 && b.degree > 0 {
            self.degree = 2;
            for (row, x) in self.hessian.chunks_mut(a.gradient.len()).zip(&a.gradient) {
                row.iter_mut()
                    .zip(&b.gradient)
                    .for_each(|(sum, y)| *sum += times(second, times(*x, *y)));
            }
        }
    }

    fn set_unary(&mut self, [value, slope, second]: [f64; 3], roundings: u64, a: &Self) {
        self.start(value, roundings);
        self.add_first_order(slope, a);
        self.add_second_order(second, a, a);
    }

    fn set_binary(
        &mut self,
        [value, in_a, in_b]: [f64; 3],
        mixed: Option<f64>,
        a: &Self,
        b: &Self,
    ) {
        self.start(value, 1);
        self.add_first_order(in_a, a);
        self.add_first_order(in_b, b);
        if let Some(mixed) = mixed {
            self.add_second_order(mixed, a, b);
            self.add_second_order(mixed, b, a);
        }
    }
}

impl ForwardMode {
    pub(crate) fn along(program: Program, directions: &[Vec<f64>]) -> Self {
        let size = directions.len();
        let jet = |node: &Node| {
            let (gradient, degree) = match *node {
                Node::Variable(Variable::Parameter(index)) => {
                    (directions.iter().map(|it| it[index]).collect(), u8::from(size > 0))
                }
                _ => (vec![0.0; size], 0),
            };
            Jet { value: 0.0, rounding: 0.0, gradient, hessian: vec![0.0; size * size], degree }
        };
        Self { jets: program.nodes.iter().map(jet).collect(), program }
    }

    /// Along each parameter, for rows of this many columns, the last of which is `y`.
    #[cfg(test)]
    pub(crate) fn new(formula: &super::parsed::Formula, columns: usize) -> Self {
        let unit = |axis| (0..formula.parameters()).map(|it| f64::from(it == axis)).collect();
        Self::along(formula.value(columns), &Vec::from_iter((0..formula.parameters()).map(unit)))
    }

    /// An output of the program, where it was last [evaluated](Self::at).
    pub(super) fn output(&self, index: usize) -> &Jet {
        &self.jets[self.program.outputs[index]]
    }

    /// The program's first output.
    pub(crate) fn at(&mut self, row: &[f64], theta: &[f64]) -> &Jet {
        let Self { program, jets } = self;
        assert_eq!(row.len(), program.layout.columns, "a value for each column");
        for (id, node) in program.nodes.iter().enumerate() {
            let (earlier, later) = jets.split_at_mut(id);
            let (jet, value) = (&mut later[0], |a: usize| earlier[a].value);
            match *node {
                Node::Constant(index) => jet.start(program.constants[index].nearest, 1),
                Node::Pi => jet.start(std::f64::consts::PI, 1),
                Node::Variable(Variable::Parameter(index)) => jet.value = theta[index],
                Node::Variable(variable) => jet.value = row[program.layout.position(variable)],
                Node::Neg(a) => {
                    jet.start(-value(a), 0);
                    jet.add_first_order(-1.0, &earlier[a]);
                }
                Node::Add(a, b) => {
                    jet.set_binary([value(a) + value(b), 1.0, 1.0], None, &earlier[a], &earlier[b])
                }
                Node::Sub(a, b) => {
                    jet.set_binary([value(a) - value(b), 1.0, -1.0], None, &earlier[a], &earlier[b])
                }
                Node::Mul(a, b) => {
                    let product = [value(a) * value(b), value(b), value(a)];
                    jet.set_binary(product, Some(1.0), &earlier[a], &earlier[b]);
                }
                Node::Div(a, b) => {
                    let (quotient, inverse) = (value(a) / value(b), 1.0 / value(b));
                    let first = [quotient, inverse, -quotient * inverse];
                    jet.set_binary(first, Some(-inverse * inverse), &earlier[a], &earlier[b]);
                    jet.add_second_order(
                        2.0 * quotient * inverse * inverse,
                        &earlier[b],
                        &earlier[b],
                    );
                }
                Node::Power(a, exponent) => {
                    let (n, power) = (f64::from(exponent), |n: f64| libm::pow(value(a), n));
                    let terms = [power(n), n * power(n - 1.0), n * (n - 1.0) * power(n - 2.0)];
                    jet.set_unary(terms, exponent.unsigned_abs().into(), &earlier[a]);
                }
                Node::Apply(function, a) => {
                    jet.set_unary(derivatives(function, value(a)), FUNCTION_ROUNDINGS, &earlier[a])
                }
            }
        }
        self.output(0)
    }
}
