//! What a random formula means in MPFR, which owes nothing to the parser or the simplifier.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rug::Float;
use rug::ops::Pow;

use crate::formula::{Enclosure, Formula, Monomials, Program, REFERENCE_BITS};
use crate::property::formula::trees::{NAMES, Tree};
use crate::property::tolerances::TAME;

/// A central difference with a step of 2 to the minus this is off by about its square.
const STEP_BITS: u32 = 120;

pub(in crate::property) fn precise(value: f64) -> Float {
    Float::with_val(REFERENCE_BITS, value)
}

/// Fails unless `exact`, which may itself be off by `slack`, lies in the enclosure.
pub(in crate::property) fn holds(
    enclosure: Enclosure,
    exact: &Float,
    slack: f64,
) -> TestCaseResult {
    let inside =
        exact.clone() + slack >= enclosure.lower && exact.clone() - slack <= enclosure.upper;
    prop_assert!(inside, "{:.25e} is outside {enclosure:?}", exact);
    Ok(())
}

/// Whether the derivatives at a point are small enough for difference quotients to be trusted.
pub(super) fn is_tame(value: &Program, point: &[f64]) -> bool {
    let point: Vec<Enclosure> = point.iter().copied().map(Enclosure::point).collect();
    let monomials = Monomials::new(point.len(), 3).unwrap();
    let series = &value.expand(&point, &Vec::from_iter(0..point.len()), &monomials, &mut 0)[0];
    (0..monomials.count()).all(|number| series.coefficient(number).magnitude() < TAME)
}

impl Tree {
    /// Parsed from its text. It names every parameter, if it names any input beyond the data's.
    pub(in crate::property) fn formula(&self, inputs: usize) -> Formula {
        format!("{self:?} + 0*{}", NAMES[inputs - 1]).parse().unwrap()
    }

    pub(in crate::property) fn at(&self, point: &[Float]) -> Float {
        match self {
            Self::Number(tenths) => precise((*tenths).into()) / 10,
            Self::Pi => Float::with_val(REFERENCE_BITS, rug::float::Constant::Pi),
            Self::Input(input) => point[*input].clone(),
            Self::Operator(sign, a, b) => match (sign, a.at(point), b.at(point)) {
                ('+', a, b) => a + b,
                ('-', a, b) => a - b,
                ('*', a, b) => a * b,
                ('/', a, b) => a / b,
                (_, a, b) => a.pow(b),
            },
            Self::Call(name, a) => match (*name, a.at(point)) {
                ("-", a) => -a,
                ("exp", a) => a.exp(),
                ("log", a) => a.ln(),
                ("sqrt", a) => a.sqrt(),
                ("sin", a) => a.sin(),
                ("cos", a) => a.cos(),
                ("tanh", a) => a.tanh(),
                ("sigmoid", a) => ((a / 2_u8).tanh() + 1_u8) / 2_u8,
                (_, a) => (a.exp() + 1_u8).ln(),
            },
        }
    }

    /// The derivative along each of the `inputs` in turn, by central differences.
    pub(in crate::property) fn derivative(&self, point: &[Float], inputs: &[usize]) -> Float {
        let Some((input, rest)) = inputs.split_first() else { return self.at(point) };
        let moved = |sign: f64| {
            let mut point = point.to_vec();
            point[*input] += precise(sign) >> STEP_BITS;
            self.derivative(&point, rest)
        };
        (moved(1.0) - moved(-1.0)) << (STEP_BITS - 1)
    }
}
