//! `auto` as one call of the library.

use std::cell::RefCell;

use thiserror::Error;

use super::auto::{Auto, estimate};
use super::quasi_newton::Evaluation;
use super::recipe::{Account, Goal, Optimiser};
use crate::data::Span;
use crate::loss::{Counter, Oracle};
use crate::points::{Points, norm};
use crate::rule::{Rule, distinct};

/// A run that has not stopped by then is ended.
const MAX_STEPS: u32 = 20_000;

/// What [`minimise`] is to reach, and from where.
#[derive(Debug, Clone, PartialEq)]
pub struct MinimiseOptions {
    goal: Goal,
    start: Option<Vec<f64>>,
    confirms: bool,
}

impl MinimiseOptions {
    /// A mean loss within `epsilon` of the least. Where the loss is not convex, that is a local minimum's.
    pub fn gap(epsilon: f64) -> Self {
        Self { goal: Goal::Gap(epsilon), start: None, confirms: false }
    }

    /// A mean gradient whose Euclidean norm is at most `epsilon`.
    pub fn gradient(epsilon: f64) -> Self {
        Self { goal: Goal::Gradient(epsilon), ..Self::gap(epsilon) }
    }

    /// Starts from these parameters, and not from zeros.
    pub fn with_start(self, theta: impl Into<Vec<f64>>) -> Self {
        Self { start: Some(theta.into()), ..self }
    }

    /// Ends with an exact pass over the rows, which gives a [`Confirmation`].
    pub fn with_confirmation(self) -> Self {
        Self { confirms: true, ..self }
    }
}

/// Where [`minimise`] stopped.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Minimum {
    /// The parameters.
    pub theta: Vec<f64>,
    /// Every oracle call, apart from those of the confirmation.
    pub calls: u64,
    /// The gap or the gradient's norm, whichever was asked for. It is an estimate and no bound.
    pub estimate: f64,
    /// Whether it stopped with an estimate within epsilon. Otherwise rounding or a kink in the loss
    /// let it get no further, or it was ended after 20,000 steps.
    pub seems_within: bool,
    /// The points of the last rule, or the distinct rows if it came to those.
    pub points: usize,
    /// Present after [`MinimiseOptions::with_confirmation`].
    pub confirmation: Option<Confirmation>,
}

/// What an exact pass over the rows found at [`Minimum::theta`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Confirmation {
    /// The mean loss.
    pub risk: f64,
    /// The norm of the mean gradient. For a `mu`-strongly convex loss the gap is at most its square over `2 mu`.
    pub gradient_norm: f64,
    /// For a goal on the gradient, its norm. For a gap, the one that the exact gradient implies,
    /// which still rests on the run's estimate of the curvature.
    pub error: f64,
    /// Whether `error` is within epsilon.
    pub holds: bool,
    /// One for each distinct row, or none where the run ended on all rows.
    pub calls: u64,
}

/// Why [`minimise`] has no result. Columns count from 0.
#[derive(Debug, Clone, PartialEq, Error)]
#[non_exhaustive]
pub enum MinimiseError {
    /// The accuracy is not a positive, finite number.
    #[error("epsilon must be positive and finite, and is {0}")]
    Epsilon(f64),
    /// The start is not one finite number for each of the oracle's parameters, of which there are this many.
    #[error("the start must hold one finite number for each of the oracle's {0} parameters")]
    Start(usize),
    /// A column holds an infinity or a NaN, or its range overflows.
    #[error("column {} is not finite", .0 + 1)]
    Column(usize),
    /// The oracle gives an infinity or a NaN at the start.
    #[error("the loss or its gradient is not finite at the start")]
    Loss,
}

/// Minimises the mean loss over the rows, with nothing to tune. **Its stop is an estimate, not a proof.**
///
/// This is the method `auto`: L-BFGS on ever finer [moment rules](crate::MomentRule), until a finer one changes
/// the result by less than epsilon. Where the loss is smooth in a few columns, that takes far fewer calls
/// than there are rows. Where no rule helps, it ends on all rows. The data may be in any units, and the oracle
/// is asked only about its rows, with positive weights. The result has the same bits on any number of threads.
///
/// ```
/// use ppigd::{LinearLoss, Link, MinimiseOptions, Points, minimise};
///
/// let x: Vec<f64> = (0..100_000).map(|i| f64::from(i) / 1e3).collect();
/// let y = (0..100_000).map(|i| f64::from(i % 997 * 100 < i)).collect();
/// let (data, loss) = (Points::from_columns(vec![x, y])?, LinearLoss::new(Link::Logistic, 1, 1e-3));
///
/// let minimum = minimise(&data, &loss, MinimiseOptions::gap(1e-8).with_confirmation())?;
/// assert!(minimum.calls < 10_000 && minimum.confirmation.is_some_and(|pass| pass.holds));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn minimise(
    data: &Points,
    oracle: &dyn Oracle,
    MinimiseOptions { goal, start, confirms }: MinimiseOptions,
) -> Result<Minimum, MinimiseError> {
    let epsilon = goal.epsilon();
    if !(epsilon > 0.0 && epsilon.is_finite()) {
        return Err(MinimiseError::Epsilon(epsilon));
    }
    let mut theta = start.unwrap_or_else(|| vec![0.0; oracle.parameters()]);
    if theta.len() != oracle.parameters() || theta.iter().any(|entry| !entry.is_finite()) {
        return Err(MinimiseError::Start(oracle.parameters()));
    }
    if let Some(column) = Span::first_not_finite(data.columns()) {
        return Err(MinimiseError::Column(column));
    }
    let (merged, account) = (distinct::merged(data), RefCell::new(Account::default()));
    let rows = merged.as_ref().map_or(data.mean(), Rule::batch);
    let (mut auto, mut counter) = (Auto::new(rows, goal, &account), Counter::new(oracle));
    for _ in 0..MAX_STEPS {
        auto.step(&mut counter, &mut theta);
        // The line search refuses points where the loss is not finite, and a run that finds it so on
        // a new rung returns to the start. So this can only be the loss at the start.
        if auto.climb.as_ref().is_some_and(|climb| !climb.here().is_finite()) {
            return Err(MinimiseError::Loss);
        }
        if auto.has_stopped() {
            break;
        }
    }
    let (climb, calls) = (auto.climb.as_ref().expect("it has taken a step"), counter.calls());
    let confirmation = confirms.then(|| {
        let exact = if climb.rungs.is_top() {
            climb.here().clone()
        } else {
            Evaluation::at(&mut counter, rows, &theta)
        };
        let error = climb.error_of(&exact.gradient);
        Confirmation {
            risk: exact.value,
            gradient_norm: norm(&exact.gradient),
            error,
            holds: error <= epsilon && exact.is_finite(),
            calls: counter.calls() - calls,
        }
    });
    let (estimate, points) = (estimate(climb), account.borrow().points as usize);
    let seems_within = auto.has_stopped() && estimate <= epsilon;
    Ok(Minimum { theta, calls, estimate, seems_within, points, confirmation })
}
