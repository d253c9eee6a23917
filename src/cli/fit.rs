//! `ppigd fit`.

use std::path::PathBuf;

use serde_json::{Map, json};

use super::{Outcome, Verdict, penalty, print, print_json, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::data::{ReadOptions, Selection, TableError, TableReader};
use crate::fit::{FitOptions, fit};
use crate::report::Table;

/// Ridge or logistic regression, with coefficients in the file's own units
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The table; `-` is standard input
    file: PathBuf,
    /// The column to predict, by name or position
    #[arg(long, value_name = "COL")]
    target: String,
    /// Ridge is the whole squared error; logistic takes the larger label as positive
    #[arg(long)]
    loss: ConvexLoss,
    /// The columns to predict from [default: all others that hold numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    features: Vec<String>,
    /// Add (X/2) |coefficients|^2 to the mean loss
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = penalty, allow_negative_numbers = true)]
    l2: f64,
    /// Run the same solver on all rows
    #[arg(long)]
    no_grid: bool,
    #[command(flatten)]
    options: ReadOptions,
}

/// Ten significant digits, which is about what `converged` vouches for.
fn shown(value: f64) -> String {
    crate::report::significant(value, 10)
}

impl Arguments {
    pub(super) fn run(self, json: bool) -> Outcome {
        let binary = self.loss == ConvexLoss::Logistic;
        let selection = Selection {
            target: self.target,
            features: self.features,
            weight: None,
            binary,
            max_features: FitOptions::MAX_FEATURES,
        };
        let reader = TableReader::open(&self.file, &self.options)?;
        let file = reader.file.clone();
        let table = selection.read(reader)?;
        let options =
            if binary { FitOptions::logistic() } else { FitOptions::ridge() }.with_l2(self.l2);
        let options = if self.no_grid { options.without_grid() } else { options };
        let model =
            fit(&table.points, options).map_err(|error| TableError::new(error).in_file(&file))?;

        let mut warnings = table.notes;
        warnings.extend(model.warnings.iter().map(|warning| warning.describe(&table.names)));
        warnings.extend((!model.converged).then(|| "the fit has not converged".to_owned()));
        warn(&warnings);
        let (rows, named) = (table.points.rows(), table.names.iter().zip(&model.coefficients));
        if json {
            print_json(&json!({
                "coefficients": named.map(|(name, &value)| (name.clone(), value.into())).collect::<Map<_, _>>(),
                "intercept": model.intercept,
                "risk": model.risk,
                "rows": rows,
                "rows_skipped": table.skipped,
                "oracle_calls": model.oracle_calls,
                "converged": model.converged,
                "positive_label": table.positive,
                "grid": model.lattice.map(|lattice| json!({ "degree": lattice.degree(), "nodes": lattice.nodes() })),
                "warnings": warnings,
            }))?;
            return Ok(Verdict::Success);
        }
        let mut terms = Table::new(["term", "coefficient"]);
        named.for_each(|(name, &value)| terms.row([name.clone(), shown(value)]));
        terms.row(["(intercept)".to_owned(), shown(model.intercept)]);
        let mut facts = Table::new(["risk".to_owned(), crate::report::significant(model.risk, 12)]);
        table.positive.iter().for_each(|label| facts.row(["positive label", label]));
        facts.row(["rows".to_owned(), format!("{rows} ({} skipped)", table.skipped)]);
        let grid = model.lattice.map(|lattice| {
            format!("a grid of degree {}, {} nodes an axis", lattice.degree(), lattice.nodes())
        });
        facts.row(["solved on", grid.as_deref().unwrap_or("the rows")]);
        facts.row([
            "oracle calls".to_owned(),
            format!(
                "{} ({:.2} passes)",
                model.oracle_calls,
                model.oracle_calls as f64 / rows as f64
            ),
        ]);
        facts.row(["converged", if model.converged { "yes" } else { "no" }]);
        print(&format!("{}\n{}", terms.aligned(), facts.aligned()))?;
        Ok(Verdict::Success)
    }
}
