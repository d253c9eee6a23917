//! The tensor-product bound with the best univariate constants.

use super::specimens::{Specimen, Trial, try_all};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::constants;
use crate::exact::{Number, Operators, Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "sharp-tensor-bound",
    paper: None,
    brief: None,
    statement: "For g in the Hölder class (l, L_h) and l <= N + 1, |P g - g| <= C(N, l) (1 + Lambda \
        + ... + Lambda^(d-1)) L_h step^l, with Lambda the Lebesgue constant. It needs no l \
        >= d.",
    scope: "all functions of the class, every dimension, degree N <= 12",
    method: "P - I is the sum over r of P_(r+1..d) E_r. Each E_r is at most C(N, l) L_h step^l, \
        each further P_j multiplies by at most Lambda, and both constants are certified. The \
        bound is also tried on functions.",
    trusted: &[
        "Peano's kernel theorem",
        "the convex hull property of Bernstein coefficients",
        "a Lipschitz function is the integral of its derivative",
    ],
    expected: Status::Proved,
    repair: None,
    control: "C(N, l) alone, without the sum of powers of Lambda",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    try_all(evidence, &Tensor(variant, |n, l, d| Ok(constants::sharp_tensor(n, l, d)?)), DEGREES)?;
    let certified = constants::up_to(MAX_DEGREE)?.len();
    evidence.note(format!("The checker accepts all {certified} enclosures of C(N, q) and Lambda."));
    Ok(Status::Proved)
}

/// The highest degree tried in each dimension.
pub(super) const DEGREES: &[usize] = &[4, 3, 2, 1];

/// `|P g - g| <= constant(N, l, d) L_h step^l`. The control's constant is that of one dimension.
pub(super) struct Tensor(
    pub(super) Variant,
    pub(super) fn(usize, usize, usize) -> Result<Rational, Failure>,
);

impl Trial for Tensor {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        n: usize,
    ) -> Result<(), Failure> {
        let d = g.dimension;
        let bound = |l: usize| {
            let constant = self.0.pick(self.1(n, l, d)?, constants::peano(n, l)?.clone());
            Ok(constant * g.holder_below(l).exact() / integer(n).pow(l as i32))
        };
        let bounds: Vec<Rational> = g.orders(1, n).map(bound).collect::<Result<_, Failure>>()?;
        let tightest =
            T::from_rational(bounds.iter().min().expect("every specimen has a derivative"));
        let error = g.error_above(&Operators::unit(d, n), &tightest).exact();
        (1..).zip(bounds).try_for_each(|(l, bound)| {
            evidence.at_most(format_args!("d={d} N={n} l={l}"), &g.name, error.clone(), bound)
        })
    }
}
