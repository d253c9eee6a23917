//! Real runs of PPI-GD on a loss whose constants are known exactly.
//!
//! `f(x; theta)` is the sum over `i` of `a_i theta_i^2 / 2 + b theta_i^2 / (1 + theta_i^2) - theta_i c(x)`,
//! with `c(x) = L_h (x_1^(l+1) + ... + x_d^(l+1)) / (l+1)!`. The middle term's curvature lies in `[-b/2, 2b]`.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::evidence::Failure;
use super::problems::classes;
use crate::bounds::convergence::{Budget, Convex, Objective};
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
    /// `theta_0` and every later iterate.
    pub(super) iterates: Vec<Vec<f64>>,
    /// The iterate with the shortest estimated gradient.
    pub(super) flattest: Vec<f64>,
    pub(super) calls: Rational,
}

impl Run {
    pub(super) fn last(&self) -> &[f64] {
        self.iterates.last().expect("a run has a start")
    }
}

impl Testbed {
    /// A loss that is not convex.
    pub(super) fn bumpy(class: HolderClass) -> Self {
        Self { class, curvatures: [0.25, 0.25], bump: 1.0, start: -4.0 }
    }

    /// Strongly convex problems for each class: two condition numbers, and one that needs a single step.
    pub(super) fn convex_cases() -> Result<Vec<(Self, Convex)>, Failure> {
        let mut cases = Vec::new();
        for class in classes() {
            for (curvatures, epsilon) in [
                ([1.0, 2.0], ratio(1, 100_000)),
                ([0.125, 4.0], ratio(1, 1000)),
                ([1.0, 1.0009765625], ratio(1, 100)),
            ] {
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
    fn mean_c(&self) -> Result<Rational, Failure> {
        let power = self.class.smoothness + 1;
        // Each coordinate is a whole number of 64ths.
        let powers = |x: f64| BigInt::from((64.0 * x) as u8).pow(power as u32);
        let sum: BigInt = self.data()?.columns().iter().flatten().copied().map(powers).sum();
        let sum = integer(sum) / integer(64).pow(power as i32);
        Ok(sum * &self.class.holder / integer(factorial(power) * ROWS))
    }

    /// `(a_i, theta_i)`, exactly.
    fn entries(&self, theta: &[f64]) -> Vec<(Rational, Rational)> {
        self.curvatures.iter().zip(theta).map(|(&a, &theta)| (exactly(a), exactly(theta))).collect()
    }

    /// `F(theta) - F*` where `b = 0`, and an upper bound otherwise.
    pub(super) fn gap(&self, theta: &[f64]) -> Result<Rational, Failure> {
        let (c, bump) = (self.mean_c()?, exactly(self.bump));
        let term = |(a, theta): (Rational, Rational)| {
            (&a * &theta - &c).pow(2) / (integer(2) * a)
                + &bump * theta.pow(2) / (integer(1) + theta.pow(2))
        };
        Ok(self.entries(theta).into_iter().map(term).sum())
    }

    /// `|grad F(theta)|^2`.
    pub(super) fn squared_gradient(&self, theta: &[f64]) -> Result<Rational, Failure> {
        let (c, bump) = (self.mean_c()?, exactly(self.bump));
        let term = |(a, theta): (Rational, Rational)| {
            (a * &theta + integer(2) * &bump * &theta / (integer(1) + theta.pow(2)).pow(2) - &c)
                .pow(2)
        };
        Ok(self.entries(theta).into_iter().map(term).sum())
    }

    /// `|theta - theta*|^2`, where `b = 0`.
    pub(super) fn squared_distance(&self, theta: &[f64]) -> Result<Rational, Failure> {
        let c = self.mean_c()?;
        Ok(self.entries(theta).into_iter().map(|(a, theta)| (theta - &c / a).pow(2)).sum())
    }

    /// The theorems' `c`. Every stationary point has `|theta_i| <= mean c(x) / a_i`.
    pub(super) fn start_distance(&self) -> Result<Rational, Failure> {
        Ok(exactly(self.start.abs()) + self.mean_c()? / exactly(self.curvatures[0]))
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
        let mut theta = vec![self.start; 2];
        let mut iterates = vec![theta.clone()];
        for _ in 0..u64::try_from(&budget.iterations)? {
            descent.step(&mut oracle, &mut theta);
            iterates.push(theta.clone());
        }
        let flattest = descent.flattest().unwrap_or(&theta).to_vec();
        Ok(Run { iterates, flattest, calls: integer(oracle.calls()) })
    }

    /// The batch's total weight, and its weighted sum of `c(x)`.
    fn weighted_c(&self, batch: Batch<'_>) -> (f64, f64) {
        let power = self.class.smoothness + 1;
        let scale = (&self.class.holder / integer(factorial(power))).to_f64().unwrap_or(f64::NAN);
        let powers = |row: usize| {
            (0..batch.dimension())
                .map(move |axis| (0..power).map(|_| batch.column(axis)[row]).product::<f64>())
        };
        (0..batch.rows()).fold((0.0, 0.0), |(mass, c), row| {
            (mass + batch.weight(row), c + batch.weight(row) * scale * powers(row).sum::<f64>())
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
        let (mass, c) = self.weighted_c(batch);
        let term =
            |(a, t): (&f64, &f64)| mass * t * t * (a / 2.0 + self.bump / (1.0 + t * t)) - t * c;
        self.curvatures.iter().zip(theta).map(term).sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        let (mass, c) = self.weighted_c(batch);
        for ((sum, a), t) in sum.iter_mut().zip(self.curvatures).zip(theta) {
            *sum += mass * t * (a + 2.0 * self.bump / ((1.0 + t * t) * (1.0 + t * t))) - c;
        }
    }
}
