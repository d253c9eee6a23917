//! A multivariate interpolant is a succession of univariate ones.

use super::specimens::{IDENTITY_SCOPE, basis_exponents, identity_shapes, permutations};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Operators, Polynomial};

pub(super) const CLAIM: Claim = Claim {
    id: "successive-interpolation",
    paper: Some("Section III-B"),
    brief: None,
    statement: "P g = P_d ... P_1 g, with the factors in any order.",
    scope: IDENTITY_SCOPE,
    method: "Both sides are linear in g. On every monomial, the one sum over all nodes is \
        compared with the univariate operators in every order.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the product without its first factor",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    for (d, n) in identity_shapes() {
        let operators = Operators::<Fraction>::unit(d, n);
        let orders = permutations(&operators.axes());
        for exponents in basis_exponents(d, n) {
            let g = Polynomial::monomial(&exponents);
            let total = operators.interpolate(&g, &operators.axes());
            for order in &orders {
                let factors = order[variant.pick(0, 1)..].iter();
                let successive =
                    factors.fold(g.clone(), |g, &axis| operators.interpolate(&g, &[axis]));
                evidence.require(
                    successive == total,
                    format_args!("the order {order:?} gives P x^{exponents:?} at N={n}"),
                )?;
            }
        }
    }
    Ok(Status::Proved)
}
