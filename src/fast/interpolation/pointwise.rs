//! The interpolant at one point, from only the nodes that count there.
//!
//! The kernels multiply every node of a patch, and 0 times a NaN or an infinity is a NaN. So in a table that
//! holds such values, each result that is not finite is worked out again here.

use crate::fast::basis::Basis;
use crate::fast::layout::Layout;
use crate::fast::locate::Scale;
use crate::fast::simd::{Kernel, Lanes, Vector};

pub(super) struct Pointwise<'a> {
    pub(super) layout: &'a Layout,
    /// Each node's own value comes first in its line.
    pub(super) lines: &'a [Vector],
    /// Already checked to lie within the grid.
    pub(super) point: &'a [f64],
}

/// For each axis, the nodes whose basis value is not zero: `(offset in the node's number, basis value)`.
type Factors = [Vec<(usize, f64)>];

impl Pointwise<'_> {
    fn sum(&self, first_node: usize, factors: &Factors) -> f64 {
        let Some((axis, rest)) = factors.split_first() else {
            return self.lines[first_node * self.layout.inner_vectors()][0];
        };
        axis.iter().map(|&(offset, basis)| basis * self.sum(first_node + offset, rest)).sum()
    }
}

impl Kernel for Pointwise<'_> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> f64 {
        let (mut factors, mut basis) = (Vec::new(), Basis::large(zero));
        for ruler in &self.layout.rulers {
            let (x, cells) = (self.point[ruler.column], ruler.cells as f64);
            let (nearest, stride) = ((x * cells).round(), ruler.strides.node as usize);
            // A node such as 1/3 is no `f64`. The coordinate at which the function was called stands for it.
            if nearest / cells == x {
                factors.push(vec![(nearest as usize * stride, 1.0)]);
                continue;
            }
            let (x, scale) = (zero.splat(x), Scale::new(zero, ruler));
            let (_, start) = scale.locate(x, ruler.degree, self.layout.tiling);
            let nodes =
                (start.lanes()[0] as usize..).zip(basis.at([x, scale.cells, start], ruler.degree));
            factors.push(nodes.map(|(node, value)| (node * stride, value.lanes()[0])).collect());
        }
        for levels in &self.layout.levels {
            let level = levels.values.partition_point(|&level| level < self.point[levels.column]);
            factors.push(vec![(level * levels.strides.node as usize, 1.0)]);
        }
        self.sum(0, &factors)
    }
}
