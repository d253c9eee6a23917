use std::sync::Mutex;

use super::probe::probe;
use super::{Effort, Rungs};
use crate::loss::{Counter, Oracle};
use crate::optim::quasi_newton::{Evaluation, Memory};
use crate::pinned::{digest, pin, table};
use crate::points::{Batch, Points};

type Field = fn(f64, f64) -> [f64; 2];

/// A gradient that takes no data, and the points at which it was asked for.
struct Watched(Field, Mutex<Vec<[f64; 2]>>);

impl Oracle for Watched {
    fn parameters(&self) -> usize {
        2
    }

    fn loss(&self, _: Batch<'_>, _: &[f64]) -> f64 {
        0.0
    }

    fn add_gradient(&self, _: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.1.lock().unwrap().push([theta[0], theta[1]]);
        sum.copy_from_slice(&self.0(theta[0], theta[1]));
    }
}

#[test]
fn probes_are_as_recorded() {
    let fields: [(&str, Field); 10] = [
        ("bowl", |a, b| [5.0 * a + 2.0 * b - 1.0, 2.0 * a + 8.0 * b]),
        ("steep and shallow", |a, b| [3e9 * a + b, a + 7e-9 * b]),
        ("saddle", |a, b| [3.0 * a + b, a - 5.0 * b]),
        ("level valley", |a, b| [a + 3.0 * b, 3.0 * (a + 3.0 * b)]),
        ("falling valley", |a, b| [a + 3.0 * b, 3.0 * (a + 3.0 * b) + 0.7]),
        ("barely falling valley", |a, b| [a + 3.0 * b, 3.0 * (a + 3.0 * b) + 1e-4]),
        ("barely a bowl", |a, b| [a + 3.0 * b, 3.0 * a + (9.0 + 1e-9) * b]),
        ("ramp", |_, b| [0.3, 7.0 * b]),
        ("cliff", |a, b| {
            [if a > 1e-9 && a < 3.0 || a > 3.000_001 { f64::NAN } else { 9.0 * a }, b]
        }),
        ("jump", |a, b| [a, if b > 0.0 && b < 0.2 || b > 0.2 { 1e12 } else { 0.0 }]),
    ];
    let (row, mut lines) = (Points::zeros(1, 1), Vec::new());
    for (name, field) in fields {
        for (theta, scale) in [([0.0, 0.0], 3.0), ([3.0, 0.2], 0.02), ([-0.5, -40.0], 5e3)] {
            let (oracle, mut memory) = (Watched(field, Mutex::default()), Memory::new(5));
            memory.learn(vec![1.0, 1.0], vec![3.0, 4.0]);
            let here = Evaluation { value: 0.0, gradient: field(theta[0], theta[1]).into() };
            let mut counter = Counter::new(&oracle);
            let is_positive = probe(&mut counter, row.mean(), (&theta, &here), scale, &mut memory);
            let (calls, all) = (counter.calls(), digest(&(&oracle.1.lock().unwrap()[..], memory)));
            lines.push(format!("{name} at {theta:?}: {is_positive} after {calls}, {all}"));
        }
    }
    pin("src/optim/ladder", "probes", &lines);
}

#[test]
fn the_rung_above_is_built_once_and_unwanted_ones_never() {
    let data = table(1100, &[|u| u, |_| 3.0, |u| f64::from(u < 0.4)]);
    let mut rungs = Rungs::new(data.mean(), Effort::smooth(2, 1100));
    rungs.ascend();
    let (first, above) = (rungs.account(), rungs.above().rows());
    assert!(!first.is_every_row && first.rule_seconds >= 0.0 && above > 2 * first.points as usize);
    assert_eq!(rungs.rule().unwrap().apart(), [2]);
    assert_eq!(rungs.above().rows(), above);
    rungs.skip_unless(|size| size.points <= above);
    rungs.ascend();
    assert_eq!(rungs.batch().rows(), above);
    rungs.ascend();
    assert!(rungs.account().is_every_row && rungs.account().points == 1100);
}
