//! Describes where a method's wins or losses lie, as in `from n = 1,000 on` or `at epsilon = 1e-4 or tighter`.
//!
//! A region is all the cases from one end of a variable (epsilon, n or d) up to some value.

use super::case::{Point, Verdict};
use super::record::Record;
use crate::report::numbers::grouped;

/// The words for a range of cases, as in `from d = 6 to 12`.
type Stretch = fn(Point, Point) -> String;

/// One end of a variable: a case's distance from that end, and the words for the region that reaches to a case.
/// `from n = 100 on` would be false of wins that stop before the largest n, so the upper ends also have a [`Stretch`].
type End = (fn(Point) -> f64, fn(Point) -> String, Option<Stretch>);

fn stretch(variable: &str, from: usize, to: usize) -> String {
    let start = format!("{variable} = {}", grouped(from));
    if from == to { format!("at {start}") } else { format!("from {start} to {}", grouped(to)) }
}

const ENDS: [End; 6] = [
    (|it| it.epsilon, |it| format!("at epsilon = {:e} or tighter", it.epsilon), None),
    (|it| -it.epsilon, |it| format!("at epsilon = {:e} or looser", it.epsilon), None),
    (
        |it| -(it.n as f64),
        |it| format!("from n = {} on", grouped(it.n)),
        Some(|from, to| stretch("n", from.n, to.n)),
    ),
    (|it| it.n as f64, |it| format!("up to n = {}", grouped(it.n)), None),
    (|it| it.dim as f64, |it| format!("up to d = {}", it.dim), None),
    (
        |it| -(it.dim as f64),
        |it| format!("from d = {} on", it.dim),
        Some(|from, to| stretch("d", from.dim, to.dim)),
    ),
];

fn points(record: &Record<'_>, wanted: impl Fn(Verdict) -> bool) -> Vec<Point> {
    record
        .matchups
        .iter()
        .filter(|matchup| wanted(matchup.verdict))
        .filter_map(|matchup| matchup.case.point)
        .collect()
}

fn furthest(points: &[Point], distance: fn(Point) -> f64) -> Option<Point> {
    points.iter().copied().max_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// The largest region in which every case is lost. `None` if it has fewer than two cases, or all cases are lost.
pub(crate) fn all_lost(record: &Record<'_>) -> Option<String> {
    let others = points(record, |verdict| verdict != Verdict::Loses);
    let region = |(distance, words, _): End| {
        let limit = others.iter().copied().map(distance).reduce(f64::min)?;
        let mut lost = points(record, |verdict| verdict == Verdict::Loses);
        lost.retain(|&point| distance(point) < limit);
        Some((lost.len(), words(furthest(&lost, distance)?))).filter(|(count, _)| *count > 1)
    };
    ENDS.into_iter().filter_map(region).max_by_key(|(count, _)| *count).map(|(_, words)| words)
}

/// The smallest region that holds every win. `None` if that takes all the cases.
pub(crate) fn only_won(record: &Record<'_>) -> Option<String> {
    smallest_region_with(
        &points(record, |verdict| verdict == Verdict::Wins),
        &points(record, |_| true),
    )
}

fn smallest_region_with(won: &[Point], all: &[Point]) -> Option<String> {
    let region = |(distance, words, stretch): End| {
        let last = furthest(won, distance)?;
        let first = won.iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b)))?;
        let stops_short = all.iter().any(|&point| distance(point) < distance(first));
        let words =
            stretch.filter(|_| stops_short).map_or_else(|| words(last), |it| it(last, first));
        let count = all.iter().filter(|&&point| distance(point) <= distance(last)).count();
        (count < all.len()).then_some((count, words))
    };
    ENDS.into_iter().filter_map(region).min_by_key(|(count, _)| *count).map(|(_, words)| words)
}

#[cfg(test)]
mod tests {
    use super::{Point, smallest_region_with};

    #[test]
    fn wins_go_on_only_if_they_reach_the_largest_case() {
        let by_dim: fn(usize) -> Point = |dim| Point { n: 10, dim, epsilon: 0.1 };
        let by_n: fn(usize) -> Point = |n| Point { n: 1000 * n, dim: 2, epsilon: 0.1 };
        let words = |point: fn(usize) -> Point, won: &[usize]| {
            let won = Vec::from_iter(won.iter().copied().map(point));
            smallest_region_with(&won, &[2, 3, 4, 6, 12, 21].map(point)).unwrap()
        };
        assert_eq!(words(by_dim, &[6]), "at d = 6");
        assert_eq!(words(by_dim, &[6, 12]), "from d = 6 to 12");
        assert_eq!(words(by_dim, &[6, 12, 21]), "from d = 6 on");
        assert_eq!(words(by_dim, &[2, 3]), "up to d = 3");
        assert_eq!(words(by_n, &[12]), "at n = 12,000");
    }
}
