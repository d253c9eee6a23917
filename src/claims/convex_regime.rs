//! How the calls grow where p / epsilon grows like a power of n.

use super::testbed::{classes, describe};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::plan::Plan;
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-regime",
    paper: Some("Proposition 8"),
    brief: None,
    statement: "If p / epsilon = O(n^beta), PPI-GD needs O(n^(d beta / 2l)) calls, up to \
        subpolynomial factors.",
    scope: "PPI-GD's row, for n^beta up to 1e96; the other methods' rows are cited results, \
        which the complexity sweep measures",
    method: "Dividing epsilon by N = n^beta multiplies the repaired bound by at most N^(d/2l) (1 \
        + log N / log R). The exact count T (max(m, l) + 1)^d is compared with that.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "nine tenths of the exponent",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    let at = |epsilon| {
        Convex::new(
            Objective { lipschitz: integer(4), parameters: 3, gap: integer(1), epsilon },
            integer(1),
        )
    };
    let first = at(ratio(1, 100))?;
    for class in classes() {
        let (constant, log_reduction) =
            (first.repaired_bound(&class), Interval::from(first.reduction()).ln());
        for exponent in [6, 24, 96] {
            let growth = Interval::of(10).pow(exponent);
            let budget = at(&first.objective.epsilon / &growth.upper)?.budget();
            let count =
                budget.iterations * Plan::paper(&class, &budget.tolerance).calls_per_iteration;

            let power =
                growth.pow(class.dimension * variant.pick(10, 9)).root(20 * class.smoothness);
            let bound =
                constant.clone() * power * (Interval::of(1) + growth.ln() / log_reduction.clone());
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
