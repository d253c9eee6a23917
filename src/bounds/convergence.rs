//! The iteration counts, tolerances and call bounds of Theorems 7 and 9.

use num_bigint::BigInt;
use num_traits::Signed;
use thiserror::Error;

use super::interval::Interval;
use super::paper::{HolderClass, Tolerance};
use super::plan::Plan;
use crate::exact::{Rational, integer};

/// The largest condition number. It keeps the iteration count within 64 bits.
const MAX_CONDITION: u64 = 1_000_000_000_000_000;

/// What the theorems need to know of the objective.
#[derive(Debug, Clone)]
pub(crate) struct Objective {
    /// `L_l`.
    pub(crate) lipschitz: Rational,
    pub(crate) parameters: usize,
    /// At least `F(theta_0) - F*`.
    pub(crate) gap: Rational,
    pub(crate) epsilon: Rational,
}

#[derive(Debug, Error)]
#[error(
    "the convexity must be positive and below the Lipschitz constant, by a factor of at most 1e15"
)]
pub(crate) struct ConditionError;

/// An objective with a strong convexity constant `0 < mu < L`.
#[derive(Debug, Clone)]
pub(crate) struct Convex {
    pub(crate) objective: Objective,
    convexity: Rational,
}

/// How long to run, and how accurate each gradient entry must be.
#[derive(Debug, Clone)]
pub(crate) struct Budget {
    pub(crate) iterations: BigInt,
    pub(crate) tolerance: Tolerance,
}

impl Budget {
    /// `T (max(m, l) + 1)^d`, on Lemma 6's grid.
    pub(crate) fn calls(&self, class: &HolderClass) -> Rational {
        integer(&self.iterations * Plan::paper(class, &self.tolerance).calls_per_iteration)
    }
}

/// `(p / epsilon^power)^(d / 2l)`.
fn accuracy_factor(objective: &Objective, power: i32, class: &HolderClass) -> Interval {
    let base = Interval::from(integer(objective.parameters) / objective.epsilon.pow(power));
    base.pow(class.dimension).root(2 * class.smoothness)
}

/// Bounds `(max(m, l) + 1)^d` for `l >= 2` and any `delta^2` of at least `squared`.
fn calls_per_iteration_bound(class: &HolderClass, squared: &Rational) -> Interval {
    let root = Interval::from(class.holder.pow(2) / squared).root(2 * class.smoothness);
    let cells = Interval::of(2).pow(class.dimension) * root;
    (cells + Interval::of(class.smoothness + 1)).pow(class.dimension)
}

impl Convex {
    pub(crate) fn new(objective: Objective, convexity: Rational) -> Result<Self, ConditionError> {
        let lipschitz = &objective.lipschitz;
        let valid = convexity.is_positive()
            && convexity < *lipschitz
            && *lipschitz <= &convexity * integer(MAX_CONDITION);
        if valid { Ok(Self { objective, convexity }) } else { Err(ConditionError) }
    }

    /// `1 - 1 / sigma`.
    pub(crate) fn contraction(&self) -> Rational {
        integer(1) - &self.convexity / &self.objective.lipschitz
    }

    /// `(F(theta_0) - F* + p / (2 mu)) / epsilon`.
    pub(crate) fn reduction(&self) -> Rational {
        let Objective { parameters, gap, epsilon, .. } = &self.objective;
        (gap + integer(*parameters) / (integer(2) * &self.convexity)) / epsilon
    }

    /// The least `t >= 1` with `contraction^t * reduction <= 1`, and that power.
    /// A tie that 160 bits cannot settle goes to the larger `t`.
    fn least_iterations(&self, reduction: &Rational) -> (BigInt, Interval) {
        let suffices = |power: &Interval| &power.upper * reduction <= integer(1);
        let mut squares = vec![Interval::from(self.contraction())];
        while let Some(last) = squares.last().filter(|last| !suffices(last)) {
            squares.push(last.pow(2));
        }
        let (mut too_few, mut power) = (BigInt::from(0), Interval::of(1));
        for (bit, square) in squares.iter().enumerate().rev() {
            let more = power.clone() * square.clone();
            if !suffices(&more) {
                (too_few, power) = (too_few + (BigInt::from(1) << bit), more);
            }
        }
        (too_few + 1, power * squares.swap_remove(0))
    }

    /// The `T` and `delta` in the proof of Theorem 7.
    pub(crate) fn budget(&self) -> Budget {
        let (iterations, power) = self.least_iterations(&self.reduction());
        Budget { iterations, tolerance: Tolerance { squared: power.lower } }
    }

    /// The iterations that the same argument gives with exact gradients.
    pub(crate) fn exact_iterations(&self) -> BigInt {
        let reduction = &self.objective.gap / &self.objective.epsilon;
        if reduction <= integer(1) { 0.into() } else { self.least_iterations(&reduction).0 }
    }

    /// Theorem 7's hypothesis on `epsilon`.
    pub(crate) fn epsilon_is_small(&self) -> bool {
        let Objective { parameters, epsilon, .. } = &self.objective;
        *epsilon < self.contraction() * integer(*parameters) / (integer(2) * &self.convexity)
    }

    fn log_rate(&self) -> Interval {
        Interval::from(self.contraction().recip()).ln()
    }

    /// Theorem 7's bound as printed, for a start within `c` on each axis and a small `epsilon`.
    /// `growth` stands for `exp(log(n)^(2 gamma))`.
    pub(crate) fn printed_bound(
        &self,
        class: &HolderClass,
        c: &Rational,
        growth: Interval,
    ) -> Interval {
        let (Objective { lipschitz, parameters, epsilon, .. }, mu) =
            (&self.objective, &self.convexity);
        let start = integer(1) + c * c * lipschitz * mu;
        let c1 = Interval::from(
            (integer(1) + &class.holder) * &start * lipschitz / (mu * (lipschitz - mu)),
        ) / self.log_rate();
        let log_plus_c2 =
            Interval::from(integer(*parameters) / epsilon * start / (integer(2) * mu)).ln();
        c1 * growth * accuracy_factor(&self.objective, 1, class) * log_plus_c2
    }

    /// The repaired bound on [`Budget::calls`], for `l >= 2`. With `R` the [`Convex::reduction`]:
    /// `(1 + (L / mu) ln R) (l + 1 + 2^d L_h^(1/l) (R / rho)^(1/2l))^d`.
    pub(crate) fn repaired_bound(&self, class: &HolderClass) -> Interval {
        let reduction = self.reduction().max(integer(1));
        let condition = Interval::from(&self.objective.lipschitz / &self.convexity);
        let iterations = Interval::of(1) + condition * Interval::from(reduction.clone()).ln();
        iterations * calls_per_iteration_bound(class, &(self.contraction() / reduction))
    }
}

impl Objective {
    fn nonconvex_iterations(&self) -> Rational {
        integer(64) * &self.lipschitz * &self.gap / self.epsilon.pow(2)
    }

    /// The `T` and `delta` of Theorem 9.
    pub(crate) fn nonconvex_budget(&self) -> Budget {
        let squared = self.epsilon.pow(2) / integer(4 * self.parameters);
        Budget {
            iterations: self.nonconvex_iterations().ceil().to_integer(),
            tolerance: Tolerance { squared },
        }
    }

    /// Theorem 9's bound as printed. `growth` stands for `exp(log(n)^(2 gamma))`.
    pub(crate) fn printed_bound(
        &self,
        class: &HolderClass,
        c: &Rational,
        growth: Interval,
    ) -> Interval {
        let c3 = integer(2)
            * (integer(1) + integer(32) * (c * &self.lipschitz).pow(2))
            * (integer(1) + &class.holder);
        let linear = integer(self.parameters) / self.epsilon.pow(2);
        Interval::from(c3 * linear) * growth * accuracy_factor(self, 2, class)
    }

    /// The repaired bound on the [`Budget::calls`] of Theorem 9, for `l >= 2`.
    pub(crate) fn repaired_bound(&self, class: &HolderClass) -> Interval {
        let per_iteration =
            calls_per_iteration_bound(class, &self.nonconvex_budget().tolerance.squared);
        Interval::from(self.nonconvex_iterations() + integer(1)) * per_iteration
    }
}
