//! Arithmetic on truncated Taylor series whose coefficients are enclosures.
//!
//! `work` counts steps of about one product of enclosures each. Budgets are in that unit.

use super::interval::{Enclosure, SumOfProducts};
use super::monomials::Monomials;

/// The work of an operation that is rounded on its own, and of starting a new series.
const ROUNDED_WORK: u64 = 4;
const SERIES_WORK: u64 = 12;

/// A function's Taylor coefficients, each enclosed over all the points of a box.
#[derive(Debug, Clone)]
pub(crate) struct Series(
    /// In the order of the [`Monomials`]. There is at least one, and those left out are 0.
    Vec<Enclosure>,
);

impl Series {
    pub(crate) fn constant(value: Enclosure) -> Self {
        Self(vec![value])
    }

    pub(crate) fn variable(value: Enclosure, variable: usize, monomials: &Monomials) -> Self {
        let mut terms = vec![value];
        if monomials.order() > 0 {
            terms.resize(1 + variable, Enclosure::ZERO);
            terms.push(Enclosure::ONE);
        }
        Self(terms)
    }

    pub(crate) fn value(&self) -> Enclosure {
        self.0[0]
    }

    pub(crate) fn set_value(&mut self, value: Enclosure) {
        self.0[0] = value;
    }

    /// The partial derivative that a monomial stands for, over [`Monomials::factorial`].
    pub(crate) fn coefficient(&self, monomial: usize) -> Enclosure {
        self.0.get(monomial).copied().unwrap_or(Enclosure::ZERO)
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.0.len() == 1
    }

    fn trimmed(mut terms: Vec<Enclosure>) -> Self {
        terms.truncate(terms.iter().rposition(|term| !term.is_zero()).map_or(1, |last| last + 1));
        Self(terms)
    }

    pub(crate) fn negated(&self, work: &mut u64) -> Self {
        *work += SERIES_WORK + self.0.len() as u64;
        Self(self.0.iter().map(|term| -*term).collect())
    }

    pub(crate) fn plus(&self, other: &Self, work: &mut u64) -> Self {
        let (long, short) =
            if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        *work += SERIES_WORK + long.0.len() as u64 + short.0.len() as u64;
        let mut terms = long.0.clone();
        terms.iter_mut().zip(&short.0).for_each(|(term, more)| *term = *term + *more);
        Self::trimmed(terms)
    }

    pub(crate) fn times(&self, other: &Self, monomials: &Monomials, work: &mut u64) -> Self {
        let (long, short) =
            if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        let degree = monomials.degree(long.0.len() - 1) + monomials.degree(short.0.len() - 1);
        let length = monomials.of_degree(degree.min(monomials.order())).end;
        *work += 2 * SERIES_WORK + length as u64;
        let start = long.0.iter().position(|term| !term.is_zero()).unwrap_or(long.0.len());
        let pairs = |number: usize| long.0.iter().zip(monomials.products(number)).skip(start);
        let mut factors = short.0.iter().enumerate().filter(|(_, term)| !term.is_zero());

        if factors.clone().nth(1).is_none() {
            // No sums, so exact products can stay exact.
            let mut terms = vec![Enclosure::ZERO; length];
            if let Some((number, factor)) = factors.next() {
                *work += ROUNDED_WORK * pairs(number).len() as u64;
                pairs(number).for_each(|(term, at)| terms[*at as usize] = *factor * *term);
            }
            return Self::trimmed(terms);
        }
        let mut sums = vec![SumOfProducts::default(); length];
        for (number, factor) in factors {
            *work += 1 + pairs(number).len() as u64;
            pairs(number).for_each(|(term, at)| sums[*at as usize].add(*factor, *term));
        }
        let mut terms: Vec<Enclosure> = sums.into_iter().map(SumOfProducts::total).collect();
        terms[0] = self.value() * other.value();
        Self::trimmed(terms)
    }

    /// Narrows each coefficient by the mean value theorem, from the highest order down. `at_centre`
    /// is the same function's series at a point of the box, and `offsets` are the box less that point.
    pub(crate) fn narrow(
        &mut self,
        at_centre: &Self,
        offsets: &[Enclosure],
        monomials: &Monomials,
        work: &mut u64,
    ) {
        let degree = monomials.degree(self.0.len() - 1);
        // An affine function is enclosed well enough as it is.
        if degree < monomials.order().clamp(1, 2) {
            return;
        }
        for number in (0..monomials.of_degree(degree).start).rev() {
            let mut change = SumOfProducts::default();
            for (variable, offset) in offsets.iter().enumerate() {
                change.add(self.slope(number, variable, monomials), *offset);
            }
            *work += ROUNDED_WORK + 2 * offsets.len() as u64;
            self.0[number] =
                self.0[number].intersect(at_centre.coefficient(number) + change.total());
        }
    }

    /// The derivative, along one variable, of a coefficient below the highest order.
    pub(crate) fn slope(
        &self,
        monomial: usize,
        variable: usize,
        monomials: &Monomials,
    ) -> Enclosure {
        let next = self.coefficient(monomials.times(monomial, variable));
        match monomials.exponents(monomial)[variable] {
            0 => next,
            exponent => next * (f64::from(exponent) + 1.0),
        }
    }

    /// The series of `f(self)`, where `outer` holds the Taylor coefficients of `f` over [`Series::value`].
    pub(crate) fn compose(
        &self,
        outer: &[Enclosure],
        monomials: &Monomials,
        work: &mut u64,
    ) -> Self {
        let mut change = self.clone();
        change.0[0] = Enclosure::ZERO;
        let (mut terms, mut power) = (vec![outer[0]], change.clone());
        *work += 3 * SERIES_WORK;
        for (k, coefficient) in outer.iter().enumerate().skip(1) {
            if k > 1 {
                power = power.times(&change, monomials, work);
            }
            terms.resize(terms.len().max(power.0.len()), Enclosure::ZERO);
            for (term, factor) in terms.iter_mut().zip(&power.0) {
                if !factor.is_zero() {
                    *work += ROUNDED_WORK;
                    *term = *term + *coefficient * *factor;
                }
            }
        }
        Self::trimmed(terms)
    }
}
