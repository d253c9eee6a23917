//! The upper ends of the certified enclosures.

use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::constants;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::ratio;

pub(super) const CLAIM: Claim = Claim {
    id: "sharp-constants",
    paper: None,
    alias: None,
    theorems: &["sharp_constants", "certified_constants", "certified_lookups"],
    statement: "The least constant C(N, q) with |P h - h| <= C step^q |h^(q)|, and the Lebesgue \
        constant Lambda(N), are at most the upper ends in the certificate.",
    scope: "every function with q derivatives and every interval, for N <= 12 and 1 <= q <= N + \
        1",
    method: "A checker that is proved sound in Coq bounds Peano's kernel by Bernstein \
        coefficients, and is run on the certificate. The Rust checker, written apart, must accept \
        the same file.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "each upper end lowered to just below the witness's error",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let entries = constants::up_to(MAX_DEGREE)?;
    for &entry in &entries {
        if variant == Variant::Control {
            let mut lowered = entry.clone();
            lowered.lower *= ratio(999, 1000);
            lowered.upper = lowered.lower.clone();
            // The entry itself has passed, so only its new ends can be at fault.
            lowered.check().map_err(|rejection| Failure::Violation(rejection.to_string()))?;
        }
        evidence
            .require(entry.lower <= entry.upper, format_args!("{} is enclosed", entry.constant))?;
    }
    evidence.note(format!("The Rust checker accepts all {} enclosures.", entries.len()));
    Ok(Conclusion::Held)
}
