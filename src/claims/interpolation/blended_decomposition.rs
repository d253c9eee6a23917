//! The total error as blended interpolants of errors, and as iterated errors.

use crate::claims::specimens::{basis_exponents, identity_shapes};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Operators, Polynomial, subsets};

pub(super) const CLAIM: Claim = Claim {
    id: "blended-decomposition",
    paper: Some("proof of Proposition 2"),
    alias: Some("blended decomposition"),
    theorems: &["blended_decomposition"],
    statement: "P g - g = sum over r of P_(r+1..d) E_r g = sum over non-empty K of E_K g.",
    scope: "every function, degree and dimension",
    method: "Induction on the axes, with P_j = I + E_j. The reference is tried on a basis of the \
        polynomials of degree N + 2 in each variable (N + 1 for d = 4), for N up to 6, 4, 3 and 3 in \
        dimensions 1 to 4.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the sum over K without the sets of two or more axes",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (d, n) in identity_shapes() {
        let operators = Operators::<Fraction>::unit(d, n);
        let axes = operators.axes();
        for exponents in basis_exponents(d, n) {
            let g = Polynomial::monomial(&exponents);
            let error = operators.interpolate(&g, &axes) - &g;

            let blended =
                (0..d).map(|r| operators.interpolate(&operators.error(&g, &[r]), &axes[r + 1..]));
            evidence.require(
                Polynomial::total(blended) == error,
                format_args!("the sum over r is the error of x^{exponents:?} at N={n}"),
            )?;
            let iterated = subsets(d)
                .filter(|k| k.len() <= variant.pick(d, 1))
                .map(|k| operators.error(&g, &k));
            evidence.require(
                Polynomial::total(iterated) == error,
                format_args!("the sum over K is the error of x^{exponents:?} at N={n}"),
            )?;
        }
    }
    Ok(Conclusion::Held)
}
