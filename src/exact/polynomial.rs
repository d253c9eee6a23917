//! Multivariate polynomials with derivatives.

use std::ops::{Add, Mul, Sub};

use super::Number;

const MAX_VARIABLES: usize = 8;

/// One exponent a variable, a byte each. Multiplying monomials adds them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Exponents(u64);

impl Exponents {
    fn of(axis: usize, exponent: usize) -> Self {
        assert!(axis < MAX_VARIABLES && exponent < 128, "at most 8 variables, of degree below 128");
        Self((exponent as u64) << (8 * axis))
    }

    fn on(self, axis: usize) -> usize {
        self.0.to_le_bytes()[axis].into()
    }

    fn times(self, other: Self) -> Self {
        let product = self.0 + other.0;
        assert!(product & 0x8080_8080_8080_8080 == 0, "degrees stay below 128");
        Self(product)
    }

    fn lowered(self, axis: usize, by: usize) -> Self {
        Self(self.0 - Self::of(axis, by).0)
    }
}

/// A polynomial in up to eight variables. The terms are in order and none is zero, so `==` is equality of functions.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Polynomial<T>(Vec<(Exponents, T)>);

impl<T: Number> Polynomial<T> {
    pub(crate) fn zero() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn constant(value: T) -> Self {
        Self::term(value, &[])
    }

    /// `coefficient` times each variable to its exponent.
    pub(crate) fn term(coefficient: T, exponents: &[usize]) -> Self {
        let powers =
            exponents.iter().enumerate().map(|(axis, &exponent)| Exponents::of(axis, exponent));
        let mut polynomial = Self::zero();
        polynomial.add_term(powers.fold(Exponents(0), Exponents::times), coefficient);
        polynomial
    }

    pub(crate) fn monomial(exponents: &[usize]) -> Self {
        Self::term(T::int(1), exponents)
    }

    /// `x_axis - root`.
    pub(crate) fn linear(axis: usize, root: &T) -> Self {
        let mut polynomial = Self::constant(-root.clone());
        polynomial.add_term(Exponents::of(axis, 1), T::int(1));
        polynomial
    }

    pub(crate) fn total(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().fold(Self::zero(), |sum, term| sum + &term)
    }

    pub(crate) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        factors.into_iter().fold(Self::constant(T::int(1)), |product, factor| &product * &factor)
    }

    fn add_term(&mut self, exponents: Exponents, coefficient: T) {
        match self.0.binary_search_by_key(&exponents, |term| term.0) {
            Err(_) if coefficient.vanishes() => {}
            Err(place) => self.0.insert(place, (exponents, coefficient)),
            Ok(place) => match coefficient + &self.0[place].1 {
                sum if sum.vanishes() => drop(self.0.remove(place)),
                sum => self.0[place].1 = sum,
            },
        }
    }

    fn map_terms(&self, change: impl Fn(Exponents, &T) -> (Exponents, T)) -> Self {
        let mut result = Self::zero();
        for (exponents, coefficient) in &self.0 {
            let (exponents, coefficient) = change(*exponents, coefficient);
            result.add_term(exponents, coefficient);
        }
        result
    }

    pub(crate) fn scaled(&self, factor: &T) -> Self {
        self.map_terms(|exponents, coefficient| (exponents, coefficient.clone() * factor))
    }

    /// The degree in one variable.
    pub(crate) fn degree(&self, axis: usize) -> usize {
        self.0.iter().map(|(exponents, _)| exponents.on(axis)).max().unwrap_or(0)
    }

    /// Each term's exponents in the first `dimension` variables, and its coefficient.
    pub(crate) fn terms(&self, dimension: usize) -> impl Iterator<Item = (Vec<usize>, &T)> {
        self.0.iter().map(move |(exponents, coefficient)| {
            assert!(
                (dimension..MAX_VARIABLES).all(|axis| exponents.on(axis) == 0),
                "a variable is left over"
            );
            ((0..dimension).map(|axis| exponents.on(axis)).collect(), coefficient)
        })
    }

    /// Fixes one variable.
    pub(crate) fn substitute(&self, axis: usize, value: &T) -> Self {
        self.map_terms(|exponents, coefficient| {
            let exponent = exponents.on(axis);
            (exponents.lowered(axis, exponent), value.power(exponent) * coefficient)
        })
    }

    pub(crate) fn evaluate(&self, point: &[T]) -> T {
        let fixed =
            point.iter().enumerate().fold(self.clone(), |rest, (axis, x)| rest.substitute(axis, x));
        T::total(fixed.terms(0).map(|(_, constant)| constant.clone()))
    }

    pub(crate) fn derivative(&self, axis: usize) -> Self {
        self.map_terms(|exponents, coefficient| {
            let exponent = exponents.on(axis);
            (exponents.lowered(axis, exponent.min(1)), T::count(exponent) * coefficient)
        })
    }

    /// The mixed derivative with this order in each variable.
    pub(crate) fn partial(&self, orders: &[usize]) -> Self {
        let axes =
            orders.iter().enumerate().flat_map(|(axis, &order)| std::iter::repeat_n(axis, order));
        axes.fold(self.clone(), |polynomial, axis| polynomial.derivative(axis))
    }
}

impl<T: Number> Add<&Self> for Polynomial<T> {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        other
            .0
            .iter()
            .for_each(|(exponents, coefficient)| self.add_term(*exponents, coefficient.clone()));
        self
    }
}

impl<T: Number> Sub<&Self> for Polynomial<T> {
    type Output = Self;

    fn sub(mut self, other: &Self) -> Self {
        other
            .0
            .iter()
            .for_each(|(exponents, coefficient)| self.add_term(*exponents, -coefficient.clone()));
        self
    }
}

impl<T: Number> Mul for &Polynomial<T> {
    type Output = Polynomial<T>;

    fn mul(self, other: Self) -> Polynomial<T> {
        let mut product = Polynomial::zero();
        for (left, first) in &self.0 {
            for (right, second) in &other.0 {
                product.add_term(left.times(*right), first.clone() * second);
            }
        }
        product
    }
}
