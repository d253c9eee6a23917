//! The high-precision evaluator, on MPFR, and how far an evaluator in `f64` may stray from it.

use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use super::enclosure::Enclosure;
use super::node::{Function, Node};
use super::program::Program;
use crate::exact::Number;

/// Enough for a difference quotient of order 6 to keep 300 bits.
pub(crate) const REFERENCE_BITS: u32 = 1024;

fn sigmoid(z: Float) -> Float {
    ((-z).exp() + 1_u8).recip()
}

impl Program {
    /// Each output at a point.
    pub(crate) fn reference(&self, point: &[Float]) -> Vec<Float> {
        let mut values: Vec<Float> = Vec::new();
        for node in &self.nodes {
            let of = |id: usize| values[id].clone();
            let value = match *node {
                Node::Constant(index) => {
                    let exact = rug::Rational::from_rational(&self.constants[index].exact);
                    Float::with_val(REFERENCE_BITS, exact)
                }
                Node::Pi => Float::with_val(REFERENCE_BITS, Constant::Pi),
                Node::Variable(variable) => {
                    Float::with_val(REFERENCE_BITS, &point[self.layout.position(variable)])
                }
                Node::Neg(a) => -of(a),
                Node::Add(a, b) => of(a) + of(b),
                Node::Sub(a, b) => of(a) - of(b),
                Node::Mul(a, b) => of(a) * of(b),
                Node::Div(a, b) => of(a) / of(b),
                Node::Power(a, exponent) => of(a).pow(exponent),
                Node::Apply(Function::Exp, a) => of(a).exp(),
                Node::Apply(Function::Log, a) => of(a).ln(),
                Node::Apply(Function::Sqrt, a) => of(a).sqrt(),
                Node::Apply(Function::Sin, a) => of(a).sin(),
                Node::Apply(Function::Cos, a) => of(a).cos(),
                Node::Apply(Function::Tanh, a) => of(a).tanh(),
                Node::Apply(Function::Sigmoid, a) => sigmoid(of(a)),
                Node::Apply(Function::Softplus, a) => of(a).exp().ln_1p(),
                Node::Apply(Function::SigmoidSlope, a) => sigmoid(of(a)) * sigmoid(-of(a)),
            };
            values.push(value);
        }
        self.outputs.iter().map(|output| values[*output].clone()).collect()
    }

    /// Bounds each output's error at a point, where each operation adds at most a relative and an absolute error.
    pub(crate) fn rounding(&self, point: &[f64], relative: f64, absolute: f64) -> Vec<f64> {
        let point: Vec<Enclosure> = point.iter().copied().map(Enclosure::point).collect();
        let rounded =
            |value: Enclosure| value + Enclosure::within(relative * value.magnitude() + absolute);
        let values = self.enclose_nodes(&point, rounded, &mut 0);
        self.outputs.iter().map(|output| values[*output].width()).collect()
    }
}
