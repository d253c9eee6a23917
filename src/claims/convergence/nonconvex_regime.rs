//! How the calls grow where p / epsilon^2 grows like a power of n.

use crate::bounds::convergence::Objective;
use crate::bounds::interval::Interval;
use crate::claims::problems::{describe, edge_classes, harder_problems};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-regime",
    paper: Some("Proposition 10"),
    alias: None,
    theorems: &[],
    statement: "If p / epsilon^2 = O(n^beta), PPI-GD needs O(n^((1 + d/2l) beta)) calls, up to \
        subpolynomial factors.",
    scope: "PPI-GD's row, at fixed d and l: d up to 8, l from d to 64, L_h from 0 to 1e30, L \
        from 1e-12 to 1e12, T from 1, and n^beta from 1 to 1e96 in p or in epsilon; the other \
        methods' rows are cited results, which the complexity sweep measures",
    method: "Multiplying p / epsilon^2 by N = n^beta multiplies the repaired bound by at most \
        N^(1 + d/2l), where the gap at the start grows like p. The exact count T (max(m, l) + 1)^d \
        is compared with that.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "the exponent without its term d/2l",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    // The first starts at T = 1.
    for scale in [-12, 0, 12] {
        let lipschitz = integer(10).pow(scale);
        let first = Objective { lipschitz, parameters: 3, gap: integer(1), epsilon: ratio(1, 10) };
        for (exponent, harder) in harder_problems(&first, 2) {
            let (budget, growth) = (harder.nonconvex_budget(), Interval::of(10).pow(exponent));
            for class in edge_classes() {
                let grid_power =
                    growth.root(2 * class.smoothness).pow(variant.pick(class.dimension, 0));
                let bound = first.repaired_bound(&class) * growth.clone() * grid_power;
                evidence.at_most(
                    describe(&class),
                    format_args!("L=1e{scale} N=1e{exponent}"),
                    budget.calls(&class),
                    bound.lower,
                )?;
            }
        }
    }
    Ok(Conclusion::Held)
}
