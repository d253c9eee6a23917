//! The iteration count and tolerance in the proof of Theorem 7 reach epsilon.

use super::testbed::{Testbed, describe};
use super::{Claim, Evidence, Failure, Status, Variant};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-convergence",
    paper: Some("proof of Theorem 7"),
    brief: None,
    statement: "Under Assumptions 1 to 3, with sigma = L / mu, let T be the least count with (1 - \
        1/sigma)^T (F(theta_0) - F* + p / 2mu) <= epsilon, and delta = (1 - 1/sigma)^(T/2). \
        With Lemma 6's grid and the step 1/L, F(theta_T) - F* <= epsilon, in at most T \
        (max(m, l) + 1)^d calls.",
    scope: "separable quadratics with polynomial dependence on the data: d = 2 and 3, l = 2 to \
        4, sigma = 2 and 32",
    method: "The fast path is run with these T, delta, m and step, behind the call counter. The \
        final gap is evaluated exactly.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "a quarter of the iterations",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    for (testbed, convex) in Testbed::convex_cases()? {
        evidence.require(convex.epsilon_is_small(), "epsilon < (L - mu) p / (2 L mu)")?;
        let mut budget = convex.budget();
        budget.iterations /= variant.pick(1, 4);
        let run = testbed.run(&budget, 1.0)?;
        let (case, instance) = (describe(&testbed.class), format!("T={}", budget.iterations));
        evidence.at_most(
            format_args!("gap, {case}"),
            &instance,
            testbed.gap(&run.last)?,
            convex.objective.epsilon,
        )?;
        evidence.at_most(format_args!("calls, {case}"), &instance, run.calls, run.planned_calls)?;
    }
    Ok(Status::Checked)
}
