//! One `[[workload]]` of a spec. `docs/sweeps.md` describes the keys.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Method;
use crate::data::ReadOptions;
use crate::data::synthetic::Generator;
use crate::grid::{Grid, Lattice};
use crate::loss::{Activation, Link};

/// The most numbers in one synthetic data set: 2 GiB.
const MAX_NUMBERS: usize = 1 << 28;
const MAX_PARAMETERS: usize = 1 << 22;
const MAX_LIST: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Loss {
    Ridge,
    Logistic,
    Sigmoid,
    LeakyReluNetwork,
    TanhNetwork,
}

impl Loss {
    /// The link of a linear model, or else the activation of a network.
    pub(super) fn model(self) -> Result<Link, Activation> {
        match self {
            Self::Ridge => Ok(Link::Ridge),
            Self::Logistic => Ok(Link::Logistic),
            Self::Sigmoid => Ok(Link::Sigmoid),
            Self::LeakyReluNetwork => Err(Activation::LeakyRelu),
            Self::TanhNetwork => Err(Activation::Tanh),
        }
    }

    pub(crate) fn is_convex(self) -> bool {
        matches!(self, Self::Ridge | Self::Logistic)
    }

    pub(crate) fn is_network(self) -> bool {
        self.model().is_err()
    }

    pub(super) fn needs_labels(self) -> bool {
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

/// What is serialised goes into a cell's key. The rest either changes no result,
/// or reaches the key through the cell's own size, method, settings and data.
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
        use Method::{Gd, Msgd, Msvrg, PpiGd, Sgd, Svrg};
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
            methods: vec![PpiGd, Gd, Sgd, Msgd, Svrg, Msvrg],
            degrees: vec![1, 2, 3, 4],
            nodes: vec![2, 3, 4, 5, 7, 9, 13, 17],
            lpi_degrees: vec![1],
            lpi_nodes: vec![5],
            separate: None,
            steps: Vec::new(),
            stochastic_steps: Vec::new(),
            momentum: vec![0.5, 0.8, 0.9, 0.95],
            focus: None,
            published: BTreeMap::new(),
        }
    }
}

fn require(holds: bool, key: &str, rule: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("`{key}` {rule}")) }
}

/// A list of 1 to [`MAX_LIST`] different values that all pass `test`.
fn list<T: PartialEq + Copy>(
    key: &str,
    values: &[T],
    what: &str,
    test: impl Fn(T) -> bool,
) -> Result<(), String> {
    require(
        (1..=MAX_LIST).contains(&values.len()),
        key,
        &format!("must list 1 to {MAX_LIST} values"),
    )?;
    require(values.iter().all(|&value| test(value)), key, &format!("must hold {what}"))?;
    require(
        values.iter().enumerate().all(|(i, value)| !values[..i].contains(value)),
        key,
        "lists a value twice",
    )
}

fn is_positive(value: f64) -> bool {
    value > 0.0 && value.is_finite()
}

impl Workload {
    pub(crate) fn loss(&self) -> Loss {
        self.loss.expect("a validated workload has a loss")
    }

    pub(crate) fn is_timed(&self) -> bool {
        self.seconds.is_some()
    }

    /// Fills in the defaults that depend on other keys, and names the first key that is wrong.
    pub(super) fn validated(mut self) -> Result<Self, String> {
        if self.steps.is_empty() {
            self.steps = vec![if self.is_timed() { 0.2 } else { 1.0 }];
        }
        if self.stochastic_steps.is_empty() {
            let ladder =
                [-3, -1, -5, 1, -7, -9].map(|exponent| libm::ldexp(1.0, exponent)).to_vec();
            self.stochastic_steps = if self.is_timed() { self.steps.clone() } else { ladder };
        }
        self.epsilon.sort_by(|a, b| b.total_cmp(a));
        self.marks.sort_by(f64::total_cmp);
        self.n.sort_unstable();
        self.dim.sort_unstable();
        require(!self.name.trim().is_empty(), "name", "is missing")?;
        require(self.loss.is_some(), "loss", "is missing")?;
        self.check_data()
            .and(self.check_model())
            .and(self.check_methods())
            .and(self.check_goal())?;
        Ok(self)
    }

    fn check_data(&self) -> Result<(), String> {
        require(
            self.data.is_some() != self.file.is_some(),
            "data",
            "or `file` must be given, and not both",
        )?;
        let Some(generator) = self.data else {
            require(self.target.is_some(), "target", "is missing")?;
            require(
                self.n.is_empty() && self.dim.is_empty(),
                "n",
                "and `dim` come from the file, and cannot be set",
            )?;
            require(
                self.input.is_some() == self.validation.is_some(),
                "input",
                "and `validation` go together",
            )?;
            let identifiable =
                self.is_timed() && self.loss().is_network() && self.features.is_empty();
            return require(
                self.input.is_none() || identifiable,
                "input",
                "needs `seconds`, a network, and no `features`",
            );
        };
        let of_files = self.target.is_some()
            || self.input.is_some()
            || self.validation.is_some()
            || !self.features.is_empty();
        require(!of_files, "target", "and `features`, `input` and `validation` need a `file`")?;
        list("dim", &self.dim, &format!("dimensions from 2 to {}", Grid::MAX_DIMENSION), |dim| {
            (2..=Grid::MAX_DIMENSION).contains(&dim)
        })?;
        let most = MAX_NUMBERS / self.dim.last().unwrap_or(&1);
        list("n", &self.n, &format!("sizes from 2 to {most}"), |n| (2..=most).contains(&n))?;
        require(
            generator.has_labels() || !self.loss().needs_labels(),
            "data",
            "must have labels for this loss",
        )?;
        require(
            is_positive(self.noise) && self.noise <= 1e6,
            "noise",
            "must be above 0 and at most 1e6",
        )
    }

    fn check_model(&self) -> Result<(), String> {
        require(self.l2 == 0.0 || is_positive(self.l2), "l2", "must be finite and not negative")?;
        require(self.l2 == 0.0 || !self.loss().is_network(), "l2", "is for linear models only")?;
        let size = self
            .width
            .get()
            .saturating_add(Grid::MAX_DIMENSION)
            .saturating_mul(self.width.get())
            .saturating_mul(self.depth.get());
        require(
            size <= MAX_PARAMETERS,
            "depth",
            "and `width` give more than about 4 million parameters",
        )
    }

    fn check_methods(&self) -> Result<(), String> {
        list("methods", &self.methods, "methods", |_| true)?;
        for (prefix, degrees, nodes) in
            [("", &self.degrees, &self.nodes), ("lpi_", &self.lpi_degrees, &self.lpi_nodes)]
        {
            let range = format!("degrees from 1 to {}", Lattice::MAX_DEGREE);
            list(&format!("{prefix}degrees"), degrees, &range, |degree| {
                Lattice::with_cells(degree, degree).is_ok()
            })?;
            let (key, range) =
                (format!("{prefix}nodes"), format!("counts from 2 to {}", Lattice::MAX_NODES));
            list(&key, nodes, &range, |nodes| Lattice::with_nodes(1, nodes).is_ok())?;
            require(
                nodes.iter().max() > degrees.iter().min(),
                &key,
                "must hold a count above some degree",
            )?;
        }
        list("steps", &self.steps, "positive numbers", is_positive)?;
        list("stochastic_steps", &self.stochastic_steps, "positive numbers", is_positive)?;
        list("momentum", &self.momentum, "numbers from 0 to below 1", |beta| {
            (0.0..1.0).contains(&beta)
        })?;
        require((1..=1000).contains(&self.seeds), "seeds", "must be from 1 to 1000")?;
        require(self.batch.get() <= 1 << 20, "batch", "must be at most 1048576")?;
        let runs = |name: &String| self.methods.iter().any(|method| method.name() == name);
        require(
            self.published.keys().all(runs),
            "published",
            "names a method that is not in `methods`",
        )
    }

    fn check_goal(&self) -> Result<(), String> {
        let Some(seconds) = self.seconds else {
            require(!self.loss().is_network(), "seconds", "is needed for a network")?;
            let timed_only = self.tuning_seconds.is_some()
                || !self.marks.is_empty()
                || !self.published.is_empty();
            require(!timed_only, "tuning_seconds", "and `marks` and `published` need `seconds`")?;
            list(
                "epsilon",
                &self.epsilon,
                "numbers from 1e-14, below which rounding hides the gap",
                |epsilon| epsilon >= 1e-14 && epsilon.is_finite(),
            )?;
            require(
                self.focus.is_none_or(|focus| self.epsilon.contains(&focus)),
                "focus",
                "must be one of `epsilon`",
            )?;
            require(
                (1..=10_000_000).contains(&self.max_iterations),
                "max_iterations",
                "must be from 1 to 1e7",
            )?;
            require(
                (1..=1 << 40).contains(&self.max_samples),
                "max_samples",
                "must be from 1 to 2^40",
            )?;
            let plannable = |l| {
                (1..=12).contains(&l)
                    && self.loss().is_convex()
                    && self.l2 > 0.0
                    && self.methods.contains(&Method::PpiGd)
            };
            return require(
                self.theory_smoothness.is_none_or(plannable),
                "theory_smoothness",
                "must be from 1 to 12, with ppi-gd, a convex loss and a positive `l2`",
            );
        };
        let duration = |seconds: f64| (1e-3..=1e6).contains(&seconds);
        require(duration(seconds), "seconds", "must be from 0.001 to 1e6")?;
        require(
            self.tuning_seconds.is_none_or(duration),
            "tuning_seconds",
            "must be from 0.001 to 1e6",
        )?;
        require(
            self.marks.len() <= MAX_LIST
                && self.marks.iter().all(|&mark| mark > 0.0 && mark <= seconds),
            "marks",
            "must be times within `seconds`",
        )?;
        require(
            self.n.len() <= 1 && self.dim.len() <= 1,
            "n",
            "and `dim` must be single values with `seconds`",
        )?;
        let accuracy_only =
            !self.epsilon.is_empty() || self.focus.is_some() || self.theory_smoothness.is_some();
        require(
            !accuracy_only,
            "epsilon",
            "and `focus` and `theory_smoothness` cannot go with `seconds`",
        )
    }
}
