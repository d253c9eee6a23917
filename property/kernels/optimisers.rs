//! The optimisers' recurrences and call counts, on numbers that make every operation exact.

use std::num::NonZeroUsize;

use crate::data::synthetic::Generator;
use crate::property::support::on_threads;
use crate::{
    Counter, Descent, LinearLoss, Link, Momentum, Optimiser, Points, Schedule, Sgd, Svrg, loss,
};

/// The iterates from zero and the calls, for `f = (theta - y)^2`.
fn run(optimiser: &mut dyn Optimiser, steps: usize) -> (Vec<f64>, u64) {
    let loss = LinearLoss::new(Link::Ridge, 0, 0.0);
    let (mut oracle, mut theta) = (Counter::new(&loss), [0.0]);
    let iterates =
        (0..steps).map(|_| (optimiser.step(&mut oracle, &mut theta), theta[0]).1).collect();
    (iterates, oracle.calls())
}

fn targets(values: &[f64]) -> Points {
    Points::from_columns(vec![values.to_vec()]).unwrap()
}

fn size(size: usize) -> NonZeroUsize {
    NonZeroUsize::new(size).unwrap()
}

#[test]
fn descent_follows_its_three_recurrences() {
    let data = targets(&[4.0, 12.0]);
    let with = |momentum| {
        run(&mut Descent::new(data.mean(), Schedule::Constant(0.25)).with_momentum(momentum), 3)
    };
    assert_eq!(with(Momentum::None), (vec![4.0, 6.0, 7.0], 6));
    assert_eq!(with(Momentum::HeavyBall(0.5)), (vec![4.0, 8.0, 10.0], 6));
    assert_eq!(with(Momentum::Nesterov(0.5)), (vec![6.0, 8.5, 8.875], 6));
}

#[test]
fn the_flattest_iterate_need_not_be_the_last() {
    let data = targets(&[8.0]);
    let mut descent = Descent::new(data.mean(), Schedule::Constant(0.25))
        .with_momentum(Momentum::HeavyBall(0.5))
        .keeping_flattest();
    assert_eq!(descent.flattest(), None);
    run(&mut descent, 5);
    assert_eq!(descent.flattest(), Some(&[8.0][..]));
}

#[test]
fn the_flattest_iterate_is_the_least_so_far_wherever_the_run_goes() {
    // With no step, the caller alone moves the iterate. The gradient is twice its distance from 8.
    let (data, loss) = (targets(&[8.0]), LinearLoss::new(Link::Ridge, 0, 0.0));
    let mut descent = Descent::new(data.mean(), Schedule::Constant(0.0)).keeping_flattest();
    let visits = [0.0, 5.0, 20.0, 12.0, f64::NAN, 9.0, 7.0, 10.0, 8.25];
    let kept = visits.map(|theta| {
        descent.step(&mut Counter::new(&loss), &mut [theta]);
        descent.flattest().unwrap()[0]
    });
    assert_eq!(kept, [0.0, 5.0, 5.0, 5.0, 5.0, 9.0, 9.0, 9.0, 8.25]);
}

#[test]
fn schedules_decay_as_stated() {
    assert_eq!([0, 3, 15].map(|t| Schedule::InverseSqrt(2.0).at(t)), [2.0, 1.0, 0.5]);
    assert_eq!(
        [0, 2, 6].map(|t| Schedule::Harmonic { initial: 4.0, convexity: 0.125 }.at(t)),
        [4.0, 2.0, 1.0]
    );
}

#[test]
fn sgd_draws_every_row_evenly_and_counts_each() {
    // With a step of 1/2, an iterate is the mean of the rows just drawn.
    let data = targets(&[0.0, 1.0, 2.0, 3.0]);
    let draws =
        |batch, seed| run(&mut Sgd::new(&data, size(batch), Schedule::Constant(0.5), seed), 4000);
    let (rows, calls) = draws(1, 1);
    // A count has mean 1000 and deviation 27.
    assert!(
        data.column(0)
            .iter()
            .all(|y| rows.iter().filter(|&row| row == y).count().abs_diff(1000) < 135)
    );
    assert!(calls == 4000 && draws(1, 1).0 == rows && draws(1, 2).0 != rows);
    let (means, calls) = draws(4, 1);
    assert_eq!(
        (&means[..1000], calls),
        (
            &rows.chunks(4).map(|rows| rows.iter().sum::<f64>() / 4.0).collect::<Vec<_>>()[..],
            16_000
        )
    );
    let decaying = run(
        &mut Sgd::new(
            &targets(&[8.0]),
            size(1),
            Schedule::Harmonic { initial: 0.25, convexity: 4.0 },
            1,
        ),
        2,
    );
    assert_eq!(decaying.0, [4.0, 5.0]);
}

#[test]
fn svrg_has_no_variance_where_all_rows_share_a_curvature() {
    let data = targets(&[0.0, 2.0, 14.0, 16.0]);
    for batch in [1, 2] {
        let (iterates, calls) =
            run(&mut Svrg::new(&data, size(batch), size(3), Schedule::Constant(0.25), 1), 4);
        assert_eq!((iterates, calls), (vec![4.0, 6.0, 7.0, 7.5], 2 * 4 + 4 * 2 * batch as u64));
    }
}

#[test]
fn large_batches_are_counted_and_do_not_depend_on_the_threads() {
    let (data, oracle, theta) = (
        Generator::Halfspace.sample(1 << 16, 3, 1.0, 1).points,
        LinearLoss::new(Link::Ridge, 2, 0.0),
        [0.0; 3],
    );
    let measure = || {
        let (mut counter, mut gradient) = (Counter::new(&oracle), [f64::NAN; 3]);
        counter.gradient(data.mean(), &theta, &mut gradient);
        (gradient, counter.calls(), loss::risk(&oracle, data.mean(), &theta))
    };
    let (gradient, calls, risk) = on_threads(1, measure);
    assert_eq!(on_threads(3, measure), (gradient, calls, risk));
    // Half of the labels are 1.
    assert_eq!((gradient[2], calls, risk), (-1.0, 1 << 16, 0.5));
}
