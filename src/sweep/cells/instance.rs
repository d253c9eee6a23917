//! One data set with its loss, and the rules and optimisers on it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::time::Instant;

use super::cell::Cell;
use super::results::{Run, Status};
use super::setting::Setting;
use crate::loss::{self, Oracle};
use crate::optim::{Account, Goal, Kind, Optimiser, Schedule, Start};
use crate::points::{Batch, Points};
use crate::rule::{Request, Rule};
use crate::sweep::error::SweepError;
use crate::sweep::optimum::{Curvature, Optimum};
use crate::sweep::problem::model::{Model, Reference};

/// On data scaled to the unit cube, rounding cannot explain a larger difference between two risks.
const SAME_RISK: f64 = 1e-9;

pub(crate) struct Instance<'a> {
    cell: &'a Cell<'a>,
    points: Cow<'a, Points>,
    pub(crate) model: Model<'a>,
    pub(crate) optimum: Option<Optimum>,
    pub(crate) curvature: Option<Curvature>,
    /// The optimum's risk. For a network, it is the sample's Bayes risk where that is known.
    pub(crate) optimal_risk: Option<f64>,
    pub(crate) start: Vec<f64>,
    pub(crate) start_risk: f64,
}

/// The rule of a setting, built.
#[derive(Default)]
pub(crate) struct Prepared {
    /// `None` if the method works on all rows.
    pub(crate) rule: Option<Rule>,
    /// The time that building the rule took.
    seconds: Option<f64>,
    /// Filled in by the latest run of a method that picks its own rules.
    account: RefCell<Account>,
}

/// An optimiser's step sizes and goal, which are set differently for a run to an accuracy and for a timed run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct RunOptions {
    pub(crate) steady: Schedule,
    pub(crate) decaying: Schedule,
    /// The steps between SVRG's snapshots.
    pub(crate) period: usize,
    pub(crate) goal: Goal,
}

/// The table, or the synthetic sample of this seed with its Bayes risk.
fn sample<'a>(cell: &Cell<'a>, seed: u64) -> (Cow<'a, Points>, Option<f64>) {
    let Some(dataset) = cell.dataset() else {
        let generator = cell.workload.data.generator.expect("a validated workload has data");
        let sample = generator.sample(cell.n, cell.dim, cell.workload.data.noise, seed);
        return (Cow::Owned(sample.points), sample.bayes_risk);
    };
    (Cow::Borrowed(&dataset.points), None)
}

/// The optimum of a cell's problem that a search from `theta` leads to.
pub(crate) fn optimum_from(cell: &Cell<'_>, seed: u64, theta: &[f64]) -> Option<Optimum> {
    Model::of(cell.workload, cell.problem, cell.own, cell.dim, seed)
        .0
        .optimum(&sample(cell, seed).0, theta)
}

impl<'a> Instance<'a> {
    /// The seed draws synthetic data and a network's first parameters.
    pub(crate) fn new(cell: &'a Cell<'a>, seed: u64) -> Result<Self, SweepError> {
        let (workload, (points, bayes_risk)) = (cell.workload, sample(cell, seed));
        let (model, start) = Model::of(workload, cell.problem, cell.own, cell.dim, seed);
        let solve = || model.reference(&points, &start, workload.loss().is_convex());
        let is_shared = cell.dataset().is_some() || seed == workload.search.seed;
        let reference = if is_shared { cell.reference.get_or_init(solve).clone() } else { solve() };
        let Reference { mut optimum, curvature } = reference
            .map_err(|cause| SweepError::NoOptimum { workload: workload.name.clone(), cause })?;
        // If a row has outliers in several columns, no `f64` parameters may come near the optimum. `fit` works
        // with 32 digits, so its risk is taken where that is lower.
        if let Some((optimum, least)) =
            optimum.as_mut().zip(cell.dataset().and_then(|it| it.least_risk))
            && least < optimum.risk - SAME_RISK
        {
            optimum.risk = least;
        }
        let optimal_risk = if workload.loss().is_network() {
            bayes_risk
        } else {
            optimum.as_ref().map(|it| it.risk)
        };
        let mut instance =
            Self { cell, points, model, optimum, curvature, optimal_risk, start, start_risk: 0.0 };
        instance.start_risk = instance.risk(&instance.start);
        Ok(instance)
    }

    pub(crate) fn oracle(&self) -> &dyn Oracle {
        self.model.oracle()
    }

    fn merged(&self) -> Option<&Rule> {
        self.cell.dataset()?.merged.as_ref()
    }

    /// All rows as weighted points, with identical rows merged.
    pub(crate) fn all_rows(&self) -> Batch<'_> {
        self.merged().map_or(self.points.mean(), Rule::batch)
    }

    /// The points that a full gradient sums over: the rule's, or else all rows.
    pub(crate) fn whole<'b>(&'b self, prepared: &'b Prepared) -> Batch<'b> {
        prepared.rule.as_ref().map_or(self.all_rows(), Rule::batch)
    }

    /// The points that a stochastic method draws from.
    pub(crate) fn population<'b>(&'b self, prepared: &'b Prepared) -> Batch<'b> {
        prepared.rule.as_ref().map_or(self.points.mean(), Rule::batch)
    }

    /// The risk on all rows. These oracle calls are not charged to the run.
    pub(crate) fn risk(&self, theta: &[f64]) -> f64 {
        loss::risk(self.oracle(), self.all_rows(), theta)
    }

    pub(crate) fn prepare(&self, setting: Setting) -> Result<Prepared, SweepError> {
        let Some((recipe, (degree, count))) = self.cell.method.rule.zip(setting.size()) else {
            return Ok(Prepared::default());
        };
        let spans = self.cell.dataset().filter(|it| !it.is_scaled).map(|it| &it.spans[..]);
        let (has_labels, began) = (self.cell.has_labels(), Instant::now());
        let request = Request { data: &self.points, spans, has_labels, degree, count };
        let rule = (recipe.build)(request).map_err(SweepError::Rule)?;
        Ok(Prepared { rule, seconds: Some(began.elapsed().as_secs_f64()), ..Prepared::default() })
    }

    /// The number of points that a stochastic step draws.
    pub(crate) fn drawn(&self) -> NonZeroUsize {
        if self.cell.method.kind() == Kind::Minibatch {
            self.cell.workload.search.batch
        } else {
            NonZeroUsize::MIN
        }
    }

    pub(crate) fn optimiser<'b>(
        &'b self,
        setting: Setting,
        prepared: &'b Prepared,
        options: RunOptions,
        seed: u64,
    ) -> Box<dyn Optimiser + 'b> {
        let method = self.cell.method;
        let Some(recipe) = method.recipe else {
            let mut own = self.cell.own.iter().flat_map(|own| own.optimisers);
            let own = own
                .find(|own| own.name == method.optimiser)
                .expect("a method without a recipe is the user's");
            return (own.start)(self.whole(prepared), &self.points, options.steady.at(0), seed);
        };
        (recipe.start)(Start {
            loss: self.model.known(),
            whole: self.whole(prepared),
            population: self.population(prepared),
            steady: options.steady,
            decaying: options.decaying,
            momentum: setting.momentum.unwrap_or(0.0),
            drawn: self.drawn(),
            period: NonZeroUsize::new(options.period).unwrap_or(NonZeroUsize::MIN),
            seed,
            goal: options.goal,
            account: &prepared.account,
        })
    }

    /// The parameters to save with a run. They are empty for synthetic data and for a network, where a user has
    /// no need of them, and if any is not finite.
    pub(crate) fn parameters_to_save(&self, theta: &[f64]) -> Vec<f64> {
        let is_wanted = self.cell.dataset().is_some() && !self.cell.workload.loss().is_network();
        if is_wanted && theta.iter().all(|entry| entry.is_finite()) {
            theta.to_vec()
        } else {
            Vec::new()
        }
    }

    /// The record of a run, with its measurements left empty for the caller to fill in.
    pub(crate) fn run(
        &self,
        setting: Setting,
        prepared: &Prepared,
        seed: u64,
        status: Status,
    ) -> Run {
        let method = self.cell.method;
        let (points, is_every_row, rule_seconds, proof) = if method.stops_itself() {
            let Account { points, is_every_row, rule_seconds, proof } = prepared.account.take();
            (Some(points), is_every_row, Some(rule_seconds), proof)
        } else {
            let has_points =
                method.rule.is_some() || self.merged().is_some() && !method.is_stochastic();
            let points = has_points.then(|| self.whole(prepared).rows() as u64);
            (points, method.rule.is_some() && prepared.rule.is_none(), prepared.seconds, None)
        };
        Run {
            setting,
            epsilon: None,
            seed,
            status,
            calls: 0,
            risk: None,
            optimal_risk: self.optimal_risk,
            calls_per_iteration: points,
            samples: Vec::new(),
            is_every_row,
            final_error: None,
            first_within_calls: None,
            parameters: Vec::new(),
            rule_seconds,
            proof,
            rounding: self.optimum.as_ref().map_or(0.0, |optimum| optimum.rounding),
            lowest: None,
        }
    }
}
