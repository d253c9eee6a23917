//! The parsed form: a list of nodes in which equal parts are shared.
//!
//! A node is simplified as it is added, by identities that hold wherever it is defined. Some of
//! them keep `exp` from overflowing, as in `log(1 + exp(z))`.

use std::collections::HashMap;

use num_traits::{One, Signed, Zero};

use super::error::Place;
use super::node::Function::{Exp, Log, Sigmoid, Softplus, Sqrt};
use super::node::Node::{Add, Apply, Div, Mul, Neg, Power, Sub};
use super::node::{Constant, Id, Node};
use crate::exact::{Rational, integer};

/// Arithmetic on constants is done exactly, while the result stays this short.
pub(super) const MAX_CONSTANT_BITS: u64 = 4096;

pub(super) fn bits(value: &Rational) -> u64 {
    value.numer().bits() + value.denom().bits()
}

#[derive(Debug, Clone, Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// Where each node was first written.
    pub(super) places: Vec<Place>,
    pub(super) constants: Vec<Constant>,
    /// The parser sets this before it adds a node, which then gets it as its entry in `places`.
    pub(super) place: Place,
    /// Whether a node's form alone makes it positive.
    positive: Vec<bool>,
    ids: HashMap<Node, Id>,
    constant_ids: HashMap<Rational, Id>,
}

impl Graph {
    pub(super) fn constant(&mut self, value: Rational) -> Id {
        if let Some(id) = self.constant_ids.get(&value) {
            return *id;
        }
        self.constants.push(value.clone().into());
        let id = self.intern(Node::Constant(self.constants.len() - 1));
        self.constant_ids.insert(value, id);
        id
    }

    pub(super) fn whole(&mut self, value: i32) -> Id {
        self.constant(integer(value))
    }

    pub(super) fn scaled(&mut self, factor: Rational, id: Id) -> Id {
        let factor = self.constant(factor);
        self.push(Mul(factor, id))
    }

    pub(super) fn value(&self, id: Id) -> Option<&Rational> {
        match self.nodes[id] {
            Node::Constant(index) => Some(&self.constants[index].exact),
            _ => None,
        }
    }

    pub(super) fn is_positive(&self, id: Id) -> bool {
        self.positive[id]
    }

    pub(super) fn push(&mut self, node: Node) -> Id {
        let node = match node {
            Add(a, b) => Add(a.min(b), a.max(b)),
            Mul(a, b) => Mul(a.min(b), a.max(b)),
            _ => node,
        };
        if let Some(value) = self.folded(node) {
            return self.constant(value);
        }
        let simpler = match node {
            Add(a, b) => self.simpler_sum(a, b).or_else(|| self.simpler_sum(b, a)),
            Mul(a, b) => self.simpler_product(a, b).or_else(|| self.simpler_product(b, a)),
            _ => self.simpler(node).or_else(|| self.without_overflow(node)),
        };
        simpler.unwrap_or_else(|| self.intern(node))
    }

    /// Copies the graph, and returns the copy with each node's new id. Where `replace` returns an id
    /// for a node, that takes the node's place.
    pub(super) fn rewritten(
        &self,
        mut replace: impl FnMut(&mut Self, Id) -> Option<Id>,
    ) -> (Self, Vec<Id>) {
        let (mut copy, mut new) = (Self::default(), Vec::new());
        for (id, node) in self.nodes.iter().enumerate() {
            copy.place = self.places[id];
            new.push(replace(&mut copy, id).unwrap_or_else(|| match self.value(id) {
                Some(value) => copy.constant(value.clone()),
                None => copy.push(node.renumbered(&new)),
            }));
        }
        (copy, new)
    }

    /// Whether each node is needed for one of the `roots`.
    pub(super) fn needed_for(&self, roots: &[Id]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| needed[*root] = true);
        for id in (0..self.nodes.len()).rev() {
            if needed[id] {
                self.nodes[id].operands().for_each(|operand| needed[operand] = true);
            }
        }
        needed
    }

    fn intern(&mut self, node: Node) -> Id {
        let id = *self.ids.entry(node).or_insert(self.nodes.len());
        if id == self.nodes.len() {
            self.positive.push(match node {
                Node::Constant(index) => self.constants[index].exact.is_positive(),
                Node::Pi | Apply(Exp | Sigmoid | Softplus, _) => true,
                Add(..) | Mul(..) | Div(..) | Power(..) | Apply(Sqrt, _) => {
                    node.operands().all(|operand| self.positive[operand])
                }
                _ => false,
            });
            self.nodes.push(node);
            self.places.push(self.place);
        }
        id
    }

    fn is_zero(&self, id: Id) -> bool {
        self.value(id).is_some_and(Rational::is_zero)
    }

    fn is_one(&self, id: Id) -> bool {
        self.value(id).is_some_and(Rational::is_one)
    }

    /// The exact value of an operation on constants, unless it would be too long.
    fn folded(&self, node: Node) -> Option<Rational> {
        let value = match node {
            Neg(a) => -self.value(a)?,
            Add(a, b) => self.value(a)? + self.value(b)?,
            Sub(a, b) => self.value(a)? - self.value(b)?,
            Mul(a, b) => self.value(a)? * self.value(b)?,
            Power(a, exponent) if exponent > 0 || !self.is_zero(a) => {
                let base = self.value(a)?;
                let length = bits(base) * u64::from(exponent.unsigned_abs());
                (length <= MAX_CONSTANT_BITS).then(|| base.pow(exponent))?
            }
            _ => return None,
        };
        (bits(&value) <= MAX_CONSTANT_BITS).then_some(value)
    }

    fn simpler_sum(&mut self, a: Id, b: Id) -> Option<Id> {
        match self.nodes[b] {
            _ if self.is_zero(b) => Some(a),
            Neg(c) => Some(self.push(Sub(a, c))),
            _ => None,
        }
    }

    fn simpler_product(&mut self, a: Id, b: Id) -> Option<Id> {
        match self.nodes[b] {
            _ if self.is_zero(b) => Some(b),
            _ if self.is_one(b) => Some(a),
            _ if self.value(b).is_some_and(|value| (-value).is_one()) => Some(self.push(Neg(a))),
            _ if a == b => Some(self.push(Power(a, 2))),
            Neg(c) => {
                let product = self.push(Mul(a, c));
                Some(self.push(Neg(product)))
            }
            _ => None,
        }
    }

    fn simpler(&mut self, node: Node) -> Option<Id> {
        Some(match node {
            Neg(a) => match self.nodes[a] {
                Neg(b) => b,
                _ => return None,
            },
            Sub(a, b) if a == b => self.whole(0),
            Sub(a, b) if self.is_zero(b) => a,
            Sub(a, b) if self.is_zero(a) => self.push(Neg(b)),
            Div(a, b) if self.value(b).is_some() && !self.is_zero(b) => {
                self.scaled(self.value(b)?.recip(), a)
            }
            Power(_, 0) => self.whole(1),
            Power(a, 1) => a,
            Apply(Sqrt, a) if self.is_zero(a) => a,
            _ => return None,
        })
    }

    /// The `z` of `exp(z)`.
    fn exponent(&self, id: Id) -> Option<Id> {
        if let Apply(Exp, z) = self.nodes[id] { Some(z) } else { None }
    }

    /// The `z` of `1 + exp(z)`.
    fn exponent_after_one(&self, id: Id) -> Option<Id> {
        let Add(a, b) = self.nodes[id] else { return None };
        [(a, b), (b, a)]
            .into_iter()
            .find_map(|(one, power)| self.exponent(power).filter(|_| self.is_one(one)))
    }

    /// `sigmoid(-z)`, which is `1 / (1 + exp(z))`.
    fn mirrored_sigmoid(&mut self, z: Id) -> Id {
        let mirrored = self.push(Neg(z));
        self.push(Apply(Sigmoid, mirrored))
    }

    /// The usual ways to spell out the sigmoid and softplus, which overflow or cancel as written.
    fn without_overflow(&mut self, node: Node) -> Option<Id> {
        Some(match node {
            Sub(one, b) if self.is_one(one) => match self.nodes[b] {
                Apply(Sigmoid, z) => self.mirrored_sigmoid(z),
                _ => return None,
            },
            Div(a, b) => {
                let z = self.exponent_after_one(b)?;
                if self.exponent(a) == Some(z) {
                    return Some(self.push(Apply(Sigmoid, z)));
                }
                let sigmoid = self.mirrored_sigmoid(z);
                self.push(Mul(a, sigmoid))
            }
            Power(a, exponent @ ..0) => {
                let sigmoid = self.mirrored_sigmoid(self.exponent_after_one(a)?);
                self.push(Power(sigmoid, -exponent))
            }
            Apply(Log, a) => self.logarithm(a)?,
            _ => return None,
        })
    }

    fn logarithm(&mut self, id: Id) -> Option<Id> {
        if let Some(z) = self.exponent_after_one(id) {
            return Some(self.push(Apply(Softplus, z)));
        }
        Some(match self.nodes[id] {
            Apply(Exp, z) => z,
            Apply(Sigmoid, z) => {
                let mirrored = self.push(Neg(z));
                let softplus = self.push(Apply(Softplus, mirrored));
                self.push(Neg(softplus))
            }
            Add(a, b) => {
                let (u, v) = (self.exponent(a)?, self.exponent(b)?);
                let difference = self.push(Sub(v, u));
                let softplus = self.push(Apply(Softplus, difference));
                self.push(Add(u, softplus))
            }
            _ => return None,
        })
    }
}
