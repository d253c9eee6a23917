//! The tensor-product bound with the best univariate constants.

use crate::bounds::constants;
use crate::claims::specimens::{Specimen, Trial, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Number, Operators, Rational, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "sharp-tensor-bound",
    paper: None,
    alias: None,
    theorems: &["sharp_tensor_bound"],
    statement: "For g in the Hölder class (l, L_h) and l <= N + 1, |P g - g| <= C(N, l) (1 + Lambda \
        + ... + Lambda^(d-1)) L_h step^l, with Lambda the Lebesgue constant. It needs no l \
        >= d.",
    scope: "every function of the class, every degree and dimension",
    method: "P - I is the sum over r of P_(r+1..d) E_r. Each E_r is at most C(N, l) L_h step^l, \
        and each further P_j multiplies by at most Lambda. The reference is tried on functions, with \
        the certified constants.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "C(N, l) alone, without the sum of powers of Lambda",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Tensor(variant, |n, l, d| Ok(constants::sharp_tensor(n, l, d)?)), DEGREES)?;
    Ok(Conclusion::Held)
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
            let constant = self.0.pick(self.1(n, l, d)?, constants::peano(n, l)?);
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
