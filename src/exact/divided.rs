//! Divided differences and the Newton form, on distinct points in any order.

use super::{Number, Polynomial};

/// `h[z_0]`, `h[z_0, z_1]`, ..., by the recurrence, from `values[i] = h(z_i)`.
fn newton_coefficients<T: Number>(points: &[T], values: &[T]) -> Vec<T> {
    let mut table = values.to_vec();
    for order in 1..table.len() {
        for last in (order..table.len()).rev() {
            let span = points[last].clone() - &points[last - order];
            table[last] = (table[last].clone() - &table[last - 1]) / &span;
        }
    }
    table
}

/// `h[z_0, ..., z_n]`, from `values[i] = h(z_i)`.
pub(crate) fn divided_difference<T: Number>(points: &[T], values: &[T]) -> T {
    newton_coefficients(points, values).pop().expect("at least one point")
}

/// The product of `x_0 - z` over the points.
pub(crate) fn node_polynomial<T: Number>(points: &[T]) -> Polynomial<T> {
    Polynomial::product(points.iter().map(|point| Polynomial::linear(0, point)))
}

/// The interpolant, as the sum of `h[z_0, ..., z_k] (x - z_0) ... (x - z_{k-1})`.
pub(crate) fn newton_form<T: Number>(points: &[T], values: &[T]) -> Polynomial<T> {
    let coefficients = newton_coefficients(points, values);
    Polynomial::total(
        coefficients.iter().enumerate().map(|(k, c)| node_polynomial(&points[..k]).scaled(c)),
    )
}

/// The values of a polynomial in one variable.
pub(crate) fn values_at<T: Number>(h: &Polynomial<T>, points: &[T]) -> Vec<T> {
    points.iter().map(|point| h.evaluate(std::slice::from_ref(point))).collect()
}
