//! One data set with its loss, and the rules and optimisers on it.

use std::borrow::Cow;
use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::time::Instant;

use super::cell::Cell;
use super::error::SweepError;
use super::model::Model;
use super::optimum::Optimum;
use super::results::{Run, Status};
use super::setting::Setting;
use crate::loss::{self, Oracle};
use crate::optim::{Account, Goal, Kind, Optimiser, Schedule, Start};
use crate::points::{Batch, Points};
use crate::rule::{Request, Rule};

/// A risk this many times that of the start has diverged.
const DIVERGED: f64 = 1e6;

pub(super) struct Instance<'a> {
    cell: &'a Cell<'a>,
    points: Cow<'a, Points>,
    pub(super) model: Model<'a>,
    /// A network has none.
    pub(super) optimum: Option<Optimum>,
    /// That of the optimum. For a network, the sample's Bayes risk where that is known.
    pub(super) optimal_risk: Option<f64>,
    pub(super) start: Vec<f64>,
    pub(super) start_risk: f64,
}

/// The rule of a setting, built.
#[derive(Default)]
pub(super) struct Prepared {
    /// Without one, the method works on all rows.
    pub(super) rule: Option<Rule>,
    seconds: Option<f64>,
    /// Filled in by the latest run of a method that picks its own rules.
    account: RefCell<Account>,
}

/// The steps of a run, which differ between a race to an accuracy and one against the clock.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    pub(super) steady: Schedule,
    pub(super) decaying: Schedule,
    /// The steps between SVRG's snapshots.
    pub(super) period: usize,
    pub(super) goal: Goal,
}

impl<'a> Instance<'a> {
    /// The seed draws synthetic data and a network's first parameters.
    pub(super) fn new(cell: &'a Cell<'a>, seed: u64) -> Result<Self, SweepError> {
        let workload = cell.workload;
        let (points, bayes_risk) = match (cell.dataset, workload.data) {
            (Some(dataset), _) => (Cow::Borrowed(&dataset.points), None),
            (None, generator) => {
                let generator = generator.expect("a validated workload has data");
                let sample = generator.sample(cell.n, cell.dim, workload.noise, seed);
                (Cow::Owned(sample.points), sample.bayes_risk)
            }
        };
        let (model, start) = Model::of(cell, seed);
        let solve = || model.optimum(&points, &start);
        let is_shared = cell.dataset.is_some() || seed == workload.seed;
        let optimum = if is_shared { cell.optimum.get_or_init(solve).clone() } else { solve() };
        let mut optimum = optimum
            .map_err(|cause| SweepError(format!("workload {:?}: {cause}", workload.name)))?;
        if let Some((optimum, risk)) = optimum.as_mut().zip(cell.missed_risk()) {
            optimum.risk = risk;
        }
        let optimal_risk =
            if let Some(optimum) = &optimum { Some(optimum.risk) } else { bayes_risk };
        let mut instance =
            Self { cell, points, model, optimum, optimal_risk, start, start_risk: 0.0 };
        instance.start_risk = instance.risk(&instance.start);
        Ok(instance)
    }

    pub(super) fn oracle(&self) -> &dyn Oracle {
        self.model.oracle()
    }

    fn merged(&self) -> Option<&Rule> {
        self.cell.dataset?.merged.as_ref()
    }

    /// The mean over all rows, in the fewest points.
    pub(super) fn all_rows(&self) -> Batch<'_> {
        self.merged().map_or(self.points.mean(), Rule::batch)
    }

    /// The points of a whole gradient.
    pub(super) fn whole<'b>(&'b self, prepared: &'b Prepared) -> Batch<'b> {
        prepared.rule.as_ref().map_or(self.all_rows(), Rule::batch)
    }

    /// The points that a stochastic method draws from.
    pub(super) fn population<'b>(&'b self, prepared: &'b Prepared) -> Batch<'b> {
        prepared.rule.as_ref().map_or(self.points.mean(), Rule::batch)
    }

    /// Over all rows, past the call counter.
    pub(super) fn risk(&self, theta: &[f64]) -> f64 {
        loss::risk(self.oracle(), self.all_rows(), theta)
    }

    /// A run with a higher risk has diverged.
    pub(super) fn worst_risk(&self) -> f64 {
        DIVERGED * self.start_risk.abs().max(1.0)
    }

    pub(super) fn prepare(&self, setting: Setting) -> Result<Prepared, SweepError> {
        let Some((recipe, (degree, count))) = self.cell.method.rule.zip(setting.size()) else {
            return Ok(Prepared::default());
        };
        let build = |data: &Points| {
            let request = Request { data, has_labels: self.cell.has_labels(), degree, count };
            (recipe.build)(request).map_err(SweepError::from)
        };
        let began = Instant::now();
        let rule =
            match self.cell.dataset.filter(|_| self.cell.own.is_some() && setting.grid.is_some()) {
                // A grid lies in the unit cube, and a library user's points need not.
                Some(dataset) => {
                    let scaled = self.points.mapped(|axis, x| dataset.spans[axis].scale(x));
                    build(&scaled)?
                        .map(|rule| rule.mapped(|axis, x| dataset.spans[axis].unscale(x)))
                }
                None => build(&self.points)?,
            };
        Ok(Prepared { rule, seconds: Some(began.elapsed().as_secs_f64()), ..Prepared::default() })
    }

    /// The points that a stochastic step draws.
    pub(super) fn drawn(&self) -> NonZeroUsize {
        if self.cell.method.kind() == Kind::Minibatch {
            self.cell.workload.batch
        } else {
            NonZeroUsize::MIN
        }
    }

    pub(super) fn optimiser<'b>(
        &'b self,
        setting: Setting,
        prepared: &'b Prepared,
        pace: Pace,
        seed: u64,
    ) -> Box<dyn Optimiser + 'b> {
        let method = self.cell.method;
        let Some(recipe) = method.recipe else {
            let mut own = self.cell.own.iter().flat_map(|own| own.optimisers);
            let own = own
                .find(|own| own.name == method.optimiser)
                .expect("a method without a recipe is the user's");
            return (own.start)(self.whole(prepared), &self.points, pace.steady.at(0), seed);
        };
        (recipe.start)(Start {
            loss: self.model.known(),
            whole: self.whole(prepared),
            population: self.population(prepared),
            steady: pace.steady,
            decaying: pace.decaying,
            momentum: setting.momentum.unwrap_or(0.0),
            drawn: self.drawn(),
            period: NonZeroUsize::new(pace.period).unwrap_or(NonZeroUsize::MIN),
            seed,
            goal: pace.goal,
            account: &prepared.account,
        })
    }

    /// Parameters, where they are worth saving: those of a user's model.
    pub(super) fn kept(&self, theta: &[f64]) -> Vec<f64> {
        let is_wanted = self.cell.dataset.is_some() && !self.cell.workload.loss().is_network();
        if is_wanted && theta.iter().all(|entry| entry.is_finite()) {
            theta.to_vec()
        } else {
            Vec::new()
        }
    }

    /// The record of a run, apart from what was measured in it.
    pub(super) fn run(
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
            optimal_risk: None,
            calls_per_iteration: points,
            samples: Vec::new(),
            is_every_row,
            final_error: None,
            first_within_calls: None,
            parameters: Vec::new(),
            rule_seconds,
            proof,
        }
    }
}
