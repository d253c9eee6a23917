//! The iteration count and tolerance in the proof of Theorem 7 reach epsilon.

use crate::claims::problems::describe;
use crate::claims::testbed::Testbed;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-convergence",
    paper: Some("proof of Theorem 7"),
    alias: None,
    theorems: &["convex_convergence", "convex_accuracy", "convex_iterations_least"],
    statement: "Under Assumptions 1 to 3, on Lemma 6's grid and with a step alpha <= 1/L, \
        F(theta_T) - F* <= (1 - alpha mu)^T (F(theta_0) - F*) + p delta^2 / 2mu. So with the step \
        1/L and rho = 1 - mu/L, the least T with rho^T (F(theta_0) - F* + p / 2mu) <= epsilon and \
        delta = rho^(T/2) reach epsilon, in T (max(m, l) + 1)^d calls.",
    scope: "every loss, data set, degree and dimension; smoothness in the data is needed at the \
        iterates only",
    method: "A step lowers F by alpha/2 times the squared gradient less the squared error, and \
        strong convexity turns the former into the gap. The fast path is run on quadratics with \
        these T, delta, m and step, behind the call counter, for l up to 16 and T from 1. The final \
        gap is evaluated exactly.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "a quarter of the iterations",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (testbed, convex) in Testbed::convex_cases()? {
        let mut budget = convex.budget();
        budget.iterations /= variant.pick(1, 4);
        let run = testbed.run(&budget, 1.0)?;
        let (case, instance) = (describe(&testbed.class), format!("T={}", budget.iterations));
        evidence.at_most(
            format_args!("gap, {case}"),
            &instance,
            testbed.gap(run.last())?,
            convex.objective.epsilon,
        )?;
        evidence.at_most(
            format_args!("calls, {case}"),
            &instance,
            run.calls,
            budget.calls(&testbed.class),
        )?;
    }
    Ok(Conclusion::Held)
}
