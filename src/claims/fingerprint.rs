//! For tests: a hash of every fact that a check requires, and of every value that it compares.
//!
//! A check records its evidence on the thread that called it, so no other thread's order enters.

use std::cell::Cell;
use std::fmt;

thread_local!(static FINGERPRINT: Cell<u64> = const { Cell::new(0) });

/// Takes in text as it is formatted, so that none is kept.
struct Hasher(u64);

impl fmt::Write for Hasher {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            self.0 = (self.0.rotate_left(5) ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        Ok(())
    }
}

pub(super) fn add(text: fmt::Arguments<'_>) {
    let mut hasher = Hasher(FINGERPRINT.get());
    fmt::write(&mut hasher, text).expect("it takes any text");
    FINGERPRINT.set(hasher.0);
}

/// Runs some checks, and gives their fingerprint too. Not for a pool's thread, which may take up other work meanwhile.
pub(crate) fn of<T>(checks: impl FnOnce() -> T) -> (T, u64) {
    FINGERPRINT.set(0);
    (checks(), FINGERPRINT.get())
}
