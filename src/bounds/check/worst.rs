//! The largest interpolation error on a grid, by branch and bound: over blocks of patches, and then within patches.

use std::ops::Range;
use std::rc::Rc;

use super::blocks::LeadingTerm;
use super::function::CheckedFunction;
use super::mesh::Mesh;
use super::patch::Patch;
use crate::formula::Enclosure;
use crate::formula::search::{Goal, Search, halves};

/// What a search found.
#[derive(Debug, Clone)]
pub(super) struct WorstError {
    pub(super) error: Enclosure,
    /// A point at or near which the lower end is reached.
    pub(super) near: Vec<f64>,
    pub(super) work: u64,
}

enum Part<'a> {
    /// A run of patches along each axis, and the axis to halve, unless it is one patch.
    Block(Vec<Range<usize>>, Option<usize>),
    /// A box within a patch, as its halves.
    Within(Rc<Patch<'a>>, Option<[Vec<Enclosure>; 2]>),
}

struct ErrorSearch<'a> {
    function: &'a CheckedFunction,
    mesh: Mesh,
    search: Search<Part<'a>>,
    near: Vec<f64>,
}

pub(super) fn worst(
    function: &CheckedFunction,
    cells: usize,
    goal: Goal,
    budget: u64,
) -> WorstError {
    let (mesh, axes) = (Mesh { degree: function.degree, cells }, function.axes.len());
    let mut state =
        ErrorSearch { function, mesh, search: Search::new(goal, budget), near: vec![0.5; axes] };
    state.search.reach(0.0);
    if !function.curved.is_empty() {
        state.visit_block(vec![0..mesh.patches(); axes], f64::INFINITY);
    }
    while let Some((bound, part)) = state.search.next() {
        state.split(part, bound);
    }
    WorstError { error: state.search.supremum(), near: state.near, work: state.search.work }
}

impl<'a> ErrorSearch<'a> {
    fn split(&mut self, part: Part<'a>, bound: f64) {
        match part {
            Part::Block(block, Some(axis)) => {
                let Range { start, end } = block[axis];
                for run in [start..start.midpoint(end), start.midpoint(end)..end] {
                    let mut half = block.clone();
                    half[axis] = run;
                    self.visit_block(half, bound);
                }
            }
            Part::Block(block, None) => {
                let (index, resolution) =
                    (block.iter().map(|run| run.start).collect(), self.search.reached());
                match Patch::new(self.function, self.mesh, index, resolution, &mut self.search.work)
                {
                    Some(patch) => self.open(patch, bound),
                    None => self.search.settle(bound),
                }
            }
            Part::Within(patch, Some(halves)) => {
                halves.iter().for_each(|half| self.visit_within(half, Rc::clone(&patch), bound));
            }
            Part::Within(_, None) => self.search.settle(bound),
        }
    }

    fn visit_block(&mut self, block: Vec<Range<usize>>, known: f64) {
        let region: Vec<Enclosure> = block.iter().map(|run| self.mesh.span(run)).collect();
        let leading = LeadingTerm::on(self.function, &region, &mut self.search.work);
        // No patch of a run serves more cells than its first.
        let first_cell = |axis: usize| self.mesh.served(block[axis].start).start;
        let error = leading.error(self.function, self.mesh.step(), first_cell);
        self.search.work += (100 + 16 * self.mesh.degree as u64) * block.len() as u64;
        if self.search.reach(error.lower) {
            self.near = region.iter().map(|side| side.middle()).collect();
        }
        let open = (0..block.len()).filter(|axis| block[*axis].len() > 1);
        let axis = open.max_by(|a, b| leading.scores[*a].total_cmp(&leading.scores[*b]));
        self.search.offer(error.upper.min(known), Part::Block(block, axis));
    }

    /// Starts to search a patch. Its middle may be a node, where the error is 0, so another point is sampled too.
    fn open(&mut self, patch: Patch<'a>, known: f64) {
        let point = patch.likely_worst();
        let error = patch.error_at(&point, &mut self.search.work);
        self.note(error, &patch, &point.into_iter().map(Enclosure::point).collect::<Vec<_>>());
        self.visit_within(&patch.whole(), Rc::new(patch), known);
    }

    /// Raises the search's lower bound by the error at the centre of a part.
    fn note(&mut self, error: Enclosure, patch: &Patch<'_>, part: &[Enclosure]) {
        if self.search.reach(error.least_magnitude()) {
            self.near = patch.positions(part).iter().map(|side| side.middle()).collect();
        }
    }

    fn visit_within(&mut self, part: &[Enclosure], patch: Rc<Patch<'a>>, known: f64) {
        let local = patch.error_on(part, &mut self.search.work);
        self.note(local.at_centre, &patch, part);
        let halves = halves(part, local.scores.into_iter().enumerate());
        self.search.offer(local.bound.min(known), Part::Within(patch, halves));
    }
}
