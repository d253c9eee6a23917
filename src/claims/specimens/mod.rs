//! The functions on which inequalities are tried, on the unit cube.

#[cfg(feature = "mpfr")]
mod smooth;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Evidence, Failure};
use crate::exact::{
    Fraction, Number, Operators, Polynomial, Region, sup_norm, sup_norm_against, tuples,
};

/// On `region`, the function is within `remainder` of `model`, and at its centre their derivatives agree.
struct Piece<T> {
    region: Region<T>,
    model: Polynomial<T>,
    remainder: T,
}

type Function<T> = Box<dyn Fn(&[T]) -> T + Send + Sync>;

/// A function with rigorous bounds on its derivatives and on its distance from a polynomial.
pub(crate) struct Specimen<T> {
    pub(crate) name: String,
    pub(crate) dimension: usize,
    /// Its number of continuous derivatives.
    smoothness: usize,
    pub(crate) value: Function<T>,
    pieces: Vec<Piece<T>>,
}

/// The multi-indices of one total order.
pub(crate) fn multi_indices(dimension: usize, order: usize) -> Vec<Vec<usize>> {
    tuples(&vec![order + 1; dimension])
        .into_iter()
        .filter(|s| s.iter().sum::<usize>() == order)
        .collect()
}

/// The Chebyshev polynomial `T_n(2 x_axis - 1)`.
pub(crate) fn chebyshev<T: Number>(axis: usize, n: usize) -> Polynomial<T> {
    let x = Polynomial::linear(axis, &T::ratio(1, 2)).scaled(&T::int(2));
    let recur = |(this, next): (Polynomial<T>, Polynomial<T>), _| {
        let after = (&x * &next).scaled(&T::int(2)) - &this;
        (next, after)
    };
    (0..n).fold((Polynomial::constant(T::int(1)), x.clone()), recur).0
}

impl<T: Number> Specimen<T> {
    pub(crate) fn polynomial(name: &str, dimension: usize, model: Polynomial<T>) -> Self {
        let piece =
            Piece { region: Region::unit(dimension), model: model.clone(), remainder: T::int(0) };
        let value = Box::new(move |point: &[T]| model.evaluate(point));
        Self {
            name: name.to_owned(),
            dimension,
            smoothness: usize::MAX,
            value,
            pieces: vec![piece],
        }
    }

    /// The function itself, where it is a polynomial.
    pub(crate) fn as_polynomial(&self) -> Option<&Polynomial<T>> {
        (self.pieces.len() == 1).then(|| &self.pieces[0].model)
    }

    /// The orders from `lowest` to `degree + 1` at which it has continuous derivatives.
    pub(crate) fn orders(&self, lowest: usize, degree: usize) -> std::ops::RangeInclusive<usize> {
        lowest..=self.smoothness.min(degree + 1)
    }

    /// At most the sup norm of one mixed derivative.
    pub(crate) fn derivative_below(&self, orders: &[usize]) -> T {
        if let Some(g) = self.as_polynomial() {
            return sup_norm(&g.partial(orders), &self.pieces[0].region).lower;
        }
        let at_centre = |piece: &Piece<T>| {
            let centre: Vec<T> = piece
                .region
                .0
                .iter()
                .map(|(low, high)| (low.clone() + high) / &T::int(2))
                .collect();
            piece.model.partial(orders).evaluate(&centre).magnitude() - &rounding_allowance()
        };
        self.pieces.iter().map(at_centre).fold(T::int(0), T::larger)
    }

    /// At most the least `L_h` of its Hölder class of this order.
    pub(crate) fn holder_below(&self, order: usize) -> T {
        multi_indices(self.dimension, order)
            .iter()
            .map(|s| self.derivative_below(s))
            .fold(T::int(0), T::larger)
    }

    /// At least `sup |P g - g|` over the operators' patch. It works harder near `bound`.
    pub(crate) fn error_above(&self, operators: &Operators<T>, bound: &T) -> T {
        let interpolant = operators.total(&self.value);
        let on_piece = |piece: &Piece<T>| {
            let overlap = |(nodes, (low, high)): (&crate::exact::Nodes<T>, &(T, T))| {
                let (first, last) = (nodes.0[0].clone(), nodes.0[nodes.0.len() - 1].clone());
                let side = (first.larger(low.clone()), -(-last).larger(-high.clone()));
                (side.0 < side.1).then_some(side)
            };
            let shared = Region(
                operators.nodes.iter().zip(&piece.region.0).map(overlap).collect::<Option<_>>()?,
            );
            let threshold = bound.clone() - &piece.remainder;
            Some(
                sup_norm_against(&(interpolant.clone() - &piece.model), &shared, &threshold).upper
                    + &piece.remainder,
            )
        };
        self.pieces.iter().filter_map(on_piece).fold(T::int(0), T::larger)
    }
}

/// 2^-120: far above what a million roundings at 256 bits can add up to, on numbers below 2^100.
pub(crate) fn rounding_allowance<T: Number>() -> T {
    T::ratio(1, 1 << 60).power(2)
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

/// One inequality, for any number type.
pub(crate) trait Trial {
    fn run<T: Number>(
        &self,
        evidence: &mut Evidence,
        g: &Specimen<T>,
        degree: usize,
    ) -> Result<(), Failure>;
}

/// Runs a trial on polynomials exactly and, with `mpfr`, on the other functions at 256 bits.
pub(crate) fn try_all(
    evidence: &mut Evidence,
    trial: &impl Trial,
    degrees: &[usize],
) -> Result<(), Failure> {
    for (dimension, degree) in shapes(degrees) {
        polynomials::<Fraction>(dimension, degree)
            .iter()
            .try_for_each(|g| trial.run(evidence, g, degree))?;
        #[cfg(feature = "mpfr")]
        smooth::specimens(dimension).iter().try_for_each(|g| trial.run(evidence, g, degree))?;
    }
    evidence.note(if cfg!(feature = "mpfr") {
        "Tried on polynomials in exact arithmetic, and at 256 bits on sin, exp, Runge's function, \
         the logistic gradient and functions with exactly 1, 2 and 3 derivatives."
    } else {
        "Tried on polynomials in exact arithmetic. Skipped, for want of the mpfr feature: all other functions."
    });
    Ok(())
}

/// Where the identities are tried: `(dimension, degree)` up to `(1, 6)`, `(2, 4)`, `(3, 3)` and `(4, 3)`.
pub(crate) fn identity_shapes() -> impl Iterator<Item = (usize, usize)> {
    shapes(&[6, 4, 3, 3])
}

/// The exponents of a basis of the polynomials of degree `N + 2` in each variable, or `N + 1` in dimension 4.
pub(crate) fn basis_exponents(dimension: usize, degree: usize) -> Vec<Vec<usize>> {
    tuples(&vec![if dimension < 4 { degree + 3 } else { degree + 2 }; dimension])
}

/// Every `(dimension, degree)`, where `degrees[d - 1]` is the highest degree in dimension `d`.
fn shapes(degrees: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    (1..)
        .zip(degrees)
        .flat_map(|(dimension, &highest)| (1..=highest).map(move |degree| (dimension, degree)))
}

/// Every order of `items`.
pub(crate) fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    items.iter().fold(vec![Vec::new()], |orders, &item| {
        let insertions = |order: Vec<usize>| {
            (0..=order.len()).map(move |at| [&order[..at], &[item], &order[at..]].concat())
        };
        orders.into_iter().flat_map(insertions).collect()
    })
}
