//! How the calls grow where p / epsilon grows like a power of n.

use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::interval::Interval;
use crate::claims::problems::{describe, edge_classes, harder_problems};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::decimal::{Round, format};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-regime",
    paper: Some("Proposition 8"),
    alias: None,
    theorems: &[],
    statement: "If p / epsilon = O(n^beta), PPI-GD needs O(n^(d beta / 2l)) calls, up to \
        subpolynomial factors.",
    scope: "PPI-GD's row, at fixed d and l: d up to 8, l from d to 64, L_h from 0 to 1e30, L / \
        mu from 1.000001 to 1e12, T from 1, and n^beta from 1 to 1e96 in p or in epsilon; the other \
        methods' rows are cited results, which the complexity sweep measures",
    method: "Multiplying R by N = n^beta multiplies the repaired bound by at most N^(d/2l) (1 + \
        log N / log R). The exact count T (max(m, l) + 1)^d is compared with that.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "nine tenths of the exponent",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    // The first starts at T = 1.
    let problems = [
        (ratio(1_000_001, 1_000_000), integer(1)),
        (integer(4), ratio(1, 100)),
        (integer(10).pow(12), ratio(1, 100)),
    ];
    for (lipschitz, epsilon) in problems {
        let first = Objective { lipschitz, parameters: 3, gap: integer(1), epsilon };
        let convex = Convex::new(first.clone(), integer(1))?;
        let log_reduction = Interval::from(convex.reduction()).ln();
        for (exponent, harder) in harder_problems(&first, 1) {
            let (budget, growth) =
                (Convex::new(harder, integer(1))?.budget(), Interval::of(10).pow(exponent));
            let logarithm = Interval::of(1) + growth.ln() / log_reduction.clone();
            for class in edge_classes() {
                let rate = growth.root(2 * class.smoothness).pow(class.dimension);
                let power = variant.pick(rate.clone(), rate.pow(9).root(10));
                let bound = convex.repaired_bound(&class) * power * logarithm.clone();
                evidence.at_most(
                    describe(&class),
                    format_args!("L={} N=1e{exponent}", format(&first.lipschitz, 7, Round::Up)),
                    budget.calls(&class),
                    bound.lower,
                )?;
            }
        }
    }
    Ok(Conclusion::Held)
}
