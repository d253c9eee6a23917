//! Algorithm 1 as printed, point by point, on the grid with its end point restored.

use super::{Nodes, Number, Region, tuples};
use crate::grid::{AxisKind, Grid};

/// A grid's nodes and patches, in exact numbers.
#[derive(Debug, Clone)]
pub(crate) struct ExactGrid<T> {
    axes: Vec<ExactAxis<T>>,
}

#[derive(Debug, Clone)]
struct ExactAxis<T> {
    nodes: Vec<T>,
    /// Each patch's first and last node, in order. A level of a discrete axis is both.
    patches: Vec<(usize, usize)>,
}

impl<T: Number> ExactAxis<T> {
    fn new(kind: &AxisKind) -> Self {
        match kind {
            AxisKind::Continuous(lattice) => {
                let (m, l) = (lattice.cells(), lattice.degree());
                let regular = (1..m.div_ceil(l)).map(|u| (l * (u - 1), l * u));
                let nodes = Nodes::equispaced(&T::int(0), &T::int(1), m).0;
                Self { nodes, patches: regular.chain([(m - l, m)]).collect() }
            }
            AxisKind::Discrete(levels) => Self {
                nodes: levels.iter().map(|&level| from_float(level)).collect(),
                patches: (0..levels.len()).map(|level| (level, level)).collect(),
            },
        }
    }

    /// The first patch whose half-open interval holds `x`, or else the one that ends there.
    fn patch_of(&self, x: &T) -> (usize, usize) {
        let holds =
            |&&(first, last): &&(usize, usize)| self.nodes[first] <= *x && *x < self.nodes[last];
        let ends = || self.patches.iter().find(|patch| self.nodes[patch.1] == *x);
        *self.patches.iter().find(holds).or_else(ends).expect("the point lies on the grid")
    }
}

/// A finite float, exactly.
pub(crate) fn from_float<T: Number>(value: f64) -> T {
    T::from_finite(value).expect("a finite number")
}

/// One gradient: `(x, theta)` to a vector.
pub(crate) type Gradient<'a, T> = &'a dyn Fn(&[T], &[T]) -> Vec<T>;

impl<T: Number> ExactGrid<T> {
    pub(crate) fn new(grid: &Grid) -> Self {
        Self { axes: grid.axes().iter().map(|axis| ExactAxis::new(axis.kind())).collect() }
    }

    fn sizes(&self) -> Vec<usize> {
        self.axes.iter().map(|axis| axis.nodes.len()).collect()
    }

    /// Every node, in the order of their numbers.
    pub(crate) fn nodes(&self) -> Vec<Vec<T>> {
        let point = |node: Vec<usize>| {
            self.axes.iter().zip(node).map(|(axis, i)| axis.nodes[i].clone()).collect()
        };
        tuples(&self.sizes()).into_iter().map(point).collect()
    }

    /// Every patch's box.
    pub(crate) fn patches(&self) -> Vec<Region<T>> {
        let side = |(axis, patch): (&ExactAxis<T>, usize)| {
            let (first, last) = axis.patches[patch];
            (axis.nodes[first].clone(), axis.nodes[last].clone())
        };
        let counts: Vec<usize> = self.axes.iter().map(|axis| axis.patches.len()).collect();
        tuples(&counts)
            .into_iter()
            .map(|patch| Region(self.axes.iter().zip(patch).map(side).collect()))
            .collect()
    }

    /// Lines 10 and 11: the numbers of the nodes in the point's patch, each with `psi(point)`.
    pub(crate) fn basis(&self, point: &[T]) -> Vec<(usize, T)> {
        let mut basis = vec![(0, T::int(1))];
        for (axis, x) in self.axes.iter().zip(point) {
            let (first, last) = axis.patch_of(x);
            let nodes = Nodes(axis.nodes[first..=last].to_vec());
            let factors: Vec<T> = (0..nodes.0.len()).map(|i| nodes.basis_at(i, x)).collect();
            let extend = |(number, psi): &(usize, T)| {
                let (base, psi) = (number * axis.nodes.len(), psi.clone());
                (first..).zip(&factors).map(move |(i, factor)| (base + i, psi.clone() * factor))
            };
            basis = basis.iter().flat_map(extend).collect();
        }
        basis
    }

    /// Lines 9 to 11: the mean over the data of the interpolants of vectors `queried` at every node.
    pub(crate) fn estimate(&self, data: &[Vec<T>], queried: &[Vec<T>]) -> Vec<T> {
        let mut sum = vec![T::int(0); queried[0].len()];
        for point in data {
            let basis = self.basis(point);
            for (i, sum) in sum.iter_mut().enumerate() {
                *sum = T::total(basis.iter().map(|(node, psi)| psi.clone() * &queried[*node][i]))
                    + &*sum;
            }
        }
        sum.into_iter().map(|sum| sum / &T::count(data.len())).collect()
    }

    /// Lines 8 to 12: one iteration.
    pub(crate) fn iterate(
        &self,
        data: &[Vec<T>],
        gradient: Gradient<'_, T>,
        step: &T,
        theta: &[T],
    ) -> Vec<T> {
        let queried: Vec<Vec<T>> = self.nodes().iter().map(|node| gradient(node, theta)).collect();
        let estimate = self.estimate(data, &queried);
        theta
            .iter()
            .zip(estimate)
            .map(|(theta, estimate)| theta.clone() - &(estimate * step))
            .collect()
    }
}
