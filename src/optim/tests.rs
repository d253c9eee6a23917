//! What the optimisers are made of: the memory of L-BFGS, its line search, and Newton's method.

use crate::fast::rounding::gamma;
use crate::loss::Expansion;
use crate::optim::line_search::{Trial, search};
use crate::optim::newton::{Minimum, Spectrum, extreme_eigenvalues, minimise};
use crate::optim::quasi_newton::{Evaluation, Memory, StallDetector};

#[test]
fn the_memory_inverts_the_curvature_of_its_latest_pairs() {
    let mut memory = Memory::new(2);
    assert_eq!(memory.direction(&[3.0, 5.0, 7.0]), [-3.0, -5.0, -7.0]);
    for (axis, step, curvature) in [(0, 1.0, 64.0), (1, 0.5, 4.0), (2, 4.0, 8.0), (0, 1.0, -2.0)] {
        let along = |size| (0..3).map(|it| if it == axis { size } else { 0.0 }).collect();
        memory.learn(along(step), along(step * curvature));
    }
    // The first pair has made room and the last was refused. Unknown directions get the latest curvature.
    assert_eq!(memory.direction(&[3.0, 5.0, 7.0]), [-0.375, -1.25, -0.875]);
    assert_eq!(memory.gain_along_an_axis(&[0.0, 5.0, 7.0]), 25.0 / 8.0);
    assert_eq!(memory.gain_along_an_axis(&[0.0, 3.0, 7.0]), 49.0 / 16.0);
    memory.keep(1);
    assert_eq!(memory.direction(&[3.0, 5.0, 7.0]), [-0.375, -0.625, -0.875]);
}

#[test]
fn a_pair_is_learnt_only_where_its_angle_is_clear_of_rounding() {
    for (cosine, is_learnt) in [(f64::EPSILON, false), (1.5 * f64::EPSILON, true)] {
        let mut memory = Memory::new(3);
        memory.learn(vec![8.0, 0.0], vec![32.0 * cosine, 32.0]);
        assert_eq!(memory.direction(&[3.0, 5.0]) != [-3.0, -5.0], is_learnt);
    }
}

#[test]
fn a_run_is_stuck_after_ten_steps_without_progress_or_one_failed_search() {
    let at = |value, slope| Evaluation { value, gradient: vec![slope] };
    let mut stall = StallDetector::NEW;
    for record in [at(5.0, 7.0), at(4.0, 9.0), at(6.0, -3.0)] {
        stall.note(true, &record);
        (0..9).for_each(|_| stall.note(true, &at(5.0, 7.0)));
        assert!(!stall.is_stuck());
    }
    stall.note(true, &at(4.0, 3.0));
    assert!(stall.is_stuck());
    stall = StallDetector::NEW;
    stall.note(false, &at(5.0, 7.0));
    assert!(stall.is_stuck());
    assert!(!at(f64::NAN, 3.0).is_finite() && !at(3.0, f64::INFINITY).is_finite());
}

#[test]
fn a_first_trial_is_taken_exactly_where_it_meets_wolfe_s_conditions() {
    // From 1000 with a slope of -5, a step of 8 must gain 0.004. Within 1e-11 the slope decides.
    for (rise, slope, is_taken) in [
        (-0.0041, 9.0, true),
        (-0.0039, 0.0, false),
        (-3.0, -4.5, true),
        (-3.0, -4.51, false),
        (0.9e-11, 4.5, true),
        (-0.9e-11, 4.51, false),
        (1.1e-11, 0.0, false),
        (-3.0, f64::INFINITY, false),
    ] {
        let mut trials = 0;
        search(Trial { length: 0.0, value: 1000.0, slope: -5.0 }, 8.0, |length| {
            trials += 1;
            Trial { length, value: 1000.0 + rise, slope }
        });
        assert_eq!(trials == 1, is_taken, "{rise} {slope}");
    }
}

/// A value, a slope and a curvature.
type Curve = fn(f64) -> [f64; 3];

const HYPERBOLA: Curve = |x| {
    let root = (1.0 + (x - 7.0) * (x - 7.0)).sqrt();
    [root, (x - 7.0) / root, 1.0 / (root * root * root)]
};
const WALL: Curve = |x| [libm::exp(x - 9.0) - x, libm::exp(x - 9.0) - 1.0, libm::exp(x - 9.0)];
/// Its curvature is negative at 0.
const WAVE: Curve = |x| [libm::cos(x + 0.3) + 5.0, -libm::sin(x + 0.3), -libm::cos(x + 0.3)];
/// It is not finite from 4 on.
const POLE: Curve =
    |x| [-libm::log(4.0 - x) - 3.0 * x, 1.0 / (4.0 - x) - 3.0, libm::pow(4.0 - x, -2.0)];
const KINK: Curve = |x| [(x - 5.0).max(0.0) * 300.0 - x, if x > 5.0 { 299.0 } else { -1.0 }, 0.0];

fn newton_from_zero(curve: Curve, tolerance: f64) -> Minimum {
    let objective = |x: &[f64]| {
        let [value, slope, curvature] = curve(x[0]);
        Expansion { value, gradient: vec![slope], hessian: vec![curvature] }
    };
    minimise(objective, &[0.0], tolerance).unwrap()
}

#[test]
fn a_search_ends_on_wolfe_s_conditions_however_bad_its_first_trial() {
    for curve in [HYPERBOLA, WALL, WAVE, POLE, KINK] {
        let at = |length| Trial { length, value: curve(length)[0], slope: curve(length)[1] };
        for first in [0.003, 0.07, 40.0] {
            let (start, mut last) = (at(0.0), at(0.0));
            assert!(search(start, first, |length| {
                last = at(length);
                last
            }));
            assert!(last.value <= start.value + 1e-4 * last.length * start.slope, "{last:?}");
            assert!(last.slope >= 0.9 * start.slope, "{last:?}");
        }
    }
}

#[test]
fn newton_finds_known_minima_where_a_full_step_would_overshoot_or_climb() {
    let pi = std::f64::consts::PI;
    for (curve, minimum) in [(HYPERBOLA, 7.0), (WALL, 9.0), (WAVE, pi - 0.3), (POLE, 11.0 / 3.0)] {
        // The curvature there is at least 1, so the error is a few roundings of the argument.
        let exact = newton_from_zero(curve, 0.0).theta[0];
        assert!((exact - minimum).abs() <= gamma(4) * minimum, "{exact} for {minimum}");

        // With a tolerance it stops early, and the decrement bounds the gap that is left.
        let early = newton_from_zero(curve, 1e-3);
        let gap = early.expansion.value - curve(minimum)[0];
        assert!(0.0 < gap && gap <= early.decrement && early.decrement <= 1e-3, "{early:?}");
    }
}

#[test]
fn newton_gives_up_on_a_slope_without_end_and_shows_it_in_the_decrement() {
    assert_eq!(newton_from_zero(|x| [-x, -1.0, 0.25], 1e-3).decrement, 4.0);
}

#[test]
fn newton_takes_a_step_exactly_where_it_gains_enough() {
    // At the start the value is 1000, so 1e-9 is resolved, and the decrement is the slope squared.
    for (slope, gain, next_slope, fraction) in [
        (4.0, 17e-4, 0.0, 1.0),
        (4.0, 15e-4, 0.0, 0.5),
        (4.0, 3e-4, 0.0, 0.125),
        (4e-5, -1e-10, 0.0, 0.0),
        (3e-5, -0.9e-9, 2.8e-5, 1.0),
        (3e-5, -1.1e-9, 0.0, 0.0),
        (3e-5, 1e-3, 2.9e-5, 0.0),
    ] {
        let objective = |x: &[f64]| {
            let (gain, slope) = if x[0] == 0.0 { (0.0, slope) } else { (gain, next_slope) };
            Expansion { value: 1000.0 - gain, gradient: vec![slope], hessian: vec![1.0] }
        };
        let theta = minimise(objective, &[0.0], 0.0).unwrap().theta;
        assert_eq!(theta, [-slope * fraction], "{slope} {gain}");
    }
    for (value, slope, bend) in [(f64::NAN, 3.0, 5.0), (7.0, f64::NAN, 5.0), (7.0, 3.0, f64::NAN)] {
        let objective = |_: &[f64]| Expansion { value, gradient: vec![slope], hessian: vec![bend] };
        assert!(minimise(objective, &[0.0], 0.0).is_none());
    }
}

#[test]
fn a_spectrum_is_that_of_the_matrix_scaled_to_a_unit_diagonal() {
    let near = |ours: &[f64], exact: &[f64]| {
        assert!(ours.iter().zip(exact).all(|(a, b)| (a - b).abs() < 1e-13), "{ours:?}");
    };
    let (least, greatest) = extreme_eigenvalues(&[5.0, 2.0, 2.0, 8.0]).unwrap();
    near(&[least, greatest], &[4.0, 9.0]);
    // Scaled, the entries off the diagonal are 0.6, and the eigenvalues 0.4 and 1.6.
    let spectrum = Spectrum::new(&[4.0, 6.0, 6.0, 25.0]).unwrap();
    near(&[spectrum.condition()], &[4.0]);
    near(&spectrum.step(&[42.0, 143.0]), &[-3.0, -5.0]);
    near(&Spectrum::new(&[-4.0, 0.0, 0.0, 0.0]).unwrap().step(&[12.0, 7.0]), &[-3.0, 0.0]);
    // The eigenvalues are 1, `gap` and nearly 2, so 4e-14 is negligible.
    for (gap, dependent) in [(3e-14, &[0, 2][..]), (5e-14, &[])] {
        let tied = 15.0 * (1.0 - gap);
        let spectrum = Spectrum::new(&[9.0, 0.0, tied, 0.0, 7.0, 0.0, tied, 0.0, 25.0]).unwrap();
        assert_eq!(spectrum.dependent(), dependent);
        assert_eq!(spectrum.condition() < 2.1, !dependent.is_empty());
    }
    // The third column is the first plus `share` of the second, which takes part by half its square.
    for (share, dependent) in [(1e-3, &[0, 1, 2][..]), (1e-5, &[0, 2])] {
        let matrix = [1.0, 0.0, 1.0, 0.0, 1.0, share, 1.0, share, 1.0 + share * share];
        assert_eq!(Spectrum::new(&matrix).unwrap().dependent(), dependent);
    }
}
