//! What one method achieved in one case, over its seeds. Less is better.

use crate::sweep::{Cell, Method, OBSERVATION_SPACING, Run, Status};

/// A run's error is measured each time its calls grow by this factor, so closer counts cannot be told apart.
const SPACING: f64 = 1.0 + 1.0 / OBSERVATION_SPACING as f64;

/// What one run achieved.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Score {
    Exactly(f64),
    /// The run was cut short at this value, and would have needed more.
    Over(f64),
    /// The run would not have succeeded with any budget.
    Failed,
}

impl Score {
    /// A value that is not finite is a failure.
    pub(crate) fn of(value: Option<f64>) -> Self {
        value.filter(|value| value.is_finite()).map_or(Self::Failed, Self::Exactly)
    }

    /// The value, or what it is at least.
    fn least(self) -> f64 {
        match self {
            Self::Exactly(value) | Self::Over(value) => value,
            Self::Failed => f64::INFINITY,
        }
    }

    fn exact(self) -> Option<f64> {
        if let Self::Exactly(value) = self { Some(value) } else { None }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Entry<'a> {
    pub(crate) cell: &'a Cell<'a>,
    /// The median run, or the worse of the middle two. Runs that failed count as worst.
    pub(crate) run: &'a Run,
    /// The median run's score. If that run [failed](Self::has_failed), this is only a lower bound, and may be infinite.
    pub(crate) value: f64,
    pub(crate) has_failed: bool,
    /// The scores of the best and the worst seed. The latter is infinite if that seed failed.
    pub(crate) spread: (f64, f64),
    /// The edges of the search at which its setting lies, such as "largest step".
    pub(crate) edges: Vec<String>,
}

impl<'a> Entry<'a> {
    /// The median of `runs` by `score`. `None` if there is no run.
    pub(crate) fn over(
        cell: &'a Cell<'a>,
        runs: Vec<&'a Run>,
        score: &dyn Fn(&Run) -> Score,
    ) -> Option<Self> {
        let mut scored: Vec<_> = runs.into_iter().map(|run| (score(run), run)).collect();
        let failed = |score: Score| score.exact().is_none();
        scored.sort_by(|(a, _), (b, _)| {
            failed(*a).cmp(&failed(*b)).then(a.least().total_cmp(&b.least()))
        });
        let (&(median, run), (worst, _)) = (scored.get(scored.len() / 2)?, scored.last()?);
        let best = scored.iter().map(|(score, _)| score.least()).fold(f64::INFINITY, f64::min);
        Some(Self {
            cell,
            run,
            value: median.least(),
            has_failed: failed(median),
            spread: (best, worst.exact().unwrap_or(f64::INFINITY)),
            edges: run.setting.edges(&cell.settings, run.is_every_row),
        })
    }

    /// The calls to reach an accuracy.
    pub(crate) fn of_calls(cell: &'a Cell<'a>, runs: &'a [Run], epsilon: f64) -> Option<Self> {
        Self::over(cell, runs.iter().filter(|run| run.epsilon == Some(epsilon)).collect(), &|run| {
            match run.status {
                Status::Reached => Score::Exactly(run.calls as f64),
                Status::Budget => Score::Over(run.calls as f64),
                Status::Stalled | Status::Diverged | Status::Missed | Status::Unjudged => {
                    Score::Failed
                }
            }
        })
    }

    pub(crate) fn method(&self) -> Method {
        self.cell.method
    }

    pub(crate) fn label(&self) -> &'a str {
        &self.cell.label
    }

    /// The value, unless the median run failed.
    pub(crate) fn reached(&self) -> Option<f64> {
        (!self.has_failed).then_some(self.value)
    }

    /// Whether its rule kept every row, so that `ppi-gd` is just GD. A method that picks its own rules,
    /// such as `auto`, never counts as plain, even if it ends on all rows.
    pub(crate) fn is_plain(&self) -> bool {
        self.run.is_every_row && !self.method().stops_itself()
    }

    /// Whether its worst seed beats the other's best and, in calls, its median leads by more than [`SPACING`].
    pub(crate) fn is_ahead_of(&self, other: &Self) -> bool {
        let is_resolved = self.run.epsilon.is_none() || SPACING * self.value < other.value;
        self.spread.1 < other.spread.0 && is_resolved
    }

    pub(crate) fn ties_with(&self, other: &Self) -> bool {
        !self.is_ahead_of(other) && !other.is_ahead_of(self)
    }
}

/// The calls that a report gives for a cell at one accuracy, if the median run reached it.
pub(crate) fn median_calls(cell: &Cell<'_>, runs: &[Run], epsilon: f64) -> Option<u64> {
    Entry::of_calls(cell, runs, epsilon).filter(|entry| !entry.has_failed).map(|it| it.run.calls)
}

/// The best entry that succeeded or, if all failed, the one with the least lower bound. A plain optimiser loses a tie.
pub(crate) fn best<'a, 'b>(
    entries: impl IntoIterator<Item = &'b Entry<'a>>,
) -> Option<&'b Entry<'a>> {
    entries.into_iter().min_by(|a, b| {
        let by_value = a.has_failed.cmp(&b.has_failed).then(a.value.total_cmp(&b.value));
        by_value.then(a.is_plain().cmp(&b.is_plain()))
    })
}

/// The entry with the least value, where one that ran out of budget counts with its lower bound.
pub(crate) fn nearest<'a, 'b>(
    entries: impl IntoIterator<Item = &'b Entry<'a>>,
) -> Option<&'b Entry<'a>> {
    entries
        .into_iter()
        .min_by(|a, b| a.value.total_cmp(&b.value).then(a.has_failed.cmp(&b.has_failed)))
}
