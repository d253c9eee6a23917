//! The induction inside the proof of the univariate bound.

use crate::claims::specimens::chebyshev;
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::divided::{divided_difference, values_at};
use crate::exact::{Fraction, Number, Polynomial};

pub(super) const CLAIM: Claim = Claim {
    id: "divided-difference-bound",
    paper: Some("proof of Proposition 3"),
    alias: None,
    theorems: &[],
    statement: "For t >= q and any t + 1 distinct points in [a, b], |h[z_0, ..., z_t]| <= (2 / (b - \
        a))^(t-q) |h^(q)| / q!.",
    scope: "one exact counterexample, with q = 1 and t = 5",
    method: "Step (b) takes 1 / |z_t - z_0| <= 1 / (b - a), which is backwards. Both sides are \
        evaluated for an h whose derivative is a Chebyshev polynomial.",
    trusted: &["|T_4| <= 1 on [-1, 1]"],
    expected: Status::Refuted,
    repair: Some("divided-difference-bound-repaired"),
    control: "the counterexample with h' = T_3(2x - 1), for which the bound holds",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    let slope = chebyshev::<Fraction>(0, variant.pick(4, 3));
    let integrated = |(power, c): (Vec<usize>, &Fraction)| {
        Polynomial::term(c.clone() / &Fraction::count(power[0] + 1), &[power[0] + 1])
    };
    let h = Polynomial::total(slope.terms(1).map(integrated));
    evidence.require(h.derivative(0) == slope, "h' is the Chebyshev polynomial")?;

    let points = [0, 2, 4, 6, 8, 1].map(|eighths| Fraction::ratio(eighths, 8));
    let difference = divided_difference(&points, &values_at(&h, &points)).magnitude().exact();
    let bound = Fraction::int(2).power(points.len() - 2).exact();
    evidence
        .require(difference > bound, format_args!("{difference} is above the bound {bound}"))?;
    evidence.note(format!(
        "On [0, 1] with h' = T_4(2x - 1), so that max |h'| = 1, and the points 0, 1/4, 1/2, 3/4, 1, 1/8, \
         the fifth divided difference is {difference} against the bound {bound}."
    ));
    Ok(Conclusion::Refuted)
}
