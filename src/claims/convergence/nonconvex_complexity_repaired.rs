//! A bound on the calls without convexity that holds at every degree, for an iterate that can be told.

use super::nonconvex_complexity::counterexample;
use crate::bounds::convergence::Objective;
use crate::bounds::paper::HolderClass;
use crate::claims::problems::{classes, describe, edge_classes, least_growth};
use crate::claims::testbed::Testbed;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Rational, integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-complexity-repaired",
    paper: None,
    alias: None,
    theorems: &["nonconvex_complexity_repaired", "most_cells_suffice", "gradient_error_margin"],
    statement: "Let l >= 2 and D = F(theta_0) - inf F. With the paper's step 1 / 4L, delta = \
        epsilon / (2 sqrt p) and T = ceil(64 L D / epsilon^2), on any grid from Lemma 6's up to m = \
        max(l, ceil(2^d (L_h / delta)^(1/l))), the iterate of least estimated gradient has |grad F| \
        <= epsilon, after at most (1 + 64 L D / epsilon^2) (l + 1 + 2^d (2 sqrt(p) L_h / \
        epsilon)^(1/l))^d calls.",
    scope: "every loss under Assumptions 1 and 2 that is bounded below, every data set, \
        dimension and l >= 2",
    method: "Each step lowers F by a multiple of the squared estimate, less the squared error, \
        so the shortest estimate is short and the gradient is near it. The fast path is run on a \
        non-convex loss, and the true gradient is evaluated exactly at that iterate. The planner's \
        exact count is compared with a lower bound of the formula, for l up to 64 and L_h from 0 to \
        1e30.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the bound as printed",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let bound = |objective: &Objective, class: &HolderClass, c: &Rational| match variant {
        Variant::Stated => objective.repaired_bound(class).lower,
        Variant::Control => objective.printed_bound(class, c, least_growth(class.dimension)).lower,
    };
    let objective = counterexample();
    for class in edge_classes() {
        let (calls, allowed) =
            (objective.nonconvex_budget().calls(&class), bound(&objective, &class, &integer(1)));
        evidence.at_most(
            format_args!("count, {}", describe(&class)),
            "the counterexample",
            calls,
            allowed,
        )?;
    }
    for (class, epsilon) in classes()
        .flat_map(|class| [ratio(1, 1), ratio(1, 2)].map(|epsilon| (class.clone(), epsilon)))
    {
        let testbed = Testbed::bumpy(class);
        let (objective, class) = (testbed.objective(epsilon.clone())?, &testbed.class);
        let budget = objective.nonconvex_budget();
        let run = testbed.run(&budget, 4.0)?;
        let (case, instance) = (describe(class), format!("T={}", budget.iterations));
        evidence.at_most(
            format_args!("squared gradient, {case}"),
            &instance,
            testbed.squared_gradient(&run.flattest)?,
            epsilon.pow(2),
        )?;
        let allowed = bound(&objective, class, &testbed.start_distance()?);
        evidence.at_most(format_args!("run, {case}"), &instance, run.calls, allowed)?;
    }
    Ok(Conclusion::Held)
}
