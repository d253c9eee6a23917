//! What `ppigd check` is asked, and what it finds.

use num_bigint::BigInt;
use thiserror::Error;

use super::coarsest::{MAX_CELLS, coarsest};
use super::function::CheckedFunction;
use super::picture::Picture;
use super::worst::worst;
use crate::bounds::certificate::Rejection;
use crate::bounds::constants;
use crate::bounds::paper::{HolderClass, Tolerance, tensor_constant};
use crate::exact::{Rational, integer};
use crate::formula::search::Goal;
use crate::formula::{Enclosure, Formula, FormulaError};
use crate::grid::{GridError, Lattice};

/// The work allowed for each enclosure, in products of intervals.
pub(crate) const BUDGET: u64 = 600 * BUDGET_UNIT;

/// The unit of `--budget`.
pub(crate) const BUDGET_UNIT: u64 = 1_000_000;

/// Whether the ends are within 10% of each other.
pub(crate) fn is_tight(enclosure: Enclosure) -> bool {
    enclosure.upper <= 1.1 * enclosure.lower
}

#[derive(Debug, Clone)]
pub(crate) enum Cells {
    Given(usize),
    /// The fewest cells that can be proved to keep the error within this tolerance.
    For(Rational),
}

#[derive(Debug, Clone)]
pub(crate) struct Check {
    pub(crate) formula: Formula,
    pub(crate) degree: usize,
    pub(crate) cells: Cells,
    /// One above the degree, unless given.
    pub(crate) smoothness: Option<usize>,
    pub(crate) budget: u64,
}

#[derive(Debug, Error)]
pub(crate) enum CheckError {
    #[error("the bounds at degree {0} hold for a smoothness from 1 to {max}: change --smoothness or raise --degree", max = .0 + 1)]
    Smoothness(usize),
    #[error("at degree {0}, --cells runs from {0}, which is one patch, to {MAX_CELLS}")]
    Cells(usize),
    #[error(transparent)]
    Grid(#[from] GridError),
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error(transparent)]
    Certificate(#[from] Rejection),
}

/// The error on one grid.
#[derive(Debug, Clone)]
pub(crate) struct Measured {
    pub(crate) cells: usize,
    pub(crate) error: Enclosure,
    /// A point at or near which the error reaches its lower end, unless that is 0.
    pub(crate) worst_near: Option<Vec<f64>>,
    /// The sharp bound and the paper's, unless `L_h` has no upper end.
    pub(crate) bounds: Option<[Rational; 2]>,
    /// With a tolerance, how many coarser grids were neither proved enough nor ruled out.
    pub(crate) undecided: usize,
}

#[derive(Debug, Clone)]
pub(crate) struct Finding {
    pub(crate) dimension: usize,
    pub(crate) smoothness: usize,
    pub(crate) holder: Enclosure,
    /// `None` where no grid could be proved to meet the tolerance.
    pub(crate) grid: Option<Measured>,
    /// The cells that the sharp bound and the paper's ask for, to meet the tolerance.
    pub(crate) cells_by_bounds: Option<[BigInt; 2]>,
}

impl Check {
    fn dimension(&self) -> usize {
        self.formula.columns().max(1)
    }

    fn function(&self) -> Result<CheckedFunction, Rejection> {
        let (dimension, lebesgue) = (self.dimension(), constants::lebesgue(self.degree)?);
        Ok(CheckedFunction::new(self.formula.value(dimension), dimension, self.degree, &lebesgue))
    }

    pub(crate) fn run(&self) -> Result<Finding, CheckError> {
        let Self { ref formula, degree, budget, .. } = *self;
        Lattice::with_cells(degree, degree)?;
        let (dimension, smoothness) = (self.dimension(), self.smoothness.unwrap_or(degree + 1));
        if !(1..=degree + 1).contains(&smoothness) {
            return Err(CheckError::Smoothness(degree));
        }
        if matches!(self.cells, Cells::Given(cells) if !(degree..=MAX_CELLS).contains(&cells)) {
            return Err(CheckError::Cells(degree));
        }
        formula.check_no_parameters(
            "check takes a function of the data alone, and plan --formula takes a loss",
        )?;
        formula.check_smooth_at(dimension, &[])?;
        let holder = formula.holder(dimension, smoothness, budget)?;
        let class = Rational::from_float(holder.upper).map(|holder| HolderClass {
            dimension,
            smoothness,
            holder,
        });
        let constants = [
            constants::sharp_tensor(degree, smoothness, dimension)?,
            tensor_constant(degree, dimension),
        ];
        let function = self.function()?;

        let measure = |cells: usize, known: f64, undecided: usize| {
            let bounds = class.as_ref().map(|class| {
                constants.each_ref().map(|constant| {
                    constant * &class.holder / integer(cells).pow(smoothness as i32)
                })
            });
            let found = worst(&function, cells, Goal::Value, budget);
            let Enclosure { lower, upper } = found.error;
            // The sharp bound is proved, so it may lower the upper end. The lower end is
            // left alone, so that `failure` still tests that bound.
            let sharp =
                bounds.as_ref().map_or(upper, |[sharp, _]| Enclosure::of_rational(sharp).upper);
            let error = Enclosure::new(lower, upper.min(known).min(sharp).max(lower));
            let near: Vec<Enclosure> = found.near.into_iter().map(Enclosure::point).collect();
            let worst_near =
                (lower > 0.0).then(|| function.in_columns(&near).iter().map(|x| x.lower).collect());
            Measured { cells, error, worst_near, bounds, undecided }
        };
        let (grid, cells_by_bounds) = match &self.cells {
            Cells::Given(cells) => (Some(measure(*cells, f64::INFINITY, 0)), None),
            Cells::For(tolerance) => {
                let by_bounds = class.as_ref().map(|class| {
                    let least = |constant| class.least_cells(constant, &Tolerance::new(tolerance));
                    constants.each_ref().map(|constant| least(constant).max(degree.into()))
                });
                let enough = by_bounds.as_ref().and_then(|[sharp, _]| usize::try_from(sharp).ok());
                let enough = enough.filter(|cells| *cells <= MAX_CELLS);
                let found = coarsest(&function, Enclosure::of_rational(tolerance), enough, budget);
                (found.map(|found| measure(found.cells, found.bound, found.undecided)), by_bounds)
            }
        };
        Ok(Finding { dimension, smoothness, holder, grid, cells_by_bounds })
    }

    /// The error on a grid that was measured, in one or two dimensions.
    pub(crate) fn picture(&self, grid: &Measured) -> Option<Picture> {
        Picture::of(&self.function().ok()?, grid.cells, grid.error.lower, self.budget)
    }
}

impl Finding {
    /// Why the check fails, if it does.
    pub(crate) fn failure(&self) -> Option<String> {
        let Some(Measured { error, bounds, .. }) = &self.grid else {
            return Some(format!(
                "no grid of up to {MAX_CELLS} cells an axis could be proved to meet the tolerance: raise --degree or --tolerance"
            ));
        };
        let reached = Rational::from_float(error.lower)?;
        bounds.iter().flatten().any(|bound| reached > *bound).then(|| {
            "the error is above a bound that is proved, so this program has a fault".to_owned()
        })
    }

    /// Warns of enclosures wider than 10%, and of coarser grids that were left undecided.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let enclosures =
            [("L_h", Some(self.holder)), ("the error", self.grid.as_ref().map(|grid| grid.error))];
        let wide = enclosures
            .into_iter()
            .filter(|(_, enclosure)| enclosure.is_some_and(|ends| !is_tight(ends)));
        let mut warnings: Vec<String> = wide
            .map(|(name, _)| format!("the enclosure of {name} holds, but is wider than 10%: the budget (--budget) or the precision of an f64 ran out"))
            .collect();
        if let Some(Measured { undecided: count @ 1.., .. }) = self.grid {
            let grids = if count == 1 { "grid" } else { "grids" };
            warnings.push(format!("{count} coarser {grids} could be neither proved enough nor ruled out within the budget (--budget)"));
        }
        warnings
    }
}
