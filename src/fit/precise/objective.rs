//! The objective and its gradient over all rows, in double-double.

use super::frame::{Block, Frame};
use super::kernels::{BLOCK_ROWS, Logistic, LossDerivatives, Products, Residuals, Weigh, run};
use crate::fast::simd::LANES;
use crate::fit::double::{Double, inner};
use crate::loss::Link;
use crate::points::Batch;

/// Logistic predictions are computed in multiples of this, 2^200, so that a far value's cannot overflow.
pub(super) const MARGIN_UNIT: f64 = f64::from_bits((1023 + 200) << 52);

pub(super) fn in_margin_units(theta: &[Double]) -> Vec<Double> {
    theta.iter().map(|theta| theta.shifted(MARGIN_UNIT.recip())).collect()
}

pub(super) fn loss_derivatives(block: &Block, theta: &[Double]) -> LossDerivatives {
    let predictions = block.predict(&in_margin_units(theta));
    run(Logistic { predictions: &predictions, unit: MARGIN_UNIT, labels: block.target() })
}

/// Each row's prediction in multiples of [`MARGIN_UNIT`], positive on the side of its label.
pub(super) fn margins(block: &Block, theta: &[Double]) -> Vec<f64> {
    let predictions = block.predict(&in_margin_units(theta));
    let labels = block.target().as_flattened()[..block.rows].iter().enumerate();
    labels.map(|(row, y)| predictions[row / LANES].high[row % LANES] * (2.0 * y - 1.0)).collect()
}

pub(super) struct Objective {
    pub(super) value: f64,
    /// What `value` would be if no weight were negative, for logistic: the scale of its rounding.
    pub(super) size: f64,
    /// For the features and the intercept.
    pub(super) gradient: Vec<Double>,
}

impl Objective {
    /// Without the penalty.
    pub(super) fn of_data(frame: &Frame<'_>, theta: &[Double]) -> Self {
        let ridge = frame.problem.link == Link::Ridge;
        // Without far values there are no shears.
        let is_plain = ridge && !frame.problem.weights.are_given() && frame.far_columns() == 0;
        let of_batch = |batch: Batch<'_>| {
            if is_plain {
                let (squares, gradient) = run(Residuals { batch, columns: &frame.columns, theta });
                return (squares, 0.0, gradient);
            }
            let block = frame.block(batch);
            let (mut slopes, losses) = if ridge {
                (block.predict(theta), Vec::new())
            } else {
                let derivatives = loss_derivatives(&block, theta);
                (derivatives.slopes, derivatives.losses)
            };
            let squares = run(Weigh { values: &mut slopes, weights: &block.weights });
            let losses = losses.as_flattened().iter().zip(block.weights.as_flattened());
            let (sum, size) = losses.fold((Double::ZERO, 0.0), |(sum, size), (loss, weight)| {
                (sum.plus((loss * weight).into()), size + loss * weight.abs())
            });
            let gradient = run(Products { left: &slopes, columns: block.design() });
            (if ridge { squares } else { sum.renormalise() }, size, gradient)
        };
        let (value, size, sums) =
            frame.problem.pass().reduce(BLOCK_ROWS, &of_batch, &|left, right| {
                let sums =
                    left.2.iter().zip(&right.2).map(|(&left, &right)| left + right).collect();
                (left.0 + right.0, left.1 + right.1, sums)
            });
        let total = frame.problem.weights.total;
        let share = Double::from(if ridge { 2.0 } else { 1.0 }) / total;
        let gradient = sums.iter().map(|&sum| sum * share).collect();
        Self { value: (value / total).high, size: size / total.high, gradient }
    }

    pub(super) fn at(frame: &Frame<'_>, theta: &[Double]) -> Self {
        let mut objective = Self::of_data(frame, theta);
        if frame.problem.l2 > 0.0 {
            let coefficients = frame.penalised(theta);
            let terms = coefficients.iter().map(|beta| frame.problem.l2 * beta.high * beta.high);
            let penalty = 0.5 * terms.sum::<f64>();
            objective.value += penalty;
            objective.size += penalty;
            let more = frame.penalty_gradient(&coefficients);
            objective.gradient.iter_mut().zip(more).for_each(|(sum, more)| *sum = *sum + more);
        }
        objective
    }

    /// The value after this Newton step, where the objective is quadratic along it.
    pub(super) fn value_after(&self, step: &[Double]) -> f64 {
        let value = self.value + 0.5 * inner(&self.gradient, step).high;
        // Where the step takes away nearly all of it, the rest is rounding, and may be negative.
        if value.abs() <= 1e-10 * self.value.abs() { 0.0 } else { value }
    }
}
