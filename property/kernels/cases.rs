//! Grids, and points that crowd around their nodes and patch edges.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::exact::Number;
use crate::exact::algorithm::from_float;
use crate::grid::AxisKind;
use crate::{Axis, Grid, Lattice, Points};

pub(super) fn axis(degree: usize, cells: usize) -> Axis {
    Axis::continuous(Lattice::with_cells(degree, cells).unwrap())
}

/// One degree on up to four axes, as the unrolled kernels take, or any degrees on two. Either may have labels among them.
pub(super) fn grids() -> impl Strategy<Value = Grid> {
    let uniform = (1_usize..=3, vec(0_usize..5, 1..=4)).prop_map(|(degree, more)| {
        more.into_iter()
            .take(if degree == 1 { 4 } else { 3 })
            .map(|more| axis(degree, degree + more))
            .collect::<Vec<_>>()
    });
    let mixed = (
        1..=Lattice::MAX_DEGREE,
        0_usize..40,
        proptest::option::of((1_usize..=4, 0_usize..7)),
        any::<bool>(),
    );
    let mixed = mixed.prop_map(|(degree, more, second, swap)| {
        let mut axes: Vec<_> = [(degree, more)]
            .into_iter()
            .chain(second)
            .map(|(degree, more)| axis(degree, degree + more))
            .collect();
        axes.rotate_left(usize::from(swap));
        axes
    });
    (prop_oneof![uniform, mixed], vec((0_usize..5, 1_usize..=3), 0..=2)).prop_map(
        |(mut axes, discrete)| {
            for (position, levels) in discrete {
                axes.insert(
                    position.min(axes.len()),
                    Axis::discrete(&[0.75, -2.0, 1.0][..levels]).unwrap(),
                );
            }
            Grid::new(axes).unwrap()
        },
    )
}

fn coordinates(axis: &Axis) -> BoxedStrategy<f64> {
    match axis.kind() {
        AxisKind::Discrete(levels) => proptest::sample::select(levels.clone()).boxed(),
        &AxisKind::Continuous(lattice) => {
            let (cells, degree) = (lattice.cells(), lattice.degree());
            let nodes = prop_oneof![
                Just(cells),
                Just(cells - degree),
                (0..=cells / degree).prop_map(move |patch| patch * degree),
                0..=cells
            ];
            let beside = (nodes, 0..3_usize).prop_map(move |(node, side)| {
                let x = node as f64 / cells as f64;
                [x, x.next_down(), x.next_up()][side].clamp(0.0, 1.0)
            });
            prop_oneof![beside, 0.0..=1.0].boxed()
        }
    }
}

pub(super) type Rows = Vec<Vec<f64>>;

pub(super) fn rows(grid: &Grid, most: usize) -> impl Strategy<Value = Rows> + use<> {
    vec(grid.axes().iter().map(coordinates).collect::<Vec<_>>(), 1..=most)
}

pub(super) fn grids_with_rows(most: usize) -> impl Strategy<Value = (Grid, Rows)> {
    grids().prop_flat_map(move |grid| (Just(grid.clone()), rows(&grid, most)))
}

pub(super) fn points(rows: &[Vec<f64>]) -> Points {
    Points::from_columns(
        (0..rows[0].len()).map(|axis| rows.iter().map(|row| row[axis]).collect()).collect(),
    )
    .unwrap()
}

pub(super) fn exactly<T: Number>(values: &[f64]) -> Vec<T> {
    values.iter().map(|&value| from_float(value)).collect()
}

pub(super) fn total_size(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).sum()
}
