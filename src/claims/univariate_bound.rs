//! The error of equispaced interpolation in one variable.

use super::specimens::{Specimen, Trial, try_all};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::{constants, paper};
use crate::exact::decimal::{Round, format};
use crate::exact::{Number, Operators, Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "univariate-bound",
    paper: Some("Proposition 3"),
    brief: Some("Proposition 2"),
    statement: "For h in C^q[a, b] and q <= N + 1, |P h - h| <= (2^(N+1-q) / N) step^q |h^(q)|.",
    scope: "all functions of the class, every interval, degree N <= 12",
    method: "The printed proof has a false step. Instead, the best constant C(N, q) is enclosed \
        by a certificate, and its upper end is compared with the paper's constant. The bound \
        is also tried on functions.",
    trusted: &["Peano's kernel theorem", "the convex hull property of Bernstein coefficients"],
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

/// The step that covers all functions: `C(N, q) <= alpha_q`.
pub(super) fn certify(evidence: &mut Evidence, variant: Variant) -> Result<(), Failure> {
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

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    try_all(evidence, &Univariate(variant), &[6])?;
    certify(evidence, variant)?;
    Ok(Status::Proved)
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
