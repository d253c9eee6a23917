//! The error on many patches at once, from derivatives alone.
//!
//! With `N` the degree, the error is a sum over the axes `r` of `step^(N+1) w(u_r)` times a divided
//! difference along `r`, interpolated along the later axes. Here `w(u) = u (u - 1) ... (u - N)`. A
//! divided difference is a Taylor coefficient somewhere in the patch, so nothing cancels. This resolves
//! errors far below the rounding of the function's values.

use super::function::CheckedFunction;
use crate::formula::Enclosure;

/// The error's leading term, enclosed for all the patches that lie in a box.
pub(super) struct LeadingTerm {
    /// For each curved axis, the interpolated divided differences.
    differences: Vec<Enclosure>,
    /// A rough upper bound on the error, from the range of the function's values.
    crude: f64,
    /// How much is to be gained by halving the box along each axis.
    pub(super) scores: Vec<f64>,
}

/// At least the distance from the middle to either end.
fn radius(range: Enclosure) -> Enclosure {
    Enclosure::within((range - range.centre()).magnitude())
}

impl LeadingTerm {
    pub(super) fn on(function: &CheckedFunction, region: &[Enclosure], work: &mut u64) -> Self {
        let (order, curved) = (function.degree + 1, &function.curved);
        let middle: Vec<Enclosure> = region.iter().map(|side| side.centre()).collect();
        let expansion = function.monomials.as_ref().map(|monomials| {
            let [_, series] = function.series(&middle, region, monomials, work);
            (monomials, series)
        });
        let (mut differences, mut scores) = (Vec::new(), vec![0.0; region.len()]);
        for (rank, &axis) in curved.iter().enumerate() {
            let range = match &expansion {
                None => function.series_along(region, axis, work).coefficient(order),
                Some((monomials, series)) => {
                    let number = (0..order).fold(0, |number, _| monomials.times(number, axis));
                    for (other, score) in scores.iter_mut().enumerate() {
                        *score += series.slope(number, other, monomials).magnitude()
                            * region[other].width();
                    }
                    series.coefficient(number)
                }
            };
            let overshoot = function.lebesgue_power(curved.len() - 1 - rank) - Enclosure::ONE;
            differences.push(range + radius(range) * overshoot);
        }
        if expansion.is_none() || !scores.iter().all(|score| score.is_finite()) {
            scores = region.iter().map(|side| side.width()).collect();
        }
        let values =
            expansion.map_or_else(|| function.value(region, work), |(_, series)| series.value());
        let crude =
            (radius(values) * (function.lebesgue_power(curved.len()) + Enclosure::ONE)).upper;
        Self { differences, crude, scores }
    }

    /// Encloses the largest error of each patch in the box, over its cells from `first_cell(axis)` on.
    pub(super) fn error(
        &self,
        function: &CheckedFunction,
        step: Enclosure,
        first_cell: impl Fn(usize) -> usize,
    ) -> Enclosure {
        let larger =
            |a: Enclosure, b: Enclosure| Enclosure::new(a.lower.max(b.lower), a.upper.max(b.upper));
        let towards = |sign: f64| -> Enclosure {
            let along = |(axis, difference): (&usize, &Enclosure)| {
                let cells = function.extremes[first_cell(*axis)..].iter();
                cells
                    .map(|(_, extreme)| *extreme * *difference * sign)
                    .fold(Enclosure::ZERO, larger)
            };
            function.curved.iter().zip(&self.differences).map(along).sum()
        };
        let error = larger(towards(1.0), towards(-1.0)) * step.powi(function.degree as i32 + 1);
        error.intersect(Enclosure::new(0.0, self.crude))
    }
}
