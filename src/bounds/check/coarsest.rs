//! The fewest cells on which a function's error can be proved within a tolerance.
//!
//! The error does not fall with every added cell. So bisection only finds a grid that is enough, and
//! then every coarser one is ruled out, or takes its place.

use std::ops::RangeInclusive;

use super::blocks::LeadingTerm;
use super::function::CheckedFunction;
use super::worst::worst;
use crate::formula::Enclosure;
use crate::formula::search::Goal;
use crate::grid::Lattice;

pub(super) const MAX_CELLS: usize = Lattice::MAX_NODES - 1;

/// Trying one grid may take the budget divided by this.
const BUDGET_SHARES: u64 = 16;

#[derive(Debug, Clone, Copy)]
pub(super) struct Coarsest {
    pub(super) cells: usize,
    /// An upper bound on the error with that many cells.
    pub(super) bound: f64,
    /// How many coarser grids were neither proved enough nor ruled out.
    pub(super) undecided: usize,
}

struct GridSearch<'a> {
    function: &'a CheckedFunction,
    tolerance: Enclosure,
    budget: u64,
    work: u64,
    /// Where the last grid that failed had its largest error.
    worst_point: Vec<f64>,
}

/// `enough` is a number of cells that is already known to meet the tolerance. The result is `None` if
/// not even [`MAX_CELLS`] can be proved to meet it.
pub(super) fn coarsest(
    function: &CheckedFunction,
    tolerance: Enclosure,
    enough: Option<usize>,
    budget: u64,
) -> Option<Coarsest> {
    let worst_point = vec![0.5; function.axes.len()];
    let mut search = GridSearch { function, tolerance, budget, work: 0, worst_point };
    let mut best = match enough {
        Some(cells) => Coarsest { cells, bound: f64::INFINITY, undecided: 0 },
        None => search.attempt(MAX_CELLS).ok()?,
    };
    let mut lowest = function.degree;
    while lowest < best.cells {
        let cells = (lowest as u64 * best.cells as u64).isqrt() as usize;
        match search.attempt(cells) {
            Ok(found) => best = found,
            Err(_) => lowest = cells + 1,
        }
    }
    // Go down through the coarser grids, ruling out `stride` of them at a time. Those of `open` cells or
    // more are done. Ruling out is cheap, so it may go on for an eighth of the budget after that is spent.
    let reserve = search.work.max(budget) + budget / 8;
    let (mut open, mut stride) = (best.cells, 1);
    while open > function.degree && search.work < reserve {
        stride = stride.min(open - function.degree);
        if search.all_fail(open - stride..=open - 1) {
            (open, stride) = (open - stride, 2 * stride);
        } else if stride > 1 {
            stride /= 2;
        } else if search.work >= budget {
            (open, best.undecided) = (open - 1, best.undecided + 1);
        } else {
            open -= 1;
            match search.attempt(open) {
                Ok(found) => best = found,
                Err(error) => best.undecided += usize::from(error.lower <= tolerance.upper),
            }
        }
    }
    Some(Coarsest { undecided: best.undecided + open - function.degree, ..best })
}

impl GridSearch<'_> {
    /// The grid if it is proved enough, and else what is known of its error.
    fn attempt(&mut self, cells: usize) -> Result<Coarsest, Enclosure> {
        // Once the budget is gone, bisection still has to end.
        let share =
            if self.work < self.budget { BUDGET_SHARES } else { BUDGET_SHARES * BUDGET_SHARES };
        let found =
            worst(self.function, cells, Goal::Side(self.tolerance.lower), self.budget / share);
        self.work += found.work;
        if found.error.upper <= self.tolerance.lower {
            return Ok(Coarsest { cells, bound: found.error.upper, undecided: 0 });
        }
        self.worst_point = found.near;
        Err(found.error)
    }

    /// Whether the derivatives near `worst_point` prove that all of these grids miss the tolerance.
    fn all_fail(&mut self, cells: RangeInclusive<usize>) -> bool {
        // A window two patches wide holds a whole patch, which serves all of its cells.
        let width =
            (Enclosure::count(2 * self.function.degree) / Enclosure::count(*cells.start())).upper;
        let window = |x: &f64| {
            let start = Enclosure::point((x - width / 2.0).max(0.0));
            let end = (start + Enclosure::point(width)).upper.min(1.0);
            Enclosure::new((Enclosure::point(end) - Enclosure::point(width)).lower.max(0.0), end)
        };
        let region: Vec<Enclosure> = self.worst_point.iter().map(window).collect();
        let finest = Enclosure::ONE / Enclosure::count(*cells.end());
        let error = LeadingTerm::on(self.function, &region, &mut self.work).error(
            self.function,
            finest,
            |_| 0,
        );
        error.lower > self.tolerance.upper
    }
}
