//! PPI-GD with a loss of your own: a robust line through a million points, some of them wild.
//!
//! Run it with `cargo run --example own_loss`.

use std::error::Error;

use ppigd::{
    Batch, Counter, Descent, Grid, Lattice, Optimiser, Oracle, Points, Quadrature, Schedule,
    SparsePatches,
};

/// The pseudo-Huber loss `sqrt(s^2 + r^2)` of the residual `r = slope x + intercept - y`.
struct RobustLine {
    softness: f64,
}

impl RobustLine {
    /// Each point's weight, `x`, residual and loss.
    fn terms(&self, batch: Batch<'_>, theta: &[f64]) -> impl Iterator<Item = (f64, f64, f64, f64)> {
        batch.column(0).iter().zip(batch.column(1)).enumerate().map(move |(row, (&x, y))| {
            let residual = theta[0] * x + theta[1] - y;
            (batch.weight(row), x, residual, residual.hypot(self.softness))
        })
    }
}

impl Oracle for RobustLine {
    fn parameters(&self) -> usize {
        2
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.terms(batch, theta).map(|(weight, _, _, loss)| weight * loss).sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        for (weight, x, residual, loss) in self.terms(batch, theta) {
            sum[0] += weight * residual / loss * x;
            sum[1] += weight * residual / loss;
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    // Columns must lie in [0, 1]. Every tenth point ignores the line y = x / 2 + 1 / 4.
    let x: Vec<f64> = (0..1_000_000).map(|i| f64::from(i) / 1e6).collect();
    let y =
        x.iter().enumerate().map(|(i, x)| if i % 10 == 0 { 1.0 } else { x / 2.0 + 0.25 }).collect();
    let data = Points::from_columns(vec![x, y])?;

    // One pass over the data. After it, an iteration costs the same whatever their number.
    let grid = Grid::uniform(2, Lattice::with_nodes(3, 31)?)?;
    let rule = Quadrature::new(&grid, &data, SparsePatches::KeepRows)?;

    let loss = RobustLine { softness: 0.1 };
    let (mut oracle, mut theta) = (Counter::new(&loss), [0.0; 2]);
    let mut descent = Descent::new(rule.batch(), Schedule::Constant(0.07));
    for _ in 0..500 {
        descent.step(&mut oracle, &mut theta);
    }
    println!("y = {:.3} x + {:.3}, after {} oracle calls", theta[0], theta[1], oracle.calls());

    // One exact gradient costs more than the whole run did, and shows that it found the optimum.
    let mut gradient = [0.0; 2];
    loss.add_gradient(data.mean(), &theta, &mut gradient);
    assert!(oracle.calls() < 1_000_000 && gradient[0].hypot(gradient[1]) < 1e-3);
    Ok(())
}

#[test]
fn the_example_finds_the_optimum() -> Result<(), Box<dyn Error>> {
    main()
}
