//! LPI-GD's weights against their defining formula, over rationals.

use proptest::prelude::*;

use super::cases::{axis, exactly, points, rows};
use crate::exact::algorithm::{ExactGrid, from_float};
use crate::exact::{Number, tuples};
use crate::property::support::{Exact, check, encloses, size};
use crate::property::tolerances;
use crate::rule::local_regression::quadrature;
use crate::{Axis, DataError, Grid, Lattice, Points};

/// Gauss-Jordan elimination, which needs no pivoting on a positive definite matrix.
fn inverse(matrix: Vec<Vec<Exact>>) -> Vec<Vec<Exact>> {
    let n = matrix.len();
    let augment = |(i, row): (usize, Vec<Exact>)| {
        row.into_iter().chain((0..n).map(|j| Exact::int((i == j).into()))).collect()
    };
    let mut rows: Vec<Vec<Exact>> = matrix.into_iter().enumerate().map(augment).collect();
    for i in 0..n {
        let pivot: Vec<Exact> = rows[i].iter().map(|entry| entry.clone() / &rows[i][i]).collect();
        for row in &mut rows {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(entry, pivot)| entry.clone() - &(pivot.clone() * &row[i]))
                .collect();
        }
        rows[i] = pivot;
    }
    rows.into_iter().map(|row| row[n..].to_vec()).collect()
}

fn monomial(point: &[Exact], exponents: &[usize]) -> Exact {
    <Exact as Number>::product(point.iter().zip(exponents).map(|(x, &exponent)| x.power(exponent)))
}

#[test]
fn weights_follow_the_formula_and_reproduce_polynomials() {
    let shapes =
        prop_oneof![(Just(1_usize), 1_usize..=4), (Just(2), 1_usize..=2), (Just(3), Just(1))];
    let cases = (shapes, 0_usize..5).prop_flat_map(|((dimension, degree), more)| {
        let grid = Grid::new(vec![axis(degree, degree + more); dimension]).unwrap();
        (Just((grid.clone(), degree, degree + more)), rows(&grid, 1))
    });
    check(60, cases, |((grid, degree, cells), rows)| {
        let (x, nodes) = (exactly::<Exact>(&rows[0]), ExactGrid::<Exact>::new(&grid).nodes());
        let bandwidth = Exact::ratio(2 * degree as i64 + 1, 2 * cells as i64);
        let exponents: Vec<_> = tuples(&vec![degree + 1; x.len()])
            .into_iter()
            .filter(|s| s.iter().sum::<usize>() <= degree)
            .collect();
        let local = |y: &Vec<Exact>| {
            let u: Vec<Exact> =
                y.iter().zip(&x).map(|(y, x)| (y.clone() - x) / &bandwidth).collect();
            let kernel = <Exact as Number>::product(
                u.iter().map(|u| (Exact::int(1) - &u.power(2)).larger(Exact::int(0))),
            );
            (kernel, exponents.iter().map(|s| monomial(&u, s)).collect::<Vec<_>>())
        };
        let (terms, count): (Vec<_>, _) = (nodes.iter().map(local).collect(), exponents.len());
        let moment = |i: usize, j: usize| {
            Exact::total(terms.iter().map(|(kernel, u)| kernel.clone() * &u[i] * &u[j]))
        };
        let inverse =
            inverse((0..count).map(|i| (0..count).map(|j| moment(i, j)).collect()).collect());
        let norm = inverse.iter().map(|row| row.iter().map(size).sum::<f64>()).fold(0.0, f64::max);
        let tolerance = tolerances::local_regression(nodes.len(), count, norm);

        let rule = quadrature(&grid, &points(&rows)).unwrap();
        let weight = |node: usize| {
            rule.node_numbers()
                .binary_search(&(node as u64))
                .map_or(0.0, |index| rule.weights()[index])
        };
        for (node, (kernel, u)) in terms.iter().enumerate() {
            let exact =
                Exact::total(inverse[0].iter().zip(u).map(|(entry, u)| entry.clone() * u)) * kernel;
            encloses(weight(node), tolerance, &exact, format_args!("node {node}"))?;
        }
        exponents.iter().try_for_each(|s| {
            let estimate = Exact::total(
                nodes
                    .iter()
                    .enumerate()
                    .map(|(node, y)| from_float::<Exact>(weight(node)) * &monomial(y, s)),
            );
            encloses(
                0.0,
                nodes.len() as f64 * tolerance,
                &(estimate - &monomial(&x, s)),
                format_args!("the error on x^{s:?}"),
            )
        })
    });
}

/// With as many nodes as coefficients, regression interpolates.
#[test]
fn a_row_at_a_node_of_one_patch_picks_that_node_at_every_degree() {
    for degree in 1..=Lattice::MAX_DEGREE {
        let (grid, node) = (Grid::new(vec![axis(degree, degree)]).unwrap(), degree / 2);
        let rule = quadrature(&grid, &points(&[vec![node as f64 / degree as f64]])).unwrap();
        let weights = rule.node_numbers().iter().zip(rule.weights());
        let whole = weights.map(|(&node, weight)| (node as usize, weight.round()));
        assert_eq!(whole.filter(|term| term.1 != 0.0).collect::<Vec<_>>(), [(node, 1.0)]);
    }
}

#[test]
fn labels_split_the_weights_and_rows_are_averaged() {
    let grid = Grid::new(vec![axis(1, 1), Axis::binary()]).unwrap();
    let rule = quadrature(
        &grid,
        &points(&[vec![0.5, 0.0], vec![0.5, 1.0], vec![0.5, 1.0], vec![0.5, 1.0]]),
    )
    .unwrap();
    assert_eq!(rule.weights(), [0.125, 0.375, 0.125, 0.375]);
    assert!(matches!(
        quadrature(&grid, &points(&[vec![0.5, 0.5]])),
        Err(DataError::OffGrid { .. })
    ));
    let vast = Grid::new(vec![axis(1, 1 << 14); 2]).unwrap();
    assert!(matches!(
        quadrature(&vast, &Points::zeros(2, 1)),
        Err(DataError::TableTooLarge { .. })
    ));
}
