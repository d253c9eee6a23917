//! Which columns depend on others, and what becomes of them.

use super::cholesky::{Cholesky, Direction, Noise};
use super::far::factorise;
use super::frame::{Block, Frame};
use super::gram::{Gram, Weighting};
use super::kernels::add_scaled;
use super::objective::Objective;
use crate::fit::double::{Double, inner, largest};

/// The rank analysis of the design matrix, from the unpenalised Hessian at the origin.
pub(super) struct Design {
    pub(super) gram: Gram,
    factor: Cholesky,
    pub(super) noise: Noise,
    /// Whether a dependence fails in some row, which had too little weight to show in the Hessian.
    is_broken_by_a_row: bool,
    /// The features that take part in a dependence, by their places in the data.
    pub(super) collinear: Vec<usize>,
}

/// The null vectors in terms of the unsheared columns. Where far values cancel, they leave entries
/// that are only rounding error, and those are set to zero.
fn plain_null_vectors(frame: &Frame<'_>, factor: &Cholesky, share: f64) -> Vec<Vec<Double>> {
    let plain = |vector: &Vec<Double>| {
        let mut plain = frame.unsheared(vector);
        let weight = |(j, entry): (usize, &Double)| entry.size() * frame.columns[j].typical;
        let whole = largest(plain.iter().enumerate().map(weight));
        for (j, entry) in plain.iter_mut().enumerate() {
            if frame.columns[j].has_far && weight((j, entry)) <= 1e-13 * whole {
                *entry = Double::ZERO;
            }
        }
        plain
    };
    factor.null_vectors(share).iter().map(plain).collect()
}

/// Whether every row is orthogonal to every vector. A dot product counts as zero below a thousandth
/// of the sum of its terms, with each value enlarged by its column's typical size.
fn hold_in_every_row(frame: &Frame<'_>, vectors: &[Vec<Double>]) -> bool {
    let of_block = |block: Block| {
        vectors.iter().all(|vector| {
            let terms = block.terms(vector, frame.columns.iter().map(|column| column.typical));
            let rows = block.predict(vector).into_iter().flat_map(|sum| sum.high).zip(terms);
            rows.fold(true, |hold, (sum, terms)| hold & (sum.abs() <= 1e-3 * terms))
        })
    };
    frame.pass(of_block, |left, right| left && right)
}

impl Design {
    /// Also fixes one feature of each dependence in `frame`, unless the penalty is strong enough to
    /// make the solution unique.
    pub(super) fn new(frame: &mut Frame<'_>) -> Self {
        let (mut origin, mut noise) = (frame.origin(), Noise::Data);
        // Allow for the cancellation of signed weights only if the problem is well conditioned with
        // their absolute values. Otherwise the columns themselves are nearly dependent.
        if frame.problem.weights.signed
            && factorise(frame, Weighting::Unsigned, noise, &mut origin).1.condition <= 1e8
        {
            noise = Noise::Weights;
        }
        let (gram, factor) = factorise(frame, Weighting::Curvature, noise, &mut origin);
        let (mut collinear, mut is_broken_by_a_row) = (Vec::new(), false);
        if !factor.indefinite && !factor.flat.is_empty() {
            let named = plain_null_vectors(frame, &factor, 1e-4);
            let takes_part = |&j: &usize| named.iter().any(|vector| vector[j].high != 0.0);
            let features = (0..frame.intercept()).filter(takes_part);
            collinear.extend(features.filter_map(|j| frame.columns[j].source));
            let vectors = plain_null_vectors(frame, &factor, 1e-11);
            frame.undo_shears();
            is_broken_by_a_row = noise == Noise::Data && !hold_in_every_row(frame, &vectors);
            freeze(frame, vectors, if noise == Noise::Weights { 1e-8 } else { 1e-17 });
        }
        Self { gram, factor, noise, is_broken_by_a_row, collinear }
    }

    /// Whether columns that were treated as dependent in fact differ slightly, in a way that would
    /// lower the risk. `theta` is then not the optimum.
    pub(super) fn rank_is_in_doubt(&self, frame: &Frame<'_>, theta: &[Double]) -> bool {
        if !frame.free.contains(&false) {
            return false;
        }
        if self.is_broken_by_a_row || frame.far_columns() > 0 {
            return self.is_broken_by_a_row;
        }
        let objective = Objective::of_data(frame, theta);
        let scale = frame.target().largest + frame.target().offset();
        // A column of pure rounding noise explains this share of the risk about once in a million
        // fits.
        let spare_rows = frame.problem.data.rows().saturating_sub(self.factor.rank() + 1);
        let by_chance = (1.0 - libm::exp(-28.0 / spare_rows as f64)).max(0.5);
        let is_needed = |flat: &Direction| {
            let slope = self.factor.slope(flat, &objective.gradient).size();
            if self.noise == Noise::Weights {
                return slope * flat.gross_curvature.sqrt() > 50.0 * flat.tolerance * scale;
            }
            let gain = 0.5 * slope * slope / flat.pivot.high.max(1e-30 * flat.gross_curvature);
            spare_rows > 0 && gain > by_chance * objective.value.abs() + 1e-24 * scale * scale
        };
        // If the pivots fall steadily to the noise level, with no gap, the rank is not well
        // defined.
        self.factor.condition > 1e20 || self.factor.flat.iter().any(is_needed)
    }
}

/// Brings the null vectors to echelon form, and fixes the leading feature of each.
///
/// With a penalty, a feature is fixed only if the penalty's curvature along the vector is below
/// `visible` times the data's, and so would be lost in rounding. The vector then joins
/// [`Frame::null_basis`], which gives the shortest solution by projection.
fn freeze(frame: &mut Frame<'_>, mut vectors: Vec<Vec<Double>>, visible: f64) {
    let l2 = frame.problem.l2;
    let mut columns = frame.columns.clone();
    columns.truncate(frame.intercept() + 1);
    // With a penalty, the feature that is penalised most leads, so that no digits cancel when the
    // others are projected.
    let price = |j: usize| if l2 > 0.0 { columns[j].factor } else { columns[j].typical };
    while let Some(vector) = vectors.pop() {
        let cost = |j: usize| vector[j].size() * price(j);
        let lead = (0..frame.intercept()).max_by(|&a, &b| cost(a).total_cmp(&cost(b)));
        let Some(lead) = lead.filter(|&lead| cost(lead) > 0.0) else { continue };
        for other in vectors.iter_mut().filter(|other| other[lead].high != 0.0) {
            let multiple = -(other[lead] / vector[lead]);
            add_scaled(other, multiple, &vector);
            other[lead] = Double::ZERO;
        }
        let effect =
            largest(columns.iter().zip(&vector).map(|(x, entry)| x.typical * entry.size()));
        if l2.sqrt() * cost(lead) >= visible.sqrt() * effect {
            continue;
        }
        frame.free[lead] = false;
        if l2 > 0.0 {
            let scale = Double::ONE / vector[lead].shifted(price(lead));
            let own = columns.iter().zip(&vector).map(|(x, entry)| entry.shifted(x.factor) * scale);
            add_to_null_basis(frame, own.collect());
        }
    }
}

/// Adds a direction by the method of Gram and Schmidt. The intercept is not penalised, so its entry
/// is carried along but does not count towards lengths and angles.
fn add_to_null_basis(frame: &mut Frame<'_>, mut direction: Vec<Double>) {
    let features = frame.intercept();
    for earlier in &frame.null_basis {
        let along = inner(&earlier[..features], &direction);
        add_scaled(&mut direction, -along, earlier);
    }
    let square = inner(&direction[..features], &direction);
    // One step of Heron's method doubles the digits of the root.
    let rough = Double::from(square.high.sqrt());
    let scale = Double::from(2.0) / (rough + square / rough);
    frame.null_basis.push(direction.into_iter().map(|entry| entry * scale).collect());
}

#[cfg(test)]
mod tests;
