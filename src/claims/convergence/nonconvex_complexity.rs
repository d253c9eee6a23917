//! The oracle complexity of PPI-GD without convexity, as printed.

use crate::bounds::convergence::{Budget, Objective};
use crate::bounds::paper::HolderClass;
use crate::claims::problems::growth;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-complexity",
    paper: Some("Theorem 9"),
    alias: None,
    theorems: &["nonconvex_count_refuted"],
    statement: "Under Assumptions 1 and 2, for epsilon < sqrt(p), l >= d >= 2 and d <= \
        log(n)^gamma / sqrt(log 2), with delta = epsilon / (2 sqrt p) and the step 1 / 4L, PPI-GD \
        reaches |grad F| <= epsilon in at most C_3 exp(log(n)^(2 gamma)) (p / epsilon^2)^(1 + d/2l) \
        oracle calls.",
    scope: "one problem, on any grid that has a patch: with the proof's T from l = 5 on, and \
        with a single iteration from l = 32 on",
    method: "C_3 does not depend on l, but an iteration costs at least (l + 1)^d calls. Every \
        hypothesis is checked, and the bound is enclosed in rational intervals.",
    trusted: &[],
    expected: Status::Refuted,
    repair: Some("nonconvex-complexity-repaired"),
    control: "the counterexample at l = 4, where the bound holds",
    check,
};

/// `f = theta^2 / 2` from `theta = 1`, so that `p = c = L = 1` and the gradient at the start is 1.
pub(super) fn counterexample() -> Objective {
    Objective { lipschitz: integer(1), parameters: 1, gap: ratio(1, 2), epsilon: ratio(99, 100) }
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let (objective, growth) = (counterexample(), growth(evidence, 2, 1_000_000, (39, 200))?);
    evidence.require(
        objective.epsilon < integer(1),
        "epsilon is below sqrt(p), and below the gradient at the start",
    )?;
    let whole = objective.nonconvex_budget();
    let first = Budget { iterations: 1.into(), ..whole.clone() };
    for (smoothness, budget) in [(variant.pick(5, 4), whole), (33, first)] {
        let class = HolderClass { dimension: 2, smoothness, holder: integer(0) };
        let calls = budget.calls(&class);
        let allowed = objective.printed_bound(&class, &integer(1), growth.clone()).upper;
        let allowed_text = evidence.calls_above(&calls, &allowed)?;
        evidence.note(format!(
            "With f = theta^2 / 2, p = c = L = theta_0 = 1, L_h = 0, d = 2, epsilon = 0.99, n = 1e6, gamma = 0.195 \
             and l = {smoothness}, T = {} takes {calls} calls, and the theorem allows at most {allowed_text}.",
            budget.iterations
        ));
    }
    Ok(Conclusion::Refuted)
}
