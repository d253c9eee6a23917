//! One data set with its loss, and the optimisers on it.

use std::borrow::Cow;
use std::num::NonZeroUsize;

use super::optimum::{self, Optimum};
use super::workload::Family;
use super::{Cell, Method, Setting, SweepError};
use crate::fast::{Quadrature, SparsePatches};
use crate::loss::{self, LinearLoss, Network, Oracle};
use crate::optim::{Descent, Momentum, Optimiser, Schedule, Sgd, Svrg};
use crate::points::Points;
use crate::rule::local_regression;

/// A risk this many times that of the start has diverged.
const DIVERGED: f64 = 1e6;

pub(super) enum Model {
    Linear(LinearLoss, Optimum),
    Network(Network),
}

pub(super) struct Instance<'a> {
    cell: &'a Cell<'a>,
    pub(super) points: Cow<'a, Points>,
    pub(super) model: Model,
    /// The optimum of a linear model. For a network, the sample's Bayes risk where that is known.
    pub(super) optimal_risk: Option<f64>,
    pub(super) start: Vec<f64>,
    pub(super) start_risk: f64,
}

impl<'a> Instance<'a> {
    /// The seed draws synthetic data and a network's first parameters. Linear models start at zero.
    pub(super) fn new(cell: &'a Cell<'a>, seed: u64) -> Result<Self, SweepError> {
        let workload = cell.workload;
        let (points, bayes_risk) = match (cell.dataset, workload.data) {
            (Some(dataset), _) => (Cow::Borrowed(&dataset.points), None),
            (None, generator) => {
                let sample = generator.expect("a validated workload has data").sample(
                    cell.n,
                    cell.dim,
                    workload.noise,
                    seed,
                );
                (Cow::Owned(sample.points), sample.bayes_risk)
            }
        };
        let (model, optimal_risk, start) = match workload.loss().family() {
            Family::Linear(link) => {
                let overflow = || {
                    SweepError(format!(
                        "workload {:?}: the risk overflows: lower `l2`",
                        workload.name
                    ))
                };
                let optimum = optimum::solve(&points, link, workload.l2).ok_or_else(overflow)?;
                let risk = optimum.risk;
                (
                    Model::Linear(LinearLoss::new(link, cell.dim - 1, workload.l2), optimum),
                    Some(risk),
                    vec![0.0; cell.dim],
                )
            }
            Family::Network(activation) => {
                let network =
                    Network::new(cell.dim - 1, workload.depth, workload.width, activation);
                let start = network.initial_parameters(seed);
                (Model::Network(network), bayes_risk, start)
            }
        };
        let mut instance = Self { cell, points, model, optimal_risk, start, start_risk: 0.0 };
        instance.start_risk = instance.risk(&instance.start);
        Ok(instance)
    }

    pub(super) fn oracle(&self) -> &dyn Oracle {
        match &self.model {
            Model::Linear(loss, _) => loss,
            Model::Network(network) => network,
        }
    }

    /// Over all rows, past the call counter.
    pub(super) fn risk(&self, theta: &[f64]) -> f64 {
        loss::risk(self.oracle(), self.points.mean(), theta)
    }

    pub(super) fn has_diverged(&self, risk: f64) -> bool {
        !risk.is_finite() || risk > DIVERGED * self.start_risk.max(1.0)
    }

    /// The weighted points of a setting that has a grid.
    pub(super) fn rule(&self, setting: Setting) -> Result<Option<Quadrature>, SweepError> {
        let Some(grid) = setting.grid.and_then(|grid| self.cell.grid(grid)) else {
            return Ok(None);
        };
        let rule = match self.cell.method {
            Method::LpiGd => local_regression::quadrature(&grid, &self.points),
            _ => Quadrature::new(&grid, &self.points, SparsePatches::Cheapest),
        };
        rule.map(Some).map_err(SweepError::from)
    }

    /// The rows that a stochastic step draws.
    pub(super) fn batch(&self) -> NonZeroUsize {
        if matches!(self.cell.method, Method::Msgd | Method::Msvrg) {
            self.cell.workload.batch
        } else {
            NonZeroUsize::MIN
        }
    }

    /// SVRG takes a snapshot every `period` steps.
    pub(super) fn optimiser<'b>(
        &'b self,
        setting: Setting,
        rule: Option<&'b Quadrature>,
        schedule: Schedule,
        period: usize,
        seed: u64,
    ) -> Box<dyn Optimiser + 'b> {
        let descent = Descent::new(rule.map_or(self.points.mean(), Quadrature::batch), schedule);
        let (beta, period) = (
            setting.momentum.unwrap_or(0.0),
            NonZeroUsize::new(period).unwrap_or(NonZeroUsize::MIN),
        );
        match self.cell.method {
            Method::PpiGd | Method::LpiGd | Method::Gd => Box::new(descent),
            Method::PpiGdMomentum => Box::new(descent.with_momentum(Momentum::HeavyBall(beta))),
            Method::PpiGdNesterov | Method::GdNesterov => {
                Box::new(descent.with_momentum(Momentum::Nesterov(beta)))
            }
            Method::Sgd | Method::Msgd => {
                Box::new(Sgd::new(&self.points, self.batch(), schedule, seed))
            }
            Method::Svrg | Method::Msvrg => {
                Box::new(Svrg::new(&self.points, self.batch(), period, schedule, seed))
            }
        }
    }
}
