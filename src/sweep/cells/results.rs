//! The results of a cell. This is also the format of a saved cell, so fields may only be added, with defaults.

use serde::{Deserialize, Serialize};

use super::setting::Setting;
use crate::optim::Proof;
use crate::sweep::spec::method::{CERTIFIED, Method};

/// The least accuracy for a built-in loss, whose risks are about 1 in size.
pub(crate) const LEAST_EPSILON: f64 = 1e-14;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Reached,
    /// The method stopped moving short of the accuracy: what remains is its bias.
    Stalled,
    Budget,
    Diverged,
    /// The method stopped itself outside the accuracy.
    Missed,
    /// The optimum cannot be trusted, so the run gets no verdict. Only the final review of all cells sets this
    /// status.
    Unjudged,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Reached => "reached",
            Self::Stalled => "stalled",
            Self::Budget => "budget",
            Self::Diverged => "diverged",
            Self::Missed => "missed",
            Self::Unjudged => "unjudged",
        }
    }
}

/// One observation of a timed run.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub(crate) seconds: f64,
    pub(crate) calls: u64,
    pub(crate) risk: f64,
    /// The free-run error, in system identification.
    pub(crate) rmse: Option<f64>,
}

/// The point of the lowest risk among a run's observations.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lowest {
    pub(crate) risk: f64,
    pub(crate) theta: Vec<f64>,
}

impl Lowest {
    /// The lowest of these pairs of risk and parameters, ignoring any that are not finite.
    pub(crate) fn among<'a>(points: impl IntoIterator<Item = (f64, &'a [f64])>) -> Option<Self> {
        let is_finite = |(risk, theta): &(f64, &[f64])| {
            risk.is_finite() && theta.iter().all(|it| it.is_finite())
        };
        let (risk, theta) =
            points.into_iter().filter(is_finite).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self { risk, theta: theta.to_vec() })
    }
}

/// The magnitudes in a problem that show whether an epsilon is too loose or too fine to mean much.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scale {
    pub(crate) start_risk: f64,
    /// The gap or the gradient's norm, whichever epsilon bounds.
    pub(crate) start_error: f64,
    /// About the error that rounding alone may cause at the optimum.
    pub(crate) resolution: f64,
    /// Whether the risk is flat along some direction there.
    pub(crate) is_singular: bool,
}

impl Scale {
    /// The error at which a deterministic run counts as converged, and is ended.
    pub(crate) fn least_error(self) -> f64 {
        LEAST_EPSILON * self.start_error.min(1.0)
    }
}

/// One run, to one accuracy or for a time.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub(crate) setting: Setting,
    pub(crate) epsilon: Option<f64>,
    pub(crate) seed: u64,
    pub(crate) status: Status,
    /// The calls at which the run reached the accuracy, or else at the observation that showed its failure. For
    /// a method that stops itself, and in a timed run, all the calls made.
    pub(crate) calls: u64,
    /// The risk after `calls` calls. In a timed run, the lowest risk seen.
    pub(crate) risk: Option<f64>,
    pub(crate) optimal_risk: Option<f64>,
    /// The points of its rule, or the distinct rows where a full-batch method merged some.
    pub(crate) calls_per_iteration: Option<u64>,
    /// One for each due time, unless the run diverged.
    pub(crate) samples: Vec<Sample>,
    /// Whether its rule kept every row, so that it is the plain optimiser.
    #[serde(default)]
    pub(crate) is_every_row: bool,
    /// The gap, or the gradient's norm, where the run ended. In a timed run, the last risk less the optimal one.
    pub(crate) final_error: Option<f64>,
    /// The calls at the first observation within the accuracy, whether or not the run stayed there.
    pub(crate) first_within_calls: Option<u64>,
    /// The final parameters of a run on a table, for the scaled columns if the table was scaled. Empty for a
    /// network.
    #[serde(default)]
    pub(crate) parameters: Vec<f64>,
    /// The time that building its rules took. It is saved only in a workload that [shows times](crate::sweep::Workload::shows_times).
    pub(crate) rule_seconds: Option<f64>,
    /// The bound on the gap that the method proved when it stopped, if any.
    pub(crate) proof: Option<Proof>,
    /// How far rounding may move the optimal risk.
    #[serde(default)]
    pub(crate) rounding: f64,
    /// The lowest point observed, from which the review may search for a better optimum. `None` for a network.
    pub(crate) lowest: Option<Lowest>,
}

impl Run {
    /// Changes the status to `Budget` if `certified` stopped without a proof. Such a run claims nothing, so it
    /// has neither reached nor missed its accuracy.
    pub(super) fn held_to_its_proof(self, method: Method) -> Self {
        let has_stopped = matches!(self.status, Status::Reached | Status::Missed);
        let gave_up = method.is(CERTIFIED) && has_stopped && self.proof.is_none();
        Self { status: if gave_up { Status::Budget } else { self.status }, ..self }
    }
}

/// What the theory asks for, to reach one accuracy.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Guarantee {
    pub(crate) epsilon: f64,
    pub(crate) radius: f64,
    pub(crate) holder: f64,
    pub(crate) iterations: f64,
    pub(crate) certified_calls: f64,
    pub(crate) paper_calls: f64,
    /// The repair of Theorem 7, which needs a smoothness of at least 2.
    pub(crate) repaired_bound: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CellResult {
    pub(crate) runs: Vec<Run>,
    /// In a timed cell, the tuning run of each setting.
    pub(crate) trials: Vec<Run>,
    pub(crate) guarantees: Vec<Guarantee>,
    /// `L`, where step sizes are in units of `1 / L`. `None` in a timed cell, whose step sizes are absolute.
    pub(crate) lipschitz: Option<f64>,
    /// The machine that the cell ran on, if its workload shows times.
    pub(crate) hardware: Option<String>,
    /// The revision of the methods that computed this result. It is 0 in the cells of version 0.1.0.
    #[serde(default)]
    pub(crate) revision: u32,
    /// `None` in a timed cell.
    pub(crate) scale: Option<Scale>,
    /// The review's warnings about the whole workload. Only the workload's first finished cell holds them.
    #[serde(skip)]
    pub(crate) warnings: Vec<String>,
}

impl CellResult {
    /// The accuracies among `epsilons` that have no run yet.
    pub(crate) fn lacking(&self, epsilons: &[f64]) -> Vec<f64> {
        let lacks = |epsilon: &f64| self.runs.iter().all(|run| run.epsilon != Some(*epsilon));
        epsilons.iter().copied().filter(lacks).collect()
    }

    /// Adds the runs of an `earlier` result, which are for other accuracies. The loosest accuracy comes first.
    pub(crate) fn joined(mut self, earlier: Self) -> Self {
        self.runs.extend(earlier.runs);
        self.guarantees.extend(earlier.guarantees);
        self.runs.sort_by(|a, b| b.epsilon.unwrap_or(0.0).total_cmp(&a.epsilon.unwrap_or(0.0)));
        self.guarantees.sort_by(|a, b| b.epsilon.total_cmp(&a.epsilon));
        self
    }

    /// Keeps only the runs and guarantees for `epsilons`. Timed runs are all kept.
    pub(crate) fn restricted(mut self, epsilons: &[f64]) -> Self {
        self.runs.retain(|run| run.epsilon.is_none_or(|epsilon| epsilons.contains(&epsilon)));
        self.guarantees.retain(|guarantee| epsilons.contains(&guarantee.epsilon));
        self
    }
}
