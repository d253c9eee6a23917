//! The iterates stay near the optimum, so smoothness in the data is needed only there.

use crate::bounds::convergence::Budget;
use crate::bounds::interval::Interval;
use crate::bounds::paper::Tolerance;
use crate::claims::problems::{classes, describe};
use crate::claims::testbed::Testbed;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "invariant-ball",
    paper: None,
    alias: None,
    theorems: &["invariant_ball", "inexact_descent"],
    statement: "Under Assumptions 1 and 3, on Lemma 6's grid and with the step 1/L, |theta+ - \
        theta*| <= (1 - mu/L) |theta - theta*| + sqrt(p) delta / L. So the iterates stay within \
        max(|theta_0 - theta*|, sqrt(p) delta / mu) of theta*, and Assumption 2 is needed only on \
        that ball.",
    scope: "every such loss and data set, every degree and dimension",
    method: "An exact step contracts by 1 - mu/L, and the error of the estimate adds the rest; \
        induction keeps each iterate in the ball. The fast path is run on a quadratic, and the \
        distances are enclosed.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the step without the term in delta",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let budget = Budget { iterations: 24.into(), tolerance: Tolerance::new(&ratio(1, 10)) };
    // With mu = 1 and L = 2.
    let contraction = Interval::from(ratio(1, 2));
    let drift = Interval::from(integer(2) * &budget.tolerance.squared).root(2);
    for class in classes() {
        let testbed = Testbed { class, curvatures: [1.0, 2.0], bump: 0.0, start: -1.0 };
        let distance =
            |theta: &Vec<f64>| Ok(Interval::from(testbed.squared_distance(theta)?).root(2));
        let distances: Vec<Interval> = testbed
            .run(&budget, 1.0)?
            .iterates
            .iter()
            .map(distance)
            .collect::<Result<_, Failure>>()?;
        let (case, radius) = (describe(&testbed.class), (&distances[0].lower).max(&drift.lower));
        for (t, pair) in (1..).zip(distances.windows(2)) {
            let step = contraction.clone() * pair[0].clone()
                + drift.clone() * Interval::from(ratio(variant.pick(1, 0), 2));
            evidence.at_most(
                format_args!("step, {case}"),
                format_args!("t={t}"),
                pair[1].upper.clone(),
                step.lower,
            )?;
            evidence.at_most(
                format_args!("ball, {case}"),
                format_args!("t={t}"),
                pair[1].upper.clone(),
                radius.clone(),
            )?;
        }
    }
    Ok(Conclusion::Held)
}
