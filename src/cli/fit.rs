//! `ppigd fit`.

use std::path::PathBuf;

use serde_json::{Map, json};

use super::{CommandResult, Verdict, note, penalty, print, print_json, warn};
use crate::bounds::loss_constants::ConvexLoss;
use crate::compress::{Origin, origin};
use crate::data::{ReadOptions, Selection, Supervised, TableError, TableReader};
use crate::fit::{FitError, FitOptions, fit, fit_weighted};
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
    /// The column of the rows' weights, which may be negative [default: that of a table from `compress`]
    #[arg(long, value_name = "COL")]
    weight: Option<String>,
    /// Add (X/2) |coefficients|^2 to the mean loss
    #[arg(long, value_name = "X", default_value_t = 0.0, value_parser = penalty, allow_negative_numbers = true)]
    l2: f64,
    /// Run the same solver on all rows, without a grid or a moment rule
    #[arg(long)]
    no_grid: bool,
    #[command(flatten)]
    options: ReadOptions,
}

/// Ten significant digits, which is about what `converged` vouches for.
fn shown(value: f64) -> String {
    crate::report::significant(value, 10)
}

/// A table as it was read.
struct Input {
    file: String,
    table: Supervised,
    /// The column of weights, as it was asked for or recognised.
    weight: Option<String>,
    /// The rows that it stands for, if it is from `compress`.
    original_rows: Option<u64>,
}

/// Even where theory makes a compressed table exact, as for ridge from degree 2 on, its weights' digits may not.
fn approximation(points: usize, rows: u64) -> String {
    format!(
        "this fits an approximation: {points} weighted points that stand for {rows} rows. The fit of the rows \
         themselves may differ, even where this one has converged. To check, fit the original table, \
         or compress it more finely and see how far the coefficients move"
    )
}

impl Arguments {
    /// The columns of numbers, without the target, the weights and those that `compress` added.
    fn features_but(
        &self,
        added: Vec<String>,
        options: &ReadOptions,
    ) -> Result<Vec<String>, TableError> {
        let mut reader = TableReader::open(&self.file, options)?;
        let mut taken = Vec::new();
        for name in added.iter().chain([&self.target]).chain(&self.weight) {
            taken.extend(reader.find(std::slice::from_ref(name))?);
        }
        let mut features = reader.numeric_columns(&taken)?;
        features.retain(|feature| !taken.contains(feature));
        if features.is_empty() {
            return Err(reader.error("there is no column of numbers besides the target"));
        }
        Ok(features.into_iter().map(|feature| reader.name(feature).to_owned()).collect())
    }

    fn read(&self) -> Result<Input, TableError> {
        let (mut weight, mut options) = (self.weight.clone(), self.options.clone());
        let (mut features, mut original_rows, mut stale) = (self.features.clone(), None, None);
        match origin(&self.file) {
            Origin::Compressed { weight: column, source_columns, rows, options: own } => {
                if self.features.iter().chain([&self.target]).any(|name| *name == column) {
                    let cause = "it holds the weights from `compress`, which adds \"_input\" to the name of a column called so";
                    let file = self.file.display().to_string();
                    return Err(TableError::new(cause).in_file(&file).in_column(&column));
                }
                original_rows = Some(rows);
                weight.get_or_insert_with(|| column.clone());
                if options.flags().is_empty() {
                    options = own;
                }
                if features.is_empty() && !source_columns.is_empty() {
                    let added = source_columns.iter().map(|&name| name.to_owned()).chain([column]);
                    features = self.features_but(added.collect(), &options)?;
                }
            }
            Origin::Stale(warning) => stale = Some(warning).filter(|_| weight.is_none()),
            Origin::Other => {}
        }
        let selection = Selection {
            target: self.target.clone(),
            features,
            weight: weight.clone(),
            binary: self.loss == ConvexLoss::Logistic,
            max_features: FitOptions::MAX_FEATURES,
        };
        let reader = TableReader::open(&self.file, &options)?;
        let file = reader.file.clone();
        let mut table = selection.read(reader)?;
        let weighted = weight.as_ref().map(|column| format!("; weighted by column {column:?}"));
        let source = original_rows.map(|rows| format!("; `compress` made it from {rows} rows"));
        table.reading.extend(source.into_iter().chain(weighted));
        table.notes.extend(stale);
        if let Some((name, fact)) = table.ignored_weights().filter(|_| weight.is_none()) {
            table
                .notes
                .push(format!("{fact}: if it holds the rows' weights, add --weight {name}").into());
        }
        Ok(Input { file, table, weight, original_rows })
    }

    pub(super) fn run(self, json: bool) -> CommandResult {
        let Input { file, table, weight, original_rows } = self.read()?;
        note(&table.reading);
        let binary = self.loss == ConvexLoss::Logistic;
        let options =
            if binary { FitOptions::logistic() } else { FitOptions::ridge() }.with_l2(self.l2);
        let options = if self.no_grid { options.without_grid() } else { options };
        let located = |error: FitError| {
            let of_weights =
                matches!(error, FitError::WeightSum | FitError::ClassWeight | FitError::NoMinimum);
            let error = TableError::caused_by(error).in_file(&file);
            match &weight {
                Some(column) if of_weights => error.in_column(column),
                _ => error,
            }
        };
        let model = match &table.weights {
            Some(weights) => fit_weighted(&table.points, weights, options),
            None => fit(&table.points, options),
        };
        // What the reader noticed may be the cause of an error.
        let model = model.inspect_err(|_| warn(&table.notes)).map_err(located)?;

        let mut warnings = Vec::from_iter(table.notes.iter().map(ToString::to_string));
        warnings.extend(
            model.warnings.iter().map(|warning| warning.describe(&table.names).to_string()),
        );
        warnings.extend((!model.converged).then(|| "the fit has not converged".to_owned()));
        warnings.extend(original_rows.map(|rows| approximation(table.points.rows(), rows)));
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
                "moments": model.moment_degree,
                "warnings": warnings,
                "weight": weight,
                "reading": table.reading,
                "approximates_rows": original_rows,
            }))?;
            return Ok(Verdict::Success);
        }
        let mut terms = Table::new(["term", "coefficient"]);
        named.for_each(|(name, &value)| terms.row([name.clone(), shown(value)]));
        terms.row(["(intercept)".to_owned(), shown(model.intercept)]);
        let mut facts = Table::new(["risk".to_owned(), crate::report::significant(model.risk, 12)]);
        table.positive.iter().for_each(|label| facts.row(["positive label", label]));
        facts.row(["rows".to_owned(), format!("{rows} ({} skipped)", table.skipped)]);
        weight.iter().for_each(|column| facts.row(["weighted by", column]));
        let grid = model.lattice.map(|lattice| {
            format!("a grid of degree {}, {} nodes an axis", lattice.degree(), lattice.nodes())
        });
        let moments = model.moment_degree.map(|degree| format!("a moment rule of degree {degree}"));
        facts.row(["solved on", grid.or(moments).as_deref().unwrap_or("the rows")]);
        facts.row([
            "oracle calls".to_owned(),
            format!(
                "{} ({:.2} passes)",
                model.oracle_calls,
                model.oracle_calls as f64 / rows as f64
            ),
        ]);
        facts.row(["converged", if model.converged { "yes" } else { "no" }]);
        let fitted = |rows| ["fitted to".to_owned(), format!("an approximation of {rows} rows")];
        original_rows.into_iter().for_each(|rows| facts.row(fitted(rows)));
        print(&format!("{}\n{}", terms.aligned(), facts.aligned()))?;
        Ok(Verdict::Success)
    }
}
