//! A compressed table on disk: plain CSV for any framework, and a description beside it for merging.

use std::error::Error;
use std::path::{Path, PathBuf};

use csv::StringRecord;

use super::description::{Description, FORMAT};
use crate::data::memory::{OutOfMemory, ensure_room, reserve};
use crate::input::read_small_text;
use crate::message::Message;
use crate::output::{WriteError, check_writable, csv_text, digest, is_stream, write_together};

#[derive(Debug)]
pub(crate) struct Compressed {
    pub(crate) description: Description,
    /// The table as it is written, header and all.
    text: Vec<u8>,
    /// One weight for each point.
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
pub(super) fn description_paths(path: &Path) -> Vec<PathBuf> {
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
        let mut description = self.description.clone();
        description.sha256 = digest(&self.text);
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
    /// Reads a table and its description, and checks the one against the checksum in the other.
    pub(super) fn read(path: &Path) -> Result<Self, Message> {
        let paths = description_paths(path);
        let beside = paths.iter().rfind(|beside| beside.exists()).unwrap_or(&paths[0]);
        let text = read_small_text(beside).map_err(|error| {
            error.message() + "; `compress` writes it, and it holds the row count"
        })?;
        let unreadable = |error: serde_json::Error| {
            Message::file(beside) + format!(" is not a description of a compressed table: {error}")
        };
        let fields: serde_json::Value = serde_json::from_str(&text).map_err(unreadable)?;
        let version = if fields.get("moments").is_some() { 2 } else { 1 };
        if fields["format"] != FORMAT || fields["version"] != version {
            return Err(Message::file(beside)
                + format!(
                    " is neither version 1 (a grid) nor version 2 (moments) of the format {FORMAT}"
                ));
        }
        let description: Description = serde_json::from_value(fields).map_err(unreadable)?;
        let whole = || -> Result<Vec<u8>, Box<dyn Error>> {
            ensure_room(std::fs::metadata(path)?.len())?;
            Ok(std::fs::read(path)?)
        };
        let mut text = whole().map_err(|error| error.to_string())?;
        if digest(&text) != description.sha256 {
            // Version control may have changed the line endings.
            text.dedup_by(|next, last| {
                (*last == b'\r' && *next == b'\n').then(|| *last = b'\n').is_some()
            });
            if digest(&text) != description.sha256 {
                return Err(Message::from("it has changed since ")
                    + Message::file(beside)
                    + " was written");
            }
        }
        if description.rows == 0 {
            return Err(Message::file(beside) + " stands for no rows");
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

#[cfg(test)]
mod tests;
