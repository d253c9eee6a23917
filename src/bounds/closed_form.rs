//! Bounds on the interpolation constants at every degree, from Newton's form with the nodes taken
//! outward from the point. They are those of the theorem `closed_form_constants`.

use crate::exact::{Rational, integer};

/// Bounds the product of a point's distances to its `k` nearest nodes, over `k!`.
fn node_weight(k: usize) -> Rational {
    integer(if k == 1 { 2 } else { 4 * k }).recip()
}

/// What the nodes from number `order` on add to the error.
fn newton_terms(degree: usize, order: usize) -> Rational {
    (order.max(1)..=degree).map(|k| integer(2).pow((k - order) as i32) * node_weight(k)).sum()
}

/// Bounds `C(N, q)`, for `1 <= order <= degree + 1`.
pub(crate) fn peano(degree: usize, order: usize) -> Rational {
    let peeled = integer(2).pow((degree + 1 - order) as i32) / integer(4 * order);
    peeled.min(node_weight(order) + newton_terms(degree, order))
}

/// Bounds the Lebesgue constant.
pub(crate) fn lebesgue(degree: usize) -> Rational {
    integer(1) + newton_terms(degree, 0)
}
