//! The moment rule, and the routes that `fit` chooses among.

use criterion::Criterion;
use ppigd::internal::{only_on_a_grid, only_on_moments};
use ppigd::{FitOptions, MomentOptions, MomentRule, Points, fit};

use crate::support::{flat, labelled, share, time, uniform};

const ROWS: usize = 1_000_000;

/// A figure of Linux's on this process, in bytes.
fn resident(label: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once(label)?.1.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}

/// The result, and how far the work raised the peak of resident memory above what was in use.
/// That is fair only as a process's first work, when no freed memory is there to be used again.
fn with_growth<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let (before, result) = (resident("VmRSS:"), work());
    (result, resident("VmHWM:").zip(before).map_or(f64::NAN, |(peak, before)| peak - before))
}

pub(crate) fn one_patch(criterion: &mut Criterion) {
    for (dimension, degree, moments) in [(3, 3, 20), (6, 3, 84), (12, 2, 91)] {
        let name = format!("recombination-d{dimension}");
        let options = MomentOptions::points(moments).with_degree(degree);
        let build = |points: &Points| MomentRule::new(points, options.clone()).expect("one patch");
        let prepare = || {
            let points = uniform(ROWS, dimension);
            share(&format!("{name}.out"), || {
                let pool =
                    rayon::ThreadPoolBuilder::new().num_threads(1).build().expect("a thread");
                let (rule, bytes) = pool.install(|| with_growth(|| build(&points)));
                let rows = rule.row_numbers().iter().map(|&row| row as f64);
                [bytes].into_iter().chain(rows).chain(rule.weights().to_vec()).collect()
            });
            share(&format!("{name}.in"), || flat(&points));
            points
        };
        time(criterion, &format!("recombination/d{dimension}"), (ROWS, 1), prepare, |points| {
            build(points)
        });
    }
}

pub(crate) fn routes(criterion: &mut Criterion) {
    let logistic = [(3000, 1), (3000, 4), (30_000, 2), (30_000, 4), (30_000, 8)].into_iter();
    let logistic = logistic.chain([2, 3, 4, 5, 6, 8].map(|features| (ROWS, features)));
    let cases = logistic.map(|size| ("logistic", FitOptions::logistic(), size));
    for (loss, options, (rows, features)) in
        cases.chain([1, 3].map(|features| ("ridge", FitOptions::ridge(), (ROWS, features))))
    {
        let solve = |points: &Points, options| fit(points, options).expect("two classes");
        let taken = |points: &Points, options| {
            let model = solve(points, options);
            f64::from(
                u8::from(model.lattice.is_some()) + 2 * u8::from(model.moment_degree.is_some()),
            )
        };
        let routes = [
            ("rows", options.without_grid()),
            ("grid", only_on_a_grid(options)),
            ("moments", only_on_moments(options)),
        ];
        for (route, only) in routes {
            let case = format!("{loss}-{rows}-{features}-{route}");
            let prepare = || {
                let points = labelled(rows, features);
                // The places in `routes` of the one that this takes, and of the one that `fit` chooses.
                share(&case, || vec![taken(&points, only), taken(&points, options)]);
                points
            };
            time(criterion, &format!("routes/{case}"), (rows, 1), prepare, |points| {
                solve(points, only)
            });
        }
    }
}
