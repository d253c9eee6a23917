//! The only way from an optimiser to an oracle.

use super::oracle::Oracle;
use super::sums::{self, BLOCK_ROWS};
use crate::points::Batch;

/// An oracle behind a count of its calls: one for each gradient at one point, with or without the loss there.
pub struct Counter<'a> {
    oracle: &'a dyn Oracle,
    calls: u64,
}

impl<'a> Counter<'a> {
    /// Starts counting from zero.
    pub fn new(oracle: &'a dyn Oracle) -> Self {
        Self { oracle, calls: 0 }
    }

    /// The calls so far.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// Overwrites `gradient` with the weighted sum of the gradients over the batch.
    /// Large batches use all threads, and give the same bits for any number of them.
    pub fn gradient(&mut self, batch: Batch<'_>, theta: &[f64], gradient: &mut [f64]) {
        if batch.rows() <= BLOCK_ROWS {
            gradient.fill(0.0);
            self.add_gradient(batch, theta, gradient);
        } else {
            self.calls += batch.rows() as u64;
            gradient.copy_from_slice(&sums::gradient(self.oracle, batch, theta));
        }
    }

    /// [`Counter::gradient`], which also returns the weighted loss, for the same calls.
    pub fn loss_and_gradient(
        &mut self,
        batch: Batch<'_>,
        theta: &[f64],
        gradient: &mut [f64],
    ) -> f64 {
        self.calls += batch.rows() as u64;
        let (loss, sum) = sums::risk_and_gradient(self.oracle, batch, theta);
        gradient.copy_from_slice(&sum);
        loss
    }

    pub(crate) fn add_gradient(&mut self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.calls += batch.rows() as u64;
        self.oracle.add_gradient(batch, theta, sum);
    }

    pub(crate) fn add_gradient_in_place(&mut self, batch: Batch<'_>, theta: &mut [f64]) {
        self.calls += batch.rows() as u64;
        self.oracle.add_gradient_in_place(batch, theta);
    }
}

impl std::fmt::Debug for Counter<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Counter").field("calls", &self.calls).finish_non_exhaustive()
    }
}
