//! `ppigd plan`.

use clap::builder::RangedU64ValueParser;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use serde_json::{Value, json};

use super::{Outcome, Verdict, print, print_json};
use crate::bounds::certificate::MAX_DEGREE;
use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::interval::Interval;
use crate::bounds::loss_constants::{ConvexLoss, holder_constant};
use crate::bounds::paper::{HolderClass, Tolerance};
use crate::bounds::plan::{MAX_SMOOTHNESS, Plan};
use crate::exact::decimal::{self, Round};
use crate::exact::{Rational, integer};
use crate::report::Table;

/// Above any grid that could be built, so that the curse of dimension can be looked at.
const MAX_DIMENSION: u64 = 128;

/// The paper's grid for a tolerance, beside the cheapest certified one
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// The dimension of a data point, target included
    #[arg(long, value_name = "D", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIMENSION))]
    dim: usize,
    /// The order l of the bounded derivatives in the data
    #[arg(long, value_name = "L", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_SMOOTHNESS as u64))]
    smoothness: usize,
    /// The bound L_h on those derivatives
    #[arg(long, value_name = "X", value_parser = decimal::parse, required_unless_present = "loss")]
    holder: Option<Rational>,
    /// Derive L_h for a built-in loss from --radius
    #[arg(long, requires = "radius", conflicts_with = "holder")]
    loss: Option<ConvexLoss>,
    /// A bound on every parameter's size, over the whole run
    #[arg(long, value_name = "R", value_parser = decimal::parse)]
    radius: Option<Rational>,
    /// The error allowed in each entry of the gradient
    #[arg(long, value_name = "DELTA", value_parser = positive, required_unless_present = "epsilon")]
    tolerance: Option<Rational>,
    /// The optimality gap to reach: plans a whole run
    #[arg(long, value_name = "X", value_parser = positive, requires_all = ["convexity", "lipschitz", "parameters"])]
    epsilon: Option<Rational>,
    /// The strong convexity constant mu
    #[arg(long, value_name = "MU", value_parser = positive, requires = "epsilon")]
    convexity: Option<Rational>,
    /// The smoothness in the parameters: the gradient's Lipschitz constant
    #[arg(long, value_name = "X", value_parser = positive, requires = "epsilon")]
    lipschitz: Option<Rational>,
    /// The number of parameters
    #[arg(long, value_name = "P", value_parser = RangedU64ValueParser::<usize>::new().range(1..), requires = "epsilon")]
    parameters: Option<usize>,
    /// A bound on the gap at the start [default: that of a start within --radius, or 1, of the optimum on each axis]
    #[arg(long, value_name = "X", value_parser = decimal::parse, requires = "epsilon")]
    gap: Option<Rational>,
}

fn positive(text: &str) -> Result<Rational, String> {
    decimal::parse(text).and_then(|value| {
        if value.is_positive() { Ok(value) } else { Err("must be above 0".to_owned()) }
    })
}

/// A whole run's iterations, with interpolated and with exact gradients.
struct Run {
    iterations: BigInt,
    exact_iterations: BigInt,
    gap: Rational,
}

/// One plan's figures, as `(JSON key, label, count)`.
fn figures(plan: &Plan, run: Option<&Run>) -> Vec<(&'static str, &'static str, Option<BigInt>)> {
    let mut figures = vec![
        ("degree", "degree", Some(plan.degree.into())),
        ("cells", "cells an axis", Some(plan.cells.clone())),
        ("calls_per_iteration", "calls an iteration", Some(plan.calls_per_iteration.clone())),
    ];
    if let Some(run) = run {
        let total = &run.iterations * &plan.calls_per_iteration;
        let crossover = (!run.exact_iterations.is_zero()).then(|| &total / &run.exact_iterations);
        figures.push(("iterations", "iterations T", Some(run.iterations.clone())));
        figures.push(("total_calls", "total calls", Some(total)));
        figures.push(("beats_gd_above", "beats GD for n above", crossover));
    }
    figures
}

/// A JSON number, or its digits as a string where it does not fit 64 bits.
fn count(value: BigInt) -> Value {
    u64::try_from(&value).map_or_else(|_| value.to_string().into(), Value::from)
}

impl Arguments {
    fn convex(&self) -> Option<Result<Convex, crate::bounds::convergence::ConditionError>> {
        let (lipschitz, parameters) = (self.lipschitz.clone()?, self.parameters?);
        let distance = self.radius.clone().unwrap_or_else(|| integer(1));
        let gap = self
            .gap
            .clone()
            .unwrap_or_else(|| &lipschitz * integer(parameters) * distance.pow(2) / integer(2));
        let objective = Objective { lipschitz, parameters, gap, epsilon: self.epsilon.clone()? };
        Some(Convex::new(objective, self.convexity.clone()?))
    }

    fn notes(&self, run: Option<&Run>) -> Vec<String> {
        let mut notes = Vec::new();
        if self.smoothness > MAX_DEGREE {
            notes.push(format!("The paper's grid is certified only up to degree {MAX_DEGREE}."));
        } else if self.smoothness < self.dim {
            notes.push("The paper assumes a smoothness of at least the dimension. Its grid is valid without that, by the certified bound.".to_owned());
        }
        if let Some(Run { gap, exact_iterations, .. }) = run {
            let gap = decimal::format(gap, 6, Round::Up);
            notes.push(format!("From a gap of {gap} at the start (--gap), the same analysis gives GD {exact_iterations} iterations of n calls."));
        }
        notes
    }

    pub(super) fn run(self, json: bool) -> Outcome {
        let derived = self
            .loss
            .zip(self.radius.as_ref())
            .map(|(loss, radius)| holder_constant(loss, self.dim, self.smoothness, radius));
        let holder =
            self.holder.clone().or(derived).ok_or("give --holder, or --loss and --radius")?;
        let class = HolderClass { dimension: self.dim, smoothness: self.smoothness, holder };
        let mut tolerances: Vec<Tolerance> = self.tolerance.iter().map(Tolerance::new).collect();
        let run = self.convex().transpose()?.map(|convex| {
            let budget = convex.budget();
            tolerances.push(budget.tolerance);
            Run {
                iterations: budget.iterations,
                exact_iterations: convex.exact_iterations(),
                gap: convex.objective.gap,
            }
        });
        let tolerance = tolerances.into_iter().min().ok_or("give --tolerance or --epsilon")?;
        let plans = [Plan::paper(&class, &tolerance), Plan::certified(&class, &tolerance)?];
        let saving = Rational::new(
            plans[0].calls_per_iteration.clone(),
            plans[1].calls_per_iteration.clone(),
        );
        let [paper, certified] = plans.map(|plan| figures(&plan, run.as_ref()));
        let delta = Interval::from(tolerance.squared).root(2).upper;
        let (notes, delta) = (self.notes(run.as_ref()), decimal::rounded(&delta, 6, Round::Down));

        if json {
            let object = |figures: Vec<(&str, &str, Option<BigInt>)>| -> Value {
                figures.into_iter().map(|(key, _, value)| (key, value.map(count))).collect()
            };
            print_json(&json!({
                "paper": object(paper),
                "certified": object(certified),
                "holder": decimal::to_f64(&class.holder, Round::Up),
                "tolerance": decimal::to_f64(&delta, Round::Down),
                "notes": notes,
            }))?;
        } else {
            let mut table = Table::new(["", "paper", "certified"]);
            for ((_, label, paper), (_, _, certified)) in paper.into_iter().zip(certified) {
                table.labelled_row(
                    label,
                    [paper, certified]
                        .map(|count| count.map_or("never".to_owned(), |n| n.to_string())),
                );
            }
            let (holder, delta) = (
                decimal::format(&class.holder, 6, Round::Up),
                decimal::format(&delta, 6, Round::Down),
            );
            let saving = decimal::format(&saving, 3, Round::Down);
            let summary = format!(
                "For L_h = {holder} and a tolerance of {delta}, the paper's grid costs {saving} times the certified one."
            );
            print(&format!("{}\n{summary}\n{}", table.aligned(), notes.join("\n")))?;
        }
        Ok(Verdict::Success)
    }
}
