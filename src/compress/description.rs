//! What a compressed table stands for, and how it was made: the JSON beside it.

use serde::{Deserialize, Serialize};

use crate::data::Span;
use crate::output::spreadsheet_safe;

pub(super) const FORMAT: &str = "ppigd-compressed";

/// The name of the last column, which no other has.
pub(super) const WEIGHT: &str = "weight";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnSpec {
    pub(crate) name: String,
    /// The range of the grid, or for a moment rule that of the rows. `None` for a discrete column.
    pub(crate) range: Option<Span>,
}

impl ColumnSpec {
    /// The indices of the discrete columns.
    pub(super) fn discrete(columns: &[Self]) -> Vec<usize> {
        (0..columns.len()).filter(|&index| columns[index].range.is_none()).collect()
    }
}

/// How a table of its input's own rows was made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Recombination {
    /// The total degree up to which the moments are kept.
    pub(crate) moments: usize,
    /// Whether that degree was asked for, so that a merge must keep it.
    pub(super) stated: bool,
    /// The most points.
    pub(super) points: usize,
    /// A bound on the error of each moment, with the continuous columns scaled to `[-1, 1]`.
    pub(crate) rounding_bound: f64,
    /// The files that the row numbers refer to. Empty if the table has no row numbers.
    pub(super) files: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged, expecting = "it has the fields of neither a grid nor a rule from moments")]
pub(crate) enum Method {
    Grid { degree: usize, nodes: usize, keep_sparse: bool },
    Moments(Recombination),
}

impl Method {
    /// The earliest version of the format that has this method, so that older programs can still
    /// open a grid.
    fn version(&self) -> u32 {
        match self {
            Self::Grid { .. } => 1,
            Self::Moments(_) => 2,
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Description {
    format: String,
    version: u32,
    /// The rows that the table stands for.
    pub(crate) rows: u64,
    #[serde(flatten)]
    pub(crate) method: Method,
    pub(crate) columns: Vec<ColumnSpec>,
    /// The digest of the CSV file, so that a table is never merged with another table's row count.
    pub(super) sha256: String,
}

impl Description {
    pub(super) fn new(method: Method, columns: Vec<ColumnSpec>, rows: u64) -> Self {
        let (format, version) = (FORMAT.to_owned(), method.version());
        Self { format, version, rows, method, columns, sha256: String::new() }
    }

    /// The names of the columns that say where each point comes from.
    pub(super) fn source_columns(&self) -> &'static [&'static str] {
        match &self.method {
            Method::Moments(rule) => [&[][..], &["row"], &["file", "row"]][rule.files.len().min(2)],
            Method::Grid { .. } => &[],
        }
    }

    /// The columns' names, then the [source columns](Self::source_columns), then `weight`. A column
    /// whose name clashes with an added one gets a suffix: `weight` becomes `weight_input`.
    pub(crate) fn header(&self) -> Vec<String> {
        let added = [self.source_columns(), &[WEIGHT]].concat();
        let name = |column: &ColumnSpec| {
            let mut name = column.name.clone();
            while added.contains(&name.as_str())
                || name != column.name && self.columns.iter().any(|other| other.name == name)
            {
                name.push_str("_input");
            }
            spreadsheet_safe(&name).into_owned()
        };
        self.columns.iter().map(name).chain(added.iter().map(|&name| name.to_owned())).collect()
    }
}
