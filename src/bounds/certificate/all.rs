//! A whole certificate, checked on all threads.

use rayon::prelude::*;

use super::checker::{Entry, Rejection, parse};
use crate::progress::Progress;

/// Roughly the terms that the checker adds up. It only paces the bar.
fn effort(entry: &Entry) -> u64 {
    let cuts: u64 = entry.boxes.iter().map(|each| each.cuts.unsigned_abs().min(1 << 20)).sum();
    cuts * (entry.constant.degree() as u64 + 1).pow(3)
}

/// The entries of a certificate up to a degree, or the first that the checker rejects.
pub(crate) fn checked(text: &str, max_degree: usize) -> Result<Vec<Entry>, Rejection> {
    let mut entries = parse(text)?;
    entries.retain(|entry| entry.constant.degree() <= max_degree);
    let progress = Progress::new("check", "constants", entries.iter().map(effort), None);
    let rejection = entries.par_iter().with_max_len(1).find_map_first(|entry| {
        let verdict = entry.check();
        progress.finish_one(effort(entry));
        verdict.err()
    });
    rejection.map_or(Ok(entries), Err)
}
