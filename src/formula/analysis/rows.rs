//! Whether a formula is smooth in the parameters at given rows, which is all that a method on the rows needs.

use crate::formula::enclosure::Enclosure;
use crate::formula::error::FormulaError;
use crate::formula::forward::ForwardMode;
use crate::formula::parsed::Formula;
use crate::formula::program::Program;
use crate::points::Points;

impl Formula {
    /// Marks the part at fault on the first row where the formula or its gradient is not finite at `theta`.
    ///
    /// A row may make a divisor, or the argument of a logarithm or a root, 0 for all parameters, as a dose of 0 does
    /// in `x^t1`. That part is then constant there, which [`Formula::has_singular_rows`] tells the evaluator.
    pub(crate) fn check_smooth_on(
        &mut self,
        rows: &Points,
        theta: &[f64],
    ) -> Result<(), FormulaError> {
        let operands = self.guards.iter().map(|guard| guard.operand);
        let outputs: Vec<_> = [self.root].into_iter().chain(operands).collect();
        let program = Program::new(&self.graph, &outputs, self.layout(rows.dimension()));
        let mut nearby = ForwardMode::along(program.clone(), &[]);
        // One direction is enough: an infinite slope in any parameter shows in the slope along (1, ..., 1).
        let mut evaluator = ForwardMode::along(program, &[vec![1.0; theta.len()]]);
        let nudge = |(index, &it): (u32, &f64)| {
            it + 1e-3 * libm::sin(index.into()) * if it == 0.0 { 1.0 } else { it }
        };
        let nudged: Vec<f64> = (1..).zip(theta).map(nudge).collect();
        for row in 0..rows.rows() {
            let point = rows.row(row);
            let jet = evaluator.at(&point, theta);
            let mut is_smooth = jet.value.is_finite() && jet.gradient[0].is_finite();
            for (output, guard) in (1..).zip(&self.guards) {
                let operand = evaluator.output(output).value;
                if operand == 0.0 {
                    nearby.at(&point, &nudged);
                    is_smooth &= nearby.output(output).value == 0.0;
                    self.has_singular_rows = true;
                } else {
                    is_smooth &= operand > 0.0 || operand < 0.0 && guard.hazard.allows_negative();
                }
            }
            if !is_smooth {
                let [point, theta] = [&point[..], theta].map(Enclosure::points);
                self.check_smooth(&point, &theta)?;
                let cause =
                    format!("it or its gradient is not finite on row {} of the data", row + 1);
                return Err(self.refused(cause));
            }
        }
        Ok(())
    }

    /// Encloses the second derivative along `direction` of the sum over the rows.
    /// `None` unless the enclosures show the formula to be smooth at each of them.
    pub(crate) fn second_derivative_on(
        &self,
        rows: &Points,
        theta: &[f64],
        direction: &[f64],
    ) -> Option<Enclosure> {
        let (mut graph, mut derivative) = (self.graph.clone(), self.root);
        for _ in 0..2 {
            derivative =
                crate::formula::reverse::derivative_along(&mut graph, derivative, direction)?;
        }
        let operands = self.guards.iter().map(|guard| guard.operand);
        let outputs: Vec<_> = [derivative].into_iter().chain(operands).collect();
        let program = Program::new(&graph, &outputs, self.layout(rows.dimension()));
        let of_row = |row: usize| {
            let region = Enclosure::points(&[&rows.row(row), theta].concat());
            let found = program.enclose(&region, &mut 0);
            let mut guarded = self.guards.iter().zip(&found[1..]);
            let is_smooth = guarded.all(|(guard, operand)| {
                operand.lower > 0.0 || operand.upper < 0.0 && guard.hazard.allows_negative()
            });
            is_smooth.then_some(found[0])
        };
        (0..rows.rows()).map(of_row).sum()
    }
}
