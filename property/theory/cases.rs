//! Random polynomials on random cubes, as small integers so that failures shrink to something readable.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::exact::{Number, Operators, Polynomial, Region};

#[derive(Debug, Clone)]
pub(super) struct Case {
    pub(super) dimension: usize,
    pub(super) degree: usize,
    /// The interval starts at a third of the first and is a quarter of the second long.
    interval: (i64, i64),
    terms: Vec<(i64, Vec<usize>)>,
    /// A point, in sixteenths of the interval.
    point: Vec<i64>,
}

/// Polynomials of degree up to `degree + 2` in each variable.
pub(super) fn cases(dimensions: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Case> {
    let shapes = dimensions
        .prop_flat_map(|dimension| (Just(dimension), 1..=[8_usize, 4, 3, 2][dimension - 1]));
    shapes.prop_flat_map(|(dimension, degree)| {
        let terms = vec((-9_i64..=9, vec(0..=degree + 2, dimension)), 1..6);
        ((-4_i64..=4, 1_i64..=8), terms, vec(0_i64..=16, dimension)).prop_map(
            move |(interval, terms, point)| Case { dimension, degree, interval, terms, point },
        )
    })
}

impl Case {
    pub(super) fn g<T: Number>(&self) -> Polynomial<T> {
        Polynomial::total(
            self.terms
                .iter()
                .map(|(coefficient, exponents)| Polynomial::term(T::int(*coefficient), exponents)),
        )
    }

    fn at<T: Number>(&self, sixteenths: i64) -> T {
        T::ratio(self.interval.0, 3) + &T::ratio(self.interval.1 * sixteenths, 64)
    }

    pub(super) fn region<T: Number>(&self) -> Region<T> {
        Region(vec![(self.at(0), self.at(16)); self.dimension])
    }

    pub(super) fn point<T: Number>(&self) -> Vec<T> {
        self.point.iter().map(|&sixteenths| self.at(sixteenths)).collect()
    }

    pub(super) fn step<T: Number>(&self) -> T {
        T::ratio(self.interval.1, 4 * self.degree as i64)
    }

    pub(super) fn operators<T: Number>(&self) -> Operators<T> {
        Operators::over(&self.region(), self.degree)
    }
}
