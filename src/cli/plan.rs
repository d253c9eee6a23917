//! `ppigd plan`.

use clap::builder::RangedU64ValueParser;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use serde_json::{Value, json};

use super::{Outcome, Verdict, print, print_json, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::bounds::plan::Plan;
use crate::bounds::planner::{
    Answer, DEFAULT_ROWS, Goal, Holder, MAX_DIMENSION, MAX_SMOOTHNESS, Offer, Request, Run,
};
use crate::exact::Rational;
use crate::exact::decimal::{self, Round};
use crate::report::Table;

/// The paper's grid for a tolerance, beside the cheapest certified one
#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// The dimension of a data point, target included
    #[arg(long, value_name = "D", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIMENSION as u64))]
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
    /// A bound on every parameter's size, over the whole run and at the optimum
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
    /// A bound on the gap at the start [default: the most that --radius, or a radius of 1, allows]
    #[arg(long, value_name = "X", value_parser = decimal::parse, requires = "epsilon")]
    gap: Option<Rational>,
    /// The most rows, for the rounding bound
    #[arg(long, value_name = "N", default_value_t = DEFAULT_ROWS, value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
    rows: u64,
}

fn positive(text: &str) -> Result<Rational, String> {
    decimal::parse(text).and_then(|value| {
        if value.is_positive() { Ok(value) } else { Err("must be above 0".to_owned()) }
    })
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

/// A JSON number, or its digits as a string where it is beyond the range of an `f64`.
fn real(value: &Rational, round: Round) -> Value {
    let float = decimal::to_f64(value, round);
    if float.is_normal() || value.is_zero() {
        float.into()
    } else {
        decimal::format(value, 17, round).into()
    }
}

fn as_json(answer: &Answer, rows: u64) -> Value {
    let grid = |offer: &Offer| -> Value {
        let figures = figures(&offer.plan, answer.run.as_ref());
        figures.into_iter().map(|(key, _, value)| (key, value.map(count))).collect()
    };
    let rounding = |offer: &Offer| offer.rounding.as_ref().map(|bound| real(bound, Round::Up));
    json!({
        "paper": grid(&answer.paper),
        "certified": grid(&answer.certified),
        "holder": real(&answer.holder, Round::Up),
        "tolerance": real(&answer.tolerance, Round::Down),
        "rounding": { "paper": rounding(&answer.paper), "certified": rounding(&answer.certified), "rows": rows },
    })
}

fn as_text(answer: &Answer) -> String {
    let offers = [&answer.paper, &answer.certified];
    let [paper, certified] = offers.map(|offer| figures(&offer.plan, answer.run.as_ref()));
    let mut table = Table::new(["", "paper", "certified"]);
    for ((_, label, paper), (_, _, certified)) in paper.into_iter().zip(certified) {
        let shown = |count: Option<BigInt>| count.map_or("never".to_owned(), |n| n.to_string());
        table.labelled_row(label, [paper, certified].map(shown));
    }
    let rounding = |offer: &Offer| match &offer.rounding {
        Some(bound) => decimal::format(bound, 2, Round::Up),
        None => "unbounded".to_owned(),
    };
    table.labelled_row("rounding bound", offers.map(rounding));
    let [paper, certified] = offers.map(|offer| offer.plan.calls_per_iteration.clone());
    format!(
        "{}\nFor L_h = {} and a tolerance of {}, the paper's grid costs {} times the certified one.",
        table.aligned(),
        decimal::format(&answer.holder, 6, Round::Up),
        decimal::format(&answer.tolerance, 6, Round::Down),
        decimal::format(&Rational::new(paper, certified), 3, Round::Down),
    )
}

impl Arguments {
    fn goal(&self) -> Option<Goal> {
        Some(Goal {
            epsilon: self.epsilon.clone()?,
            convexity: self.convexity.clone()?,
            lipschitz: self.lipschitz.clone()?,
            parameters: self.parameters?,
            gap: self.gap.clone(),
        })
    }

    pub(super) fn run(self, json: bool) -> Outcome {
        let goal = self.goal();
        let holder = self.holder.map(Holder::Given).or(self.loss.map(Holder::Of));
        let request = Request {
            dimension: self.dim,
            smoothness: self.smoothness,
            holder: holder.ok_or("give --holder, or --loss and --radius")?,
            radius: self.radius,
            tolerance: self.tolerance,
            goal,
            rows: self.rows,
        };
        let answer = request.answer()?;
        let (notes, warnings) = (request.notes(&answer), request.warnings(&answer));
        warn(&warnings);
        if json {
            let mut value = as_json(&answer, request.rows);
            (value["notes"], value["warnings"]) = (notes.into(), warnings.into());
            print_json(&value)?;
        } else {
            print(&format!("{}\n{}", as_text(&answer), notes.join("\n")))?;
        }
        Ok(Verdict::Success)
    }
}
