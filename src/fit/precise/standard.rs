//! Converts between the standardised units of the solvers in 64 bits and a frame without shears.

use super::frame::Frame;
use crate::fit::double::Double;

pub(super) struct Standardisation {
    /// For each feature and then the target: the width and the centre that standardise it, in the frame's units.
    columns: Vec<(f64, f64)>,
}

impl Standardisation {
    pub(super) fn new(frame: &Frame<'_>) -> Self {
        let own = frame.columns.iter().filter(|column| column.source.is_some());
        let columns = own.zip(&frame.problem.columns).map(|(own, scaled)| {
            (scaled.span.divisor() * own.factor, (scaled.centre - own.centre) * own.factor)
        });
        Self { columns: columns.collect() }
    }

    fn features(&self) -> &[(f64, f64)] {
        &self.columns[..self.columns.len() - 1]
    }

    /// The width and the centre of the target.
    fn target(&self) -> (f64, f64) {
        self.columns[self.columns.len() - 1]
    }

    /// A gradient in the frame, in standardised units.
    pub(super) fn gradient(&self, gradient: &[Double]) -> Vec<f64> {
        let (of_ones, unit) = (gradient[self.features().len()], self.target().0);
        let features = self.features().iter().zip(gradient);
        let centred = features.map(|(&(width, centre), &g)| (g - of_ones * centre).high / width);
        centred.chain([of_ones.high]).map(|g| g / unit).collect()
    }

    /// A standardised step, in the frame.
    pub(super) fn step(&self, step: &[f64]) -> Vec<Double> {
        let (mut moved, unit) = (Vec::new(), self.target().0);
        let mut intercept = Double::from(step[self.features().len()]) * unit;
        for (&(width, centre), step) in self.features().iter().zip(step) {
            let slope = Double::from(step * unit / width);
            intercept = intercept - slope * centre;
            moved.push(slope);
        }
        moved.extend([intercept, Double::ZERO]);
        moved
    }

    /// Standardised parameters, in the frame.
    pub(super) fn parameters(&self, frame: &Frame<'_>, theta: &[f64]) -> Vec<Double> {
        let (mut parameters, intercept) = (self.step(theta), frame.intercept());
        parameters[intercept] = parameters[intercept] + self.target().1.into();
        parameters[intercept + 1] = frame.origin()[intercept + 1];
        parameters
    }
}
