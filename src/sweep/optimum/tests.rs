//! The search, on losses whose optimum is known, with exact derivatives and with differences.

use super::{Differences, FormulaRisk, LinearRisk, Optimum, minimise};
use crate::data::synthetic::Generator;
use crate::formula::Formula;
use crate::loss::{FormulaLoss, LinearLoss, Link, Oracle};
use crate::points::{Batch, Points};

/// With exact derivatives, and from the oracle alone.
fn found(text: &str, points: &Points, start: &[f64]) -> [Option<Optimum>; 2] {
    let formula: &Formula = &text.parse().unwrap();
    let oracle = FormulaLoss::new(formula, points.dimension() - 1, 0.0);
    [
        minimise(&mut FormulaRisk { points, formula, l2: 0.0 }, start),
        Differences::new(&oracle, points.mean()).minimise(start),
    ]
}

fn small() -> Points {
    Points::of_equal_columns(vec![vec![1.0, 2.0, 3.0], vec![2.0, 3.0, 4.0]])
}

#[track_caller]
fn assert_has_risk(optimum: &Option<Optimum>, risk: f64, what: &str) {
    // The known risk has a few roundings of its own.
    let is_right = |it: &Optimum| {
        (it.risk - risk).abs() <= it.rounding + 4.0 * f64::EPSILON * risk.abs().max(1e-250)
    };
    assert!(optimum.as_ref().is_some_and(is_right), "{what}: {optimum:?}, not {risk}");
}

#[test]
fn saddles_plateaus_and_points_without_curvature_are_left_behind() {
    let quartic = 2.0 / 3.0 - 0.75 * libm::cbrt(0.25);
    for (text, start, risk) in [
        ("(t2 - y)^2 + t1^4 - t1", &[0.0, 0.0][..], quartic),
        ("(t2 - y)^2 + (t1^2 - 1)^2", &[0.0, 0.0], 2.0 / 3.0),
        ("(t2 - y)^2 + t1^3 + 0.75*t1^4", &[0.0, 0.0], 2.0 / 3.0 - 0.25),
        ("(t2 - y)^2 + (exp(-t1) - 0.5)^2", &[900.0, 0.0], 2.0 / 3.0),
        ("(t1 - y)^2 + (t2 - 1e9)^4", &[0.0, 0.0], 2.0 / 3.0),
        ("exp(t1) - y*t1", &[300.0], 3.0 - 3.0 * libm::log(3.0)),
    ] {
        found(text, &small(), start).iter().for_each(|it| assert_has_risk(it, risk, text));
    }
}

#[test]
fn a_risk_that_keeps_falling_has_no_optimum() {
    for text in [
        "t1*y",
        "-y*log(t1)",
        "-exp(t1*y)",
        "-y*t1^2",
        "y/(t1 - 2)",
        "log(2 - t1)",
        "y*t1 + 1e-300*sqrt(t1) + sqrt(t1 - 0.5)",
    ] {
        let optima = found(text, &small(), &[1.0]);
        assert!(optima.iter().all(Option::is_none), "{text}: {optima:?}");
    }
}

#[test]
fn a_parameter_that_is_not_determined_is_noticed_and_does_no_harm() {
    for (text, is_singular) in
        [("((t1 + t2)*x - y)^2", true), ("(t2*x - y)^2", true), ("(t1*x - y)^2 + t2^2", false)]
    {
        for optimum in found(text, &small(), &[0.0, 0.0]) {
            assert_has_risk(&optimum, 1.0 / 7.0, text);
            let Optimum { theta, is_singular: is_noticed, .. } = optimum.unwrap();
            assert!(
                is_noticed == is_singular && theta.iter().all(|it| it.abs() < 2.0),
                "{text}: {theta:?}"
            );
        }
    }
}

#[test]
fn a_cubic_in_the_year_has_the_risk_of_one_in_the_years_since() {
    let points = |first: f64| {
        let y = |i: i32| f64::from((i - 10).pow(3)) / 50.0 + f64::from(i * i % 7) / 10.0;
        Points::of_equal_columns(vec![
            (0..21).map(|i| first + f64::from(i)).collect(),
            (0..21).map(y).collect(),
        ])
    };
    let cubic = "(t1 + t2*x + t3*x^2 + t4*x^3 - y)^2";
    let [centred, _] = found(cubic, &points(-10.0), &[0.0; 4]);
    for optimum in found(cubic, &points(2000.0), &[0.0; 4]) {
        assert_has_risk(&optimum, centred.as_ref().unwrap().risk, cubic);
        assert!(optimum.unwrap().rounding < 1e-5);
    }
}

#[test]
fn a_unix_time_gives_an_oracle_the_risk_that_the_unit_interval_does() {
    let least = |first: f64, step: f64| {
        let (x, y) = (0..500)
            .map(|i| (first + step * f64::from(i), f64::from(i + i * 37 % 400 > 450)))
            .unzip();
        let (points, oracle) =
            (Points::of_equal_columns(vec![x, y]), LinearLoss::new(Link::Logistic, 1, 0.0));
        Differences::new(&oracle, points.mean()).minimise(&[0.0; 2])
    };
    let plain = least(0.0, 1.0 / 512.0).unwrap().risk;
    for (first, step) in [(1.7e9, 60.0), (1.7e12, 1.0), (0.0, 1e-30)] {
        assert_has_risk(&least(first, step), plain, &format!("{first} by {step}"));
    }
}

#[test]
fn an_oracle_alone_gives_the_risk_that_exact_derivatives_do() {
    // The first labels are separable, and the first numbers lie on a plane.
    for (generator, link, dim, noise, l2) in [
        (Generator::Halfspace, Link::Logistic, 3, 1e-9, 0.0),
        (Generator::Halfspace, Link::Logistic, 12, 0.5, 0.0),
        (Generator::Waves, Link::Sigmoid, 3, 0.5, 0.0),
        (Generator::Linear, Link::Ridge, 4, 1e-300, 0.0),
        (Generator::Linear, Link::Ridge, 6, 0.5, 1e-9),
    ] {
        let (points, start) = (&generator.sample(300, dim, noise, 1).points, vec![0.0; dim]);
        let exact = minimise(&mut LinearRisk { points, link, l2 }, &start).unwrap();
        let found =
            Differences::new(&LinearLoss::new(link, dim - 1, l2), points.mean()).minimise(&start);
        let is_same = |it: &Optimum| (it.risk - exact.risk).abs() <= it.rounding + exact.rounding;
        assert!(found.as_ref().is_some_and(is_same), "{link:?} {dim}: {found:?}, not {exact:?}");
    }
}

#[test]
fn with_many_parameters_a_point_is_taken_only_where_the_gradient_has_shrunk() {
    let least = |scale: f64, l2: f64| {
        let columns = (0..131).map(|axis| {
            Vec::from_iter((0..3).map(|row| scale * crate::test_data::noise(axis, row)))
        });
        let points = Points::of_equal_columns(columns.collect());
        Differences::new(&LinearLoss::new(Link::Ridge, 130, l2), points.mean())
            .minimise(&[0.0; 131])
    };
    // Three rows are fitted exactly.
    assert!(least(1.0, 0.0).unwrap().risk < 1e-28 && least(1e200, 0.0).is_none());
}

/// Squares whose risk has only the digits of an `f32`, as that of a numerical solver might.
struct Coarse(LinearLoss);

impl Oracle for Coarse {
    fn parameters(&self) -> usize {
        self.0.parameters()
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        f64::from(self.0.loss(batch, theta) as f32)
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        let theta = Vec::from_iter(theta.iter().map(|&it| f64::from(it as f32)));
        self.0.add_gradient(batch, &theta, sum);
    }
}

#[test]
fn an_oracle_with_few_digits_has_an_optimum_to_those_digits() {
    for l2 in [0.3, 0.7, 1.1, 5.0] {
        let (points, exact) = (small(), LinearLoss::new(Link::Ridge, 1, l2));
        let least = |oracle: &dyn Oracle| {
            Differences::new(oracle, points.mean()).minimise(&[0.0; 2]).unwrap().risk
        };
        assert!(
            (least(&Coarse(exact.clone())) / least(&exact) - 1.0).abs() <= f64::from(f32::EPSILON)
        );
    }
}
