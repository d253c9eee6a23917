//! Seeded data, timing on a set number of threads, and files for the peers.

use std::hint::black_box;
use std::path::PathBuf;
use std::sync::OnceLock;

use criterion::{Criterion, SamplingMode, Throughput};
use ppigd::{Grid, Lattice, Points};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub(crate) fn uniform(rows: usize, dimension: usize) -> Points {
    let mut random = ChaCha8Rng::seed_from_u64(dimension as u64);
    let mut column = || (0..rows).map(|_| random.random()).collect();
    Points::from_columns((0..dimension).map(|_| column()).collect()).expect("equal columns")
}

/// Uniform features, and a label drawn from a logistic model of them.
pub(crate) fn labelled(rows: usize, features: usize) -> Points {
    let points = uniform(rows, features + 1);
    let mut columns: Vec<Vec<f64>> =
        (0..features).map(|axis| points.column(axis).to_vec()).collect();
    let label = |(row, draw): (usize, &f64)| {
        let z: f64 = columns
            .iter()
            .zip([3.0, -2.0, 1.0].iter().cycle())
            .map(|(x, slope)| slope * (x[row] - 0.5))
            .sum();
        f64::from(*draw < 1.0 / (1.0 + (-z).exp()))
    };
    columns.push(points.column(features).iter().enumerate().map(label).collect());
    Points::from_columns(columns).expect("equal columns")
}

pub(crate) fn grid(dimension: usize, degree: usize, patches: usize) -> Grid {
    Lattice::with_cells(degree, degree * patches)
        .and_then(|lattice| Grid::uniform(dimension, lattice))
        .expect("a small grid")
}

/// Times `work` on `items` rows or calls. The input is made only if the benchmark is selected.
pub(crate) fn time<Input: Send, Output>(
    criterion: &mut Criterion,
    name: &str,
    (items, threads): (usize, usize),
    prepare: impl Fn() -> Input,
    work: impl Fn(&mut Input) -> Output + Sync,
) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads");
    let (suite, case) = name.split_once('/').expect("suite/case");
    let mut group = criterion.benchmark_group(suite);
    let mut input = OnceLock::new();
    group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(items as u64));
    group.bench_function(case, |bencher| {
        input.get_or_init(&prepare);
        let input = input.get_mut().expect("just made");
        bencher.iter_custom(|repeats| {
            pool.install(|| {
                let start = std::time::Instant::now();
                (0..repeats).for_each(|_| drop(black_box(work(black_box(input)))));
                start.elapsed()
            })
        });
    });
    group.finish();
}

/// Writes numbers for the peers, as raw little-endian `f64`, where `PPIGD_BENCH_EXCHANGE` names a folder.
pub(crate) fn share(name: &str, values: impl FnOnce() -> Vec<f64>) {
    if let Some(folder) = std::env::var_os("PPIGD_BENCH_EXCHANGE") {
        let bytes: Vec<u8> = values().into_iter().flat_map(f64::to_le_bytes).collect();
        std::fs::write(PathBuf::from(folder).join(name), bytes)
            .expect("the exchange folder is writable");
    }
}

/// Column after column.
pub(crate) fn flat(points: &Points) -> Vec<f64> {
    (0..points.dimension()).flat_map(|axis| points.column(axis)).copied().collect()
}
