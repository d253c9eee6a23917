//! A bound on the calls that holds for every convexity constant.

use super::convex_complexity::counterexample;
use crate::bounds::convergence::Convex;
use crate::bounds::paper::HolderClass;
use crate::claims::problems::{describe, edge_classes, least_growth};
use crate::claims::testbed::Testbed;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-complexity-repaired",
    paper: None,
    alias: None,
    theorems: &["convex_complexity_repaired", "most_cells_suffice"],
    statement: "Let l >= 2, rho = 1 - mu/L and R = (F(theta_0) - F* + p / 2mu) / epsilon > 1. \
        With the paper's T and delta, on any grid from Lemma 6's up to m = max(l, ceil(2^d (L_h / \
        delta)^(1/l))), the gap is at most epsilon after at most (1 + (L/mu) ln R) (l + 1 + 2^d \
        L_h^(1/l) (R / rho)^(1/2l))^d calls. This has the paper's order, (p / epsilon)^(d/2l) log(p \
        / epsilon).",
    scope: "every loss under Assumptions 1 to 3, every data set, dimension and l >= 2",
    method: "T < 1 + (L/mu) ln R and delta^2 > rho / R, and m + 1 is at most the root plus l + \
        1. The planner's exact count is compared with a lower bound of the formula, for l up to 64, \
        L_h from 0 to 1e30 and mu from 1e-12 to 1e12; so are the calls of real runs.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the bound as printed",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let bound = |convex: &Convex, class: &HolderClass, c: &Rational| match variant {
        Variant::Stated => convex.repaired_bound(class).lower,
        Variant::Control => convex.printed_bound(class, c, least_growth(class.dimension)).lower,
    };
    for class in edge_classes() {
        for exponent in [0, 6, 12, -12] {
            let (convex, _, c) = counterexample(&integer(10).pow(exponent))?;
            evidence.at_most(
                format_args!("count, {}", describe(&class)),
                format_args!("mu=1e{exponent}"),
                convex.budget().calls(&class),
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
    Ok(Conclusion::Held)
}
