//! The Hölder constants of the ridge and logistic examples.

use crate::bounds::loss_constants::{ConvexLoss, sigmoid_slope};
use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::{Fraction, Number, Polynomial, factorial, integer};

pub(super) const CLAIM: Claim = Claim {
    id: "loss-constants",
    paper: Some("Section II-C, examples"),
    alias: None,
    theorems: &[],
    statement: "For all theta, ridge regression has L_h = 4 at l = 2, and logistic regression has \
        L_h = 3 l!.",
    scope: "one exact counterexample for each loss, at l = 2",
    method: "The constants hold only for bounded parameters. The second derivative of a gradient \
        entry in its own feature is taken symbolically and evaluated at x = 0.",
    trusted: &["sigmoid' = sigmoid (1 - sigmoid)"],
    expected: Status::Refuted,
    repair: Some("loss-constants-repaired"),
    control: "the counterexamples at theta = 1, where the constants hold",
    check,
};

/// One entry of a built-in loss's gradient, as a polynomial in the features,
/// then the target, then `s = sigmoid(z)`. The last parameter is the intercept.
pub(super) struct GradientEntry<'a> {
    theta: &'a [Fraction],
    pub(super) polynomial: Polynomial<Fraction>,
}

impl<'a> GradientEntry<'a> {
    pub(super) fn new(loss: ConvexLoss, theta: &'a [Fraction], entry: usize) -> Self {
        let (target, variable) =
            (theta.len() - 1, |axis| Polynomial::linear(axis, &Fraction::int(0)));
        let regressor =
            |j| if j < target { variable(j) } else { Polynomial::constant(Fraction::int(1)) };
        let z = Polynomial::total(
            theta.iter().enumerate().map(|(j, theta)| regressor(j).scaled(theta)),
        );
        let residual = match loss {
            ConvexLoss::Ridge => (z - &variable(target)).scaled(&Fraction::int(2)),
            ConvexLoss::Logistic => variable(target + 1) - &variable(target),
        };
        Self { theta, polynomial: &residual * &regressor(entry) }
    }

    /// The derivative in one data coordinate, by the chain rule through `s`.
    pub(super) fn derivative(self, axis: usize) -> Self {
        let s = self.theta.len();
        let slope_of_z = if axis + 1 < s { self.theta[axis].clone() } else { Fraction::int(0) };
        let through_s = (&self.polynomial.derivative(s) * &sigmoid_slope(s)).scaled(&slope_of_z);
        Self { polynomial: self.polynomial.derivative(axis) + &through_s, ..self }
    }
}

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (loss, coefficient, printed) in
        [(ConvexLoss::Ridge, 2, integer(4)), (ConvexLoss::Logistic, 16, integer(factorial(2) * 3))]
    {
        let theta = [Fraction::int(variant.pick(coefficient, 1)), Fraction::int(0)];
        let origin = [Fraction::int(0), Fraction::int(0), Fraction::ratio(1, 2)];
        let second = GradientEntry::new(loss, &theta, 0)
            .derivative(0)
            .derivative(0)
            .polynomial
            .evaluate(&origin)
            .exact();
        evidence
            .require(second > printed, format_args!("{second} is above the printed {printed}"))?;
        evidence.note(format!("{loss:?} with one feature and theta = {coefficient}: the second derivative at x = 0 is {second}, against L_h = {printed}."));
    }
    Ok(Conclusion::Refuted)
}
