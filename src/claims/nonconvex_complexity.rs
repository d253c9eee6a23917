//! The oracle complexity of PPI-GD without convexity.

use super::testbed::{Testbed, classes, describe, least_growth};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-complexity",
    paper: Some("Theorem 9"),
    brief: None,
    statement: "Under Assumptions 1 and 2, for epsilon < sqrt(p) and l >= d >= 2, with delta = \
        epsilon / (2 sqrt p), the step 1 / 4L and T = 64 L (F(theta_0) - F*) / epsilon^2, \
        some iterate has |grad F| <= epsilon, within C_3 exp(log(n)^(2 gamma)) (p / \
        epsilon^2)^(1 + d/2l) calls. Algorithm 1 returns the last iterate, which has no \
        guarantee. The one of least estimated gradient has |grad F| <= 1.2 epsilon.",
    scope: "a separable non-convex loss with polynomial dependence on the data: d = 2 and 3, l = \
        2 to 4; for some iterate, not the last",
    method: "The fast path is run with these T, delta, m and step, behind the call counter. The \
        true gradient is evaluated exactly at the iterate of least estimated gradient, and \
        held to epsilon. The calls are held to the bound with 2^(d^2), the least that the \
        hypothesis on d allows for the factor in n.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "a thousandth of the iterations",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    for (class, epsilon) in classes()
        .flat_map(|class| [ratio(1, 1), ratio(1, 2)].map(|epsilon| (class.clone(), epsilon)))
    {
        let testbed = Testbed { class, curvatures: [0.25, 0.25], bump: 1.0, start: -4.0 };
        let (objective, class) = (testbed.objective(epsilon.clone())?, &testbed.class);
        evidence.require(epsilon.pow(2) < integer(objective.parameters), "epsilon < sqrt(p)")?;
        let mut budget = objective.nonconvex_budget();
        budget.iterations /= variant.pick(1, 1000);
        let run = testbed.run(&budget, 4.0)?;

        let (case, instance) = (describe(class), format!("T={}", budget.iterations));
        evidence.at_most(
            format_args!("squared gradient, {case}"),
            &instance,
            testbed.squared_gradient(&run.flattest)?,
            epsilon.pow(2),
        )?;
        let allowed = objective
            .nonconvex_bound(class, &testbed.start_distance()?, least_growth(class.dimension))
            .lower;
        evidence.require(
            run.calls <= run.planned_calls,
            "an iteration asks about no more than the nodes",
        )?;
        evidence.at_most(format_args!("calls, {case}"), &instance, run.planned_calls, allowed)?;
    }
    Ok(Status::Checked)
}
