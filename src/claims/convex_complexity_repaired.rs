//! A bound on the calls that holds for every convexity constant.

use super::convex_complexity::counterexample;
use super::testbed::{Testbed, classes, describe, least_growth};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::convergence::Convex;
use crate::bounds::paper::HolderClass;
use crate::bounds::plan::Plan;
use crate::exact::{Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-complexity-repaired",
    paper: None,
    brief: None,
    statement: "With R = (F(theta_0) - F* + p / 2mu) / epsilon and r = sigma / (sigma - 1), the T \
        (max(m, l) + 1)^d calls of convex-convergence are at most (1 + log R / log r) (l + 1 \
        + (L_h (2^l / l + 1)^d)^(1/l) (R r)^(1/2l))^d. This has the paper's order, (p / \
        epsilon)^(d/2l) log(p / epsilon).",
    scope: "the runs of convex-convergence, and the counterexample's family from mu = 1 to 1e12",
    method: "T < 1 + log R / log r, so delta^2 > 1 / (R r), and max(m, l) + 1 is at most the root \
        plus l + 1. The exact count, and the calls of real runs, are compared with a lower \
        bound of the formula.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "the bound as printed",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    let bound = |convex: &Convex, class: &HolderClass, c: &Rational| match variant {
        Variant::Stated => convex.repaired_bound(class).lower,
        Variant::Control => convex.printed_bound(class, c, least_growth(class.dimension)).lower,
    };
    for class in classes() {
        for exponent in [0, 3, 6, 12] {
            let (convex, _, c) = counterexample(10_i64.pow(exponent))?;
            let budget = convex.budget();
            let count =
                budget.iterations * Plan::paper(&class, &budget.tolerance).calls_per_iteration;
            let case = format!("count, {}", describe(&class));
            evidence.at_most(
                case,
                format_args!("mu=1e{exponent}"),
                integer(count),
                bound(&convex, &class, &c),
            )?;
        }
    }
    for (testbed, convex) in Testbed::convex_cases()? {
        let (budget, class) = (convex.budget(), &testbed.class);
        let allowed = bound(&convex, class, &testbed.start_distance()?);
        let (case, instance) =
            (format!("run, {}", describe(class)), format!("T={}", budget.iterations));
        evidence.at_most(case, instance, testbed.run(&budget, 1.0)?.calls, allowed)?;
    }
    Ok(Status::Checked)
}
