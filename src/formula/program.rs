//! Just the nodes that some outputs need, and their enclosures over a box.
//!
//! A box is an enclosure for each input of the [`InputLayout`]: the data's columns, and then the
//! parameters. The results are valid only where the formula has been proved smooth.

use std::convert::identity;

use super::enclosure::{Enclosure, Monomials, Series};
use super::error::Place;
use super::graph::Graph;
use super::node::{Constant, Function, Id, InputLayout, Node};

/// The work charged for enclosing one arithmetic operation, one elementary function, and one of that
/// function's Taylor coefficients. Budgets count work, not time, so results are the same on every machine.
const ARITHMETIC_WORK: u64 = 5;
const FUNCTION_WORK: u64 = 120;
const COEFFICIENT_WORK: u64 = 25;

/// Some functions of the data and the parameters, ready to be evaluated.
#[derive(Debug, Clone)]
pub(crate) struct Program {
    pub(super) layout: InputLayout,
    pub(super) nodes: Vec<Node>,
    pub(super) places: Vec<Place>,
    pub(super) constants: Vec<Constant>,
    pub(super) outputs: Vec<Id>,
}

impl Function {
    fn enclose(self, argument: Enclosure) -> Enclosure {
        match self {
            Self::Exp => argument.exp(),
            Self::Log => argument.ln(),
            Self::Sqrt => argument.sqrt(),
            Self::Sin => argument.sin(),
            Self::Cos => argument.cos(),
            Self::Tanh => argument.tanh(),
            Self::Sigmoid => argument.sigmoid(),
            Self::Softplus => argument.softplus(),
            Self::SigmoidSlope => argument.sigmoid_slope(),
        }
    }

    fn coefficients(self, argument: Enclosure, order: usize) -> Vec<Enclosure> {
        match self {
            _ if order == 0 => vec![self.enclose(argument)],
            Self::Exp => argument.exp_series(order),
            Self::Log => argument.ln_series(order),
            Self::Sqrt => argument.sqrt_series(order),
            Self::Sin => argument.sine_series(0, order),
            Self::Cos => argument.sine_series(1, order),
            Self::Tanh => argument.tanh_series(order),
            Self::Sigmoid => argument.sigmoid_series(order),
            Self::Softplus => argument.softplus_series(order),
            Self::SigmoidSlope => argument.sigmoid_slope_series(order),
        }
    }

    /// How many times an elementary function is enclosed to get this function's coefficients.
    fn evaluations(self) -> u64 {
        match self {
            Self::Exp | Self::Log | Self::Sqrt => 1,
            Self::Sin | Self::Cos => 2,
            Self::Tanh | Self::Sigmoid | Self::Softplus | Self::SigmoidSlope => 4,
        }
    }
}

impl Program {
    pub(super) fn new(graph: &Graph, outputs: &[Id], layout: InputLayout) -> Self {
        let (mut nodes, mut places, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        let mut new = Vec::with_capacity(graph.nodes.len());
        for (id, needed) in graph.needed_for(outputs).into_iter().enumerate() {
            new.push(nodes.len());
            if needed {
                places.push(graph.places[id]);
                nodes.push(match graph.nodes[id] {
                    Node::Constant(index) => {
                        constants.push(graph.constants[index].clone());
                        Node::Constant(constants.len() - 1)
                    }
                    node => node.renumbered(&new),
                });
            }
        }
        let outputs = outputs.iter().map(|output| new[*output]).collect();
        Self { layout, nodes, places, constants, outputs }
    }

    /// The positions of the inputs that the program reads, ascending.
    pub(crate) fn inputs(&self) -> Vec<usize> {
        let position = |node: &Node| match node {
            Node::Variable(variable) => Some(self.layout.position(*variable)),
            _ => None,
        };
        let mut inputs: Vec<usize> = self.nodes.iter().filter_map(position).collect();
        inputs.sort_unstable();
        inputs
    }

    /// Each output's values over a box.
    pub(crate) fn enclose(&self, region: &[Enclosure], work: &mut u64) -> Vec<Enclosure> {
        let values = self.enclose_nodes(region, identity, work);
        self.outputs.iter().map(|output| values[*output]).collect()
    }

    /// Each node's values, which pass through `adjust` before they are used.
    pub(super) fn enclose_nodes(
        &self,
        region: &[Enclosure],
        adjust: impl Fn(Enclosure) -> Enclosure,
        work: &mut u64,
    ) -> Vec<Enclosure> {
        let mut values: Vec<Enclosure> = Vec::with_capacity(self.nodes.len());
        *work += ARITHMETIC_WORK * (self.nodes.len() as u64 + 4);
        for node in &self.nodes {
            values.push(adjust(match *node {
                Node::Constant(index) => self.constants[index].enclosure,
                Node::Pi => Enclosure::PI,
                Node::Variable(variable) => region[self.layout.position(variable)],
                Node::Neg(a) => -values[a],
                Node::Add(a, b) => values[a] + values[b],
                Node::Sub(a, b) => values[a] - values[b],
                Node::Mul(a, b) => values[a] * values[b],
                Node::Div(a, b) => values[a] / values[b],
                Node::Power(a, exponent) => values[a].powi(exponent),
                Node::Apply(function, a) => {
                    *work += FUNCTION_WORK;
                    function.enclose(values[a])
                }
            }));
        }
        values
    }

    /// Each output's Taylor coefficients over a box. Variable `j` of the monomials is input `axes[j]`.
    pub(crate) fn expand(
        &self,
        region: &[Enclosure],
        axes: &[usize],
        monomials: &Monomials,
        work: &mut u64,
    ) -> Vec<Series> {
        let series = self.expand_nodes(region, axes, monomials, &|_, _, _| {}, work);
        self.outputs.iter().map(|output| series[*output].clone()).collect()
    }

    /// The first output's Taylor coefficients at `centre`, a point of the box, and over the whole box.
    /// The mean value theorem makes the latter far narrower than those of [`Program::expand`] where
    /// terms cancel, as in `x - x^2`. Only the inputs among the `axes` may vary over the box.
    pub(crate) fn expand_about(
        &self,
        centre: &[Enclosure],
        region: &[Enclosure],
        axes: &[usize],
        monomials: &Monomials,
        work: &mut u64,
    ) -> [Series; 2] {
        let nodes = self.expand_nodes_about(centre, region, axes, monomials, work);
        nodes.map(|mut series| series.swap_remove(self.outputs[0]))
    }

    pub(super) fn expand_nodes_about(
        &self,
        centre: &[Enclosure],
        region: &[Enclosure],
        axes: &[usize],
        monomials: &Monomials,
        work: &mut u64,
    ) -> [Vec<Series>; 2] {
        let at_centre = self.expand_nodes(centre, axes, monomials, &|_, _, _| {}, work);
        let offsets: Vec<Enclosure> =
            axes.iter().map(|axis| region[*axis] - centre[*axis]).collect();
        let narrow = |id: Id, series: &mut Series, work: &mut u64| {
            series.narrow(&at_centre[id], &offsets, monomials, work)
        };
        let over_region = self.expand_nodes(region, axes, monomials, &narrow, work);
        [at_centre, over_region]
    }

    /// Each node's series. `adjust` may change a series before later nodes use it.
    pub(super) fn expand_nodes(
        &self,
        region: &[Enclosure],
        axes: &[usize],
        monomials: &Monomials,
        adjust: &dyn Fn(Id, &mut Series, &mut u64),
        work: &mut u64,
    ) -> Vec<Series> {
        assert_eq!(axes.len(), monomials.variables(), "one axis a variable");
        let order = |inner: &Series| if inner.is_constant() { 0 } else { monomials.order() };
        let compose = |inner: &Series, outer: Vec<Enclosure>, work: &mut u64| {
            *work += COEFFICIENT_WORK * outer.len() as u64;
            inner.compose(&outer, monomials, work)
        };
        let power = |base: &Series, exponent: i32, work: &mut u64| {
            compose(base, base.value().power_series(exponent, order(base)), work)
        };
        let mut series: Vec<Series> = Vec::with_capacity(self.nodes.len());
        *work += ARITHMETIC_WORK * (self.nodes.len() as u64 + 4);
        for (id, node) in self.nodes.iter().enumerate() {
            series.push(match *node {
                Node::Constant(index) => Series::constant(self.constants[index].enclosure),
                Node::Pi => Series::constant(Enclosure::PI),
                Node::Variable(variable) => {
                    let input = self.layout.position(variable);
                    match axes.iter().position(|axis| *axis == input) {
                        Some(variable) => Series::variable(region[input], variable, monomials),
                        None => Series::constant(region[input]),
                    }
                }
                Node::Neg(a) => series[a].negated(work),
                Node::Add(a, b) => series[a].plus(&series[b], work),
                Node::Sub(a, b) => series[a].plus(&series[b].negated(work), work),
                Node::Mul(a, b) => series[a].times(&series[b], monomials, work),
                Node::Div(a, b) => series[a].times(&power(&series[b], -1, work), monomials, work),
                Node::Power(a, exponent) => power(&series[a], exponent, work),
                Node::Apply(function, a) => {
                    *work += FUNCTION_WORK * function.evaluations();
                    let inner = &series[a];
                    compose(inner, function.coefficients(inner.value(), order(inner)), work)
                }
            });
            adjust(id, &mut series[id], work);
        }
        series
    }
}
