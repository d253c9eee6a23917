//! From what a user knows of a problem to two grids, with what limits their guarantee.

use num_bigint::BigInt;
use thiserror::Error;

use super::certificate::{MAX_DEGREE, Rejection};
use super::convergence::{ConditionError, Convex, Objective};
use super::interval::Interval;
use super::loss_constants::{ConvexLoss, holder_constant};
use super::paper::{HolderClass, Tolerance};
use super::plan::Plan;
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer};
use crate::grid::Lattice;

/// Above any grid that could be built, so that the curse of dimension can be looked at.
pub(crate) const MAX_DIMENSION: usize = 128;

/// The logistic loss's `L_h` takes a polynomial of this degree, and those stay below 128.
pub(crate) const MAX_SMOOTHNESS: usize = 100;

/// The rows that the rounding bound covers, unless told.
pub(crate) const DEFAULT_ROWS: u64 = 1_000_000;

/// Where `L_h` comes from.
#[derive(Debug, Clone)]
pub(crate) enum Holder {
    Given(Rational),
    /// That of a built-in loss, within the radius.
    Of(ConvexLoss),
}

/// What a whole run needs.
#[derive(Debug, Clone)]
pub(crate) struct Goal {
    pub(crate) epsilon: Rational,
    pub(crate) convexity: Rational,
    pub(crate) lipschitz: Rational,
    pub(crate) parameters: usize,
    /// At least `F(theta_0) - F*`, where known.
    pub(crate) gap: Option<Rational>,
}

#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub(crate) dimension: usize,
    pub(crate) smoothness: usize,
    pub(crate) holder: Holder,
    /// Bounds every parameter's size, in the run and at the optimum. It is 1 unless given.
    pub(crate) radius: Option<Rational>,
    pub(crate) tolerance: Option<Rational>,
    pub(crate) goal: Option<Goal>,
    pub(crate) rows: u64,
}

#[derive(Debug, Error)]
pub(crate) enum PlanError {
    #[error("give --tolerance or --epsilon")]
    NoTarget,
    #[error(transparent)]
    Condition(#[from] ConditionError),
    #[error(transparent)]
    Certificate(#[from] Rejection),
}

/// A whole run's iterations, with interpolated and with exact gradients.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) iterations: BigInt,
    pub(crate) exact_iterations: BigInt,
    pub(crate) gap: Rational,
}

/// A grid, with its [`Plan::rounding`].
#[derive(Debug)]
pub(crate) struct Offer {
    pub(crate) plan: Plan,
    pub(crate) rounding: Option<Rational>,
}

#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) holder: Rational,
    /// To six digits, downward.
    pub(crate) tolerance: Rational,
    pub(crate) run: Option<Run>,
    pub(crate) paper: Offer,
    pub(crate) certified: Offer,
}

impl Goal {
    fn convex(&self, radius: &Rational) -> Result<Convex, ConditionError> {
        let Self { epsilon, convexity, lipschitz, parameters, gap } = self.clone();
        // The start and the optimum may lie at opposite corners.
        let squared_distance = integer(parameters) * (integer(2) * radius).pow(2);
        let gap = gap.unwrap_or_else(|| &lipschitz * squared_distance / integer(2));
        Convex::new(Objective { lipschitz, parameters, gap, epsilon }, convexity)
    }
}

impl Request {
    pub(crate) fn answer(&self) -> Result<Answer, PlanError> {
        let Self { dimension, smoothness, rows, .. } = *self;
        let radius = self.radius.clone().unwrap_or_else(|| integer(1));
        let holder = match &self.holder {
            Holder::Given(holder) => holder.clone(),
            Holder::Of(loss) => holder_constant(*loss, dimension, smoothness, &radius),
        };
        let class = HolderClass { dimension, smoothness, holder };
        let mut tolerances: Vec<Tolerance> = self.tolerance.iter().map(Tolerance::new).collect();
        let convex = self.goal.as_ref().map(|goal| goal.convex(&radius)).transpose()?;
        let run = convex.map(|convex| {
            let budget = convex.budget();
            tolerances.push(budget.tolerance);
            let exact_iterations = convex.exact_iterations();
            Run { iterations: budget.iterations, exact_iterations, gap: convex.objective.gap }
        });
        let tolerance = tolerances.into_iter().min().ok_or(PlanError::NoTarget)?;
        let offer =
            |plan: Plan| plan.rounding(dimension, rows).map(|rounding| Offer { plan, rounding });
        let paper = offer(Plan::paper(&class, &tolerance))?;
        let certified = offer(Plan::certified(&class, &tolerance)?)?;
        let delta = Interval::from(tolerance.squared).root(2).upper;
        let tolerance = decimal::rounded(&delta, 6, Round::Down);
        Ok(Answer { holder: class.holder, tolerance, run, paper, certified })
    }

    /// What the answer rests on.
    pub(crate) fn notes(&self, answer: &Answer) -> Vec<String> {
        let mut notes = Vec::new();
        if self.smoothness < self.dimension {
            notes.push("The paper assumes a smoothness of at least the dimension. Its grid is proved valid without that.".to_owned());
        }
        if answer.certified.plan.degree > MAX_DEGREE {
            notes.push(format!("The sharp constants end at degree {MAX_DEGREE}, so the certified grid rests on the closed-form ones, which are proved too but looser."));
        }
        if let Some(Run { gap, exact_iterations, .. }) = &answer.run {
            let gap = decimal::format(gap, 6, Round::Up);
            notes.push(format!("From a gap of {gap} at the start (--gap), the same analysis gives GD {exact_iterations} iterations of n calls."));
        }
        notes.push(format!("The tolerance is met in exact arithmetic. In f64, on up to {} rows (--rows), rounding adds at most the rounding bound times the gradient's largest entry.", self.rows));
        notes
    }

    /// Where the answer may not give what it promises.
    pub(crate) fn warnings(&self, answer: &Answer) -> Vec<String> {
        let mut warnings = Vec::new();
        if let (Holder::Of(_), Some(Goal { parameters, .. })) = (&self.holder, &self.goal)
            && *parameters != self.dimension
        {
            let dimension = self.dimension;
            warnings.push(format!("--parameters is {parameters}, but with --dim {dimension} the built-in loss has {dimension}, intercept included, and L_h is derived for those"));
        }
        let tolerance = decimal::format(&answer.tolerance, 6, Round::Down);
        for (name, offer) in [("paper's", &answer.paper), ("certified", &answer.certified)] {
            let reach = match &offer.rounding {
                Some(bound) if *bound <= answer.tolerance => continue,
                Some(bound) => format!("may reach {}", decimal::format(bound, 2, Round::Up)),
                None => "has no bound".to_owned(),
            };
            warnings.push(format!("on the {name} grid, rounding in f64 {reach} for a gradient of size 1, so the tolerance of {tolerance} is not guaranteed"));
        }
        if answer.certified.plan.degree > Lattice::MAX_DEGREE {
            let limit = Lattice::MAX_DEGREE;
            warnings.push(format!("the library builds grids only up to degree {limit}"));
        }
        warnings
    }
}
