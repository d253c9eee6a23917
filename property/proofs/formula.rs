//! Functions and numbers that both Rust and Coq can read.

use std::fmt::{self, Display};
use std::ops::{Add, Div, Mul};

use crate::exact::{Fraction, Number};

/// A fraction in Coq's notation.
pub(super) fn fraction(value: &Fraction) -> String {
    let value = value.exact();
    format!("({} # {})", value.numer(), value.denom())
}

pub(super) fn list<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join("; "))
}

pub(super) fn point(coordinates: &[Fraction]) -> String {
    list(coordinates, fraction)
}

pub(super) fn naturals(numbers: &[usize]) -> String {
    list(numbers, usize::to_string) + "%nat"
}

/// The `formula` of `proofs/Reference/Case.v`.
#[derive(Debug, Clone)]
pub(super) enum Formula {
    Number(i64),
    Data(usize),
    Theta(usize),
    Plus(Box<[Self; 2]>),
    Times(Box<[Self; 2]>),
    Over(Box<[Self; 2]>),
}

impl Formula {
    pub(super) fn at(&self, x: &[Fraction], theta: &[Fraction]) -> Fraction {
        match self {
            Self::Number(value) => Fraction::int(*value),
            Self::Data(j) => x[*j].clone(),
            Self::Theta(k) => theta[*k].clone(),
            Self::Plus(pair) => pair[0].at(x, theta) + &pair[1].at(x, theta),
            Self::Times(pair) => pair[0].at(x, theta) * &pair[1].at(x, theta),
            Self::Over(pair) => pair[0].at(x, theta) / &pair[1].at(x, theta),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => write!(f, "(Number ({value}))"),
            Self::Data(j) => write!(f, "(Data {j})"),
            Self::Theta(k) => write!(f, "(Theta {k})"),
            Self::Plus(pair) => write!(f, "(Plus {} {})", pair[0], pair[1]),
            Self::Times(pair) => write!(f, "(Times {} {})", pair[0], pair[1]),
            Self::Over(pair) => write!(f, "(Over {} {})", pair[0], pair[1]),
        }
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $variant:ident),*) => {$(
        impl $operator for Formula {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::$variant(Box::new([self, other]))
            }
        }
    )*};
}
operators!(Add add Plus, Mul mul Times, Div div Over);
