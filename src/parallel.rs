//! One parallel loop for coarse tasks. Each of rayon's own iterators is compiled anew for every closure.

use std::sync::Mutex;

use rayon::prelude::*;

fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

/// `task(0)` to `task(count - 1)`, in that order. Any thread may take any one of them.
pub(crate) fn map<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    const WRITTEN: &str = "each slot is written once, by a task that has finished";
    let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::new(None)).collect();
    for_each(count, &|index| {
        let result = task(index);
        *slots[index].lock().expect(WRITTEN) = Some(result);
    });
    slots.into_iter().map(|slot| slot.into_inner().ok().flatten().expect(WRITTEN)).collect()
}

/// Like [`map`], for items that each task takes for itself, such as parts of a column.
pub(crate) fn map_each<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    task: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let items: Vec<_> = items.into_iter().map(|item| Mutex::new(Some(item))).collect();
    let item = |index: usize| items[index].lock().ok()?.take();
    map(items.len(), |index| task(item(index).expect("each is taken once")))
}

#[cfg(test)]
#[test]
fn results_keep_their_order_in_nested_loops() {
    let expected: Vec<Vec<usize>> = (0..40).map(|i| (i..2 * i).collect()).collect();
    assert_eq!(map(40, |i| map(i, |j| i + j)), expected);
}
