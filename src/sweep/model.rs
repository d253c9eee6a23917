//! A workload's loss as an oracle, with its start and its optimum.

use super::cell::Cell;
use super::optimum::{self, Optimum};
use super::own_optimum;
use super::workload::Family;
use crate::formula::Formula;
use crate::loss::{self, FormulaLoss, LinearLoss, Link, Network, Oracle};
use crate::optim::Known;
use crate::points::{Points, norm};

/// An optimum's gradient is at most this part of that at the start. Newton's method leaves far less.
const STATIONARY: f64 = 1e-5;

pub(super) enum Model<'a> {
    Linear { oracle: LinearLoss, link: Link, l2: f64 },
    Formula { oracle: Box<FormulaLoss>, formula: &'a Formula, l2: f64, is_convex: bool },
    Own { oracle: &'a dyn Oracle, is_convex: bool },
    Network(Network),
}

impl<'a> Model<'a> {
    /// The model and its first parameters, which for a network the seed draws.
    pub(super) fn of(cell: &Cell<'a>, seed: u64) -> (Self, Vec<f64>) {
        let (workload, features) = (cell.workload, cell.dim - 1);
        let (l2, is_convex, start) =
            (workload.l2, workload.loss().is_convex(), workload.start.clone());
        match workload.loss().family() {
            Family::Linear(link) => (
                Self::Linear { oracle: LinearLoss::new(link, features, l2), link, l2 },
                vec![0.0; cell.dim],
            ),
            Family::Formula => {
                let formula = workload.parsed.as_ref().expect("a sweep settles its formulas");
                let oracle = Box::new(FormulaLoss::new(formula, features, l2));
                (Self::Formula { oracle, formula, l2, is_convex }, start)
            }
            Family::Own => (
                Self::Own { oracle: cell.own.expect("it comes with its oracle").oracle, is_convex },
                start,
            ),
            Family::Network(activation) => {
                let network = Network::new(features, workload.depth, workload.width, activation);
                let start = network.initial_parameters(seed);
                (Self::Network(network), start)
            }
        }
    }

    pub(super) fn oracle(&self) -> &dyn Oracle {
        match self {
            Self::Linear { oracle, .. } => oracle,
            Self::Formula { oracle, .. } => &**oracle,
            Self::Own { oracle, .. } => *oracle,
            Self::Network(network) => network,
        }
    }

    pub(super) fn known(&self) -> Known<'a> {
        match *self {
            Self::Linear { link, l2, .. } => Known::Linear(link, l2),
            Self::Formula { formula, l2, .. } => Known::Formula(formula, l2),
            Self::Own { .. } | Self::Network(_) => Known::Nothing,
        }
    }

    /// A network has none. For any other model it is an error not to find one.
    pub(super) fn optimum(
        &self,
        points: &Points,
        start: &[f64],
    ) -> Result<Option<Optimum>, &'static str> {
        let (found, is_convex) = match *self {
            Self::Network(_) => return Ok(None),
            Self::Linear { link, l2, .. } => {
                return optimum::solve(points, link, l2)
                    .map(Some)
                    .ok_or("the risk overflows: lower `l2`");
            }
            Self::Formula { formula, l2, is_convex, .. } => {
                (optimum::solve_formula(points, formula, l2, start), is_convex)
            }
            Self::Own { oracle, is_convex } => {
                (own_optimum::solve(oracle, points.mean(), start), is_convex)
            }
        };
        let slope = |theta: &[f64]| norm(&loss::gradient(self.oracle(), points.mean(), theta));
        if slope(start) == 0.0 {
            return Err(
                "the gradient is 0 at the start, so no method would move: give another start",
            );
        }
        // Without convexity it is the gradient that is measured, and the optimum only stands beside it.
        let is_settled = |optimum: &Optimum| {
            let rounding = 1e-10 * optimum.lipschitz * norm(start);
            !is_convex || slope(&optimum.theta) <= STATIONARY * slope(start) + rounding
        };
        found.filter(is_settled).map(Some).ok_or(
            "no minimum was found from the start. The loss may have none, which a penalty would mend, or not be finite on the way",
        )
    }
}
