//! Bounds on the univariate constants that need no certificate.

use crate::bounds::certificate::{Constant, MAX_DEGREE};
use crate::bounds::{closed_form, constants};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::integer;

pub(super) const CLAIM: Claim = Claim {
    id: "closed-form-constants",
    paper: None,
    alias: None,
    theorems: &["closed_form_constants"],
    statement: "With w_1 = 1/2 and w_k = 1/4k from k = 2 on, C(N, q) is at most w_q + sum over k \
        = q..N of 2^(k-q) w_k, and at most 2^(N+1-q) / 4q. Lambda is at most 1 + sum over k = 1..N \
        of 2^k w_k.",
    scope: "every function with q derivatives, every interval and degree",
    method: "Remove an end node that leaves x between the others. That costs one term of \
        Newton's form, whose node polynomial is at most k! w_k and whose difference at most doubles \
        with each order beyond q. The planner's formulas are compared with the errors of the \
        certificate's witnesses.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "nine tenths of each constant",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for entry in constants::up_to(MAX_DEGREE)? {
        let (kind, bound) = match entry.constant {
            Constant::Peano { degree, order } => ("C", closed_form::peano(degree, order)),
            Constant::Lebesgue { degree } => ("Lambda", closed_form::lebesgue(degree)),
        };
        evidence.at_most(
            format_args!("{kind}, N={}", entry.constant.degree()),
            format_args!("the witness of {}", entry.constant),
            entry.lower.clone(),
            bound * integer(variant.pick(10, 9)) / integer(10),
        )?;
    }
    Ok(Conclusion::Held)
}
