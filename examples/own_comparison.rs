//! A sweep with a loss and an optimiser of your own: Poisson regression, and Barzilai and Borwein's steps.
//!
//! Run it with `cargo run --example own_comparison`. The report goes to `target/poisson`.

use std::error::Error;
use std::path::Path;

use ppigd::{Batch, Comparison, Counter, Optimiser, Oracle, Points, Standing};

/// `exp(z) - count z`, where `z = slope dose + intercept`.
struct Poisson;

/// Each point's weight, dose, count and `z`.
fn terms(batch: Batch<'_>, theta: &[f64]) -> impl Iterator<Item = [f64; 4]> {
    let rows = batch.column(0).iter().zip(batch.column(1)).enumerate();
    rows.map(move |(row, (&dose, &count))| {
        [batch.weight(row), dose, count, theta[0] * dose + theta[1]]
    })
}

impl Oracle for Poisson {
    fn parameters(&self) -> usize {
        2
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        terms(batch, theta).map(|[weight, _, count, z]| weight * (z.exp() - count * z)).sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        for [weight, dose, count, z] in terms(batch, theta) {
            let slope = weight * (z.exp() - count);
            sum[0] += slope * dose;
            sum[1] += slope;
        }
    }
}

/// Gradient descent whose step is one over the curvature that the last step met.
struct BarzilaiBorwein<'a> {
    points: Batch<'a>,
    step: f64,
    last_gradient: Vec<f64>,
}

impl Optimiser for BarzilaiBorwein<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        let mut gradient = vec![0.0; theta.len()];
        oracle.gradient(self.points, theta, &mut gradient);
        let changes =
            || self.last_gradient.iter().zip(&gradient).map(|(last, new)| (last, last - new));
        let along: f64 = changes().map(|(last, change)| last * change).sum();
        if along > 0.0 {
            self.step *= along / changes().map(|(_, change)| change * change).sum::<f64>();
        }
        theta.iter_mut().zip(&gradient).for_each(|(theta, slope)| *theta -= self.step * slope);
        self.last_gradient = gradient;
    }
}

fn compare(rows: u32, out: &Path) -> Result<Vec<Standing>, Box<dyn Error>> {
    // The data may be in any units.
    let dose: Vec<f64> = (0..rows).map(|i| 3.0 * f64::from(i) / f64::from(rows)).collect();
    let noisy =
        |(i, dose): (u32, &f64)| ((0.6 * dose).exp() * f64::from(i * 37 % 101) / 50.0).round();
    let count = (0..).zip(&dose).map(noisy).collect();
    let data = Points::from_columns(vec![dose, count])?;

    // An optimiser pairs with every rule: `bb` works on all rows, and `ppi-bb` on the paper's grid.
    Ok(Comparison::new("poisson", &data, &Poisson, &[0.0, 0.0])
        .with_optimiser("bb", |points, step| {
            Box::new(BarzilaiBorwein { points, step, last_gradient: Vec::new() })
        })
        .with_methods(&["bb", "ppi-bb", "moments-bb", "lbfgs", "centroids-lbfgs"])
        .with_epsilons(&[1e-3, 1e-6])
        .write_report(out)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for Standing { method, epsilon, calls, .. } in compare(100_000, Path::new("target"))? {
        let outcome = calls.map_or("not reached".to_owned(), |calls| format!("{calls} calls"));
        println!("{method} to {epsilon:e}: {outcome}");
    }
    Ok(())
}

#[test]
fn the_optimiser_needs_fewer_calls_on_a_rule_than_on_all_rows() -> Result<(), Box<dyn Error>> {
    let out = tempfile::tempdir()?;
    let standings = compare(2000, out.path())?;
    let calls = |name: &str| {
        standings.iter().rfind(|it| it.method == name).and_then(|it| it.calls).unwrap()
    };
    assert!(calls("bb") % 2000 == 0 && 10 * calls("ppi-bb").max(calls("moments-bb")) < calls("bb"));
    assert!(std::fs::read_to_string(out.path().join("poisson/README.md"))?.contains("your **"));
    Ok(())
}
