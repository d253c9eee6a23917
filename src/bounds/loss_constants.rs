//! `L_h` for the built-in losses, for parameters with every `|theta_i| <= radius`.
//!
//! The data are `(x, y)` in the unit cube, and `z = theta . (x, 1)`. Entry `i` of
//! the gradient is `2 (z - y) x_i` for ridge and `(sigmoid(z) - y) x_i` for
//! logistic, with `x_i = 1` for the intercept. The penalty does not depend on the data.

use crate::exact::{Fraction, Number, Polynomial, Rational, Region, integer, sup_norm};

/// A loss whose constant is known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ConvexLoss {
    Ridge,
    Logistic,
}

/// `sigmoid'` as a polynomial in `s = sigmoid`, which is the variable `axis`.
pub(crate) fn sigmoid_slope<T: Number>(axis: usize) -> Polynomial<T> {
    let s = Polynomial::linear(axis, &T::int(0));
    s.clone() - &(&s * &s)
}

/// Bounds the size of the sigmoid's derivative of this order.
fn sigmoid_derivative(order: usize) -> Rational {
    let chain = |p: Polynomial<Fraction>, _| &p.derivative(0) * &sigmoid_slope(0);
    sup_norm(&(0..order).fold(Polynomial::monomial(&[1]), chain), &Region::unit(1)).upper.exact()
}

/// Bounds every derivative of order `smoothness`, in `dimension` data coordinates, of every gradient entry.
pub(crate) fn holder_constant(
    loss: ConvexLoss,
    dimension: usize,
    smoothness: usize,
    radius: &Rational,
) -> Rational {
    let (in_features, in_target) = match (loss, smoothness) {
        (ConvexLoss::Ridge, 1) => (integer(2) * (radius * integer(dimension + 1) + integer(1)), 2),
        (ConvexLoss::Ridge, 2) => (integer(4) * radius, 2),
        (ConvexLoss::Ridge, _) => (integer(0), 0),
        (ConvexLoss::Logistic, l) => {
            // Leibniz: all l derivatives fall on the sigmoid, or one falls on x_i.
            let on_sigmoid = |order: usize| sigmoid_derivative(order) * radius.pow(order as i32);
            (on_sigmoid(l) + integer(l) * on_sigmoid(l - 1), i32::from(l <= 2))
        }
    };
    in_features.max(integer(in_target))
}
