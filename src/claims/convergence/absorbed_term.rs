//! The step that absorbs the rounding up of `m`, in the proofs of both counts.

use crate::bounds::convergence::{Convex, Objective};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "absorbed-term",
    paper: Some("proofs of Theorem 7 and Theorem 9"),
    alias: None,
    theorems: &[],
    statement: "(A L_h^(1/l) + 1)^d <= A^d (1 + L_h)^(d/l), where A = 2^(d + 1/l) (p / \
        epsilon^2)^(1/2l) for Theorem 9, and A = 2^d (R / rho)^(1/2l) for Theorem 7 with the R and \
        rho of its repair.",
    scope: "one exact counterexample, which meets the hypotheses of either theorem",
    method: "A (1 + L_h)^(1/l) - A L_h^(1/l) tends to 0 as L_h grows, so it cannot cover the 1. \
        Both repaired counts keep that term.",
    trusted: &[],
    expected: Status::Refuted,
    repair: Some("nonconvex-complexity-repaired"),
    control: "the counterexample at L_h = 1, where the step holds",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    // At d = l = 2, A^4 is 2^10 p / epsilon^2 or 2^8 R / rho. L_h is a square.
    let (a, root) = (integer(8), integer(variant.pick(10, 1)));
    let objective =
        Objective { lipschitz: integer(2), parameters: 2, gap: integer(1), epsilon: ratio(1, 4) };
    let convex = Convex::new(objective, integer(1))?;
    evidence.require(convex.epsilon_is_small(), "epsilon < (L - mu) p / (2 L mu)")?;
    evidence.require(
        a.pow(4) == integer(1 << 8) * convex.reduction() / convex.contraction(),
        "A = 8 for Theorem 7",
    )?;
    let (left, right) = ((&a * &root + integer(1)).pow(2), a.pow(2) * (integer(1) + root.pow(2)));
    evidence.require(left > right, format_args!("{left} is above {right}"))?;
    evidence.note(format!(
        "At d = l = 2 and L_h = 100 the left side is {left} and the right {right}: for Theorem 9 with p / epsilon^2 = 4, \
         and for Theorem 7 with mu = 1, L = p = 2, epsilon = 1/4 and a gap of 1 at the start."
    ));
    Ok(Conclusion::Refuted)
}
