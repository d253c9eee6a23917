//! The oracle complexity of PPI-GD on strongly convex losses, as printed.

use super::testbed::least_growth;
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::paper::HolderClass;
use crate::exact::decimal::{Round, format};
use crate::exact::{Rational, integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "convex-complexity",
    paper: Some("Theorem 7"),
    brief: None,
    statement: "Under Assumptions 1 to 3, for epsilon < (L - mu) p / (2 L mu), l >= d >= 2 and d <= \
        log(n)^gamma / sqrt(log 2), PPI-GD needs at most C_1 exp(log(n)^(2 gamma)) (p / \
        epsilon)^(d/2l) (log(p / epsilon) + C_2) oracle calls.",
    scope: "one exact counterexample, with a large mu",
    method: "The proof drops the exponent d/2l from sigma / (2 (L - mu)), which is valid only \
        where that ratio is at least 1. Every hypothesis is checked, and the bound is \
        enclosed in rational intervals. It is below one call, though the start is not yet \
        within epsilon.",
    trusted: &[],
    expected: Status::Refuted,
    repair: Some("convex-complexity-repaired"),
    control: "the counterexample rescaled to mu = 1, where the bound holds",
    check,
};

/// A diagonal quadratic with the curvatures `mu` and `2 mu`, started at distance `c = 1 / mu` on each axis.
pub(super) fn counterexample(mu: i64) -> Result<(Convex, HolderClass, Rational), Failure> {
    let (convexity, lipschitz, c) = (integer(mu), integer(2 * mu), ratio(1, mu));
    let gap = (&convexity + &lipschitz) * c.pow(2) / integer(2);
    let objective = Objective { lipschitz, parameters: 2, gap, epsilon: ratio(2, 5 * mu) };
    Ok((
        Convex::new(objective, convexity)?,
        HolderClass { dimension: 2, smoothness: 2, holder: integer(0) },
        c,
    ))
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    let (convex, class, c) = counterexample(variant.pick(1_000_000, 1))?;
    // log(n)^(2 gamma), for n = 10^4 and gamma = 23/100.
    let growth = Interval::of(10_000).ln().pow(23).root(50).exp();
    evidence.require(
        least_growth(class.dimension).upper <= growth.lower,
        "d <= log(n)^gamma / sqrt(log 2)",
    )?;
    evidence.require(convex.epsilon_is_small(), "epsilon < (L - mu) p / (2 L mu)")?;

    let Objective { gap, epsilon, .. } = &convex.objective;
    evidence.require(gap > epsilon, "the start is not within epsilon")?;
    let allowed = convex.printed_bound(&class, &c, growth).upper;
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
    Ok(Status::Refuted)
}
