//! The largest partial derivative of one order, over a box.
//!
//! It is branch and bound with a monotonicity test: where the derivatives of the next order keep one
//! sign along an axis, the maximum lies on a face of the part, and only that face is searched.

use super::search::{Goal, Search, centre, halves, shares};
use crate::formula::enclosure::{Enclosure, Monomials, Series};
use crate::formula::program::Program;

/// The work of one derivative's slope along one axis.
const SLOPE_WORK: u64 = 8;

/// The most coefficients in the series of all of a program's nodes, which take 16 bytes each.
const MAX_COEFFICIENTS: usize = 1 << 23;

/// The derivatives of one order, in the data, of some programs of one output each.
pub(crate) struct Derivatives<'a> {
    programs: &'a [Program],
    whole: &'a [Enclosure],
    /// The supremum is of the derivatives times each of these.
    signs: &'a [f64],
    /// The inputs that matter: the columns that are read, and then the parameters that vary.
    axes: Vec<usize>,
    /// In all the axes and up to one order more, which gives slopes. If that makes too many, only in the
    /// data's columns and up to the order itself.
    monomials: Monomials,
    has_slopes: bool,
    /// Each derivative's monomial, and its factorial.
    wanted: Vec<(usize, Enclosure)>,
}

/// What a search found.
pub(crate) struct Peak {
    pub(crate) height: Enclosure,
    /// The point of the highest value met, or one at which a derivative overflows.
    pub(crate) point: Vec<Enclosure>,
    pub(crate) overflows: bool,
    pub(crate) work: u64,
}

struct Part {
    program: usize,
    /// The halves or the face to search next. Empty where the part cannot be split.
    successors: Vec<Vec<Enclosure>>,
}

/// One signed derivative on one part.
struct Candidate {
    bound: f64,
    /// Along each axis. Empty where they are not known.
    slopes: Vec<Enclosure>,
}

impl<'a> Derivatives<'a> {
    /// `None` where the derivatives of this order are too many to enclose.
    pub(crate) fn new(
        programs: &'a [Program],
        whole: &'a [Enclosure],
        order: usize,
        signs: &'a [f64],
    ) -> Option<Self> {
        let columns = programs.first()?.layout.columns;
        let mut axes: Vec<usize> = programs.iter().flat_map(Program::inputs).collect();
        axes.retain(|axis| *axis < columns || whole[*axis].width() > 0.0);
        axes.sort_unstable();
        axes.dedup();
        let columns = axes.partition_point(|axis| *axis < columns);
        let nodes = programs.iter().map(|program| program.nodes.len()).max()?;
        let fitting = |variables: usize, order: usize, most: usize| {
            Monomials::new(variables, order).filter(|monomials| monomials.count() * nodes <= most)
        };
        // Slopes pay only where many parts can be afforded.
        let monomials = fitting(axes.len(), order + 1, MAX_COEFFICIENTS / 8)
            .or_else(|| fitting(columns, order, MAX_COEFFICIENTS))?;
        let in_data = |number: &usize| {
            monomials.exponents(*number)[columns..].iter().all(|exponent| *exponent == 0)
        };
        let wanted = monomials
            .of_degree(order)
            .filter(in_data)
            .map(|number| (number, monomials.factorial(number)));
        let has_slopes = monomials.order() > order;
        Some(Self { programs, whole, signs, axes, wanted: wanted.collect(), monomials, has_slopes })
    }

    pub(crate) fn peak(&self, goal: Goal, budget: u64) -> Peak {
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

    /// The series at a part's centre, and over it.
    fn expand(
        &self,
        program: &Program,
        centre: &[Enclosure],
        region: &[Enclosure],
        work: &mut u64,
    ) -> [Series; 2] {
        let (monomials, axes) = (&self.monomials, &self.axes[..self.monomials.variables()]);
        if self.has_slopes {
            return program.expand_about(centre, region, axes, monomials, work);
        }
        [centre, region].map(|region| program.expand(region, axes, monomials, work).swap_remove(0))
    }

    /// Raises the search's lower bound by the derivatives at a point, and notes an overflow there.
    fn sample(
        &self,
        search: &mut Search<Part>,
        peak: &mut Peak,
        series: &Series,
        point: &[Enclosure],
    ) {
        for (number, factorial) in &self.wanted {
            let value = series.coefficient(*number) * *factorial;
            let highest =
                self.signs.iter().map(|sign| (value * *sign).lower).fold(f64::MIN, f64::max);
            if (search.reach(highest) || !value.is_finite()) && !peak.overflows {
                (peak.point, peak.overflows) = (point.to_vec(), !value.is_finite());
            }
        }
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
        let [at_centre, over_part] =
            self.expand(&self.programs[program], &middle, region, &mut search.work);
        self.sample(search, peak, &at_centre, &middle);
        let (mut candidates, sloped) =
            (Vec::new(), if self.has_slopes { self.axes.len() } else { 0 });
        for &(number, factorial) in &self.wanted {
            for &sign in self.signs {
                let bound = (over_part.coefficient(number) * factorial * sign).upper;
                search.work += SLOPE_WORK;
                if bound > search.reached() {
                    let slope =
                        |variable| over_part.slope(number, variable, &self.monomials) * sign;
                    candidates.push(Candidate { bound, slopes: (0..sloped).map(slope).collect() });
                    search.work += SLOPE_WORK * sloped as u64;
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

    /// Halves the part along the axis on which the highest candidate may change most.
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
