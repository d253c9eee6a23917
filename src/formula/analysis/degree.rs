//! Exact bounds on a formula's degree in the data, which show when an error or a derivative is just 0.
//!
//! Sums and products are multiplied out over the rationals, so that terms can cancel. A node that is not a
//! polynomial, like `sin(x)`, or is too long to multiply out, counts as one symbol: an atom, with its own degrees.

use std::collections::HashMap;

use num_traits::Zero;

use crate::exact::{Rational, integer};
use crate::formula::graph::bits;
use crate::formula::node::{Id, Node};
use crate::formula::program::Program;

/// Limits on what is multiplied out: the terms of a node, the bits of a coefficient, the atoms in a term,
/// and the multiplications for the whole program.
const MAX_TERMS: usize = 256;
const MAX_BITS: u64 = 512;
const MAX_ATOMS: usize = 64;
const MAX_PRODUCTS: usize = 50_000;

/// Each product of atoms, as a sorted list, with its coefficient. The terms are in no order.
type Terms = Vec<(Vec<Id>, Rational)>;

/// The degree in each column, and lastly the total degree. `usize::MAX` means "not a polynomial".
#[derive(Debug, Clone)]
pub(crate) struct Degrees(Vec<usize>);

impl Degrees {
    pub(crate) fn along(&self, column: usize) -> usize {
        self.0[column]
    }

    pub(crate) fn total(&self) -> usize {
        self.0[self.0.len() - 1]
    }

    fn with(&self, other: &Self, combine: fn(usize, usize) -> usize) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| combine(*a, *b)).collect())
    }

    fn times(&self, factor: usize) -> Self {
        Self(self.0.iter().map(|degree| degree.saturating_mul(factor)).collect())
    }
}

/// Adds up like terms. `None` where the result is too long.
fn collected(terms: Terms) -> Option<Terms> {
    let mut sums = HashMap::<Vec<Id>, Rational>::new();
    for (atoms, coefficient) in terms {
        *sums.entry(atoms).or_default() += coefficient;
    }
    let sum: Terms = sums.into_iter().filter(|(_, coefficient)| !coefficient.is_zero()).collect();
    let short = |(atoms, coefficient): &(Vec<Id>, Rational)| {
        atoms.len() <= MAX_ATOMS && bits(coefficient) <= MAX_BITS
    };
    (sum.len() <= MAX_TERMS && sum.iter().all(short)).then_some(sum)
}

fn negated(terms: &Terms) -> Terms {
    terms.iter().map(|(atoms, coefficient)| (atoms.clone(), -coefficient)).collect()
}

fn product(a: &Terms, b: &Terms, products_left: &mut usize) -> Option<Terms> {
    *products_left = products_left.checked_sub(1 + a.len() * b.len())?;
    let mut terms = Terms::new();
    for (left, x) in a {
        for (right, y) in b {
            let mut atoms = [left.as_slice(), right].concat();
            atoms.sort_unstable();
            terms.push((atoms, x * y));
        }
    }
    collected(terms)
}

impl Program {
    /// Upper bounds on the degrees of the first output.
    pub(crate) fn degrees(&self) -> Degrees {
        let (mut terms, mut degrees): (Vec<Terms>, Vec<Degrees>) = (Vec::new(), Vec::new());
        let (constant, mut products_left) =
            (Degrees(vec![0; self.layout.columns + 1]), MAX_PRODUCTS);
        for (id, node) in self.nodes.iter().enumerate() {
            let expanded = self.multiplied_out(*node, &terms, &mut products_left);
            let of_term = |atoms: &Vec<Id>| {
                atoms.iter().fold(constant.clone(), |sum, atom| {
                    sum.with(&degrees[*atom], usize::saturating_add)
                })
            };
            degrees.push(match &expanded {
                Some(terms) => terms.iter().fold(constant.clone(), |most, (atoms, _)| {
                    most.with(&of_term(atoms), usize::max)
                }),
                None => self.degrees_of_atom(*node, &degrees, constant.clone()),
            });
            terms.push(expanded.unwrap_or_else(|| vec![(vec![id], integer(1))]));
        }
        degrees.swap_remove(self.outputs[0])
    }

    fn multiplied_out(&self, node: Node, of: &[Terms], products_left: &mut usize) -> Option<Terms> {
        match node {
            Node::Constant(index) => collected(vec![(vec![], self.constants[index].exact.clone())]),
            Node::Neg(a) => collected(negated(&of[a])),
            Node::Add(a, b) => collected([&of[a][..], &of[b]].concat()),
            Node::Sub(a, b) => collected([&of[a][..], &negated(&of[b])].concat()),
            Node::Mul(a, b) => product(&of[a], &of[b], products_left),
            Node::Power(a, exponent) if (1..=MAX_ATOMS as i32).contains(&exponent) => (1..exponent)
                .try_fold(of[a].clone(), |power, _| product(&power, &of[a], products_left)),
            _ => None,
        }
    }

    fn degrees_of_atom(&self, node: Node, of: &[Degrees], mut constant: Degrees) -> Degrees {
        let columns = self.layout.columns;
        match node {
            Node::Variable(variable) if self.layout.position(variable) < columns => {
                (constant.0[self.layout.position(variable)], constant.0[columns]) = (1, 1);
                constant
            }
            Node::Constant(_) | Node::Pi | Node::Variable(_) => constant,
            Node::Neg(a) => of[a].clone(),
            Node::Add(a, b) | Node::Sub(a, b) => of[a].with(&of[b], usize::max),
            Node::Mul(a, b) => of[a].with(&of[b], usize::saturating_add),
            Node::Div(a, b) => of[a].with(&of[b].times(usize::MAX), usize::max),
            Node::Power(a, exponent) => of[a].times(exponent.try_into().unwrap_or(usize::MAX)),
            Node::Apply(_, a) => of[a].times(usize::MAX),
        }
    }
}
