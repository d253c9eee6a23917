//! Small problems, written out or drawn from the kinds that 64 bits cannot settle.

use std::fmt::Write;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::fit::problem::Problem;
use crate::fit::weights::RowWeights;
use crate::fit::{Fit, FitError, FitOptions, fit, fit_weighted};
use crate::loss::Link;
use crate::output::digest;
use crate::points::Points;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Feature {
    /// Decimals from -5 to 5.
    Plain,
    Binary,
    Constant,
    Offset(f64),
    Scaled(f64),
    /// Plain, but for this value in one or two of the first rows.
    Far(f64),
    /// This value in most rows.
    Filled(f64),
    /// Three times the first feature, and this much of a plain one.
    Near(f64),
    /// The sum of the features before it.
    Sum,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Weights {
    Equal,
    Positive,
    /// Positive, and this much for one row.
    Uneven(f64),
    /// Positive, and minus this for every fourth row.
    Signed(f64),
}

#[derive(Debug)]
pub(in crate::fit) struct Case {
    pub(super) link: Link,
    pub(super) l2: f64,
    pub(super) data: Points,
    pub(super) weights: Option<Vec<f64>>,
    pub(super) features: Vec<Feature>,
    pub(super) name: String,
}

#[rustfmt::skip]
const FEATURES: [Feature; 26] = {
    use Feature::*;
    [
        Plain, Plain, Plain, Plain, Plain, Binary, Constant, Offset(1.7e9), Offset(-3e13), Scaled(1e-12), Scaled(1e90),
        Far(3e6), Far(1e11), Far(-1e20), Far(9.97e36), Far(9.97e36), Far(1e140), Filled(1e20),
        Near(0.0), Near(0.0), Near(1e-4), Near(1e-8), Near(1e-12), Near(3e-14), Sum, Sum,
    ]
};

fn plain(random: &mut ChaCha8Rng) -> f64 {
    f64::from(random.random_range(-500..=500)) / 100.0
}

impl Case {
    /// Columns are set apart by `/`, and the last is the target. There may be no weights.
    pub(in crate::fit) fn written(link: Link, columns: &str, weights: &str, l2: f64) -> Self {
        let numbers = |text: &str| text.split_whitespace().map(|x| x.parse().unwrap()).collect();
        let data = Points::of_equal_columns(columns.split('/').map(numbers).collect());
        let name = format!("{link:?} {columns} [{weights}] {l2:?}");
        let weights = (!weights.is_empty()).then(|| numbers(weights));
        Self { link, l2, data, weights, features: Vec::new(), name }
    }

    pub(super) fn drawn(link: Link, seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        // A few take more than one block.
        let rows = if seed % 64 == 63 { 1030 } else { *[5, 9, 14, 14, 35].choose(random).unwrap() };
        let count = random.random_range(1..=4);
        let features: Vec<_> = (0..count).map(|_| *FEATURES.choose(random).unwrap()).collect();
        let (mut columns, mut signal) = (Vec::<Vec<f64>>::new(), vec![0.3; rows]);
        for &feature in &features {
            let far_rows = [random.random_range(0..2), random.random_range(0..3)];
            let slope = *[0.7, -1.3, 0.0].choose(random).unwrap();
            let value = |row: usize| {
                let x = plain(random);
                let x = if feature == Feature::Binary { f64::from(x > 2.0) } else { x };
                signal[row] += slope * x;
                match feature {
                    Feature::Constant => 7.0,
                    Feature::Offset(offset) => offset + x,
                    Feature::Scaled(scale) => scale * x,
                    Feature::Far(far) if far_rows.contains(&row) => far,
                    Feature::Filled(far) if !row.is_multiple_of(3) => far,
                    Feature::Near(share) if !columns.is_empty() => {
                        3.0 * columns[0][row] + share * x
                    }
                    Feature::Sum if !columns.is_empty() => columns.iter().map(|x| x[row]).sum(),
                    _ => x,
                }
            };
            let column = (0..rows).map(value).collect();
            columns.push(column);
        }
        let noise = *[0.0, 1.0, 3.0, 3.0].choose(random).unwrap();
        let mut target: Vec<f64> = signal.iter().map(|y| y + noise * plain(random)).collect();
        match random.random_range(0..10) {
            _ if link == Link::Logistic => target.iter_mut().for_each(|y| *y = f64::from(*y > 0.0)),
            0 => target[0] = 9.97e36,
            1 => target[1] = -1e13,
            2 => target.iter_mut().for_each(|y| *y += 4e8),
            _ => {}
        }
        columns.push(target);
        let (uneven, signed) =
            ([1e-25, 1e18].map(Weights::Uneven), [0.1, 1.5].map(Weights::Signed));
        let kinds = [&[Weights::Equal; 5][..], &[Weights::Positive], &uneven, &signed].concat();
        let kind = *kinds.choose(random).unwrap();
        let weight = |row: usize| match kind {
            Weights::Uneven(weight) if row == 1 => weight,
            Weights::Signed(size) if row % 4 == 3 => -size,
            _ => 3.0 + plain(random) / 2.0,
        };
        let weights = (kind != Weights::Equal).then(|| (0..rows).map(weight).collect());
        let l2 = *[0.0, 0.0, 0.0, 0.0, 1e-30, 1e-16, 1e-6, 0.3, 1e9].choose(random).unwrap();
        let name = format!("{rows} rows {features:?}, noise {noise}, {kind:?}, l2 {l2:?}");
        Self { link, l2, data: Points::of_equal_columns(columns), weights, features, name }
    }

    pub(super) fn fit(&self) -> Result<Fit, FitError> {
        let options = FitOptions { link: self.link, ..FitOptions::ridge() };
        let options = options.with_l2(self.l2).without_grid();
        match &self.weights {
            Some(weights) => fit_weighted(&self.data, weights, options),
            None => fit(&self.data, options),
        }
    }

    pub(in crate::fit) fn problem(&self) -> Result<Problem<'_>, FitError> {
        let equal = Ok(RowWeights::equal(self.data.rows()));
        let weights = self.weights.as_deref().map_or(equal, RowWeights::new)?;
        Problem::new(&self.data, weights, self.link, self.l2)
    }
}

/// A digest for each hundred of what `describe` says of drawn cases. It shows that a bit or a count
/// of passes has moved, and not which way is right. To see the cases, run with `--nocapture`.
pub(in crate::fit) fn digests(
    link: Link,
    hundreds: u64,
    describe: &dyn Fn(&Case) -> String,
) -> String {
    let mut lines = String::new();
    for first in (0..hundreds).map(|hundred| 100 * hundred) {
        let described = |seed| {
            let case = Case::drawn(link, seed);
            format!("{seed}: {}\n    {}\n", case.name, describe(&case))
        };
        let text: String = (first..first + 100).map(described).collect();
        if std::env::args().any(|argument| argument == "--nocapture") {
            std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()).unwrap();
        }
        writeln!(lines, "{link:?} from {first}: {}", &digest(text.as_bytes())[..16]).unwrap();
    }
    lines
}
