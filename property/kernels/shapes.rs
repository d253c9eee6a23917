//! The kernels for special shapes, on enough rows to fill their stretches and tiles.
//!
//! The other suites hold every instruction set to the exact reference, on few rows. On x86-64 the
//! scalar set has only the general code, so here that code is the reference, to the bit.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use super::cases::axis;
use crate::fast::Accumulator;
use crate::fast::simd::{Aligned, InstructionSet, Line};
use crate::grid::AxisKind;
use crate::{Axis, DataError, Grid, Interpolant, Points, SparsePatches};

/// Every shape with code of its own and two without, each with a power of two of patches, with
/// three, and with an overlapping last one beside a label.
fn grids() -> Vec<Grid> {
    let special = [(1, 2), (1, 3), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (3, 3), (4, 1)];
    let variants = |(axes, degree): (usize, usize)| {
        let mut labelled = vec![axis(degree, degree + 1); axes];
        labelled.insert(1, Axis::binary());
        let mut uneven = vec![axis(degree, degree); axes];
        uneven[0] = axis(degree, 3 * degree);
        [vec![axis(degree, 2 * degree); axes], uneven, labelled]
    };
    let shapes = special.into_iter().chain([(2, 4), (4, 2)]);
    shapes.flat_map(variants).map(|axes| Grid::new(axes).unwrap()).collect()
}

/// A quarter of the coordinates are at a node or next to one. The others lie below `reach`.
fn data(grid: &Grid, rows: usize, reach: f64) -> Points {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut coordinate = |axis: &Axis| {
        let node = random.random_range(0..axis.nodes()) as f64 / (axis.nodes() - 1) as f64;
        match (axis.kind(), random.random_range(0..12)) {
            (AxisKind::Discrete(_), _) | (_, 0) => node,
            (_, 1) => node.next_up().min(1.0),
            (_, 2) => node.next_down().max(0.0),
            _ => reach * random.random::<f64>(),
        }
    };
    let columns = grid.axes().iter().map(|axis| (0..rows).map(|_| coordinate(axis)).collect());
    Points::from_columns(columns.collect()).unwrap()
}

fn weights(simd: InstructionSet, grid: &Grid, points: &Points) -> Result<Vec<f64>, DataError> {
    let mut accumulator = Accumulator::new(grid, SparsePatches::Interpolate, simd)?;
    accumulator.add(points)?;
    Ok(accumulator.finish()?.weights().to_vec())
}

fn values(simd: InstructionSet, grid: &Grid, points: &Points) -> Result<Vec<f64>, DataError> {
    let mut phase = 0.0;
    let noise = |_: &[f64]| {
        phase += 1.0;
        libm::sin(phase * phase)
    };
    let (mut interpolant, mut values) = (Interpolant::new(grid, noise)?, vec![9.0; points.rows()]);
    interpolant.simd = simd;
    interpolant.evaluate(points, &mut values).map(|()| values)
}

type Work = fn(InstructionSet, &Grid, &Points) -> Result<Vec<f64>, DataError>;

fn assert_same_bits(work: Work, grid: &Grid, points: &Points) {
    let bits = |simd| work(simd, grid, points).unwrap().into_iter().map(f64::to_bits);
    let expected: Vec<u64> = bits(InstructionSet::Scalar).collect();
    for simd in InstructionSet::available().into_iter().skip(1) {
        assert!(bits(simd).eq(expected.iter().copied()), "{} on {grid:?}", simd.name());
    }
}

#[test]
fn weights_have_the_same_bits_in_every_shape() {
    grids().iter().for_each(|grid| assert_same_bits(weights, grid, &data(grid, 1003, 1.0)));
}

#[test]
fn values_have_the_same_bits_in_every_shape() {
    for grid in grids() {
        for rows in [7, 8, 203] {
            assert_same_bits(values, &grid, &data(&grid, rows, 1.0));
        }
    }
}

/// With this many patches, rows wait as their numbers. Most of them crowd into one.
#[test]
fn weights_have_the_same_bits_on_many_patches() {
    let grid = Grid::new(vec![axis(2, 22); 3]).unwrap();
    assert_same_bits(weights, &grid, &data(&grid, 6003, 0.09));
}

#[test]
fn a_row_off_the_grid_is_named_in_every_shape() {
    let outside = [-5e-324, 1.0_f64.next_up(), -0.3, -1e300, f64::INFINITY, f64::NAN];
    for (case, grid) in grids().iter().enumerate() {
        let mut points = data(grid, 170, 1.0);
        let place = (5 * case % 170, case % grid.dimension());
        points.column_mut(place.1)[place.0] = outside[case / 2 % outside.len()];
        for simd in InstructionSet::available() {
            for work in [weights, values] {
                let found = work(simd, grid, &points);
                assert!(
                    matches!(found, Err(DataError::OffGrid { row, column, .. }) if (row, column) == place),
                    "{} on {grid:?}",
                    simd.name()
                );
            }
        }
    }
}

#[test]
fn aligned_memory_and_its_copy_start_on_a_cache_line() {
    for vectors in 1..9 {
        let mut memory = Aligned::zeros(vectors);
        memory[vectors - 1] = [1.0, 2.0, 3.0, 4.0];
        let copy = memory.clone();
        assert_eq!((copy.len(), &copy[..]), (vectors, &memory[..]));
        assert_eq!([memory, copy].map(|each| each.as_ptr().addr() % size_of::<Line>()), [0, 0]);
    }
}
