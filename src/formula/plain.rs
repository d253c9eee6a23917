//! A formula's value, gradient and Hessian at one row, by forward differentiation in plain scalars.
//!
//! It shares the parsed form with the SIMD evaluator, and nothing else: not the reverse sweep, nor
//! an elementary function. So an optimum found with it is a check on that evaluator.

use super::node::{Function, Node, Variable};
use super::parsed::Formula;
use super::program::Program;

/// A value and its derivatives in the parameters.
#[derive(Debug, Clone)]
pub(crate) struct Jet {
    pub(crate) value: f64,
    pub(crate) gradient: Vec<f64>,
    /// Row after row.
    pub(crate) hessian: Vec<f64>,
    /// 0 if it is free of the parameters, 1 if it is affine in them, and else 2.
    degree: u8,
}

/// The evaluator, with room for every node's [`Jet`].
#[derive(Debug, Clone)]
pub(crate) struct Plain {
    program: Program,
    jets: Vec<Jet>,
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
        Function::Bell => unreachable!("only a derivative has it"),
    }
}

impl Jet {
    fn start(&mut self, value: f64) {
        self.value = value;
        self.gradient.fill(0.0);
        if self.degree > 1 {
            self.hessian.fill(0.0);
        }
    }

    /// The chain rule's term for a first derivative in `operand`.
    fn add_slope(&mut self, slope: f64, operand: &Self) {
        if operand.degree > 0 {
            self.degree = self.degree.max(operand.degree);
            self.gradient.iter_mut().zip(&operand.gradient).for_each(|(sum, x)| *sum += slope * x);
        }
        if operand.degree > 1 {
            self.hessian.iter_mut().zip(&operand.hessian).for_each(|(sum, x)| *sum += slope * x);
        }
    }

    /// Its term for a second derivative in `a` and then `b`.
    fn add_bend(&mut self, bend: f64, a: &Self, b: &Self) {
        if a.degree > 0 && b.degree > 0 {
            self.degree = 2;
            for (row, x) in self.hessian.chunks_mut(a.gradient.len()).zip(&a.gradient) {
                row.iter_mut().zip(&b.gradient).for_each(|(sum, y)| *sum += bend * (x * y));
            }
        }
    }

    fn of_one(&mut self, [value, slope, bend]: [f64; 3], a: &Self) {
        self.start(value);
        self.add_slope(slope, a);
        self.add_bend(bend, a, a);
    }

    fn of_two(&mut self, [value, in_a, in_b]: [f64; 3], mixed: Option<f64>, a: &Self, b: &Self) {
        self.start(value);
        self.add_slope(in_a, a);
        self.add_slope(in_b, b);
        if let Some(mixed) = mixed {
            self.add_bend(mixed, a, b);
            self.add_bend(mixed, b, a);
        }
    }
}

impl Plain {
    /// For rows of this many columns, the last of which is `y`.
    pub(crate) fn new(formula: &Formula, columns: usize) -> Self {
        let (program, p) = (formula.value(columns), formula.parameters());
        let jet = Jet { value: 0.0, gradient: vec![0.0; p], hessian: vec![0.0; p * p], degree: 0 };
        Self { jets: vec![jet; program.nodes.len()], program }
    }

    pub(crate) fn at(&mut self, row: &[f64], theta: &[f64]) -> &Jet {
        let Self { program, jets } = self;
        assert_eq!(row.len(), program.shape.columns, "a value for each column");
        for (id, node) in program.nodes.iter().enumerate() {
            let (earlier, later) = jets.split_at_mut(id);
            let (jet, value) = (&mut later[0], |a: usize| earlier[a].value);
            match *node {
                Node::Constant(index) => jet.value = program.constants[index].nearest,
                Node::Pi => jet.value = std::f64::consts::PI,
                Node::Variable(Variable::Parameter(index)) => {
                    (jet.value, jet.gradient[index], jet.degree) = (theta[index], 1.0, 1);
                }
                Node::Variable(variable) => jet.value = row[program.shape.position(variable)],
                Node::Neg(a) => {
                    jet.start(-value(a));
                    jet.add_slope(-1.0, &earlier[a]);
                }
                Node::Add(a, b) => {
                    jet.of_two([value(a) + value(b), 1.0, 1.0], None, &earlier[a], &earlier[b])
                }
                Node::Sub(a, b) => {
                    jet.of_two([value(a) - value(b), 1.0, -1.0], None, &earlier[a], &earlier[b])
                }
                Node::Mul(a, b) => {
                    let product = [value(a) * value(b), value(b), value(a)];
                    jet.of_two(product, Some(1.0), &earlier[a], &earlier[b]);
                }
                Node::Div(a, b) => {
                    let (quotient, inverse) = (value(a) / value(b), 1.0 / value(b));
                    let first = [quotient, inverse, -quotient * inverse];
                    jet.of_two(first, Some(-inverse * inverse), &earlier[a], &earlier[b]);
                    jet.add_bend(2.0 * quotient * inverse * inverse, &earlier[b], &earlier[b]);
                }
                Node::Power(a, exponent) => {
                    let (n, power) = (f64::from(exponent), |n: f64| libm::pow(value(a), n));
                    let terms = [power(n), n * power(n - 1.0), n * (n - 1.0) * power(n - 2.0)];
                    jet.of_one(terms, &earlier[a]);
                }
                Node::Apply(function, a) => {
                    jet.of_one(derivatives(function, value(a)), &earlier[a])
                }
            }
        }
        &jets[program.outputs[0]]
    }
}
