//! The error of tensor-product interpolation.

use super::sharp_tensor_bound::{DEGREES, Tensor};
use super::specimens::try_all;
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::{constants, paper};
use crate::exact::integer;

pub(super) const CLAIM: Claim = Claim {
    id: "tensor-bound",
    paper: Some("Theorem 1"),
    brief: Some("Theorem 1"),
    statement: "For g in the Hölder class (l, L_h) and l <= N + 1, |P g - g| <= (2^N / N + 1)^d L_h \
        step^l. The paper's hypothesis l >= d is not needed.",
    scope: "all functions of the class, every dimension, degree N <= 12",
    method: "With a = 2^N / N, the certificates give C(N, l) <= a and Lambda <= a + 1. The \
        constant of sharp-tensor-bound is then at most a (1 + (a + 1) + ... + (a + 1)^(d-1)) \
        = (a + 1)^d - 1. The bound is also tried on functions.",
    trusted: &[
        "Peano's kernel theorem",
        "the convex hull property of Bernstein coefficients",
        "a Lipschitz function is the integral of its derivative",
    ],
    expected: Status::Proved,
    repair: None,
    control: "the sharp constant of one dimension in every dimension",
    check,
};

/// The step that covers all functions and dimensions.
pub(super) fn certify(evidence: &mut Evidence) -> Result<(), Failure> {
    constants::up_to(MAX_DEGREE)?;
    for n in 1..=MAX_DEGREE {
        let a = paper::tensor_constant(n, 1) - integer(1);
        for l in 1..=n + 1 {
            evidence
                .require(*constants::peano(n, l)? <= a, format_args!("C({n}, {l}) <= 2^N / N"))?;
        }
        evidence.require(
            *constants::lebesgue(n)? <= a + integer(1),
            format_args!("Lambda <= 2^N / N + 1 at N={n}"),
        )?;
    }
    evidence.note(format!("The certified C(N, l) are at most 2^N / N, and Lambda at most 2^N / N + 1, for N <= {MAX_DEGREE}."));
    Ok(())
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    try_all(evidence, &Tensor(variant, |n, _, d| Ok(paper::tensor_constant(n, d))), DEGREES)?;
    certify(evidence)?;
    Ok(Status::Proved)
}
