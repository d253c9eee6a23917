//! Planned grids, on functions that are close to the worst case.

use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::bounds::certificate::{Constant, Entry, UNIT};
use crate::bounds::constants;
use crate::bounds::paper::{HolderClass, Tolerance, tensor_constant};
use crate::bounds::plan::Plan;
use crate::exact::algorithm::ExactGrid;
use crate::exact::decimal::{Round, to_f64};
use crate::exact::{Number, Rational, factorial, integer, ratio};
use crate::property::support::{Exact, check, encloses};
use crate::{Grid, Lattice, Points, Quadrature, SparsePatches};

/// The certificate's witness on a step of 1. Its derivative of this order is 1 or -1 everywhere.
fn witness(entry: &Entry, order: usize, y: &Exact) -> Exact {
    let kink = |(k, &t): (usize, &i64)| {
        (y.clone() - &Exact::ratio(t, UNIT)).larger(Exact::int(0)).power(order)
            * &Exact::int(-1).power(k)
    };
    (y.power(order)
        - &(Exact::total(entry.sign_changes.iter().enumerate().map(kink)) * &Exact::int(2)))
        / &Exact::from_rational(&integer(factorial(order)))
}

/// The error at `point` of the sum over the axes of the witness, scaled into the class.
fn error(class: &HolderClass, plan: &Plan, point: &[Exact]) -> Rational {
    let (order, cells) = (class.smoothness, usize::try_from(&plan.cells).unwrap());
    let entry = constants::certified(Constant::Peano { degree: plan.degree, order }).unwrap();
    let grid =
        Grid::uniform(class.dimension, Lattice::with_cells(plan.degree, cells).unwrap()).unwrap();
    let at_nodes: Vec<Exact> =
        (0..=cells).map(|i| witness(entry, order, &Exact::count(i))).collect();
    let at_node = |node: usize| {
        Exact::total(
            (0..class.dimension as u32)
                .map(|axis| at_nodes[node / (cells + 1).pow(axis) % (cells + 1)].clone()),
        )
    };
    let interpolant = Exact::total(
        ExactGrid::new(&grid).basis(point).into_iter().map(|(node, psi)| psi * &at_node(node)),
    );
    let value =
        Exact::total(point.iter().map(|x| witness(entry, order, &(Exact::count(cells) * x))));
    (interpolant - &value).magnitude().exact() * &class.holder / integer(cells).pow(order as i32)
}

fn worst_point(class: &HolderClass, plan: &Plan) -> Vec<Exact> {
    let entry =
        constants::certified(Constant::Peano { degree: plan.degree, order: class.smoothness })
            .unwrap();
    vec![Exact::ratio(entry.point, UNIT * i64::try_from(&plan.cells).unwrap()); class.dimension]
}

#[test]
fn planned_grids_never_pass_the_tolerance_and_no_coarser_one_is_certified() {
    check(
        40,
        (1_usize..=3, 1_usize..=5, 1_i64..100, 1_i64..60, vec(0_i64..=1000, 3)),
        |(dimension, smoothness, holder, fineness, point)| {
            let class = HolderClass { dimension, smoothness, holder: ratio(holder, 7) };
            let delta = &class.holder * ratio(2, 3 * fineness).pow(smoothness as i32);
            let (tolerance, anywhere) = (
                Tolerance::new(&delta),
                point[..dimension].iter().map(|&x| Exact::ratio(x, 1000)).collect::<Vec<_>>(),
            );
            let (paper, certified) =
                (Plan::paper(&class, &tolerance), Plan::certified(&class, &tolerance).unwrap());
            for plan in [&paper, &certified] {
                prop_assert!(
                    error(&class, plan, &worst_point(&class, plan)) <= delta
                        && error(&class, plan, &anywhere) <= delta
                );
                prop_assert_eq!(
                    &plan.calls_per_iteration,
                    &(&plan.cells + 1_u8).pow(dimension as u32)
                );
            }
            let suffices = |constant: Rational, cells: &BigInt| {
                constant * &class.holder <= &delta * integer(cells.pow(smoothness as u32))
            };
            let printed = class.printed_cells(&tolerance);
            prop_assert!(
                suffices(tensor_constant(smoothness, dimension), &printed)
                    && !suffices(tensor_constant(smoothness, dimension), &(printed - 1))
            );
            let fewer = &certified.cells - 1;
            for degree in (smoothness - 1).max(1)..=12 {
                prop_assert!(
                    fewer < degree.into()
                        || !suffices(
                            constants::sharp_tensor(degree, smoothness, dimension).unwrap(),
                            &fewer
                        )
                );
            }
            Ok(())
        },
    );
}

#[test]
fn in_one_dimension_every_witness_reaches_99_percent_of_its_bound() {
    for (degree, order) in
        (1..=12).flat_map(|degree| (1..=degree + 1).map(move |order| (degree, order)))
    {
        let class = HolderClass { dimension: 1, smoothness: order, holder: integer(3) };
        let delta = constants::peano(degree, order).unwrap() * &class.holder
            / integer(29).pow(order as i32);
        let plan = Plan::certified_at(&class, degree, &Tolerance::new(&delta)).unwrap();
        let share = error(&class, &plan, &worst_point(&class, &plan)) / delta;
        assert!(
            plan.cells == 29.into() && ratio(99, 100) <= share && share <= integer(1),
            "N = {degree}, q = {order}"
        );
    }
}

#[test]
fn beyond_the_certificate_the_closed_forms_plan_the_grid() {
    let class = |smoothness| HolderClass { dimension: 2, smoothness, holder: integer(1) };
    let tolerance = Tolerance::new(&integer(10).pow(-30));
    assert_eq!(Plan::certified(&class(13), &tolerance).unwrap().degree, 12);
    for smoothness in [14, 15, 16] {
        let (class, degree) = (class(smoothness), smoothness - 1);
        let plan = Plan::certified(&class, &tolerance).unwrap();
        let next = Plan::certified_at(&class, degree + 1, &tolerance).unwrap();
        assert!(plan.degree == degree && plan.cells <= next.cells);
        assert!(plan.cells < Plan::paper(&class, &tolerance).cells);

        // The sum of x^l / l! is the worst case at this order, and errs most in the first cell.
        let cells = usize::try_from(&plan.cells).unwrap();
        let axis = Grid::uniform(1, Lattice::with_cells(degree, cells).unwrap()).unwrap();
        let x = Exact::ratio(1, 4 * cells as i64);
        let term = |(node, psi): (usize, Exact)| {
            psi * &Exact::ratio(node as i64, cells as i64).power(smoothness)
        };
        let basis = ExactGrid::new(&axis).basis(std::slice::from_ref(&x));
        let error = (Exact::total(basis.into_iter().map(term)) - &x.power(smoothness)).magnitude();
        assert!(
            error.exact() * integer(2) / integer(factorial(smoothness)) <= integer(10).pow(-30)
        );
    }
}

#[test]
fn the_rounding_bound_covers_the_fast_rule_on_a_constant() {
    let cases = (1_usize..=3, 1_usize..=Lattice::MAX_DEGREE, 0_usize..5, 1_usize..50, any::<u64>());
    check(30, cases, |(dimension, degree, more, rows, seed)| {
        let grid = Grid::uniform(dimension, Lattice::with_cells(degree, degree + more).unwrap());
        let (grid, mut random) = (grid.unwrap(), ChaCha8Rng::seed_from_u64(seed));
        // The basis functions are largest in the first cell.
        let column =
            |_| (0..rows).map(|_| random.random::<f64>() / (degree + more) as f64).collect();
        let data = Points::from_columns((0..dimension).map(column).collect()).unwrap();
        let rule = Quadrature::new(&grid, &data, SparsePatches::Interpolate).unwrap();
        let (cells, calls_per_iteration) = ((degree + more).into(), grid.nodes().into());
        let bound = Plan { degree, cells, calls_per_iteration }.rounding(dimension, rows as u64);
        let bound = to_f64(&bound.unwrap().unwrap(), Round::Up);
        encloses(rule.weights().iter().sum(), bound, &Exact::int(1), "the sum of the weights")
    });
}

/// A bound that grew would pass the test above.
#[test]
fn the_rounding_bound_counts_roundings() {
    let plan = Plan { degree: 2, cells: 9.into(), calls_per_iteration: 100.into() };
    let expected = |roundings: i64| ratio(roundings, (1 << 53) - roundings) * ratio(25, 16);
    assert_eq!(
        [3, 1000, 1 << 53].map(|rows| plan.rounding(2, rows).unwrap()),
        [Some(expected(12 + 3 + 1 + 27)), Some(expected(12 + 1000 + 1 + 100)), None]
    );
}

#[test]
fn without_a_hoelder_constant_one_patch_is_enough() {
    let (class, tolerance) = (
        HolderClass { dimension: 2, smoothness: 3, holder: integer(0) },
        Tolerance::new(&ratio(1, 1000)),
    );
    assert_eq!(class.printed_cells(&tolerance), 1.into());
    let plans = [Plan::paper(&class, &tolerance), Plan::certified(&class, &tolerance).unwrap()];
    assert_eq!(plans.map(|plan| (plan.degree, plan.cells)), [(3, 3.into()), (2, 2.into())]);
}
