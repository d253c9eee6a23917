//! Differentiation commutes with interpolation along other axes.

use crate::claims::specimens::{basis_exponents, identity_shapes};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Operators, Polynomial, subsets};

pub(super) const CLAIM: Claim = Claim {
    id: "interchange",
    paper: Some("Lemma 5"),
    alias: Some("Lemma 4"),
    theorems: &["interchange"],
    statement: "For k not in K, the derivative in x_k of P_K g is P_K of the derivative of g in x_k.",
    scope: "every function with that derivative, every degree and dimension",
    method: "P_K g is a finite sum of sections of g, with factors that do not depend on x_k. The \
        reference is tried on a basis of the polynomials of degree N + 2 in each variable (N + 1 for \
        d = 4), for N up to 6, 4, 3 and 3 in dimensions 1 to 4.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the same with k in K",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (d, n) in identity_shapes() {
        let operators = Operators::<Fraction>::unit(d, n);
        for axes in subsets(d) {
            let others: Vec<usize> =
                (0..d).filter(|k| axes.contains(k) == variant.pick(false, true)).collect();
            for exponents in basis_exponents(d, n).iter().filter(|_| !others.is_empty()) {
                let g = Polynomial::monomial(exponents);
                let interpolant = operators.interpolate(&g, &axes);
                for &k in &others {
                    let holds =
                        interpolant.derivative(k) == operators.interpolate(&g.derivative(k), &axes);
                    evidence.require(
                        holds,
                        format_args!(
                            "P_{axes:?} commutes with axis {k} on x^{exponents:?} at N={n}"
                        ),
                    )?;
                }
            }
        }
    }
    Ok(Conclusion::Held)
}
