//! Medians and fitted slopes.

/// The middle value, or the greater of the middle two.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// Each distinct item with its count, the commonest first. Of equally common ones, the earlier comes first.
pub(crate) fn commonest<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<(T, usize)> {
    let mut counts: Vec<(T, usize)> = Vec::new();
    for item in items {
        match counts.iter_mut().find(|(known, _)| *known == item) {
            Some((_, count)) => *count += 1,
            None => counts.push((item, 1)),
        }
    }
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts
}

/// Each item once, in the order of first appearance.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut known = Vec::new();
    for item in items {
        known.extend((!known.contains(&item)).then_some(item));
    }
    known
}

/// The least-squares slope of `ln y` on `ln x`, from three positive points on.
pub(crate) fn log_slope(points: &[(f64, f64)]) -> Option<f64> {
    let logs: Vec<_> = points
        .iter()
        .filter(|(x, y)| *x > 0.0 && *y > 0.0)
        .map(|&(x, y)| (libm::log(x), libm::log(y)))
        .collect();
    let mean = logs.iter().map(|(x, _)| x).sum::<f64>() / logs.len() as f64;
    let (covariance, variance) = logs
        .iter()
        .fold((0.0, 0.0), |(xy, xx), (x, y)| (xy + (x - mean) * y, xx + (x - mean) * (x - mean)));
    (logs.len() >= 3).then(|| covariance / variance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_and_slopes_of_known_data() {
        assert_eq!(
            [median([]), median([9.0, 1.0, 2.0]), median([4.0, 1.0, 9.0, 2.0])],
            [None, Some(2.0), Some(4.0)]
        );
        let power_law = [1.0, 4.0, 64.0].map(|x: f64| (x, 5.0 * x.powf(-1.5)));
        assert_eq!(log_slope(&power_law).map(|slope| slope as f32), Some(-1.5));
        assert_eq!(log_slope(&power_law[..2]), None);
    }
}
