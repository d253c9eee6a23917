use super::probe::probe;
use super::{Effort, Rungs};
use crate::loss::{Counter, Oracle};
use crate::optim::quasi_newton::{Evaluation, Memory};
use crate::points::{Batch, Points};
use crate::test_data::table;

/// The gradient of a loss of two parameters that takes no data.
struct Gradient(fn(f64, f64) -> [f64; 2]);

impl Oracle for Gradient {
    fn parameters(&self) -> usize {
        2
    }

    fn loss(&self, _: Batch<'_>, _: &[f64]) -> f64 {
        0.0
    }

    fn add_gradient(&self, _: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        sum.copy_from_slice(&self.0(theta[0], theta[1]));
    }
}

/// Whether probes at `theta` find positive curvature, and what they leave in a memory that held a wrong pair.
fn probed(oracle: &Gradient, theta: [f64; 2]) -> (bool, Memory) {
    let (row, mut memory) = (Points::zeros(1, 1), Memory::new(5));
    memory.learn(vec![1.0, 1.0], vec![3.0, 4.0]);
    let here = Evaluation { value: 0.0, gradient: oracle.0(theta[0], theta[1]).into() };
    (probe(&mut Counter::new(oracle), row.mean(), (&theta, &here), 1.0, &mut memory), memory)
}

#[test]
fn probes_find_the_inverse_hessian_of_a_quadratic_in_any_units() {
    let bowl = Gradient(|a, b| [5.0 * a + 2.0 * b, 2.0 * a + 8.0 * b]);
    let skewed = Gradient(|a, b| [3e9 * a + b, a + 7e-9 * b]);
    for (oracle, theta, point) in [
        (&bowl, [0.0, 0.0], [1.0, -2.0]),
        (&bowl, [3.0, 0.2], [1.0, -2.0]),
        (&skewed, [0.0, 0.0], [1e-5, 1e4]),
    ] {
        let (is_positive, memory) = probed(oracle, theta);
        assert!(is_positive);
        // Newton's step from any point leads to the minimum at 0. A difference of gradients keeps half the digits.
        let step = memory.direction(&oracle.0(point[0], point[1]));
        for (step, from) in step.iter().zip(point) {
            assert!((from + step).abs() <= f64::EPSILON.sqrt() * from.abs(), "{step} from {from}");
        }
    }
}

#[test]
fn probes_accept_a_flat_direction_only_if_it_has_no_slope() {
    for (name, oracle, expected) in [
        ("level valley", Gradient(|a, b| [a + 3.0 * b, 3.0 * (a + 3.0 * b)]), true),
        ("falling valley", Gradient(|a, b| [a + 3.0 * b, 3.0 * (a + 3.0 * b) + 0.7]), false),
        ("ramp", Gradient(|_, b| [0.3, 7.0 * b]), false),
        ("saddle", Gradient(|a, b| [3.0 * a + b, a - 5.0 * b]), false),
        ("cliff", Gradient(|a, b| [if a > 0.0 { f64::NAN } else { 0.0 }, b]), false),
    ] {
        assert_eq!(probed(&oracle, [0.0, 0.0]).0, expected, "{name}");
    }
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
