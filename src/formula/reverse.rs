//! Reverse-mode differentiation, which adds the nodes of a gradient to the graph.

use super::graph::Graph;
use super::node::Node::{Add, Apply, Div, Mul, Neg, Power, Sub};
use super::node::{Function, Id, Node, Variable};
use crate::exact::{Rational, integer, ratio};

/// The derivatives of `root` in the first `parameters` parameters.
pub(super) fn gradient(graph: &mut Graph, root: Id, parameters: usize) -> Vec<Id> {
    let mut varies = Vec::with_capacity(root + 1);
    for node in &graph.nodes[..=root] {
        let own = matches!(node, Node::Variable(Variable::Parameter(_)));
        varies.push(own || node.operands().any(|operand| varies[operand]));
    }
    let zero = graph.whole(0);
    let (mut adjoints, mut gradient) = (vec![zero; root + 1], vec![zero; parameters]);
    adjoints[root] = graph.whole(1);
    for id in (0..=root).rev() {
        let (node, adjoint) = (graph.nodes[id], adjoints[id]);
        if adjoint == zero {
            continue;
        }
        if let Node::Variable(Variable::Parameter(index)) = node {
            gradient[index] = adjoint;
        }
        graph.place = graph.places[id];
        for (position, operand) in node.operands().enumerate() {
            if varies[operand] {
                let share = share(graph, id, position == 0, adjoint);
                adjoints[operand] = graph.push(Add(adjoints[operand], share));
            }
        }
    }
    gradient
}

/// The derivative of `root` along a direction in the parameters. `None` if the direction is not finite.
pub(super) fn derivative_along(graph: &mut Graph, root: Id, direction: &[f64]) -> Option<Id> {
    let (slopes, zero) = (gradient(graph, root, direction.len()), graph.whole(0));
    slopes.into_iter().zip(direction).try_fold(zero, |sum, (slope, &entry)| {
        let term = graph.scaled(Rational::from_float(entry)?, slope);
        Some(graph.push(Add(sum, term)))
    })
}

/// `adjoint` times the derivative of a node in its first operand, or else in its second.
fn share(graph: &mut Graph, id: Id, first: bool, adjoint: Id) -> Id {
    let factor = match graph.nodes[id] {
        Node::Constant(_) | Node::Pi | Node::Variable(_) => graph.whole(0),
        Add(..) => graph.whole(1),
        Sub(..) if first => graph.whole(1),
        Sub(..) | Neg(_) => graph.whole(-1),
        Mul(_, b) if first => b,
        Mul(a, _) => a,
        Div(_, b) if first => return graph.push(Div(adjoint, b)),
        Div(_, b) => {
            let quotient = graph.push(Div(id, b));
            graph.push(Neg(quotient))
        }
        Power(a, exponent) => {
            let lower = graph.push(Power(a, exponent - 1));
            graph.scaled(integer(exponent), lower)
        }
        Apply(function, a) => slope(graph, function, a, id),
    };
    graph.push(Mul(adjoint, factor))
}

/// The node of `function'(argument)`, where `value` is the node of `function(argument)`.
fn slope(graph: &mut Graph, function: Function, argument: Id, value: Id) -> Id {
    match function {
        Function::Exp => value,
        Function::Log => graph.push(Power(argument, -1)),
        Function::Sqrt => {
            let reciprocal = graph.push(Power(value, -1));
            graph.scaled(ratio(1, 2), reciprocal)
        }
        Function::Sin => graph.push(Apply(Function::Cos, argument)),
        Function::Cos => {
            let sine = graph.push(Apply(Function::Sin, argument));
            graph.push(Neg(sine))
        }
        // 4 sigmoid'(2z), because 1 - tanh(z)^2 would cancel.
        Function::Tanh => {
            let twice = graph.scaled(integer(2), argument);
            let sigmoid_slope = graph.push(Apply(Function::SigmoidSlope, twice));
            graph.scaled(integer(4), sigmoid_slope)
        }
        Function::Sigmoid => graph.push(Apply(Function::SigmoidSlope, argument)),
        Function::Softplus => graph.push(Apply(Function::Sigmoid, argument)),
        Function::SigmoidSlope => {
            let half = graph.scaled(ratio(-1, 2), argument);
            let tilt = graph.push(Apply(Function::Tanh, half));
            graph.push(Mul(value, tilt))
        }
    }
}
