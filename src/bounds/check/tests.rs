//! The parts of `ppigd check`, against known errors and Lagrange's formula in `f64`.

use super::coarsest::coarsest;
use super::function::CheckedFunction;
use super::mesh::Mesh;
use super::patch::Patch;
use super::tensor::{Matrix, contract, lagrange, place, powers, shift};
use super::worst::worst;
use super::*;
use crate::exact::{integer, ratio};
use crate::formula::search::Goal;
use crate::formula::{Enclosure, Formula};

const RUNGE: &str = "1/(1 + 25*(2*x1 - 1)^2)";

fn runge(x: f64) -> f64 {
    1.0 / (1.0 + 25.0 * (2.0 * x - 1.0).powi(2))
}

/// The error of [`lagrange_error`] itself: some 50 roundings of terms whose sizes add up to 4 at most.
const ROUNDING: f64 = 100.0 * f64::EPSILON;

/// The interpolant of `f` on a patch, less `f`, at `u` cells from the patch's first node.
fn lagrange_error(f: fn(f64) -> f64, mesh: Mesh, patch: usize, u: f64) -> f64 {
    let at = |u: f64| f((mesh.start(patch) as f64 + u) / mesh.cells as f64);
    let nodes = || (0..=mesh.degree).map(|node| node as f64);
    let basis = |i: f64| nodes().filter(|k| *k != i).map(|k| (u - k) / (i - k)).product::<f64>();
    nodes().map(|i| basis(i) * at(i)).sum::<f64>() - at(u)
}

/// The largest error on a patch at 100 points a cell. It falls short of the true one by less than 0.1%.
fn sampled_on(f: fn(f64) -> f64, mesh: Mesh, patch: usize) -> f64 {
    let cells = mesh.served(patch);
    let error = |step: usize| lagrange_error(f, mesh, patch, step as f64 / 100.0).abs();
    (100 * cells.start..100 * cells.end).map(error).fold(0.0, f64::max)
}

/// The same over all patches.
fn sampled(f: fn(f64) -> f64, mesh: Mesh) -> f64 {
    (0..mesh.patches()).map(|patch| sampled_on(f, mesh, patch)).fold(0.0, f64::max)
}

fn function(text: &str, degree: usize) -> CheckedFunction {
    let formula: Formula = text.parse().unwrap();
    let lebesgue = [integer(1), ratio(5, 4), ratio(164, 100), ratio(221, 100), ratio(311, 100)];
    CheckedFunction::new(
        formula.value(formula.columns()),
        formula.columns(),
        degree,
        &lebesgue[degree - 1],
    )
}

fn middles(values: &[Enclosure]) -> Vec<f64> {
    values.iter().map(|value| (value.middle() * 1e9).round() / 1e9).collect()
}

#[test]
fn the_last_patch_ends_at_one_and_serves_what_is_left() {
    let mesh = Mesh { degree: 5, cells: 16 };
    assert_eq!((mesh.patches(), mesh.step()), (4, Enclosure::point(0.0625)));
    assert_eq!([0.3, 0.3125, 0.93, 0.94, 1.0].map(|x| mesh.patch_at(x)), [0, 1, 2, 3, 3]);
    assert_eq!(Mesh { degree: 4, cells: 12 }.patch_at(1.0), 2);
    assert_eq!(
        [2, 3].map(|patch| (mesh.start(patch), mesh.served(patch))),
        [(10, 0..5), (11, 4..5)]
    );
    assert_eq!(mesh.position(2, Enclosure::point(3.0)), Enclosure::point(13.0 / 16.0));
    assert_eq!(mesh.span(&(1..3)), Enclosure::new(5.0 / 16.0, 15.0 / 16.0));
}

#[test]
fn matrices_shift_and_interpolate_polynomials() {
    let applied = |tensor: &[f64], matrices: &[Matrix]| {
        middles(&contract(&Enclosure::points(tensor), matrices, &mut 0))
    };
    // 7 + 5 u + 3 u^2 about 4, from its coefficients and from its values at 0, 1 and 2.
    assert_eq!(applied(&[7.0, 5.0, 3.0], &[shift(Enclosure::point(4.0), 3)]), [75.0, 29.0, 3.0]);
    assert_eq!(applied(&[7.0, 15.0, 29.0], &[lagrange(2, 4.0, 4)]), [75.0, 29.0, 3.0, 0.0]);
    // 1 + 2 v + 3 u + 4 u v, at u = 5 and v = 7.
    let rows = [5.0, 7.0].map(|x| vec![powers(Enclosure::point(x), 2)]);
    assert_eq!(applied(&[1.0, 2.0, 3.0, 4.0], &rows), [170.0]);
    assert_eq!(place(&[3, 5, 7], 10), 357);
}

#[test]
fn a_function_knows_its_axes_and_the_extremes_of_its_node_polynomial() {
    let function = function("x1^3*x3^4 + sin(x4)", 3);
    assert_eq!((&function.axes[..], &function.curved[..]), (&[0, 2, 3][..], &[1, 2][..]));
    // At (3 - sqrt 5) / 2, 3 / 2 and (3 + sqrt 5) / 2.
    let (places, values): (Vec<_>, Vec<_>) =
        function.extremes.iter().map(|(u, value)| (Enclosure::point(*u), *value)).unzip();
    assert_eq!(middles(&places), [0.381_966_011, 1.5, 2.618_033_989]);
    assert_eq!(middles(&values), [-1.0, 0.5625, -1.0]);
}

#[test]
fn a_patch_encloses_the_error_at_each_point_and_bounds_it_on_each_part() {
    let sine: fn(f64) -> f64 = |x| (4.0 * x).sin();
    // A constant does not change the error, but 1e13 hides it in the values, so the Taylor series must find it.
    for (text, f) in
        [(RUNGE, runge as fn(f64) -> f64), ("sin(4*x1)", sine), ("1e13 + sin(4*x1)", sine)]
    {
        let (function, mesh) = (function(text, 3), Mesh { degree: 3, cells: 7 });
        let patch = Patch::new(&function, mesh, vec![1], 0.0, &mut 0).unwrap();
        for u in [0.4, 1.3, 2.75] {
            let (found, exact) = (patch.error_at(&[u], &mut 0), lagrange_error(f, mesh, 1, u));
            assert!((found.middle() - exact).abs() <= found.width() + ROUNDING, "{text} at {u}");
            assert!(found.width() <= 1e-4 * exact.abs(), "{text} at {u}: {found:?}");
            let [wide, narrow] = [0.25, 1e-4].map(|radius| {
                let bound = patch.error_on(&[Enclosure::new(u - radius, u + radius)], &mut 0).bound;
                for point in [u - radius, u, u + radius] {
                    let error = lagrange_error(f, mesh, 1, point).abs();
                    assert!(error <= bound + ROUNDING, "{text} at {point}: {error} above {bound}");
                }
                bound
            });
            assert!(narrow < wide && narrow <= 1.01 * exact.abs(), "{text} at {u}: {narrow}");
        }
    }
}

#[test]
fn the_worst_error_is_enclosed_under_any_budget() {
    for (text, f, degree, cells) in [
        (RUNGE, runge as fn(f64) -> f64, 2, 9),
        (RUNGE, runge, 4, 50),
        ("sin(9*x1)", |x| (9.0 * x).sin(), 1, 3),
        ("exp(-3*x1)", |x| (-3.0 * x).exp(), 3, 10),
    ] {
        let exact = sampled(f, Mesh { degree, cells });
        let found = [0, 8000, 50_000, 2_000_000]
            .map(|budget| worst(&function(text, degree), cells, Goal::Value, budget).error);
        let holds = |error: &Enclosure| error.lower <= 1.001 * exact && exact <= error.upper;
        assert!(found.iter().all(holds) && is_tight(found[3]), "{text}: {found:?} for {exact}");
    }
}

#[test]
fn with_too_many_axes_to_expand_a_patch_the_derivatives_still_enclose_the_error() {
    // On a step of 1/4, a parabola through x^3 is off by 2 / sqrt(27) / 64. The errors of a sum add up.
    let cubic = 2.0 / 27_f64.sqrt() / 64.0;
    for (text, exact) in [
        ("x1^3 + x2^3 + x3^3 + x4^3 + x5^3 + x6^3 - x7^3", 7.0 * cubic),
        ("x1^3*x2*x3*x4*x5*x6*x7", cubic),
    ] {
        let function = function(text, 2);
        assert!(function.monomials.is_none());
        let error = worst(&function, 4, Goal::Value, 500_000).error;
        assert!(error.lower <= exact && exact <= error.upper, "{text}: {error:?}");
        assert!(error.upper <= exact + ROUNDING, "{text}: {error:?}");
    }
}

#[test]
fn under_any_budget_the_grid_is_enough_and_every_coarser_one_that_is_enough_counts_as_undecided() {
    for (text, f, degree, tolerance, enough) in [
        (RUNGE, runge as fn(f64) -> f64, 2, 3e-2, 60),
        ("sin(19*x1)", |x| (19.0 * x).sin(), 1, 0.3, 40),
        ("exp(-3*x1)", |x| (-3.0 * x).exp(), 3, 1e-3, 30),
    ] {
        let error = |cells| sampled(f, Mesh { degree, cells });
        for budget in [4000, 40_000, 350_000, 900_000, 10_000_000] {
            let (function, allowed) = (function(text, degree), Enclosure::point(tolerance));
            let found = coarsest(&function, allowed, Some(enough), budget).unwrap();
            assert!(error(found.cells) <= tolerance.min(found.bound), "{text}: {found:?}");
            let missed = (degree..found.cells).filter(|cells| error(*cells) <= tolerance).count();
            assert!(
                (missed..=found.cells - degree).contains(&found.undecided),
                "{text}: {found:?}"
            );
            assert!(budget < 10_000_000 || found.undecided == 0, "{text}: {found:?}");
        }
    }
}

#[test]
fn a_picture_shows_the_signed_error_while_a_cell_has_eight_samples() {
    let mesh = Mesh { degree: 3, cells: 75 };
    let picture = Picture::of(&function(RUNGE, 3), mesh.cells, 0.0, u64::MAX).unwrap();
    assert_eq!((picture.side, picture.signed), (600, true));
    for (step, drawn) in picture.values.iter().enumerate() {
        let (patch, u) = (step / 24, ((step % 24) as f64 + 0.5) / 8.0);
        let exact = lagrange_error(runge, mesh, patch, u);
        assert!((drawn - exact).abs() <= 2.0 * ROUNDING, "sample {step}: {drawn} for {exact}");
    }
}

#[test]
fn a_picture_of_a_finer_grid_shows_the_largest_error_of_each_patch() {
    let mesh = Mesh { degree: 2, cells: 77 };
    // At the coarser resolution the derivatives are enough. At 0 each patch is sampled near its peaks.
    for resolution in [1e-5, 0.0] {
        let picture = Picture::of(&function("x1^5", 2), mesh.cells, resolution, u64::MAX).unwrap();
        assert!(!picture.signed);
        for (step, drawn) in picture.values.iter().enumerate() {
            let exact = sampled_on(|x| x.powi(5), mesh, mesh.patch_at((step as f64 + 0.5) / 600.0));
            let allowed = 0.02 * exact + resolution / 100.0;
            assert!((drawn - exact).abs() <= allowed, "sample {step}: {drawn} for {exact}");
        }
    }
}

#[test]
fn a_picture_is_blank_without_an_error_and_missing_above_two_dimensions() {
    let picture = |text| Picture::of(&function(text, 2), 3, 0.0, u64::MAX);
    assert_eq!(picture("x1^2*x2").unwrap().values, [0.0; 96 * 96]);
    assert!(picture("x1^3*x2*x3").is_none());
}

fn check(text: &str, degree: usize, cells: Cells, smoothness: Option<usize>) -> Check {
    Check { formula: text.parse().unwrap(), degree, cells, smoothness, budget: 300_000 }
}

#[test]
fn the_worst_point_has_a_coordinate_for_every_column() {
    // The chord of x2^4 is farthest from it where 4 x2^3 = 1, at 0.63.
    let grid = check("x2^4", 1, Cells::Given(1), None).run().unwrap().grid.unwrap();
    let [unread, x2] = grid.worst_near.unwrap()[..] else { panic!("there are two columns") };
    assert!(unread == 0.0 && x2 - x2.powi(4) >= grid.error.lower - ROUNDING, "{x2}");
}

#[test]
fn the_bounds_ask_for_at_least_one_patch_and_may_ask_for_more_cells_than_a_grid_can_have() {
    let constant = check("7", 3, Cells::For(ratio(1, 10)), None).run().unwrap();
    assert_eq!(constant.cells_by_bounds, Some([3.into(), 3.into()]));
    // At order 1 the paper's bound is 3 * 3 / m. The true error is 2 / sqrt(27) / m^3, so m > 1567.2.
    let cubic = check("x1^3", 2, Cells::For(ratio(1, 10_000_000_000)), Some(1)).run().unwrap();
    assert_eq!(cubic.cells_by_bounds.unwrap()[1], 90_000_000_000_u64.into());
    assert_eq!(cubic.grid.unwrap().cells, 1568);
}

#[test]
fn the_smoothness_runs_from_one_to_one_above_the_degree() {
    let accepted = [0, 1, 3, 4].map(|l| check("x1", 2, Cells::Given(2), Some(l)).run().is_ok());
    assert_eq!(accepted, [false, true, true, false]);
}

#[test]
fn a_finding_fails_above_a_bound_and_warns_of_what_is_loose() {
    let check = check("x1^3", 2, Cells::Given(5), None);
    let mut found = check.run().unwrap();
    assert!(check.picture(found.grid.as_ref().unwrap()).is_some());
    for (upper, bound, undecided, fails, warnings) in [
        (11.0, 10, 0, false, &[][..]),
        (11.01, 9, 0, true, &["the enclosure of the error holds"]),
        (10.0, 12, 1, false, &["1 coarser grid could"]),
        (10.0, 12, 3, false, &["3 coarser grids could"]),
    ] {
        let (error, bounds) = (Enclosure::new(10.0, upper), Some([integer(bound), integer(99)]));
        found.grid = Some(Measured { cells: 5, error, worst_near: None, bounds, undecided });
        assert_eq!((found.failure().is_some(), found.warnings().len()), (fails, warnings.len()));
        assert!(found.warnings().iter().zip(warnings).all(|(it, start)| it.starts_with(start)));
    }
}
