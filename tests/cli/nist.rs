//! NIST's 27 reference sets for nonlinear regression, from both of their starts.

use ppigd::{Batch, Comparison, Oracle, Points};

use crate::{Row, Sandbox, number};

/// One of each kind of run: it stops itself, searches a line, takes fixed steps, works on a rule, or draws rows.
const METHODS: [&str; 6] = ["auto", "lbfgs", "gd", "moments-lbfgs", "sgd", "svrg"];

/// Formulas have no arc tangent, so this set comes as an oracle.
struct Roszman;

impl Oracle for Roszman {
    fn parameters(&self) -> usize {
        4
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.add_gradient_and_loss(batch, theta, &mut [0.0; 4])
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_gradient_and_loss(batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, t: &[f64], sum: &mut [f64]) -> f64 {
        let of_row = |row: usize| {
            let (x, y, weight) = (batch.column(0)[row], batch.column(1)[row], batch.weight(row));
            let (shifted, pi) = (x - t[3], std::f64::consts::PI);
            let residual = t[0] - t[1] * x - (t[2] / shifted).atan() / pi - y;
            let spread = pi * (shifted * shifted + t[2] * t[2]);
            for (sum, slope) in sum.iter_mut().zip([1.0, -x, -shifted / spread, -t[2] / spread]) {
                *sum += 2.0 * weight * residual * slope;
            }
            weight * residual * residual
        };
        (0..batch.rows()).map(of_row).sum()
    }
}

/// The runs of a sweep of `t.csv`, and the risk at its start.
fn sweep(
    here: &Sandbox,
    set: &str,
    model: &str,
    start: &str,
    rows: &[Vec<f64>],
) -> (Vec<Row>, f64) {
    if set == "Roszman1" {
        let data =
            Points::from_columns([1, 0].map(|it| rows.iter().map(|row| row[it]).collect()).into())
                .unwrap();
        let start: Vec<f64> = start.split(',').map(|it| it.parse().unwrap()).collect();
        let comparison = Comparison::new("s", &data, &Roszman, &start).without_convexity();
        comparison.with_methods(&METHODS[..4]).write_report(here.path("reports")).unwrap();
        return (here.rows("reports/s/results.csv"), Roszman.loss(data.mean(), &start));
    }
    let target = if set == "Nelson" { "log(y)" } else { "y" };
    // Every start meets the first accuracy, so its runs show the risk there.
    let spec = format!(
        "[[workload]]\nname = 'w'\nfile = 't.csv'\ntarget = 1\nunscaled = true\nformula = '({model} - {target})^2'\n\
         start = [{start}]\nepsilon = [1e300, 1e-2, 1e-6]\nmethods = {METHODS:?}\nseeds = 1\nmax_samples = 20000\nmax_iterations = 2000"
    );
    here.write("s.toml", spec);
    here.run("sweep s.toml").succeeded();
    let runs = here.rows("reports/s/results.csv");
    let start = number(
        runs.iter().find(|run| run["oracle_calls"] == "0" && run["status"] == "reached").unwrap(),
        "risk",
    );
    (runs, start)
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
fn every_optimum_is_the_certified_one_and_no_run_that_went_down_has_diverged() {
    let folder = std::env::var("PPIGD_DATA").expect("PPIGD_DATA must name the data's folder");
    let read = |name: &str| std::fs::read_to_string(format!("{folder}/nist/{name}")).unwrap();
    let (models, mut sweeps) = (read("models.tsv"), 0);
    for line in models.lines().skip(1) {
        let [set, model, first, second, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let (here, text) = (Sandbox::new(), read(&format!("{set}.dat")));
        let numbers = |line: &str| {
            Vec::from_iter(line.split_whitespace().map(|it| it.parse::<f64>().unwrap()))
        };
        let table: Vec<&str> =
            text.lines().skip(60).filter(|line| !line.trim().is_empty()).collect();
        here.write("t.csv", table.join("\n") + "\n");
        let squares = text.lines().find_map(|line| line.strip_prefix("Residual Sum of Squares:"));
        let certified = numbers(squares.unwrap())[0] / table.len() as f64;
        for start in [first, second] {
            let (runs, start_risk) = sweep(
                &here,
                set,
                model,
                start,
                &Vec::from_iter(table.iter().copied().map(numbers)),
            );
            for run in &runs {
                let (optimal, risk) =
                    (number(run, "optimal_risk"), run["risk"].parse().unwrap_or(f64::INFINITY));
                // NIST gives eleven digits. The residuals of Lanczos1 are 1e-13, so rounding leaves it two.
                let digits = if set == "Lanczos1" { 1e-2 } else { 1e-9 };
                assert!(
                    (optimal / certified - 1.0).abs() < digits && risk >= optimal,
                    "{set}: {run:?}"
                );
                assert!(run["status"] != "diverged" || risk > start_risk, "{set}: {run:?}");
                assert_ne!(run["status"], "unjudged", "{set}");
            }
            sweeps += 1;
        }
    }
    assert_eq!(sweeps, 54);
}
