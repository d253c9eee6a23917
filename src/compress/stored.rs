//! A compressed table on disk: plain CSV for any framework, and a description beside it for merging.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Request;
use super::groups::number;
use crate::data::{Span, TableError};
use crate::input::read_small_text;
use crate::output::{Staged, WriteError, csv_text, digest, spreadsheet_safe};

pub(super) const FORMAT: &str = "ppigd-compressed";
const VERSION: u32 = 1;

/// The name of the last column, which no other has.
pub(super) const WEIGHT: &str = "weight";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnSpec {
    pub(crate) name: String,
    /// `None` for a discrete column.
    pub(crate) range: Option<Span>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Description {
    format: String,
    version: u32,
    /// The rows that the table stands for.
    pub(crate) rows: u64,
    degree: usize,
    nodes: usize,
    keep_sparse: bool,
    pub(crate) columns: Vec<ColumnSpec>,
    /// Of the CSV file, so that a table is never merged under another's row count.
    sha256: String,
}

impl Description {
    pub(super) fn new(request: &Request, columns: Vec<ColumnSpec>, rows: u64) -> Self {
        let (degree, nodes, keep_sparse) =
            (request.lattice.degree(), request.lattice.nodes(), request.keep_sparse);
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            rows,
            degree,
            nodes,
            keep_sparse,
            columns,
            sha256: String::new(),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Compressed {
    pub(crate) description: Description,
    /// Each point's fields as they are written, and its weight.
    pub(crate) points: Vec<(Vec<String>, f64)>,
}

/// Where the description of the table at `path` is.
pub(crate) fn description_path(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".json");
    name.into()
}

impl Compressed {
    /// The columns' names, then `weight`. A column of that name makes way.
    pub(crate) fn header(&self) -> Vec<String> {
        let columns = &self.description.columns;
        let name = |column: &ColumnSpec| {
            let mut name = column.name.clone();
            while name == WEIGHT
                || name != column.name && columns.iter().any(|other| other.name == name)
            {
                name.push_str("_input");
            }
            spreadsheet_safe(&name).into_owned()
        };
        columns.iter().map(name).chain([WEIGHT.to_owned()]).collect()
    }

    pub(crate) fn write(&self, path: &Path) -> Result<(), WriteError> {
        let rows = self
            .points
            .iter()
            .map(|(fields, weight)| fields.iter().cloned().chain([number(*weight)]).collect());
        let table = csv_text([self.header()].into_iter().chain(rows));
        let description =
            Description { sha256: digest(table.as_bytes()), ..self.description.clone() };
        let description = serde_json::to_string_pretty(&description).expect("plain data") + "\n";
        let staged = [
            Staged::new(path, table.as_bytes())?,
            Staged::new(&description_path(path), description.as_bytes())?,
        ];
        staged.into_iter().try_for_each(Staged::commit)
    }

    pub(super) fn read(path: &Path) -> Result<Self, Box<dyn std::error::Error>> {
        let beside = description_path(path);
        let text = read_small_text(&beside).map_err(|error| {
            format!("{error}; `compress` writes it, and it holds the row count")
        })?;
        let unreadable = |error: serde_json::Error| {
            format!("{} is not a description of a compressed table: {error}", beside.display())
        };
        let fields: serde_json::Value = serde_json::from_str(&text).map_err(unreadable)?;
        if fields["format"] != FORMAT || fields["version"] != VERSION {
            return Err(format!(
                "{} is not version {VERSION} of the format {FORMAT}",
                beside.display()
            )
            .into());
        }
        let description: Description = serde_json::from_value(fields).map_err(unreadable)?;
        // Version control may have changed the line endings.
        let stored = std::fs::read_to_string(path)?;
        let candidates = [stored.replace("\r\n", "\n"), stored];
        let table = candidates
            .iter()
            .find(|table| digest(table.as_bytes()) == description.sha256 && description.rows > 0);
        let table = table
            .ok_or_else(|| format!("it has changed since {} was written", beside.display()))?;
        let mut points = Vec::new();
        for record in csv::Reader::from_reader(table.as_bytes()).records() {
            let mut fields: Vec<String> = record?.iter().map(str::to_owned).collect();
            let weight = fields.pop().unwrap_or_default().parse()?;
            points.push((fields, weight));
        }
        Ok(Self { description, points })
    }

    /// The table of all the rows behind these tables, which must share their columns and grid.
    pub(crate) fn merge(first: &Path, others: &[PathBuf]) -> Result<Self, TableError> {
        let error_in = |path: &Path, cause: String| {
            TableError::new(cause).in_file(&path.display().to_string())
        };
        let read =
            |path: &Path| Self::read(path).map_err(|error| error_in(path, error.to_string()));
        let mut tables = vec![read(first)?];
        let mut description = tables[0].description.clone();
        for path in others {
            let table = read(path)?;
            let other = &table.description;
            if (other.degree, other.nodes, &other.columns)
                != (description.degree, description.nodes, &description.columns)
            {
                let cause = format!(
                    "its columns, ranges, degree or nodes are not those of {}: compress each part with the same --range",
                    first.display()
                );
                return Err(error_in(path, cause));
            }
            description.rows = description
                .rows
                .checked_add(other.rows)
                .ok_or_else(|| error_in(path, "too many rows".to_owned()))?;
            description.keep_sparse |= other.keep_sparse;
            tables.push(table);
        }
        let (mut points, mut places) = (Vec::<(Vec<String>, f64)>::new(), HashMap::new());
        for table in tables {
            let share = table.description.rows as f64 / description.rows as f64;
            for (fields, weight) in table.points {
                let place = *places.entry(fields.clone()).or_insert(points.len());
                points.extend((place == points.len()).then_some((fields, 0.0)));
                points[place].1 += share * weight;
            }
        }
        Ok(Self { description, points })
    }
}
