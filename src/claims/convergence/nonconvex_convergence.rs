//! Without convexity, some iterate has a short gradient.

use crate::bounds::convergence::Budget;
use crate::bounds::paper::Tolerance;
use crate::claims::problems::{classes, describe};
use crate::claims::testbed::Testbed;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{integer, ratio};

pub(super) const CLAIM: Claim = Claim {
    id: "nonconvex-convergence",
    paper: Some("proof of Theorem 9"),
    alias: None,
    theorems: &["nonconvex_convergence"],
    statement: "Under Assumptions 1 and 2, on Lemma 6's grid and with a step alpha <= 1/L, one \
        of the first T iterates has |grad F|^2 <= 2 (F(theta_0) - inf F) / (alpha T) + p delta^2. \
        With the paper's T, delta and step that is within epsilon^2. Algorithm 1 returns the last \
        iterate, which has no guarantee.",
    scope: "every loss that is bounded below, every data set, degree and dimension",
    method: "A step lowers F by alpha/2 times the squared gradient less the squared error; sum \
        over the steps. The fast path is run on a non-convex loss and on the quadratic that attains \
        the bound, with T from 1, and the gradients are evaluated exactly.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "nine tenths of the bound",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let tolerance = Tolerance::new(&ratio(1, 100));
    for class in classes() {
        let round = Testbed { class: class.clone(), curvatures: [2.0; 2], bump: 0.0, start: -1.0 };
        for (name, testbed) in [("bumpy", Testbed::bumpy(class.clone())), ("round", round)] {
            let objective = testbed.objective(integer(1))?;
            for (iterations, divisor) in [(1_usize, 1_u8), (1, 4), (20, 1), (20, 4)] {
                let budget = Budget { iterations: iterations.into(), tolerance: tolerance.clone() };
                let run = testbed.run(&budget, divisor.into())?;
                let squares =
                    run.iterates[..iterations].iter().map(|theta| testbed.squared_gradient(theta));
                let least =
                    squares.collect::<Result<Vec<_>, _>>()?.into_iter().min().unwrap_or_default();
                let bound = integer(2 * divisor) * &objective.lipschitz * &objective.gap
                    / integer(iterations)
                    + integer(objective.parameters) * &tolerance.squared;
                evidence.at_most(
                    format_args!("T={iterations}, {}", describe(&class)),
                    format_args!("{name}, step 1/{divisor}L"),
                    least,
                    bound * ratio(variant.pick(10, 9), 10),
                )?;
            }
        }
    }
    Ok(Conclusion::Held)
}
