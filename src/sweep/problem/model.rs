//! A workload's loss as an oracle, with its start and its optimum.

use super::Problem;
use crate::formula::Formula;
use crate::loss::{self, FormulaLoss, LinearLoss, Link, Network, Oracle};
use crate::optim::Known;
use crate::points::Points;
use crate::sweep::optimum::{
    Curvature, Differences, FormulaRisk, LinearRisk, Optimum, is_flat_for_want_of_digits, minimise,
};
use crate::sweep::spec::loss::Family;
use crate::sweep::spec::own::Own;
use crate::sweep::spec::workload::Workload;

/// Why a problem has nothing to measure its runs against.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum NoOptimum {
    #[error("the gradient is 0 at the start, so no method would move: give another start")]
    StationaryStart,
    #[error("the risk overflows: lower `l2`")]
    Overflow,
    #[error(
        "no minimum was found from the start. \
         The loss may have none, which a penalty would mend, or not be finite on the way"
    )]
    NotFound,
    #[error(
        "the optimum cannot be found in 64-bit numbers, since a column lies too far \
         from 0 for its spread, or holds a far value: centre it in the formula, or drop the row of that value"
    )]
    TooFewDigits,
}

/// The optimum that runs are measured against, and the curvature that sets their step sizes. A network has
/// neither.
#[derive(Debug, Clone, Default)]
pub(crate) struct Reference {
    /// May be `None` only for a loss that is not convex, whose error is the gradient's norm and needs no
    /// optimum.
    pub(crate) optimum: Option<Optimum>,
    pub(crate) curvature: Option<Curvature>,
}

pub(crate) enum Model<'a> {
    Linear { oracle: LinearLoss, link: Link, l2: f64 },
    Formula { oracle: Box<FormulaLoss>, formula: &'a Formula, l2: f64 },
    Own { oracle: &'a dyn Oracle },
    Network(Network),
}

impl<'a> Model<'a> {
    /// The model and its starting parameters. A network's are drawn from `seed`.
    pub(crate) fn of(
        workload: &Workload,
        problem: &'a Problem,
        own: Option<Own<'a>>,
        dim: usize,
        seed: u64,
    ) -> (Self, Vec<f64>) {
        let (features, l2, start) = (dim - 1, workload.model.l2, workload.model.start.clone());
        match workload.loss().family() {
            Family::Linear(link) => (
                Self::Linear { oracle: LinearLoss::new(link, features, l2), link, l2 },
                vec![0.0; dim],
            ),
            Family::Formula => {
                let formula =
                    problem.formula.as_ref().expect("a problem has its workload's formula");
                let oracle = Box::new(FormulaLoss::new(formula, features, l2));
                (Self::Formula { oracle, formula, l2 }, start)
            }
            Family::Own => {
                (Self::Own { oracle: own.expect("it comes with its oracle").oracle }, start)
            }
            Family::Network(activation) => {
                let network =
                    Network::new(features, workload.model.depth, workload.model.width, activation);
                let start = network.initial_parameters(seed);
                (Self::Network(network), start)
            }
        }
    }

    pub(crate) fn oracle(&self) -> &dyn Oracle {
        match self {
            Self::Linear { oracle, .. } => oracle,
            Self::Formula { oracle, .. } => &**oracle,
            Self::Own { oracle } => *oracle,
            Self::Network(network) => network,
        }
    }

    pub(crate) fn known(&self) -> Known<'a> {
        match *self {
            Self::Linear { link, l2, .. } => Known::Linear(link, l2),
            Self::Formula { formula, l2, .. } => Known::Formula(formula, l2),
            Self::Own { .. } | Self::Network(_) => Known::Nothing,
        }
    }

    /// The minimum that a search from `start` leads to, if it passes the checks of [`minimise`].
    pub(crate) fn optimum(&self, points: &Points, start: &[f64]) -> Option<Optimum> {
        match *self {
            Self::Linear { link, l2, .. } => minimise(&mut LinearRisk { points, link, l2 }, start),
            Self::Formula { formula, l2, .. } => {
                minimise(&mut FormulaRisk { points, formula, l2 }, start)
            }
            Self::Own { oracle } => Differences::new(oracle, points.mean()).minimise(start),
            Self::Network(_) => None,
        }
    }

    pub(crate) fn reference(
        &self,
        points: &Points,
        start: &[f64],
        is_convex: bool,
    ) -> Result<Reference, NoOptimum> {
        if matches!(self, Self::Formula { .. } | Self::Own { .. })
            && loss::gradient(self.oracle(), points.mean(), start).iter().all(|&it| it == 0.0)
        {
            return Err(NoOptimum::StationaryStart);
        }
        let optimum = self.optimum(points, start);
        let end = optimum.as_ref().map_or(start, |optimum| &optimum.theta);
        let curvature = match *self {
            Self::Network(_) => return Ok(Reference::default()),
            Self::Linear { link, l2, .. } => Some(
                Curvature::of_linear(&mut LinearRisk { points, link, l2 }, end)
                    .ok_or(NoOptimum::Overflow)?,
            ),
            Self::Formula { formula, l2, .. } => {
                let mut risk = FormulaRisk { points, formula, l2 };
                let is_singular = optimum.as_ref().is_some_and(|optimum| optimum.is_singular);
                if is_convex && is_singular && is_flat_for_want_of_digits(risk, end) {
                    return Err(NoOptimum::TooFewDigits);
                }
                Curvature::along_the_way(start, end, |theta| Curvature::extremes(&mut risk, theta))
            }
            Self::Own { oracle } => {
                let mut risk = Differences::new(oracle, points.mean());
                Curvature::along_the_way(start, end, |theta| risk.extremes(theta))
            }
        };
        let is_enough = curvature.is_some() && (optimum.is_some() || !is_convex);
        is_enough.then_some(Reference { optimum, curvature }).ok_or(NoOptimum::NotFound)
    }
}
