use super::convergence::{Budget, Convex, Objective};
use super::interval::Interval;
use super::loss_constants::{ConvexLoss, holder_constant};
use super::model::Loss;
use super::paper::{HolderClass, Tolerance};
use super::plan::Plan;
use super::planner::{Constants, Goal, Holder, Request};
use super::{certificate, closed_form, constants};
use crate::exact::{Rational, integer, ratio};
use crate::formula::Enclosure;

fn typed(text: &str) -> Loss {
    Loss::Formula(Box::new(text.parse().unwrap()))
}

#[test]
fn closed_forms_and_the_losses_constants_follow_their_formulas() {
    // The weights are 1/2, 1/8, 1/12, 1/16 and 1/20.
    assert_eq!(closed_form::lebesgue(4), ratio(25, 6));
    assert_eq!(
        [1, 3, 5].map(|q| closed_form::peano(4, q)),
        [ratio(25, 12), ratio(7, 24), ratio(1, 20)]
    );
    let lambda = closed_form::lebesgue(13);
    let powers = integer(1) + &lambda + lambda.pow(2);
    assert_eq!(constants::sharp_tensor(13, 5, 3), Ok(closed_form::peano(13, 5) * powers));
    let ridge = [1, 2, 3].map(|l| holder_constant(ConvexLoss::Ridge, 4, l, &integer(7)));
    assert_eq!(ridge, [72, 28, 0].map(integer));
    let small = [ConvexLoss::Ridge, ConvexLoss::Logistic]
        .map(|loss| [2, 3].map(|l| holder_constant(loss, 4, l, &integer(0))));
    assert_eq!(small, [[2, 0], [1, 0]].map(|pair| pair.map(integer)));
    assert_eq!(holder_constant(ConvexLoss::Logistic, 4, 1, &integer(7)), ratio(7, 4) + integer(1));
}

#[test]
fn rounding_is_bounded_until_the_roundings_reach_two_to_the_53() {
    let plan = |calls: u64| Plan { degree: 13, cells: 0.into(), calls_per_iteration: calls.into() };
    let bound = |roundings: i64| {
        Some(ratio(roundings, (1 << 53) - roundings) * closed_form::lebesgue(13).pow(3))
    };
    // An axis has 28 roundings, and a row touches 14^3 nodes.
    assert_eq!(plan(5000).rounding(3, 7), Ok(bound(84 + 8 + 5000)));
    assert_eq!(plan(50_000).rounding(3, 7), Ok(bound(84 + 8 + 7 * 2744)));
    assert_eq!(plan(15).rounding(3, (1 << 53) - 101), Ok(bound((1 << 53) - 1)));
    assert_eq!(plan(15).rounding(3, (1 << 53) - 100), Ok(None));
}

fn objective(lipschitz: Rational, gap: Rational, epsilon: Rational) -> Objective {
    Objective { lipschitz, parameters: 5, gap, epsilon }
}

#[test]
fn the_theorems_hypotheses_end_where_they_are_stated() {
    let convex = |lipschitz: i64, convexity: i64, epsilon| {
        Convex::new(objective(integer(lipschitz), ratio(1, 3), epsilon), integer(convexity))
    };
    let most = 3 * 10_i64.pow(15);
    let valid = [(7, 3), (3, 3), (7, 0), (most, 3), (most + 1, 3)]
        .map(|(lipschitz, convexity)| convex(lipschitz, convexity, integer(1)).is_ok());
    assert_eq!(valid, [true, false, false, true, false]);
    // (L - mu) p / (2 L mu) is 10/21.
    let is_small = |top| convex(7, 3, ratio(top, 2100)).unwrap().epsilon_is_small();
    assert!(is_small(999) && !is_small(1000));
    let exact = |epsilon| convex(7, 3, epsilon).unwrap().exact_iterations();
    assert_eq!([ratio(1, 3), ratio(4, 21), ratio(4, 22)].map(exact), [0, 1, 2].map(Into::into));
}

#[test]
fn an_interval_is_exact_up_to_640_bits_and_then_keeps_160() {
    // 2^n - 1 has n bits, and its denominator has one.
    let ones = |bits| integer(2).pow(bits) - integer(1);
    let kept = |bits| Interval::from(ones(bits)) * Interval::of(1);
    assert_eq!(kept(639), ones(639).into());
    let Interval { lower, upper } = kept(640);
    assert!(lower < ones(640) && ones(640) < upper && upper - lower <= integer(2).pow(640 - 160));
}

#[test]
fn a_budget_costs_its_iterations_times_the_nodes_of_the_paper_s_grid() {
    // Theorem 1's constant is 9, and 9 / 30^2 is the tolerance.
    let class = HolderClass { dimension: 2, smoothness: 2, holder: integer(1) };
    let budget = Budget { iterations: 7.into(), tolerance: Tolerance::new(&ratio(1, 100)) };
    assert_eq!(budget.calls(&class), integer(7 * 31 * 31));
    // Theorem 9 has T = 64 L gap / epsilon^2, rounded up, and delta^2 = epsilon^2 / 4p.
    let budget = objective(integer(7), integer(2), integer(3)).nonconvex_budget();
    assert_eq!((budget.iterations, budget.tolerance.squared), (100.into(), ratio(9, 20)));
}

#[test]
fn a_formula_s_constants_are_rounded_outward_to_six_digits() {
    // L_h is 4/3 of the radius, which is 3.1111..., and the curvatures run from -2/7 to 2/3.
    let model = typed("(t1*x1 - y)^2/3 - t2^2/7").model(2, 2, &ratio(7, 3)).unwrap();
    assert_eq!((model.holder, model.parameters), (ratio(311_112, 100_000), 2));
    assert_eq!(model.curvature, Some([ratio(-285_715, 1_000_000), ratio(666_667, 1_000_000)]));
}

/// A request for a whole run. Its smoothness is beyond the certificate, which then need not be checked.
fn request(holder: Holder, [convexity, lipschitz, l2]: [Option<i32>; 3]) -> Request {
    let (convexity, lipschitz) = (convexity.map(integer), lipschitz.map(integer));
    Request {
        dimension: Some(3).filter(|_| !matches!(holder, Holder::Of(Loss::Formula(_)))),
        smoothness: 14,
        holder,
        radius: Some(ratio(7, 2)),
        tolerance: None,
        goal: Some(Goal { epsilon: ratio(1, 30), gap: None }),
        given: Constants { convexity, lipschitz, parameters: None },
        l2: l2.map(integer),
        rows: 500,
    }
}

#[test]
fn mu_and_l_come_from_the_loss_and_its_penalty_unless_they_are_given() {
    // The curvatures are 0 to 6 for ridge in three dimensions, 5 for the bowl, and -7 to 3 for the saddle.
    let ridge = Loss::BuiltIn(ConvexLoss::Ridge);
    let (bowl, saddle) = (typed("2.5*t1^2 + t1*y"), typed("1.5*t1^2 - 3.5*t2^2"));
    for (loss, given, mu, lipschitz, is_taken_on_trust) in [
        (&ridge, [None, None, Some(5)], 5, integer(11), false),
        (&ridge, [Some(5), Some(40), Some(4)], 5, integer(40), true),
        (&bowl, [Some(3), None, None], 3, integer(5), false),
        (&saddle, [None, None, Some(9)], 2, integer(12), false),
        // L is raised by 1% where it would equal mu.
        (&bowl, [None; 3], 5, ratio(505, 100), false),
        (&bowl, [Some(9), None, Some(4)], 9, ratio(909, 100), false),
        // Convexity that the loss lacks is taken to be a penalty.
        (&ridge, [Some(5), None, None], 5, integer(11), false),
        (&bowl, [Some(9), None, None], 9, ratio(909, 100), false),
        (&saddle, [Some(1), None, None], 1, integer(6), true),
    ] {
        let request = request(Holder::Of(loss.clone()), given);
        let answer = request.answer().unwrap();
        let warns = request.warnings(&answer).iter().any(|it| it.contains("taken on trust"));
        assert_eq!(
            (answer.constants.convexity, answer.constants.lipschitz, warns),
            (Some(integer(mu)), Some(lipschitz), is_taken_on_trust),
            "{given:?}"
        );
    }
}

/// A request for one grid, with `L_h` given.
fn for_a_tolerance(dimension: usize, smoothness: usize) -> Request {
    let (dimension, tolerance) = (Some(dimension), Some(ratio(1, 70)));
    let run = request(Holder::Given(integer(900)), [None; 3]);
    Request { dimension, smoothness, tolerance, goal: None, ..run }
}

#[test]
fn a_request_that_lacks_something_names_the_flag() {
    let given = |numbers| request(Holder::Given(integer(900)), numbers);
    for (request, start) in [
        (given([None; 3]), "--epsilon needs --convexity"),
        (given([Some(3), None, None]), "--epsilon needs --lipschitz"),
        (given([Some(3), Some(7), None]), "--epsilon needs --parameters"),
        (for_a_tolerance(129, 14), "give --dim, from 1 to 128"),
        (Request { goal: None, ..given([None; 3]) }, "give --tolerance or --epsilon"),
    ] {
        let error = request.answer().unwrap_err().to_string();
        assert!(error.starts_with(start), "{error}");
    }
}

#[test]
fn of_a_tolerance_and_an_epsilon_the_tighter_counts() {
    let run = request(Holder::Of(typed("t1^2")), [None; 3]);
    let planned = |tolerance| Request { tolerance, ..run.clone() }.answer().unwrap().tolerance;
    assert_eq!(planned(Some(integer(1))), planned(None));
    assert_eq!(planned(Some(ratio(1, 1_000_000))), ratio(1, 1_000_000));
}

#[test]
fn a_plan_says_where_it_leaves_the_paper_the_library_or_the_reach_of_an_f64() {
    let says = |request: Request, words: &str| {
        let answer = request.answer().unwrap();
        [request.notes(&answer), request.warnings(&answer)].concat().concat().contains(words)
    };
    let paper = "a smoothness of at least the dimension";
    assert!(says(for_a_tolerance(15, 14), paper) && !says(for_a_tolerance(14, 14), paper));
    let library = "builds grids only up to degree 16";
    assert!(says(for_a_tolerance(1, 18), library) && !says(for_a_tolerance(1, 17), library));
    assert!(says(Request { rows: 1 << 53, ..for_a_tolerance(1, 14) }, "in f64 has no bound"));
    let mut miscounted = request(Holder::Of(typed("t1^2")), [None; 3]);
    miscounted.given.parameters = Some(7);
    assert!(says(miscounted, "--parameters is 7, but the formula has 1"));
}

#[test]
fn caveats_begin_just_beyond_their_limits() {
    let request = request(Holder::Of(typed("t1^2")), [None; 3]);
    let mut answer = request.answer().unwrap();
    (answer.certified.plan.degree, answer.paper.rounding) = (12, Some(answer.tolerance.clone()));
    assert_eq!((request.notes(&answer).len(), request.warnings(&answer).len()), (2, 0));
    answer.model.as_mut().unwrap().enclosure = Some(Enclosure::new(5.0, 6.0));
    assert!(request.warnings(&answer)[0].starts_with("the budget ran out"));
}

#[test]
fn the_search_finds_the_first_entries_of_the_committed_certificate() {
    let found = certificate::search(2);
    let entries = found.split_once("max-degree 2\n").unwrap().1.strip_suffix("end\n").unwrap();
    assert!(constants::CERTIFICATE.contains(&format!("max-degree 12\n{entries}peano 3 1\n")));
}

#[test]
fn no_certified_degree_has_a_coarser_grid_than_the_plan() {
    let tolerance = Tolerance::new(&ratio(1, 1_000_000_000));
    for (dimension, smoothness) in [(1, 2), (1, 5), (1, 8), (1, 11), (3, 3), (3, 7)] {
        let class = HolderClass { dimension, smoothness, holder: integer(1_000_000_000) };
        let at = |degree| Plan::certified_at(&class, degree, &tolerance).unwrap();
        let best =
            (smoothness - 1..=certificate::MAX_DEGREE).map(at).min_by_key(|it| it.cells.clone());
        assert_eq!(Plan::certified(&class, &tolerance).ok(), best, "{class:?}");
    }
}
