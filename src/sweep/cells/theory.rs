//! The calls that the theory guarantees to be enough on a workload.

use super::cell::Cell;
use super::results::Guarantee;
use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::loss_constants::{ConvexLoss, holder_constant};
use crate::bounds::paper::HolderClass;
use crate::bounds::plan::Plan;
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer};
use crate::points::norm;
use crate::sweep::error::SweepError;
use crate::sweep::optimum::{Optimum, rounded_up};
use crate::sweep::spec::loss::Loss;

/// The decimal that was written, rather than the binary fraction next to it.
fn exactly(value: f64) -> Result<Rational, SweepError> {
    decimal::parse(&format!("{value:e}")).map_err(SweepError::Constant)
}

/// Bounds every entry of every iterate of a run from zero. By `inexact_descent`, an iterate is within
/// the larger of `|theta*|` and `sqrt(p) delta / mu` of `theta*`, and `p delta^2 <= 2 mu epsilon`.
fn radius(optimum: &[f64], epsilon: f64, convexity: f64) -> f64 {
    let largest = optimum.iter().fold(0.0, |largest, theta| theta.abs().max(largest));
    rounded_up(largest + norm(optimum) + (2.0 * epsilon / convexity).sqrt())
}

pub(super) fn guarantees(
    cell: &Cell<'_>,
    smoothness: usize,
    (optimum, lipschitz): (&Optimum, f64),
    start_risk: f64,
    epsilons: &[f64],
) -> Result<Vec<Guarantee>, SweepError> {
    let workload = cell.workload;
    let loss =
        if workload.loss() == Loss::Ridge { ConvexLoss::Ridge } else { ConvexLoss::Logistic };
    let guarantee = |&epsilon: &f64| {
        let radius = radius(&optimum.theta, epsilon, workload.model.l2);
        let holder = holder_constant(loss, cell.dim, smoothness, &exactly(radius)?);
        let class = HolderClass { dimension: cell.dim, smoothness, holder };
        let gap = exactly(rounded_up((start_risk - optimum.risk).abs()))?;
        let objective = Objective {
            lipschitz: exactly(lipschitz)?,
            parameters: cell.dim,
            gap,
            epsilon: exactly(epsilon)?,
        };
        let convex = Convex::new(objective, exactly(workload.model.l2)?)?;
        let budget = convex.budget();
        let up = |value: &Rational| decimal::to_f64(value, Round::Up).min(f64::MAX);
        let calls = |plan: Plan| up(&integer(plan.calls_per_iteration * &budget.iterations));
        Ok(Guarantee {
            epsilon,
            radius,
            holder: up(&class.holder),
            iterations: up(&integer(budget.iterations.clone())),
            certified_calls: calls(Plan::certified(&class, &budget.tolerance)?),
            paper_calls: calls(Plan::paper(&class, &budget.tolerance)),
            repaired_bound: (smoothness >= 2).then(|| up(&convex.repaired_bound(&class).upper)),
        })
    };
    epsilons.iter().map(guarantee).collect()
}

#[cfg(test)]
mod tests {
    use super::{radius, rounded_up};

    #[test]
    fn the_radius_adds_the_largest_entry_the_norm_and_the_drift() {
        assert_eq!(radius(&[3.0, -4.0], 0.5, 0.25), rounded_up(4.0 + 5.0 + 2.0));
    }

    #[test]
    fn the_radius_holds_an_iterate_that_overshoots_every_entry_of_the_optimum() {
        // On a quadratic that is steep in one direction only, the first step from zero projects the optimum on it.
        let optimum = [1.0; 9];
        let steep =
            [4.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0].map(|entry| entry / 24_f64.sqrt());
        let first_entry = steep[0] * steep.iter().sum::<f64>();
        assert!(1.9 < first_entry && first_entry < radius(&optimum, 1e-12, 1.0));
    }
}
