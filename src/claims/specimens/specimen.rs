//! A function on the unit cube, with what is known of it.

use crate::exact::{
    Nodes, Number, Operators, Polynomial, Region, multi_indices, sup_norm, sup_norm_against,
};

/// On `region`, the function is within `remainder` of `model`, and at its centre their derivatives agree.
pub(super) struct Piece<T> {
    pub(super) region: Region<T>,
    pub(super) model: Polynomial<T>,
    pub(super) remainder: T,
}

type Function<T> = Box<dyn Fn(&[T]) -> T + Send + Sync>;

/// A function with rigorous bounds on its derivatives and on its distance from a polynomial.
pub(crate) struct Specimen<T> {
    pub(crate) name: String,
    pub(crate) dimension: usize,
    /// Its number of continuous derivatives.
    pub(super) smoothness: usize,
    pub(crate) value: Function<T>,
    pub(super) pieces: Vec<Piece<T>>,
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

    /// A lower bound on the sup norm of one mixed derivative.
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

    /// A lower bound on the function's `L_h` of this order.
    pub(crate) fn holder_below(&self, order: usize) -> T {
        multi_indices(self.dimension, order)
            .iter()
            .map(|s| self.derivative_below(s))
            .fold(T::int(0), T::larger)
    }

    /// An upper bound on `sup |P g - g|` over the operators' patch, refined until it is clear on which side
    /// of `bound` the error lies.
    pub(crate) fn error_above(&self, operators: &Operators<T>, bound: &T) -> T {
        let interpolant = operators.total(&self.value);
        let on_piece = |piece: &Piece<T>| {
            let overlap = |(nodes, (low, high)): (&Nodes<T>, &(T, T))| {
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
