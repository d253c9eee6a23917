use num_traits::ToPrimitive;

use super::ledger::{find, verify};
use super::problems::{edge_classes, growth, harder_problems, least_growth};
use super::testbed::Testbed;
use super::{Evidence, Failure, Status};
use crate::bounds::convergence::{Budget, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::paper::{HolderClass, Tolerance};
use crate::exact::{integer, ratio};
use crate::loss::Oracle;
use crate::points::Points;

#[test]
fn the_closest_instance_of_a_case_is_the_first_with_the_highest_ratio() {
    let mut evidence = Evidence::default();
    for (case, instance, observed, bound) in [
        ("a", "far", 3, 7),
        ("b", "zero", 0, 0),
        ("a", "near", 6, 7),
        ("a", "as near", 12, 14),
        ("b", "low", 5, 9),
    ] {
        evidence.at_most(case, instance, integer(observed), integer(bound)).unwrap();
    }
    let closest = evidence.closest_by_case();
    assert_eq!(Vec::from_iter(closest.iter().map(|it| &it.instance)), ["near", "low"]);
    assert_eq!(evidence.worst_ratio(), Some(ratio(6, 7)));
    let failure = evidence.at_most("c", "over", ratio(2, 3), ratio(1, 3));
    assert_eq!(failure, Err(Failure::Violation("c, over: 0.6667 is above 0.3333".into())));
    assert_eq!(evidence.calls_above(&integer(4), &ratio(10, 3)).unwrap(), "3.334");
    assert!(evidence.calls_above(&integer(4), &integer(4)).is_err());
    assert!(evidence.require(false, "3 is 4").is_err());
    assert_eq!((evidence.facts, evidence.comparisons.len()), (1, 5));
}

#[test]
fn a_bound_that_holds_is_never_shown_below_what_was_observed() {
    let shown = |observed, bound| {
        super::Comparison { case: String::new(), instance: String::new(), observed, bound }.shown()
    };
    assert_eq!(shown(ratio(1, 3), ratio(2, 3)), ["0.6666", "0.3334"]);
    assert_eq!(
        shown(ratio(123_511, 10_000_000), ratio(123_559, 10_000_000)),
        ["0.012355", "0.012352"]
    );
    assert_eq!(shown(ratio(1, 81), ratio(1, 81)), ["0.01234", "0.01234"]);
    assert_eq!(shown(integer(0), integer(0)), ["0", "0"]);
}

#[test]
fn names_find_their_claims_or_the_nearest() {
    for (name, id) in
        [("prop 4", "iterated-bound"), ("Lem6", "gradient-error"), ("thm1", "tensor-bound")]
    {
        assert_eq!(find(name).unwrap()[0].id, id);
    }
    for (name, id) in [("Convex-Regim", "convex-regime"), ("intrchange", "interchange")] {
        let expected = format!("no claim is called {name:?}; the nearest is `{id}`");
        assert_eq!(find(name).unwrap_err().to_string(), expected);
    }
    let findings = verify(&find("patch-node-count").unwrap());
    assert_eq!(Vec::from_iter(findings.iter().map(|it| it.status)), [Status::Refuted]);
}

#[test]
fn the_hypothesis_on_the_dimension_is_checked() {
    assert_eq!(least_growth(3), Interval::of(512));
    // ln(10^4)^0.46 is 2.777, and ln 16 is 2.773.
    let holds = |rows, gamma| growth(&mut Evidence::default(), 2, rows, gamma).is_ok();
    assert!(holds(10_000, (23, 100)) && !holds(9000, (23, 100)) && !holds(100, (3, 6)));
}

#[test]
fn harder_problems_grow_by_their_power_of_ten() {
    let first =
        Objective { lipschitz: integer(5), parameters: 3, gap: integer(7), epsilon: ratio(3, 4) };
    let size = |it: &Objective| integer(it.parameters) / it.epsilon.pow(3);
    for (exponent, harder) in harder_problems(&first, 3) {
        assert_eq!(size(&harder), size(&first) * integer(10).pow(exponent as i32));
        assert_eq!(harder.gap / integer(harder.parameters), ratio(7, 3));
    }
    assert_eq!(edge_classes().count(), 16);
}

fn testbed() -> Testbed {
    let class = HolderClass { dimension: 2, smoothness: 2, holder: integer(18) };
    Testbed { class, curvatures: [3.0, 5.0], bump: 10.0, start: -0.75 }
}

#[test]
fn the_testbed_s_oracle_is_its_stated_loss() {
    // c(x) = 3 (x_1^3 + x_2^3) is 105 and 384, so the weighted sum is 148.5 on a mass of 0.75.
    let points = Points::of_equal_columns(vec![vec![2.0, 4.0], vec![3.0, 4.0]]);
    let (batch, theta, mut sum) = (points.weighted(&[0.5, 0.25]), [3.0, -2.0], [100.0, 200.0]);
    let loss = 0.75 * (13.5 + 9.0 + 10.0 + 8.0) - 148.5;
    assert_eq!((testbed().loss(batch, &theta), testbed().parameters()), (loss, 2));
    testbed().add_gradient(batch, &theta, &mut sum);
    let expected = [100.0 + 0.75 * (9.0 + 0.6) - 148.5, 200.0 - 0.75 * (10.0 + 1.6) - 148.5];
    assert!(sum.iter().zip(expected).all(|(sum, it)| (sum - it).abs() < 1e-13), "{sum:?}");
}

#[test]
fn the_testbed_s_exact_measures_follow_from_its_loss() {
    let (testbed, theta) = (testbed(), [3.0, -2.0]);
    // The start distance is |theta_0| + c / a_1, where c is the mean of c(x).
    let c = (testbed.start_distance().unwrap() - ratio(3, 4)) * integer(3);
    // These are a_i theta_i - c. The bump adds 9 and 8 to the loss, and 0.6 and -1.6 to the gradient.
    let (first, second) = (integer(9) - &c, integer(-10) - &c);
    let gap = first.pow(2) / integer(6) + second.pow(2) / integer(10) + integer(17);
    let gradient = (&first + ratio(3, 5)).pow(2) + (&second - ratio(8, 5)).pow(2);
    let distance = first.pow(2) / integer(9) + second.pow(2) / integer(25);
    assert_eq!(testbed.gap(&theta), Ok(gap));
    assert_eq!(testbed.squared_gradient(&theta), Ok(gradient));
    assert_eq!(testbed.squared_distance(&theta), Ok(distance));
    let objective = testbed.objective(integer(1)).unwrap();
    assert_eq!((objective.lipschitz, Ok(objective.gap)), (integer(25), testbed.gap(&[-0.75; 2])));
}

#[test]
fn each_step_on_the_testbed_follows_the_true_gradient_within_the_tolerance() {
    let budget = Budget { iterations: 3.into(), tolerance: Tolerance::new(&ratio(1, 50)) };
    let run = testbed().run(&budget, 3.0).unwrap();
    assert_eq!((run.iterates.len(), &run.iterates[0][..]), (4, &[-0.75; 2][..]));
    assert!(run.calls <= budget.calls(&testbed().class));
    for pair in run.iterates.windows(2) {
        // The step size is 1 / (3 L), with L = 25.
        let used = 75.0 * (pair[0][0] - pair[1][0]).hypot(pair[0][1] - pair[1][1]);
        let exact = testbed().squared_gradient(&pair[0]).unwrap().to_f64().unwrap().sqrt();
        assert!((used - exact).abs() <= 2_f64.sqrt() / 50.0, "{used} for {exact}");
    }
}
