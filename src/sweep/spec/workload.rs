//! One `[[workload]]` of a spec, with its keys grouped by topic. `docs/sweeps.md` describes each.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::Deserialize;

use super::loss::Loss;
use super::method::Method;
use crate::data::ReadOptions;
use crate::data::synthetic::Generator;

pub(super) const MAX_SEEDS: u64 = 1000;

/// What the user asks for. What is derived from it, such as its table, is a
/// [`Problem`](crate::sweep::problem::Problem).
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Workload {
    pub(crate) name: String,
    pub(crate) description: String,
    #[serde(skip)]
    pub(crate) data: DataKeys,
    #[serde(skip)]
    pub(crate) model: ModelKeys,
    #[serde(skip)]
    pub(crate) search: SearchKeys,
    #[serde(skip)]
    pub(crate) accuracy: AccuracyKeys,
    #[serde(skip)]
    pub(crate) timing: TimingKeys,
}

/// Where the rows come from: a generator with its sizes, or a file with its columns.
#[derive(Debug, Clone, Deserialize)]
#[serde(default)]
pub(crate) struct DataKeys {
    #[serde(rename = "data")]
    pub(crate) generator: Option<Generator>,
    pub(crate) noise: f64,
    pub(crate) n: Vec<usize>,
    pub(crate) dim: Vec<usize>,
    pub(crate) file: Option<PathBuf>,
    pub(crate) target: Option<String>,
    pub(crate) features: Vec<String>,
    pub(crate) input: Option<String>,
    pub(crate) validation: Option<PathBuf>,
    pub(crate) read: ReadOptions,
    /// Where to get the file, for the message when it is not there.
    pub(crate) source: Option<String>,
    pub(crate) unscaled: bool,
}

impl Default for DataKeys {
    fn default() -> Self {
        Self {
            generator: None,
            noise: 1.0,
            n: Vec::new(),
            dim: Vec::new(),
            file: None,
            target: None,
            features: Vec::new(),
            input: None,
            validation: None,
            read: ReadOptions::default(),
            source: None,
            unscaled: false,
        }
    }
}

/// What is minimised, and from where.
#[derive(Debug, Clone, Deserialize)]
#[serde(default)]
pub(crate) struct ModelKeys {
    pub(crate) loss: Option<Loss>,
    pub(crate) l2: f64,
    pub(crate) depth: NonZeroUsize,
    pub(crate) width: NonZeroUsize,
    pub(crate) formula: Option<String>,
    pub(crate) start: Vec<f64>,
    pub(crate) convex: Option<bool>,
}

impl Default for ModelKeys {
    fn default() -> Self {
        Self {
            loss: None,
            l2: 0.0,
            depth: const { NonZeroUsize::new(4).unwrap() },
            width: const { NonZeroUsize::new(16).unwrap() },
            formula: None,
            start: Vec::new(),
            convex: None,
        }
    }
}

/// Gives each degree, or each grid, its own cell and label. Otherwise a method is tuned over all of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Separate {
    Degree,
    Grid,
}

/// The methods, the settings that they are tuned over, and their seeds.
#[derive(Debug, Clone, Deserialize)]
#[serde(default)]
pub(crate) struct SearchKeys {
    pub(crate) methods: Vec<Method>,
    pub(crate) degrees: Vec<usize>,
    pub(crate) nodes: Vec<usize>,
    pub(crate) lpi_degrees: Vec<usize>,
    pub(crate) lpi_nodes: Vec<usize>,
    pub(crate) points: Vec<usize>,
    /// If this is empty, a moment rule picks its degree from its number of points.
    pub(crate) moment_degrees: Vec<usize>,
    pub(crate) separate: Option<Separate>,
    pub(crate) steps: Vec<f64>,
    pub(crate) stochastic_steps: Vec<f64>,
    pub(crate) momentum: Vec<f64>,
    pub(crate) batch: NonZeroUsize,
    pub(crate) seed: u64,
    pub(crate) seeds: u64,
}

impl Default for SearchKeys {
    fn default() -> Self {
        Self {
            methods: Method::list(&["ppi-gd", "gd", "sgd", "msgd", "svrg", "msvrg"]),
            degrees: vec![1, 2, 3, 4],
            nodes: vec![2, 3, 4, 5, 7, 9, 13, 17],
            lpi_degrees: vec![1],
            lpi_nodes: vec![5],
            points: (2..=15).map(|exponent| 1 << exponent).collect(),
            moment_degrees: Vec::new(),
            separate: None,
            steps: Vec::new(),
            stochastic_steps: Vec::new(),
            momentum: vec![0.5, 0.8, 0.9, 0.95],
            batch: const { NonZeroUsize::new(16).unwrap() },
            seed: 0,
            seeds: 3,
        }
    }
}

/// For a workload that counts calls: the accuracies to reach, and the budgets.
#[derive(Debug, Clone, Deserialize)]
#[serde(default)]
pub(crate) struct AccuracyKeys {
    pub(crate) epsilon: Vec<f64>,
    pub(crate) focus: Option<f64>,
    pub(crate) max_iterations: u64,
    pub(crate) max_samples: u64,
    pub(crate) max_passes: Option<u64>,
    pub(crate) theory_smoothness: Option<usize>,
}

impl Default for AccuracyKeys {
    fn default() -> Self {
        Self {
            epsilon: Vec::new(),
            focus: None,
            max_iterations: 5000,
            max_samples: 1_000_000,
            max_passes: None,
            theory_smoothness: None,
        }
    }
}

/// For a workload that runs against the clock, or that times the building of its rules.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct TimingKeys {
    pub(crate) seconds: Option<f64>,
    pub(crate) tuning_seconds: Option<f64>,
    pub(crate) marks: Vec<f64>,
    pub(crate) published: BTreeMap<String, f64>,
    pub(crate) time_rules: bool,
}

impl Workload {
    pub(crate) fn loss(&self) -> Loss {
        self.model.loss.expect("a validated workload has a loss")
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.timing.seconds.is_some()
    }

    /// Whether its report holds times, and so differs from run to run.
    pub(crate) fn shows_times(&self) -> bool {
        self.is_timed() || self.timing.time_rules
    }

    /// The seeds of the runs that are reported. `seed` itself draws the data, or tunes a timed run.
    pub(crate) fn reported_seeds(&self) -> RangeInclusive<u64> {
        self.search.seed + 1..=self.search.seed + self.search.seeds
    }

    /// The seeds on which a stochastic method is tuned for an accuracy. None is ever reported.
    pub(crate) fn tuning_seeds(&self) -> RangeInclusive<u64> {
        self.search.seed + MAX_SEEDS + 1
            ..=self.search.seed + MAX_SEEDS + self.search.seeds.div_ceil(2)
    }
}
