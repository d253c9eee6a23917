//! Bounds on the largest derivative where there are too many variables to split them all.
//!
//! A prediction `t1*x1 + t2*x2 + ...` takes each value on a whole surface, which splitting has to
//! cover box by box. With that value as a variable of its own, the supremum can only rise, and few
//! variables are left that matter. That gives the upper end. Hill climbing gives the lower end.

use std::convert::identity;
use std::iter::successors;

use super::search::{Goal, Search, centre, halves};
use crate::formula::enclosure::{Enclosure, Monomials, Series};
use crate::formula::node::{Id, Node};
use crate::formula::program::Program;

/// A climb's steps halve this many times, from half of the box.
const CLIMB_ROUNDS: i32 = 10;

/// The derivatives of one order, in the data, of a program of one output.
pub(crate) struct Relaxed<'a> {
    program: &'a Program,
    whole: &'a [Enclosure],
    /// The columns that are read.
    columns: Vec<usize>,
    monomials: Monomials,
    /// Each derivative's monomial, and its factorial.
    wanted: Vec<(usize, Enclosure)>,
}

impl<'a> Relaxed<'a> {
    /// `None` where the derivatives of this order are too many to enclose.
    pub(crate) fn new(program: &'a Program, whole: &'a [Enclosure], order: usize) -> Option<Self> {
        let mut columns = program.inputs();
        columns.retain(|input| *input < program.layout.columns);
        let monomials = Monomials::new(columns.len(), order)?;
        let wanted = monomials
            .of_degree(order)
            .map(|number| (number, monomials.factorial(number)))
            .collect();
        Some(Self { program, whole, columns, monomials, wanted })
    }

    /// Encloses each derivative. `region` has a side for each input, and then one for each `free` node.
    fn derivatives(&self, region: &[Enclosure], free: &[Id], work: &mut u64) -> Vec<Enclosure> {
        let set = |id: Id, series: &mut Series, _: &mut u64| {
            if let Ok(index) = free.binary_search(&id) {
                series.set_value(region[self.whole.len() + index]);
            }
        };
        let series = self.program.expand_nodes(region, &self.columns, &self.monomials, &set, work);
        *work += 6 * self.wanted.len() as u64;
        let output = &series[self.program.outputs[0]];
        self.wanted
            .iter()
            .map(|(number, factorial)| output.coefficient(*number) * *factorial)
            .collect()
    }

    fn reached(&self, point: &[Enclosure], free: &[Id], work: &mut u64) -> f64 {
        self.derivatives(point, free, work)
            .into_iter()
            .map(Enclosure::least_magnitude)
            .fold(0.0, f64::max)
    }

    /// A size that some derivative reaches, found by steps along one axis at a time from `point`.
    pub(crate) fn climb(&self, mut point: Vec<Enclosure>, budget: u64) -> f64 {
        let (inputs, mut work) = (self.program.inputs(), 0);
        let (mut height, mut round) = (self.reached(&point, &[], &mut work), 1);
        while round <= CLIMB_ROUNDS {
            let before = height;
            for (input, sign) in inputs.iter().flat_map(|input| [(*input, 1.0), (*input, -1.0)]) {
                if work >= budget {
                    return height;
                }
                let (side, from) = (self.whole[input], point[input]);
                let step =
                    sign * (side.upper / 2.0 - side.lower / 2.0) / f64::from(1 << (round - 1));
                point[input] = Enclosure::point((from.lower + step).clamp(side.lower, side.upper));
                match self.reached(&point, &[], &mut work) {
                    there if there > height => height = there,
                    _ => point[input] = from,
                }
            }
            round += i32::from(height <= 1.0001 * before);
        }
        height
    }

    /// The nodes to treat as variables of their own: each polynomial that goes into a function, a power
    /// or a divisor, without its constant factor. Nodes built on those stay as they are, or else `z`
    /// and `exp(z)` would vary independently and the bound would be loose.
    fn free_nodes(&self) -> Vec<Id> {
        let nodes = &self.program.nodes;
        let (mut is_polynomial, mut free) = (Vec::new(), Vec::new());
        let is_leaf = |id: Id| nodes[id].operands().next().is_none();
        let unscaled = |id: &Id| match nodes[*id] {
            Node::Neg(a) => Some(a),
            Node::Mul(a, b) | Node::Mul(b, a) if matches!(nodes[b], Node::Constant(_)) => Some(a),
            _ => None,
        };
        for node in nodes {
            let argument = match *node {
                Node::Power(a, 0..) if is_leaf(a) => None,
                Node::Apply(_, a) | Node::Power(a, _) | Node::Div(_, a) => Some(a),
                _ => None,
            };
            is_polynomial.push(argument.is_none() && node.operands().all(|a| is_polynomial[a]));
            let argument = successors(argument, unscaled).last();
            free.extend(argument.filter(|a| is_polynomial[*a] && !is_leaf(*a)));
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    /// An upper bound on every derivative's size over the box. The search stops once it is down to `enough`.
    pub(crate) fn bound(&self, enough: f64, budget: u64) -> f64 {
        let free = self.free_nodes();
        let values = self.program.enclose_nodes(self.whole, identity, &mut 0);
        let whole: Vec<Enclosure> =
            self.whole.iter().copied().chain(free.iter().map(|id| values[*id])).collect();
        let axes: Vec<usize> =
            self.program.inputs().into_iter().chain(self.whole.len()..whole.len()).collect();

        let mut search = Search::new(Goal::ValueAbove(enough), budget);
        let visit = |search: &mut Search<_>, part: Vec<Enclosure>| {
            let height = self.reached(&centre(&part), &free, &mut search.work);
            search.reach(height);
            let ranges = self.derivatives(&part, &free, &mut search.work).into_iter().enumerate();
            if let Some((top, range)) =
                ranges.max_by(|a, b| a.1.magnitude().total_cmp(&b.1.magnitude()))
            {
                search.offer(range.magnitude(), (part, top));
            }
        };
        visit(&mut search, whole);
        while let Some((bound, (part, top))) = search.next() {
            // Halve the axis that, when fixed at its centre, narrows the largest derivative most.
            let score = |axis: &usize| {
                let mut flat = part.clone();
                flat[*axis] = flat[*axis].centre();
                (*axis, -self.derivatives(&flat, &free, &mut search.work)[top].width())
            };
            match halves(&part, axes.iter().map(score)) {
                Some(halves) => halves.into_iter().for_each(|half| visit(&mut search, half)),
                None => search.settle(bound),
            }
        }
        search.supremum().upper
    }
}
