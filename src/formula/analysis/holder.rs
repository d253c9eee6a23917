//! Enclosures of `L_h`: the largest size of a partial derivative of one order in the data.
//!
//! The paper defines `L_h` as a Lipschitz constant, in the 1-norm, of the derivatives one order lower.
//! On a cube, the least such constant is this largest size.

use super::peak::Derivatives;
use super::relaxed::Relaxed;
use super::search::{Goal, centre, is_close};
use crate::formula::enclosure::Enclosure;
use crate::formula::error::FormulaError;
use crate::formula::parsed::Formula;
use crate::formula::program::Program;

impl Formula {
    /// `L_h` of a formula without parameters. The formula must be smooth on the unit cube.
    pub(crate) fn holder(
        &self,
        columns: usize,
        order: usize,
        budget: u64,
    ) -> Result<Enclosure, FormulaError> {
        self.largest_derivative(vec![self.value(columns)], &[], order, budget)
    }

    /// The largest `L_h` of an entry of the gradient, for all `theta` in a box on which the formula is smooth.
    pub(crate) fn gradient_holder(
        &self,
        columns: usize,
        theta: &[Enclosure],
        order: usize,
        budget: u64,
    ) -> Result<Enclosure, FormulaError> {
        let (graph, gradient) = self.differentiated();
        let entries =
            gradient.iter().map(|entry| Program::new(&graph, &[*entry], self.layout(columns)));
        self.largest_derivative(entries.collect(), theta, order, budget)
    }

    fn largest_derivative(
        &self,
        mut programs: Vec<Program>,
        theta: &[Enclosure],
        order: usize,
        budget: u64,
    ) -> Result<Enclosure, FormulaError> {
        programs.retain(|program| program.degrees().total() >= order);
        let Some(first) = programs.first() else { return Ok(Enclosure::ZERO) };
        let (_, region) = self.region(&vec![Enclosure::UNIT; first.layout.columns], theta);
        let derivatives = Derivatives::new(&programs, &region, order, &[1.0, -1.0]).ok_or_else(|| {
            self.refused(format!("its derivatives of order {order} are too many to enclose: lower --smoothness, or shorten the formula"))
        })?;
        let split = |budget: u64| {
            let peak = derivatives.peak(Goal::Value, budget);
            if peak.overflows {
                let position = self.position("at", first, &peak.point);
                return Err(self.refused(format!(
                    "a derivative of order {order} overflows{position}: an f64 ends at 1.8e308"
                )));
            }
            Ok((Enclosure::new(peak.height.lower.max(0.0), peak.height.upper.max(0.0)), peak.point))
        };
        // Try a short search first, which is enough in few variables. Then the relaxation, which does
        // better in many. Last, spend the rest of the budget on a long search.
        let (mut height, highest) = split(budget / 16)?;
        if !is_close(height) {
            height = height.intersect(relaxed(
                &programs,
                &region,
                order,
                (height.lower, &highest),
                budget / 4,
            ));
        }
        if !is_close(height) {
            height = height.intersect(split(budget / 16 * 11)?.0);
        }
        Ok(height)
    }
}

/// Encloses the largest derivative by [`Relaxed`]. Some derivative is known to have the size `reached` at `point`.
fn relaxed(
    programs: &[Program],
    region: &[Enclosure],
    order: usize,
    (reached, point): (f64, &[Enclosure]),
    budget: u64,
) -> Enclosure {
    let share = budget / programs.len() as u64;
    let each = programs.iter().map(|program| Relaxed::new(program, region, order));
    let Some(each) = each.collect::<Option<Vec<_>>>() else { return Enclosure::ENTIRE };
    let climbs = each
        .iter()
        .flat_map(|one| [point.to_vec(), centre(region)].map(|start| one.climb(start, share / 8)));
    let lower = climbs.fold(reached, f64::max);
    let upper = each.iter().fold(lower, |upper, one| upper.max(one.bound(upper, share / 4 * 3)));
    Enclosure::new(lower, upper)
}
