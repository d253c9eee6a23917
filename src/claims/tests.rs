use num_traits::ToPrimitive;

use super::ledger::{find, verify};
use super::problems::{edge_classes, growth, harder_problems, least_growth};
use super::testbed::Testbed;
use super::{Evidence, Failure, Status, fingerprint};
use crate::bounds::convergence::{Budget, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::paper::{HolderClass, Tolerance};
use crate::exact::{integer, ratio};
use crate::loss::Oracle;
use crate::pinned::{digest, pin};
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
    assert!(evidence.require_equal(&3, &4, "3 is 4").is_err());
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
fn a_fingerprint_moves_with_any_value_that_was_compared() {
    let check = |[fact, equal, observed, bound]: [i32; 4]| {
        let mut evidence = Evidence::default();
        evidence.require(true, fact).unwrap();
        evidence.require_equal(&equal, &equal, "it is itself").unwrap();
        evidence.at_most("case", "instance", integer(observed), integer(bound)).unwrap();
    };
    let of = |values| fingerprint::of(|| check(values)).1;
    assert_eq!(of([3, 5, 7, 9]), of([3, 5, 7, 9]));
    for other in [[4, 5, 7, 9], [3, 6, 7, 9], [3, 5, 8, 9], [3, 5, 7, 10]] {
        assert_ne!(of([3, 5, 7, 9]), of(other));
    }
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
fn a_run_on_the_testbed_is_as_recorded() {
    let (testbed, theta) = (testbed(), [0.375, -2.5]);
    let budget = Budget { iterations: 3.into(), tolerance: Tolerance::new(&integer(7)) };
    let run = testbed.run(&budget, 3.0).unwrap();
    let mut lines = vec![format!("{} calls: {:?}", run.calls, run.iterates)];
    for (name, value) in [
        ("gap", testbed.gap(&theta)),
        ("squared gradient", testbed.squared_gradient(&theta)),
        ("squared distance", testbed.squared_distance(&theta)),
        ("start distance", testbed.start_distance()),
    ] {
        lines.push(format!("{name}: {:?}", value.unwrap().to_f64().unwrap()));
    }
    lines.push(format!("objective: {}", digest(&testbed.convex(ratio(1, 7)))));
    pin("src/claims", "testbed", &lines);
}
