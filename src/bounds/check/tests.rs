//! The searches' exact results, with the work that they take. Budgets are in that unit, so it decides results.

use super::blocks::LeadingTerm;
use super::coarsest::coarsest;
use super::function::CheckedFunction;
use super::mesh::Mesh;
use super::patch::Patch;
use super::tensor::{contract, lagrange, place, powers, shift};
use super::worst::worst;
use super::*;
use crate::exact::decimal::{self, Round};
use crate::exact::{integer, ratio};
use crate::formula::search::Goal;
use crate::formula::{Enclosure, Formula, ends};
use crate::pinned::{digest, pin};

const RUNGE: &str = "1/(1 + 25*(2*x1 - 1)^2)";
/// With too many axes for a patch to be looked into.
const WIDE: &str = "x1^4*x2 + exp(x3)*x4 + x5*x6*x7^3";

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
    let (points, mut work) =
        (|values: &[f64]| values.iter().map(|x| Enclosure::point(*x)).collect::<Vec<_>>(), 5);
    // 7 + 5 u + 3 u^2, about 4 and from its values at 0, 1 and 2.
    let (coefficients, values) = (points(&[7.0, 5.0, 3.0]), points(&[7.0, 15.0, 29.0]));
    let shifted = contract(&coefficients, &[shift(Enclosure::point(4.0), 3)], &mut work);
    assert_eq!((middles(&shifted), work), (vec![75.0, 29.0, 3.0], 5 + 3 * 8));
    assert_eq!(middles(&contract(&values, &[lagrange(2, 4.0, 4)], &mut 0)), [75.0, 29.0, 3.0, 0.0]);
    // 1 + 2 v + 3 u + 4 u v, at u = 5 and v = 7.
    let rows = [5.0, 7.0].map(|x| [powers(Enclosure::point(x), 2)]);
    assert_eq!(middles(&contract(&points(&[1.0, 2.0, 3.0, 4.0]), &rows, &mut work)), [170.0]);
    assert_eq!((work, place(&[3, 5, 7], 10)), (29 + 10 + 7, 357));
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
    let mut work = 5;
    for (side, charged) in [(1, 12 + 6 * 16 * 3), (1, 12), (7, 12 + 6 * 16 * 5), (1, 12)] {
        let before = work;
        assert_eq!((function.basis(0.3, side, &mut work).len(), work - before), (side, charged));
    }
    assert!(
        self::function(WIDE, 2).monomials.is_none()
            && self::function("x1*x2*x3*x4", 2).tail_monomials().is_none()
    );
}

#[test]
fn blocks_and_patches_are_as_recorded() {
    let mut lines = Vec::new();
    for (text, degree, cells, resolution) in [
        (RUNGE, 3, 7, 0.0),
        (RUNGE, 1, 1, 0.0),
        ("sin(40*x1)", 2, 3, 0.0),
        ("exp(x1)*cos(3*x2)", 2, 5, 0.0),
        ("x1^5*x2^4*x3^5", 3, 4, 0.0),
        ("exp(3*x1)", 5, 4001, 0.0),
        ("exp(3*x1)", 5, 4001, 1e-9),
        ("1e13 + sin(4*x1)", 3, 4, 0.0),
        ("1e9 + 1/(x1 + 0.02)", 4, 4, 1e-9),
        ("1e14 + 1/(x1 + 0.02)", 4, 4, 0.0),
        ("1e12 + x1^4*x2^3 + x2^5", 2, 9, 0.0),
        (WIDE, 2, 5, 0.0),
    ] {
        let (function, mesh, mut work) = (function(text, degree), Mesh { degree, cells }, 3);
        let index: Vec<usize> =
            (0..function.axes.len()).map(|axis| (mesh.patches() - 1) / (axis + 1)).collect();
        let region: Vec<_> = index.iter().map(|patch| mesh.span(&(*patch..patch + 1))).collect();
        let leading = LeadingTerm::on(&function, &region, &mut work);
        let error = leading.error(&function, mesh.step(), |axis| mesh.served(index[axis]).start);
        let scores = digest(&(&leading.scores, &function.extremes));
        lines.push(format!("{text}, {degree}, {cells}: {} after {work}, {scores}", ends(error)));
        let Some(patch) = Patch::new(&function, mesh, index, resolution, &mut work) else {
            continue;
        };
        let (point, mut all) = (patch.likely_worst(), Vec::new());
        let error = patch.error_at(&point, &mut work);
        for radius in [f64::INFINITY, 0.2, 1e-3, 1e-6, 1e-9, 1e-14] {
            let near = point.iter().map(|u| Enclosure::new(u - radius, u + radius / 3.0));
            let part: Vec<_> =
                near.zip(patch.whole()).map(|(near, whole)| near.intersect(whole)).collect();
            let local = patch.error_on(&part, &mut work);
            all.push((local.at_centre, local.bound, local.scores));
        }
        lines.push(format!(
            "  {}, below {:?} after {work}, {}",
            ends(error),
            all[0].1,
            digest(&all)
        ));
    }
    pin("src/bounds/check", "patches", &lines);
}

#[test]
fn worst_errors_are_as_recorded() {
    let mut lines = Vec::new();
    for (text, degree, cells) in [
        (RUNGE, 2, 9),
        (RUNGE, 4, 200),
        ("x1^3", 3, 5),
        ("x1^4", 3, 7),
        ("exp(3*x1)", 5, 4001),
        ("sin(9*x1)", 1, 3),
        ("sin(3*x1)*exp(x2)", 2, 5),
        ("x1*log(x3 + 0.1)", 3, 10),
        (WIDE, 2, 3),
    ] {
        let function = function(text, degree);
        let [found, rough] = [500_000, 8000].map(|it| worst(&function, cells, Goal::Value, it));
        let (error, work, all) = (ends(found.error), found.work, digest(&(&found, rough)));
        lines.push(format!("{text}, {degree}, {cells}: {error} after {work}, {all}"));
    }
    pin("src/bounds/check", "worst", &lines);
}

#[test]
fn coarsest_grids_are_as_recorded_under_every_budget() {
    let mut lines = Vec::new();
    for (text, degree, tolerance, enough) in [
        (RUNGE, 2, 3e-2, Some(60)),
        (RUNGE, 3, 1e-5, Some(900)),
        ("sin(19*x1)", 1, 0.3, Some(40)),
        ("exp(3*x1)", 2, 1e-7, None),
        ("exp(-3*x1)", 3, 1e-3, Some(30)),
        ("x1^3*x2 + x2^4", 2, 1e-3, Some(50)),
        ("x1^3", 1, 1e-30, None),
    ] {
        for budget in [4000, 40_000, 120_000, 350_000, 900_000, 2_500_000] {
            let found =
                coarsest(&function(text, degree), Enclosure::point(tolerance), enough, budget);
            let found = found.map(|it| (it.cells, it.bound, it.undecided));
            lines.push(format!("{text}, {degree}, {tolerance:e}, {budget}: {found:?}"));
        }
    }
    pin("src/bounds/check", "coarsest", &lines);
}

#[test]
fn pictures_are_as_recorded() {
    let mut lines = Vec::new();
    for (text, degree, cells, resolution, budget) in [
        ("x1^4", 3, 7, 1e-3, u64::MAX),
        ("x1^4", 3, 75, 1e-3, u64::MAX),
        ("x1^5", 4, 76, 1e-3, u64::MAX),
        (RUNGE, 5, 79, 1e-4, u64::MAX),
        (RUNGE, 5, 19, 1e-2, 0),
        ("x1^2*x2", 2, 3, 0.0, u64::MAX),
        ("x1^3*x2 + x2^4", 2, 3, 1e-3, 0),
        ("x1^5*x2^4", 3, 7, 1e-9, 0),
        ("x1*x2*x3", 1, 3, 0.0, 0),
    ] {
        let picture = Picture::of(&function(text, degree), cells, resolution, budget).map(|it| {
            (
                it.side,
                it.signed,
                it.values.iter().fold(0.0, |a, b| b.abs().max(a)),
                digest(&it.values),
            )
        });
        lines.push(format!("{text}, {degree}, {cells}: {picture:?}"));
    }
    pin("src/bounds/check", "pictures", &lines);
}

fn check(text: &str, degree: usize, cells: Cells, smoothness: Option<usize>) -> Check {
    Check { formula: text.parse().unwrap(), degree, cells, smoothness, budget: 300_000 }
}

#[test]
fn findings_are_as_recorded() {
    let mut lines = Vec::new();
    for check in [
        check("x1^3", 2, Cells::Given(5), None),
        check("x2^4", 2, Cells::Given(2), Some(1)),
        check("7", 1, Cells::For(ratio(1, 10)), None),
        check("sin(5*x1)", 2, Cells::For(ratio(1, 300)), Some(2)),
        check("x1^3", 2, Cells::For(ratio(1, 10_000_000_000)), Some(1)),
        check("x1^2", 1, Cells::For(integer(10).pow(-30)), None),
        check("x1", 3, Cells::Given(2), None),
        check("x1", 3, Cells::Given(3), Some(5)),
        check("x1", 3, Cells::Given(3), Some(0)),
        check("x1*t1", 1, Cells::Given(3), None),
    ] {
        lines.push(format!("{}, {}:", check.formula, check.degree));
        let found = match check.run() {
            Ok(found) => found,
            Err(error) => {
                lines.push(error.to_string());
                continue;
            }
        };
        let Finding { dimension, smoothness, holder, cells_by_bounds, .. } = &found;
        lines.push(format!("  d={dimension} l={smoothness} {} {cells_by_bounds:?}", ends(*holder)));
        if let Some(Measured { cells, error, worst_near, bounds, undecided }) = &found.grid {
            let bounds = bounds.iter().flatten().map(|it| decimal::format(it, 9, Round::Up));
            let (error, bounds) = (ends(*error), Vec::from_iter(bounds).join(" "));
            lines
                .push(format!("  {cells} cells: {error} at {worst_near:?}, {bounds}, {undecided}"));
        }
        lines.extend(found.failure().into_iter().chain(found.warnings()));
    }
    pin("src/bounds/check", "findings", &lines);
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
