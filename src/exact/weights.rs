//! The exact weights of a stream of `f64` rows.

use std::collections::{BTreeMap, HashMap};

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::dyadic::Dyadic;
use super::{Rational, factorial, integer, tuples};
use crate::grid::{AxisKind, Grid};

/// One node's weight.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct ExactWeight {
    /// The mean of its basis function.
    pub(crate) weight: Rational,
    /// The mean of that function's absolute value.
    pub(crate) absolute: Rational,
    /// The rows in its patches.
    pub(crate) rows: u64,
}

#[derive(Debug, Default)]
struct Patch {
    rows: u64,
    /// For each node, the sum of its positive terms and that of its negative ones.
    sums: Vec<[Dyadic; 2]>,
}

/// Sums each node's basis function, times the factorial of each axis's degree.
#[derive(Debug)]
pub(crate) struct ExactWeights {
    grid: Grid,
    /// Keyed by a patch's first node on each axis. The sums are exact, so the order does not matter.
    patches: HashMap<Vec<usize>, Patch>,
}

fn degree(kind: &AxisKind) -> usize {
    match kind {
        AxisKind::Continuous(lattice) => lattice.degree(),
        AxisKind::Discrete(_) => 0,
    }
}

/// The patch's first node, and `degree! * phi_i(x)` for each of its nodes, over `2^shift`.
fn on_axis(kind: &AxisKind, x: f64) -> (usize, Vec<BigInt>, usize) {
    let lattice = match kind {
        AxisKind::Continuous(lattice) => lattice,
        AxisKind::Discrete(levels) => {
            return (levels.partition_point(|&level| level < x), vec![1.into()], 0);
        }
    };
    let (n, Dyadic { numerator, shift }) = (lattice.degree(), Dyadic::new(x));
    let position = numerator * lattice.cells();
    let cell = (&position >> shift).to_usize().expect("x is at most 1");
    let first = (cell - cell % n).min(lattice.cells() - n);
    let factors: Vec<BigInt> =
        (0..=n).map(|j| &position - (BigInt::from(first + j) << shift)).collect();
    let scaled_basis = |i: usize| {
        let product: BigInt = factors[..i].iter().chain(&factors[i + 1..]).product();
        product * num_integer::binomial(n, i) * if (n - i).is_multiple_of(2) { 1 } else { -1 }
    };
    (first, (0..=n).map(scaled_basis).collect(), n * shift)
}

impl ExactWeights {
    pub(crate) fn new(grid: &Grid) -> Self {
        Self { grid: grid.clone(), patches: HashMap::new() }
    }

    /// Adds a row that lies on the grid.
    pub(crate) fn add(&mut self, row: &[f64]) {
        let (mut corner, mut terms, mut shift) = (Vec::new(), vec![BigInt::from(1)], 0);
        for (axis, &x) in self.grid.axes().iter().zip(row) {
            let (first, basis, bits) = on_axis(axis.kind(), x);
            corner.push(first);
            terms = terms.iter().flat_map(|term| basis.iter().map(move |phi| term * phi)).collect();
            shift += bits;
        }
        let patch = self.patches.entry(corner).or_default();
        patch.rows += 1;
        patch.sums.resize_with(terms.len(), Default::default);
        for (sums, term) in patch.sums.iter_mut().zip(terms) {
            sums[usize::from(term.sign() == Sign::Minus)].add(term, shift);
        }
    }

    /// The weights by node number. With `without_sparse`, patches of fewer rows than nodes give none.
    pub(crate) fn finish(&self, without_sparse: bool) -> BTreeMap<u64, ExactWeight> {
        let axes = self.grid.axes();
        let rows: u64 = self.patches.values().map(|patch| patch.rows).sum();
        let divisor = integer(
            axes.iter().map(|axis| factorial(degree(axis.kind()))).product::<BigInt>() * rows,
        );
        let steps = tuples(&axes.iter().map(|axis| degree(axis.kind()) + 1).collect::<Vec<_>>());
        let mut weights = BTreeMap::<u64, ExactWeight>::new();
        for (corner, patch) in &self.patches {
            if without_sparse && patch.rows < steps.len() as u64 {
                continue;
            }
            for (step, [positive, negative]) in steps.iter().zip(&patch.sums) {
                let indices = corner.iter().zip(step).map(|(first, i)| (first + i) as u64);
                let node = axes
                    .iter()
                    .zip(indices)
                    .fold(0, |node, (axis, i)| node * axis.nodes() as u64 + i);
                let (positive, negative) =
                    (positive.exact() / &divisor, negative.exact() / &divisor);
                let entry = weights.entry(node).or_default();
                entry.weight += &positive + &negative;
                entry.absolute += positive - negative;
                entry.rows += patch.rows;
            }
        }
        weights
    }
}
