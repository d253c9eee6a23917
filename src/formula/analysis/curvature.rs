//! Proved bounds on the eigenvalues of a formula's Hessian in the parameters.
//!
//! Take the largest parts `u_i` that are affine in the parameters as variables of their own, and let
//! `G` be the Hessian in those. By Gershgorin's theorem `G <= diag(g)`, with `g_i` the supremum of
//! `G_ii + sum |G_ij|`, and so the Hessian is at most `sum g_i grad(u_i) grad(u_i)^T`. For a loss of
//! a linear prediction that is sharp, and the supremum is over a variable or two. The parameters
//! themselves are tried as the `u_i` too.

use super::search::{Goal, supremum};
use crate::formula::enclosure::Enclosure;
use crate::formula::node::{Id, InputLayout, Node, Variable};
use crate::formula::parsed::Formula;
use crate::formula::program::Program;
use crate::formula::reverse::gradient;

/// The work allowed for one bound from one choice of parts.
const BUDGET: u64 = 40_000_000;

/// How a node depends on the parameters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Dependence {
    None,
    Affine,
    Curved,
}

impl Formula {
    /// A lower bound on the Hessian's eigenvalues over a box, whose sides may be infinite. A result of 0
    /// or more proves that each row's loss is convex there. Minus infinity means that nothing was proved.
    pub(crate) fn least_curvature(&self, data: &[Enclosure], theta: &[Enclosure]) -> f64 {
        0.0 - self.curvature(-1.0, data, theta)
    }

    /// An upper bound on the Hessian's eigenvalues over a box.
    pub(crate) fn greatest_curvature(&self, data: &[Enclosure], theta: &[Enclosure]) -> f64 {
        self.curvature(1.0, data, theta)
    }

    /// An upper bound on the eigenvalues of `sign` times the Hessian.
    fn curvature(&self, sign: f64, data: &[Enclosure], theta: &[Enclosure]) -> f64 {
        let (layout, region) = self.region(data, theta);
        if self.check_guards(layout, &region).is_err() {
            return f64::INFINITY;
        }
        let is_parameter =
            |id: &Id| matches!(self.graph.nodes[*id], Node::Variable(Variable::Parameter(_)));
        let parameters = (0..self.graph.nodes.len()).filter(is_parameter).collect();
        let mut choices = vec![self.affine_parts(), parameters];
        choices.dedup();
        let bound = |parts: &Vec<Id>| self.curvature_through(parts, sign, layout, &region);
        choices.iter().map(bound).fold(f64::INFINITY, f64::min)
    }

    /// The largest subexpressions that are affine in the parameters, such as `t1*x + t2` in `exp(t1*x + t2)`.
    fn affine_parts(&self) -> Vec<Id> {
        let needed = self.graph.needed_for(&[self.root]);
        let (mut kinds, mut parts): (Vec<Dependence>, _) = (Vec::new(), Vec::new());
        for (id, node) in self.graph.nodes.iter().enumerate() {
            let most = node.operands().map(|a| kinds[a]).max().unwrap_or(Dependence::None);
            let kind = match *node {
                Node::Variable(Variable::Parameter(_)) => Dependence::Affine,
                Node::Neg(_) | Node::Add(..) | Node::Sub(..) => most,
                Node::Mul(a, b) if kinds[a].min(kinds[b]) == Dependence::None => most,
                Node::Div(_, b) if kinds[b] == Dependence::None => most,
                _ if most == Dependence::None => most,
                _ => Dependence::Curved,
            };
            kinds.push(kind);
            if needed[id] && kind == Dependence::Curved {
                // A part and its negative are one variable.
                let unsigned = |a: Id| if let Node::Neg(b) = self.graph.nodes[a] { b } else { a };
                parts.extend(
                    node.operands().filter(|a| kinds[*a] == Dependence::Affine).map(unsigned),
                );
            }
        }
        if kinds[self.root] == Dependence::Affine {
            parts.push(self.root);
        }
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// The bound at the top of this file, with `parts` as the `u_i`.
    fn curvature_through(
        &self,
        parts: &[Id],
        sign: f64,
        layout: InputLayout,
        region: &[Enclosure],
    ) -> f64 {
        let (mut outer, new) = self.graph.rewritten(|graph, id| {
            Some(graph.push(Node::Variable(Variable::Parameter(parts.binary_search(&id).ok()?))))
        });
        let outer_layout = InputLayout { parameters: parts.len(), ..layout };
        let ranges = Program::new(&self.graph, parts, layout).enclose(region, &mut 0);
        let outer_region = [&region[..layout.columns], &ranges].concat();

        let (mut diagonal, mut across) =
            (vec![Enclosure::ZERO; layout.parameters], Enclosure::ZERO);
        let mut inner = self.graph.clone();
        for (index, slope) in
            gradient(&mut outer, new[self.root], parts.len()).into_iter().enumerate()
        {
            let direction = gradient(&mut inner, parts[index], layout.parameters);
            let direction = Program::new(&inner, &direction, layout).enclose(region, &mut 0);
            let moved: Vec<usize> =
                (0..layout.parameters).filter(|k| !direction[*k].is_zero()).collect();
            let squared_length: Enclosure = direction.iter().map(|entry| entry.powi(2)).sum();

            let mut graph = outer.clone();
            let row = gradient(&mut graph, slope, parts.len());
            let row = Program::new(&graph, &row, outer_layout);
            let mut disc = |part: &[Enclosure], work: &mut u64| {
                let entries = row.enclose(part, work).into_iter().enumerate();
                *work += parts.len() as u64;
                entries.map(|(j, entry)| if j == index { entry * sign } else { entry.abs() }).sum()
            };
            let goal = if moved.len() == 1 { Goal::Value } else { Goal::ValueAbove(0.0) };
            let budget = BUDGET / parts.len() as u64;
            let most = supremum(&outer_region, &row.inputs(), (goal, budget), &mut disc).upper;
            let term = Enclosure::new(f64::NEG_INFINITY, most) * squared_length;
            match moved[..] {
                [only] => diagonal[only] = diagonal[only] + term,
                // `grad(u) grad(u)^T` has rank one, so 0 is among its eigenvalues.
                _ => across = across + term.hull(Enclosure::ZERO),
            }
        }
        diagonal.iter().map(|entry| (*entry + across).upper).reduce(f64::max).unwrap_or(0.0)
    }
}
