//! System identification: predict `y(t)` from `u(t)`, `y(t-1)` and `y(t-2)`, and score the model by simulation.

use crate::data::Span;
use crate::fit::{FitError, FitOptions, fit};
use crate::points::{Points, dot};

const SIMULATED_SAMPLES: usize = 500;

#[derive(Debug)]
pub(crate) struct Identification {
    /// The start of the validation record, scaled like the training one.
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    /// One scaled unit of output, in the file's units.
    unit: f64,
    /// The free-run RMSE of least squares on the same regressors.
    pub(crate) linear_rmse: Option<f64>,
}

impl Identification {
    /// From the columns `(u, y)` to `(u(t), y(t-1), y(t-2), y(t))`.
    pub(crate) fn regressors(record: &Points) -> Points {
        let (u, y) = (record.column(0), record.column(1));
        let rows = y.len() - 2;
        Points::of_equal_columns(
            [&u[2..], &y[1..=rows], &y[..rows], &y[2..]].map(<[f64]>::to_vec).into(),
        )
    }

    pub(crate) fn new(
        training: &Points,
        validation: &Points,
        spans: &[Span],
    ) -> Result<Self, FitError> {
        let start = |column: usize| {
            spans[column].scaled(validation.mean().part(0, 2 + SIMULATED_SAMPLES).column(column))
        };
        let mut identification = Self {
            inputs: start(0),
            outputs: start(1),
            unit: spans[1].divisor(),
            linear_rmse: None,
        };
        let linear = fit(training, FitOptions::ridge())?;
        identification.linear_rmse = identification
            .free_run_rmse(|regressors| dot(&linear.coefficients, regressors) + linear.intercept);
        Ok(identification)
    }

    /// The number of samples that are simulated.
    pub(crate) fn samples(&self) -> usize {
        self.outputs.len() - 2
    }

    /// Simulates from the first two measured outputs, feeding the model its own predictions. The RMSE is over
    /// the simulated outputs, in the file's units, and is `None` if they blow up.
    pub(crate) fn free_run_rmse(&self, predict: impl Fn(&[f64]) -> f64) -> Option<f64> {
        let (mut last, mut before, mut squares) = (self.outputs[1], self.outputs[0], 0.0);
        for (&input, measured) in self.inputs.iter().zip(&self.outputs).skip(2) {
            (last, before) = (predict(&[input, last, before]), last);
            squares += (last - measured) * (last - measured);
        }
        Some(self.unit * (squares / self.samples() as f64).sqrt()).filter(|rmse| rmse.is_finite())
    }
}
