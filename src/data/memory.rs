//! Growing without aborting when memory runs out.

use std::sync::LazyLock;

use super::TableError;

/// Left free for the small allocations, which cannot be refused gracefully.
const RESERVE: usize = 4 << 20;

/// A size for a message.
pub(crate) fn size(bytes: u64) -> String {
    match bytes.div_ceil(1 << 20) {
        mebibytes @ ..10_000 => format!("{mebibytes} MiB"),
        mebibytes => format!("{:.1} GiB", mebibytes as f64 / 1024.0),
    }
}

/// The first number after `label` in one of the files where Linux describes this process.
fn own_figure(file: &str, label: &str) -> Option<u64> {
    let text = std::fs::read_to_string(format!("/proc/self/{file}")).ok()?;
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

fn address_space() -> Option<u64> {
    own_figure("status", "VmSize:").map(|kibibytes| kibibytes << 10)
}

/// What `ulimit -v` has set.
static LIMIT: LazyLock<Option<u64>> = LazyLock::new(|| own_figure("limits", "Max address space"));

/// glibc maps 64 MiB for each thread's own heap, and keeps trying where that fails. Under a limit, that
/// takes `compress` from 70 MB to 200 MB, and can use up room after [`ensure_room`] has found it.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn share_one_heap() {
    const M_ARENA_MAX: std::ffi::c_int = -8;
    // SAFETY: this is glibc's signature. It takes no pointer, locks what it sets, and ignores bad values.
    unsafe extern "C" {
        safe fn mallopt(parameter: std::ffi::c_int, value: std::ffi::c_int) -> std::ffi::c_int;
    }
    mallopt(M_ARENA_MAX, 1);
}

/// Asks Linux for pages of 2 MiB behind a long column that is about to be filled. That saves two thirds of
/// the kernel's time, except in a virtual machine whose host has taken the free pages back.
#[allow(unsafe_code)]
pub(crate) fn prefer_huge_pages(column: &mut Vec<f64>) {
    const PAGE: usize = 4096;
    let (start, bytes) = (column.as_mut_ptr().cast::<u8>(), column.capacity() * size_of::<f64>());
    // The range takes in the allocator's words on either side: a mapping that is split cannot grow in place.
    let before = start.addr() % PAGE;
    let range = (bytes >= 8 << 20).then(|| (start.wrapping_sub(before), before + bytes + 8));
    #[cfg(not(target_os = "linux"))]
    let _ = range;
    #[cfg(target_os = "linux")]
    if let Some((start, length)) = range {
        const MADV_HUGEPAGE: std::ffi::c_int = 14;
        unsafe extern "C" {
            fn madvise(start: *mut u8, length: usize, advice: std::ffi::c_int) -> std::ffi::c_int;
        }
        // SAFETY: this is the C library's signature. This advice changes no byte and no right of
        // access in any range, and where it is refused the pages stay small.
        unsafe { madvise(start, length, MADV_HUGEPAGE) };
    }
}

/// Under a limit, starts the threads now, while a failure can still be an error.
pub(super) fn prepare() -> Result<(), OutOfMemory> {
    const STACK: u64 = 2 << 20;
    if LIMIT.is_none() {
        return Ok(());
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    share_one_heap();
    match rayon::ThreadPoolBuilder::new().build_global() {
        // An error without a source means only that the threads are already running.
        Err(error) if std::error::Error::source(&error).is_some() => {
            let threads = std::thread::available_parallelism().map_or(1, usize::from);
            Err(OutOfMemory::for_want_of(STACK * threads as u64))
        }
        _ => ensure_room(0),
    }
}

/// An allocation that failed: how much more was needed, and how much was in use.
#[derive(Debug, Clone, Copy)]
pub(crate) struct OutOfMemory {
    more: u64,
    in_use: Option<u64>,
}

impl OutOfMemory {
    fn for_want_of(bytes: u64) -> Self {
        Self { more: bytes.saturating_add(RESERVE as u64), in_use: address_space() }
    }
}

impl std::fmt::Display for OutOfMemory {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "out of memory: another {} was needed", size(self.more))?;
        let all = self.in_use.map(|in_use| size(in_use.saturating_add(self.more)));
        all.iter().try_for_each(|all| write!(formatter, ", so at least {all} in all"))
    }
}

impl std::error::Error for OutOfMemory {}

impl From<OutOfMemory> for TableError {
    fn from(error: OutOfMemory) -> Self {
        Self::caused_by(error)
    }
}

/// Checks that code which cannot fail gracefully will find this many bytes.
pub(crate) fn ensure_room(bytes: u64) -> Result<(), OutOfMemory> {
    let mut probe = Vec::<u8>::new();
    let wanted = usize::try_from(bytes).unwrap_or(usize::MAX).saturating_add(RESERVE);
    probe.try_reserve_exact(wanted).map_err(|_| OutOfMemory::for_want_of(bytes))?;
    // An allocation that nothing looks at may be optimised away.
    drop(std::hint::black_box(probe));
    // This thread's heap may have had room where another thread, which must map its own, finds none.
    let is_full = LIMIT.and_then(|limit| Some(address_space()? + RESERVE as u64 > limit));
    if is_full == Some(true) { Err(OutOfMemory::for_want_of(bytes)) } else { Ok(()) }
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
    Err(OutOfMemory::for_want_of((steps[1] * size_of::<T>()) as u64))
}

/// Empty vectors with room for `length` items each.
pub(super) fn vectors<T>(count: usize, length: usize) -> Result<Vec<Vec<T>>, OutOfMemory> {
    let one = |_| {
        let mut items = Vec::new();
        items.try_reserve_exact(length).ok().map(|()| items)
    };
    let all = (0..count).map(one).collect::<Option<_>>();
    all.filter(|_| ensure_room(0).is_ok())
        .ok_or_else(|| OutOfMemory::for_want_of((count * length * size_of::<T>()) as u64))
}

#[cfg(test)]
mod tests;
