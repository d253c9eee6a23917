//! The oracle complexity of PPI-GD on strongly convex losses, as printed.

use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::paper::HolderClass;
use crate::claims::problems::growth;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::decimal::{Round, format};
use crate::exact::{Rational, integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-complexity",
    paper: Some("Theorem 7"),
    alias: None,
    theorems: &["convex_count_refuted"],
    statement: "Under Assumptions 1 to 3, for epsilon < (L - mu) p / (2 L mu), l >= d >= 2 and d <= \
        log(n)^gamma / sqrt(log 2), PPI-GD needs at most C_1 exp(log(n)^(2 gamma)) (p / \
        epsilon)^(d/2l) (log(p / epsilon) + C_2) oracle calls.",
    scope: "two exact counterexamples, one for each cause: a large mu, and a large l",
    method: "The proof drops the exponent d/2l from sigma / (2 (L - mu)), which is valid only \
        where that ratio is at least 1. And it counts m^d calls an iteration, with an m that can be \
        1, where a patch needs (l + 1)^d. Every hypothesis is checked, and the bound is enclosed in \
        rational intervals. Coq proves the second counterexample.",
    trusted: &[],
    expected: Status::Refuted,
    repair: Some("convex-complexity-repaired"),
    control: "the counterexamples at mu = 1 and l = 2, where the bound holds",
    check,
};

/// A diagonal quadratic with the curvatures `mu` and `2 mu`, started at distance `c = 1 / mu` on each axis.
pub(super) fn counterexample(mu: &Rational) -> Result<(Convex, HolderClass, Rational), Failure> {
    let (convexity, lipschitz, c) = (mu.clone(), integer(2) * mu, mu.recip());
    let gap = (&convexity + &lipschitz) * c.pow(2) / integer(2);
    let objective = Objective { lipschitz, parameters: 2, gap, epsilon: ratio(2, 5) / mu };
    Ok((
        Convex::new(objective, convexity)?,
        HolderClass { dimension: 2, smoothness: 2, holder: integer(0) },
        c,
    ))
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let (convex, class, c) = counterexample(&integer(variant.pick(1_000_000, 1)))?;
    let growth = growth(evidence, class.dimension, 10_000, (23, 100))?;
    evidence.require(convex.epsilon_is_small(), "epsilon < (L - mu) p / (2 L mu)")?;

    let Objective { gap, epsilon, .. } = &convex.objective;
    evidence.require(gap > epsilon, "the start is not within epsilon")?;
    let allowed = convex.printed_bound(&class, &c, growth.clone()).upper;
    let [allowed_text, gap, epsilon] =
        [&allowed, gap, epsilon].map(|value| format(value, 4, Round::Up));
    evidence.require(
        allowed < integer(1),
        format_args!("the bound, {allowed_text}, is below one call"),
    )?;
    evidence.note(format!(
        "With d = l = p = 2, mu = 1e6, L = 2e6, L_h = 0, c = 1e-6, n = 1e4 and gamma = 0.23, the gap at the start \
         is {gap}, above epsilon = {epsilon}, and the theorem allows at most {allowed_text} oracle calls."
    ));

    let (convex, class, c) = counterexample(&integer(1))?;
    evidence.require(convex.epsilon_is_small(), "epsilon < (L - mu) p / (2 L mu) at mu = 1")?;
    let class = HolderClass { smoothness: variant.pick(10, 2), ..class };
    let calls = convex.budget().calls(&class);
    let allowed_text =
        evidence.calls_above(&calls, &convex.printed_bound(&class, &c, growth).upper)?;
    evidence.note(format!(
        "The same problem at mu = c = 1, L = 2, epsilon = 0.4 and l = 10 takes {calls} calls with the proof's T, \
         and the theorem allows at most {allowed_text}."
    ));
    Ok(Conclusion::Refuted)
}
