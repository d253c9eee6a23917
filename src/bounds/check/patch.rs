//! The error within one patch: the interpolant's expansion about a point, less the function's.
//!
//! Positions are in cells from the patch's first node. Rounding in the function's values can hide
//! the error, as in `1e13 + sin(x)`. Then the function is replaced by its tail: the terms of its Taylor
//! series that interpolation does not reproduce. The tail has the same interpolation error, up to a
//! remainder, and is itself about as small as that error, so little is lost to rounding.

use super::function::CheckedFunction;
use super::mesh::Mesh;
use super::tensor::{Matrix, contract, place, powers, shift};
use crate::formula::{Enclosure, Monomials, Series};

/// The tail is tried if an error's enclosure is wider than this share of the error.
const MAX_RELATIVE_WIDTH: f64 = 1e-4;

pub(super) struct Patch<'a> {
    function: &'a CheckedFunction,
    mesh: Mesh,
    /// The patch's number along each axis.
    index: Vec<usize>,
    /// The values at the nodes: the tail's if there is one, and else the function's.
    values: Vec<Enclosure>,
    tail: Option<Tail>,
}

/// A polynomial about the patch's middle.
struct Tail {
    side: usize,
    coefficients: Vec<Enclosure>,
    /// Encloses the difference between the tail's interpolation error and the function's.
    slack: Enclosure,
}

/// The error on a box within a patch.
pub(super) struct BoxError {
    pub(super) at_centre: Enclosure,
    /// An upper bound on the error's size over the box.
    pub(super) bound: f64,
    /// How much is to be gained by halving the box along each axis.
    pub(super) scores: Vec<f64>,
}

impl<'a> Patch<'a> {
    /// `None` where the axes are too many. Errors much below `resolution` need not be resolved.
    pub(super) fn new(
        function: &'a CheckedFunction,
        mesh: Mesh,
        index: Vec<usize>,
        resolution: f64,
        work: &mut u64,
    ) -> Option<Self> {
        function.monomials.as_ref()?;
        let (nodes, axes) = (mesh.degree + 1, index.len());
        let mut patch = Self { function, mesh, index, values: Vec::new(), tail: None };
        for number in 0..nodes.pow(axes as u32) {
            let digit = |axis: usize| number / nodes.pow((axes - 1 - axis) as u32) % nodes;
            let node: Vec<Enclosure> =
                (0..axes).map(|axis| Enclosure::count(digit(axis))).collect();
            patch.values.push(function.value(&patch.positions(&node), work));
            *work += 20;
        }
        let probe = patch.error_at(&patch.likely_worst(), work);
        if probe.width() > MAX_RELATIVE_WIDTH * probe.least_magnitude().max(resolution)
            && let Some(tail) = patch.tail(work).filter(|tail| tail.slack.width() < probe.width())
        {
            let at_node = |node: usize| powers(Enclosure::count(node) - patch.middle(), tail.side);
            let at_nodes: Matrix = (0..nodes).map(at_node).collect();
            patch.values = contract(&tail.coefficients, &vec![at_nodes; axes], work);
            patch.tail = Some(tail);
        }
        Some(patch)
    }

    fn middle(&self) -> Enclosure {
        Enclosure::count(self.mesh.degree) * 0.5
    }

    /// Where the error would be largest if the derivatives were constant.
    pub(super) fn likely_worst(&self) -> Vec<f64> {
        vec![self.function.extremes[self.mesh.degree - 1].0; self.index.len()]
    }

    /// The box of all the cells that the patch serves.
    pub(super) fn whole(&self) -> Vec<Enclosure> {
        let served = self.index.iter().map(|patch| self.mesh.served(*patch));
        served.map(|cells| Enclosure::new(cells.start as f64, cells.end as f64)).collect()
    }

    /// Converts a box from the patch's cells to the coordinates of the unit cube.
    pub(super) fn positions(&self, part: &[Enclosure]) -> Vec<Enclosure> {
        self.index.iter().zip(part).map(|(patch, side)| self.mesh.position(*patch, *side)).collect()
    }

    /// The function's Taylor coefficients, in cells: those of the highest order over `part`, and the
    /// others at `centre`. By Taylor's theorem, their polynomial holds the function on `part`.
    fn expansion(
        &self,
        centre: &[Enclosure],
        part: &[Enclosure],
        monomials: &Monomials,
        work: &mut u64,
    ) -> (Vec<Enclosure>, Series) {
        let [at_centre, over_part] =
            self.function.series(&self.positions(centre), &self.positions(part), monomials, work);
        let mut coefficients = Vec::with_capacity(monomials.count());
        for (order, scale) in
            powers(self.mesh.step(), monomials.order() + 1).into_iter().enumerate()
        {
            let series = if order == monomials.order() { &over_part } else { &at_centre };
            coefficients.extend(
                monomials.of_degree(order).map(|number| series.coefficient(number) * scale),
            );
        }
        *work += 8 * monomials.count() as u64;
        (coefficients, over_part)
    }

    fn tail(&self, work: &mut u64) -> Option<Tail> {
        let (monomials, axes) = (self.function.tail_monomials()?, self.index.len());
        let (side, whole) = (monomials.order(), self.middle() * 2.0 * Enclosure::UNIT);
        let (terms, _) =
            self.expansion(&vec![self.middle(); axes], &vec![whole; axes], monomials, work);
        let mut coefficients = vec![Enclosure::ZERO; side.pow(axes as u32)];
        let highest = monomials.of_degree(side);
        for (number, term) in terms[..highest.start].iter().enumerate() {
            let exponents = monomials.exponents(number);
            if exponents.iter().any(|exponent| usize::from(*exponent) > self.mesh.degree) {
                coefficients[place(exponents, side)] = *term;
            }
        }
        let remainder = terms[highest].iter().map(|term| term.abs()).sum::<Enclosure>()
            * self.middle().powi(side as i32);
        let slack = remainder * (self.function.lebesgue_power(axes) + Enclosure::ONE);
        Some(Tail { side, coefficients, slack: Enclosure::within(slack.upper) })
    }

    fn interpolant(&self, centre: &[f64], side: usize, work: &mut u64) -> Vec<Enclosure> {
        let bases: Vec<_> = centre.iter().map(|u| self.function.basis(*u, side, work)).collect();
        contract(&self.values, &bases, work)
    }

    /// The interpolant less the function.
    pub(super) fn error_at(&self, point: &[f64], work: &mut u64) -> Enclosure {
        let sides: Vec<Enclosure> = point.iter().copied().map(Enclosure::point).collect();
        let value = match &self.tail {
            None => self.function.value(&self.positions(&sides), work),
            Some(tail) => {
                let rows: Vec<_> =
                    sides.iter().map(|u| [powers(*u - self.middle(), tail.side)]).collect();
                contract(&tail.coefficients, &rows, work)[0] + tail.slack
            }
        };
        self.interpolant(point, 1, work)[0] - value
    }

    pub(super) fn error_on(&self, part: &[Enclosure], work: &mut u64) -> BoxError {
        let monomials = self
            .function
            .monomials
            .as_ref()
            .expect("a patch is made only where there are monomials");
        let side = self.tail.as_ref().map_or(monomials.order() + 1, |tail| tail.side);
        let centre: Vec<Enclosure> = part.iter().map(|side| side.centre()).collect();
        let mut reach: Vec<_> =
            part.iter().zip(&centre).map(|(u, centre)| [powers(*u - *centre, side)]).collect();
        *work += (20 * side * part.len()) as u64;
        let mut error =
            self.interpolant(&part.iter().map(|u| u.middle()).collect::<Vec<_>>(), side, work);
        let (mut crude, mut slack) = (f64::INFINITY, Enclosure::ZERO);
        if let Some(tail) = &self.tail {
            let shifts: Vec<Matrix> =
                centre.iter().map(|u| shift(*u - self.middle(), side)).collect();
            let terms = contract(&tail.coefficients, &shifts, work);
            error.iter_mut().zip(terms).for_each(|(error, term)| *error = *error - term);
            *work += (4 * side * side * part.len() + 2 * error.len()) as u64;
            slack = tail.slack;
        } else {
            let (terms, over_part) = self.expansion(&centre, part, monomials, work);
            crude = (contract(&error, &reach, work)[0] - over_part.value()).magnitude();
            for (number, term) in terms.into_iter().enumerate() {
                let error = &mut error[place(monomials.exponents(number), side)];
                *error = *error - term;
            }
        }
        let at_centre = std::mem::replace(&mut error[0], Enclosure::ZERO) + slack;
        let change = contract(&error, &reach, work)[0];
        let bound = (at_centre + change).magnitude();
        if bound >= crude {
            return BoxError {
                at_centre,
                bound: crude,
                scores: part.iter().map(|u| u.width()).collect(),
            };
        }
        let gain = |axis: usize| {
            let whole = std::mem::replace(&mut reach[axis], [powers(Enclosure::ZERO, side)]);
            let rest = contract(&error, &reach, work)[0];
            reach[axis] = whole;
            change.width() - rest.width()
        };
        // Splitting cannot sharpen what rounding has blurred.
        let open = if change.width() > at_centre.width() / 8.0 { part.len() } else { 0 };
        BoxError { at_centre, bound, scores: (0..open).map(gain).collect() }
    }
}
