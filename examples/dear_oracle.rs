//! `minimise` against L-BFGS on all rows, by the clock, where the oracle solves an ODE for each row.
//!
//! A row is a dose of a drug, a time, and the concentration measured then. The drug is absorbed at a
//! rate `k`, and cleared by Michaelis-Menten kinetics with constants `v` and `m`, which has no closed form.
//!
//! Run it with `cargo run --example dear_oracle`.

use std::error::Error;
use std::time::{Duration, Instant};

use ppigd::{Batch, Counter, Lbfgs, MinimiseOptions, Optimiser, Oracle, Points, minimise};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

const EPSILON: f64 = 1e-6;

/// Of Runge and Kutta's method.
const STEPS: u32 = 100;

/// The amount in the gut and its derivative in `ln k`. Then the concentration, and its in `ln k`, `ln v` and `ln m`.
type State = [f64; 6];

/// The concentration after `time`, and its gradient. The parameters are the logarithms of `k`, `v` and `m`.
fn solve(dose: f64, time: f64, theta: &[f64]) -> (f64, [f64; 3]) {
    let [k, v, m] = [0, 1, 2].map(|index| theta[index].exp());
    let rate = |[gut, gut_k, c, c_k, c_v, c_m]: State| {
        let (inflow, inflow_k, inverse) = (k * gut, k * (gut + gut_k), (m + c).recip());
        let (outflow, slope) = (v * c * inverse, v * m * inverse * inverse);
        let (by_k, by_v, by_m) =
            (inflow_k - slope * c_k, -outflow - slope * c_v, slope * (c - c_m));
        [-inflow, -inflow_k, inflow - outflow, by_k, by_v, by_m]
    };
    let plus = |x: State, scale: f64, y: State| std::array::from_fn(|i| x[i] + scale * y[i]);
    let (mut x, h) = ([dose, 0.0, 0.0, 0.0, 0.0, 0.0], time / f64::from(STEPS));
    for _ in 0..STEPS {
        let a = rate(x);
        let b = rate(plus(x, h / 2.0, a));
        let c = rate(plus(x, h / 2.0, b));
        let d = rate(plus(x, h, c));
        x = plus(x, h / 6.0, plus(plus(a, 1.0, d), 2.0, plus(b, 1.0, c)));
    }
    (x[2], [x[3], x[4], x[5]])
}

/// The squared error of the concentration. It shares a batch among all threads, whoever asks.
struct Kinetics;

impl Oracle for Kinetics {
    fn parameters(&self) -> usize {
        3
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.add_gradient_and_loss(batch, theta, &mut [0.0; 3])
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_gradient_and_loss(batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        let solved = |row: usize| solve(batch.column(0)[row], batch.column(1)[row], theta);
        let solutions: Vec<_> = (0..batch.rows()).into_par_iter().map(solved).collect();
        let mut loss = 0.0;
        for (row, (concentration, gradient)) in solutions.into_iter().enumerate() {
            let (weight, residual) = (batch.weight(row), concentration - batch.column(2)[row]);
            loss += weight * residual * residual;
            sum.iter_mut()
                .zip(gradient)
                .for_each(|(sum, entry)| *sum += 2.0 * weight * residual * entry);
        }
        loss
    }
}

/// Doses of 1 to 10, times of 0.5 to 8, and measurements that are off by up to a fifth.
fn measurements(rows: usize) -> Result<Points, Box<dyn Error>> {
    let (mut random, truth) = (ChaCha8Rng::seed_from_u64(1), [1.5, 1.2, 2.5].map(f64::ln));
    let mut columns = vec![Vec::new(); 3];
    for _ in 0..rows {
        let (dose, time) = (random.random_range(1.0..10.0), random.random_range(0.5..8.0));
        let measured = solve(dose, time, &truth).0 * random.random_range(0.8..1.2);
        columns
            .iter_mut()
            .zip([dose, time, measured])
            .for_each(|(column, value)| column.push(value));
    }
    Ok(Points::from_columns(columns)?)
}

/// Prints the race, and returns the gap at which `minimise` stopped and how many times fewer calls it made.
fn race(rows: usize) -> Result<(f64, u64), Box<dyn Error>> {
    let data = measurements(rows)?;
    let risk = |theta: &[f64]| Kinetics.loss(data.mean(), theta);

    // Its time includes building the rules, and finding out when to stop.
    let began = Instant::now();
    let minimum = minimise(&data, &Kinetics, MinimiseOptions::gap(EPSILON))?;
    let auto_time = began.elapsed();

    // L-BFGS runs on to find the least risk, but is charged only until it is first within epsilon of that.
    let (mut lbfgs, mut oracle, mut theta) =
        (Lbfgs::new(data.mean()), Counter::new(&Kinetics), [0.0; 3]);
    let (mut looks, mut time) = (Vec::<(f64, Duration, u64)>::new(), Duration::ZERO);
    while !matches!(looks[..], [.., (before, ..), _, (now, ..)] if before - now < 1e-3 * EPSILON) {
        let began = Instant::now();
        lbfgs.step(&mut oracle, &mut theta);
        time += began.elapsed();
        looks.push((risk(&theta), time, oracle.calls()));
    }
    let (least, stopped_at) = (looks[looks.len() - 1].0, risk(&minimum.theta));
    let (_, time, calls) =
        looks.into_iter().find(|look| look.0 - least <= EPSILON).ok_or("no least risk")?;

    println!("{rows} rows, {} threads, to a gap of {EPSILON:e}", rayon::current_num_threads());
    println!("L-BFGS:   {:8.3} s, {calls} calls", time.as_secs_f64());
    println!(
        "minimise: {:8.3} s, {} calls, a gap of {:.1e} (it estimated {:.1e})",
        auto_time.as_secs_f64(),
        minimum.calls,
        stopped_at - least,
        minimum.estimate
    );
    println!("{:.0} times faster", time.div_duration_f64(auto_time));
    Ok((stopped_at - least, calls / minimum.calls))
}

fn main() -> Result<(), Box<dyn Error>> {
    race(100_000).map(drop)
}

#[test]
fn on_fewer_rows_it_stops_within_epsilon_in_fewer_calls() -> Result<(), Box<dyn Error>> {
    let (gap, saving) = race(4000)?;
    assert!(gap.abs() <= EPSILON && saving >= 3, "{gap:e}, {saving}");
    Ok(())
}
