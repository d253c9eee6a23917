//! Whole runs, with every point at which the oracle was asked.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::Mutex;

use crate::formula::Formula;
use crate::loss::{Counter, FormulaLoss, LinearLoss, Link, Oracle};
use crate::optim::auto::{Auto, estimate};
use crate::optim::ladder::Finish;
use crate::optim::*;
use crate::pinned::{digest, noise, pin, table, weights};
use crate::points::{Batch, Points};

/// A loss of the prediction and the target, and its slope in the former.
type Comparison = fn(f64, f64) -> (f64, f64);

const SQUARES: Comparison = |z, y| ((z - y) * (z - y), 2.0 * (z - y));
const POISSON: Comparison = |z, y| (libm::exp(z) - y * z, libm::exp(z) - y);
const HUBER: Comparison = |z, y| {
    let root = (0.01 + (z - y) * (z - y)).sqrt();
    (root, (z - y) / root)
};
const BOUNDED: Comparison = |z, y| {
    let spread = 1.0 + (z - y) * (z - y);
    (-1.0 / spread, 2.0 * (z - y) / (spread * spread))
};
const KINK: Comparison = |z, y| ((z - y).abs(), (z - y).signum());
const ROUGH: Comparison = |z, y| SQUARES(z, (y * 997.0).fract());
const BARRIER: Comparison = |z, y| (-libm::log(z + y + 0.1) + 3.0 * z, 3.0 - 1.0 / (z + y + 0.1));

/// The prediction is a polynomial in `x`, so that it is ill-conditioned in many parameters.
struct Curve {
    parameters: usize,
    comparison: Comparison,
    asked: Mutex<Vec<(usize, Vec<f64>)>>,
}

impl Curve {
    fn new(parameters: usize, comparison: Comparison) -> Self {
        Self { parameters, comparison, asked: Mutex::default() }
    }
}

impl Oracle for Curve {
    fn parameters(&self) -> usize {
        self.parameters
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.add_gradient_and_loss(batch, theta, &mut vec![0.0; theta.len()])
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_gradient_and_loss(batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        self.asked.lock().unwrap().push((batch.rows(), theta.to_vec()));
        let mut loss = 0.0;
        for (row, (x, y)) in batch.column(0).iter().zip(batch.column(1)).enumerate() {
            let (value, slope) = (self.comparison)(theta.iter().rfold(0.0, |z, t| z * x + t), *y);
            let mut term = batch.weight(row) * slope;
            for sum in &mut *sum {
                *sum += term;
                term *= x;
            }
            loss += batch.weight(row) * value;
        }
        loss
    }
}

/// `x` runs from `-scale / 2` to `scale`, and `y` follows it with some noise.
fn data(rows: usize, scale: f64) -> Points {
    let x = (0..rows).map(|row| scale * (1.5 * noise(0, row) - 0.5)).collect();
    let y = (0..rows).map(|row| (noise(0, row) * 2.3).fract() + noise(1, row)).collect();
    Points::of_equal_columns(vec![x, y])
}

/// Runs `auto`. At each step it is also asked whether it would have finished under other demands.
fn climb(rows: Batch<'_>, oracle: &Curve, goal: Goal, start: f64) -> String {
    let account = RefCell::default();
    let (mut auto, mut counter) = (Auto::new(rows, goal, &account), Counter::new(oracle));
    let (mut theta, mut seen, mut rungs) = (vec![start; oracle.parameters], Vec::new(), Vec::new());
    while seen.len() < 150 && !auto.has_stopped() {
        auto.step(&mut counter, &mut theta);
        let (climb, mut verdicts) = (auto.climb.as_ref().unwrap(), String::new());
        for factor in [0.5, 1.0, 1.5, 3.0, 8.0, 30.0, 1e3, 1e5, 3e6, 1e9] {
            for (calls, is_final) in
                [(0, false), (0, true), (counter.calls(), true), (1 << 40, false)]
            {
                let finish = Finish { tolerance: factor * climb.remainder(), is_final };
                verdicts.push(if climb.has_finished(calls, finish) { 'y' } else { 'n' });
            }
        }
        let errors = [estimate(climb), climb.error_on_arrival(), climb.error_of(&theta)];
        seen.push((errors, climb.knows_curvature(), verdicts));
        rungs.push(account.borrow().points);
    }
    rungs.dedup();
    let (steps, calls, left) = (seen.len(), counter.calls(), seen[seen.len() - 1].0[0]);
    let all = digest(&(seen, theta, &oracle.asked.lock().unwrap()[..]));
    format!("{steps} steps, {calls} calls, rungs {rungs:?}, estimate {left:.3e}, {all}")
}

fn pin_climbs(name: &str, goals: &[Goal]) {
    let mut lines = Vec::new();
    for (loss, comparison, parameters, rows, scale, start) in [
        ("squares", SQUARES, 2, 300, 1.0, 0.0),
        ("squares", SQUARES, 7, 600, 1.0, 0.0),
        ("squares", SQUARES, 4, 40, 300.0, 0.0),
        ("squares", SQUARES, 3, 90, 0.0, 3.0),
        ("squares", SQUARES, 14, 1100, 1.2, 0.0),
        ("squares", SQUARES, 129, 5, 1.0, 0.0),
        ("poisson", POISSON, 3, 1100, 1.0, 0.0),
        ("poisson", POISSON, 5, 400, 2.0, 0.3),
        ("huber", HUBER, 6, 500, 1.0, 40.0),
        ("bounded", BOUNDED, 4, 300, 1.0, -2.0),
        ("kink", KINK, 2, 70, 1.0, 0.0),
        ("rough", ROUGH, 5, 400, 1.0, 0.3),
        ("barrier", BARRIER, 3, 300, 1.0, 0.0),
    ] {
        let data = data(rows, scale);
        for &goal in goals {
            let run = climb(data.mean(), &Curve::new(parameters, comparison), goal, start);
            lines.push(format!("{loss}, p={parameters} n={rows}, {goal:?}: {run}"));
        }
    }
    pin("src/optim/tests", name, &lines);
}

#[test]
fn climbs_to_a_gap_are_as_recorded() {
    pin_climbs("gaps", &[Goal::Gap(3e-2), Goal::Gap(1e-4), Goal::Gap(1e-9)]);
}

#[test]
fn climbs_to_a_gradient_or_without_end_are_as_recorded() {
    pin_climbs("gradients", &[Goal::Gradient(3e-2), Goal::Gradient(1e-5), Goal::Endless]);
}

#[test]
fn minima_are_as_recorded() {
    let mut lines = Vec::new();
    for (comparison, rows) in [(POISSON, 400), (ROUGH, 400), (KINK, 9)] {
        for options in [MinimiseOptions::gap(2e-3), MinimiseOptions::gradient(3e-2)] {
            let options = options.with_start([0.25, -0.5]).with_confirmation();
            let minimum = minimise(&data(rows, 1.0), &Curve::new(2, comparison), options);
            lines.push(format!("{:?}", minimum.unwrap()));
        }
    }
    lines.push(MinimiseError::Column(4).to_string());
    pin("src/optim/tests", "minima", &lines);
}

/// Runs a recipe for at most 40 steps.
fn run(
    recipe: &Recipe,
    rows: Batch<'_>,
    oracle: &dyn Oracle,
    loss: Known<'_>,
    goal: Goal,
) -> String {
    let account = RefCell::<Account>::default();
    let drawn = if recipe.kind == Kind::Minibatch { 24 } else { 1 };
    let mut optimiser = (recipe.start)(Start {
        whole: rows,
        population: rows,
        steady: Schedule::Harmonic { initial: 0.3, convexity: 0.07 },
        decaying: Schedule::InverseSqrt(0.4),
        momentum: 0.7,
        drawn: NonZeroUsize::new(drawn).unwrap(),
        period: NonZeroUsize::new(7).unwrap(),
        seed: 5,
        loss,
        goal,
        account: &account,
    });
    let (mut counter, mut theta) = (Counter::new(oracle), vec![0.25; oracle.parameters()]);
    let (mut iterates, mut rungs) = (Vec::new(), Vec::new());
    while iterates.len() < 40 && !optimiser.has_stopped() {
        optimiser.step(&mut counter, &mut theta);
        iterates.push(theta.clone());
        rungs.push(account.borrow().points);
    }
    rungs.dedup();
    let (steps, calls, all) = (iterates.len(), counter.calls(), digest(&iterates));
    let proof = account.take().proof.map(|it| (it.gap, it.enclosures, it.assumption.is_some()));
    format!(
        "{steps} steps, {calls} calls, to {:.6}, rungs {rungs:?}, proof {proof:?}, {all}",
        theta[0]
    )
}

#[test]
fn every_recipe_s_iterates_are_as_recorded() {
    let (data, weights, mut lines) = (data(13, 1.0), weights(13), Vec::new());
    for recipe in crate::optim::OPTIMISERS {
        for rows in [data.mean(), data.weighted(&weights)] {
            let run = run(recipe, rows, &Curve::new(3, HUBER), Known::Nothing, Goal::Gap(1e-6));
            lines.push(format!("{}, {:?}: {run}", recipe.name, recipe.kind));
        }
    }
    assert!(crate::optim::OPTIMISERS.iter().all(|it| it.keeps_gradients == (it.name == "saga")));
    pin("src/optim/tests", "recipes", &lines);
}

#[test]
fn proofs_are_as_recorded() {
    let certified = crate::optim::OPTIMISERS.iter().find(|it| it.name == "certified").unwrap();
    let (line, plane) = (table(1100, &[|u| u * u]), table(400, &[|u| 3.0 * u - 1.0, |u| u]));
    let mut lines = Vec::new();
    for (text, data, gaps) in [
        ("(t1 - y^3)^2", &line, &[1e-2, 1e-12][..]),
        ("(t1 - y^12)^2", &line, &[10.0, 1e-2, 1e-5, 1e-9, 1e-14, 1e-20]),
        ("(t1 - 1/(y + 0.02))^2", &line, &[1e4, 1e2, 1.0, 1e-2, 1e-6]),
        ("(t1*x1^3 - y^2)^2", &plane, &[1e3, 10.0, 0.1, 1e-3, 1e-8]),
        ("t1^4 - t1^2*y/9", &line, &[1e-6, 1e-60]),
    ] {
        let formula: Formula = text.parse().unwrap();
        let oracle = FormulaLoss::new(&formula, data.dimension() - 1, 0.2);
        for &gap in gaps {
            let run =
                run(certified, data.mean(), &oracle, Known::Formula(&formula, 0.2), Goal::Gap(gap));
            lines.push(format!("{text} to {gap:e}: {run}"));
        }
    }
    for (link, goal) in [
        (Link::Ridge, Goal::Gap(1e-7)),
        (Link::Logistic, Goal::Gap(1e-3)),
        (Link::Ridge, Goal::Gradient(1e-7)),
    ] {
        let (oracle, loss) = (LinearLoss::new(link, 1, 0.3), Known::Linear(link, 0.3));
        lines.push(format!(
            "{link:?}, {goal:?}: {}",
            run(certified, plane.mean(), &oracle, loss, goal)
        ));
    }
    pin("src/optim/tests", "proofs", &lines);
}
