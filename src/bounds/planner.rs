//! From what a user knows of a problem to two grids.

use num_bigint::BigInt;
use num_traits::Signed;
use thiserror::Error;

use super::certificate::Rejection;
use super::convergence::{ConditionError, Convex, Objective};
use super::interval::Interval;
use super::model::{Loss, Model};
use super::paper::{HolderClass, Tolerance};
use super::plan::Plan;
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer, ratio};
use crate::formula::FormulaError;

/// Above any grid that could be built, so that the curse of dimension can be looked at.
pub(crate) const MAX_DIMENSION: usize = 128;

/// The logistic loss's `L_h` needs a polynomial of about this degree, and a `Polynomial` ends at degree 127.
pub(crate) const MAX_SMOOTHNESS: usize = 100;

/// The rows that the rounding bound covers, without `--rows`.
pub(crate) const DEFAULT_ROWS: u64 = 1_000_000;

/// Where `L_h` comes from.
#[derive(Debug, Clone)]
pub(crate) enum Holder {
    Given(Rational),
    /// Worked out from a loss, for parameters within the radius.
    Of(Loss),
}

/// `mu`, `L` and `p`, as far as they are known.
#[derive(Debug, Clone)]
pub(crate) struct Constants {
    pub(crate) convexity: Option<Rational>,
    pub(crate) lipschitz: Option<Rational>,
    pub(crate) parameters: Option<usize>,
}

/// What a whole run needs.
#[derive(Debug, Clone)]
pub(crate) struct Goal {
    pub(crate) epsilon: Rational,
    /// At least `F(theta_0) - F*`, where known.
    pub(crate) gap: Option<Rational>,
}

#[derive(Debug, Clone)]
pub(crate) struct Request {
    /// Defaults to a formula's number of columns.
    pub(crate) dimension: Option<usize>,
    pub(crate) smoothness: usize,
    pub(crate) holder: Holder,
    /// Bounds every parameter's size, in the run and at the optimum. It is 1 unless given.
    pub(crate) radius: Option<Rational>,
    pub(crate) tolerance: Option<Rational>,
    pub(crate) goal: Option<Goal>,
    /// These are never overridden. Those that are missing are worked out from the loss, if there is one.
    pub(crate) given: Constants,
    /// The loss has `(l2 / 2) |theta|^2` added.
    pub(crate) l2: Option<Rational>,
    pub(crate) rows: u64,
}

#[derive(Debug, Error)]
pub(crate) enum PlanError {
    #[error("give --tolerance or --epsilon")]
    NoTarget,
    #[error("give --dim, from 1 to {MAX_DIMENSION}")]
    NoDimension,
    #[error("--epsilon needs {0}, or a --loss or --formula from which that can be worked out")]
    Unknown(&'static str),
    #[error(
        "--epsilon needs a strongly convex loss, and this one could not be proved so: add a penalty with --l2{0}, or give --convexity"
    )]
    NotConvex(String),
    #[error(transparent)]
    Formula(#[from] FormulaError),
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
    pub(crate) dimension: usize,
    pub(crate) model: Option<Model>,
    pub(crate) constants: Constants,
    pub(crate) holder: Rational,
    /// To six digits, downward.
    pub(crate) tolerance: Rational,
    pub(crate) run: Option<Run>,
    pub(crate) paper: Offer,
    pub(crate) certified: Offer,
}

impl Goal {
    fn convex(
        &self,
        constants: &Constants,
        model: Option<&Model>,
        radius: &Rational,
    ) -> Result<Convex, PlanError> {
        let (Self { epsilon, gap }, Constants { convexity, lipschitz, parameters }) =
            (self.clone(), constants.clone());
        let convexity =
            convexity.ok_or_else(|| match model.and_then(|model| model.curvature.as_ref()) {
                Some([least, _]) if least.is_negative() => PlanError::NotConvex(format!(
                    " above {}",
                    decimal::format(&-least, 6, Round::Up)
                )),
                Some(_) => PlanError::NotConvex(String::new()),
                None => PlanError::Unknown("--convexity"),
            })?;
        let lipschitz = lipschitz.ok_or(PlanError::Unknown("--lipschitz"))?;
        let parameters = parameters.ok_or(PlanError::Unknown("--parameters"))?;
        // The start and the optimum may lie at opposite corners.
        let squared_distance = integer(parameters) * (integer(2) * radius).pow(2);
        let gap = gap.unwrap_or_else(|| &lipschitz * squared_distance / integer(2));
        Ok(Convex::new(Objective { lipschitz, parameters, gap, epsilon }, convexity)?)
    }
}

impl Constants {
    /// With what is missing taken from a loss and its penalty.
    fn completed(mut self, model: &Model, l2: Option<&Rational>) -> Self {
        self.parameters.get_or_insert(model.parameters);
        let Some([least, greatest]) = &model.curvature else { return self };
        // Without `--l2`, a given mu above the loss's own is taken to come from a penalty, which adds to L too.
        let lacking = self.convexity.as_ref().map(|mu| mu - least.max(&integer(0)));
        let l2 = l2.cloned().or(lacking).filter(Rational::is_positive).unwrap_or_default();
        let (least, greatest) = (least + &l2, greatest + l2);
        self.convexity = self.convexity.or(Some(least.clone()).filter(Rational::is_positive));
        let lipschitz = greatest.max(-least);
        // The analysis needs mu < L, and any larger L is a Lipschitz constant too.
        let margin =
            if self.convexity.as_ref() == Some(&lipschitz) { ratio(101, 100) } else { integer(1) };
        self.lipschitz.get_or_insert(lipschitz * margin);
        self
    }
}

impl Request {
    fn dimension(&self) -> Option<usize> {
        let named = match &self.holder {
            Holder::Of(Loss::Formula(formula)) => Some(formula.columns().max(1)),
            _ => None,
        };
        self.dimension.or(named).filter(|dimension| *dimension <= MAX_DIMENSION)
    }

    pub(crate) fn answer(&self) -> Result<Answer, PlanError> {
        let Self { smoothness, rows, .. } = *self;
        let dimension = self.dimension().ok_or(PlanError::NoDimension)?;
        let radius = self.radius.clone().unwrap_or_else(|| integer(1));
        let (holder, constants, model) = match &self.holder {
            Holder::Given(holder) => (holder.clone(), self.given.clone(), None),
            Holder::Of(loss) => {
                let model = loss.model(dimension, smoothness, &radius)?;
                (
                    model.holder.clone(),
                    self.given.clone().completed(&model, self.l2.as_ref()),
                    Some(model),
                )
            }
        };
        let class = HolderClass { dimension, smoothness, holder };
        let mut tolerances: Vec<Tolerance> = self.tolerance.iter().map(Tolerance::new).collect();
        let convex = self
            .goal
            .as_ref()
            .map(|goal| goal.convex(&constants, model.as_ref(), &radius))
            .transpose()?;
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
        Ok(Answer {
            dimension,
            model,
            constants,
            holder: class.holder,
            tolerance,
            run,
            paper,
            certified,
        })
    }
}
