use super::decimal::{self, Round};
use super::dyadic::Dyadic;
use super::recombination::{monomials, rank, recombine};
use super::*;

#[test]
fn lists_of_indices_are_whole_and_in_order() {
    assert_eq!(tuples(&[2, 3]), [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2]]);
    let sets: [&[usize]; 7] = [&[0], &[1], &[0, 1], &[2], &[0, 2], &[1, 2], &[0, 1, 2]];
    assert_eq!(subsets(3).collect::<Vec<_>>(), sets);
    assert_eq!(multi_indices(2, 3), [[0, 3], [1, 2], [2, 1], [3, 0]]);
    let orders = [[7, 5, 3], [5, 7, 3], [5, 3, 7], [7, 3, 5], [3, 7, 5], [3, 5, 7]];
    assert_eq!(permutations(&[3, 5, 7]), orders);
}

#[test]
fn a_fraction_is_small_exactly_while_both_parts_are_below_two_to_the_31() {
    let most = (1 << 31) - 1;
    for (top, bottom, is_small) in [
        (most, 3, true),
        (-most, 3, true),
        (3, most, true),
        (most + 1, 3, false),
        (-most - 1, 3, false),
        (3, most + 1, false),
    ] {
        let small_parts = Fraction::ratio(top / 2, bottom) * &Fraction::int(2);
        let forms = [
            Fraction::from_rational(&ratio(top, bottom)),
            Fraction::ratio(top, bottom),
            small_parts + &Fraction::ratio(top % 2, bottom),
        ];
        for form in forms {
            assert_eq!(matches!(form, Fraction::Small(_)), is_small, "{form:?}");
            assert_eq!(form.exact(), ratio(top, bottom));
        }
    }
}

#[test]
fn long_fractions_stay_in_lowest_terms() {
    let power = |base: i32, exponent: i32| integer(base).pow(exponent);
    let values = [
        power(6, 90) / power(35, 41),
        -power(21, 77) / power(10, 63),
        power(3, 50) / power(2, 70),
        power(5, 33) / power(2, 200),
        power(2, 90),
        ratio(-7, 8),
        integer(factorial(60)) / (power(7, 80) + integer(4)),
    ];
    for (a, b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let (x, y) = (Fraction::from_rational(a), Fraction::from_rational(b));
        let ours = [x.clone() + &y, x.clone() - &y, x.clone() * &y, x.clone() / &y];
        for (ours, theirs) in ours.iter().zip([a + b, a - b, a * b, a / b]) {
            assert_eq!(ours.exact().into_raw(), theirs.into_raw(), "{a} and {b}");
        }
        assert_eq!(x.partial_cmp(&y), a.partial_cmp(b));
    }
}

#[test]
fn a_float_is_an_odd_number_over_a_power_of_two_or_a_whole_one() {
    for (x, numerator, shift) in [(0.0, 0, 0), (-0.375, -3, 3), (40.0, 40, 0), (5e-324, 1, 1074)] {
        let dyadic = Dyadic::new(x);
        assert_eq!((dyadic.numerator, dyadic.shift), (numerator.into(), shift));
    }
    let mut sum = Dyadic::new(0.375).times(&Dyadic::new(-1.25));
    sum.add(7.into(), 9);
    sum.add(5.into(), 2);
    assert_eq!(sum.exact(), ratio(-240 + 7 + 640, 512));
    assert_eq!(moments::frame_of(3.0, 8.0), (ratio(11, 2), ratio(2, 5)));
}

#[test]
fn decimals_stop_at_their_limits_and_print_in_the_shorter_form() {
    assert!(decimal::parse(&"7".repeat(400)).is_ok() && decimal::parse("1e-400").is_ok());
    assert_eq!(
        decimal::parse(&"7".repeat(401)).unwrap_err(),
        "a number has at most 400 characters"
    );
    assert_eq!(decimal::parse("1e-401").unwrap_err(), "an exponent is at most 400 in size");
    for (value, down, up) in [
        (ratio(1, 3000), "3.33e-4", "3.34e-4"),
        (ratio(1, 300), "0.00333", "0.00334"),
        (ratio(-2, 3), "-0.667", "-0.666"),
        (ratio(70, 3), "23.3", "23.4"),
        (integer(999_001), "999000", "1e6"),
        (integer(100), "100", "100"),
        (integer(0), "0", "0"),
    ] {
        assert_eq!([Round::Down, Round::Up].map(|it| decimal::format(&value, 3, it)), [down, up]);
    }
    let floats = |value| [Round::Down, Round::Up].map(|it| decimal::to_f64(&value, it));
    assert_eq!(floats(ratio(1, 10)), [0.1_f64.next_down(), 0.1]);
    assert_eq!(floats(ratio(3, 10)), [0.3, 0.3_f64.next_up()]);
    assert_eq!(floats(ratio(3, 8)), [0.375; 2]);
}

#[test]
fn polynomials_stop_at_eight_variables_and_degree_127() {
    type P = Polynomial<Fraction>;
    let highest = &P::monomial(&[64, 0, 0, 0, 0, 0, 0, 3]) * &P::monomial(&[63]);
    assert_eq!([0, 1, 7].map(|axis| highest.degree(axis)), [127, 0, 3]);
    let refused: [fn() -> P; 4] = [
        || P::monomial(&[256]),
        || P::monomial(&[0; 9]),
        || &P::monomial(&[0, 64]) * &P::monomial(&[0, 64]),
        || P::constant(P::monomial(&[1, 1]).evaluate(&[Fraction::int(3)])),
    ];
    assert!(refused.into_iter().all(|make| std::panic::catch_unwind(make).is_err()));
}

#[test]
fn a_sup_norm_is_enclosed_to_within_a_sixty_fourth() {
    // x (1 - x)^2 peaks at x = 1/3 with 4/27, and y^2 (y - 1) at y = 2/3 with -4/27.
    let through = |axis, roots: [i64; 3]| {
        Polynomial::product(roots.map(|root| Polynomial::linear(axis, &Fraction::int(root))))
    };
    let norm = sup_norm(&(&through(0, [0, 1, 1]) * &through(1, [0, 0, 1])), &Region::unit(2));
    let (lower, upper, exact) = (norm.lower.exact(), norm.upper.exact(), ratio(4, 27).pow(2));
    assert!(lower <= exact && exact <= upper && upper <= lower * ratio(65, 64), "{norm:?}");
}

#[test]
fn recombination_keeps_the_moments_on_no_more_rows_than_the_rank() {
    assert_eq!(monomials(&[3, 5].map(Fraction::int), 2), [1, 5, 25, 3, 15, 9].map(Fraction::int));
    // On a lattice of 3 by 3, x^3 and y^3 are combinations of lower powers.
    let rows: Vec<_> = (0..9).map(|i| vec![Fraction::int(i / 3), Fraction::int(i % 3)]).collect();
    for (degree, independent) in [(1, 3), (2, 6), (3, 10 - 2)] {
        assert_eq!(rank(&rows, degree), independent);
        let rule = recombine(&rows, degree);
        assert!(rule.len() <= independent && rule.iter().all(|(_, w)| *w > Fraction::int(0)));
        let values: Vec<_> = rows.iter().map(|row| monomials(row, degree)).collect();
        for k in 0..values[0].len() {
            let mean = Fraction::total(values.iter().map(|row| row[k].clone())) / &Fraction::int(9);
            let weighted = rule.iter().map(|(row, weight)| weight.clone() * &values[*row][k]);
            assert_eq!(Fraction::total(weighted), mean, "monomial {k} at degree {degree}");
        }
    }
}
