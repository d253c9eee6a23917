//! A step that meets Wolfe's conditions, by cubic interpolation in a bracket.

/// The share of the first-order decrease that a step must gain.
const DECREASE: f64 = 1e-4;
/// A step is too short while this share of the slope remains.
const CURVATURE: f64 = 0.9;
const MAX_TRIALS: usize = 40;
/// Values that are this close, relatively, may differ by rounding alone.
const RESOLUTION: f64 = 1e-14;

/// A value along the line, and the slope there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Trial {
    pub(super) length: f64,
    pub(super) value: f64,
    pub(super) slope: f64,
}

impl Trial {
    /// Armijo's rule. Where values are too close to compare, the slope decides, as in Hager and Zhang (2005).
    fn gains_on(self, start: Self) -> bool {
        let rise = self.value - start.value;
        let gains = if rise.abs() <= RESOLUTION * start.value.abs() {
            self.slope <= -CURVATURE * start.slope
        } else {
            rise <= DECREASE * self.length * start.slope
        };
        gains && self.value.is_finite() && self.slope.is_finite()
    }
}

/// Where the cubic through two trials has its minimum. It is not a number where there is none.
fn cubic_minimum(near: Trial, far: Trial) -> f64 {
    let width = far.length - near.length;
    let bend = near.slope + far.slope - 3.0 * (far.value - near.value) / width;
    let root = (bend * bend - near.slope * far.slope).sqrt();
    far.length - width * (far.slope + root - bend) / (far.slope - near.slope + 2.0 * root)
}

/// Searches from `start`, whose slope is negative, and says whether the last trial is one to take.
pub(super) fn search(start: Trial, first: f64, mut evaluate: impl FnMut(f64) -> Trial) -> bool {
    let (mut short, mut long, mut length) = (start, None, first);
    for left in (0..MAX_TRIALS).rev() {
        let (trial, shorter) = (evaluate(length), short);
        if !trial.gains_on(start) {
            long = Some(trial);
        } else if trial.slope >= CURVATURE * start.slope || left == 0 {
            return true;
        } else {
            short = trial;
        }
        // `min` and `max` pass over a value that is not a number.
        length = match long {
            Some(long) => {
                let margin = 0.1 * (long.length - short.length);
                cubic_minimum(short, long).max(short.length + margin).min(long.length - margin)
            }
            None => {
                let ahead = Some(cubic_minimum(shorter, short)).filter(|&ahead| ahead > length);
                ahead.unwrap_or(f64::INFINITY).clamp(2.0 * length, 10.0 * length)
            }
        };
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The lengths tried on a function that gives its value and slope, and whether the last is taken.
    fn tried(first: f64, function: impl Fn(f64) -> (f64, f64)) -> (Vec<f64>, bool) {
        let at = |length| Trial { length, value: function(length).0, slope: function(length).1 };
        let mut lengths = Vec::new();
        let taken = search(at(0.0), first, |length| (lengths.push(length), at(length)).1);
        (lengths, taken)
    }

    fn parabola(length: f64) -> (f64, f64) {
        ((length - 256.0) * (length - 256.0), 2.0 * (length - 256.0))
    }

    #[test]
    fn a_fair_step_is_taken_a_long_one_is_cut_and_a_short_one_grows() {
        assert_eq!(tried(32.0, parabola), (vec![32.0], true));
        assert_eq!(tried(1024.0, parabola), (vec![1024.0, 256.0], true));
        assert_eq!(tried(512.0, parabola), (vec![512.0, 256.0], true));
        assert_eq!(tried(1.0, parabola), (vec![1.0, 10.0, 100.0], true));
        assert_eq!(
            tried(3.0, |x| (x * x * x - 3.0 * x, 3.0 * x * x - 3.0)),
            (vec![3.0, 1.0], true)
        );
    }

    #[test]
    fn it_backs_away_from_values_that_are_not_finite() {
        for beyond in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
            let walled = |length| if length > 500.0 { (beyond, 0.0) } else { parabola(length) };
            assert_eq!(tried(1000.0, walled), (vec![1000.0, 100.0], true), "{beyond}");
        }
    }

    #[test]
    fn slopes_decide_where_values_are_lost_in_rounding() {
        let flat = |length| (1e30, parabola(length).1);
        assert_eq!(tried(256.0, flat), (vec![256.0], true));
        assert!(tried(512.0, flat).0.len() > 1);
    }

    #[test]
    fn it_gives_up_on_a_slope_that_lies() {
        let (lengths, taken) = tried(1.0, |length| (length, -1.0));
        assert_eq!((lengths.len(), taken), (MAX_TRIALS, false));
    }
}
