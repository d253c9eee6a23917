//! The specimens that are polynomials, and so exact.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::specimen::Specimen;
use crate::exact::{Number, Polynomial, tuples};

/// The Chebyshev polynomial `T_n(2 x_axis - 1)`.
pub(crate) fn chebyshev<T: Number>(axis: usize, n: usize) -> Polynomial<T> {
    let x = Polynomial::linear(axis, &T::ratio(1, 2)).scaled(&T::int(2));
    let recur = |(this, next): (Polynomial<T>, Polynomial<T>), _| {
        let after = (&x * &next).scaled(&T::int(2)) - &this;
        (next, after)
    };
    (0..n).fold((Polynomial::constant(T::int(1)), x.clone()), recur).0
}

/// Polynomials of higher degree than the interpolant. The first attains the sharp bound of top order.
pub(crate) fn polynomials<T: Number>(dimension: usize, degree: usize) -> Vec<Specimen<T>> {
    let power = |axis| Polynomial::product(vec![Polynomial::linear(axis, &T::int(0)); degree + 1]);
    let mut random = ChaCha8Rng::seed_from_u64((100 * dimension + degree) as u64);
    let random_term =
        |exponents: Vec<usize>| Polynomial::term(T::int(random.random_range(-9..=9)), &exponents);
    [
        ("sum of powers", Polynomial::total((0..dimension).map(power))),
        ("product of powers", Polynomial::product((0..dimension).map(power))),
        (
            "Chebyshev",
            Polynomial::product(
                (0..dimension).map(|axis| chebyshev(axis, degree + 1 + (axis + 1) % 2)),
            ),
        ),
        (
            "random polynomial",
            Polynomial::total(tuples(&vec![degree + 2; dimension]).into_iter().map(random_term)),
        ),
    ]
    .into_iter()
    .map(|(name, g)| Specimen::polynomial(name, dimension, g))
    .collect()
}
