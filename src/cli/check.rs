//! `ppigd check`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use serde_json::{Value, json};

use super::numbers::{count, ends, positive, real};
use super::{CommandResult, Verdict, note, print, print_json, warn};
use crate::bounds::check::{BUDGET, BUDGET_UNIT, Cells, Check, Finding};
use crate::exact::Rational;
use crate::exact::decimal::Round;
use crate::report;

/// Enclose a function's smoothness and its true interpolation error, beside the bounds
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A smooth function of x1, x2, ... on the unit cube, such as '1/(1 + 25*(2*x1 - 1)^2)'
    #[arg(allow_hyphen_values = true)]
    formula: String,
    /// The degree of the interpolant on each patch
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    degree: usize,
    /// The steps between 0 and 1 on each axis
    #[arg(
        long,
        value_name = "M",
        allow_negative_numbers = true,
        required_unless_present = "tolerance"
    )]
    cells: Option<usize>,
    /// In place of --cells: find the coarsest grid whose error is proved to be within this
    #[arg(long, value_name = "DELTA", allow_negative_numbers = true, value_parser = positive, conflicts_with = "cells")]
    tolerance: Option<Rational>,
    /// The order l of the derivatives that L_h bounds [default: one above the degree]
    #[arg(long, value_name = "L", allow_negative_numbers = true)]
    smoothness: Option<usize>,
    /// The work allowed for each enclosure, in millions of interval operations
    #[arg(long, value_name = "W", default_value_t = BUDGET / BUDGET_UNIT,
          value_parser = RangedU64ValueParser::<u64>::new().range(1..=100_000))]
    budget: u64,
    /// Also write a page with a picture of the error, to DIR/check
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

fn as_json(check: &Check, finding: &Finding) -> Value {
    let grid = finding.grid.as_ref();
    let bound = |which: usize| Some(real(&grid?.bounds.as_ref()?[which], Round::Up));
    let mut value = json!({
        "formula": check.formula.text(),
        "dimension": finding.dimension,
        "degree": check.degree,
        "smoothness": finding.smoothness,
        "cells": grid.map(|grid| grid.cells),
        "holder": ends(finding.holder),
        "error": grid.map(|grid| ends(grid.error)),
        "worst_near": grid.map(|grid| &grid.worst_near),
        "sharp_bound": bound(0),
        "paper_bound": bound(1),
    });
    if let Cells::For(tolerance) = &check.cells {
        let cells = |which: usize| Some(count(finding.cells_by_bounds.as_ref()?[which].clone()));
        value["tolerance"] = real(tolerance, Round::Up);
        value["coarsest"] = json!(grid.map(|grid| grid.undecided == 0));
        (value["sharp_cells"], value["paper_cells"]) = (json!(cells(0)), json!(cells(1)));
    }
    value["warnings"] = finding.warnings().into();
    value
}

impl Arguments {
    pub(super) fn run(self, json: bool) -> CommandResult {
        let cells = self.cells.map(Cells::Given).or(self.tolerance.map(Cells::For));
        let check = Check {
            formula: self.formula.parse()?,
            degree: self.degree,
            cells: cells.ok_or("give --cells or --tolerance")?,
            smoothness: self.smoothness,
            budget: self.budget * BUDGET_UNIT,
        };
        let folder = self.out.map(|out| out.join("check"));
        folder.iter().try_for_each(|folder| report::check_folder(folder, &["error.svg"]))?;
        let finding = check.run()?;
        warn(&finding.warnings());
        if let Some(folder) = folder {
            report::check::report(&check, &finding).write(&folder)?;
        }
        if json {
            print_json(&as_json(&check, &finding))?;
        } else {
            print(&report::check::text(&check, &finding))?;
        }
        let failure = finding.failure();
        failure.iter().for_each(|failure| note(&format!("error: {failure}")));
        Ok(Verdict::of(failure.is_none()))
    }
}
