//! The bounds on a Hessian's eigenvalues are sharp for the usual losses.

use super::evaluator::of_prediction;
use crate::formula::Enclosure;

#[test]
fn the_usual_losses_get_their_own_constants() {
    // The squared length of `(x1, x2, 1)` is at most 3.
    for (text, least, greatest) in [
        ("softplus(z) - y*z", 0.0, 0.75),
        ("-y*log(sigmoid(z)) - (1 - y)*log(1 - sigmoid(z))", 0.0, 0.75),
        ("(z - y)^2 + 0.25*(t1^2 + t2^2 + t3^2)", 0.5, 6.5),
        ("sqrt(1 + (z - y)^2)", 0.0, 3.0),
        ("(t1 + t2)^2 + (t1 - t2)^2 + 2*t3^2", 4.0, 4.0),
        ("log(1 + (z - y)^2)", -0.75, 6.0),
    ] {
        let (formula, data, theta) =
            (of_prediction(text), [Enclosure::UNIT; 3], [Enclosure::within(2.0); 3]);
        let found =
            [-formula.least_curvature(&data, &theta), formula.greatest_curvature(&data, &theta)];
        let within =
            |(found, exact): (&f64, f64)| (exact..=exact + 0.05 * exact.abs()).contains(found);
        assert!(found.iter().zip([-least, greatest]).all(within), "{text}: {found:?}");
    }
}

#[test]
fn convexity_for_all_parameters_is_proved_only_where_it_holds() {
    let convex = |text| {
        of_prediction(text).least_curvature(&[Enclosure::UNIT; 3], &[Enclosure::ENTIRE; 3]) >= 0.0
    };
    assert!(
        [
            "log(1 + exp(z)) - y*z",
            "exp(z) - y*z",
            "(z - y)^4",
            "y*softplus(-z) + (1 - y)*softplus(z)"
        ]
        .into_iter()
        .all(convex)
    );
    // The last has a positive second derivative on both sides of its pole.
    assert!(
        !["(sigmoid(z) - y)^2", "t1*t2 + t3^2", "(y - 0.5)*z^2", "z^-2"].into_iter().any(convex)
    );
}
