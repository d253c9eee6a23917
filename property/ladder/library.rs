//! `minimise` as a user meets it.

use std::sync::atomic::{AtomicU64, Ordering};

use super::problems::{Law, Loss, Problem};
use crate::loss::{gradient, risk};
use crate::points::norm;
use crate::property::support::on_threads;
use crate::{Batch, LinearLoss, Link, MinimiseError, MinimiseOptions, Oracle, Points, minimise};

const PLAIN: Problem = Problem {
    seed: 1,
    loss: Loss::Logistic,
    law: Law::Normal,
    rows: 20_000,
    features: 2,
    correlation: 0.5,
    decades: 0.0,
    l2: 1e-3,
    epsilon: 1e-7,
};

/// A loss of one parameter and the first column, with its slope. It counts its own calls.
struct Scalar(fn(f64, f64) -> (f64, f64), AtomicU64);

fn scalar(loss: fn(f64, f64) -> (f64, f64)) -> Scalar {
    Scalar(loss, AtomicU64::new(0))
}

impl Oracle for Scalar {
    fn parameters(&self) -> usize {
        1
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        (0..batch.rows())
            .map(|row| batch.weight(row) * self.0(theta[0], batch.column(0)[row]).0)
            .sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.1.fetch_add(batch.rows() as u64, Ordering::Relaxed);
        (0..batch.rows())
            .for_each(|row| sum[0] += batch.weight(row) * self.0(theta[0], batch.column(0)[row]).1);
    }
}

fn column(rows: u32) -> Points {
    Points::from_columns(vec![(0..rows).map(f64::from).collect()]).unwrap()
}

#[test]
fn bad_input_is_an_error() {
    let square = scalar(|t, x| ((t - x) * (t - x), 2.0 * (t - x)));
    let refused =
        |data: &Points, oracle: &Scalar, options| minimise(data, oracle, options).unwrap_err();
    let (data, fine) = (column(500), MinimiseOptions::gap(1e-6));
    for epsilon in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for goal in [MinimiseOptions::gap, MinimiseOptions::gradient] {
            assert!(matches!(refused(&data, &square, goal(epsilon)), MinimiseError::Epsilon(_)));
        }
    }
    for start in [&[][..], &[0.0, 0.0], &[f64::NAN]] {
        assert_eq!(
            refused(&data, &square, fine.clone().with_start(start)),
            MinimiseError::Start(1)
        );
    }
    for wild in [f64::NAN, f64::INFINITY] {
        let data = Points::from_columns(vec![vec![0.0, 1.0], vec![0.0, wild]]).unwrap();
        assert_eq!(refused(&data, &square, fine.clone()), MinimiseError::Column(1));
    }
    assert_eq!(MinimiseError::Column(1).to_string(), "column 2 is not finite");
    assert_eq!(square.1.into_inner(), 0);
    assert_eq!(refused(&data, &scalar(|t, x| (-t.ln() * x, -x / t)), fine), MinimiseError::Loss);
}

#[test]
fn every_call_is_counted_and_the_confirmation_apart() {
    for (rows, confirming) in [(5000, 5000), (7, 0), (1, 0)] {
        let oracle = scalar(|t, x| (libm::cosh(t - x / 5e3), libm::sinh(t - x / 5e3)));
        let options = MinimiseOptions::gradient(1e-8).with_start([2.0]).with_confirmation();
        let minimum = minimise(&column(rows), &oracle, options).unwrap();
        let pass = minimum.confirmation.unwrap();
        assert_eq!((pass.calls, minimum.calls + pass.calls), (confirming, oracle.1.into_inner()));
        // By symmetry the minimum is at the mean, and the curvature is at least 1.
        assert!((minimum.theta[0] - f64::from(rows - 1) / 1e4).abs() <= 1e-8);
        assert!(minimum.seems_within && pass.holds && pass.error == pass.gradient_norm);
    }
}

#[test]
fn a_confirmation_is_the_exact_pass_and_exposes_a_stop_that_was_fooled() {
    let data = PLAIN.data();
    let minimum = minimise(&data, &PLAIN, PLAIN.options().with_confirmation()).unwrap();
    let (pass, theta) = (minimum.confirmation.unwrap(), &minimum.theta);
    assert_eq!(pass.risk, risk(&PLAIN, data.mean(), theta));
    assert_eq!(pass.gradient_norm, norm(&gradient(&PLAIN, data.mean(), theta)));
    assert!(pass.holds && minimum.calls < 20_000);

    // One row in the middle of 20,000 pulls hard, and no rule has it.
    let spiked = scalar(|t, x| {
        let target = if x == 12_345.0 { 2e4 } else { 1.0 };
        ((t - target) * (t - target), 2.0 * (t - target))
    });
    let fooled =
        minimise(&column(20_000), &spiked, MinimiseOptions::gap(1e-6).with_confirmation()).unwrap();
    let pass = fooled.confirmation.unwrap();
    assert!(fooled.seems_within && !pass.holds && (0.99..1.01).contains(&pass.error), "{fooled:?}");
}

#[test]
fn an_accuracy_beyond_rounding_ends_and_is_not_claimed() {
    let problem = Problem { rows: 500, ..PLAIN };
    let minimum = minimise(&problem.data(), &problem, MinimiseOptions::gap(1e-300)).unwrap();
    assert!(
        !minimum.seems_within && minimum.points == 500 && minimum.estimate < 1e-20,
        "{minimum:?}"
    );
    let slope =
        minimise(&column(100), &scalar(|t, _| (t, 1.0)), MinimiseOptions::gap(1e-3)).unwrap();
    assert!(!slope.seems_within, "{slope:?}");
}

#[test]
fn at_a_kink_it_ends_on_the_minimum_and_claims_no_short_gradient() {
    // The median of 0 to 8 is 4. On either side of it, the slope of the mean is 1/9.
    let distance = scalar(|t, x| ((t - x).abs(), (t - x).signum()));
    let minimum = minimise(&column(9), &distance, MinimiseOptions::gradient(0.01)).unwrap();
    assert!(!minimum.seems_within && (minimum.theta[0] - 4.0).abs() < 0.01, "{minimum:?}");
}

#[test]
fn it_returns_to_the_start_when_a_rule_has_led_it_where_the_loss_is_not_finite() {
    // The row at 0 has a barrier at 1/2. A rule that lacks that row leads past it, to 1.
    let walled = scalar(|t, x| match x {
        0.0 => (-libm::log(0.5 - t), 1.0 / (0.5 - t)),
        _ => ((t - 1.0) * (t - 1.0), 2.0 * (t - 1.0)),
    });
    // This solves 198 (t - 1) + 1 / (0.5 - t) = 0. The curvature is above 1.
    let exact = 0.75 - f64::sqrt(1.0 / 16.0 + 1.0 / 198.0);
    // A rule has at most a quarter of the rows, so it lacks some of these.
    for row in 0..26 {
        let data = column(100).mapped(|_, x| x - f64::from(row));
        let minimum = minimise(&data, &walled, MinimiseOptions::gradient(1e-8)).unwrap();
        assert!(minimum.seems_within && (minimum.theta[0] - exact).abs() <= 1e-8, "{minimum:?}");
    }
}

#[test]
fn with_too_many_parameters_to_probe_it_still_stops_within_epsilon() {
    let problem = Problem { loss: Loss::Squares, features: 130, rows: 300, l2: 0.1, ..PLAIN };
    let data = problem.data();
    let minimum = minimise(&data, &problem, problem.options()).unwrap();
    let gap = problem.gauge(data.mean(), &minimum.theta)(&minimum.theta);
    assert!(minimum.seems_within && gap <= problem.epsilon, "{gap:e}");
    // Probing would take a pass over the rows for each parameter.
    assert!(minimum.calls < 131 * 300, "{}", minimum.calls);
}

#[test]
fn the_units_of_the_columns_do_not_matter() {
    let problem = Problem { l2: 0.0, ..PLAIN };
    for (scales, offset) in
        [([1e-3, 1e3], 0.0), ([1e6, 1.0], 0.0), ([1e-5, 1e-5], 0.0), ([10.0, 1.0], 2000.0)]
    {
        let data =
            problem.data().mapped(|axis, x| scales.get(axis).map_or(x, |scale| scale * x + offset));
        let minimum = minimise(&data, &problem, problem.options()).unwrap();
        let gap = problem.gauge(data.mean(), &minimum.theta)(&minimum.theta);
        assert!(
            gap <= problem.epsilon && minimum.calls < 20_000,
            "{scales:?}: {minimum:?}, {gap:e}"
        );
    }
}

#[test]
fn a_repeated_column_without_a_penalty_leaves_the_parameters_small() {
    let data = PLAIN.data();
    let twice =
        Points::from_columns([0, 0, 1, 2].map(|axis| data.column(axis).to_vec()).into()).unwrap();
    let minimum =
        minimise(&twice, &LinearLoss::new(Link::Logistic, 3, 0.0), PLAIN.options()).unwrap();
    let [a, b, c, d] = minimum.theta[..] else { panic!("four parameters") };
    let (problem, theta) = (Problem { l2: 0.0, ..PLAIN }, [a + b, c, d]);
    assert!(
        problem.gauge(data.mean(), &theta)(&theta) <= PLAIN.epsilon && norm(&minimum.theta) < 10.0
    );
}

#[test]
fn the_thread_count_changes_no_bit() {
    let problem = Problem { rows: 40_000, ..PLAIN };
    let (data, options) = (problem.data(), problem.options().with_confirmation());
    let on = |threads| on_threads(threads, || minimise(&data, &problem, options.clone()));
    assert_eq!(on(1), on(3));
}
