//! Differentiation commutes with interpolation along other axes.

use super::specimens::{IDENTITY_SCOPE, basis_exponents, identity_shapes};
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Operators, Polynomial, subsets};

pub(super) const CLAIM: Claim = Claim {
    id: "interchange",
    paper: Some("Lemma 5"),
    brief: Some("Lemma 4"),
    statement: "For k not in K, the derivative in x_k of P_K g is P_K of the derivative of g in x_k.",
    scope: IDENTITY_SCOPE,
    method: "Both sides are linear in g, and are expanded on every monomial, for every K and k.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the same with k in K",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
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
    Ok(Status::Proved)
}
