//! The judge of a sweep does not depend on the units of the loss, or of a column.

use std::num::NonZeroUsize;

use proptest::prelude::*;

use super::support::check;
use crate::sweep::{Execution, Run, Spec, Status, Sweep};
use crate::test_data::noise;

/// A row's loss, the power of `x`'s unit in each parameter, a start, and the mean of `y`.
#[derive(Debug, Clone, Copy)]
struct Model(&'static str, &'static [i32], &'static [f64], fn(f64) -> f64);

const MODELS: [Model; 6] = [
    Model("(t1 + t2*x + t3*x^2 - y)^2", &[0, -1, -2], &[0.0; 3], |x| 1.0 + x * x),
    Model("exp(t1*x + t2) - y*(t1*x + t2)", &[-1, 0], &[0.0; 2], |x| 1.0 + x),
    Model("softplus(t1*x - y) + softplus(y - t1*x)", &[-1], &[0.0], |x| 2.0 * x),
    Model("(t1*(1 - exp(-t2*x)) - y)^2", &[0, -1], &[4.0, 0.3], |x| {
        5.0 - 5.0 * libm::exp(-0.5 * x)
    }),
    Model("(t1*x/(t2 + x) - y)^2", &[0, 1], &[2.0, 2.0], |x| 3.0 * x / (1.0 + x)),
    Model("(t1*x^t3/(t2^t3 + x^t3) - y)^2", &[0, 1, 0], &[8.0, 1.5, 1.5], |x| {
        9.0 * x * x / (4.0 + x * x)
    }),
];

/// The runs of each method, with the loss and epsilon times `factor`, and `x` times `unit`.
fn runs(Model(loss, powers, start, mean): Model, seed: usize, factor: f64, unit: f64) -> Vec<Run> {
    let row = |i: usize| {
        let x = i as f64 / 4.0;
        format!("{:e},{}\n", x * unit, mean(x) + 0.2 * noise(seed, i))
    };
    let start = Vec::from_iter(start.iter().zip(powers).map(|(it, &power)| it * unit.powi(power)));
    let spec = format!(
        "[[workload]]\nname = 'w'\nfile = 't.csv'\ntarget = 'y'\nunscaled = true\nformula = '{factor:e}*({loss})'\n\
         start = {start:?}\nepsilon = {:e}\nmethods = ['lbfgs', 'auto', 'gd', 'moments-lbfgs', 'sgd']\n\
         seeds = 1\nmax_iterations = 300\nmax_samples = 2000\n",
        1e-3 * factor
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("t.csv"),
        "x,y\n".to_owned() + &(0..24).map(row).collect::<String>(),
    )
    .unwrap();
    std::fs::write(folder.path().join("s.toml"), spec).unwrap();
    let sweep = Sweep::new(Spec::load(&folder.path().join("s.toml")).unwrap()).unwrap();
    let mut computed =
        sweep.run(&Execution { threads: NonZeroUsize::MIN, resume: None, shard: None }).unwrap();
    computed.reviewed().into_iter().flat_map(|(_, result)| result.unwrap().runs).collect()
}

fn is_unchanged(model: Model, seed: usize, factor: f64, unit: f64) -> Result<(), TestCaseError> {
    let (plain, changed) = (runs(model, seed, 1.0, 1.0), runs(model, seed, factor, unit));
    prop_assert_eq!(plain[0].status, Status::Reached);
    for (plain, changed) in plain.iter().zip(&changed) {
        let (optimal, other) = (plain.optimal_risk.unwrap(), changed.optimal_risk.unwrap());
        // Each is within its rounding of the true one, or of a run's risk that is. A new unit rounds `x` once more.
        let tolerance = 3.0 * (plain.rounding + changed.rounding / factor);
        prop_assert!((optimal - other / factor).abs() <= tolerance, "{plain:?}\n{changed:?}");
        prop_assert!(tolerance < 1e-9 * optimal.abs(), "{tolerance}");
        prop_assert!(
            plain.status != Status::Reached || changed.status != Status::Diverged,
            "{changed:?}"
        );
        prop_assert!(
            changed.status != Status::Unjudged && changed.final_error.is_none_or(|it| it >= 0.0)
        );
        prop_assert!(changed.risk.is_none_or(|risk| risk >= other));
    }
    Ok(())
}

fn cases() -> impl Strategy<Value = (Model, usize, f64)> {
    (prop::sample::select(&MODELS[..]), 0..1000_usize, (-15.0..15.0).prop_map(libm::exp10))
}

#[test]
fn a_constant_times_the_loss_and_epsilon_changes_no_optimum_and_makes_no_run_diverge() {
    check(30, cases(), |(model, seed, factor)| is_unchanged(model, seed, factor, 1.0));
}

#[test]
fn nor_does_another_unit_for_a_column() {
    check(30, cases(), |(model, seed, unit)| is_unchanged(model, seed, 1.0, unit));
}
