//! Each stage on its own. The solvers correct their own errors, so a whole fit can hide a fault.

mod columns;
mod stages;

use crate::fit::double::Double;

pub(super) fn doubles(values: &[f64]) -> Vec<Double> {
    values.iter().map(|&value| value.into()).collect()
}

fn highs(values: &[Double]) -> Vec<f64> {
    values.iter().map(|value| value.high).collect()
}
