//! The error of equispaced interpolation in one variable.

use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::{constants, paper};
use crate::claims::specimens::{Specimen, Trial, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::decimal::{Round, format};
use crate::exact::{Number, Operators, Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "univariate-bound",
    paper: Some("Proposition 3"),
    alias: Some("Proposition 2"),
    theorems: &["univariate_bound"],
    statement: "For h in C^q[a, b] and q <= N + 1, |P h - h| <= (2^(N+1-q) / N) step^q |h^(q)|.",
    scope: "every function with q derivatives, every interval and degree",
    method: "The printed proof has a false step. Instead, induct on N: removing an end node \
        costs one term of Newton's form, on equispaced nodes only. The reference is tried on \
        functions for N <= 6, and the certified constants are compared with the paper's.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "half the sharp constant",
    check,
};

/// The paper's `alpha_q`, or the control's constant.
pub(super) fn constant(variant: Variant, degree: usize, order: usize) -> Result<Rational, Failure> {
    Ok(match variant {
        Variant::Stated => paper::alpha(degree, order),
        Variant::Control => constants::peano(degree, order)? / integer(2),
    })
}

/// The certified `C(N, q)` are within `alpha_q`.
fn certify(evidence: &mut Evidence, variant: Variant) -> Result<(), Failure> {
    constants::up_to(MAX_DEGREE)?;
    let mut ratios = Vec::new();
    for (n, q) in (1..=MAX_DEGREE).flat_map(|n| (1..=n + 1).map(move |q| (n, q))) {
        let ratio = constants::peano(n, q)? / constant(variant, n, q)?;
        evidence
            .require(ratio <= integer(1), format_args!("C({n}, {q}) is within the constant"))?;
        ratios.push(ratio);
    }
    let (count, worst) = (ratios.len(), ratios.into_iter().max().unwrap_or_default());
    let worst = format(&worst, 3, Round::Up);
    evidence.note(format!(
        "Each of the {count} certified constants C(N, q) is at most {worst} times the paper's."
    ));
    Ok(())
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Univariate(variant), &[6])?;
    certify(evidence, variant)?;
    Ok(Conclusion::Held)
}

struct Univariate(Variant);

impl Trial for Univariate {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        h: &Specimen<T>,
        n: usize,
    ) -> Result<(), Failure> {
        let error = h.error_above(&Operators::unit(1, n), &T::int(-1)).exact();
        for q in h.orders(1, n) {
            let bound = constant(self.0, n, q)? / integer(n).pow(q as i32)
                * h.derivative_below(&[q]).exact();
            evidence.at_most(format_args!("N={n} q={q}"), &h.name, error.clone(), bound)?;
        }
        Ok(())
    }
}
