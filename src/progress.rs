//! A bar on standard error with the time remaining. It shows only on a terminal.

use std::fmt::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

/// The progress of some pieces of work, each with its effort in any one unit. Dropping it clears the bar.
pub(crate) struct Progress {
    bar: ProgressBar,
    unit: &'static str,
    pieces: usize,
    finished: AtomicUsize,
}

/// The time left, in words. It goes by the `expected` total until that has passed, and then by the pace so far.
fn remaining(elapsed: Duration, share_done: f32, expected: Option<Duration>) -> String {
    let by_pace = || Duration::try_from_secs_f32(elapsed.as_secs_f32() / share_done).ok();
    let Some(total) = expected.filter(|expected| *expected > elapsed).or_else(by_pace) else {
        return "estimating the time left".to_owned();
    };
    match total.saturating_sub(elapsed).as_secs_f32().ceil() as u64 {
        seconds @ ..100 => format!("about {seconds} s left"),
        seconds @ ..6000 => format!("about {} min left", (seconds + 30) / 60),
        seconds => format!("about {:.1} h left", seconds as f64 / 3600.0),
    }
}

impl Progress {
    pub(crate) fn new(
        label: &str,
        unit: &'static str,
        efforts: impl ExactSizeIterator<Item = u64>,
        expected: Option<Duration>,
    ) -> Self {
        let left = move |state: &ProgressState, text: &mut dyn Write| {
            // Writing to a string cannot fail.
            let _ = text.write_str(&remaining(state.elapsed(), state.fraction(), expected));
        };
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {msg}, {left}")
            .expect("the template is well formed")
            .with_key("left", left);
        let pieces = efforts.len();
        let bar = ProgressBar::new(efforts.sum())
            .with_style(style)
            .with_prefix(label.to_owned())
            .with_message(format!("0/{pieces} {unit}"))
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(500));
        }
        Self { bar, unit, pieces, finished: AtomicUsize::new(0) }
    }

    pub(crate) fn finish_one(&self, effort: u64) {
        let finished = self.finished.fetch_add(1, Ordering::Relaxed) + 1;
        self.bar.inc(effort);
        self.bar.set_message(format!("{finished}/{} {}", self.pieces, self.unit));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_left_follows_the_plan_and_then_the_pace() {
        let left = |elapsed, share, expected: Option<u64>| {
            remaining(Duration::from_secs(elapsed), share, expected.map(Duration::from_secs))
        };
        assert_eq!(left(5, 0.0, None), "estimating the time left");
        assert_eq!(left(5, 0.25, None), "about 15 s left");
        assert_eq!(left(5, 0.0, Some(515)), "about 9 min left");
        assert_eq!(left(9000, 0.5, Some(515)), "about 2.5 h left");
        assert_eq!(left(40, 0.25, Some(40)), "about 2 min left");
        for (seconds, words) in [
            (99, "99 s"),
            (100, "2 min"),
            (149, "2 min"),
            (150, "3 min"),
            (5999, "100 min"),
            (6000, "1.7 h"),
        ] {
            assert_eq!(left(0, 0.0, Some(seconds)), format!("about {words} left"));
        }
    }

    #[test]
    fn the_bar_moves_by_effort_and_counts_the_pieces() {
        let progress = Progress::new("name", "cells", [5, 30, 7].into_iter(), None);
        let state = || (progress.bar.position(), progress.bar.length(), progress.bar.message());
        assert_eq!(state(), (0, Some(42), "0/3 cells".to_owned()));
        progress.finish_one(30);
        progress.finish_one(5);
        assert_eq!(state(), (35, Some(42), "2/3 cells".to_owned()));
    }
}
