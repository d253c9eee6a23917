//! A cell that counts the calls to reach each accuracy, with the best setting for each.
//!
//! No accuracy's result depends on which others are asked for, so a saved cell can be extended.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::cell::Cell;
use super::gauge::Gauge;
use super::instance::{Instance, Prepared, RunOptions};
use super::results::{CellResult, Run, Status};
use super::setting::Setting;
use super::theory;
use super::trace::{Termination, Trace};
use crate::optim::{Goal, Schedule};
use crate::rule::Rule;
use crate::sweep::error::SweepError;
use crate::sweep::optimum::Curvature;

/// The calls to reach the accuracy, and an error that breaks ties. Less is better.
///
/// A run that gets there scores `(calls, 0.0)`. A run that does not scores `(u64::MAX, error at its budget)`.
type Score = (u64, f64);

const WORST_SCORE: Score = (u64::MAX, f64::INFINITY);

/// The best setting so far for one accuracy.
#[derive(Clone)]
struct Candidate {
    setting: Setting,
    prepared: Rc<Prepared>,
    score: Score,
}

struct Search<'a> {
    cell: &'a Cell<'a>,
    instance: &'a Instance<'a>,
    curvature: Curvature,
    gauge: &'a Gauge<'a>,
}

/// The median score of the seeds' runs. Of an even number, it is the worse of the middle two.
///
/// Once half the runs have failed, the median is a failure too, so the rest are skipped and the latest failure's
/// score is returned. `cutoff` is the calls of the best setting so far, or `u64::MAX` if none has succeeded.
pub(crate) fn median_score(traces: &mut [Trace<'_>], epsilon: f64, cutoff: u64) -> Score {
    let (middle, majority) = (traces.len() / 2, traces.len().div_ceil(2));
    let mut scores: Vec<Score> = Vec::new();
    for trace in traces {
        let race = trace.race(epsilon, cutoff);
        let score = match race.status {
            Status::Reached => (trace.at(race.decisive).calls, 0.0),
            Status::Diverged => WORST_SCORE,
            _ if cutoff < u64::MAX => WORST_SCORE,
            // Failures are compared at the end of the budget, whatever epsilon is. So all accuracies that are
            // out of reach pick the same setting, and share its runs.
            _ => {
                let end = trace.end_of_budget(0);
                // `min` turns NaN into infinity.
                (u64::MAX, trace.error(end).min(f64::INFINITY))
            }
        };
        scores.push(score);
        if scores.iter().filter(|it| it.0 == u64::MAX).count() >= majority {
            return score;
        }
    }
    scores.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    scores[middle]
}

impl Search<'_> {
    /// The given seeds for a stochastic method. A deterministic method needs only one run, so it gets one seed.
    fn seeds(&self, stochastic: RangeInclusive<u64>) -> RangeInclusive<u64> {
        let seed = self.cell.workload.search.seed;
        if self.cell.method.is_stochastic() { stochastic } else { seed..=seed }
    }

    /// Starts a run. Only a method that stops itself uses `epsilon`, so any other run can serve every accuracy.
    fn trace<'b>(
        &'b self,
        setting: Setting,
        prepared: &'b Prepared,
        seed: u64,
        epsilon: f64,
    ) -> Trace<'b> {
        let Self { cell, instance, curvature, gauge } = *self;
        let (workload, drawn) = (cell.workload, instance.drawn().get());
        let (step, convex) = (setting.step / curvature.lipschitz, workload.loss().is_convex());
        let decaying = if convex && curvature.least > 1e-9 * curvature.lipschitz {
            Schedule::Harmonic { initial: step, convexity: curvature.least }
        } else {
            Schedule::InverseSqrt(step)
        };
        let period = instance.population(prepared).rows() / drawn;
        let goal = if convex { Goal::Gap(epsilon) } else { Goal::Gradient(epsilon) };
        let options = RunOptions { steady: Schedule::Constant(step), decaying, period, goal };
        let (termination, max_steps) = if cell.method.is_stochastic() {
            (Termination::Stochastic, cell.max_samples().div_ceil(drawn as u64))
        } else if cell.method.stops_itself() {
            (Termination::SelfStopping, workload.accuracy.max_iterations)
        } else {
            (
                Termination::Deterministic(prepared.rule.as_ref().map(Rule::batch)),
                workload.accuracy.max_iterations,
            )
        };
        let optimiser = instance.optimiser(setting, prepared, options, seed);
        Trace::new(gauge, termination, max_steps, optimiser, &instance.start)
    }

    /// The best setting for each accuracy. A stochastic method is tuned on other seeds than those reported.
    fn tune(&self, epsilons: &[f64]) -> Result<Vec<Candidate>, SweepError> {
        if let [setting] = self.cell.settings[..] {
            let prepared = Rc::new(self.instance.prepare(setting)?);
            return Ok(vec![Candidate { setting, prepared, score: WORST_SCORE }; epsilons.len()]);
        }
        let mut best: Vec<Option<Candidate>> = vec![None; epsilons.len()];
        let cutoff = |candidate: &Option<Candidate>| {
            candidate.as_ref().map_or(u64::MAX, |candidate| candidate.score.0)
        };
        let (mut has_tried_every_row, mut too_many) = (false, usize::MAX);
        for settings in self.cell.settings.chunk_by(|a, b| a.size() == b.size()) {
            let asked = settings[0].points.map(|(_, most)| most);
            if asked.is_some_and(|most| most > too_many) {
                continue;
            }
            let prepared = Rc::new(self.instance.prepare(settings[0])?);
            // If one pass over this rule costs more calls than the best run at every accuracy, a larger rule
            // is not worth building.
            if best.iter().all(|best| cutoff(best) < self.instance.whole(&prepared).rows() as u64) {
                too_many = asked.unwrap_or(too_many);
            }
            // Rules that keep every row are all the same, so only the first is tried.
            if prepared.rule.is_none() && std::mem::replace(&mut has_tried_every_row, true) {
                continue;
            }
            for &setting in settings {
                let seeds = self.seeds(self.cell.workload.tuning_seeds());
                let mut traces: Vec<_> =
                    seeds.map(|seed| self.trace(setting, &prepared, seed, epsilons[0])).collect();
                for (best, &epsilon) in best.iter_mut().zip(epsilons) {
                    let score = median_score(&mut traces, epsilon, cutoff(best));
                    if best.as_ref().is_none_or(|best| score < best.score) {
                        *best = Some(Candidate { setting, prepared: Rc::clone(&prepared), score });
                    }
                }
            }
        }
        Ok(best.into_iter().flatten().collect())
    }

    fn measured(
        &self,
        trace: &mut Trace<'_>,
        candidate: &Candidate,
        epsilon: f64,
        seed: u64,
    ) -> Run {
        let race = trace.race(epsilon, u64::MAX);
        let finite = |value: f64| value.is_finite().then_some(value);
        Run {
            epsilon: Some(epsilon),
            calls: trace.at(race.decisive).calls,
            risk: finite(trace.measured(race.decisive).risk),
            lowest: trace.lowest(race.last),
            final_error: finite(trace.error(race.last)),
            first_within_calls: trace.first_within_calls(epsilon, race),
            parameters: self.instance.parameters_to_save(&trace.at(race.last).theta),
            ..self.instance.run(candidate.setting, &candidate.prepared, seed, race.status)
        }
        .held_to_its_proof(self.cell.method)
    }

    /// The runs that are reported. Neighbouring accuracies with the same best setting share one run for each
    /// seed, unless the method stops itself.
    fn runs(&self, epsilons: &[f64]) -> Result<Vec<Run>, SweepError> {
        let tuned: Vec<_> = self.tune(epsilons)?.into_iter().zip(epsilons).collect();
        let mut runs = Vec::new();
        for alike in
            tuned.chunk_by(|a, b| a.0.setting == b.0.setting && !self.cell.method.stops_itself())
        {
            let candidate = &alike[0].0;
            for seed in self.seeds(self.cell.workload.reported_seeds()) {
                let mut trace =
                    self.trace(candidate.setting, &candidate.prepared, seed, *alike[0].1);
                runs.extend(
                    alike
                        .iter()
                        .map(|(_, epsilon)| self.measured(&mut trace, candidate, **epsilon, seed)),
                );
            }
        }
        Ok(runs)
    }
}

pub(crate) fn run(cell: &Cell<'_>, epsilons: &[f64]) -> Result<CellResult, SweepError> {
    let instance = Instance::new(cell, cell.workload.search.seed)?;
    let curvature = instance.curvature.expect("a validated workload with a network is timed");
    let target = (instance.optimum.as_ref(), cell.workload.loss().is_convex());
    let gauge = Gauge::new(instance.oracle(), instance.all_rows(), target, &instance.start);
    let runs = Search { cell, instance: &instance, curvature, gauge: &gauge }.runs(epsilons)?;
    let smoothness = cell.workload.accuracy.theory_smoothness.filter(|_| cell.method.is("ppi-gd"));
    let plan = |(l, optimum)| {
        theory::guarantees(cell, l, (optimum, curvature.lipschitz), instance.start_risk, epsilons)
    };
    Ok(CellResult {
        runs,
        guarantees: smoothness.zip(target.0).map(plan).transpose()?.unwrap_or_default(),
        lipschitz: Some(curvature.lipschitz),
        scale: Some(gauge.scale),
        ..CellResult::default()
    })
}
