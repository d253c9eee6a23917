//! Enclosures of a whole formula, with the work that they take. Budgets are in that unit, so it decides results.

use super::parsed;
use crate::formula::analysis::peak::Derivatives;
use crate::formula::analysis::relaxed::Relaxed;
use crate::formula::analysis::search::{Goal, Search, centre, halves, is_close, supremum};
use crate::formula::{Enclosure, Monomials, ends};
use crate::pinned::{digest, pin};

const BOX: [Enclosure; 3] =
    [Enclosure::new(0.25, 1.5), Enclosure::new(-0.5, 0.25), Enclosure::new(-0.75, 2.0)];

/// In `x`, `y` and `t`, and smooth on the box, and on the unit square of the data.
const TEXTS: [&str; 12] = [
    "pi*t - 3*x",
    "(t*x - y)^3",
    "x*y*(1 - x)*(t - y)",
    "exp(-t*x)*y",
    "sin(5*x + t)*cos(7*y)",
    "1/(1 + 9*(x - y - 0.7)^2) + t",
    "log(x + y^2 + 0.125)*sqrt(t + 1)",
    "tanh(-(3*(x - t*y)))",
    "sigmoid(t*x + y - 1)*x^2",
    "softplus(4*x*y) - t/(x + y + 1)",
    "exp(sin(3*x + y)) + t^2*y^3",
    "(x + y)^2*(x - t)^3/(x + 0.5)^2",
];

#[test]
fn a_search_stops_exactly_where_its_goal_is_met() {
    // 800 is reached, and the budget is 16,000. Keeping the part takes 60.
    for (goal, work, bound, goes_on) in [
        (Goal::Value, 0, 800.75, false),
        (Goal::Value, 0, 800.875, true),
        (Goal::Value, 939, 840.0, true),
        (Goal::Value, 940, 840.0, false),
        (Goal::Value, 940, 841.0, true),
        (Goal::Value, 15_939, 900.0, true),
        (Goal::Value, 15_940, 900.0, false),
        (Goal::ValueAbove(900.0), 0, 900.0, false),
        (Goal::ValueAbove(900.0), 0, 901.0, true),
        (Goal::ValueAbove(0.0), 0, 800.5, false),
        (Goal::Side(900.0), 0, 900.0, false),
        (Goal::Side(800.0), 0, 800.5, true),
        (Goal::Side(799.0), 0, 900.0, false),
    ] {
        let mut search = Search::new(goal, 16_000);
        assert!(search.reach(800.0) && !search.reach(800.0));
        search.work = work;
        search.offer(bound, ());
        assert_eq!(search.next().is_some(), goes_on, "{goal:?} {work} {bound}");
    }
    assert!(is_close(Enclosure::new(-800.0, -760.0)) && !is_close(Enclosure::ENTIRE));
}

#[test]
fn the_highest_part_goes_first_and_of_equal_ones_the_newest() {
    let mut search = Search::new(Goal::Value, 1_000_000);
    search.reach(3.0);
    for (part, bound) in [7.0, 9.0, 7.0, 3.0, 7.0, 7.0, 5.0].into_iter().enumerate() {
        search.offer(bound, part);
    }
    search.settle(5.0);
    let parts: Vec<usize> = std::iter::from_fn(|| Some(search.next()?.1)).collect();
    assert_eq!((parts, search.supremum()), (vec![1, 5, 4, 2, 0], Enclosure::new(3.0, 5.0)));
    let region = [Enclosure::new(3.0, 5.0), Enclosure::ONE, Enclosure::UNIT];
    let [low, high] = halves(&region, [5.0, 9.0, 3.0].into_iter().enumerate()).unwrap();
    assert_eq!([low[0], high[0]], [Enclosure::new(3.0, 4.0), Enclosure::new(4.0, 5.0)]);
}

#[test]
fn series_and_their_work_are_as_recorded() {
    let mut lines = Vec::new();
    for text in TEXTS {
        let (program, mut work) = (parsed(text).gradient_and_value(2), 3);
        let values = program.enclose(&BOX, &mut work);
        let (mut works, mut all) = (vec![work], Vec::new());
        for (axes, order) in [(&[0, 1][..], 0), (&[1], 1), (&[0, 2], 2), (&[0, 1, 2], 4)] {
            let (monomials, mut work) = (Monomials::new(axes.len(), order).unwrap(), 3);
            // Off the middle, so that the offsets are not symmetric.
            let point = BOX.map(|side| Enclosure::point(side.lower + 0.125));
            let mut region = point;
            axes.iter().for_each(|axis| region[*axis] = BOX[*axis]);
            all.extend(program.expand(&BOX, axes, &monomials, &mut work));
            all.extend(program.expand_about(&point, &region, axes, &monomials, &mut work));
            works.push(work);
        }
        lines.push(format!("{text}: {}, {works:?}, {}", ends(values[1]), digest(&all)));
    }
    pin("src/formula/tests", "series", &lines);
}

#[test]
fn peaks_and_their_work_are_as_recorded() {
    let mut lines = Vec::new();
    let mut record = |text: &str, region: &[Enclosure], order, signs: &[f64], budget| {
        let programs = [parsed(text).value(region.len() - 1)];
        let peak =
            Derivatives::new(&programs, region, order, signs).unwrap().peak(Goal::Value, budget);
        let (height, point) = (ends(peak.height), digest(&(peak.point, peak.overflows)));
        lines.push(format!("{text}, order {order}: {height} after {}, {point}", peak.work));
    };
    for text in TEXTS {
        record(text, &BOX, 0, &[-1.0], 40_000);
        record(text, &BOX, 2, &[1.0, -1.0], 150_000);
        record(text, &[BOX[0], BOX[1], Enclosure::point(0.6)], 1, &[1.0, -1.0], 400_000);
    }
    let open = [Enclosure::UNIT, Enclosure::ENTIRE];
    record("y*sigmoid(t)", &open, 0, &[1.0], 9000);
    record("y - tanh(t)", &open, 0, &[1.0], 9000);
    record("exp(900*y*t)", &[Enclosure::UNIT; 2], 1, &[1.0], 90_000);
    record("t/(y^2 - y + 0.3)", &[Enclosure::UNIT; 2], 1, &[1.0], 90_000);
    pin("src/formula/tests", "peaks", &lines);
}

#[test]
fn relaxed_bounds_and_holder_constants_are_as_recorded() {
    let mut lines = Vec::new();
    for text in TEXTS {
        let (formula, start) = (parsed(text), centre(&BOX));
        let program = formula.value(2);
        let relaxed = Relaxed::new(&program, &BOX, 2).unwrap();
        let climbs = [2000, 6000, 15_000, 200_000].map(|it| relaxed.climb(start.clone(), it));
        let bounds = [0, 15_000, 60_000].map(|budget| relaxed.bound(climbs[3], budget));
        let holders = [30_000, 250_000].map(|it| formula.gradient_holder(2, &BOX[2..], 2, it));
        let holders = holders.map(|it| it.map_or_else(|_| "refused".to_owned(), ends));
        let (reached, bound, all) = (climbs[3], bounds[2], digest(&(climbs, bounds)));
        lines.push(format!("{text}: {reached:?} to {bound:?}, {all}\n  {}", holders.join(" ")));
    }
    let theta = [Enclosure::within(1.5); 3];
    let logistic = parsed("softplus(t1*x1 + t2*x2 + t3) - y*(t1*x1 + t2*x2 + t3)");
    for budget in [100_000, 400_000, 1_500_000] {
        lines.push(ends(logistic.gradient_holder(3, &theta, 2, budget).unwrap()));
    }
    for (text, order) in [("x^3*y", 4), ("x^3*y", 5), ("exp(700*x)", 3), ("exp(x1*x2*x3*x4)", 19)] {
        let holder = parsed(text).holder(4, order, 100_000);
        lines.push(holder.map_or_else(|error| error.to_string(), ends));
    }
    pin("src/formula/tests", "holders", &lines);
}

#[test]
fn a_plain_supremum_halves_the_axis_with_the_largest_share_left() {
    let (program, mut parts) = (parsed("x*(1 - x) - t*t + y").value(2), Vec::new());
    let mut enclose = |part: &[Enclosure], work: &mut u64| {
        parts.push([part[0].width(), part[2].width()]);
        program.enclose(part, work)[0]
    };
    let region = [BOX[0], Enclosure::ONE, BOX[2]];
    let found = supremum(&region, &[0, 2], (Goal::Value, 1_000_000), &mut enclose);
    assert!(found.lower <= 1.25 && 1.25 <= found.upper && is_close(found), "{found:?}");
    assert_eq!([parts[1], parts[3], parts[7]], [[1.25, 2.75], [1.25, 1.375], [0.625, 1.375]]);
}

#[test]
fn curvatures_are_as_recorded() {
    let (mut lines, theta) = (Vec::new(), [Enclosure::new(-0.5, 1.0); 3]);
    for text in [
        "3*t1 - y*t2",
        "(t1*x + t2 - y)^2",
        "(t1/x - t2/3)^2 + 5*t2^2",
        "-(t1*x + t2)^2 - 7*t1^2 - 9*t2^2",
        "(t1/x + 7*t2)^2",
        "t1*t2*y + 3*t1^2",
        "exp(-(t1 + t2)) + exp(t1 + t2)",
        "x/(t1 + t2 + 3)",
        "(t1*t2 + t3)^2",
        "sin(3*t1)*y + exp(x)*t1",
        "softplus(t1*x + t2) - y*(t1*x + t2)",
        "log(t1)",
        "y^2",
    ] {
        let formula = parsed(text);
        let (data, theta) = (&BOX[..2], &theta[..formula.parameters()]);
        let (least, most) =
            (formula.least_curvature(data, theta), formula.greatest_curvature(data, theta));
        lines.push(format!("{text}: {least:?} to {most:?}"));
    }
    pin("src/formula/tests", "curvatures", &lines);
}

#[test]
fn faults_of_smoothness_are_as_recorded() {
    let mut lines = Vec::new();
    let texts = "1/(x-2) 1/x 1/(x-0.3) (y-1)^-2 log(x-y) sqrt(x-2) (x*y)^1.5 1/(3-3) 1/(x-1/3)^2
        log(1+t*x) exp(900*x) exp(3000*x*(1-x))+y 1/exp(-t*800-x) log(2-exp(1500*x)) exp(705*x*t)";
    for formula in texts.split_whitespace().map(parsed) {
        let verdict = formula.check_smooth_at(2, &[-1.0][..formula.parameters()]);
        lines.push(verdict.map_or_else(|it| it.to_string(), |()| format!("{formula} is smooth")));
    }
    pin("src/formula/tests", "smoothness", &lines);
}
