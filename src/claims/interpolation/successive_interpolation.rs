//! A multivariate interpolant is a succession of univariate ones.

use crate::claims::specimens::{basis_exponents, identity_shapes};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Operators, Polynomial, permutations};

pub(super) const CLAIM: Claim = Claim {
    id: "successive-interpolation",
    paper: Some("Section III-B"),
    alias: None,
    theorems: &["successive_interpolation"],
    statement: "The tensor-product sum of g(y) psi_y over a patch's nodes is P_d ... P_1 g, with \
        the factors in any order.",
    scope: "every function, degree and dimension",
    method: "Finite sums commute. The reference is tried on a basis of the polynomials of degree \
        N + 2 in each variable (N + 1 for d = 4), for N up to 6, 4, 3 and 3 in dimensions 1 to 4.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the product without its first factor",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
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
    Ok(Conclusion::Held)
}
