//! Branch and bound: encloses a supremum by splitting, always, the part whose bound is highest.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::formula::enclosure::Enclosure;

/// The work charged for putting a part on the heap.
const PART_WORK: u64 = 60;

/// When a search has found enough.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Goal {
    /// When the ends are within 0.1% of each other, or 5% once a sixteenth of the budget is gone.
    Value,
    /// The same, or when the supremum is at most this.
    ValueAbove(f64),
    /// When it is known whether the supremum is at most this.
    Side(f64),
}

fn is_within(share: f64, lower: f64, upper: f64) -> bool {
    lower.is_finite() && upper - lower <= share * lower.abs()
}

/// Whether the ends are within 5% of each other.
pub(crate) fn is_close(ends: Enclosure) -> bool {
    is_within(0.05, ends.lower, ends.upper)
}

struct Ranked<Part> {
    bound: f64,
    /// Among equal bounds the newest goes first, which makes the search depth-first.
    arrival: u64,
    part: Part,
}

impl<Part> Ord for Ranked<Part> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound).then(self.arrival.cmp(&other.arrival))
    }
}

impl<Part> PartialOrd for Ranked<Part> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Part> PartialEq for Ranked<Part> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<Part> Eq for Ranked<Part> {}

/// The state of a search. For each part from [`Search::next`], the caller must either [`offer`](Search::offer)
/// smaller parts that cover it, or [`settle`](Search::settle) its bound as final.
pub(crate) struct Search<Part> {
    parts: BinaryHeap<Ranked<Part>>,
    arrivals: u64,
    /// The highest value seen at a point, and so a lower bound on the supremum.
    reached: f64,
    /// The highest bound of the parts that cannot be split.
    settled: f64,
    goal: Goal,
    budget: u64,
    pub(crate) work: u64,
}

impl<Part> Search<Part> {
    pub(crate) fn new(goal: Goal, budget: u64) -> Self {
        let (reached, settled) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        Self { parts: BinaryHeap::new(), arrivals: 0, reached, settled, goal, budget, work: 0 }
    }

    pub(crate) fn reached(&self) -> f64 {
        self.reached
    }

    /// Notes that the supremum is at least `value`, and returns whether that raised the lower bound.
    pub(crate) fn reach(&mut self, value: f64) -> bool {
        let higher = value > self.reached;
        if higher {
            self.reached = value;
        }
        higher
    }

    pub(crate) fn offer(&mut self, bound: f64, part: Part) {
        self.work += PART_WORK;
        self.arrivals += 1;
        if bound > self.reached {
            self.parts.push(Ranked { bound, arrival: self.arrivals, part });
        }
    }

    pub(crate) fn settle(&mut self, bound: f64) {
        self.settled = self.settled.max(bound);
    }

    /// The part to split and its bound, until the goal is met, the budget is spent or splitting cannot help.
    pub(crate) fn next(&mut self) -> Option<(f64, Part)> {
        let Enclosure { lower, upper } = self.supremum();
        let close = if self.work < self.budget / 16 {
            is_within(0.001, lower, upper)
        } else {
            is_close(self.supremum())
        };
        let met = match self.goal {
            Goal::Value => close,
            Goal::ValueAbove(floor) => close || upper <= floor,
            Goal::Side(level) => upper <= level || lower > level,
        };
        if met || self.work >= self.budget || upper <= self.settled.max(lower) {
            return None;
        }
        self.parts.pop().map(|ranked| (ranked.bound, ranked.part))
    }

    pub(crate) fn supremum(&self) -> Enclosure {
        let open = self.parts.peek().map_or(f64::NEG_INFINITY, |ranked| ranked.bound);
        Enclosure::new(self.reached, open.max(self.settled).max(self.reached))
    }
}

pub(crate) fn centre(region: &[Enclosure]) -> Vec<Enclosure> {
    region.iter().map(|side| side.centre()).collect()
}

/// Halves a box along the axis with the highest score, among the axes that can be halved.
pub(crate) fn halves(
    region: &[Enclosure],
    scores: impl Iterator<Item = (usize, f64)>,
) -> Option<[Vec<Enclosure>; 2]> {
    let open = scores.filter_map(|(axis, score)| Some((axis, score, region[axis].halves()?)));
    let (axis, _, sides) = open.max_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(sides.map(|side| {
        let mut half = region.to_vec();
        half[axis] = side;
        half
    }))
}

/// The share of the `whole` box that a part of it takes, along each of the `axes`.
pub(crate) fn shares<'a>(
    part: &'a [Enclosure],
    whole: &'a [Enclosure],
    axes: &'a [usize],
) -> impl Iterator<Item = (usize, f64)> + 'a {
    axes.iter().map(|axis| (*axis, part[*axis].width() / whole[*axis].width()))
}

/// The supremum of a function that is known only by its enclosures, and depends only on the `axes`.
pub(crate) fn supremum(
    whole: &[Enclosure],
    axes: &[usize],
    (goal, budget): (Goal, u64),
    enclose: &mut dyn FnMut(&[Enclosure], &mut u64) -> Enclosure,
) -> Enclosure {
    let mut search = Search::new(goal, budget);
    let mut visit = |search: &mut Search<_>, part: Vec<Enclosure>, known: f64| {
        let value = enclose(&centre(&part), &mut search.work);
        search.reach(value.lower);
        let bound = enclose(&part, &mut search.work).upper;
        search.offer(bound.min(known), part);
    };
    visit(&mut search, whole.to_vec(), f64::INFINITY);
    while let Some((bound, part)) = search.next() {
        match halves(&part, shares(&part, whole, axes)) {
            Some(halves) => halves.into_iter().for_each(|half| visit(&mut search, half, bound)),
            None => search.settle(bound),
        }
    }
    search.supremum()
}
