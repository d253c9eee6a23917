//! Stable sorts for lists whose sorting takes no time worth saving.
//!
//! The standard library compiles several kilobytes for each type and comparison. These share one sort of indices.

use std::cmp::Ordering;

/// Swapping each place in turn with the one given for it sorts the list.
#[inline(never)]
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    for place in 0..length {
        // What was at an earlier place has been swapped away.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    swaps.into_iter().enumerate().for_each(|(place, other)| items.swap(place, other));
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_short_list_is_sorted_as_the_standard_library_does() {
        for (length, code) in (0..=5).flat_map(|length| (0..1024).map(move |code| (length, code))) {
            let mut ours: Vec<(u32, u32)> =
                (0..length).map(|at| (code >> (2 * at) & 3, at)).collect();
            let mut theirs = ours.clone();
            super::sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
        }
    }
}
