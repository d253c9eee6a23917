//! Newton's method with Levenberg and Marquardt's damping, and the check of where it ends.
//!
//! A point is an optimum when Newton's step promises no more than rounding, and a search along each principal
//! axis finds nothing lower either. The search is what tells a minimum from a saddle or a plateau.
//! Every tolerance is a multiple of the risk's own rounding, so none depends on the units.

use super::axes::{Axis, Quadratic};
use super::objective::{Objective, Value, moved};
use crate::fast::rounding::UNIT;

/// The steps between two searches along the axes. Each such round forgets the metric of the last.
const ROUND: usize = 100;

const FIRST_DAMPING: f64 = 1e-3;

/// Below this, damping changes no step. It is kept positive so that it can grow again.
const LEAST_DAMPING: f64 = 1e-100;

/// The steps that are taken once risks are too close to compare. Each about doubles the digits.
const LAST_STEPS: usize = 4;

/// A change of this many roundings is plain to see, and still small.
const VISIBLE: f64 = 1e3;

/// The lengths that a search spans, and the halvings of their exponent that leave five digits.
const LENGTHS: (f64, f64) = (1e-150, 1e151);
const HALVINGS: usize = 26;

/// A minimum that has been checked. Without convexity it is a local one.
#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub(in crate::sweep) theta: Vec<f64>,
    pub(in crate::sweep) risk: f64,
    /// How far rounding may move the risk there.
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
    let worth_trying = (16.0 * here.value.rounding).min(0.5 * here.gain(0.0));
    while here.gain(damping) < worth_trying && damping > LEAST_DAMPING {
        damping /= 4.0;
    }
    while here.gain(damping) > UNIT * here.value.risk.abs() {
        let theta = here.step(damping);
        if theta == here.theta {
            break;
        }
        let share = (here.value.risk - objective.value(&theta).risk) / here.gain(damping);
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

/// Whether Newton's step promises no more than this share of the rounding.
fn has_converged(here: &Quadratic, share: f64) -> bool {
    here.gain(0.0) <= (share * here.value.rounding).max(f64::MIN_POSITIVE)
}

/// Undamped steps, for as long as the gradient shows a gain that the risk no longer can.
fn polished(objective: &mut dyn Objective, mut here: Quadratic) -> Quadratic {
    for _ in 0..LAST_STEPS {
        if here.gain(0.0) <= UNIT * UNIT * here.value.risk.abs() {
            break;
        }
        let Some(next) = Quadratic::at(objective, here.step(0.0), &[]) else { break };
        if next.value.risk > here.value.risk + here.value.rounding
            || next.gain(0.0) > 0.5 * here.gain(0.0)
        {
            break;
        }
        here = next;
    }
    here
}

/// Goes on from a length that lowers the risk, for as long as that falls.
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

/// A lower point on one side of an axis. If the risk rises as the model says, one evaluation settles it.
/// Otherwise it is sought where the flat stretch ends, by bisection.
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

/// `None` where the risk keeps falling, where it ends against a wall, or where the objective's budget runs out.
pub(in crate::sweep) fn minimise(objective: &mut dyn Objective, start: &[f64]) -> Option<Optimum> {
    let (mut theta, mut steps) = (start.to_vec(), 0);
    while steps < objective.budget() {
        let (mut here, mut damping) = (Quadratic::at(objective, theta, &[])?, FIRST_DAMPING);
        let (first, end) = (here.value, objective.budget().min(steps + ROUND));
        steps += 1;
        // The rounding is a worst case, so steps well within it still gain as a rule.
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
