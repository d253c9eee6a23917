use super::convergence::{Convex, Objective};
use super::interval::Interval;
use super::loss_constants::{ConvexLoss, holder_constant};
use super::model::Loss;
use super::paper::{HolderClass, Tolerance};
use super::plan::Plan;
use super::planner::{Constants, Goal, Holder, Request};
use super::{certificate, closed_form, constants};
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer, ratio};
use crate::formula::Enclosure;
use crate::pinned::{digest, pin};

fn short(value: &Rational) -> String {
    decimal::format(value, 9, Round::Up)
}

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
fn enclosures_counts_and_bounds_are_as_recorded() {
    let class = HolderClass { dimension: 3, smoothness: 5, holder: ratio(22, 7) };
    let objective = objective(integer(7), integer(11), ratio(3, 1000));
    let (convex, c) = (Convex::new(objective.clone(), integer(3)).unwrap(), ratio(5, 3));
    let wide = Interval { lower: ratio(13, 7), upper: integer(11) };
    let mut lines = Vec::new();
    for (name, value) in [
        ("power", wide.pow(301)),
        ("power of 640 bits", Interval::of(3).pow(403)),
        ("power of 642 bits", Interval::of(3).pow(404)),
        ("root", (wide.pow(40) / Interval::of(3)).root(7)),
        ("small root", (Interval::of(1) / wide.pow(40)).root(3)),
        ("logarithm", wide.ln()),
        ("exponential", Interval::from(ratio(7, 3)).exp()),
        ("convex, printed", convex.printed_bound(&class, &c, Interval::of(13))),
        ("convex, repaired", convex.repaired_bound(&class)),
        ("not convex, printed", objective.printed_bound(&class, &c, Interval::of(13))),
        ("not convex, repaired", objective.repaired_bound(&class)),
    ] {
        lines.push(format!(
            "{name}: {} to {}, {}",
            short(&value.lower),
            short(&value.upper),
            digest(&value)
        ));
    }
    for budget in [convex.budget(), objective.nonconvex_budget()] {
        let (squared, calls) = (short(&budget.tolerance.squared), budget.calls(&class));
        lines.push(format!("{} iterations, delta^2 {squared}, {calls} calls", budget.iterations));
    }
    let plan = Plan::certified_at(
        &HolderClass { smoothness: 2, ..class },
        1,
        &Tolerance::new(&ratio(1, 70)),
    );
    lines.push(format!("{:?}", plan.unwrap()));
    for (loss, dimension) in [
        (Loss::BuiltIn(ConvexLoss::Ridge), 3),
        (Loss::BuiltIn(ConvexLoss::Logistic), 3),
        (typed("(t1*x1 - y)^2/3 - t2^2/7"), 2),
        (typed("t1*x2^4"), 2),
        (typed("t1*x2*y"), 2),
        (typed("t1*x3"), 2),
        (typed("x1"), 2),
    ] {
        lines.push(loss.model(dimension, 2, &ratio(7, 3)).map_or_else(
            |error| error.to_string(),
            |model| {
                let curvature = model.curvature.map(|ends| ends.each_ref().map(short));
                format!("L_h {}, p={}, {curvature:?}", short(&model.holder), model.parameters)
            },
        ));
    }
    pin("src/bounds", "bounds", &lines);
}

/// Beyond the certificate's degrees, so that none of it need be checked. The numbers are `mu`, `L` and `l2`.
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
fn plans_and_their_caveats_are_as_recorded() {
    let ridge = |numbers| request(Holder::Of(Loss::BuiltIn(ConvexLoss::Ridge)), numbers);
    let of = |text, numbers| request(Holder::Of(typed(text)), numbers);
    let given = |numbers| request(Holder::Given(integer(900)), numbers);
    let with = |parameters, mut request: Request| {
        request.given.parameters = Some(parameters);
        request
    };
    let rough = Request { goal: None, tolerance: Some(ratio(1, 70)), ..given([None; 3]) };
    let (bowl, saddle) = ("2.5*t1^2 + t1*y^15", "1.5*t1^2 - 3.5*t2^2");
    let mut lines = Vec::new();
    for request in [
        ridge([None, None, Some(5)]),
        with(3, ridge([Some(5), None, None])),
        with(4, ridge([Some(5), Some(40), Some(4)])),
        ridge([None; 3]),
        of(bowl, [None; 3]),
        with(7, of(bowl, [Some(9), None, None])),
        of(bowl, [Some(3), None, None]),
        of(bowl, [Some(9), None, Some(4)]),
        of(bowl, [Some(12), Some(20), Some(4)]),
        of(saddle, [None; 3]),
        of(saddle, [None, None, Some(9)]),
        of(saddle, [Some(1), None, None]),
        given([None; 3]),
        given([Some(3), None, None]),
        given([Some(3), Some(7), None]),
        with(5, given([Some(7), Some(7), None])),
        Request { tolerance: Some(ratio(1, 700)), ..with(5, given([Some(3), Some(7), None])) },
        Request { dimension: Some(14), rows: 1 << 53, ..rough.clone() },
        Request { dimension: Some(7), ..rough.clone() },
        Request { dimension: Some(15), ..rough.clone() },
        Request { dimension: Some(1), smoothness: 17, ..rough.clone() },
        Request { dimension: Some(1), smoothness: 18, ..rough.clone() },
        Request { dimension: Some(129), ..rough.clone() },
        Request { tolerance: None, ..rough },
    ] {
        let answer = match request.answer() {
            Ok(answer) => answer,
            Err(error) => {
                lines.push(error.to_string());
                continue;
            }
        };
        let [mu, l] = [&answer.constants.convexity, &answer.constants.lipschitz]
            .map(|value| value.as_ref().map_or("-".to_owned(), short));
        let steps = answer.run.as_ref().map(|run| &run.iterations);
        let grids = [&answer.paper.plan, &answer.certified.plan].map(|it| (it.degree, &it.cells));
        let (delta, all) = (short(&answer.tolerance), digest(&answer));
        lines.push(format!("mu {mu}, L {l}, delta {delta}, T {steps:?}, {grids:?}, {all}"));
        let notes = request.notes(&answer).into_iter().map(|note| format!("{note:.40}..."));
        lines.extend(notes.chain(request.warnings(&answer)).map(|line| format!("  {line}")));
    }
    pin("src/bounds", "plans", &lines);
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
