//! Where a method's wins and losses lie, as one end of the accuracies, the sizes or the dimensions.

use super::super::numbers::grouped;
use super::case::{Point, Verdict};
use super::record::Record;

/// How far a case is from one end of a variable, and the words for all cases up to there.
type End = (fn(Point) -> f64, fn(Point) -> String);

const ENDS: [End; 6] = [
    (|it| it.epsilon, |it| format!("at epsilon = {:e} or tighter", it.epsilon)),
    (|it| -it.epsilon, |it| format!("at epsilon = {:e} or looser", it.epsilon)),
    (|it| -(it.n as f64), |it| format!("from n = {} on", grouped(it.n))),
    (|it| it.n as f64, |it| format!("up to n = {}", grouped(it.n))),
    (|it| it.dim as f64, |it| format!("up to d = {}", it.dim)),
    (|it| -(it.dim as f64), |it| format!("from d = {} on", it.dim)),
];

fn points(record: &Record<'_>, wanted: impl Fn(Verdict) -> bool) -> Vec<Point> {
    record
        .duels
        .iter()
        .filter(|duel| wanted(duel.verdict))
        .filter_map(|duel| duel.case.point)
        .collect()
}

fn deepest(points: &[Point], depth: fn(Point) -> f64) -> Option<Point> {
    points.iter().copied().max_by(|&a, &b| depth(a).total_cmp(&depth(b)))
}

/// The most cases at one end that are all lost, if there are several, and others that are not.
pub(super) fn all_lost(record: &Record<'_>) -> Option<String> {
    let others = points(record, |verdict| verdict != Verdict::Loses);
    let region = |(depth, words): End| {
        let limit = others.iter().copied().map(depth).reduce(f64::min)?;
        let mut lost = points(record, |verdict| verdict == Verdict::Loses);
        lost.retain(|&point| depth(point) < limit);
        Some((lost.len(), words(deepest(&lost, depth)?))).filter(|(count, _)| *count > 1)
    };
    ENDS.into_iter().filter_map(region).max_by_key(|(count, _)| *count).map(|(_, words)| words)
}

/// The fewest cases at one end that hold every win, unless those are all the cases.
pub(super) fn only_won(record: &Record<'_>) -> Option<String> {
    let (won, all) = (points(record, |verdict| verdict == Verdict::Wins), points(record, |_| true));
    let region = |(depth, words): End| {
        let last = deepest(&won, depth)?;
        let count = all.iter().filter(|&&point| depth(point) <= depth(last)).count();
        (count < all.len()).then(|| (count, words(last)))
    };
    ENDS.into_iter().filter_map(region).min_by_key(|(count, _)| *count).map(|(_, words)| words)
}
