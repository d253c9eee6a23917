//! Evidence that the logistic loss has no minimum.
//!
//! There is no minimum if and only if some direction lowers no row's margin and raises at least
//! one. A candidate is built from the solver's state and checked on every row, to within the
//! rounding of that row's own terms.

use super::cholesky::Noise;
use super::column::Column;
use super::far::factorise;
use super::frame::{Block, Frame};
use super::gram::Weighting;
use super::kernels::add_scaled;
use super::objective::{in_margin_units, margins};
use crate::fit::double::Double;

/// A margin this much smaller than its terms is a tie, for data of 15 digits.
const TIE: f64 = 256.0 * f64::EPSILON;

/// Whether a direction near `guess` separates the classes. Rows whose margin along `guess` is below
/// `decided` are taken to lie on the boundary, so `guess` is first projected to give them a margin
/// of zero.
pub(super) fn separates(frame: &Frame<'_>, guess: &[Double], decided: f64) -> bool {
    let (mut frame, mut guess) = (frame.clone(), guess.to_vec());
    let (_, ties) = factorise(&mut frame, Weighting::MarginBelow(decided), Noise::Data, &mut guess);
    if ties.flat.is_empty() {
        return false;
    }
    let mut direction = frame.zeros();
    for (flat, vector) in ties.flat.iter().zip(ties.null_vectors(1e-11)) {
        add_scaled(&mut direction, guess[flat.lead], &vector);
    }
    let of_block = |block: Block| {
        let offsets = frame.columns.iter().map(Column::offset);
        let terms = block.terms(&in_margin_units(&direction), offsets);
        let rows =
            margins(&block, &direction).into_iter().zip(terms.iter().map(|terms| TIE * terms));
        rows.fold((true, false), |(none_lowered, one_raised), (margin, tie)| {
            (none_lowered && margin >= -tie, one_raised || margin > 4.0 * tie)
        })
    };
    frame.pass(of_block, |left, right| (left.0 && right.0, left.1 || right.1)) == (true, true)
}
