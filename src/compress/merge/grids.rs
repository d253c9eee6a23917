//! Tables on one grid merge by adding their weights.

use std::collections::HashMap;
use std::error::Error;

use super::parts::{Interner, Part, error_in, twin_note, unescaped};
use crate::compress::description::{ColumnSpec, Description, Method};
use crate::compress::stored::{Compressed, Stored};
use crate::data::TableError;
use crate::data::memory::{ensure_room, reserve};

/// The points so far, in the order of their first appearance.
#[derive(Default)]
struct MergedPoints {
    points: Vec<(csv::StringRecord, f64)>,
    places: HashMap<Vec<u8>, usize>,
}

impl MergedPoints {
    /// About the most memory needed to add this many points from `text` bytes of CSV: the map may
    /// grow, and each point takes a record and a key.
    fn bytes_to_add(&self, points: usize, columns: usize, text: usize) -> u64 {
        (80 * self.places.len() + (256 + 8 * columns) * points + 3 * text) as u64
    }

    fn add(&mut self, table: &Stored, all_rows: u64) -> Result<(), Box<dyn Error>> {
        let share = table.description.rows as f64 / all_rows as f64;
        let points = memchr::memchr_iter(b'\n', &table.text).count();
        reserve(&mut self.points, points)?;
        ensure_room(self.bytes_to_add(points, table.description.columns.len(), table.text.len()))?;
        for point in table.points() {
            let (fields, weight) = point?;
            // 0xff never occurs in UTF-8, so it can separate the fields.
            let key =
                fields.iter().flat_map(|field| unescaped(field).bytes().chain([0xff])).collect();
            let place = *self.places.entry(key).or_insert(self.points.len());
            self.points.extend((place == self.points.len()).then_some((fields, 0.0)));
            self.points[place].1 += share * weight;
        }
        Ok(())
    }
}

/// The table of all `rows`, and the warnings. The grid is that of the first part.
pub(super) fn merge(
    parts: Vec<Part<'_>>,
    (degree, nodes): (usize, usize),
    rows: u64,
) -> Result<(Compressed, Vec<String>), TableError> {
    let (first, columns) = (parts[0].path, parts[0].table.description.columns.clone());
    let (mut sum, mut keep_sparse) = (MergedPoints::default(), false);
    for Part { path, table } in parts {
        match table.description.method {
            Method::Grid { degree: own_degree, nodes: own_nodes, keep_sparse: kept }
                if (own_degree, own_nodes, &table.description.columns)
                    == (degree, nodes, &columns) =>
            {
                keep_sparse |= kept;
            }
            _ => {
                let cause = format!(
                    "its columns, ranges, degree or nodes are not those of {}: compress each part with the same --range",
                    first.display()
                );
                return Err(error_in(path, cause));
            }
        }
        sum.add(&table, rows).map_err(|error| error_in(path, error))?;
    }
    let discrete = ColumnSpec::discrete(&columns);
    let note = |&column: &usize| {
        twin_note(sum.points.iter().map(|(fields, _)| &fields[column]), &columns[column].name)
    };
    let notes = discrete.iter().filter_map(note).collect();
    let mut labels = vec![Interner::default(); discrete.len()];
    let method = Method::Grid { degree, nodes, keep_sparse };
    let mut table = Compressed::new(Description::new(method, columns, rows));
    for (fields, weight) in sum.points {
        let mut fields: Vec<_> = fields.iter().collect();
        // One part may have written a label as `'-1` and another as `-1`. Use one spelling.
        for (&column, labels) in discrete.iter().zip(&mut labels) {
            let place = labels.place(fields[column]);
            fields[column] = &labels.texts[place];
        }
        table.push(&fields, weight).map_err(|error| error_in(first, error))?;
    }
    Ok((table, notes))
}

#[cfg(test)]
#[test]
fn memory_is_estimated_from_the_old_points_and_the_new() {
    let places = (0..5).map(|key| (vec![key], 0)).collect();
    assert_eq!(
        MergedPoints { points: Vec::new(), places }.bytes_to_add(7, 3, 100),
        400 + 1960 + 300
    );
}
