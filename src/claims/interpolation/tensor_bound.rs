//! The error of tensor-product interpolation.

use super::sharp_tensor_bound::{DEGREES, Tensor};
use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::{constants, paper};
use crate::claims::specimens::try_all;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::integer;

pub(super) const CLAIM: Claim = Claim {
    id: "tensor-bound",
    paper: Some("Theorem 1"),
    alias: Some("Theorem 1"),
    theorems: &["tensor_bound", "lebesgue_bound"],
    statement: "For g in the Hölder class (l, L_h) and l <= N + 1, |P g - g| <= (2^N / N + 1)^d L_h \
        step^l. The paper's hypothesis l >= d is not needed.",
    scope: "every function of the class, every degree and dimension",
    method: "With a = 2^N / N, C(N, l) <= a and Lambda <= a + 1. The constant of \
        sharp-tensor-bound is then at most a (1 + (a + 1) + ... + (a + 1)^(d-1)) = (a + 1)^d - 1. \
        The reference is tried on functions.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "the sharp constant of one dimension in every dimension",
    check,
};

/// The certified constants are within those that the proof uses.
fn certify(evidence: &mut Evidence) -> Result<(), Failure> {
    constants::up_to(MAX_DEGREE)?;
    for n in 1..=MAX_DEGREE {
        let a = paper::tensor_constant(n, 1) - integer(1);
        for l in 1..=n + 1 {
            evidence
                .require(constants::peano(n, l)? <= a, format_args!("C({n}, {l}) <= 2^N / N"))?;
        }
        evidence.require(
            constants::lebesgue(n)? <= a + integer(1),
            format_args!("Lambda <= 2^N / N + 1 at N={n}"),
        )?;
    }
    evidence.note(format!("The certified C(N, l) are at most 2^N / N, and Lambda at most 2^N / N + 1, for N <= {MAX_DEGREE}."));
    Ok(())
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &Tensor(variant, |n, _, d| Ok(paper::tensor_constant(n, d))), DEGREES)?;
    certify(evidence)?;
    Ok(Conclusion::Held)
}
