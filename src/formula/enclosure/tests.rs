use super::*;

const INFINITY: f64 = f64::INFINITY;

/// Every interval with its ends among the whole numbers from -3 to 3.
fn small_intervals() -> impl Iterator<Item = Enclosure> {
    (-3..=3).flat_map(|low| (low..=3).map(move |high| Enclosure::new(low.into(), high.into())))
}

/// The whole numbers in a small interval. Sums, products and powers take their extremes at those.
fn members(interval: Enclosure) -> impl Iterator<Item = f64> {
    (interval.lower as i32..=interval.upper as i32).map(f64::from)
}

fn range(values: impl Iterator<Item = f64>) -> Enclosure {
    values.map(Enclosure::point).reduce(Enclosure::hull).unwrap()
}

#[test]
fn a_sum_of_products_is_widened_by_an_epsilon_of_its_size_for_each_term_and_one_more() {
    let mut sum = SumOfProducts::default();
    for (a, b) in [(3.0, 5.0), (0.0, 9.0), (-7.0, 3.0), (4.0, 0.0), (2.0, 3.0)] {
        sum.add(Enclosure::point(a), Enclosure::point(b));
    }
    assert_eq!(sum.total(), Enclosure::within(42.0 * 4.0 * f64::EPSILON));
    sum.add(Enclosure::ENTIRE, Enclosure::ONE);
    assert_eq!(sum.total(), Enclosure::ENTIRE);
    let mut tiny = SumOfProducts::default();
    tiny.add(Enclosure::point(1e-200), Enclosure::point(1e-200));
    assert_eq!(tiny.total(), Enclosure::within(1e-290 * 2.0 * f64::EPSILON));
}

#[test]
fn a_result_that_may_underflow_is_widened_but_keeps_its_sign() {
    let (tiny, least) = (Enclosure::point(1e-200), 5e-324);
    assert_eq!(tiny * tiny, Enclosure::new(0.0, least));
    assert_eq!(tiny * -tiny, Enclosure::new(-least, 0.0));
    assert_eq!(-tiny / Enclosure::point(1e200), Enclosure::new(-least, 0.0));
    let around = |x: f64| Enclosure::new(x.next_down(), x.next_up());
    assert_eq!(Enclosure::point(1e-280) * 1.0, Enclosure::point(1e-280));
    assert_eq!(Enclosure::point(1e-280) * 0.5, around(0.5e-280));
    assert_eq!(Enclosure::point(1e-280) / Enclosure::ONE, Enclosure::point(1e-280));
    assert_eq!(Enclosure::point(1e-290) / Enclosure::point(1e-290), around(1.0));
}

#[test]
fn arithmetic_that_need_not_round_gives_the_exact_range_at_every_sign() {
    for a in small_intervals() {
        for b in small_intervals() {
            let pairs = || members(a).flat_map(|x| members(b).map(move |y| (x, y)));
            assert_eq!(a + b, range(pairs().map(|(x, y)| x + y)), "{a:?} + {b:?}");
            assert_eq!(a - b, range(pairs().map(|(x, y)| x - y)), "{a:?} - {b:?}");
            assert_eq!(a * b, range(pairs().map(|(x, y)| x * y)), "{a:?} * {b:?}");
            if b.least_magnitude() > 0.0 {
                assert_eq!(a * 6.0 / b, range(pairs().map(|(x, y)| x * 6.0 / y)), "{a:?} / {b:?}");
            }
        }
        for exponent in 0..=6 {
            let power = |x: f64| f64::from((x as i32).pow(exponent));
            assert_eq!(a.powi(exponent as i32), range(members(a).map(power)), "{a:?}^{exponent}");
        }
        assert_eq!(a.abs(), range(members(a).map(f64::abs)));
    }
}

#[test]
fn a_divisor_that_reaches_zero_leaves_the_quotient_unbounded_on_that_side() {
    let over = |lower, upper| Enclosure::new(1.0, 3.0) / Enclosure::new(lower, upper);
    assert_eq!(over(0.0, 2.0), Enclosure::new(0.5, INFINITY));
    assert_eq!(over(-2.0, 0.0), Enclosure::new(-INFINITY, -0.5));
    assert_eq!([over(-1.0, 2.0), over(0.0, 0.0)], [Enclosure::ENTIRE; 2]);
    assert_eq!(Enclosure::new(-2.0, 1.0).powi(-2), Enclosure::new(0.25, INFINITY));
    assert_eq!(Enclosure::new(-4.0, -2.0).powi(-1), Enclosure::new(-0.5, -0.25));
}

#[test]
fn only_a_finite_interval_with_a_float_inside_it_is_halved() {
    let (interval, ray) = (Enclosure::new(-1.0, 4.0), Enclosure::new(2.0, INFINITY));
    assert_eq!((interval.width(), interval.middle(), ray.middle()), (5.0, 1.5, 2.0));
    assert_eq!(interval.halves(), Some([Enclosure::new(-1.0, 1.5), Enclosure::new(1.5, 4.0)]));
    assert_eq!([ray, Enclosure::ENTIRE].map(Enclosure::halves), [None; 2]);
    assert_eq!(Enclosure::new(1.0, 1.0_f64.next_up()).halves(), None);
    assert_eq!(Enclosure::new(1.0_f64.next_down(), 1.0).halves(), None);
}

#[test]
fn a_sine_reaches_one_only_where_a_crest_lies_in_the_interval() {
    // The sine has a crest at 1.57 and a trough at 4.71. The cosine has them at 0 and 3.14.
    for (lower, upper, sine, cosine) in [
        (0.1, 1.5, [false, false], [false, false]),
        (-0.1, 1.6, [false, true], [false, true]),
        (1.6, 4.7, [false, false], [true, false]),
        (3.2, 4.8, [true, false], [false, false]),
        (-1.6, -0.1, [true, false], [false, false]),
        (0.1, 7.0, [true, true], [true, true]),
    ] {
        let angle = Enclosure::new(lower, upper);
        let reached = |range: Enclosure| [range.lower == -1.0, range.upper == 1.0];
        assert_eq!([angle.sin(), angle.cos()].map(reached), [sine, cosine], "{angle:?}");
    }
}

#[test]
fn taylor_coefficients_at_a_point_are_narrow_and_hold_the_textbook_values() {
    let (at, ln_2) = (Enclosure::point, std::f64::consts::LN_2);
    for (series, expected) in [
        (at(0.0).exp_series(4), &[1.0, 1.0, 0.5, 1.0 / 6.0, 1.0 / 24.0][..]),
        (at(2.0).ln_series(4), &[ln_2, 0.5, -0.125, 1.0 / 24.0, -1.0 / 64.0]),
        (at(4.0).sqrt_series(3), &[2.0, 0.25, -1.0 / 64.0, 1.0 / 512.0]),
        (at(0.0).sine_series(0, 3), &[0.0, 1.0, 0.0, -1.0 / 6.0]),
        (at(0.0).sine_series(1, 4), &[1.0, 0.0, -0.5, 0.0, 1.0 / 24.0]),
        (at(0.0).tanh_series(5), &[0.0, 1.0, 0.0, -1.0 / 3.0, 0.0, 2.0 / 15.0]),
        (at(0.0).sigmoid_series(5), &[0.5, 0.25, 0.0, -1.0 / 48.0, 0.0, 1.0 / 480.0]),
        (at(0.0).sigmoid_series(0), &[0.5]),
        (at(0.0).softplus_series(4), &[ln_2, 0.5, 0.125, 0.0, -1.0 / 192.0]),
        (at(0.0).sigmoid_slope_series(4), &[0.25, 0.0, -1.0 / 16.0, 0.0, 1.0 / 96.0]),
        (at(2.0).power_series(3, 5), &[8.0, 12.0, 6.0, 1.0]),
        (at(2.0).power_series(-2, 3), &[0.25, -0.25, 3.0 / 16.0, -0.125]),
    ] {
        // No value is above 1 unless it is exact, and none takes more than 32 roundings an end.
        let holds = |(found, exact): (&Enclosure, &f64)| {
            (found.lower..=found.upper).contains(exact) && found.width() <= 64.0 * f64::EPSILON
        };
        let all_hold = series.len() == expected.len() && series.iter().zip(expected).all(holds);
        assert!(all_hold, "{series:?} for {expected:?}");
    }
}

#[test]
fn the_sigmoid_s_coefficients_shrink_like_powers_of_pi_on_the_whole_line() {
    // The poles at +-i pi give 2 / pi^(k + 1), and the others add less than a tenth to that.
    for (k, coefficient) in (0..).zip(Enclosure::ENTIRE.sigmoid_series(12)).skip(2) {
        let limit = 2.2 / std::f64::consts::PI.powi(k + 1);
        assert!(coefficient.magnitude() <= limit, "{k}: {coefficient:?}");
    }
}

#[test]
fn monomials_stop_at_their_limits() {
    assert!(Monomials::new(0, 255).is_some() && Monomials::new(0, 256).is_none());
    // The tables would have 2,100,225 and 2,220,075 entries.
    assert!(Monomials::new(1024, 2).is_none() && Monomials::new(4, 19).is_none());
    let monomials = Monomials::new(3, 7).unwrap();
    let number = [0, 0, 0, 2, 2, 2, 2].iter().fold(0, |it, axis| monomials.times(it, *axis));
    assert_eq!((monomials.count(), monomials.of_degree(3)), (120, 10..20));
    assert_eq!((monomials.exponents(number), monomials.degree(number)), (&[3, 0, 4][..], 7));
    assert_eq!(monomials.factorial(number), Enclosure::point(144.0));
}
