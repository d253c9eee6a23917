//! The logistic loss typed as a formula, beside the built-in one. The cost ratio of a call is that of each pair.

use criterion::Criterion;
use ppigd::{LinearLoss, Link, Oracle, internal};

use crate::support::{labelled, time};

const CALLS: usize = 16_384;

fn logistic(features: usize) -> String {
    let terms: String = (1..=features).map(|j| format!("t{j}*x{j} + ")).collect();
    "log(1 + exp(z)) - y*z".replace('z', &format!("({terms}t{})", features + 1))
}

/// Gradients of one row, of a minibatch, and of a large batch.
pub(crate) fn calls(criterion: &mut Criterion) {
    for features in [2, 8, 20] {
        let built_in = LinearLoss::new(Link::Logistic, features, 1e-3);
        let formula =
            internal::formula_loss(&logistic(features), features, 1e-3).expect("a valid formula");
        let theta = vec![0.1; features + 1];
        for rows in [1, 32, CALLS] {
            for (name, oracle) in [("built-in", &built_in as &dyn Oracle), ("formula", &formula)] {
                let name = format!("formula/features-{features}-rows-{rows}-{name}");
                time(
                    criterion,
                    &name,
                    (CALLS, 1),
                    || labelled(rows, features),
                    |points| {
                        let (batch, mut sum) = (points.mean(), vec![0.0; theta.len()]);
                        (0..CALLS / rows)
                            .for_each(|_| oracle.add_gradient(batch, &theta, &mut sum));
                        sum
                    },
                );
            }
        }
    }
}
