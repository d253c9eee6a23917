use super::{basis_exponents, chebyshev, identity_shapes, polynomials};
use crate::exact::{Fraction, Number, Operators, ratio};

#[test]
fn chebyshev_polynomials_and_shapes_are_as_stated() {
    // T_3(u) = 4 u^3 - 3 u, at u = 5.
    let point = [7, 3].map(Fraction::int);
    assert_eq!(chebyshev::<Fraction>(1, 3).evaluate(&point), Fraction::int(485));
    assert_eq!(identity_shapes().count(), 6 + 4 + 3 + 3);
    assert_eq!([(3, 4), (4, 3)].map(|(d, n)| basis_exponents(d, n).len()), [343, 625]);
}

#[test]
fn no_polynomial_specimen_is_reproduced_by_the_interpolant() {
    for (dimension, degree) in [(1, 4), (2, 3)] {
        for g in polynomials::<Fraction>(dimension, degree) {
            let polynomial = g.as_polynomial().unwrap();
            assert!((0..dimension).all(|axis| polynomial.degree(axis) > degree), "{}", g.name);
        }
    }
}

#[test]
fn a_polynomial_specimen_knows_its_derivatives_and_its_error() {
    // x^4 + y^4 has the largest second derivative 12, and x^4 y^4 has 16, the mixed one.
    let specimens = polynomials::<Fraction>(2, 3);
    assert_eq!([0, 1].map(|index| specimens[index].holder_below(2)), [12, 16].map(Fraction::int));
    // The chord of x^2 is off by 1/4, and a sup norm is enclosed to within 1/64.
    let parabola = &polynomials::<Fraction>(1, 1)[0];
    let error = parabola.error_above(&Operators::unit(1, 1), &Fraction::int(1)).exact();
    assert!(ratio(1, 4) <= error && error <= ratio(65, 256), "{error}");
}

#[cfg(gmp)]
#[test]
fn a_smooth_specimen_bounds_its_derivatives_from_below_and_its_error_from_above() {
    let named = |name| super::smooth::specimens(1).iter().find(|g| g.name == name).unwrap();
    // The largest second derivatives in x, with t = 2 x - 1.
    for (name, exact) in [
        ("sin", 36.0),
        ("exp", 4.0 * std::f64::consts::E),
        ("Runge", 200.0),
        ("exactly C^2", 24.0 * 10.0 / 9.0),
    ] {
        // Only the centres of 32 pieces are sampled, which misses Runge's narrow peak by 14%.
        let found = named(name).holder_below(2);
        assert!(0.85 * exact <= found && found <= exact, "{name}: {found}");
    }
    // The chord of Runge's function is the constant 1/26, and its peak is 1.
    let error = named("Runge").error_above(&Operators::unit(1, 1), &Number::int(1)).exact();
    assert!(ratio(25, 26) <= error && error <= ratio(25, 26) * ratio(65, 64), "{error}");
    assert_eq!([named("exactly C^2").orders(1, 5), named("sin").orders(2, 5)], [1..=2, 2..=6]);
}
