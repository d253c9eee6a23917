//! A function to be interpolated at one degree, with all that does not depend on the number of cells.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::tensor::lagrange;
use crate::exact::Rational;
use crate::formula::{Enclosure, Monomials, Program, Series};

/// The most entries in a tensor of a patch's coefficients. Beyond it, the error is
/// bounded from derivatives alone, and no patch is searched.
const MAX_TENSOR: usize = 20_000;

/// The Taylor series of a patch's tail goes up to order `degree + 1 + TAIL_ORDERS`.
const TAIL_ORDERS: usize = 16;

/// The cache of [`lagrange`] matrices is emptied once it holds more than this.
const MAX_CACHED_BASES: usize = 4096;

type SharedMatrix = Rc<[Vec<Enclosure>]>;

pub(super) struct CheckedFunction {
    program: Program,
    pub(super) columns: usize,
    /// The columns that the function reads. Boxes, points and tensors here have just these axes.
    pub(super) axes: Vec<usize>,
    /// The axes along which the function may not be a polynomial of the degree. Only these add to the error.
    pub(super) curved: Vec<usize>,
    pub(super) degree: usize,
    /// An upper bound on the Lebesgue constant.
    pub(super) lebesgue: f64,
    /// In each cell of a patch, where `u (u - 1) ... (u - degree)` is farthest from 0, and its value there.
    pub(super) extremes: Vec<(f64, Enclosure)>,
    /// In one variable, up to one order above the degree.
    univariate: Monomials,
    /// In all the axes, up to two orders above the degree. `None` if that passes [`MAX_TENSOR`].
    pub(super) monomials: Option<Monomials>,
    tail_monomials: OnceCell<Option<Monomials>>,
    bases: RefCell<HashMap<(u64, usize), SharedMatrix>>,
}

fn monomials_within_limit(variables: usize, order: usize) -> Option<Monomials> {
    (order + 1).checked_pow(variables as u32).filter(|entries| *entries <= MAX_TENSOR)?;
    Monomials::new(variables, order)
}

/// Where `w(u) = u (u - 1) ... (u - degree)` is farthest from 0 in a cell, and its value there. It bisects
/// on the slope of `ln |w|`, which falls from plus to minus infinity across the cell.
fn extreme(degree: usize, cell: usize) -> (f64, Enclosure) {
    let distances = |u: Enclosure| (0..=degree).map(move |node| u - Enclosure::count(node));
    let mut bracket = Enclosure::new(cell as f64, cell as f64 + 1.0);
    while let Some([left, right]) = bracket.halves() {
        let slope: Enclosure =
            distances(bracket.centre()).map(|distance| Enclosure::ONE / distance).sum();
        bracket = match slope {
            _ if slope.lower > 0.0 => right,
            _ if slope.upper < 0.0 => left,
            // The slope's sign is lost in rounding. It falls by 8 or more a cell, so its zero is this near.
            _ => {
                bracket =
                    bracket.intersect(bracket.centre() + Enclosure::within(slope.magnitude()));
                break;
            }
        };
    }
    (
        bracket.middle(),
        distances(bracket).fold(Enclosure::ONE, |product, distance| product * distance),
    )
}

impl CheckedFunction {
    pub(super) fn new(
        program: Program,
        columns: usize,
        degree: usize,
        lebesgue: &Rational,
    ) -> Self {
        let (axes, degrees) = (program.inputs(), program.degrees());
        Self {
            curved: (0..axes.len()).filter(|axis| degrees.along(axes[*axis]) > degree).collect(),
            lebesgue: Enclosure::of_rational(lebesgue).upper,
            extremes: (0..degree).map(|cell| extreme(degree, cell)).collect(),
            univariate: Monomials::new(1, degree + 1).expect("a lattice's degree is small"),
            monomials: monomials_within_limit(axes.len(), degree + 2),
            tail_monomials: OnceCell::new(),
            bases: RefCell::default(),
            program,
            columns,
            axes,
            degree,
        }
    }

    /// Bounds the factor by which interpolation along this many axes can magnify values.
    pub(super) fn lebesgue_power(&self, axes: usize) -> Enclosure {
        Enclosure::point(self.lebesgue).powi(axes as i32)
    }

    /// The monomials of the long Taylor series from which a patch takes its tail.
    pub(super) fn tail_monomials(&self) -> Option<&Monomials> {
        self.tail_monomials
            .get_or_init(|| monomials_within_limit(self.axes.len(), self.degree + 1 + TAIL_ORDERS))
            .as_ref()
    }

    /// [`lagrange`], cached because many patches ask for the same centres.
    pub(super) fn basis(&self, centre: f64, side: usize, work: &mut u64) -> SharedMatrix {
        let mut bases = self.bases.borrow_mut();
        if bases.len() > MAX_CACHED_BASES {
            bases.clear();
        }
        *work += 12;
        let compute = || {
            *work += 6 * ((self.degree + 1).pow(2) * (side.min(self.degree) + 2)) as u64;
            lagrange(self.degree, centre, side).into()
        };
        Rc::clone(bases.entry((centre.to_bits(), side)).or_insert_with(compute))
    }

    /// Extends a box over the `axes` to all the columns, with 0 for those that are not read.
    pub(super) fn in_columns(&self, region: &[Enclosure]) -> Vec<Enclosure> {
        let mut sides = vec![Enclosure::ZERO; self.columns];
        self.axes.iter().zip(region).for_each(|(column, side)| sides[*column] = *side);
        sides
    }

    pub(super) fn value(&self, region: &[Enclosure], work: &mut u64) -> Enclosure {
        self.program.enclose(&self.in_columns(region), work)[0]
    }

    /// The Taylor series at `centre`, a point of the box, and over the whole box.
    pub(super) fn series(
        &self,
        centre: &[Enclosure],
        region: &[Enclosure],
        monomials: &Monomials,
        work: &mut u64,
    ) -> [Series; 2] {
        let (centre, region) = (self.in_columns(centre), self.in_columns(region));
        self.program.expand_about(&centre, &region, &self.axes, monomials, work)
    }

    /// The Taylor series along one axis, up to one order above the degree.
    pub(super) fn series_along(&self, region: &[Enclosure], axis: usize, work: &mut u64) -> Series {
        let along = [self.axes[axis]];
        self.program.expand(&self.in_columns(region), &along, &self.univariate, work).swap_remove(0)
    }
}
