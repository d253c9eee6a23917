//! Real runs of PPI-GD on a loss whose constants are known exactly.
//!
//! `f(x; theta)` is the sum over `i` of `a_i theta_i^2 / 2 + b theta_i^2 / (1 + theta_i^2) - theta_i c(x)`,
//! with `c(x) = L_h (x_1^(l+1) + ... + x_d^(l+1)) / (l+1)!`. The middle term's curvature lies in `[-b/2, 2b]`.

use num_traits::ToPrimitive;

use super::Failure;
use crate::bounds::convergence::{Budget, Convex, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::paper::HolderClass;
use crate::bounds::plan::Plan;
use crate::exact::algorithm::from_float;
use crate::exact::{Fraction, Number, Rational, factorial, integer, ratio};
use crate::fast::{Quadrature, SparsePatches};
use crate::grid::{Grid, Lattice};
use crate::loss::{Counter, Oracle};
use crate::optim::{Descent, Optimiser, Schedule};
use crate::points::{Batch, Points};

/// With `gamma = 0.49`, this many rows meet the theorems' bound on `d` up to `d = 3`.
const ROWS: usize = 1000;

/// The least value of `exp(log(n)^(2 gamma))` that the theorems' hypothesis on `d` allows.
pub(super) fn least_growth(dimension: usize) -> Interval {
    Interval::of(2).pow(dimension * dimension)
}

/// The classes that the theorems are run on. All have `l >= d >= 2`.
pub(super) fn classes() -> impl Iterator<Item = HolderClass> {
    [(2, 2, 2), (2, 3, 18), (2, 4, 0), (3, 3, 1)].into_iter().map(
        |(dimension, smoothness, holder)| HolderClass {
            dimension,
            smoothness,
            holder: integer(holder),
        },
    )
}

pub(super) fn describe(class: &HolderClass) -> String {
    format!("d={} l={} L_h={}", class.dimension, class.smoothness, class.holder)
}

pub(super) struct Testbed {
    pub(super) class: HolderClass,
    /// `a_i`, ascending.
    pub(super) curvatures: [f64; 2],
    /// `b`.
    pub(super) bump: f64,
    /// Every entry of `theta_0`.
    pub(super) start: f64,
}

/// What a run ended with.
pub(super) struct Run {
    pub(super) last: Vec<f64>,
    pub(super) flattest: Vec<f64>,
    pub(super) calls: Rational,
    /// `T (max(m, l) + 1)^d`.
    pub(super) planned_calls: Rational,
}

impl Testbed {
    /// Strongly convex problems: two condition numbers and two accuracies for each class.
    pub(super) fn convex_cases() -> Result<Vec<(Self, Convex)>, Failure> {
        let mut cases = Vec::new();
        for class in classes() {
            for (curvatures, epsilon) in
                [([1.0, 2.0], ratio(1, 100_000)), ([0.125, 4.0], ratio(1, 1000))]
            {
                let testbed = Self { class: class.clone(), curvatures, bump: 0.0, start: -1.0 };
                let convex = testbed.convex(epsilon)?;
                cases.push((testbed, convex));
            }
        }
        Ok(cases)
    }

    fn data(&self) -> Result<Points, Failure> {
        let column = |axis: usize| {
            (0..ROWS).map(|row| (row * (row + axis) % [59, 61, 64][axis]) as f64 / 64.0).collect()
        };
        Ok(Points::from_columns((0..self.class.dimension).map(column).collect())?)
    }

    /// The mean of `c(x)` over the data.
    fn mean_pull(&self) -> Result<Rational, Failure> {
        let power = self.class.smoothness + 1;
        let sum = Fraction::total(
            self.data()?
                .columns()
                .concat()
                .into_iter()
                .map(|x| from_float::<Fraction>(x).power(power)),
        );
        Ok(sum.exact() * &self.class.holder / integer(factorial(power) * ROWS))
    }

    /// `(a_i, theta_i)`, exactly.
    fn entries(&self, theta: &[f64]) -> Vec<(Rational, Rational)> {
        self.curvatures.iter().zip(theta).map(|(&a, &theta)| (exactly(a), exactly(theta))).collect()
    }

    /// `F(theta) - F*` where `b = 0`, and an upper bound otherwise.
    pub(super) fn gap(&self, theta: &[f64]) -> Result<Rational, Failure> {
        let (pull, bump) = (self.mean_pull()?, exactly(self.bump));
        let term = |(a, theta): (Rational, Rational)| {
            (&a * &theta - &pull).pow(2) / (integer(2) * a)
                + &bump * theta.pow(2) / (integer(1) + theta.pow(2))
        };
        Ok(self.entries(theta).into_iter().map(term).sum())
    }

    /// `|grad F(theta)|^2`.
    pub(super) fn squared_gradient(&self, theta: &[f64]) -> Result<Rational, Failure> {
        let (pull, bump) = (self.mean_pull()?, exactly(self.bump));
        let term = |(a, theta): (Rational, Rational)| {
            (a * &theta + integer(2) * &bump * &theta / (integer(1) + theta.pow(2)).pow(2) - &pull)
                .pow(2)
        };
        Ok(self.entries(theta).into_iter().map(term).sum())
    }

    /// The theorems' `c`. Every stationary point has `|theta_i| <= mean c(x) / a_i`.
    pub(super) fn start_distance(&self) -> Result<Rational, Failure> {
        Ok(exactly(self.start.abs()) + self.mean_pull()? / exactly(self.curvatures[0]))
    }

    fn lipschitz(&self) -> f64 {
        self.curvatures[1] + 2.0 * self.bump
    }

    pub(super) fn objective(&self, epsilon: Rational) -> Result<Objective, Failure> {
        Ok(Objective {
            lipschitz: exactly(self.lipschitz()),
            parameters: 2,
            gap: self.gap(&[self.start; 2])?,
            epsilon,
        })
    }

    pub(super) fn convex(&self, epsilon: Rational) -> Result<Convex, Failure> {
        Ok(Convex::new(self.objective(epsilon)?, exactly(self.curvatures[0]))?)
    }

    /// Runs the fast path on Lemma 6's grid, with the step `1 / (divisor L)`.
    pub(super) fn run(&self, budget: &Budget, divisor: f64) -> Result<Run, Failure> {
        let plan = Plan::paper(&self.class, &budget.tolerance);
        let lattice = Lattice::with_cells(plan.degree, usize::try_from(&plan.cells)?)?;
        let grid = Grid::uniform(self.class.dimension, lattice)?;
        let rule = Quadrature::new(&grid, &self.data()?, SparsePatches::Interpolate)?;
        let step = Schedule::Constant(1.0 / (divisor * self.lipschitz()));
        let (mut descent, mut oracle) =
            (Descent::new(rule.batch(), step).keeping_flattest(), Counter::new(self));
        let mut last = vec![self.start; 2];
        (0..u64::try_from(&budget.iterations)?).for_each(|_| descent.step(&mut oracle, &mut last));
        let flattest = descent.flattest().unwrap_or(&last).to_vec();
        let planned_calls = integer(&budget.iterations * plan.calls_per_iteration);
        Ok(Run { last, flattest, calls: integer(oracle.calls()), planned_calls })
    }

    /// The batch's total weight, and its weighted sum of `c(x)`.
    fn pull(&self, batch: Batch<'_>) -> (f64, f64) {
        let power = self.class.smoothness + 1;
        let scale = (&self.class.holder / integer(factorial(power))).to_f64().unwrap_or(f64::NAN);
        let powers = |row: usize| {
            (0..batch.dimension())
                .map(move |axis| (0..power).map(|_| batch.column(axis)[row]).product::<f64>())
        };
        (0..batch.rows()).fold((0.0, 0.0), |(mass, pull), row| {
            (mass + batch.weight(row), pull + batch.weight(row) * scale * powers(row).sum::<f64>())
        })
    }
}

fn exactly(value: f64) -> Rational {
    from_float::<Fraction>(value).exact()
}

impl Oracle for Testbed {
    fn parameters(&self) -> usize {
        self.curvatures.len()
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        let (mass, pull) = self.pull(batch);
        let term =
            |(a, t): (&f64, &f64)| mass * t * t * (a / 2.0 + self.bump / (1.0 + t * t)) - t * pull;
        self.curvatures.iter().zip(theta).map(term).sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        let (mass, pull) = self.pull(batch);
        for ((sum, a), t) in sum.iter_mut().zip(self.curvatures).zip(theta) {
            *sum += mass * t * (a + 2.0 * self.bump / ((1.0 + t * t) * (1.0 + t * t))) - pull;
        }
    }
}
