//! Growing without aborting when memory runs out.

use super::TableError;

/// Left free for the small allocations, which cannot be refused gracefully.
const RESERVE: usize = 4 << 20;

/// A size for a message.
pub(super) fn size(bytes: u64) -> String {
    match bytes.div_ceil(1 << 20) {
        mebibytes @ ..10_000 => format!("{mebibytes} MiB"),
        mebibytes => format!("{:.1} GiB", mebibytes as f64 / 1024.0),
    }
}

/// The bytes that were asked for in vain.
#[derive(Debug, Clone, Copy, thiserror::Error)]
#[error("out of memory: another {} was needed", size(.0.saturating_add(RESERVE as u64)))]
pub(crate) struct OutOfMemory(u64);

impl From<OutOfMemory> for TableError {
    fn from(error: OutOfMemory) -> Self {
        Self::new(error)
    }
}

/// Checks that code which cannot fail gracefully will find this many bytes.
pub(crate) fn ensure_room(bytes: u64) -> Result<(), OutOfMemory> {
    let mut probe = Vec::<u8>::new();
    let wanted = usize::try_from(bytes).unwrap_or(usize::MAX).saturating_add(RESERVE);
    probe.try_reserve_exact(wanted).map_err(|_| OutOfMemory(bytes))?;
    // An allocation that nothing looks at may be optimised away.
    std::hint::black_box(&mut probe);
    Ok(())
}

/// Makes room for `more` items: by doubling while that leaves memory to spare, and then in smaller steps.
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), OutOfMemory> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    let steps = [items.len(), items.len() / 16].map(|spare| more + spare);
    for step in steps {
        if items.try_reserve_exact(step).is_ok() && ensure_room(0).is_ok() {
            return Ok(());
        }
        items.shrink_to_fit();
    }
    Err(OutOfMemory((steps[1] * size_of::<T>()) as u64))
}

/// Empty vectors with room for `length` items each.
pub(super) fn vectors<T>(count: usize, length: usize) -> Result<Vec<Vec<T>>, OutOfMemory> {
    let one = |_| {
        let mut items = Vec::new();
        items.try_reserve_exact(length).ok().map(|()| items)
    };
    let all = (0..count).map(one).collect::<Option<_>>();
    all.filter(|_| ensure_room(0).is_ok())
        .ok_or(OutOfMemory((count * length * size_of::<T>()) as u64))
}
