//! The largest partial derivative of one order, over a box.
//!
//! On each part of the box a derivative is enclosed directly, and by the mean value theorem from
//! the part's centre. A part shrinks to a face where the next derivatives show the way up.

use super::enclosure::{Enclosure, Monomials, Products, Series};
use super::program::Program;
use super::search::{Goal, Search, centre, halves, shares};

/// The work of one derivative's slope along one axis.
const SLOPE_WORK: u64 = 8;

/// The derivatives of one order, in the data, of some programs of one output each.
pub(super) struct Derivatives<'a> {
    programs: &'a [Program],
    whole: &'a [Enclosure],
    /// The supremum is of the derivatives times each of these.
    signs: &'a [f64],
    /// The inputs that matter: the columns that are read, and then the parameters that vary.
    axes: Vec<usize>,
    /// In those columns, up to the order.
    narrow: Monomials,
    /// In all the axes and to one order more, unless those are too many.
    wide: Option<Monomials>,
    /// Each derivative's monomial in `narrow` and in `wide`, and its factorial.
    wanted: Vec<(usize, usize, Enclosure)>,
}

/// What a search found.
pub(super) struct Peak {
    pub(super) height: Enclosure,
    /// The point of the highest value met, or one at which a derivative overflows.
    pub(super) point: Vec<Enclosure>,
    pub(super) overflows: bool,
    pub(super) work: u64,
}

struct Part {
    program: usize,
    /// The parts to look at next, which hold this one's supremum. Empty where it cannot be split.
    successors: Vec<Vec<Enclosure>>,
}

/// One signed derivative on one part.
struct Candidate {
    bound: f64,
    /// Along each axis. Empty where they are not known.
    slopes: Vec<Enclosure>,
}

impl<'a> Derivatives<'a> {
    /// `None` where there are too many of them.
    pub(super) fn new(
        programs: &'a [Program],
        whole: &'a [Enclosure],
        order: usize,
        signs: &'a [f64],
    ) -> Option<Self> {
        let columns = programs.first()?.shape.columns;
        let mut axes: Vec<usize> = programs.iter().flat_map(Program::inputs).collect();
        axes.retain(|axis| *axis < columns || whole[*axis].width() > 0.0);
        axes.sort_unstable();
        axes.dedup();
        let narrow = Monomials::new(axes.partition_point(|axis| *axis < columns), order)?;
        let wide = Monomials::new(axes.len(), order + 1);
        let wanted = narrow.of_degree(order).map(|number| {
            let in_wide =
                wide.as_ref().map_or(number, |wide| wide.number(narrow.exponents(number)));
            (number, in_wide, narrow.factorial(number))
        });
        Some(Self { programs, whole, signs, axes, wanted: wanted.collect(), narrow, wide })
    }

    pub(super) fn peak(&self, goal: Goal, budget: u64) -> Peak {
        let mut search = Search::new(goal, budget);
        let mut peak = Peak {
            height: Enclosure::ENTIRE,
            point: centre(self.whole),
            overflows: false,
            work: 0,
        };
        for program in 0..self.programs.len() {
            self.visit(&mut search, &mut peak, program, self.whole, f64::INFINITY);
        }
        while let Some((bound, Part { program, successors })) = search.next() {
            if successors.is_empty() || peak.overflows {
                search.settle(bound);
            }
            for successor in successors {
                self.visit(&mut search, &mut peak, program, &successor, bound);
            }
        }
        Peak { height: search.supremum(), work: search.work, ..peak }
    }

    fn expand(
        &self,
        program: usize,
        region: &[Enclosure],
        monomials: &Monomials,
        work: &mut u64,
    ) -> Series {
        let axes = &self.axes[..monomials.variables()];
        self.programs[program].expand(region, axes, monomials, work).swap_remove(0)
    }

    /// Notes the derivatives at a point, and returns the series there.
    fn sample(
        &self,
        search: &mut Search<Part>,
        peak: &mut Peak,
        program: usize,
        point: &[Enclosure],
    ) -> Series {
        let series = self.expand(program, point, &self.narrow, &mut search.work);
        for (number, _, factorial) in &self.wanted {
            let value = series.coefficient(*number) * *factorial;
            let highest =
                self.signs.iter().map(|sign| (value * *sign).lower).fold(f64::MIN, f64::max);
            if (search.reach(highest) || !value.is_finite()) && !peak.overflows {
                (peak.point, peak.overflows) = (point.to_vec(), !value.is_finite());
            }
        }
        series
    }

    fn visit(
        &self,
        search: &mut Search<Part>,
        peak: &mut Peak,
        program: usize,
        region: &[Enclosure],
        known: f64,
    ) {
        let middle = centre(region);
        let at_centre = self.sample(search, peak, program, &middle);
        let over_part = self.expand(
            program,
            region,
            self.wide.as_ref().unwrap_or(&self.narrow),
            &mut search.work,
        );
        let mut candidates = Vec::new();
        for &(number, in_wide, factorial) in &self.wanted {
            let mut range = over_part.coefficient(in_wide);
            search.work += SLOPE_WORK;
            if (range * factorial).magnitude() <= search.reached() {
                continue;
            }
            let slopes = self.slopes(&over_part, in_wide);
            search.work += SLOPE_WORK * (slopes.len() as u64 + 4);
            if self.wide.is_some() {
                let mut change = Products::default();
                for (slope, axis) in slopes.iter().zip(&self.axes) {
                    change.add(*slope, region[*axis] - middle[*axis]);
                }
                range = range.meet(at_centre.coefficient(number) + change.total());
            }
            for sign in self.signs {
                let bound = (range * factorial * *sign).upper;
                if bound > search.reached() {
                    let slopes = slopes.iter().map(|slope| *slope * *sign).collect();
                    candidates.push(Candidate { bound, slopes });
                }
            }
        }
        let Some(top) = candidates.iter().max_by(|a, b| a.bound.total_cmp(&b.bound)) else {
            return;
        };
        let successors = match self.face(region, &candidates) {
            Some(face) => vec![face],
            None => self.split(region, top).map_or_else(Vec::new, Vec::from),
        };
        search.offer(top.bound.min(known), Part { program, successors });
    }

    fn slopes(&self, series: &Series, number: usize) -> Vec<Enclosure> {
        let Some(wide) = &self.wide else { return Vec::new() };
        let slope = |(variable, exponent): (usize, &u8)| {
            series.coefficient(wide.times(number, variable)) * (f64::from(*exponent) + 1.0)
        };
        wide.exponents(number).iter().enumerate().map(slope).collect()
    }

    /// A face of the part towards which every candidate rises.
    fn face(&self, region: &[Enclosure], candidates: &[Candidate]) -> Option<Vec<Enclosure>> {
        let mut face = region.to_vec();
        for (variable, axis) in self.axes.iter().enumerate() {
            let slopes = candidates.iter().map(|candidate| candidate.slopes.get(variable).copied());
            let slope = slopes.reduce(|a, b| Some(a?.hull(b?)))??;
            let Enclosure { lower, upper } = region[*axis];
            if slope.lower >= 0.0 && upper.is_finite() {
                face[*axis] = Enclosure::point(upper);
            } else if slope.upper <= 0.0 && lower.is_finite() {
                face[*axis] = Enclosure::point(lower);
            }
        }
        (face != region).then_some(face)
    }

    /// Along the axis on which the highest candidate may change most.
    fn split(&self, region: &[Enclosure], top: &Candidate) -> Option<[Vec<Enclosure>; 2]> {
        if top.slopes.is_empty() || !top.slopes.iter().all(|slope| slope.is_finite()) {
            return halves(region, shares(region, self.whole, &self.axes));
        }
        let change = |(axis, slope): (&usize, &Enclosure)| {
            (*axis, slope.magnitude() * region[*axis].width())
        };
        halves(region, self.axes.iter().zip(&top.slopes).map(change))
    }
}
