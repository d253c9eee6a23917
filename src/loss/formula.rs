//! A loss that the user typed.

use super::oracle::Oracle;
use crate::fast::simd::InstructionSet;
use crate::formula::{Formula, Tape, TapeTotals};
use crate::points::{Batch, dot};

/// `formula + (l2 / 2) |theta|^2`, at points whose columns are `x1`, `x2`, ... and lastly `y`.
#[derive(Debug, Clone)]
pub(crate) struct FormulaLoss {
    value: Tape,
    gradient: Tape,
    gradient_and_value: Tape,
    parameters: usize,
    l2: f64,
    pub(crate) simd: InstructionSet,
}

impl FormulaLoss {
    /// The loss on points of `features + 1` coordinates. The formula names no `x` beyond those.
    pub(crate) fn new(formula: &Formula, features: usize, l2: f64) -> Self {
        let columns = features + 1;
        let tape = if formula.has_singular_rows { Tape::with_absorbing_zero } else { Tape::new };
        Self {
            value: tape(&formula.value(columns)),
            gradient: tape(&formula.gradient(columns)),
            gradient_and_value: tape(&formula.gradient_and_value(columns)),
            parameters: formula.parameters(),
            l2,
            simd: InstructionSet::selected(),
        }
    }

    #[inline]
    fn add_penalised(
        &self,
        tape: &Tape,
        batch: Batch<'_>,
        theta: &[f64],
        sum: &mut [f64],
    ) -> TapeTotals {
        assert_eq!(sum.len(), self.parameters, "one gradient entry a parameter");
        let totals = tape.add_sums(self.simd, batch, theta, sum);
        sum.iter_mut().zip(theta).for_each(|(sum, theta)| *sum += totals.mass * self.l2 * theta);
        totals
    }

    fn penalised(&self, totals: TapeTotals, theta: &[f64]) -> f64 {
        totals.rest + totals.mass * (0.5 * self.l2) * dot(theta, theta)
    }
}

impl Oracle for FormulaLoss {
    fn parameters(&self) -> usize {
        self.parameters
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        self.penalised(self.value.add_sums(self.simd, batch, theta, &mut []), theta)
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        self.add_penalised(&self.gradient, batch, theta, sum);
    }

    fn add_gradient_and_loss(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) -> f64 {
        self.penalised(self.add_penalised(&self.gradient_and_value, batch, theta, sum), theta)
    }
}
