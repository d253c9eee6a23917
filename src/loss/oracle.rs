//! What a loss is to an optimiser.

use crate::points::Batch;

/// A loss `f(x; theta)` and its gradient in `theta`, a batch of points at a time.
///
/// PPI-GD asks about grid nodes, which are not data, with weights that may be
/// negative. A penalty on `theta` is part of `f`, so it is weighted too.
/// Implementations may panic where a slice or a batch has the wrong size.
pub trait Oracle: Sync {
    /// The length of `theta`.
    fn parameters(&self) -> usize;

    /// The weighted sum of `f(x; theta)` over the batch.
    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64;

    /// Adds the weighted sum of the gradients over the batch to `sum`.
    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]);

    /// [`Oracle::add_gradient`], which also returns the [`Oracle::loss`].
    ///
    /// A line search asks for both. Override it where they share their work.
    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        self.add_gradient(batch, theta, sum);
        self.loss(batch, theta)
    }

    /// Adds the weighted sum of the gradients at `theta` to `theta` itself.
    ///
    /// Stochastic methods step this way, with negative weights. Override it where
    /// a large model can do so without a pass over a separate gradient.
    fn add_gradient_in_place(&self, batch: Batch<'_>, theta: &mut [f64]) {
        add_gradient_from_copy(self, batch, theta);
    }
}

pub(super) fn add_gradient_from_copy(
    oracle: &(impl Oracle + ?Sized),
    batch: Batch<'_>,
    theta: &mut [f64],
) {
    let mut small = [0.0; 32];
    if let Some(copy) = small.get_mut(..theta.len()) {
        copy.copy_from_slice(theta);
        oracle.add_gradient(batch, copy, theta);
    } else {
        let copy = theta.to_vec();
        oracle.add_gradient(batch, &copy, theta);
    }
}
