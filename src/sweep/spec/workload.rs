//! One `[[workload]]` of a spec. `docs/sweeps.md` describes the keys.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::data::ReadOptions;
use crate::data::synthetic::Generator;
use crate::formula::Formula;
use crate::loss::{Activation, Link};

pub(crate) const MAX_SEEDS: u64 = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Loss {
    Ridge,
    Logistic,
    Sigmoid,
    LeakyReluNetwork,
    TanhNetwork,
    /// That of [`Workload::formula`]. It is convex where that is proved, or where the user says so.
    #[serde(skip_deserializing)]
    Formula {
        is_convex: bool,
    },
    /// An oracle from a user of the library.
    #[serde(skip_deserializing)]
    Own {
        is_convex: bool,
    },
}

pub(crate) enum Family {
    Linear(Link),
    Network(Activation),
    Formula,
    Own,
}

impl Loss {
    pub(crate) fn family(self) -> Family {
        match self {
            Self::Ridge => Family::Linear(Link::Ridge),
            Self::Logistic => Family::Linear(Link::Logistic),
            Self::Sigmoid => Family::Linear(Link::Sigmoid),
            Self::LeakyReluNetwork => Family::Network(Activation::LeakyRelu),
            Self::TanhNetwork => Family::Network(Activation::Tanh),
            Self::Formula { .. } => Family::Formula,
            Self::Own { .. } => Family::Own,
        }
    }

    pub(crate) fn is_convex(self) -> bool {
        matches!(
            self,
            Self::Ridge
                | Self::Logistic
                | Self::Formula { is_convex: true }
                | Self::Own { is_convex: true }
        )
    }

    /// Whether it is a built-in loss of a linear model, whose last parameter is the intercept.
    pub(crate) fn is_linear(self) -> bool {
        matches!(self.family(), Family::Linear(_))
    }

    pub(crate) fn is_network(self) -> bool {
        matches!(self.family(), Family::Network(_))
    }

    pub(crate) fn needs_labels(self) -> bool {
        matches!(self, Self::Logistic | Self::Sigmoid)
    }
}

/// Which grids are shown apart, instead of searched together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Separate {
    Degree,
    Grid,
}

/// What is serialised goes into a cell's key, where version 0.1.0 had the same fields in the same order. The rest
/// changes no result, or [the key](crate::sweep::run::store) has it by another way.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Workload {
    pub(crate) loss: Option<Loss>,
    pub(crate) l2: f64,
    pub(crate) depth: NonZeroUsize,
    pub(crate) width: NonZeroUsize,
    pub(crate) data: Option<Generator>,
    pub(crate) noise: f64,
    pub(crate) seeds: u64,
    pub(crate) batch: NonZeroUsize,
    pub(crate) epsilon: Vec<f64>,
    pub(crate) max_iterations: u64,
    pub(crate) max_samples: u64,
    pub(crate) theory_smoothness: Option<usize>,
    pub(crate) seconds: Option<f64>,
    pub(crate) tuning_seconds: Option<f64>,
    pub(crate) marks: Vec<f64>,

    #[serde(skip_serializing)]
    pub(crate) seed: u64,
    #[serde(skip_serializing)]
    pub(crate) formula: Option<String>,
    /// The formula as the methods see it, once the data are known.
    #[serde(skip)]
    pub(crate) parsed: Option<Formula>,
    /// What holding the formula against the data has found.
    #[serde(skip)]
    pub(crate) warnings: Vec<String>,
    /// The size and dimension of a synthetic sample that has no optimum, once that has been looked for.
    #[serde(skip)]
    pub(crate) separable_sample: OnceLock<Option<(usize, usize)>>,
    #[serde(skip_serializing)]
    pub(crate) start: Vec<f64>,
    #[serde(skip_serializing)]
    pub(crate) convex: Option<bool>,
    #[serde(skip_serializing)]
    pub(crate) unscaled: bool,
    #[serde(skip_serializing)]
    pub(crate) max_passes: Option<u64>,
    #[serde(skip_serializing)]
    pub(crate) time_rules: bool,
    #[serde(skip_serializing)]
    pub(crate) name: String,
    #[serde(skip_serializing)]
    pub(crate) description: String,
    #[serde(skip_serializing)]
    pub(crate) n: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) dim: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) file: Option<PathBuf>,
    #[serde(skip_serializing)]
    pub(crate) target: Option<String>,
    #[serde(skip_serializing)]
    pub(crate) features: Vec<String>,
    #[serde(skip_serializing)]
    pub(crate) input: Option<String>,
    #[serde(skip_serializing)]
    pub(crate) validation: Option<PathBuf>,
    #[serde(skip_serializing)]
    pub(crate) read: ReadOptions,
    #[serde(skip_serializing)]
    pub(crate) source: Option<String>,
    #[serde(skip_serializing)]
    pub(crate) methods: Vec<Method>,
    #[serde(skip_serializing)]
    pub(crate) degrees: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) nodes: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) lpi_degrees: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) lpi_nodes: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) points: Vec<usize>,
    /// Without any, a rule picks its degree from its points.
    #[serde(skip_serializing)]
    pub(crate) moment_degrees: Vec<usize>,
    #[serde(skip_serializing)]
    pub(crate) separate: Option<Separate>,
    #[serde(skip_serializing)]
    pub(crate) steps: Vec<f64>,
    #[serde(skip_serializing)]
    pub(crate) stochastic_steps: Vec<f64>,
    #[serde(skip_serializing)]
    pub(crate) momentum: Vec<f64>,
    #[serde(skip_serializing)]
    pub(crate) focus: Option<f64>,
    #[serde(skip_serializing)]
    pub(crate) published: BTreeMap<String, f64>,
}

impl Default for Workload {
    fn default() -> Self {
        Self {
            loss: None,
            l2: 0.0,
            depth: const { NonZeroUsize::new(4).unwrap() },
            width: const { NonZeroUsize::new(16).unwrap() },
            data: None,
            noise: 1.0,
            seeds: 3,
            batch: const { NonZeroUsize::new(16).unwrap() },
            epsilon: Vec::new(),
            max_iterations: 5000,
            max_samples: 1_000_000,
            theory_smoothness: None,
            seconds: None,
            tuning_seconds: None,
            marks: Vec::new(),
            seed: 0,
            formula: None,
            parsed: None,
            warnings: Vec::new(),
            separable_sample: OnceLock::new(),
            start: Vec::new(),
            convex: None,
            unscaled: false,
            max_passes: None,
            time_rules: false,
            name: String::new(),
            description: String::new(),
            n: Vec::new(),
            dim: Vec::new(),
            file: None,
            target: None,
            features: Vec::new(),
            input: None,
            validation: None,
            read: ReadOptions::default(),
            source: None,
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
            focus: None,
            published: BTreeMap::new(),
        }
    }
}

impl Workload {
    pub(crate) fn loss(&self) -> Loss {
        self.loss.expect("a validated workload has a loss")
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.seconds.is_some()
    }

    /// Whether its report holds times, and so differs from run to run.
    pub(crate) fn shows_times(&self) -> bool {
        self.is_timed() || self.time_rules
    }

    /// The seeds of the runs that are reported. [`Workload::seed`] itself draws the data, or tunes a timed run.
    pub(crate) fn reported_seeds(&self) -> RangeInclusive<u64> {
        self.seed + 1..=self.seed + self.seeds
    }

    /// The seeds on which a stochastic method is tuned for an accuracy. None is ever reported.
    pub(crate) fn tuning_seeds(&self) -> RangeInclusive<u64> {
        self.seed + MAX_SEEDS + 1..=self.seed + MAX_SEEDS + self.seeds.div_ceil(2)
    }
}
