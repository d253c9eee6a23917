//! Combines tables that were compressed apart.

use std::collections::{BTreeSet, HashMap};
use std::error::Error;
use std::path::{Path, PathBuf};

use super::Outcome;
use super::stored::{Compressed, Description, Stored};
use crate::data::memory::{ensure_room, reserve};
use crate::data::{Label, Levels, TableError};

/// The points so far, in the order of their first appearance.
#[derive(Default)]
struct Sum {
    points: Vec<(csv::StringRecord, f64)>,
    places: HashMap<Vec<u8>, usize>,
}

/// A number among words is written behind an apostrophe if it has a sign, and is the same label all the same.
fn unguarded(field: &str) -> &str {
    field.strip_prefix('\'').filter(|rest| rest.starts_with(['+', '-'])).unwrap_or(field)
}

impl Sum {
    fn add(&mut self, table: &Stored, all_rows: u64) -> Result<(), Box<dyn Error>> {
        let share = table.description.rows as f64 / all_rows as f64;
        let points = memchr::memchr_iter(b'\n', &table.text).count();
        reserve(&mut self.points, points)?;
        // The map, and each new point's record and key.
        let a_point = 256 + 8 * table.description.columns.len();
        ensure_room((80 * self.places.len() + a_point * points + 3 * table.text.len()) as u64)?;
        for record in csv::Reader::from_reader(&table.text[..]).into_records() {
            let mut fields = record?;
            if fields.len() != table.description.columns.len() + 1 {
                return Err("its columns are not those of its description".into());
            }
            let weight: f64 = fields[fields.len() - 1].parse()?;
            fields.truncate(fields.len() - 1);
            // No text has this byte.
            let key =
                fields.iter().flat_map(|field| unguarded(field).bytes().chain([0xff])).collect();
            let place = *self.places.entry(key).or_insert(self.points.len());
            self.points.extend((place == self.points.len()).then_some((fields, 0.0)));
            self.points[place].1 += share * weight;
        }
        Ok(())
    }

    /// One part may spell a label `1` and another `1.0`.
    fn notes(&self, description: &Description) -> Vec<String> {
        let discrete =
            description.columns.iter().enumerate().filter(|(_, column)| column.range.is_none());
        let notes = discrete.flat_map(|(index, column)| {
            let texts: BTreeSet<&str> =
                self.points.iter().map(|(fields, _)| &fields[index]).collect();
            let label = |text: &str| Label { text: text.to_owned(), number: text.parse().ok() };
            Levels::twin_note(&texts.into_iter().map(label).collect::<Vec<_>>(), &column.name)
        });
        notes.collect()
    }
}

/// The table of all the rows behind these tables, which must share their columns and grid.
pub(crate) fn merge(first: &Path, others: &[PathBuf]) -> Result<Outcome, TableError> {
    let error_in = |path: &Path, cause: &dyn ToString| {
        TableError::new(cause.to_string()).in_file(&path.display().to_string())
    };
    let read = |path: &Path| Stored::read(path).map_err(|error| error_in(path, &error));
    let mut tables = vec![(first, read(first)?)];
    let mut description = tables[0].1.description.clone();
    for path in others {
        let table = read(path)?;
        description.absorb(&table.description, first).map_err(|cause| error_in(path, &cause))?;
        tables.push((path, table));
    }
    let mut sum = Sum::default();
    for (path, table) in tables {
        sum.add(&table, description.rows).map_err(|error| error_in(path, &error))?;
    }
    let notes = sum.notes(&description);
    let mut table = Compressed::new(description);
    for (fields, weight) in sum.points {
        table
            .push(&fields.iter().collect::<Vec<_>>(), weight)
            .map_err(|error| error_in(first, &error))?;
    }
    Ok(Outcome { table, skipped: 0, audit: None, readings: Vec::new(), notes })
}
