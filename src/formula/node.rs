//! The operations that a formula is made of.

use std::fmt;

use num_traits::ToPrimitive;

use super::enclosure::Enclosure;
use crate::exact::Rational;

/// A node's position in its list. Operands come before the nodes that use them.
pub(super) type Id = usize;

/// Numbered from 0: `Feature(0)` is `x1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Variable {
    Feature(usize),
    Target,
    Parameter(usize),
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Feature(index) => write!(formatter, "x{}", index + 1),
            Self::Target => write!(formatter, "y"),
            Self::Parameter(index) => write!(formatter, "t{}", index + 1),
        }
    }
}

/// How many inputs there are: the data's columns, of which `y` is the last, and then the parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct InputLayout {
    pub(crate) columns: usize,
    pub(crate) parameters: usize,
}

impl InputLayout {
    /// The variable's index among the inputs.
    pub(super) fn position(self, variable: Variable) -> usize {
        match variable {
            Variable::Feature(index) => index,
            Variable::Target => self.columns - 1,
            Variable::Parameter(index) => self.columns + index,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tanh,
    Sigmoid,
    Softplus,
    /// `sigmoid'(z)`. Users cannot type it: it comes only from differentiation.
    SigmoidSlope,
}

/// A constant's exact value, with the nearest `f64` and an enclosure for the evaluators.
#[derive(Debug, Clone)]
pub(super) struct Constant {
    pub(super) exact: Rational,
    pub(super) nearest: f64,
    pub(super) enclosure: Enclosure,
}

impl From<Rational> for Constant {
    fn from(exact: Rational) -> Self {
        let nearest = exact.to_f64().unwrap_or(f64::NAN);
        Self { nearest, enclosure: Enclosure::of_rational(&exact), exact }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// A position in a list of [`Constant`]s.
    Constant(usize),
    Pi,
    Variable(Variable),
    Neg(Id),
    Add(Id, Id),
    Sub(Id, Id),
    Mul(Id, Id),
    Div(Id, Id),
    /// Other powers are written with `sqrt`, or with `exp` and `log`.
    Power(Id, i32),
    Apply(Function, Id),
}

impl Node {
    pub(super) fn operands(self) -> impl Iterator<Item = Id> {
        let operands = match self {
            Self::Constant(_) | Self::Pi | Self::Variable(_) => [None, None],
            Self::Neg(a) | Self::Power(a, _) | Self::Apply(_, a) => [Some(a), None],
            Self::Add(a, b) | Self::Sub(a, b) | Self::Mul(a, b) | Self::Div(a, b) => {
                [Some(a), Some(b)]
            }
        };
        operands.into_iter().flatten()
    }

    /// The same operation, with each operand `a` replaced by `new[a]`.
    pub(super) fn renumbered(self, new: &[Id]) -> Self {
        match self {
            Self::Constant(_) | Self::Pi | Self::Variable(_) => self,
            Self::Neg(a) => Self::Neg(new[a]),
            Self::Add(a, b) => Self::Add(new[a], new[b]),
            Self::Sub(a, b) => Self::Sub(new[a], new[b]),
            Self::Mul(a, b) => Self::Mul(new[a], new[b]),
            Self::Div(a, b) => Self::Div(new[a], new[b]),
            Self::Power(a, exponent) => Self::Power(new[a], exponent),
            Self::Apply(function, a) => Self::Apply(function, new[a]),
        }
    }
}
