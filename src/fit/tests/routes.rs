//! The grid, the moment rule and the rows lead to one answer, each at its price.

use std::fmt::Write;

use crate::data::synthetic::Generator;
use crate::fit::problem::Problem;
use crate::fit::weights::RowWeights;
use crate::fit::{FitOptions, Route, fit};
use crate::loss::Link;
use crate::points::Points;

#[test]
fn routes_are_offered_and_priced_as_recorded() {
    let mut text = String::new();
    for rows in [47, 72, 511, 512, 4000, 40_000] {
        let data = Points::zeros(1, rows);
        let mut problem = Problem::new(&data, RowWeights::equal(rows), Link::Ridge, 0.0).unwrap();
        for link in [Link::Ridge, Link::Logistic] {
            for features in [1, 2, 3, 4, 5, 6, 7] {
                // Only their number matters.
                (problem.link, problem.columns) = (link, vec![problem.columns[0]; features + 1]);
                write!(text, "{link:?} {rows} x {features}:").unwrap();
                for route in Route::all(&problem) {
                    let name = match route {
                        Route::Grid(grid) => format!("Grid({}, {})", grid.degree(), grid.nodes()),
                        _ => format!("{route:?}"),
                    };
                    write!(text, " {name} {:.3}", route.cost(&problem)).unwrap();
                }
                text.push('\n');
            }
        }
    }
    insta::assert_snapshot!("prices", text);
}

#[test]
fn every_route_ends_where_the_rows_do() {
    type Allowed = fn(Route) -> bool;
    let routes: [(&str, Allowed); 4] = [
        ("any", |_| true),
        ("grid", |route| matches!(route, Route::Grid(_))),
        ("cubic", |route| route == Route::Moments(3)),
        ("quartic", |route| route == Route::Moments(4)),
    ];
    let mut text = String::new();
    for (generator, rows, features, noise, l2) in [
        (Generator::Linear, 60, 1, 0.3, 0.0),
        (Generator::Linear, 300, 2, 0.3, 0.7),
        (Generator::Halfspace, 4200, 1, 0.4, 0.0),
        (Generator::Halfspace, 700, 1, 0.15, 0.0),
        (Generator::Halfspace, 700, 1, 0.02, 0.0),
        (Generator::Halfspace, 300, 1, 0.0, 0.0),
        (Generator::Halfspace, 300, 2, 0.9, 0.03),
        (Generator::Halfspace, 600, 2, 0.1, 0.0),
        (Generator::Waves, 2100, 2, 0.5, 0.0),
        (Generator::Halfspace, 600, 3, 0.3, 1e-4),
    ] {
        let unit = generator.sample(rows, features + 1, noise, 3).points;
        let data = unit.mapped(|axis, x| if axis < features { 7.0 * x - 3.0 } else { x });
        let options =
            if generator.has_labels() { FitOptions::logistic() } else { FitOptions::ridge() };
        let plain = fit(&data, options.with_l2(l2).without_grid()).unwrap();
        writeln!(text, "{generator:?} {rows} x {features}, noise {noise}, l2 {l2}").unwrap();
        writeln!(text, "    rows: {} calls, {:?}", plain.oracle_calls, plain.coefficients).unwrap();
        for (name, allowed) in routes {
            let routed = fit(&data, options.with_l2(l2).among(allowed)).unwrap();
            // `converged` vouches for about nine digits.
            let is_close = |(one, other): (&f64, &f64)| (one - other).abs() <= 1e-8 * other.abs();
            assert!(
                routed.coefficients.iter().zip(&plain.coefficients).all(is_close),
                "{routed:?}"
            );
            assert!(is_close((&routed.risk, &plain.risk)) && routed.converged == plain.converged);
            let rule = (routed.lattice.map(|lattice| lattice.nodes()), routed.moment_degree);
            let (calls, warnings) = (routed.oracle_calls, routed.warnings);
            writeln!(
                text,
                "    {name}: {calls} calls, {rule:?} {warnings:?} {:?}",
                routed.intercept
            )
            .unwrap();
        }
    }
    insta::assert_snapshot!("routes", text);
}
