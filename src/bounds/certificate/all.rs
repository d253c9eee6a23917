//! A whole certificate, checked on all threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::checker::{Entry, Rejection, parse};
use crate::parallel;
use crate::progress::Progress;

/// Roughly the terms that the checker adds up. It only paces the progress bar.
fn effort(entry: &Entry) -> u64 {
    let cuts: u64 = entry.boxes.iter().map(|each| each.cuts.unsigned_abs().min(1 << 20)).sum();
    cuts * (entry.constant.degree() as u64 + 1).pow(3)
}

/// The entries of a certificate up to a degree, or the first that the checker rejects.
pub(crate) fn checked(text: &str, max_degree: usize) -> Result<Vec<Entry>, Rejection> {
    let mut entries = parse(text)?;
    entries.retain(|entry| entry.constant.degree() <= max_degree);
    let progress = Progress::new("check", "constants", entries.iter().map(effort), None);
    // Nothing after a rejected entry need be checked.
    let first_rejected = AtomicUsize::new(usize::MAX);
    let rejections = parallel::map(entries.len(), |index| {
        if index > first_rejected.load(Ordering::Relaxed) {
            return None;
        }
        let verdict = entries[index].check();
        progress.finish_one(effort(&entries[index]));
        verdict.inspect_err(|_| _ = first_rejected.fetch_min(index, Ordering::Relaxed)).err()
    });
    rejections.into_iter().flatten().next().map_or(Ok(entries), Err)
}
