//! How the calls grow where p / epsilon^2 grows like a power of n.

use super::testbed::{classes, describe};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::convergence::Objective;
use crate::bounds::interval::Interval;
use crate::bounds::plan::Plan;
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-regime",
    paper: Some("Proposition 10"),
    brief: None,
    statement: "If p / epsilon^2 = O(n^beta), PPI-GD needs O(n^((1 + d/2l) beta)) calls, up to \
        subpolynomial factors.",
    scope: "PPI-GD's row, for n^beta up to 1e96; the other methods' rows are cited results, \
        which the complexity sweep measures",
    method: "Dividing epsilon^2 by N = n^beta multiplies the bound on T by at most N, and that on \
        (max(m, l) + 1)^d by at most N^(d/2l). The exact count is compared with that.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "the exponent without its term d/2l",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    let at = |epsilon| Objective { lipschitz: integer(4), parameters: 3, gap: integer(1), epsilon };
    let first = at(ratio(1, 10));
    for class in classes() {
        for exponent in [6, 24, 96] {
            let budget =
                at(&first.epsilon / integer(10).pow(exponent as i32 / 2)).nonconvex_budget();
            let count =
                budget.iterations * Plan::paper(&class, &budget.tolerance).calls_per_iteration;

            let growth = Interval::of(10).pow(exponent);
            let grid_power =
                growth.pow(variant.pick(class.dimension, 0)).root(2 * class.smoothness);
            let bound = first.nonconvex_count_bound(&class) * growth * grid_power;
            evidence.at_most(
                format_args!("{} N=1e{exponent}", describe(&class)),
                "count",
                integer(count),
                bound.lower,
            )?;
        }
    }
    Ok(Status::Checked)
}
