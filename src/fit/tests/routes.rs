//! The grid, the moment rule and the rows lead to one answer.

use crate::data::synthetic::Generator;
use crate::fit::problem::Problem;
use crate::fit::weights::RowWeights;
use crate::fit::{FitOptions, FitWarning, Route, fit};
use crate::grid::Lattice;
use crate::loss::Link::{self, Logistic, Ridge};
use crate::points::Points;

/// The routes that suit a problem of this size, the cheapest first.
fn routes(link: Link, rows: usize, features: usize) -> Vec<Route> {
    let data = Points::zeros(1, rows);
    let mut problem = Problem::new(&data, RowWeights::equal(rows), Ridge, 0.0).unwrap();
    // Only the number of columns matters.
    (problem.link, problem.columns) = (link, vec![problem.columns[0]; features + 1]);
    let mut routes = Route::all(&problem);
    routes.sort_by(|a, b| a.cost(&problem).total_cmp(&b.cost(&problem)));
    routes
}

fn is_grid(route: Route) -> bool {
    matches!(route, Route::Grid(_))
}

#[test]
fn the_grid_is_the_finest_that_is_far_smaller_than_the_data() {
    for (link, rows, features, degree_and_nodes) in [
        // Three nodes an axis need eight rows a node. For ridge the target is an axis too.
        (Ridge, 8 * 9 - 1, 1, None),
        (Ridge, 8 * 9, 1, Some((2, 3))),
        (Ridge, 1_000_000, 1, Some((2, 3))),
        // For logistic each label has a grid, and more than three nodes need 64 rows each.
        (Logistic, 8 * 2 * 3 - 1, 1, None),
        (Logistic, 64 * 2 * 4 - 1, 1, Some((2, 3))),
        (Logistic, 64 * 2 * 4, 1, Some((3, 4))),
        (Logistic, 64 * 2 * 17 * 17, 2, Some((3, 17))),
        // At most 64 nodes an axis, 16,384 in all, and 729 in a patch.
        (Logistic, 1_000_000, 1, Some((3, 64))),
        (Logistic, 2_000_000, 3, Some((3, 20))),
        (Logistic, 1_000_000, 6, Some((2, 4))),
        (Logistic, 1_000_000, 7, None),
    ] {
        let grid = routes(link, rows, features).into_iter().find(|&route| is_grid(route));
        let expected = degree_and_nodes
            .map(|(degree, nodes)| Route::Grid(Lattice::with_nodes(degree, nodes).unwrap()));
        assert_eq!(grid, expected, "{link:?}, {rows} rows of {features} features");
    }
}

#[test]
fn a_moment_rule_is_for_logistic_with_sixteen_rows_a_moment() {
    // Two features have 10 monomials up to degree 3, and 15 up to degree 4.
    for (degree, rows) in [(3, 160), (4, 240)] {
        let suits = |link, rows| routes(link, rows, 2).contains(&Route::Moments(degree));
        assert!(suits(Logistic, rows) && !suits(Logistic, rows - 1) && !suits(Ridge, rows));
    }
}

#[test]
fn the_cost_model_ranks_the_routes_as_the_clock_does() {
    // As `cargo bench` ranks them on an AMD EPYC of family 25, the fastest first. Where two routes are within a
    // tenth of each other, only those before them are listed.
    for (link, rows, features, timed) in [
        (Logistic, 3000, 1, &["grid"][..]),
        (Logistic, 3000, 4, &["rows", "grid", "moments"]),
        (Logistic, 30_000, 2, &["grid", "moments", "rows"]),
        (Logistic, 30_000, 4, &["rows"]),
        (Logistic, 30_000, 8, &["rows", "moments"]),
        (Logistic, 1_000_000, 2, &["grid", "moments", "rows"]),
        (Logistic, 1_000_000, 3, &["grid"]),
        (Logistic, 1_000_000, 4, &["moments"]),
        (Logistic, 1_000_000, 5, &["moments", "rows", "grid"]),
        (Logistic, 1_000_000, 6, &["moments", "rows", "grid"]),
        (Ridge, 1_000_000, 1, &["rows", "grid"]),
        (Ridge, 1_000_000, 3, &["rows", "grid"]),
    ] {
        let mut ranked = Vec::new();
        for route in routes(link, rows, features) {
            let name = match route {
                Route::Rows => "rows",
                Route::Grid(_) => "grid",
                Route::Moments(_) => "moments",
            };
            if !ranked.contains(&name) {
                ranked.push(name);
            }
        }
        assert!(ranked.starts_with(timed), "{link:?}, {rows} x {features}: {ranked:?}");
    }
}

#[test]
fn every_route_ends_where_the_rows_do() {
    let routes: [fn(Route) -> bool; 3] =
        [is_grid, |route| route == Route::Moments(3), |route| route == Route::Moments(4)];
    // The last entry says which of those routes get there without falling back on the rows. The
    // less noise, the steeper the loss, and the worse a few points stand for it.
    for (generator, rows, features, noise, l2, succeed) in [
        (Generator::Linear, 300, 2, 0.3, 0.7, [true, false, false]),
        (Generator::Halfspace, 4200, 1, 0.4, 0.0, [true; 3]),
        (Generator::Halfspace, 700, 1, 0.15, 0.0, [true; 3]),
        (Generator::Halfspace, 700, 1, 0.02, 0.0, [false; 3]),
        (Generator::Halfspace, 300, 1, 0.0, 0.0, [false; 3]),
        (Generator::Halfspace, 300, 2, 0.9, 0.03, [true; 3]),
        (Generator::Halfspace, 600, 2, 0.1, 0.0, [false, true, true]),
        (Generator::Waves, 2100, 2, 0.5, 0.0, [true; 3]),
        (Generator::Halfspace, 600, 3, 0.3, 1e-4, [false, true, true]),
    ] {
        let unit = generator.sample(rows, features + 1, noise, 3).points;
        let data = unit.mapped(|axis, x| if axis < features { 7.0 * x - 3.0 } else { x });
        let is_logistic = generator.has_labels();
        let options = if is_logistic { FitOptions::logistic() } else { FitOptions::ridge() };
        let plain = fit(&data, options.with_l2(l2).without_grid()).unwrap();
        for (allowed, succeeds) in routes.into_iter().zip(succeed) {
            let routed = fit(&data, options.with_l2(l2).among(allowed)).unwrap();
            // `converged` promises about nine digits.
            let is_close = |(one, other): (&f64, &f64)| (one - other).abs() <= 1e-8 * other.abs();
            assert!(
                routed.coefficients.iter().zip(&plain.coefficients).all(is_close),
                "{routed:?}"
            );
            assert!(is_close((&routed.intercept, &plain.intercept)), "{routed:?}");
            assert!(is_close((&routed.risk, &plain.risk)) && routed.converged == plain.converged);

            let taken =
                routed.lattice.map(Route::Grid).or(routed.moment_degree.map(Route::Moments));
            assert_eq!(taken.map(allowed), succeeds.then_some(true), "{routed:?}");
            let gave_up = routed.warnings.contains(&FitWarning::NoContraction);
            assert_eq!(gave_up, is_logistic && !succeeds, "{routed:?}");
            if routed.moment_degree.is_some() {
                assert!(routed.oracle_calls < plain.oracle_calls, "{routed:?}");
            }
        }
    }
}
