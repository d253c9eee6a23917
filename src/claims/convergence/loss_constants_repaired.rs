//! The Hölder constants as functions of a radius.

use super::loss_constants::GradientEntry;
use crate::bounds::loss_constants::{ConvexLoss, holder_constant};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{
    Fraction, Number, Rational, Region, integer, multi_indices, ratio, sup_norm_against, tuples,
};

pub(super) const CLAIM: Claim = Claim {
    id: "loss-constants-repaired",
    paper: None,
    alias: None,
    theorems: &[],
    statement: "Let every |theta_i| <= R, intercept included. Ridge has L_h = 2 (d + 1) R + 2 at l = \
        1, max(4R, 2) at l = 2, and 0 beyond. Logistic has L_h = S_l R^l + l S_(l-1) \
        R^(l-1), and at least 1 for l <= 2, where S_k bounds the sigmoid's k-th derivative.",
    scope: "d = 1 to 3 with l <= 4, and d = 2 with l = 8 and 16; R = 0, 1e-6, 1/4, 1, 8 and 1e6; \
        at every corner of the box of parameters",
    method: "Every derivative of order l of every gradient entry is taken symbolically, as a \
        polynomial in the data and the sigmoid's value, and bounded from above over all of \
        both.",
    trusted: &[
        "the convex hull property of Bernstein coefficients",
        "sigmoid' = sigmoid (1 - sigmoid)",
    ],
    expected: Status::Checked,
    repair: None,
    control: "the constants of half the radius",
    check,
};

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for loss in [ConvexLoss::Ridge, ConvexLoss::Logistic] {
        for radius in [0, 1, 250_000, 1_000_000, 8_000_000, 1_000_000_000_000] {
            let radius = ratio(radius, 1_000_000);
            let low = (1..=4).flat_map(|l| (1..=3).map(move |d| (l, d)));
            for (l, d) in low.chain([(8, 2), (16, 2)]) {
                let bound = holder_constant(loss, d, l, &(&radius / integer(variant.pick(1, 2))));
                let observed =
                    largest_derivative(loss, d, l, &radius, &Fraction::from_rational(&bound));
                evidence.at_most(
                    format_args!("{loss:?} l={l} R={radius}"),
                    format_args!("d={d}"),
                    observed.exact(),
                    bound,
                )?;
            }
        }
    }
    Ok(Conclusion::Held)
}

fn largest_derivative(
    loss: ConvexLoss,
    d: usize,
    l: usize,
    radius: &Rational,
    bound: &Fraction,
) -> Fraction {
    let mut largest = Fraction::int(0);
    for corner in tuples(&vec![2; d]) {
        let theta: Vec<_> = corner
            .iter()
            .map(|&side| Fraction::from_rational(radius) * &Fraction::int(2 * side as i64 - 1))
            .collect();
        for (entry, orders) in (0..d)
            .flat_map(|entry| multi_indices(d, l).into_iter().map(move |orders| (entry, orders)))
        {
            let axes = orders
                .iter()
                .enumerate()
                .flat_map(|(axis, &order)| std::iter::repeat_n(axis, order));
            let derivative =
                axes.fold(GradientEntry::new(loss, &theta, entry), GradientEntry::derivative);
            largest = largest.larger(
                sup_norm_against(&derivative.polynomial, &Region::unit(d + 1), bound).upper,
            );
        }
    }
    largest
}
