//! The rules that a workload must meet, each named by its key.

use super::loss::Loss;
use super::workload::{MAX_SEEDS, Workload};
use crate::formula::Formula;
use crate::grid::{Grid, Lattice};
use crate::message::Message;
use crate::sweep::cells::results::LEAST_EPSILON;

/// The most numbers in one synthetic data set: 2 GiB.
const MAX_NUMBERS: usize = 1 << 28;
const MAX_PARAMETERS: usize = 1 << 22;
const MAX_LIST: usize = 64;

/// Fails unless `holds`, with the message `key` followed by `rule`. Any other key in `rule` goes in backticks.
fn require(holds: bool, key: &'static str, rule: &'static str) -> Result<(), Message> {
    if holds { Ok(()) } else { Err(Message::key(key) + " " + Message::with_keys(rule)) }
}

/// A list of 1 to [`MAX_LIST`] different values that all pass `test`.
fn list<T: PartialEq + Copy>(
    key: &'static str,
    values: &[T],
    what: &str,
    test: impl Fn(T) -> bool,
) -> Result<(), Message> {
    if !(1..=MAX_LIST).contains(&values.len()) {
        return Err(Message::key(key) + format!(" must list 1 to {MAX_LIST} values"));
    }
    if !values.iter().all(|&value| test(value)) {
        return Err(Message::key(key) + " must hold " + what);
    }
    let are_distinct = values.iter().enumerate().all(|(i, value)| !values[..i].contains(value));
    require(are_distinct, key, "lists a value twice")
}

fn is_positive(value: f64) -> bool {
    value > 0.0 && value.is_finite()
}

impl Workload {
    /// Fills in the defaults that depend on other keys, and names the first key that is wrong.
    pub(crate) fn validated(mut self) -> Result<Self, Message> {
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
            // Convexity is settled later, once the data are known.
            self.model.loss = Some(Loss::Formula { is_convex: false });
        }
        self.check_data()
            .and(self.check_model())
            .and(self.check_methods())
            .and(self.check_goal())?;
        Ok(self)
    }

    fn check_data(&self) -> Result<(), Message> {
        let Self { data, .. } = self;
        if matches!(self.loss(), Loss::Own { .. }) {
            return Ok(());
        }
        require(
            data.generator.is_some() != data.file.is_some(),
            "data",
            "or `file` must be given, and not both",
        )?;
        let Some(generator) = data.generator else {
            require(data.target.is_some(), "target", "is missing")?;
            require(
                data.n.is_empty() && data.dim.is_empty(),
                "n",
                "and `dim` come from the file, and cannot be set",
            )?;
            require(
                data.input.is_some() == data.validation.is_some(),
                "input",
                "and `validation` go together",
            )?;
            let identifiable =
                self.is_timed() && self.loss().is_network() && data.features.is_empty();
            return require(
                data.input.is_none() || identifiable,
                "input",
                "needs `seconds`, a network, and no `features`",
            );
        };
        let of_files = data.target.is_some()
            || data.input.is_some()
            || data.validation.is_some()
            || !data.features.is_empty();
        require(!of_files, "target", "and `features`, `input` and `validation` need a `file`")?;
        list("dim", &data.dim, &format!("dimensions from 2 to {}", Grid::MAX_DIMENSION), |dim| {
            (2..=Grid::MAX_DIMENSION).contains(&dim)
        })?;
        let most = MAX_NUMBERS / data.dim.last().unwrap_or(&1);
        list("n", &data.n, &format!("sizes from 2 to {most}"), |n| (2..=most).contains(&n))?;
        require(
            generator.has_labels() || !self.loss().needs_labels(),
            "data",
            "must have labels for this loss",
        )?;
        require(
            is_positive(data.noise) && data.noise <= 1e6,
            "noise",
            "must be above 0 and at most 1e6",
        )
    }

    fn check_model(&self) -> Result<(), Message> {
        let Self { data, model, .. } = self;
        require(model.l2 == 0.0 || is_positive(model.l2), "l2", "must be finite and not negative")?;
        require(model.l2 == 0.0 || !self.loss().is_network(), "l2", "is not for networks")?;
        let is_built_in = self.loss().is_linear() || self.loss().is_network();
        require(model.start.is_empty() || !is_built_in, "start", "needs a `formula`")?;
        require(
            model.start.iter().all(|entry| entry.is_finite()),
            "start",
            "must hold finite numbers",
        )?;
        require(model.convex.is_none() || model.formula.is_some(), "convex", "needs a `formula`")?;
        let has_units = model.formula.is_some() && data.file.is_some();
        require(!data.unscaled || has_units, "unscaled", "needs a `formula` and a `file`")?;
        require(
            model.formula.is_none() || data.dim.len() <= 1,
            "dim",
            "must be a single value with a `formula`",
        )?;
        let size = model
            .width
            .get()
            .saturating_add(Grid::MAX_DIMENSION)
            .saturating_mul(model.width.get())
            .saturating_mul(model.depth.get());
        require(
            size <= MAX_PARAMETERS,
            "depth",
            "and `width` give more than about 4 million parameters",
        )
    }

    fn check_methods(&self) -> Result<(), Message> {
        let Self { search, .. } = self;
        list("methods", &search.methods, "methods", |_| true)?;
        for ((degrees_key, degrees), (nodes_key, nodes)) in [
            (("degrees", &search.degrees), ("nodes", &search.nodes)),
            (("lpi_degrees", &search.lpi_degrees), ("lpi_nodes", &search.lpi_nodes)),
        ] {
            let range = format!("degrees from 1 to {}", Lattice::MAX_DEGREE);
            list(degrees_key, degrees, &range, |degree| {
                Lattice::with_cells(degree, degree).is_ok()
            })?;
            let range = format!("counts from 2 to {}", Lattice::MAX_NODES);
            list(nodes_key, nodes, &range, |nodes| Lattice::with_nodes(1, nodes).is_ok())?;
            let has_a_grid = nodes.iter().max() > degrees.iter().min();
            require(has_a_grid, nodes_key, "must hold a count above some degree")?;
        }
        list("steps", &search.steps, "positive numbers", is_positive)?;
        list("stochastic_steps", &search.stochastic_steps, "positive numbers", is_positive)?;
        list("momentum", &search.momentum, "numbers from 0 to below 1", |beta| {
            (0.0..1.0).contains(&beta)
        })?;
        list("points", &search.points, "counts from 1 to 1048576", |points| {
            (1..=1 << 20).contains(&points)
        })?;
        if !search.moment_degrees.is_empty() {
            let range = format!("degrees from 1 to {}", Lattice::MAX_DEGREE);
            list("moment_degrees", &search.moment_degrees, &range, |degree| {
                (1..=Lattice::MAX_DEGREE).contains(&degree)
            })?;
        }
        require((1..=MAX_SEEDS).contains(&search.seeds), "seeds", "must be from 1 to 1000")?;
        require(i64::try_from(search.seed).is_ok(), "seed", "must be below 2^63")?;
        require(search.batch.get() <= 1 << 20, "batch", "must be at most 1048576")?;
        let runs = |name: &String| search.methods.iter().any(|method| method.is(name));
        require(
            self.timing.published.keys().all(runs),
            "published",
            "names a method that is not in `methods`",
        )
    }

    fn check_goal(&self) -> Result<(), Message> {
        let Self { accuracy, timing, .. } = self;
        let Some(seconds) = timing.seconds else {
            require(!self.loss().is_network(), "seconds", "is needed for a network")?;
            let timed_only = timing.tuning_seconds.is_some()
                || !timing.marks.is_empty()
                || !timing.published.is_empty();
            require(!timed_only, "tuning_seconds", "and `marks` and `published` need `seconds`")?;
            // A loss of the user's own may have any scale.
            let (least, what) = match self.loss().is_linear() {
                true => (LEAST_EPSILON, "numbers from 1e-14, below which rounding hides the gap"),
                false => (f64::MIN_POSITIVE, "positive numbers"),
            };
            list("epsilon", &accuracy.epsilon, what, |it| it >= least && it.is_finite())?;
            require(
                accuracy.focus.is_none_or(|focus| accuracy.epsilon.contains(&focus)),
                "focus",
                "must be one of `epsilon`",
            )?;
            require(
                (1..=10_000_000).contains(&accuracy.max_iterations),
                "max_iterations",
                "must be from 1 to 1e7",
            )?;
            require(
                (1..=1 << 40).contains(&accuracy.max_samples),
                "max_samples",
                "must be from 1 to 2^40",
            )?;
            require(accuracy.max_passes != Some(0), "max_passes", "must be at least 1")?;
            let plannable = |l| {
                (1..=12).contains(&l)
                    && matches!(self.loss(), Loss::Ridge | Loss::Logistic)
                    && self.model.l2 > 0.0
                    && self.search.methods.iter().any(|method| method.is("ppi-gd"))
            };
            return require(
                accuracy.theory_smoothness.is_none_or(plannable),
                "theory_smoothness",
                "must be from 1 to 12, with ppi-gd, a convex built-in loss and a positive `l2`",
            );
        };
        let duration = |seconds: f64| (1e-3..=1e6).contains(&seconds);
        require(duration(seconds), "seconds", "must be from 0.001 to 1e6")?;
        require(
            timing.tuning_seconds.is_none_or(duration),
            "tuning_seconds",
            "must be from 0.001 to 1e6",
        )?;
        require(
            timing.marks.len() <= MAX_LIST
                && timing.marks.iter().all(|&mark| mark > 0.0 && mark <= seconds),
            "marks",
            "must be times within `seconds`",
        )?;
        require(
            self.data.n.len() <= 1 && self.data.dim.len() <= 1,
            "n",
            "and `dim` must be single values with `seconds`",
        )?;
        let accuracy_only = !accuracy.epsilon.is_empty()
            || accuracy.focus.is_some()
            || accuracy.theory_smoothness.is_some();
        require(
            !accuracy_only,
            "epsilon",
            "and `focus` and `theory_smoothness` cannot go with `seconds`",
        )
    }
}
