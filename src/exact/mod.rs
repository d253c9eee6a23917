//! The exact reference, generic over its number type. It shares no arithmetic with `fast`.

pub(crate) mod algorithm;
mod bernstein;
pub(crate) mod decimal;
pub(crate) mod divided;
mod dyadic;
mod indices;
pub(crate) mod moments;
mod number;
mod operators;
mod polynomial;
pub(crate) mod recombination;
pub(crate) mod weights;

pub(crate) use bernstein::{Region, sup_norm, sup_norm_against};
pub(crate) use indices::{multi_indices, permutations, subsets, tuples};
pub(crate) use number::{Fraction, Number, Rational, factorial, integer, ratio};
pub(crate) use operators::{Nodes, Operators};
pub(crate) use polynomial::Polynomial;

#[cfg(test)]
mod tests;
