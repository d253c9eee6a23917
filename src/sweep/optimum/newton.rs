//! Newton's method with Levenberg-Marquardt damping, and the check that its last point is a minimum.
//!
//! A point is an optimum when Newton's step predicts a decrease within the rounding error, and a line search
//! along each principal axis finds nothing lower either. The line searches tell a minimum from a saddle or a
//! plateau. Tolerances are multiples of the risk's own rounding error, so they do not depend on the units.

use super::axes::{Axis, Quadratic};
use super::objective::{Objective, Value, moved};
use crate::fast::rounding::UNIT;

/// The most Newton steps between two line searches along the axes. Each such round starts with a fresh
/// [metric](Quadratic::metric).
const ROUND: usize = 100;

const FIRST_DAMPING: f64 = 1e-3;

/// Below this, damping changes no step. It is kept positive so that it can grow again.
const LEAST_DAMPING: f64 = 1e-100;

/// The most undamped steps that are taken once risks are too close to compare. Each about doubles the correct
/// digits.
const LAST_STEPS: usize = 4;

/// A change in risk of this many rounding errors is easy to measure, yet small enough for the quadratic model.
const VISIBLE: f64 = 1e3;

/// The shortest and the longest step of a line search.
const LENGTHS: (f64, f64) = (1e-150, 1e151);
/// Bisections of the step's logarithm. This many narrow [`LENGTHS`] down to five digits.
const HALVINGS: usize = 26;

/// A minimum that has been checked. Without convexity it is a local one.
#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub(in crate::sweep) theta: Vec<f64>,
    pub(in crate::sweep) risk: f64,
    /// How far rounding may have moved `risk`.
    pub(in crate::sweep) rounding: f64,
    /// Whether the risk is flat along some direction, as far as 64-bit numbers can tell.
    pub(in crate::sweep) is_singular: bool,
}

/// One step that lowers the risk, with the damping for the next. `None` where no damping gives one.
fn damped_step(
    objective: &mut dyn Objective,
    here: &Quadratic,
    mut damping: f64,
) -> Option<(Quadratic, f64)> {
    let worth_trying = (16.0 * here.value.rounding).min(0.5 * here.predicted_decrease(0.0));
    while here.predicted_decrease(damping) < worth_trying && damping > LEAST_DAMPING {
        damping /= 4.0;
    }
    while here.predicted_decrease(damping) > UNIT * here.value.risk.abs() {
        let theta = here.step(damping);
        if theta == here.theta {
            break;
        }
        let share =
            (here.value.risk - objective.value(&theta).risk) / here.predicted_decrease(damping);
        if share > 0.1
            && let Some(next) = Quadratic::at(objective, theta, &here.metric)
        {
            let factor = if share > 0.75 {
                0.2
            } else if share > 0.25 {
                1.0
            } else {
                2.0
            };
            return Some((next, (damping * factor).max(LEAST_DAMPING)));
        }
        damping *= 4.0;
    }
    None
}

/// Whether Newton's step predicts a decrease of at most `share` times the risk's rounding error.
fn has_converged(here: &Quadratic, share: f64) -> bool {
    here.predicted_decrease(0.0) <= (share * here.value.rounding).max(f64::MIN_POSITIVE)
}

/// Refines a stationary point by undamped steps. Risks are too close to compare here, so progress is read from
/// the gradient: each step must halve the predicted decrease.
fn polished(objective: &mut dyn Objective, mut here: Quadratic) -> Quadratic {
    for _ in 0..LAST_STEPS {
        if here.predicted_decrease(0.0) <= UNIT * UNIT * here.value.risk.abs() {
            break;
        }
        let Some(next) = Quadratic::at(objective, here.step(0.0), &[]) else { break };
        if next.value.risk > here.value.risk + here.value.rounding
            || next.predicted_decrease(0.0) > 0.5 * here.predicted_decrease(0.0)
        {
            break;
        }
        here = next;
    }
    here
}

/// Doubles `length`, which already lowers the risk, for as long as the risk keeps falling. Returns the last
/// point.
fn extended(
    objective: &mut dyn Objective,
    theta: &[f64],
    direction: &[f64],
    mut length: f64,
) -> Vec<f64> {
    let mut best = objective.value(&moved(theta, length, direction));
    loop {
        let next = objective.value(&moved(theta, 2.0 * length, direction));
        if !next.is_below(best) {
            return moved(theta, length, direction);
        }
        (best, length) = (next, 2.0 * length);
    }
}

/// Looks for a lower point along `axis`, on the `side` 1 or -1.
///
/// If the risk rises as the model predicts, one evaluation shows that there is none. Otherwise the risk may be
/// on a plateau, and bisection finds where the plateau ends and whether the risk falls there.
fn lower_along(
    objective: &mut dyn Objective,
    here: &Quadratic,
    axis: &Axis,
    side: f64,
) -> Option<Vec<f64>> {
    let Value { risk, rounding } = here.value;
    let change = VISIBLE * rounding;
    let by_the_model = (2.0 * change / axis.curvature.abs()).sqrt().min(change / axis.slope.abs());
    let (mut flat, mut changed) = LENGTHS;
    let mut length = if by_the_model > flat { by_the_model.min(changed) } else { flat };
    for halving in 0..=HALVINGS {
        let there = objective.value(&moved(&here.theta, side * length, &axis.direction));
        if there.is_below(here.value) {
            return Some(extended(objective, &here.theta, &axis.direction, side * length));
        }
        let has_risen = here.value.is_below(there);
        if halving == 0 && has_risen && there.risk - risk <= 4.0 * change {
            break;
        }
        let is_flat = there.is_finite() && !has_risen && there.rounding <= change;
        *(if is_flat { &mut flat } else { &mut changed }) = length;
        length = flat.sqrt() * changed.sqrt();
    }
    None
}

/// A checked minimum, searched for from `start`. `None` if the risk keeps falling, if the search is stuck at a
/// point that is not stationary, such as the edge of the loss's domain, or if the objective's budget runs out.
pub(in crate::sweep) fn minimise(objective: &mut dyn Objective, start: &[f64]) -> Option<Optimum> {
    let (mut theta, mut steps) = (start.to_vec(), 0);
    while steps < objective.budget() {
        let (mut here, mut damping) = (Quadratic::at(objective, theta, &[])?, FIRST_DAMPING);
        let (first, end) = (here.value, objective.budget().min(steps + ROUND));
        steps += 1;
        // The rounding error is a worst-case bound, so steps that predict far less usually still lower the risk.
        while steps < end && !has_converged(&here, 1.0 / VISIBLE) {
            let Some(next) = damped_step(objective, &here, damping) else { break };
            ((here, damping), steps) = (next, steps + 1);
        }
        let is_stationary = has_converged(&here, 1.0);
        if is_stationary {
            here = polished(objective, here);
        }
        let mut sides = here.axes.iter().flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        theta = match sides.find_map(|(axis, side)| lower_along(objective, &here, axis, side)) {
            Some(lower) => lower,
            None if is_stationary && !here.is_falling() => {
                let is_singular = here.axes.iter().any(|it| it.cancels() || it.curvature == 0.0);
                let Value { risk, rounding } = here.value;
                return Some(Optimum { theta: here.theta, risk, rounding, is_singular });
            }
            None if here.value.is_below(first) => here.theta,
            None => return None,
        };
    }
    None
}
