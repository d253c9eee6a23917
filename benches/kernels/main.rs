//! The criterion suites. `benches/compare.py` runs them beside the peers, and takes the ratios.

mod formulas;
mod grids;
mod models;
mod moments;
mod support;

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};

fn brief() -> Criterion {
    Criterion::default()
        .sample_size(15)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_millis(800))
}

criterion_group! {
    name = suites;
    config = brief();
    targets = models::iteration, grids::weights, grids::interpolation, models::network,
        models::losses, models::fitting, grids::growth, models::reference, formulas::calls,
        moments::one_patch, moments::routes
}
criterion_main!(suites);
