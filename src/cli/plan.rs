//! `ppigd plan`.

use clap::builder::RangedU64ValueParser;
use num_bigint::BigInt;
use num_traits::Zero;
use serde_json::{Value, json};

use super::numbers::{count, ends, positive, real};
use super::{CommandResult, Verdict, print, print_json, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::bounds::model::Loss;
use crate::bounds::plan::Plan;
use crate::bounds::planner::{
    Answer, Constants, DEFAULT_ROWS, Goal, Holder, MAX_DIMENSION, MAX_SMOOTHNESS, Offer, Request,
    Run,
};
use crate::exact::Rational;
use crate::exact::decimal::{self, Round};
use crate::report::Table;
use crate::report::check::between;

/// The paper's grid for a tolerance, beside the cheapest certified one
#[derive(clap::Args)]
#[command(allow_negative_numbers = true, group = clap::ArgGroup::new("model").requires("radius").conflicts_with("holder"))]
pub(super) struct Arguments {
    /// The dimension of a data point, target included [default with --formula: the variables that it names]
    #[arg(long, value_name = "D", required_unless_present = "formula", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_DIMENSION as u64))]
    dim: Option<usize>,
    /// The order l of the bounded derivatives in the data
    #[arg(long, value_name = "L", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_SMOOTHNESS as u64))]
    smoothness: usize,
    /// The bound L_h on those derivatives
    #[arg(long, value_name = "X", value_parser = decimal::parse, required_unless_present = "model")]
    holder: Option<Rational>,
    /// Work out L_h, mu, L and p for a built-in loss, within --radius
    #[arg(long, group = "model")]
    loss: Option<ConvexLoss>,
    /// The same for a loss of your own, in the data x1, x2, ... and y, and the parameters t1, t2, ...
    #[arg(long, value_name = "EXPR", group = "model", allow_hyphen_values = true)]
    formula: Option<String>,
    /// The penalty (l2 / 2) |theta|^2 that is added to the loss
    #[arg(long, value_name = "X", value_parser = decimal::parse, requires = "model", conflicts_with = "holder")]
    l2: Option<Rational>,
    /// A bound on every parameter's size, over the whole run and at the optimum
    #[arg(long, value_name = "R", value_parser = decimal::parse)]
    radius: Option<Rational>,
    /// The error allowed in each entry of the gradient
    #[arg(long, value_name = "DELTA", value_parser = positive, required_unless_present = "epsilon")]
    tolerance: Option<Rational>,
    /// The optimality gap to reach: plans a whole run
    #[arg(long, value_name = "X", value_parser = positive)]
    epsilon: Option<Rational>,
    /// The strong convexity constant mu [default: what can be proved of the loss]
    #[arg(long, value_name = "MU", value_parser = positive, requires = "epsilon")]
    convexity: Option<Rational>,
    /// The smoothness in the parameters: the gradient's Lipschitz constant [default: the loss's]
    #[arg(long, value_name = "X", value_parser = positive, requires = "epsilon")]
    lipschitz: Option<Rational>,
    /// The number of parameters [default: the loss's]
    #[arg(long, value_name = "P", value_parser = RangedU64ValueParser::<usize>::new().range(1..), requires = "epsilon")]
    parameters: Option<usize>,
    /// A bound on the gap at the start [default: the most that --radius, or a radius of 1, allows]
    #[arg(long, value_name = "X", value_parser = decimal::parse, requires = "epsilon")]
    gap: Option<Rational>,
    /// The most rows, for the rounding bound
    #[arg(long, value_name = "N", default_value_t = DEFAULT_ROWS, value_parser = RangedU64ValueParser::<u64>::new().range(1..))]
    rows: u64,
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

fn as_json(answer: &Answer, rows: u64) -> Value {
    let grid = |offer: &Offer| -> Value {
        let figures = figures(&offer.plan, answer.run.as_ref());
        figures.into_iter().map(|(key, _, value)| (key, value.map(count))).collect()
    };
    let rounding = |offer: &Offer| offer.rounding.as_ref().map(|bound| real(bound, Round::Up));
    let mut value = json!({
        "paper": grid(&answer.paper),
        "certified": grid(&answer.certified),
        "holder": real(&answer.holder, Round::Up),
        "tolerance": real(&answer.tolerance, Round::Down),
        "rounding": { "paper": rounding(&answer.paper), "certified": rounding(&answer.certified), "rows": rows },
    });
    if let Some(model) = &answer.model {
        let Constants { convexity, lipschitz, parameters } = &answer.constants;
        value["convexity"] = json!(convexity.as_ref().map(|mu| real(mu, Round::Down)));
        value["lipschitz"] = json!(lipschitz.as_ref().map(|bound| real(bound, Round::Up)));
        value["parameters"] = json!(parameters);
        if let Some(enclosure) = model.enclosure {
            value["holder_enclosure"] = ends(enclosure);
        }
    }
    value
}

/// What was worked out from the loss, as a line of text. It is empty if nothing was.
fn worked_out(answer: &Answer, given: &Constants) -> String {
    let Some(model) = &answer.model else { return String::new() };
    let Constants { convexity, lipschitz, parameters } = &answer.constants;
    let shown = |name: &str, value: &Option<Rational>, round| match value {
        Some(value) => format!("{name} = {}", decimal::format(value, 6, round)),
        None => format!("no {name} that can be proved"),
    };
    let found = [
        model.enclosure.map(|holder| format!("L_h = {}", between(holder))),
        parameters.filter(|_| given.parameters.is_none()).map(|p| format!("p = {p}")),
        given.lipschitz.is_none().then(|| shown("L", lipschitz, Round::Up)),
        given.convexity.is_none().then(|| shown("mu", convexity, Round::Down)),
    ];
    let found: Vec<String> = found.into_iter().flatten().collect();
    if found.is_empty() {
        String::new()
    } else {
        format!("Within the radius, the loss has {}.\n", found.join(", "))
    }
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
    pub(super) fn run(self, json: bool) -> CommandResult {
        let formula = self.formula.map(|text| text.parse().map(Box::new)).transpose()?;
        let loss = formula.map(Loss::Formula).or(self.loss.map(Loss::BuiltIn));
        let holder = self.holder.map(Holder::Given).or(loss.map(Holder::Of));
        let Self { convexity, lipschitz, parameters, gap, .. } = self;
        let request = Request {
            dimension: self.dim,
            smoothness: self.smoothness,
            holder: holder.ok_or("give --holder, --loss or --formula")?,
            radius: self.radius,
            tolerance: self.tolerance,
            goal: self.epsilon.map(|epsilon| Goal { epsilon, gap }),
            given: Constants { convexity, lipschitz, parameters },
            l2: self.l2,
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
            let worked_out = worked_out(&answer, &request.given);
            print(&format!("{}\n{worked_out}{}", as_text(&answer), notes.join("\n")))?;
        }
        Ok(Verdict::Success)
    }
}
