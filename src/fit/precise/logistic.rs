//! Newton's method for the logistic loss, judged by how far a step moves each row's margin.
//!
//! A row's margin is its prediction, signed to be positive on the side of its label.
//!
//! The loss and the gradient are poor tests of convergence here. A row with a far value `x`
//! dominates the Hessian until its margin reaches about `ln x`, long after its loss has become
//! negligible. Until then the steps ignore the other rows.

use super::cholesky::{Cholesky, Noise};
use super::far::{dominated, eliminating_shear, factorise};
use super::frame::{Block, Frame};
use super::gram::Weighting;
use super::kernels::add_scaled;
use super::objective::{MARGIN_UNIT, Objective, margins};
use super::separation::separates;
use crate::fit::double::{Double, binade, inner, largest};

/// Enough for the margin of a value of 1e308 to reach `ln 1e308`, about 709, by steps of 1.
const MAX_ITERATIONS: usize = 1000;
/// With negative weights there is no test for separation, so a run to infinity ends only here.
const MAX_SIGNED_ITERATIONS: usize = 60;
const MAX_HALVINGS: usize = 60;

/// A step that moves no margin by more than this share is the last. The curvature is then nearly
/// constant along the step, so the optimum exists and lies at the step's end.
const SETTLED: f64 = 1e-9;

/// Beyond this margin a row's loss is lost in the rounding of the others'.
const SATURATED: f64 = 30.0;

/// Why a solver stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Termination {
    Converged,
    Separable,
    NotConverged,
}

/// What a solver reports, besides the parameters that it updates in place.
pub(super) struct Solution {
    pub(super) termination: Termination,
    pub(super) risk: f64,
    pub(super) condition: f64,
}

/// What a step would do to the margins.
#[derive(Default)]
struct MarginChange {
    /// The largest rise and the largest fall, as shares of the margin or of 1.
    rise: f64,
    fall: f64,
    /// A saturated row has no curvature, so a Newton step may throw it far to the wrong side. This
    /// is the first such row along the step: the share of the step that brings its margin down to
    /// [`SATURATED`], and the row's values.
    blocking_row: Option<(f64, Vec<f64>)>,
}

impl MarginChange {
    fn of(frame: &Frame<'_>, theta: &[Double], step: &[Double]) -> Self {
        let one = MARGIN_UNIT.recip();
        let of_block = |block: Block| {
            let (mut movement, mut blocking_row) = (Self::default(), (1.0, None));
            let rows = margins(&block, theta).into_iter().zip(margins(&block, step));
            for (row, (margin, change)) in rows.enumerate() {
                let share = change / margin.abs().max(one);
                (movement.rise, movement.fall) =
                    (largest([movement.rise, share]), movement.fall.max(-share));
                let allowed = (margin - SATURATED * one) / -change;
                if margin > (SATURATED + 2.0) * one
                    && margin + change < -1e3 * one
                    && allowed <= blocking_row.0
                {
                    blocking_row = (allowed, Some(row));
                }
            }
            Self {
                blocking_row: blocking_row.1.map(|row| (blocking_row.0, block.row(row))),
                ..movement
            }
        };
        frame.pass(of_block, |left, right| Self {
            rise: largest([left.rise, right.rise]),
            fall: left.fall.max(right.fall),
            blocking_row: left
                .blocking_row
                .into_iter()
                .chain(right.blocking_row)
                .min_by(|a, b| a.0.total_cmp(&b.0)),
        })
    }

    fn is_settled(&self) -> bool {
        self.rise <= SETTLED && self.fall <= SETTLED
    }
}

fn moved(theta: &[Double], share: f64, step: &[Double]) -> Vec<Double> {
    let mut moved = theta.to_vec();
    add_scaled(&mut moved, share.into(), step);
    moved
}

/// Halves the step until Armijo's rule holds, to within the rounding of the values. Returns the share taken.
fn backtrack(
    frame: &Frame<'_>,
    here: &Objective,
    theta: &[Double],
    step: &[Double],
    most: f64,
) -> Option<f64> {
    let slope = inner(&here.gradient, step).high;
    let shares = std::iter::successors(Some(most), |share| Some(share / 2.0));
    shares.take(MAX_HALVINGS).find(|&share| {
        let there = Objective::at(frame, &moved(theta, share, step));
        there.value <= here.value + 1e-4 * share * slope + 1e-13 * here.size
    })
}

/// How many more times `step` can be taken while the objective falls, to within one.
/// On the tail of an exponential, Newton's method alone gains only 1 in margin an iteration.
///
/// With `each`, it also stops where any one parameter passes its own optimum, which the gain from
/// another parameter could hide.
fn extra_steps(frame: &Frame<'_>, theta: &[Double], step: &[Double], each: bool) -> f64 {
    let slopes = |steps: f64| Objective::at(frame, &moved(theta, steps, step)).gradient;
    let is_downhill = |slopes: &[Double], k: usize| {
        step[k].high != 0.0 && slopes[k].high * step[k].high.signum() < 0.0
    };
    let first = if each { slopes(0.0) } else { Vec::new() };
    let scale = binade(largest(step.iter().map(|entry| entry.size()))).recip();
    let direction: Vec<Double> = step.iter().map(|entry| entry.shifted(scale)).collect();
    let falls = |steps: f64| {
        let slopes = slopes(steps);
        let has_turned = |k: usize| is_downhill(&first, k) && !is_downhill(&slopes, k);
        inner(&slopes, &direction).high < 0.0 && !(0..first.len()).any(has_turned)
    };
    let (mut low, mut high) = (0.0, 1.0);
    while high <= 2048.0 && falls(high) {
        (low, high) = (high, 2.0 * high);
    }
    while high - low > 1.0 && high <= 2048.0 {
        let middle = (low + high) / 2.0;
        *(if falls(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

/// The part of a step that moves only the margins of rows with far values, if there is one. It is
/// extrapolated alone, since the rounding in the rest of the step would swamp its slope.
fn far_part(frame: &Frame<'_>, hessian: &Cholesky, step: &[Double]) -> Option<Vec<Double>> {
    let entries = step.iter().zip(&frame.columns).zip(dominated(frame, hessian));
    let part = entries.map(|((&entry, column), dominated)| {
        if dominated && entry.size() * column.largest >= 0.1 { entry } else { Double::ZERO }
    });
    Some(part.collect::<Vec<_>>()).filter(|part| part.iter().any(|entry| entry.high != 0.0))
}

pub(super) fn minimise(frame: &mut Frame<'_>, theta: &mut [Double]) -> Solution {
    let signed = frame.problem.weights.signed;
    let may_separate = !signed && frame.problem.l2 == 0.0;
    let (mut termination, mut condition) = (Termination::NotConverged, 1.0);
    // An extrapolation may overshoot for a row of negligible weight, and the next step undo it.
    // Limiting their number keeps that from becoming a cycle.
    let mut extrapolations = if signed { 0 } else { 20 + 8 * frame.far_columns() };
    for _ in 0..if signed { MAX_SIGNED_ITERATIONS } else { MAX_ITERATIONS } {
        let (_, mut hessian) = factorise(frame, Weighting::Curvature, Noise::Arithmetic, theta);
        let is_definite = hessian.flat.is_empty();
        if signed && !is_definite {
            hessian = factorise(frame, Weighting::Unsigned, Noise::Arithmetic, theta).1;
        }
        condition = hessian.condition;
        let mut here = Objective::at(frame, theta);
        let mut step = hessian.step(&here.gradient);
        let mut movement = MarginChange::of(frame, theta, &step);
        if termination == Termination::NotConverged && is_definite && movement.is_settled() {
            add_scaled(theta, Double::ONE, &step);
            return Solution {
                termination: Termination::Converged,
                risk: here.value_after(&step),
                condition,
            };
        }
        // On separable classes the steps end up raising margins and lowering none, until the
        // Hessian is singular. Either sign is worth the passes of a full check.
        if may_separate
            && termination == Termination::NotConverged
            && (!is_definite || movement.fall <= 1e-3 * movement.rise)
            && (separates(frame, &step, 0.01) || separates(frame, theta, 20.0))
        {
            termination = Termination::Separable;
        }
        // Separable classes have no minimum, but iterating while the loss still falls makes the
        // reported risk the infimum.
        let is_at_infimum = termination == Termination::Separable
            && -inner(&here.gradient, &step).high <= 1e-14
            && far_part(frame, &hessian, &step).is_none();
        if is_at_infimum || movement.is_settled() {
            break;
        }
        let shear = movement.blocking_row.as_ref().and_then(|blocking_row| {
            eliminating_shear(frame, &blocking_row.1, &dominated(frame, &hessian))
        });
        if let Some(shear) = shear.filter(|shear| !shear.multiples.is_empty()) {
            frame.shear(&shear);
            shear.apply_to(theta);
            shear.apply_to(&mut step);
            (here, movement) = (Objective::at(frame, theta), MarginChange::of(frame, theta, &step));
        }
        // Stop just short of the blocking row: from a margin of 1e300, the rounding of the share
        // alone could overshoot 30 by far.
        let most = movement
            .blocking_row
            .as_ref()
            .map_or(1.0, |blocking_row| blocking_row.0 * (1.0 - 1e-14));
        let Some(share) = backtrack(frame, &here, theta, &step, most) else { break };
        add_scaled(theta, share.into(), &step);
        if share == 1.0 && extrapolations > 0 {
            let part = far_part(frame, &hessian, &step);
            // While separation is still an open question, long steps could make the curvature that
            // reveals it underflow.
            let is_known = !may_separate || termination == Termination::Separable;
            if part.is_some() || is_known && movement.rise > 1e-3 {
                let way = part.as_ref().unwrap_or(&step);
                let steps = extra_steps(frame, theta, way, part.is_some());
                add_scaled(theta, steps.into(), way);
                extrapolations -= usize::from(steps > 0.0);
            }
        }
    }
    Solution { termination, risk: Objective::at(frame, theta).value, condition }
}

#[cfg(test)]
mod tests;
