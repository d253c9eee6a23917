//! Proofs that a formula is smooth and finite on a box.

use std::convert::identity;

use super::peak::Derivatives;
use super::search::{Goal, centre, supremum};
use crate::formula::enclosure::{Enclosure, Monomials};
use crate::formula::error::FormulaError;
use crate::formula::node::InputLayout;
use crate::formula::parsed::Formula;
use crate::formula::parser::{Guard, Hazard};
use crate::formula::program::Program;

/// The work allowed for all of a formula's guards, and again for showing that it is finite.
const BUDGET: u64 = 300_000_000;

impl Hazard {
    /// How a message names the operand that must keep away from 0.
    fn operand(self) -> &'static str {
        match self {
            Self::Division => "this divisor",
            Self::NegativePower => "the base of this negative power",
            Self::Log => "the argument of this logarithm",
            Self::Sqrt => "the argument of this root",
            Self::RealPower => "the base of this power, whose exponent is not a whole number,",
        }
    }
}

impl Formula {
    /// Proves that the formula has derivatives of every order on a box, and that it and its gradient
    /// stay within the range of an `f64` there. Otherwise the part at fault is marked.
    pub(crate) fn check_smooth(
        &self,
        data: &[Enclosure],
        theta: &[Enclosure],
    ) -> Result<(), FormulaError> {
        let (layout, region) = self.region(data, theta);
        self.check_guards(layout, &region)?;
        self.check_finite(&self.gradient_and_value(layout.columns), &region)
    }

    /// [`Formula::check_smooth`] on the unit box of the data, at one finite `theta`.
    pub(crate) fn check_smooth_at(
        &self,
        columns: usize,
        theta: &[f64],
    ) -> Result<(), FormulaError> {
        self.check_smooth(&vec![Enclosure::UNIT; columns], &Enclosure::points(theta))
    }

    pub(super) fn region(
        &self,
        data: &[Enclosure],
        theta: &[Enclosure],
    ) -> (InputLayout, Vec<Enclosure>) {
        assert_eq!(theta.len(), self.parameters(), "an enclosure for each parameter");
        (self.layout(data.len()), [data, theta].concat())
    }

    pub(super) fn check_guards(
        &self,
        layout: InputLayout,
        region: &[Enclosure],
    ) -> Result<(), FormulaError> {
        let mut work = 0;
        self.guards.iter().try_for_each(|guard| self.check_guard(guard, layout, region, &mut work))
    }

    /// Guards are checked from the innermost out, so this operand is known to be continuous. It therefore
    /// avoids 0 exactly if it keeps, over the whole box, the sign that it has at the centre.
    fn check_guard(
        &self,
        guard: &Guard,
        layout: InputLayout,
        region: &[Enclosure],
        work: &mut u64,
    ) -> Result<(), FormulaError> {
        let operand = [Program::new(&self.graph, &[guard.operand], layout)];
        let (subject, may_be_negative) = (guard.hazard.operand(), guard.hazard.allows_negative());
        let negative = may_be_negative && operand[0].enclose(&centre(region), work)[0].upper < 0.0;
        let towards_zero = [if negative { 1.0 } else { -1.0 }];
        let budget = BUDGET.saturating_sub(*work);
        let peak = Derivatives::new(&operand, region, 0, &towards_zero)
            .expect("values alone need no table of products")
            .peak(Goal::Side(0.0_f64.next_down()), budget);
        *work += peak.work;
        if peak.height.upper < 0.0 {
            return Ok(());
        }
        if peak.overflows {
            self.check_finite(&operand[0], &peak.point)?;
        }
        let (at, near) =
            ["at", "near"].map(|word| self.position(word, &operand[0], &peak.point)).into();
        let cause = match peak.height.lower {
            0.0 => format!("not smooth: {subject} is 0{at}"),
            0.0.. if may_be_negative => {
                format!("not smooth: {subject} changes sign, and so passes through 0")
            }
            0.0.. => format!("not defined: {subject} is negative{at}"),
            _ if peak.work >= budget => {
                format!("not proved smooth within the budget: {subject} may reach 0{near}")
            }
            _ => format!("not smooth: {subject} is 0, or too close to 0 to tell,{near}"),
        };
        Err(self.error(guard.place, cause.trim_end_matches(',')))
    }

    /// Searches the box for an overflow, as the supremum of a function that is 1 there and 0 elsewhere.
    fn check_finite(&self, program: &Program, region: &[Enclosure]) -> Result<(), FormulaError> {
        let axes = program.inputs();
        let slopes = Monomials::new(axes.len(), 1).expect("the variables are few");
        // The first node without a finite enclosure, and where. That is `certain` once the part is a single point.
        let (mut culprit, mut certain) = (None, false);
        let mut infinite = |part: &[Enclosure], work: &mut u64| {
            // Plain enclosures cope better with a part that is huge, and series with a divisor that cancels.
            let plain = program.enclose_nodes(part, identity, work);
            let [_, narrow] = program.expand_nodes_about(&centre(part), part, &axes, &slopes, work);
            let finite = |node: usize| plain[node].intersect(narrow[node].value()).is_finite();
            let Some(node) = (0..plain.len()).find(|node| !finite(*node)) else {
                return Enclosure::ZERO;
            };
            if !certain {
                (culprit, certain) = (Some((node, centre(part))), centre(part) == part);
            }
            if certain { Enclosure::ONE } else { Enclosure::UNIT }
        };
        let found = supremum(region, &axes, (Goal::Side(0.5), BUDGET), &mut infinite);
        let Some((node, point)) = culprit.filter(|_| found.upper > 0.5) else { return Ok(()) };
        let (verb, word) = if certain { ("overflows", "at") } else { ("may overflow", "near") };
        let position = self.position(word, program, &point);
        let cause = format!("this, or its derivative, {verb}{position}: an f64 ends at 1.8e308");
        Err(self.error(program.places[node], cause))
    }

    /// As in " at x1 = 0.5, y = 1", for the variables that a program reads.
    pub(super) fn position(&self, word: &str, program: &Program, point: &[Enclosure]) -> String {
        let coordinate = |input: usize| {
            let (name, _) =
                self.variables.iter().find(|(name, _)| program.layout.position(*name) == input)?;
            let value = point[input].middle();
            let rounded: f64 = format!("{value:.5e}").parse().ok()?;
            Some(format!("{name} = {}", format!("{:?}", rounded + 0.0).trim_end_matches(".0")))
        };
        let coordinates: Vec<String> =
            program.inputs().into_iter().filter_map(coordinate).collect();
        if coordinates.is_empty() {
            String::new()
        } else {
            format!(" {word} {}", coordinates.join(", "))
        }
    }
}
