//! The bound on divided differences, with the least gap in place of the interval.

use crate::claims::specimens::{Specimen, Trial, rounding_allowance, try_all};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::divided::divided_difference;
use crate::exact::{Number, factorial, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "divided-difference-bound-repaired",
    paper: None,
    alias: None,
    theorems: &["divided_difference_bound_repaired"],
    statement: "For t >= q and t + 1 points at least g apart, |h[z_0, ..., z_t]| <= (2 / g)^(t-q) \
        |h^(q)| / t!.",
    scope: "every function with q derivatives, every order, and any such points",
    method: "Sort the points: a difference of order k then divides by at least k g. This cannot \
        rescue the paper's proof, in which x may be as close to a node as it likes; univariate-bound \
        is proved another way. The reference is tried for t <= 7, on equispaced and on clustered \
        points.",
    trusted: &[],
    expected: Status::Proved,
    repair: None,
    control: "half the bound",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    try_all(evidence, &GapBound(variant), &[6])?;
    Ok(Conclusion::Held)
}

struct GapBound(Variant);

impl Trial for GapBound {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        h: &Specimen<T>,
        degree: usize,
    ) -> Result<(), Failure> {
        let t = degree + 1;
        let equispaced = (0..=t).map(|i| T::ratio(i as i64, t as i64)).collect::<Vec<_>>();
        let clustered = equispaced.iter().map(|z| z.power(2)).collect();
        for (points, spacing) in [(equispaced, "equispaced"), (clustered, "clustered")] {
            let gap = (points[1].clone() - &points[0]).exact();
            let values: Vec<T> =
                points.iter().map(|z| (h.value)(std::slice::from_ref(z))).collect();
            let rounding =
                if h.as_polynomial().is_some() { T::int(0) } else { rounding_allowance() };
            let observed = (divided_difference(&points, &values).magnitude() + &rounding).exact();
            for q in h.orders(1, degree) {
                let constant = (integer(2) / &gap).pow((t - q) as i32)
                    / integer(factorial(t) * self.0.pick(1, 2));
                let bound = constant * h.derivative_below(&[q]).exact();
                evidence.at_most(
                    format_args!("t={t} q={q}"),
                    format_args!("{}, {spacing}", h.name),
                    observed.clone(),
                    bound,
                )?;
            }
        }
        Ok(())
    }
}
