//! The final parameters of each run on a user's data, in the sweep's units and in the table's own.

use crate::data::Span;
use crate::sweep::{Cell, Loss, Workload};

pub(super) struct Parameter {
    pub(super) name: String,
    /// As the run had it.
    pub(super) scaled: f64,
    /// For the columns as they are in the file, where it can be converted.
    pub(super) value: Option<f64>,
}

/// Whether the workload's runs store their final parameters.
pub(super) fn are_kept(workload: &Workload) -> bool {
    (workload.data.file.is_some() || matches!(workload.loss(), Loss::Own { .. }))
        && !workload.loss().is_network()
}

/// The coefficients and then the intercept, for unscaled features and a prediction on the `target`'s scale.
fn unscaled(theta: &[f64], features: &[Span], target: Span) -> Vec<f64> {
    let slopes: Vec<f64> = theta
        .iter()
        .zip(features)
        .map(|(it, span)| it / span.divisor() * target.divisor())
        .collect();
    let shift: f64 = slopes.iter().zip(features).map(|(slope, span)| slope * span.low).sum();
    let intercept = theta.last().map(|last| target.low + target.divisor() * last - shift);
    slopes.into_iter().chain(intercept).collect()
}

pub(super) fn of(cell: &Cell<'_>, theta: &[f64]) -> Vec<Parameter> {
    let loss = cell.workload.loss();
    let Some(dataset) = cell.dataset().filter(|_| loss.is_linear() && !theta.is_empty()) else {
        let is_in_units = cell.workload.data.unscaled || matches!(loss, Loss::Own { .. });
        let numbered = |(index, &scaled): (usize, &f64)| Parameter {
            name: format!("t{index}"),
            scaled,
            value: is_in_units.then_some(scaled),
        };
        return (1..).zip(theta).map(numbered).collect();
    };
    // Lagged regressors have the span of the file's last column, the output.
    let span = |column: usize| dataset.spans[column.min(dataset.spans.len() - 1)];
    let features: Vec<_> = (0..cell.dim - 1).map(span).collect();
    // The other links predict log odds, which have no unit.
    let target =
        if loss == Loss::Ridge { span(cell.dim - 1) } else { Span { low: 0.0, high: 1.0 } };
    let names = dataset.names[..cell.dim - 1].iter().cloned().chain(["(intercept)".to_owned()]);
    let parameter = |((name, &scaled), value)| Parameter { name, scaled, value: Some(value) };
    names.zip(theta).zip(unscaled(theta, &features, target)).map(parameter).collect()
}
