//! The interpolant against the tensor-product Lagrange formula.

use proptest::prelude::*;

use super::cases::{Rows, axis, exactly, grids_with_rows, points, rows};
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

/// Two to four axes of degree 1, which have a kernel of their own.
fn multilinear() -> impl Strategy<Value = Grid> {
    let axes = proptest::collection::vec((1_usize..=9).prop_map(|cells| axis(1, cells)), 2..=4);
    axes.prop_map(|axes| Grid::new(axes).unwrap())
}

#[test]
fn values_of_degree_one_are_those_of_the_lagrange_formula() {
    let cases = multilinear().prop_flat_map(|grid| (rows(&grid, 40), Just(grid)));
    check(40, cases, |(rows, grid)| matches_reference(&grid, &rows));
}

/// The rows before the first whole cache line of values, and after the last, take another way.
#[test]
fn a_point_s_value_and_its_refusal_do_not_depend_on_where_it_lies_in_memory() {
    for (dimension, degree) in [(2, 1), (3, 1), (4, 1), (2, 2)] {
        let grid = Grid::new(vec![axis(degree, 7); dimension]).unwrap();
        let interpolant = Interpolant::new(&grid, |x| libm::sin(x.iter().sum())).unwrap();
        let (data, mut memory) =
            (Generator::Linear.sample(43, dimension, 1.0, 1).points, [0.0; 51]);
        let alone = |row| {
            let mut value = [0.0];
            interpolant.evaluate(&points(&[data.row(row)]), &mut value).map(|()| value[0]).unwrap()
        };
        let expected: Vec<f64> = (0..data.rows()).map(alone).collect();
        for start in 0..8 {
            let values = &mut memory[start..][..data.rows()];
            interpolant.evaluate(&data, values).unwrap();
            assert_eq!(values, expected);
            for bad in 0..data.rows() {
                let mut data = data.clone();
                data.column_mut(bad % dimension)[bad] = [-0.2, 1.1, f64::NAN][start % 3];
                let found = interpolant.evaluate(&data, values);
                assert!(matches!(found, Err(DataError::OffGrid { row, .. }) if row == bad));
            }
        }
    }
}

#[test]
fn at_degree_one_a_node_has_its_own_value_beside_far_larger_ones() {
    for dimension in 2..=4 {
        let (grid, mut nodes) = (Grid::new(vec![axis(1, 2); dimension]).unwrap(), Vec::new());
        let given = |node: usize| [1e200, -3.0, 1e-200, 0.1][node % 4];
        let function = |x: &[f64]| {
            nodes.push(x.to_vec());
            given(nodes.len() - 1)
        };
        let interpolant = Interpolant::new(&grid, function).unwrap();
        let mut values = vec![0.0; nodes.len()];
        interpolant.evaluate(&points(&nodes), &mut values).unwrap();
        assert_eq!(values, Vec::from_iter((0..nodes.len()).map(given)));
    }
}

#[test]
fn a_nan_at_one_node_leaves_its_neighbours_their_values() {
    let grid = Grid::new(vec![axis(1, 4)]).unwrap();
    let line =
        Interpolant::new(&grid, |x| if x[0] == 0.5 { f64::NAN } else { 1.0 + x[0] }).unwrap();
    let (at, mut values) = ([0.25, 0.75, 0.125, 0.375, 0.5].map(|x| vec![x]), [0.0; 5]);
    line.evaluate(&points(&at), &mut values).unwrap();
    assert_eq!(
        values.map(|it| (!it.is_nan()).then_some(it)),
        [Some(1.25), Some(1.75), Some(1.125), None, None]
    );
}

#[test]
fn a_value_that_is_not_finite_reaches_just_the_points_that_its_node_counts_at() {
    let bad = prop::sample::select(vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY]);
    let cases = (grids_with_rows(10), bad, any::<prop::sample::Index>());
    check(120, cases, |((grid, mut rows), bad, place)| {
        let mut nodes = Vec::new();
        let finite = Interpolant::new(&grid, |x| (nodes.push(x.to_vec()), 1.0 + x[0]).1).unwrap();
        // The bad node is one of the first row's patch, and the rows go on with all the others.
        let exact = ExactGrid::<Exact>::new(&grid);
        let patch = Vec::from_iter(exact.basis(&exactly(&rows[0])).into_iter().map(|it| it.0));
        let (chosen, scattered) = (*place.get(&patch), rows.len());
        rows.extend(patch.iter().map(|&node| nodes[node].clone()));
        let spoilt = |x: &[f64]| if x == nodes[chosen] { bad } else { 1.0 + x[0] };
        let mut spoilt = Interpolant::new(&grid, spoilt).unwrap();
        let (mut expected, mut found) = (vec![0.0; rows.len()], vec![0.0; rows.len()]);
        finite.evaluate(&points(&rows), &mut expected).unwrap();
        for simd in InstructionSet::available() {
            spoilt.simd = simd;
            spoilt.evaluate(&points(&rows), &mut found).unwrap();
            for (index, row) in rows.iter().enumerate() {
                let basis = exact.basis(&exactly(row));
                let is_another_node_s = |(axis, x): (usize, &f64)| {
                    *x != nodes[chosen][axis] && nodes.iter().any(|node| node[axis] == *x)
                };
                let counts = basis.iter().any(|(node, _)| *node == chosen)
                    && !row.iter().enumerate().any(is_another_node_s);
                if counts || index >= scattered && *row == nodes[chosen] {
                    prop_assert!(!found[index].is_finite(), "{row:?}");
                } else if !row.iter().zip(&nodes[chosen]).any(|(x, node)| x == node)
                    || index >= scattered
                {
                    let sizes =
                        basis.iter().map(|(node, psi)| size(psi) * (1.0 + nodes[*node][0].abs()));
                    let tolerance = tolerances::interpolation(&grid, basis.len(), sizes.sum());
                    prop_assert!(
                        (found[index] - expected[index]).abs() <= 2.0 * tolerance,
                        "{row:?}"
                    );
                }
            }
        }
        Ok(())
    });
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
