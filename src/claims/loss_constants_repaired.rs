//! The Hölder constants as functions of a radius.

use super::loss_constants::GradientEntry;
use super::specimens::multi_indices;
use super::{Claim, Evidence, Failure, Status, Variant};
use crate::bounds::loss_constants::{ConvexLoss, holder_constant};
use crate::exact::{Fraction, Number, Rational, Region, integer, ratio, sup_norm_against, tuples};

pub(super) const CLAIM: Claim = Claim {
    id: "loss-constants-repaired",
    paper: None,
    brief: None,
    statement: "Let every |theta_i| <= R, intercept included. Ridge has L_h = 2 (d + 1) R + 2 at l = \
        1, max(4R, 2) at l = 2, and 0 beyond. Logistic has L_h = S_l R^l + l S_(l-1) \
        R^(l-1), and at least 1 for l <= 2, where S_k bounds the sigmoid's k-th derivative.",
    scope: "d = 2 and 3, l <= 4, R = 1/4, 1 and 8, at every corner of the box of parameters",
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

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Status, Failure> {
    for loss in [ConvexLoss::Ridge, ConvexLoss::Logistic] {
        for (l, radius) in
            (1..=4).flat_map(|l| [ratio(1, 4), integer(1), integer(8)].map(|radius| (l, radius)))
        {
            for d in [2, 3] {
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
    Ok(Status::Checked)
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
