//! The moment rule against the centroids on the UCI skin data.

use std::path::PathBuf;

use crate::data::{ReadOptions, Selection, TableReader};
use crate::loss::{LinearLoss, Link, Order};
use crate::optim::newton;
use crate::points::{Batch, Points, dot};
use crate::rule::{RULES, Request};

const L2: f64 = 1e-3;

fn skin() -> Points {
    let folder = std::env::var_os("PPIGD_DATA").expect("PPIGD_DATA must name the data's folder");
    let path = PathBuf::from(folder).join("Skin_NonSkin.txt");
    let (target, features) = ("4".to_owned(), Vec::new());
    let selection = Selection { target, features, weight: None, binary: true, max_features: 3 };
    let reader = TableReader::open(&path, &ReadOptions::default()).unwrap();
    let table = selection.read(reader).unwrap();
    let columns = table.points.columns().iter().zip(&table.spans);
    Points::of_equal_columns(columns.map(|(column, span)| span.scaled(column)).collect())
}

/// The sweeps' objective, in which the intercept is penalised too.
fn minimum(batch: Batch<'_>, start: &[f64]) -> newton::Minimum {
    let objective = |theta: &[f64]| {
        let mut expansion =
            LinearLoss::new(Link::Logistic, 3, 0.0).expand(batch, theta, Order::Hessian);
        expansion.value += 0.5 * L2 * dot(theta, theta);
        for (j, theta) in theta.iter().enumerate() {
            expansion.gradient[j] += L2 * theta;
            expansion.hessian[5 * j] += L2;
        }
        expansion
    };
    newton::minimise(objective, start, 1e-26).unwrap()
}

#[test]
#[ignore = "needs published data: set PPIGD_DATA and pass --include-ignored"]
#[expect(clippy::print_stdout, reason = "the manual takes its table from here")]
fn from_300_points_up_the_moment_rule_is_50_times_closer_than_the_centroids() {
    let data = skin();
    let best = minimum(data.mean(), &[0.0; 4]);
    let gap = |name: &str, count: usize| {
        let recipe = RULES.iter().find(|recipe| recipe.name == name).unwrap();
        let request = Request { data: &data, spans: None, has_labels: true, degree: 0, count };
        let rule = (recipe.build)(request).unwrap().unwrap();
        assert!(rule.batch().rows() <= count);
        let theta = minimum(rule.batch(), &best.theta).theta;
        // A difference of two risks would be lost in their rounding, but the quadratic term is not.
        let step: Vec<f64> = theta.iter().zip(&best.theta).map(|(own, best)| own - best).collect();
        let curved: Vec<f64> =
            best.expansion.hessian.chunks(4).map(|row| dot(row, &step)).collect();
        0.5 * dot(&step, &curved)
    };
    for count in [80, 300, 335, 450, 640, 1280, 2560, 5120] {
        let (moments, centroids) = (gap("moments", count), gap("centroids", count));
        println!("{count} points: moments {moments:.1e}, centroids {centroids:.1e}");
        assert!(count < 300 || 50.0 * moments <= centroids);
    }
}
