//! A sweep from the library.

use std::num::NonZeroUsize;

use ppigd::{Comparison, Descent, LinearLoss, Link, Points, Schedule, Sgd};

use crate::Sandbox;

fn line() -> Points {
    let x: Vec<f64> = (0..=100).map(|i| f64::from(i) / 100.0).collect();
    let y = x.iter().map(|x| x * x).collect();
    Points::from_columns(vec![x, y]).unwrap()
}

#[test]
fn one_s_own_oracle_and_optimisers_count_as_the_built_in_ones_do() {
    let (here, data, loss) = (Sandbox::new(), line(), LinearLoss::new(Link::Ridge, 1, 0.0));
    let rows = data.column(0).iter().zip(data.column(1)).map(|(x, y)| format!("{x},{y}\n"));
    here.write("t.csv", "x,y\n".to_owned() + &rows.collect::<String>());
    here.run("sweep --data t.csv --target y --loss ridge --methods gd,ppi-gd --epsilon 1e-3")
        .succeeded();
    let standings = Comparison::new("own", &data, &loss, &[0.0; 2])
        .with_optimiser("mine", |points, step| {
            Box::new(Descent::new(points, Schedule::Constant(step)))
        })
        .with_stochastic_optimiser("noisy", |rows, step, seed| {
            Box::new(Sgd::new(rows, NonZeroUsize::MIN, Schedule::Constant(step), seed))
        })
        .with_methods(&["mine", "ppi-mine", "noisy"])
        .with_epsilons(&[1e-3])
        .write_report(here.path("reports"))
        .unwrap();
    for (standing, built_in) in standings.iter().zip(here.rows("reports/data/results.csv")) {
        assert_eq!(standing.calls.unwrap().to_string(), built_in["oracle_calls"]);
    }
    let mut noisy: Vec<u64> = here.rows("reports/own/results.csv")[2..]
        .iter()
        .map(|row| row["oracle_calls"].parse().unwrap())
        .collect();
    noisy.sort_unstable();
    assert!(noisy[0] < noisy[2] && standings[2].calls == Some(noisy[1]), "{noisy:?}");
}

#[test]
fn a_comparison_that_cannot_run_is_an_error_and_writes_nothing() {
    let (here, data, loss) = (Sandbox::new(), line(), LinearLoss::new(Link::Ridge, 1, 0.0));
    let spoilt = Points::from_columns(vec![vec![0.0, 1.0], vec![0.0, f64::NAN]]).unwrap();
    let plain = || Comparison::new("own", &data, &loss, &[0.0; 2]).with_methods(&["gd"]);
    for (comparison, words) in [
        (Comparison::new("own", &data, &loss, &[0.0]), "the start has 1 entries"),
        (Comparison::new("own", &data, &loss, &[0.0, f64::NAN]), "finite"),
        (Comparison::new("own", &spoilt, &loss, &[0.0; 2]), "column 2"),
        (Comparison::new("../own", &data, &loss, &[0.0; 2]), "plain folder name"),
        (plain().with_methods(&["mine"]), "no method is called"),
        (plain().with_epsilons(&[]), "epsilon"),
        (plain().with_steps(&[-1.0]).without_convexity(), "steps"),
        (
            plain().with_optimiser("gd", |points, _| Box::new(ppigd::Lbfgs::new(points))),
            "two methods",
        ),
    ] {
        let error = comparison.write_report(here.path("reports")).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(here.files("reports/own").is_empty());
}
