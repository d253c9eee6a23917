//! What the planner says beside its answer: what that rests on, and where it may not hold.

use num_traits::Signed;

use super::certificate::MAX_DEGREE;
use super::check::is_tight;
use super::model::{Loss, Model};
use super::planner::{Answer, Holder, Request, Run};
use crate::exact::decimal::{self, Round};
use crate::grid::Lattice;

impl Request {
    /// What the answer rests on.
    pub(crate) fn notes(&self, answer: &Answer) -> Vec<String> {
        let mut notes = Vec::new();
        if self.smoothness < answer.dimension {
            notes.push("The paper assumes a smoothness of at least the dimension. Its grid is proved valid without that.".to_owned());
        }
        if answer.certified.plan.degree > MAX_DEGREE {
            notes.push(format!("The sharp constants end at degree {MAX_DEGREE}, so the certified grid rests on the closed-form ones, which are proved too but looser."));
        }
        if let Some(Run { gap, exact_iterations, .. }) = &answer.run {
            let gap = decimal::format(gap, 6, Round::Up);
            notes.push(format!("From a gap of {gap} at the start (--gap), the same analysis gives GD {exact_iterations} iterations of n calls."));
        }
        notes.push(format!("The tolerance is met in exact arithmetic. In f64, on up to {} rows (--rows), rounding adds at most the rounding bound times the gradient's largest entry.", self.rows));
        notes
    }

    /// Warns of flags that the loss does not bear out, and of an `L_h` that is only roughly enclosed.
    fn loss_warnings(&self, loss: &Loss, model: &Model) -> Vec<String> {
        let (mut warnings, own) = (Vec::new(), model.parameters);
        if let Some(parameters) = self.given.parameters.filter(|parameters| *parameters != own) {
            warnings.push(match loss {
                Loss::BuiltIn(_) => format!("--parameters is {parameters}, but with --dim {own} the built-in loss has {own}, intercept included, and L_h is derived for those"),
                Loss::Formula(_) => format!("--parameters is {parameters}, but the formula has {own}"),
            });
        }
        if let (Some(mu), Some([least, _])) = (&self.given.convexity, &model.curvature)
            && self.l2.as_ref().map_or(least.is_negative(), |l2| least + l2 < *mu)
        {
            warnings.push(
                "--convexity is taken on trust: this loss could not be proved so convex".to_owned(),
            );
        }
        if model.enclosure.is_some_and(|holder| !is_tight(holder)) {
            warnings.push("the budget ran out with the enclosure of L_h wider than 10%: the plan holds, but its grids may be finer than they need be".to_owned());
        }
        warnings
    }

    /// Where the answer may not give what it promises.
    pub(crate) fn warnings(&self, answer: &Answer) -> Vec<String> {
        let mut warnings = Vec::new();
        if let (Holder::Of(loss), Some(model)) = (&self.holder, &answer.model) {
            warnings.extend(self.loss_warnings(loss, model));
        }
        let tolerance = decimal::format(&answer.tolerance, 6, Round::Down);
        for (name, offer) in [("paper's", &answer.paper), ("certified", &answer.certified)] {
            let reach = match &offer.rounding {
                Some(bound) if *bound <= answer.tolerance => continue,
                Some(bound) => format!("may reach {}", decimal::format(bound, 2, Round::Up)),
                None => "has no bound".to_owned(),
            };
            warnings.push(format!("on the {name} grid, rounding in f64 {reach} for a gradient of size 1, so the tolerance of {tolerance} is not guaranteed"));
        }
        if answer.certified.plan.degree > Lattice::MAX_DEGREE {
            let limit = Lattice::MAX_DEGREE;
            warnings.push(format!("the library builds grids only up to degree {limit}"));
        }
        warnings
    }
}
