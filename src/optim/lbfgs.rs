//! L-BFGS (Liu and Nocedal, 1989), with a line search whose every evaluation is counted.

use super::quasi_newton::{Evaluation, MEMORY, Memory, StallDetector};
use super::recipe::{Kind, Optimiser, Recipe};
use crate::loss::Counter;
use crate::points::Batch;

pub(super) const RECIPE: Recipe =
    Recipe::new("lbfgs", Kind::Untuned, |start| Box::new(Lbfgs::new(start.whole)));

/// L-BFGS on the weighted loss of a batch. It needs no step size.
///
/// A step is one iteration. Each trial of its line search costs one oracle call a point,
/// and most iterations need one trial. It [stops](Optimiser::has_stopped) once only rounding is left.
#[derive(Debug, Clone)]
pub struct Lbfgs<'a> {
    batch: Batch<'a>,
    memory: Memory,
    here: Option<Evaluation>,
    stall: StallDetector,
}

impl<'a> Lbfgs<'a> {
    /// With a memory of ten steps.
    pub fn new(batch: Batch<'a>) -> Self {
        Self { batch, memory: Memory::new(MEMORY), here: None, stall: StallDetector::NEW }
    }
}

impl Optimiser for Lbfgs<'_> {
    fn step(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        if self.has_stopped() {
            return;
        }
        let here = self.here.get_or_insert_with(|| Evaluation::at(oracle, self.batch, theta));
        let moved = self.memory.iterate(oracle, self.batch, theta, here);
        self.stall.note(moved, here);
    }

    fn has_stopped(&self) -> bool {
        self.stall.is_stuck()
    }
}
