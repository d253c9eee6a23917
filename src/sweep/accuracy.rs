//! A cell that counts the calls to reach each accuracy, with the best setting for each.

use super::instance::{Instance, Model};
use super::optimum::Optimum;
use super::race::{Outcome, Race, Target};
use super::{Cell, CellResult, Method, Run, Setting, Status, SweepError, theory};
use crate::fast::Quadrature;
use crate::optim::Schedule;

/// A setting's outcomes for one accuracy, one a seed.
#[derive(Clone)]
struct Entry {
    setting: Setting,
    points: Option<u64>,
    outcomes: Vec<Outcome>,
}

impl Entry {
    /// The median over seeds of the calls and then, for those that never get there, of the last error.
    fn score(&self) -> (u64, f64) {
        let score = |outcome: &Outcome| match outcome.status {
            Some(Status::Reached) => (outcome.calls, 0.0),
            Some(Status::Stalled | Status::Budget) => (u64::MAX, outcome.error),
            Some(Status::Diverged) | None => (u64::MAX, f64::INFINITY),
        };
        let mut scores: Vec<_> = self.outcomes.iter().map(score).collect();
        scores.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        scores[scores.len() / 2]
    }
}

struct Search<'a> {
    cell: &'a Cell<'a>,
    instance: &'a Instance<'a>,
    optimum: &'a Optimum,
}

impl Search<'_> {
    fn seeds(&self) -> std::ops::RangeInclusive<u64> {
        if self.cell.method.is_stochastic() { 1..=self.cell.workload.seeds } else { 0..=0 }
    }

    fn race(
        &self,
        setting: Setting,
        rule: Option<&Quadrature>,
        seed: u64,
        targets: &[Target],
    ) -> Vec<Outcome> {
        let Self { cell, instance, optimum } = *self;
        let (step, convex, batch) = (
            setting.step / optimum.lipschitz,
            cell.workload.loss().is_convex(),
            instance.batch().get(),
        );
        let schedule = match cell.method {
            Method::Sgd | Method::Msgd if convex && optimum.curvature > 1e-9 => {
                Schedule::Harmonic { initial: step, convexity: optimum.curvature }
            }
            Method::Sgd | Method::Msgd => Schedule::InverseSqrt(step),
            _ => Schedule::Constant(step),
        };
        let stochastic = cell.method.is_stochastic();
        let race = Race {
            instance,
            optimal_risk: convex.then_some(optimum.risk),
            max_steps: if stochastic {
                cell.workload.max_samples.div_ceil(batch as u64)
            } else {
                cell.workload.max_iterations
            },
            descent_step: (!stochastic).then_some(step),
        };
        race.run(&mut *instance.optimiser(setting, rule, schedule, cell.n / batch, seed), targets)
    }

    /// The best entry for each accuracy.
    fn best(&self) -> Result<Vec<Entry>, SweepError> {
        let epsilons = &self.cell.workload.epsilon;
        let mut best: Vec<Option<Entry>> = vec![None; epsilons.len()];
        let mut all_rows = None;
        for &setting in &self.cell.settings {
            let rule = self.instance.rule(setting)?;
            // Grids on which every patch is sparse are all the same: they are GD.
            if rule.as_ref().is_some_and(|rule| rule.node_numbers().is_empty())
                && *all_rows.get_or_insert(setting.grid) != setting.grid
            {
                continue;
            }
            let cutoff =
                |entry: &Option<Entry>| entry.as_ref().map_or(u64::MAX, |entry| entry.score().0);
            let targets: Vec<_> = epsilons
                .iter()
                .zip(&best)
                .map(|(&epsilon, entry)| Target { epsilon, cutoff: cutoff(entry) })
                .collect();
            let by_seed: Vec<_> = self
                .seeds()
                .map(|seed| self.race(setting, rule.as_ref(), seed, &targets))
                .collect();
            let points = rule.map(|rule| rule.weights().len() as u64);
            for (index, best) in best.iter_mut().enumerate() {
                let entry = Entry {
                    setting,
                    points,
                    outcomes: by_seed.iter().map(|outcomes| outcomes[index]).collect(),
                };
                if best.as_ref().is_none_or(|best| entry.score() < best.score()) {
                    *best = Some(entry);
                }
            }
        }
        Ok(best.into_iter().flatten().collect())
    }

    fn runs(&self, entry: &Entry, epsilon: f64) -> Vec<Run> {
        let run = |(seed, &outcome): (u64, &Outcome)| {
            // A slow seed of the winning setting may have been cut off. Only stochastic methods have several.
            let finish =
                || self.race(entry.setting, None, seed, &[Target { epsilon, cutoff: u64::MAX }])[0];
            let outcome = if outcome.status.is_some() { outcome } else { finish() };
            Run {
                setting: entry.setting,
                epsilon: Some(epsilon),
                seed,
                status: outcome.status.expect("a run without a cutoff ends with a status"),
                calls: outcome.calls,
                risk: Some(outcome.risk).filter(|risk| risk.is_finite()),
                optimal_risk: Some(self.optimum.risk),
                calls_per_iteration: entry.points,
                samples: Vec::new(),
            }
        };
        self.seeds().zip(&entry.outcomes).map(run).collect()
    }
}

pub(super) fn run(cell: &Cell<'_>) -> Result<CellResult, SweepError> {
    let instance = Instance::new(cell, 0)?;
    let Model::Linear(_, optimum) = &instance.model else {
        unreachable!("a validated workload with a network is timed")
    };
    let optimum = &Optimum { risk: cell.missed_risk().unwrap_or(optimum.risk), ..optimum.clone() };
    let search = Search { cell, instance: &instance, optimum };
    let runs = search
        .best()?
        .iter()
        .zip(&cell.workload.epsilon)
        .flat_map(|(entry, &epsilon)| search.runs(entry, epsilon))
        .collect();
    let smoothness = cell.workload.theory_smoothness.filter(|_| cell.method == Method::PpiGd);
    let guarantees = smoothness
        .map(|l| theory::guarantees(cell, l, optimum, instance.start_risk))
        .transpose()?
        .unwrap_or_default();
    Ok(CellResult { runs, guarantees, lipschitz: Some(optimum.lipschitz), ..CellResult::default() })
}
