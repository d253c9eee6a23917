//! The work on one rung, and the move to the next. The iterate and the curvature carry over.

use super::probe::probe;
use super::rungs::Rungs;
use crate::loss::Counter;
use crate::optim::quasi_newton::{Evaluation, MEMORY, Memory, StallDetector};
use crate::optim::recipe::Goal;
use crate::points::{dot, norm};

/// With more parameters, the curvature is not probed.
const MAX_PROBED: usize = 128;

/// After every so many iterations on a rule, the rung above is asked whether they still help.
const WATCH: usize = 16;

/// When the work on a rung is done.
#[derive(Debug, Clone, Copy)]
pub(in crate::optim) struct Finish {
    /// The most that the [remainder](Climb::remainder) may be.
    pub(in crate::optim) tolerance: f64,
    /// Whether the run may end on this rung. An estimated gap then needs more evidence.
    pub(in crate::optim) is_final: bool,
}

/// An iterate, as the rung above saw it.
#[derive(Debug)]
struct Checkpoint {
    theta: Vec<f64>,
    value: f64,
    above: Evaluation,
}

/// What is known of the present rung.
#[derive(Debug)]
struct RungState {
    here: Evaluation,
    /// On arrival, and after each iteration.
    values: Vec<f64>,
    /// The gradient's norm on arrival.
    first_slope: f64,
    /// The least value, as probed curvature predicted it, and the decrease to there.
    forecast: Option<(f64, f64)>,
    /// The iterations before the latest probes.
    probed_after: Option<usize>,
    checkpoint: Option<Checkpoint>,
    stall: StallDetector,
    /// The decrease that the memory expects from its next step.
    expected: f64,
}

impl RungState {
    fn iterations(&self) -> usize {
        self.values.len() - 1
    }

    fn expect(&mut self, memory: &Memory) {
        self.expected = -0.5 * dot(&memory.direction(&self.here.gradient), &self.here.gradient);
    }

    fn predict_decrease(&mut self) {
        self.forecast = Some((self.here.value, self.expected));
    }

    /// Whether the curvature has been probed, and has predicted the decrease since to within a factor of two.
    fn knows_curvature(&self) -> bool {
        self.forecast.is_some_and(|(value, predicted)| {
            let decrease = value - self.here.value + self.expected;
            let rounding = 8.0 * f64::EPSILON * value.abs();
            (0.5 * predicted - rounding..=2.0 * predicted + rounding).contains(&decrease)
        })
    }
}

#[derive(Debug)]
pub(in crate::optim) struct Climb<'a> {
    pub(in crate::optim) rungs: Rungs<'a>,
    goal: Goal,
    memory: Memory,
    /// The start, and its value on the last rung that was asked.
    origin: (Vec<f64>, f64),
    state: RungState,
    /// The rungs left behind.
    height: usize,
    /// The most iterations on any of those.
    longest: usize,
    /// On any rung.
    was_probed: bool,
}

impl<'a> Climb<'a> {
    /// Evaluates `theta` on the lowest rung.
    pub(in crate::optim) fn new(
        mut rungs: Rungs<'a>,
        goal: Goal,
        oracle: &mut Counter<'_>,
        theta: &[f64],
    ) -> Self {
        rungs.ascend();
        // Probes fill as many pairs as there are parameters, and must outlast the iterations until the next.
        let pairs = match goal {
            Goal::Endless => MEMORY,
            _ if theta.len() > MAX_PROBED => 2 * MEMORY,
            _ => (4 * theta.len()).max(2 * MEMORY),
        };
        let (memory, here) = (Memory::new(pairs), Evaluation::at(oracle, rungs.batch(), theta));
        let origin = (theta.to_vec(), here.value);
        Self {
            state: Self::arrival(here, &memory),
            rungs,
            goal,
            memory,
            origin,
            height: 0,
            longest: 0,
            was_probed: false,
        }
    }

    fn arrival(here: Evaluation, memory: &Memory) -> RungState {
        let mut state = RungState {
            values: vec![here.value],
            first_slope: norm(&here.gradient),
            here,
            forecast: None,
            probed_after: None,
            checkpoint: None,
            stall: StallDetector::NEW,
            expected: 0.0,
        };
        state.expect(memory);
        state
    }

    /// The value and the gradient on this rung.
    pub(in crate::optim) fn here(&self) -> &Evaluation {
        &self.state.here
    }

    pub(in crate::optim) fn is_on_lowest_rung(&self) -> bool {
        self.height == 0
    }

    pub(in crate::optim) fn knows_curvature(&self) -> bool {
        self.state.knows_curvature()
    }

    /// How far an iterate with this gradient is from the least value, in the goal's terms.
    pub(in crate::optim) fn error_of(&self, gradient: &[f64]) -> f64 {
        match self.goal {
            Goal::Gradient(_) => norm(gradient),
            _ => -0.5 * dot(&self.memory.direction(gradient), gradient),
        }
    }

    /// How far the iterate seems to be from this rung's own minimum.
    pub(in crate::optim) fn remainder(&self) -> f64 {
        match self.goal {
            Goal::Gradient(_) => norm(&self.state.here.gradient),
            _ => self.state.expected,
        }
    }

    /// How far it was when it arrived: the error of the rung below, as this one sees it.
    pub(in crate::optim) fn error_on_arrival(&self) -> f64 {
        match self.goal {
            Goal::Gradient(_) => self.state.first_slope,
            _ => (self.state.values[0] - self.state.here.value).max(0.0) + self.state.expected,
        }
    }

    /// Probes are taken where the iterations seem to be done or are slow, and only while they are a small
    /// part of the cost: one pass over the rows, or on those a quarter of the calls so far.
    fn should_probe(&self, calls: u64, Finish { tolerance, is_final }: Finish) -> bool {
        let (state, parameters) = (&self.state, self.origin.0.len());
        let since = state.iterations() - state.probed_after.unwrap_or(0);
        let seems_done = self.remainder() <= tolerance;
        let is_due = match self.goal {
            Goal::Endless => false,
            Goal::Gradient(_) if seems_done && is_final => false,
            _ if seems_done => state.probed_after.is_none() || since >= parameters,
            _ => since >= 3 * parameters,
        };
        let cost = parameters as u64 * self.rungs.batch().rows() as u64;
        let is_cheap =
            parameters <= MAX_PROBED && cost <= (self.rungs.rows().rows() as u64).max(calls / 4);
        is_due && is_cheap && !state.knows_curvature()
    }

    /// Without known curvature, a small remainder is believed once no single parameter could gain much more,
    /// and the last quarter of the iterations did not either. A negligible one need not wait for those.
    fn is_borne_out(&self, tolerance: f64) -> bool {
        let state = &self.state;
        // The first two iterations may go wholly to one steep direction, and gain next to nothing.
        let window = (self.longest.max(state.iterations()) / 4).max(3);
        let before = state.iterations().checked_sub(window).map(|index| state.values[index]);
        let has_slowed = before.is_some_and(|before| before - state.here.value <= 2.0 * tolerance);
        let gain = self.memory.gain_along_an_axis(&state.here.gradient).max(state.expected);
        gain <= tolerance * if has_slowed { 4.0 } else { 1e-6 }
    }

    pub(in crate::optim) fn has_finished(&self, calls: u64, finish: Finish) -> bool {
        let needs_no_more = !finish.is_final || matches!(self.goal, Goal::Gradient(_));
        self.state.stall.is_stuck()
            || self.remainder() <= finish.tolerance
                && !self.should_probe(calls, finish)
                && (needs_no_more || self.knows_curvature() || self.is_borne_out(finish.tolerance))
    }

    /// Probes the curvature, or else takes one iteration. It ascends from a rule that it has begun to overfit.
    pub(in crate::optim) fn work(
        &mut self,
        oracle: &mut Counter<'_>,
        theta: &mut [f64],
        finish: Finish,
    ) {
        let should_probe = self.should_probe(oracle.calls(), finish);
        let (batch, state) = (self.rungs.batch(), &mut self.state);
        if should_probe {
            let scale = (self.origin.1 - state.here.value).abs().max(1e-3 * state.here.value.abs());
            let is_positive = probe(oracle, batch, (theta, &state.here), scale, &mut self.memory);
            (state.probed_after, state.forecast) = (Some(state.iterations()), None);
            state.expect(&self.memory);
            self.was_probed = true;
            if is_positive {
                state.predict_decrease();
            }
            return;
        }
        // A search that fails wipes the memory, which the next rung and the estimates still need.
        let spare =
            (self.goal != Goal::Endless && theta.len() <= MAX_PROBED).then(|| self.memory.clone());
        let moved = self.memory.iterate(oracle, batch, theta, &mut state.here);
        state.stall.note(moved, &state.here);
        if !moved {
            if let Some(spare) = spare {
                self.memory = spare;
            }
            return;
        }
        state.values.push(state.here.value);
        state.expect(&self.memory);
        if !self.rungs.is_top() && state.iterations().is_multiple_of(WATCH) {
            self.watch(oracle, theta);
        }
    }

    /// Ascends if the rung above has seen less than half of the decrease since the last checkpoint.
    fn watch(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        let above = Evaluation::at(oracle, self.rungs.above(), theta);
        let now = Checkpoint { theta: theta.to_vec(), value: self.state.here.value, above };
        let still_helps =
            |then: &Checkpoint| then.above.value - now.above.value > 0.5 * (then.value - now.value);
        match self.state.checkpoint.take() {
            Some(then) if !still_helps(&then) => {
                let best = if now.above.value <= then.above.value { now } else { then };
                theta.copy_from_slice(&best.theta);
                self.rungs.ascend();
                self.arrive(oracle, theta, best.above);
            }
            _ => self.state.checkpoint = Some(now),
        }
    }

    /// Goes on to the next rung, which there must be.
    pub(in crate::optim) fn ascend(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64]) {
        self.rungs.ascend();
        let here = Evaluation::at(oracle, self.rungs.batch(), theta);
        self.arrive(oracle, theta, here);
    }

    /// A rule with too few points may have led far astray, and the start is then the better place.
    fn arrive(&mut self, oracle: &mut Counter<'_>, theta: &mut [f64], mut here: Evaluation) {
        let mut knows_curvature = self.state.knows_curvature();
        let is_within = |here: &Evaluation, most: f64| here.value <= most && here.is_finite();
        if !is_within(&here, self.origin.1) && theta != self.origin.0 {
            let start = Evaluation::at(oracle, self.rungs.batch(), &self.origin.0);
            self.origin.1 = start.value;
            if !is_within(&here, start.value) {
                theta.copy_from_slice(&self.origin.0);
                self.memory.keep(0);
                (here, knows_curvature) = (start, false);
            }
        }
        (self.height, self.longest) = (self.height + 1, self.longest.max(self.state.iterations()));
        if !self.was_probed {
            // What a coarse rule has taught would take long to unlearn.
            self.memory.keep(MEMORY);
        }
        self.state = Self::arrival(here, &self.memory);
        if knows_curvature {
            self.state.predict_decrease();
        }
    }
}
