//! `ppigd compress` and `ppigd merge`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{CommandResult, Verdict, note, print, print_json, warn};
use crate::compress::{
    self, GridRequest, Input, Method, MomentRequest, ReadSummary, check_outputs, outputs,
};
use crate::data::{ReadOptions, Span};
use crate::grid::Lattice;
use crate::output::{is_standard_output, is_stream, protect_inputs};

const GRID_FLAGS: [&str; 4] = ["degree", "nodes", "range", "keep_sparse"];

/// Turn any number of rows into a short table of weighted points
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Tables with the same columns; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The columns to keep, by name or position [default: all that hold numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// Columns of labels, whose values are kept as they are
    #[arg(long, value_name = "C", value_delimiter = ',')]
    discrete: Vec<String>,
    /// Keep at most this many of the rows themselves, with positive weights, in place of a grid
    #[arg(long, value_name = "K", conflicts_with_all = GRID_FLAGS)]
    points: Option<usize>,
    /// The total degree up to which those rows keep the moments [default: picked from --points]
    #[arg(long, value_name = "L", requires = "points", conflicts_with_all = GRID_FLAGS)]
    moments: Option<usize>,
    /// Add the column `row`, with each point's line in its file, and `file` if there are several
    #[arg(long, requires = "points", conflicts_with_all = GRID_FLAGS)]
    row_numbers: bool,
    /// The degree of interpolation on a grid; 1 gives no negative weights
    #[arg(long, value_name = "L", requires = "nodes")]
    degree: Option<usize>,
    /// The grid's nodes on each continuous axis
    #[arg(long, value_name = "M", requires = "degree")]
    nodes: Option<usize>,
    /// A column's range (repeatable); with all of them stated, one pass suffices
    #[arg(long, value_name = "COL=LOW:HIGH", value_parser = range)]
    range: Vec<(String, Span)>,
    /// Let the rows of patches with fewer rows than nodes through as they are
    #[arg(long)]
    keep_sparse: bool,
    /// Recompute the weights, or the moments, exactly, and compare
    #[arg(long)]
    audit: bool,
    /// The weighted table; its description goes to OUT.csv.json. `-` is standard output
    #[arg(short, long, value_name = "OUT.csv")]
    output: PathBuf,
    #[command(flatten)]
    options: ReadOptions,
}

/// Combine tables that were compressed apart: all by --points, or all with the same ranges and grid
#[derive(clap::Args)]
pub(super) struct MergeArguments {
    /// Outputs of `compress`, each with its .json description beside it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// For tables from --points, the most points [default: the most that any part was allowed]
    #[arg(long, value_name = "K")]
    points: Option<usize>,
    /// The merged table; `-` is standard output
    #[arg(short, long, value_name = "OUT.csv")]
    output: PathBuf,
}

fn range(text: &str) -> Result<(String, Span), String> {
    let parse = || {
        let (name, ends) = text.rsplit_once('=')?;
        let (low, high) = ends.split_once(':')?;
        let span = Span { low: low.trim().parse().ok()?, high: high.trim().parse().ok()? };
        (span.is_finite() && span.low <= span.high).then(|| (name.to_owned(), span))
    };
    parse().ok_or_else(|| {
        "expected a column and two finite numbers in ascending order, such as age=0:120".to_owned()
    })
}

/// Writes the table, unless its audit failed, and reports on it.
fn finish(compression: compress::Compression, output: &Path, json: bool) -> CommandResult {
    let compress::Compression {
        table,
        audit,
        summary: ReadSummary { skipped, readings, mut notes },
    } = compression;
    let passed = audit.as_ref().is_none_or(compress::Audit::passed);
    if passed {
        table.write(output)?;
    } else {
        notes.push("the audit failed, so nothing was written".to_owned());
    }
    let weights = || table.weights.iter().copied();
    let (rows, points) = (table.description.rows, table.weights.len());
    let (absolute, negative) =
        (weights().map(f64::abs).sum::<f64>(), weights().filter(|&weight| weight < 0.0).count());
    let renamed = table
        .description
        .columns
        .iter()
        .zip(table.description.header())
        .filter(|(column, written)| column.name != *written);
    notes
        .extend(renamed.map(|(column, written)| {
            format!("column {:?} is written as {written:?}", column.name)
        }));
    if negative > 0 {
        notes.push(format!("{negative} of the {points} weights are negative, which some libraries refuse; --degree 1 has none"));
    }
    if points as u64 > rows {
        notes.push(
            "there are more points than rows: use fewer --nodes, or --keep-sparse".to_owned(),
        );
    }
    if passed && is_stream(output) {
        notes.push("no .json is written beside a pipe or a device, so `merge` cannot take this table, and `fit` needs --weight weight".to_owned());
    }
    let mut summary =
        format!("{rows} rows in, {points} points out, sum of |weights| {absolute:.6}");
    let rule = match &table.description.method {
        Method::Moments(rule) => Some(rule),
        Method::Grid { .. } => None,
    };
    summary.extend(rule.map(|rule| format!(", moments up to degree {}", rule.moments)));
    let audited = if rule.is_some() { "moment" } else { "weight" };
    if let Some(compress::Audit { largest_difference, bound, worst_ratio }) = audit {
        summary += &format!(
            "\naudit: the largest difference from an exact {audited} is {largest_difference:.2e}, and its rounding bound is {bound:.2e}; \
             the worst ratio of a difference to its bound is {worst_ratio:.2e}"
        );
    }
    let fields = json!({
        "rows": rows,
        "rows_skipped": skipped,
        "points": points,
        "absolute_weight_sum": absolute,
        "negative_weights": negative,
        "moments": rule.map(|rule| rule.moments),
        "rounding_bound": rule.map(|rule| rule.rounding_bound),
        "audit": audit,
        "readings": readings,
        "warnings": notes,
    });
    // Standard output holds the table and nothing else. The JSON then has standard error to itself.
    let is_taken = is_standard_output(output);
    if !(is_taken && json) {
        readings.iter().for_each(|reading| note(reading));
        warn(&notes);
    }
    match (is_taken, json) {
        (true, true) => note(&serde_json::to_string_pretty(&fields)?),
        (true, false) => note(&summary),
        (false, true) => print_json(&fields)?,
        (false, false) => print(&summary)?,
    }
    Ok(Verdict::of(passed))
}

impl Arguments {
    pub(super) fn run(self, json: bool) -> CommandResult {
        let Self { files, columns, discrete, keep_sparse, audit, output, options, .. } = self;
        protect_inputs(&files, &outputs(&output))?;
        check_outputs(&output)?;
        let input = Input { files, options, columns, discrete };
        let compression = match (self.points, self.degree.zip(self.nodes)) {
            (Some(points), _) => {
                let (degree, row_numbers) = (self.moments, self.row_numbers);
                compress::by_moments(&input, MomentRequest { degree, points, row_numbers, audit })?
            }
            (None, Some((degree, nodes))) => {
                let (lattice, ranges) = (Lattice::with_nodes(degree, nodes)?, self.range);
                compress::on_grid(&input, &GridRequest { ranges, lattice, keep_sparse, audit })?
            }
            (None, None) => {
                return Err(
                    "give --points K for some of the rows, or --degree L and --nodes M for a grid"
                        .into(),
                );
            }
        };
        finish(compression, &output, json)
    }
}

impl MergeArguments {
    pub(super) fn run(self, json: bool) -> CommandResult {
        let inputs: Vec<PathBuf> = self.files.iter().flat_map(|file| outputs(file)).collect();
        protect_inputs(&inputs, &outputs(&self.output))?;
        check_outputs(&self.output)?;
        finish(compress::merge(&self.files, self.points)?, &self.output, json)
    }
}
