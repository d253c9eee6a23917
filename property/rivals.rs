//! The baselines against an outside implementation or their known rates, and every optimiser's count of calls.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::Mutex;

use crate::fast::rounding::gamma;
use crate::optim::{Goal, Kind, Known, Recipe, Start};
use crate::points::{dot, norm};
use crate::{Batch, Counter, Lbfgs, LinearLoss, Link, Optimiser, Oracle, Points, Schedule};

fn column(rows: u32, value: impl Fn(u32) -> f64) -> Vec<f64> {
    (0..rows).map(value).collect()
}

/// Three features and a noisy label, from whole numbers that any language can repeat.
fn labelled() -> Points {
    let feature =
        |step: u32, size: u32| column(400, |i| f64::from(i * step % size) / f64::from(size - 1));
    let label = column(400, |i| f64::from(i * 37 % 101 + i * 53 % 89 + i * 71 % 97 > 140));
    Points::from_columns(vec![feature(37, 101), feature(53, 89), feature(29, 83), label]).unwrap()
}

/// Where a sweep's optimiser of this name stands after some steps from zero, and its calls.
fn run(
    name: &str,
    oracle: &dyn Oracle,
    points: Batch<'_>,
    step: f64,
    steps: usize,
    seed: u64,
) -> (Vec<f64>, u64) {
    let recipe = crate::optim::OPTIMISERS.iter().find(|recipe| recipe.name == name).unwrap();
    let account = RefCell::default();
    let mut optimiser = (recipe.start)(Start {
        whole: points,
        population: points,
        steady: Schedule::Constant(step),
        decaying: Schedule::Harmonic { initial: step, convexity: 1.0 },
        momentum: 0.5,
        drawn: NonZeroUsize::new(if recipe.kind == Kind::Minibatch { 3 } else { 1 }).unwrap(),
        period: NonZeroUsize::new(points.rows()).unwrap(),
        seed,
        loss: Known::Nothing,
        goal: Goal::Endless,
        account: &account,
    });
    let (mut counter, mut theta) = (Counter::new(oracle), vec![0.0; oracle.parameters()]);
    (0..steps).for_each(|_| optimiser.step(&mut counter, &mut theta));
    (theta, counter.calls())
}

/// Optimisers that take the points that they are given.
fn plain_recipes() -> impl Iterator<Item = &'static Recipe> {
    crate::optim::OPTIMISERS.iter().filter(|recipe| recipe.kind != Kind::SelfStopping)
}

/// `(theta - y)^2`, which notes every `y` that it is asked about.
#[derive(Default)]
struct Witness {
    gradients: Mutex<Vec<f64>>,
    losses: Mutex<Vec<f64>>,
}

impl Oracle for Witness {
    fn parameters(&self) -> usize {
        1
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.losses.lock().unwrap().extend(batch.column(0));
        LinearLoss::new(Link::Ridge, 0, 0.0).loss(batch, theta)
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.gradients.lock().unwrap().extend(batch.column(0));
        LinearLoss::new(Link::Ridge, 0, 0.0).add_gradient(batch, theta, sum);
    }
}

#[test]
fn every_optimiser_is_charged_for_each_point_that_it_asks_about() {
    let data = Points::from_columns(vec![column(7, |i| f64::from(i * i) / 1e3)]).unwrap();
    for recipe in plain_recipes() {
        let witness = Witness::default();
        let (_, calls) = run(recipe.name, &witness, data.mean(), 0.1, 30, 1);
        let (gradients, losses) =
            (witness.gradients.into_inner().unwrap(), witness.losses.into_inner().unwrap());
        assert_eq!(calls, gradients.len() as u64, "{}", recipe.name);
        assert!(calls > 0 && (losses.is_empty() || losses == gradients), "{}", recipe.name);
    }
}

#[test]
fn every_optimiser_finds_the_minimum_of_a_rule_with_uneven_and_negative_weights() {
    let (data, weights) =
        (Points::from_columns(vec![vec![0.0, 1.0, 2.0, 3.0]]).unwrap(), [0.7, 0.3, -0.1, 0.1]);
    let loss = LinearLoss::new(Link::Ridge, 0, 0.0);
    for recipe in plain_recipes() {
        let (theta, _) = run(recipe.name, &loss, data.weighted(&weights), 0.02, 20_000, 1);
        // The mean without the weights is 1.5. SGD's last step is 1 / 20,000, which leaves it a deviation of 0.01.
        assert!((theta[0] - 0.4).abs() < 0.05, "{}: {theta:?}", recipe.name);
    }
}

#[test]
fn each_name_starts_its_own_recurrence_with_its_own_schedule() {
    // Two steps from 0 on (theta - 8)^2. They are 1/4 long, but a decaying second one is 1/5.
    let data = Points::from_columns(vec![vec![8.0]]).unwrap();
    let loss = LinearLoss::new(Link::Ridge, 0, 0.0);
    for (name, expected, calls) in [
        ("gd", 6.0, 2),
        ("gd-momentum", 8.0, 2),
        ("gd-nesterov", 8.5, 2),
        ("sgd", 5.6, 2),
        ("msgd", 5.6, 2 * 3),
        ("svrg", 6.0, 2 * (1 + 2)),
        ("msvrg", 6.0, 2 * (1 + 2 * 3)),
    ] {
        let (theta, counted) = run(name, &loss, data.mean(), 0.25, 2, 1);
        assert!((theta[0] - expected).abs() <= 8.0 * gamma(32), "{name}: {theta:?}");
        assert_eq!(counted, calls, "{name}");
    }
}

/// Where ten steps of 1/8 on the rows 0 to 3 end, and the rows that they drew.
fn ten_steps(name: &str) -> (f64, Vec<f64>) {
    let data = Points::from_columns(vec![column(4, f64::from)]).unwrap();
    let witness = Witness::default();
    let (theta, _) = run(name, &witness, data.mean(), 0.125, 10, 1);
    (theta[0], witness.gradients.into_inner().unwrap())
}

#[test]
fn saga_follows_its_definition() {
    let ((ours, drawn), mut theta, mut table) = (ten_steps("saga"), 0.0, [0.0; 4]);
    for y in drawn {
        let gradient = 2.0 * (theta - y);
        theta -= (gradient - table[y as usize] + table.iter().sum::<f64>() / 4.0) / 8.0;
        table[y as usize] = gradient;
    }
    // Each step adds at most four bits, so nothing rounds.
    assert_eq!(ours, theta);
}

#[test]
fn averaged_sgd_shrinks_its_step_with_the_epochs_and_weights_iterate_t_by_t() {
    let ((ours, drawn), mut theta, mut sum) = (ten_steps("asgd"), 0.0, 0.0);
    for (t, y) in (0..).map(f64::from).zip(drawn) {
        theta -= 0.125 / (1.0 + t / 4.0).sqrt() * 2.0 * (theta - y);
        sum += (t + 1.0) * theta;
    }
    // Each side rounds about ten times a step, on numbers up to 3, and the steps contract.
    assert!((ours - sum / 55.0).abs() <= 3.0 * gamma(2 * 10 * 10), "{ours}");
}

#[test]
fn lbfgs_takes_the_steps_that_scipy_s_does() {
    // The risk after each iteration of `minimize(method="L-BFGS-B")` in SciPy 1.17.1, from zero, each for one evaluation.
    const SCIPY: [f64; 13] = [
        0.6876537044751683,
        0.637165376772771,
        0.5912518401061478,
        0.5261807072946104,
        0.4717763969192456,
        0.45091384316455,
        0.445931238477779,
        0.4453756273748982,
        0.44521821758000923,
        0.44519428418513946,
        0.4451937939581612,
        0.44519377447004277,
        0.44519377387985887,
    ];
    let (data, loss) = (labelled(), LinearLoss::new(Link::Logistic, 3, 1e-3));
    let (mut lbfgs, mut counter, mut theta) =
        (Lbfgs::new(data.mean()), Counter::new(&loss), [0.0; 4]);
    for (evaluations, expected) in (2..).zip(SCIPY) {
        lbfgs.step(&mut counter, &mut theta);
        // A sum of 400 terms errs by at most 400 units of rounding, and the condition number is below 100.
        let difference = (loss.loss(data.mean(), &theta) - expected).abs();
        assert!(difference <= 100.0 * 400.0 * f64::EPSILON, "{evaluations}: {difference:e}");
        assert_eq!(counter.calls(), 400 * evaluations);
    }
    (0..100).for_each(|_| lbfgs.step(&mut counter, &mut theta));
    let (calls, mut gradient) = (counter.calls(), [0.0; 4]);
    lbfgs.step(&mut counter, &mut theta);
    assert!(lbfgs.has_stopped() && counter.calls() == calls);
    counter.gradient(data.mean(), &theta, &mut gradient);
    assert!(norm(&gradient) <= 400.0 * f64::EPSILON, "only rounding is left: {gradient:?}");
}

struct Rosenbrock;

impl Oracle for Rosenbrock {
    fn parameters(&self) -> usize {
        2
    }

    fn loss(&self, _: Batch<'_>, t: &[f64]) -> f64 {
        100.0 * (t[1] - t[0] * t[0]).powi(2) + (1.0 - t[0]).powi(2)
    }

    fn add_gradient(&self, _: Batch<'_>, t: &[f64], sum: &mut [f64]) {
        sum[0] += -400.0 * t[0] * (t[1] - t[0] * t[0]) - 2.0 * (1.0 - t[0]);
        sum[1] += 200.0 * (t[1] - t[0] * t[0]);
    }
}

#[test]
fn lbfgs_follows_rosenbrock_s_valley_about_as_fast_as_scipy_s() {
    // SciPy's takes 46 evaluations to get below 1e-21. The line searches differ, and so do the paths.
    let point = Points::zeros(1, 1);
    let (mut lbfgs, mut counter, mut theta) =
        (Lbfgs::new(point.mean()), Counter::new(&Rosenbrock), [-1.2, 1.0]);
    while Rosenbrock.loss(point.mean(), &theta) > 1e-21 && !lbfgs.has_stopped() {
        lbfgs.step(&mut counter, &mut theta);
    }
    assert!(
        counter.calls() <= 46 + 46 / 5 && (theta[0] - 1.0).abs() < 1e-10,
        "{counter:?}, {theta:?}"
    );
}

#[test]
fn saga_keeps_the_rate_that_its_authors_prove() {
    // With a step of 1 / (3 L), the mean squared distance is at most (1 + n / 3) (1 - rate)^t of the first.
    // Their table starts from a pass and this one from zero, so it gets two epochs more.
    let (data, convexity, rows) = (labelled(), 0.01, 400.0);
    let (loss, smoothness) =
        (LinearLoss::new(Link::Logistic, 3, convexity), 0.25 * 4.0 + convexity);
    let rate = f64::min(1.0 / (4.0 * rows), convexity / (3.0 * smoothness));
    let (optimum, _) = run("lbfgs", &loss, data.mean(), 1.0, 100, 0);
    for steps in [10_000, 40_000] {
        let squared_distance = |seed| {
            let (theta, _) =
                run("saga", &loss, data.mean(), 1.0 / (3.0 * smoothness), steps + 800, seed);
            theta.iter().zip(&optimum).map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
        };
        let bound = (1.0 + rows / 3.0) * (1.0 - rate).powi(steps as i32) * dot(&optimum, &optimum);
        assert!((1..=4).map(squared_distance).sum::<f64>() / 4.0 <= bound, "{steps}");
    }
}

#[test]
fn averaged_sgd_draws_each_row_once_an_epoch_in_a_new_order() {
    let (data, witness) =
        (Points::from_columns(vec![column(100, f64::from)]).unwrap(), Witness::default());
    run("asgd", &witness, data.mean(), 0.1, 700, 1);
    let drawn = witness.gradients.into_inner().unwrap();
    assert!(drawn[..100] != drawn[100..200]);
    for epoch in drawn.chunks(100) {
        let mut sorted = epoch.to_vec();
        sorted.sort_by(f64::total_cmp);
        assert_eq!(sorted, data.column(0));
    }
}

#[test]
fn averaged_sgd_has_the_variance_that_polyak_and_juditsky_give_whatever_its_step() {
    // For a mean it is that of the sample's: sigma^2 / t. Weights that grow like t raise it by a third,
    // and drawing without replacement lowers it by sigma^2 / n.
    let (rows, steps, seeds) = (2000, 500, 400_u32);
    let data = Points::from_columns(vec![column(rows, |i| f64::from(i % 2) * 2.0)]).unwrap();
    let (loss, expected) =
        (LinearLoss::new(Link::Ridge, 0, 0.0), 4.0 / 3.0 / steps as f64 - 1.0 / f64::from(rows));
    for step in [0.1, 0.5] {
        let error = |seed: u32| {
            (run("asgd", &loss, data.mean(), step, steps, seed.into()).0[0] - 1.0).powi(2)
        };
        let variance = (1..=seeds).map(error).sum::<f64>() / f64::from(seeds);
        // Three deviations of a mean of so many squares of normal errors.
        assert!(
            (variance / expected - 1.0).abs() <= 3.0 * (2.0 / f64::from(seeds)).sqrt(),
            "{step}: {variance}"
        );
    }
}

#[test]
fn a_loss_with_its_gradient_is_what_the_two_are_apart() {
    let (data, size) = (labelled(), |size| NonZeroUsize::new(size).unwrap());
    let networks =
        [4, 5].map(|width| crate::Network::new(3, size(2), size(width), crate::Activation::Tanh));
    let linear = LinearLoss::new(Link::Sigmoid, 3, 0.5);
    for oracle in [&linear as &dyn Oracle, &networks[0], &networks[1]] {
        let theta = column(oracle.parameters() as u32, |i| f64::from(i % 7) / 7.0 - 0.5);
        let (mut apart, mut together) = (theta.clone(), theta.clone());
        oracle.add_gradient(data.mean(), &theta, &mut apart);
        let loss = oracle.add_gradient_and_loss(data.mean(), &theta, &mut together);
        assert_eq!((loss, together), (oracle.loss(data.mean(), &theta), apart));
    }
}

#[test]
fn a_step_in_place_on_one_point_adds_its_gradient() {
    // Every operation is exact: the slope is 2 (1 / 2 + 2 - 1), and the weight -1 / 4.
    let (point, loss) = (
        Points::from_columns(vec![vec![0.5], vec![1.0]]).unwrap(),
        LinearLoss::new(Link::Ridge, 1, 0.5),
    );
    let mut theta = [1.0, 2.0];
    loss.add_gradient_in_place(point.run(0..1, -0.25), &mut theta);
    assert_eq!(theta, [1.0 - 0.25 * (1.5 + 0.5), 2.0 - 0.25 * (3.0 + 1.0)]);
}

#[test]
fn the_manual_s_example_of_a_rule_is_the_real_file() {
    let read = |path| std::fs::read_to_string(super::support::committed(path)).unwrap();
    assert!(read("docs/methods.md").contains(&read("src/rule/sample.rs")));
}
