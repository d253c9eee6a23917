//! The interpolant against the tensor-product Lagrange formula.

use proptest::prelude::*;

use super::cases::{Rows, axis, exactly, grids_with_rows, points};
use crate::data::synthetic::Generator;
use crate::exact::Number;
use crate::exact::algorithm::{ExactGrid, from_float};
use crate::fast::simd::InstructionSet;
use crate::property::support::{Exact, check, encloses, on_threads, size};
use crate::property::tolerances;
use crate::{DataError, Grid, Interpolant, Points};

fn matches_reference(grid: &Grid, rows: &Rows) -> Result<(), TestCaseError> {
    // Values without any pattern, so that a wrong node shows.
    let mut at_nodes = Vec::new();
    let noise = |_: &[f64]| {
        at_nodes.push(libm::sin(at_nodes.len().pow(2) as f64 + 1.0));
        at_nodes[at_nodes.len() - 1]
    };
    let mut interpolant = Interpolant::new(grid, noise).unwrap();
    let on = |simd| {
        let mut values = vec![f64::NAN; rows.len()];
        interpolant.simd = simd;
        interpolant.evaluate(&points(rows), &mut values).unwrap();
        values
    };
    let results: Vec<_> = InstructionSet::available().into_iter().map(on).collect();
    prop_assert!(results.iter().all(|values| *values == results[0]), "instruction sets differ");
    let exact = ExactGrid::<Exact>::new(grid);
    rows.iter().zip(&results[0]).try_for_each(|(row, &value)| {
        let terms: Vec<Exact> = exact
            .basis(&exactly(row))
            .into_iter()
            .map(|(node, psi)| psi * &from_float::<Exact>(at_nodes[node]))
            .collect();
        let tolerance = tolerances::interpolation(
            grid,
            terms.len(),
            size(&Exact::total(terms.iter().map(Number::magnitude))),
        );
        encloses(value, tolerance, &Exact::total(terms), format_args!("at {row:?}"))
    })
}

#[test]
fn values_are_those_of_the_lagrange_formula() {
    check(120, grids_with_rows(10), |(grid, rows)| matches_reference(&grid, &rows));
}

#[test]
fn dimension_twelve_works() {
    let data = Generator::Linear.sample(3, 12, 1.0, 1).points;
    matches_reference(
        &Grid::new(vec![axis(1, 1); 12]).unwrap(),
        &(0..3).map(|row| data.row(row)).collect(),
    )
    .unwrap();
}

#[test]
fn many_points_come_back_in_order() {
    let data = Generator::Linear.sample(40_001, 2, 1.0, 1).points;
    let grid = Grid::new(vec![axis(1, 8); 2]).unwrap();
    let (plane, mut values) = (Interpolant::new(&grid, |x| x[1]).unwrap(), vec![0.0; data.rows()]);
    on_threads(3, || plane.evaluate(&data, &mut values)).unwrap();
    assert!(
        values
            .iter()
            .zip(data.column(1))
            .all(|(value, y)| (value - y).abs() <= tolerances::interpolation(&grid, 4, 1.0))
    );
}

#[test]
fn wrong_shapes_and_sizes_are_refused() {
    let line = Interpolant::new(&Grid::new(vec![axis(1, 1)]).unwrap(), |x| x[0]).unwrap();
    assert!(matches!(
        line.evaluate(&Points::zeros(1, 2), &mut [0.0]),
        Err(DataError::Length { what: "values", .. })
    ));
    assert!(matches!(
        line.evaluate(&Points::zeros(2, 1), &mut [0.0]),
        Err(DataError::Length { what: "columns", .. })
    ));
    assert!(matches!(
        line.evaluate(&points(&[vec![2.0]]), &mut [0.0]),
        Err(DataError::OffGrid { .. })
    ));
    // Eight numbers a node at degree 4, on just over 2^24 nodes.
    let large = Interpolant::new(&Grid::new(vec![axis(4, 4096); 2]).unwrap(), |_| {
        unreachable!("refused before any call")
    });
    assert!(matches!(large, Err(DataError::TableTooLarge { .. })));
}
