//! Random mixtures of what 64 bits cannot solve: dependent columns, far values, extreme scales,
//! and uneven or negative weights.

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::least_squares::inner;
use crate::data::Span;
use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::loss::Link;
use crate::property::support::{Exact, encloses, size};
use crate::{Fit, FitError, FitOptions, FitWarning, Points, fit, fit_weighted};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Feature {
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
enum Weights {
    Equal,
    Positive,
    /// Positive, and this much for one row.
    Uneven(f64),
    /// Positive, and minus this for every fourth row.
    Signed(f64),
}

#[derive(Clone)]
struct Case {
    link: Link,
    l2: f64,
    data: Points,
    weights: Vec<f64>,
    kind: Weights,
    features: Vec<Feature>,
    /// The size of the noise in the target.
    noise: f64,
    name: String,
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
    fn drawn(link: Link, seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        // A few have more rows than the solvers take in one block.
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
            Weights::Equal => 1.0,
            Weights::Uneven(weight) if row == 1 => weight,
            Weights::Signed(size) if row % 4 == 3 => -size,
            _ => 3.0 + plain(random) / 2.0,
        };
        let weights = (0..rows).map(weight).collect();
        let l2 = *[0.0, 0.0, 0.0, 0.0, 1e-30, 1e-16, 1e-6, 0.3, 1e9].choose(random).unwrap();
        let name =
            format!("seed {seed}: {rows} rows {features:?}, noise {noise}, {kind:?}, l2 {l2:?}");
        Self {
            link,
            l2,
            data: Points::of_equal_columns(columns),
            weights,
            kind,
            features,
            noise,
            name,
        }
    }

    fn fit(&self) -> Result<Fit, FitError> {
        let options =
            if self.link == Link::Ridge { FitOptions::ridge() } else { FitOptions::logistic() };
        let options = options.with_l2(self.l2).without_grid();
        match self.kind {
            Weights::Equal => fit(&self.data, options),
            _ => fit_weighted(&self.data, &self.weights, options),
        }
    }

    /// The features that were made as exact combinations of earlier ones, but for rounding.
    fn dependent(&self) -> Vec<usize> {
        let is_dependent =
            |&j: &usize| matches!(self.features[j], Feature::Near(0.0) | Feature::Sum);
        (1..self.features.len()).filter(is_dependent).collect()
    }

    /// The features that a dependent one is a sum of, each with its multiple.
    fn sources(&self, dependent: usize) -> Vec<(usize, f64)> {
        match self.features[dependent] {
            Feature::Sum => (0..dependent).map(|source| (source, 1.0)).collect(),
            _ => vec![(0, 3.0)],
        }
    }

    /// The same problem without its [dependent](Self::dependent) features.
    fn reduced(&self) -> Self {
        let (mut columns, mut features) = (self.data.columns().to_vec(), self.features.clone());
        for j in self.dependent().into_iter().rev() {
            columns.remove(j);
            features.remove(j);
        }
        Self { data: Points::of_equal_columns(columns), features, ..self.clone() }
    }

    /// Whether the features are independent by a margin far above their rounding.
    fn has_full_rank(&self) -> bool {
        let is_independent = |(j, feature): (usize, &Feature)| match *feature {
            Feature::Constant | Feature::Binary => false,
            Feature::Sum => j == 0,
            Feature::Near(share) => j == 0 || share >= 1e-8 && self.features[0] == Feature::Plain,
            _ => true,
        };
        self.data.rows() >= 9 && self.features.iter().enumerate().all(is_independent)
    }

    fn has_even_weights(&self) -> bool {
        matches!(self.kind, Weights::Equal | Weights::Positive)
    }

    fn far_features(&self) -> usize {
        self.features.iter().filter(|f| matches!(f, Feature::Far(_) | Feature::Filled(_))).count()
    }

    /// The exact coefficients with the intercept last, and the exact risk, from the normal equations.
    /// `None` unless those are positive definite.
    fn exact_ridge(&self) -> Option<(Vec<Exact>, Exact)> {
        let exactly =
            |values: &[f64]| values.iter().map(|&x| from_float(x)).collect::<Vec<Exact>>();
        let (count, weights) = (self.data.dimension(), exactly(&self.weights));
        let mut columns: Vec<_> = self.data.columns().iter().map(|x| exactly(x)).collect();
        columns.insert(count - 1, vec![Exact::int(1); self.data.rows()]);
        let total = Exact::total(weights.iter().cloned());
        let mean_products = |x: &Vec<Exact>| -> Vec<Exact> {
            let weighted: Vec<Exact> = x.iter().zip(&weights).map(|(x, w)| x.clone() * w).collect();
            columns.iter().map(|other| inner(&weighted, other) / &total).collect()
        };
        // The target has a row too. Elimination leaves the least risk in its last entry.
        let mut rows: Vec<_> = columns.iter().map(mean_products).collect();
        (0..count - 1).for_each(|j| rows[j][j] = from_float::<Exact>(self.l2 / 2.0) + &rows[j][j]);
        for j in 0..count {
            if rows[j][j] <= Exact::int(0) {
                return None;
            }
            let pivot: Vec<Exact> =
                rows[j].iter().map(|entry| entry.clone() / &rows[j][j]).collect();
            for row in &mut rows {
                let multiple = row[j].clone();
                for (entry, part) in row.iter_mut().zip(&pivot) {
                    *entry = entry.clone() - &(multiple.clone() * part);
                }
            }
            rows[j] = pivot;
        }
        let mut solution: Vec<Exact> = rows.into_iter().map(|mut row| row.remove(count)).collect();
        let risk = solution.pop()?;
        Some((solution, risk))
    }
}

/// The first `count` random problems that are `wanted`.
fn cases(link: Link, count: usize, wanted: fn(&Case) -> bool) -> impl Iterator<Item = Case> {
    (0..).map(move |seed| Case::drawn(link, seed)).filter(wanted).take(count)
}

fn parameters(model: &Fit) -> impl Iterator<Item = f64> {
    model.coefficients.iter().copied().chain([model.intercept])
}

#[track_caller]
fn assert_near(found: f64, share: f64, exact: &Exact, case: &Case) {
    encloses(found, share * size(exact), exact, &case.name).unwrap();
}

#[test]
fn ridge_is_the_exact_solution_or_is_refused_because_there_is_none() {
    // Without noise, some exact coefficients are only the data's rounding, and have no digits to check.
    for case in cases(Link::Ridge, 300, |case| case.has_full_rank() && case.noise > 0.0) {
        let Some((exact, risk)) = case.exact_ridge() else {
            assert_eq!(case.fit(), Err(FitError::NoMinimum), "{}", case.name);
            continue;
        };
        let model = case.fit().unwrap();
        // One row that outweighs the rest by 1e18 may hide them, but then the fit must say so.
        if case.kind == Weights::Uneven(1e18) && !model.converged {
            continue;
        }
        assert!(model.converged, "{}", case.name);
        // Far values in two columns may call for shears, which round the data once. These small
        // tables magnify that by less than a million.
        let is_far = |column: &&Vec<f64>| column.iter().any(|value| value.abs() >= 1e11);
        let may_shear = case.data.columns().iter().filter(is_far).count() > 1;
        let share = if may_shear { 1e6 * f64::EPSILON } else { f64::EPSILON };
        for (found, exact) in parameters(&model).zip(&exact) {
            assert_near(found, share, exact, &case);
        }
        // The squares are summed in 64 bits, and weights of both signs may cancel in that sum.
        assert_near(model.risk, 1e3 * f64::EPSILON, &risk, &case);
    }
}

/// Whether some features depend on the rest, which are plain.
fn is_plainly_dependent(case: &Case) -> bool {
    let reduced = case.reduced();
    reduced.features.len() < case.features.len()
        && reduced.features.iter().all(|&feature| feature == Feature::Plain)
        && reduced.has_full_rank()
        && case.has_even_weights()
        && case.noise > 0.0
}

#[test]
fn dependent_features_are_named_and_change_neither_risk_nor_convergence() {
    for link in [Link::Ridge, Link::Logistic] {
        for case in cases(link, 25, |case| is_plainly_dependent(case) && case.l2 == 0.0) {
            let (Ok(model), Ok(reduced)) = (case.fit(), case.reduced().fit()) else { continue };
            let mut named = Vec::new();
            for j in case.dependent() {
                named.extend(case.sources(j).into_iter().map(|(source, _)| source).chain([j]));
            }
            named.sort_unstable();
            named.dedup();
            assert!(model.warnings.contains(&FitWarning::Collinear(named)), "{}", case.name);
            assert_eq!(model.converged, reduced.converged, "{}", case.name);
            // The dependence holds to 16 digits, and separable classes stop within 1e-14 of the infimum.
            let difference = (model.risk - reduced.risk).abs();
            assert!(difference <= 1e-13 * (1.0 + reduced.risk), "{}", case.name);
        }
    }
}

#[test]
fn a_penalty_leaves_no_part_of_the_coefficients_along_a_dependence() {
    // A penalty of 1e-30 is applied by projection, and one of 0.3 through the Hessian.
    let wanted = |case: &Case| is_plainly_dependent(case) && [1e-30, 0.3].contains(&case.l2);
    for link in [Link::Ridge, Link::Logistic] {
        for case in cases(link, 20, wanted) {
            let Ok(model) = case.fit() else { continue };
            let beta = &model.coefficients;
            let scale: f64 = beta.iter().map(|beta| beta.abs()).sum();
            assert!(model.converged, "{}", case.name);
            for j in case.dependent() {
                let combined: f64 = case.sources(j).iter().map(|&(k, by)| by * beta[k]).sum();
                // A logistic fit promises nine digits.
                assert!((beta[j] - combined).abs() <= 1e-9 * scale, "{}: {beta:?}", case.name);
            }
        }
    }
}

#[cfg(gmp)]
#[test]
fn a_logistic_fit_is_the_optimum_unless_the_classes_are_separable() {
    // With an offset or several far columns, rounding the coefficients to 64 bits moves the margins.
    let wanted = |case: &Case| {
        let has_offset = case.features.iter().any(|feature| matches!(feature, Feature::Offset(_)));
        case.has_full_rank() && case.has_even_weights() && case.far_features() <= 1 && !has_offset
    };
    for case in cases(Link::Logistic, 100, wanted) {
        let Ok(model) = case.fit() else { continue };
        if case.l2 > 0.0 || !model.warnings.contains(&FitWarning::Separable) {
            super::optimality::is_weighted_optimum(&model, &case.data, &case.weights, case.l2)
                .expect(&case.name);
        }
    }
}

#[test]
fn one_feature_is_called_separable_exactly_where_a_threshold_divides_the_classes() {
    let wanted = |case: &Case| {
        let varies = case.data.column(0).iter().any(|&x| x != case.data.column(0)[0]);
        case.features.len() == 1 && varies && case.l2 == 0.0 && case.has_even_weights()
    };
    for case in cases(Link::Logistic, 80, wanted) {
        let Ok(model) = case.fit() else { continue };
        let class = |label: f64| {
            let rows = case.data.column(0).iter().zip(case.data.column(1));
            Span::of(&rows.filter(|row| *row.1 == label).map(|row| *row.0).collect::<Vec<_>>())
        };
        let (zeros, ones) = (class(0.0), class(1.0));
        let separable = zeros.high <= ones.low || ones.high <= zeros.low;
        let verdict = (model.warnings.contains(&FitWarning::Separable), model.converged);
        assert_eq!(verdict, (separable, !separable), "{}", case.name);
    }
}

#[test]
fn with_several_far_columns_the_logistic_risk_does_not_depend_on_their_order() {
    let wanted = |case: &Case| {
        case.has_full_rank() && case.has_even_weights() && case.far_features() > 1 && case.l2 > 0.0
    };
    let mut compared = 0;
    for case in cases(Link::Logistic, 40, wanted) {
        let mut columns = case.data.columns().to_vec();
        columns[..case.features.len()].reverse();
        let reversed = Case { data: Points::of_equal_columns(columns), ..case.clone() };
        let (Ok(one), Ok(other)) = (case.fit(), reversed.fit()) else { continue };
        if one.converged && other.converged {
            assert!((one.risk - other.risk).abs() <= 1e-9 * one.risk, "{}", case.name);
            compared += 1;
        }
    }
    // A fit may give up on such a table, but seldom.
    assert!(compared >= 35, "{compared}");
}
