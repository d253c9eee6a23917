//! What a cell leaves behind. This is also the format of a saved cell, so fields may only be added, with defaults.

use serde::{Deserialize, Serialize};

use super::Setting;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Reached,
    /// The method stopped moving short of the accuracy: what remains is its bias.
    Stalled,
    Budget,
    Diverged,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Reached => "reached",
            Self::Stalled => "stalled",
            Self::Budget => "budget",
            Self::Diverged => "diverged",
        }
    }
}

/// One look at a timed run.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sample {
    pub(crate) seconds: f64,
    pub(crate) calls: u64,
    pub(crate) risk: f64,
    /// The free-run error, in system identification.
    pub(crate) rmse: Option<f64>,
}

/// One run, to one accuracy or for a time.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Run {
    pub(crate) setting: Setting,
    pub(crate) epsilon: Option<f64>,
    pub(crate) seed: u64,
    pub(crate) status: Status,
    pub(crate) calls: u64,
    /// At the end, or the lowest seen in a timed run.
    pub(crate) risk: Option<f64>,
    pub(crate) optimal_risk: Option<f64>,
    /// The points of a method on a grid.
    pub(crate) calls_per_iteration: Option<u64>,
    /// One for each due time, unless the run diverged.
    pub(crate) samples: Vec<Sample>,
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
    /// The unit of the steps is one over this, where they have one.
    pub(crate) lipschitz: Option<f64>,
    /// Where a timed cell ran.
    pub(crate) hardware: Option<String>,
    /// Of the methods that computed it. It is 0 in the cells of version 0.1.0.
    #[serde(default)]
    pub(crate) revision: u32,
}
