//! Parallel loops over coarse tasks of unequal length, which are therefore shared out one at a time.

use rayon::prelude::*;

/// `task(0)` to `task(count - 1)`, in that order. Any thread may take any one of them.
pub(crate) fn map<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    (0..count).into_par_iter().with_max_len(1).map(&task).collect()
}

/// Like [`map`], for items that each task takes for itself, such as parts of a column.
pub(crate) fn map_each<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    task: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    Vec::from_iter(items).into_par_iter().with_max_len(1).map(&task).collect()
}
