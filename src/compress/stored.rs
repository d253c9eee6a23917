//! A compressed table on disk: plain CSV for any framework, and a description beside it for merging.

use std::error::Error;
use std::path::{Path, PathBuf};

use csv::StringRecord;
use serde::{Deserialize, Serialize};

use crate::data::Span;
use crate::data::memory::{OutOfMemory, ensure_room, reserve};
use crate::input::read_small_text;
use crate::output::{
    WriteError, check_writable, csv_text, digest, is_stream, spreadsheet_safe, write_together,
};

const FORMAT: &str = "ppigd-compressed";

/// The name of the last column, which no other has.
pub(super) const WEIGHT: &str = "weight";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ColumnSpec {
    pub(crate) name: String,
    /// `None` for a discrete column. It is the grid's range, or else that of the rows.
    pub(crate) range: Option<Span>,
}

impl ColumnSpec {
    /// The places of the discrete ones.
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
    /// On the error of each moment, with the continuous columns scaled to `[-1, 1]`.
    pub(crate) rounding_bound: f64,
    /// The files that the row numbers count in. There are none where the table has no row numbers.
    pub(super) files: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged, expecting = "it has the fields of neither a grid nor a rule from moments")]
pub(crate) enum Method {
    Grid { degree: usize, nodes: usize, keep_sparse: bool },
    Moments(Recombination),
}

impl Method {
    /// Each is written in the first version that has it, so that older programs open what they can.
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
    /// Of the CSV file, so that a table is never merged under another's row count.
    sha256: String,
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

    /// The columns' names, those of the source, then `weight`. A column with one of the added names makes way.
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

#[derive(Debug)]
pub(crate) struct Compressed {
    pub(crate) description: Description,
    /// The table as it is written, header and all.
    text: Vec<u8>,
    /// One a point.
    pub(crate) weights: Vec<f64>,
}

/// The shortest text that reads back as the same number.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

fn description_path(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".json");
    name.into()
}

/// Where a description of the table at `path` can be: beside that name, and beside the file that it links to.
pub(crate) fn description_paths(path: &Path) -> Vec<PathBuf> {
    let named = description_path(path);
    let linked =
        path.canonicalize().ok().filter(|_| path.is_symlink()).map(|file| description_path(&file));
    let is_another = |linked: &PathBuf| named.canonicalize().ok().as_ref() != Some(linked);
    let linked = linked.filter(|linked| is_another(linked) && is_description(linked));
    [named].into_iter().chain(linked).collect()
}

fn json_at(path: &Path) -> Option<serde_json::Value> {
    // Reading a named pipe would wait for its writer.
    serde_json::from_str(&read_small_text(Some(path).filter(|path| path.is_file())?).ok()?).ok()
}

/// Whether this is a description of ours, of any version and any table.
pub(super) fn is_description(path: &Path) -> bool {
    json_at(path).is_some_and(|json| json["format"] == FORMAT)
}

/// The files that writing a table to `path` changes. Nothing belongs beside a pipe or a device.
pub(crate) fn outputs(path: &Path) -> Vec<PathBuf> {
    let descriptions = if is_stream(path) { Vec::new() } else { description_paths(path) };
    [path.to_owned()].into_iter().chain(descriptions).collect()
}

/// Finds out before the work whether the table can be written, and without the loss of another program's JSON.
pub(crate) fn check_outputs(path: &Path) -> Result<(), WriteError> {
    let outputs = outputs(path);
    outputs.iter().try_for_each(|output| check_writable(output))?;
    let is_foreign =
        |json: serde_json::Value| json["format"] != FORMAT && json != serde_json::json!({});
    match outputs[1..].iter().find(|beside| json_at(beside).is_some_and(is_foreign)) {
        Some(beside) => Err(WriteError::because(
            beside,
            "it is not the description of a compressed table, and would be lost: move it, or choose another -o",
        )),
        None => Ok(()),
    }
}

impl Compressed {
    /// A table without points.
    pub(super) fn new(description: Description) -> Self {
        Self { text: csv_text([description.header()]).into(), description, weights: Vec::new() }
    }

    pub(super) fn push(
        &mut self,
        fields: &[impl AsRef<str>],
        weight: f64,
    ) -> Result<(), OutOfMemory> {
        let (fields, weight_text) = (fields.iter().map(AsRef::as_ref), number(weight));
        let longest =
            fields.clone().map(|field| 2 * field.len() + 3).sum::<usize>() + weight_text.len() + 1;
        reserve(&mut self.text, longest)?;
        reserve(&mut self.weights, 1)?;
        for field in fields {
            if field.contains([',', '"', '\n', '\r']) {
                self.text.extend(format!("\"{}\"", field.replace('"', "\"\"")).bytes());
            } else {
                self.text.extend(field.bytes());
            }
            self.text.push(b',');
        }
        self.text.extend(weight_text.bytes().chain([b'\n']));
        self.weights.push(weight);
        Ok(())
    }

    /// The table and its description both change, or neither does.
    pub(crate) fn write(&self, path: &Path) -> Result<(), WriteError> {
        let description = Description { sha256: digest(&self.text), ..self.description.clone() };
        let description = serde_json::to_string_pretty(&description).expect("plain data") + "\n";
        let outputs = outputs(path);
        let contents =
            [&self.text[..]].into_iter().chain(std::iter::repeat(description.as_bytes()));
        write_together(&outputs.iter().map(PathBuf::as_path).zip(contents).collect::<Vec<_>>())
    }
}

/// A compressed table as it was found on disk.
pub(super) struct Stored {
    pub(super) description: Description,
    pub(super) text: Vec<u8>,
}

impl Stored {
    /// Holds the table to the checksum in its description.
    pub(super) fn read(path: &Path) -> Result<Self, Box<dyn Error>> {
        let paths = description_paths(path);
        let beside = paths.iter().rfind(|beside| beside.exists()).unwrap_or(&paths[0]);
        let text = read_small_text(beside).map_err(|error| {
            format!("{error}; `compress` writes it, and it holds the row count")
        })?;
        let unreadable = |error: serde_json::Error| {
            format!("{} is not a description of a compressed table: {error}", beside.display())
        };
        let fields: serde_json::Value = serde_json::from_str(&text).map_err(unreadable)?;
        let version = if fields.get("moments").is_some() { 2 } else { 1 };
        if fields["format"] != FORMAT || fields["version"] != version {
            return Err(format!(
                "{} is neither version 1 (a grid) nor version 2 (moments) of the format {FORMAT}",
                beside.display()
            )
            .into());
        }
        let description: Description = serde_json::from_value(fields).map_err(unreadable)?;
        let length = std::fs::metadata(path)?.len();
        ensure_room(length)?;
        let mut text = std::fs::read(path)?;
        if digest(&text) != description.sha256 {
            // Version control may have changed the line endings.
            text.dedup_by(|next, last| {
                (*last == b'\r' && *next == b'\n').then(|| *last = b'\n').is_some()
            });
            if digest(&text) != description.sha256 {
                return Err(format!("it has changed since {} was written", beside.display()).into());
            }
        }
        if description.rows == 0 {
            return Err(format!("{} stands for no rows", beside.display()).into());
        }
        Ok(Self { description, text })
    }

    /// Each point's fields, and its weight.
    pub(super) fn points(
        &self,
    ) -> impl Iterator<Item = Result<(StringRecord, f64), Box<dyn Error>>> {
        let width = self.description.header().len() - 1;
        csv::Reader::from_reader(&self.text[..]).into_records().map(move |record| {
            let mut fields = record?;
            if fields.len() != width + 1 {
                return Err("its columns are not those of its description".into());
            }
            let weight = fields[width].parse()?;
            fields.truncate(width);
            Ok((fields, weight))
        })
    }
}
