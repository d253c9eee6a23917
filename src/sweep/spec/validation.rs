//! The rules that a workload must meet, each named by its key.

use super::loss::Loss;
use super::workload::{MAX_SEEDS, Workload};
use crate::formula::Formula;
use crate::grid::{Grid, Lattice};
use crate::sweep::cells::results::LEAST_EPSILON;

/// The most numbers in one synthetic data set: 2 GiB.
const MAX_NUMBERS: usize = 1 << 28;
const MAX_PARAMETERS: usize = 1 << 22;
const MAX_LIST: usize = 64;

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
    /// Fills in the defaults that depend on other keys, and names the first key that is wrong.
    pub(crate) fn validated(mut self) -> Result<Self, String> {
        if self.search.steps.is_empty() {
            self.search.steps = vec![if self.is_timed() { 0.2 } else { 1.0 }];
        }
        if self.search.stochastic_steps.is_empty() {
            let ladder =
                [-3, -1, -5, 1, -7, -9].map(|exponent| libm::ldexp(1.0, exponent)).to_vec();
            self.search.stochastic_steps =
                if self.is_timed() { self.search.steps.clone() } else { ladder };
        }
        self.accuracy.epsilon.sort_by(|a, b| b.total_cmp(a));
        self.timing.marks.sort_by(f64::total_cmp);
        self.data.n.sort_unstable();
        self.data.dim.sort_unstable();
        require(!self.name.trim().is_empty(), "name", "is missing")?;
        require(
            self.model.loss.is_some() || self.model.formula.is_some(),
            "loss",
            "is missing, and so is `formula`",
        )?;
        require(
            self.model.loss.is_none() || self.model.formula.is_none(),
            "loss",
            "and `formula` cannot go together",
        )?;
        if let Some(text) = &self.model.formula {
            text.parse::<Formula>().map_err(|error| error.to_string())?;
            // It is settled once the data are known.
            self.model.loss = Some(Loss::Formula { is_convex: false });
        }
        self.check_data()
            .and(self.check_model())
            .and(self.check_methods())
            .and(self.check_goal())?;
        Ok(self)
    }

    fn check_data(&self) -> Result<(), String> {
        if matches!(self.loss(), Loss::Own { .. }) {
            return Ok(());
        }
        require(
            self.data.generator.is_some() != self.data.file.is_some(),
            "data",
            "or `file` must be given, and not both",
        )?;
        let Some(generator) = self.data.generator else {
            require(self.data.target.is_some(), "target", "is missing")?;
            require(
                self.data.n.is_empty() && self.data.dim.is_empty(),
                "n",
                "and `dim` come from the file, and cannot be set",
            )?;
            require(
                self.data.input.is_some() == self.data.validation.is_some(),
                "input",
                "and `validation` go together",
            )?;
            let identifiable =
                self.is_timed() && self.loss().is_network() && self.data.features.is_empty();
            return require(
                self.data.input.is_none() || identifiable,
                "input",
                "needs `seconds`, a network, and no `features`",
            );
        };
        let of_files = self.data.target.is_some()
            || self.data.input.is_some()
            || self.data.validation.is_some()
            || !self.data.features.is_empty();
        require(!of_files, "target", "and `features`, `input` and `validation` need a `file`")?;
        list(
            "dim",
            &self.data.dim,
            &format!("dimensions from 2 to {}", Grid::MAX_DIMENSION),
            |dim| (2..=Grid::MAX_DIMENSION).contains(&dim),
        )?;
        let most = MAX_NUMBERS / self.data.dim.last().unwrap_or(&1);
        list("n", &self.data.n, &format!("sizes from 2 to {most}"), |n| (2..=most).contains(&n))?;
        require(
            generator.has_labels() || !self.loss().needs_labels(),
            "data",
            "must have labels for this loss",
        )?;
        require(
            is_positive(self.data.noise) && self.data.noise <= 1e6,
            "noise",
            "must be above 0 and at most 1e6",
        )
    }

    fn check_model(&self) -> Result<(), String> {
        require(
            self.model.l2 == 0.0 || is_positive(self.model.l2),
            "l2",
            "must be finite and not negative",
        )?;
        require(self.model.l2 == 0.0 || !self.loss().is_network(), "l2", "is not for networks")?;
        let is_built_in = self.loss().is_linear() || self.loss().is_network();
        require(self.model.start.is_empty() || !is_built_in, "start", "needs a `formula`")?;
        require(
            self.model.start.iter().all(|entry| entry.is_finite()),
            "start",
            "must hold finite numbers",
        )?;
        require(
            self.model.convex.is_none() || self.model.formula.is_some(),
            "convex",
            "needs a `formula`",
        )?;
        let has_units = self.model.formula.is_some() && self.data.file.is_some();
        require(!self.data.unscaled || has_units, "unscaled", "needs a `formula` and a `file`")?;
        require(
            self.model.formula.is_none() || self.data.dim.len() <= 1,
            "dim",
            "must be a single value with a `formula`",
        )?;
        let size = self
            .model
            .width
            .get()
            .saturating_add(Grid::MAX_DIMENSION)
            .saturating_mul(self.model.width.get())
            .saturating_mul(self.model.depth.get());
        require(
            size <= MAX_PARAMETERS,
            "depth",
            "and `width` give more than about 4 million parameters",
        )
    }

    fn check_methods(&self) -> Result<(), String> {
        list("methods", &self.search.methods, "methods", |_| true)?;
        for (prefix, degrees, nodes) in [
            ("", &self.search.degrees, &self.search.nodes),
            ("lpi_", &self.search.lpi_degrees, &self.search.lpi_nodes),
        ] {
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
        list("steps", &self.search.steps, "positive numbers", is_positive)?;
        list("stochastic_steps", &self.search.stochastic_steps, "positive numbers", is_positive)?;
        list("momentum", &self.search.momentum, "numbers from 0 to below 1", |beta| {
            (0.0..1.0).contains(&beta)
        })?;
        list("points", &self.search.points, "counts from 1 to 1048576", |points| {
            (1..=1 << 20).contains(&points)
        })?;
        if !self.search.moment_degrees.is_empty() {
            let range = format!("degrees from 1 to {}", Lattice::MAX_DEGREE);
            list("moment_degrees", &self.search.moment_degrees, &range, |degree| {
                (1..=Lattice::MAX_DEGREE).contains(&degree)
            })?;
        }
        require((1..=MAX_SEEDS).contains(&self.search.seeds), "seeds", "must be from 1 to 1000")?;
        require(i64::try_from(self.search.seed).is_ok(), "seed", "must be below 2^63")?;
        require(self.search.batch.get() <= 1 << 20, "batch", "must be at most 1048576")?;
        let runs = |name: &String| self.search.methods.iter().any(|method| method.is(name));
        require(
            self.timing.published.keys().all(runs),
            "published",
            "names a method that is not in `methods`",
        )
    }

    fn check_goal(&self) -> Result<(), String> {
        let Some(seconds) = self.timing.seconds else {
            require(!self.loss().is_network(), "seconds", "is needed for a network")?;
            let timed_only = self.timing.tuning_seconds.is_some()
                || !self.timing.marks.is_empty()
                || !self.timing.published.is_empty();
            require(!timed_only, "tuning_seconds", "and `marks` and `published` need `seconds`")?;
            // A loss of the user's own may have any scale.
            let (least, what) = match self.loss().is_linear() {
                true => (LEAST_EPSILON, "numbers from 1e-14, below which rounding hides the gap"),
                false => (f64::MIN_POSITIVE, "positive numbers"),
            };
            list("epsilon", &self.accuracy.epsilon, what, |it| it >= least && it.is_finite())?;
            require(
                self.accuracy.focus.is_none_or(|focus| self.accuracy.epsilon.contains(&focus)),
                "focus",
                "must be one of `epsilon`",
            )?;
            require(
                (1..=10_000_000).contains(&self.accuracy.max_iterations),
                "max_iterations",
                "must be from 1 to 1e7",
            )?;
            require(
                (1..=1 << 40).contains(&self.accuracy.max_samples),
                "max_samples",
                "must be from 1 to 2^40",
            )?;
            require(self.accuracy.max_passes != Some(0), "max_passes", "must be at least 1")?;
            let plannable = |l| {
                (1..=12).contains(&l)
                    && matches!(self.loss(), Loss::Ridge | Loss::Logistic)
                    && self.model.l2 > 0.0
                    && self.search.methods.iter().any(|method| method.is("ppi-gd"))
            };
            return require(
                self.accuracy.theory_smoothness.is_none_or(plannable),
                "theory_smoothness",
                "must be from 1 to 12, with ppi-gd, a convex built-in loss and a positive `l2`",
            );
        };
        let duration = |seconds: f64| (1e-3..=1e6).contains(&seconds);
        require(duration(seconds), "seconds", "must be from 0.001 to 1e6")?;
        require(
            self.timing.tuning_seconds.is_none_or(duration),
            "tuning_seconds",
            "must be from 0.001 to 1e6",
        )?;
        require(
            self.timing.marks.len() <= MAX_LIST
                && self.timing.marks.iter().all(|&mark| mark > 0.0 && mark <= seconds),
            "marks",
            "must be times within `seconds`",
        )?;
        require(
            self.data.n.len() <= 1 && self.data.dim.len() <= 1,
            "n",
            "and `dim` must be single values with `seconds`",
        )?;
        let accuracy_only = !self.accuracy.epsilon.is_empty()
            || self.accuracy.focus.is_some()
            || self.accuracy.theory_smoothness.is_some();
        require(
            !accuracy_only,
            "epsilon",
            "and `focus` and `theory_smoothness` cannot go with `seconds`",
        )
    }
}
