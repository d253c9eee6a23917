//! A sweep from the library, with one's own oracle and optimisers.

use std::num::NonZeroUsize;
use std::path::Path;

use crate::data::Span;
use crate::grid::Grid;
use crate::loss::Oracle;
use crate::optim::{Kind, Optimiser};
use crate::points::{Batch, Points};
use crate::report;
use crate::sweep::{
    Execution, Loss, Method, Own, OwnOptimiser, Sweep, USUAL_EPSILONS, USUAL_METHODS, Workload,
};

/// Why a [`Comparison`] cannot run, or its report cannot be written.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ComparisonError(String);

impl ComparisonError {
    fn of(cause: impl ToString) -> Self {
        Self(cause.to_string())
    }
}

/// How one method fared at one accuracy.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// The method's name.
    pub method: String,
    /// The accuracy.
    pub epsilon: f64,
    /// The oracle calls at its best setting, as the median over seeds. `None` where it did not get there,
    /// or where the optimum cannot be trusted, which the report then says.
    pub calls: Option<u64>,
}

/// The comparison that `sweep --data` makes, for any [`Oracle`] and any [`Optimiser`].
///
/// The optimum is found first, by L-BFGS and Newton's method on all rows. Measuring each run costs many more passes, so where the
/// oracle is dear, compare on a sample.
///
/// ```
/// use ppigd::{Comparison, LinearLoss, Link, Points};
///
/// let x: Vec<f64> = (0..500).map(|i| f64::from(i) / 500.0).collect();
/// let y = x.iter().map(|x| x * x).collect();
/// let (data, loss) = (Points::from_columns(vec![x, y])?, LinearLoss::new(Link::Ridge, 1, 0.0));
/// # let folder = tempfile::tempdir()?;
/// let standings = Comparison::new("parabola", &data, &loss, &[0.0, 0.0])
///     .with_methods(&["moments-lbfgs", "lbfgs"])
///     .with_epsilons(&[1e-8])
///     .write_report(folder.path())?;
/// assert!(standings[0].calls.unwrap() < standings[1].calls.unwrap());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Comparison<'a> {
    data: &'a Points,
    oracle: &'a dyn Oracle,
    workload: Workload,
    methods: Option<Vec<String>>,
    optimisers: Vec<OwnOptimiser<'a>>,
}

impl<'a> Comparison<'a> {
    /// The usual methods from `start`, on a loss that is taken to be convex, to gaps of 1e-2 down to 1e-6.
    ///
    /// The data may be in any units. A last column that holds only 0 and 1 is taken for labels.
    pub fn new(name: &str, data: &'a Points, oracle: &'a dyn Oracle, start: &[f64]) -> Self {
        let mut workload = Workload { name: name.to_owned(), ..Workload::default() };
        workload.model.loss = Some(Loss::Own { is_convex: true });
        workload.model.start = start.to_vec();
        workload.accuracy.epsilon = USUAL_EPSILONS.to_vec();
        Self { data, oracle, workload, methods: None, optimisers: Vec::new() }
    }

    /// Only these methods, named as in a spec. A deterministic optimiser of your own pairs with the rules too, as in `ppi-mine`.
    pub fn with_methods(self, names: &[&str]) -> Self {
        Self { methods: Some(names.iter().map(|&name| name.to_owned()).collect()), ..self }
    }

    /// These accuracies.
    pub fn with_epsilons(mut self, epsilons: &[f64]) -> Self {
        self.workload.accuracy.epsilon = epsilons.to_vec();
        self
    }

    /// The steps that deterministic methods are tuned over, in units of `1 / L`. Without this it is 1 alone.
    pub fn with_steps(mut self, steps: &[f64]) -> Self {
        self.workload.search.steps = steps.to_vec();
        self
    }

    /// For a loss that is not convex: an accuracy then bounds the gradient's norm, and not the gap.
    pub fn without_convexity(mut self) -> Self {
        self.workload.model.loss = Some(Loss::Own { is_convex: false });
        self
    }

    /// Adds a deterministic optimiser. `start` makes one for some weighted points and a step size.
    pub fn with_optimiser(
        mut self,
        name: &'static str,
        start: impl for<'b> Fn(Batch<'b>, f64) -> Box<dyn Optimiser + 'b> + Sync + 'a,
    ) -> Self {
        self.optimisers.push(OwnOptimiser {
            name,
            kind: Kind::Stepped,
            start: Box::new(move |points, _, step, _| start(points, step)),
        });
        self
    }

    /// Adds a stochastic optimiser. `start` makes one for all rows, a step size and a seed. The step is tuned as SGD's is.
    pub fn with_stochastic_optimiser(
        mut self,
        name: &'static str,
        start: impl for<'b> Fn(&'b Points, f64, u64) -> Box<dyn Optimiser + 'b> + Sync + 'a,
    ) -> Self {
        self.optimisers.push(OwnOptimiser {
            name,
            kind: Kind::Stochastic,
            start: Box::new(move |_, rows, step, seed| start(rows, step, seed)),
        });
        self
    }

    fn checked_workload(&self) -> Result<Workload, String> {
        let (given, parameters) = (self.workload.model.start.len(), self.oracle.parameters());
        if given != parameters || given == 0 {
            return Err(format!(
                "the start has {given} entries, and the oracle {parameters} parameters"
            ));
        }
        if self.data.dimension() > Grid::MAX_DIMENSION {
            return Err(format!(
                "the data have {} columns, and the limit is {}",
                self.data.dimension(),
                Grid::MAX_DIMENSION
            ));
        }
        if let Some(axis) = Span::first_not_finite(self.data.columns()) {
            return Err(format!("column {} of the data is not finite", axis + 1));
        }
        let own = self.optimisers.iter().map(|own| own.name);
        let names: Vec<&str> = match &self.methods {
            Some(names) => names.iter().map(String::as_str).collect(),
            None => own.chain(USUAL_METHODS.iter().copied()).collect(),
        };
        let methods = names.iter().map(|name| Method::named(name, &self.optimisers));
        let mut workload = self.workload.clone();
        workload.search.methods = methods.collect::<Result<_, _>>()?;
        Ok(workload)
    }

    /// Runs it, on as many threads as rayon's current pool has, and writes the report into a folder of its
    /// name in `out`. The standings come method by method, each from the loosest accuracy.
    pub fn write_report(&self, out: impl AsRef<Path>) -> Result<Vec<Standing>, ComparisonError> {
        self.run(out.as_ref())
    }

    fn run(&self, out: &Path) -> Result<Vec<Standing>, ComparisonError> {
        let own = Own { oracle: self.oracle, optimisers: &self.optimisers };
        let workload = self.checked_workload().map_err(ComparisonError)?;
        let sweep = Sweep::of_own(workload, self.data.clone(), own).map_err(ComparisonError::of)?;
        let folder = out.join(&sweep.spec.name);
        report::sweep::check_destination(&sweep.spec, &folder, &[]).map_err(ComparisonError::of)?;
        let threads = NonZeroUsize::new(rayon::current_num_threads()).unwrap_or(NonZeroUsize::MIN);
        let finished = sweep
            .run(&Execution { threads, resume: None, shard: None })
            .map_err(ComparisonError::of)?
            .reviewed();
        report::sweep::report(&sweep.spec, &finished)
            .write(&folder)
            .map_err(ComparisonError::of)?;
        let mut standings = Vec::new();
        for (cell, result) in &finished {
            standings.extend(cell.workload.accuracy.epsilon.iter().map(|&epsilon| {
                Standing {
                    method: cell.label.clone(),
                    epsilon,
                    calls: result
                        .as_ref()
                        .and_then(|it| report::sweep::median_calls(cell, &it.runs, epsilon)),
                }
            }));
        }
        Ok(standings)
    }
}

impl std::fmt::Debug for Comparison<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Comparison")
            .field("name", &self.workload.name)
            .finish_non_exhaustive()
    }
}
