//! Algebraic laws, by quickcheck.

use num_traits::{Signed, Zero};
use quickcheck::TestResult;

use crate::exact::divided::{divided_difference, values_at};
use crate::exact::{Fraction, Number, Operators, Polynomial, Rational, integer};
use crate::property::support::{Exact, law};

/// Terms as `(coefficient, exponent of x, exponent of y)`.
type Terms = Vec<(i8, u8, u8)>;

fn polynomial(terms: &Terms) -> Polynomial<Fraction> {
    let term = |&(c, i, j): &(i8, u8, u8)| {
        Polynomial::term(Fraction::int(c.into()), &[usize::from(i % 5), usize::from(j % 5)])
    };
    Polynomial::total(terms.iter().map(term))
}

fn distinct(mut points: Vec<i8>) -> Vec<Fraction> {
    points.sort_unstable();
    points.dedup();
    points.into_iter().map(|point| Fraction::ratio(point.into(), 7)).collect()
}

#[test]
fn every_back_end_computes_like_big_rationals() {
    fn agrees<T: Number>(a: &Rational, b: &Rational) -> bool {
        let (x, y) = (T::from_rational(a), T::from_rational(b));
        let is = |computed: T, expected: Rational| {
            computed.exact().into_raw() == expected.clone().into_raw()
                && computed == T::from_rational(&expected)
        };
        is(x.clone() + &y, a + b)
            && is(x.clone() - &y, a - b)
            && is(x.clone() * &y, a * b)
            && (b.is_zero() || is(x.clone() / &y, a / b))
            && is(-x.clone(), -a)
            && is(x.magnitude(), a.abs())
            && is(x.clone().larger(y.clone()), a.max(b).clone())
            && x.partial_cmp(&y) == a.partial_cmp(b)
            && x.vanishes() == a.is_zero()
    }
    // The shifts spread the parts over every size, across the boundary between small and big fractions.
    fn holds(a: (i64, u64, u8), b: (i64, u64, u8)) -> bool {
        let number = |(top, bottom, shift): (i64, u64, u8)| {
            integer(top >> (shift % 64)) / integer((bottom >> (shift / 4)).max(1))
        };
        // Sums and products of numbers like floats take a way of their own.
        let dyadic = |(top, bottom, shift): (i64, u64, u8)| {
            integer(top >> (shift % 64)) * integer(2).pow((bottom % 140) as i32 - 100)
        };
        // Parts of many words, with a long common divisor.
        let long = (number(a).pow(3) * number(b).pow(2), number(b).pow(3));
        let pairs = [(number(a), number(b)), (dyadic(a), dyadic(b)), (dyadic(a), number(b)), long];
        pairs.iter().all(|(a, b)| {
            agrees::<Fraction>(a, b) && agrees::<Fraction>(a, a) && agrees::<Exact>(a, b)
        })
    }
    law(8, holds as fn(_, _) -> bool);
    let edge = Fraction::int(-(1 << 31));
    assert_eq!((edge.clone() * &edge + &(edge.clone() * &edge)).exact(), integer(1_u64 << 63));
}

#[cfg(gmp)]
#[test]
fn a_float_holds_a_whole_number_exactly() {
    fn holds(whole: i64) -> bool {
        let float = rug::Float::from_rational(&integer(whole));
        (float.magnitude().exact(), float.vanishes()) == (integer(whole).abs(), whole == 0)
    }
    law(8, holds as fn(_) -> bool);
}

#[test]
fn polynomials_form_a_ring_with_a_derivation() {
    fn holds(f: Terms, g: Terms, x: i8, y: i8) -> bool {
        let (f, g, at) = (
            polynomial(&f),
            polynomial(&g),
            [Fraction::ratio(x.into(), 3), Fraction::int(y.into())],
        );
        let product = &f * &g;
        product.evaluate(&at) == f.evaluate(&at) * &g.evaluate(&at)
            && (f.clone() - &g).evaluate(&at) == f.evaluate(&at) - &g.evaluate(&at)
            && product.derivative(1) == &f.derivative(1) * &g + &(&f * &g.derivative(1))
            && f.partial(&[2, 1]) == f.derivative(1).derivative(0).derivative(0)
            && f.clone() - &f == Polynomial::zero()
    }
    law(6, holds as fn(_, _, _, _) -> bool);
}

#[test]
fn divided_differences_are_symmetric_and_obey_leibniz() {
    fn holds(f: Terms, g: Terms, points: Vec<i8>, turn: usize) -> TestResult {
        let (points, section) =
            (distinct(points), |terms| polynomial(terms).substitute(1, &Fraction::int(1)));
        if points.is_empty() {
            return TestResult::discard();
        }
        let (f, g, mut turned) = (section(&f), section(&g), points.clone());
        turned.rotate_left(turn % points.len());
        let difference = |h: &Polynomial<Fraction>, points: &[Fraction]| {
            divided_difference(points, &values_at(h, points))
        };
        let leibniz = Fraction::total(
            (0..points.len())
                .map(|k| difference(&f, &points[..=k]) * &difference(&g, &points[k..])),
        );
        TestResult::from_bool(
            difference(&f, &turned) == difference(&f, &points)
                && difference(&(&f * &g), &points) == leibniz,
        )
    }
    law(7, holds as fn(_, _, _, _) -> TestResult);
}

#[test]
fn interpolation_operators_are_commuting_linear_projections() {
    fn holds(f: Terms, g: Terms, scale: i8, degree: u8) -> bool {
        let (f, g, scale) = (polynomial(&f), polynomial(&g), Fraction::int(scale.into()));
        let operators = Operators::unit(2, usize::from(degree % 3 + 1));
        let p = |h: &Polynomial<Fraction>, axis| operators.interpolate(h, &[axis]);
        p(&(f.scaled(&scale) + &g), 0) == p(&f, 0).scaled(&scale) + &p(&g, 0)
            && p(&p(&f, 0), 0) == p(&f, 0)
            && p(&p(&f, 0), 1) == p(&p(&f, 1), 0)
            && operators.error(&f, &[0, 1]) == operators.error(&f, &[1, 0])
            && p(&operators.error(&f, &[1]), 1) == Polynomial::zero()
    }
    law(6, holds as fn(_, _, _, _) -> bool);
}
