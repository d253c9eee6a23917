//! Rules from moments merge by recombining their union.

use std::error::Error;

use super::parts::{Interner, Part, error_in, twin_note};
use crate::compress::description::{ColumnSpec, Recombination};
use crate::compress::reducer::Reducer;
use crate::compress::stored::Compressed;
use crate::data::TableError;
use crate::output::spreadsheet_safe;

/// The columns, each with its range over all parts.
fn shared_columns(parts: &[Part<'_>]) -> Result<Vec<ColumnSpec>, TableError> {
    let mut columns = parts[0].table.description.columns.clone();
    if columns.is_empty() {
        return Err(error_in(parts[0].path, "its description has no columns"));
    }
    let kind = |column: &ColumnSpec| (column.name.clone(), column.range.is_some());
    for Part { path, table } in parts {
        let own = &table.description.columns;
        if !own.iter().map(kind).eq(columns.iter().map(kind)) {
            let cause = format!(
                "its columns are not those of {}: compress each part with the same --columns and --discrete",
                parts[0].path.display()
            );
            return Err(error_in(path, cause));
        }
        for (column, own) in columns.iter_mut().zip(own) {
            column.range = column.range.zip(own.range).map(|(range, own)| range.union(own));
        }
    }
    Ok(columns)
}

/// Pushes a part's points. `files` maps the part's own list of files to indices in the merged list.
fn push(
    reducer: &mut Reducer,
    labels: &mut [Interner],
    (part, rule): (&Part<'_>, &Recombination),
    files: &[usize],
) -> Result<(), Box<dyn Error>> {
    let description = &part.table.description;
    reducer.ensure_room_for(memchr::memchr_iter(b'\n', &part.table.text).count())?;
    let mut points = part.table.points().peekable();
    points.peek().ok_or("it has no points")?;
    for point in points {
        let (fields, weight) = point?;
        let mut values = Vec::new();
        for ((column, labels), field) in description.columns.iter().zip(&mut *labels).zip(&fields) {
            let is_discrete = column.range.is_none();
            values.push(if is_discrete { labels.place(field) as f64 } else { field.parse()? });
        }
        if !(weight > 0.0 && weight <= 2.0 && values.iter().all(|value| value.is_finite())) {
            return Err("it has a value that is not finite, or a weight that is no share".into());
        }
        let is_named = |name: &String| spreadsheet_safe(name) == fields[values.len()];
        let file = match files {
            [] => None,
            [only] => Some(*only),
            _ => Some(
                files[rule.files.iter().position(is_named).ok_or("it names an unknown file")?],
            ),
        };
        let row = file.map(|_| fields[fields.len() - 1].parse()).transpose()?;
        reducer.push(
            values,
            weight * description.rows as f64,
            file.zip(row).unwrap_or_default(),
        )?;
    }
    Ok(())
}

/// The table of all `rows`, and the warnings. `rules` has one entry a part.
pub(super) fn merge(
    parts: &[Part<'_>],
    rules: &[&Recombination],
    points: Option<usize>,
    rows: u64,
) -> Result<(Compressed, Vec<String>), TableError> {
    let (columns, mut notes) = (shared_columns(parts)?, Vec::new());
    let each = || parts.iter().zip(rules.iter().copied());
    let unnumbered = each().find(|(_, rule)| rule.files.is_empty()).map(|(part, _)| part.path);
    if let Some(path) = unnumbered.filter(|_| rules.iter().any(|rule| !rule.files.is_empty())) {
        notes.push(format!("{} has no row numbers, so the merged table has none", path.display()));
    }
    let mut files = Interner::default();
    let mut places_of = |(part, rule): (&Part<'_>, &Recombination)| -> Vec<usize> {
        // Standard input is called `-` in every part, so its rows take the part's name instead.
        let piped = part.path.display().to_string();
        let names = rule.files.iter().filter(|_| unnumbered.is_none());
        names.map(|name| files.place(if name == "-" { &piped } else { name })).collect()
    };
    let places: Vec<_> = each().map(&mut places_of).collect();
    let moments = rules.iter().map(|rule| rule.moments).fold(usize::MAX, usize::min);
    if rules.iter().any(|rule| rule.stated && rule.moments > moments) {
        notes.push(format!(
            "the parts differ in degree, so the merged table has the lowest, {moments}"
        ));
    }
    let add_bound = |sum: f64, (part, rule): (&Part<'_>, &Recombination)| {
        rule.rounding_bound.mul_add(part.table.description.rows as f64, sum).next_up()
    };
    let rule = Recombination {
        moments,
        stated: rules.iter().any(|rule| rule.stated),
        points: points.unwrap_or(rules.iter().map(|rule| rule.points).fold(0, usize::max)),
        rounding_bound: each().fold(0.0, add_bound),
        files: files.texts,
    };
    let located = |error: TableError| error.in_file(&parts[0].path.display().to_string());
    let mut reducer = Reducer::new(columns.clone(), rule, false).map_err(located)?;
    let mut labels = vec![Interner::default(); columns.len()];
    for (part, places) in each().zip(&places) {
        push(&mut reducer, &mut labels, part, places)
            .map_err(|error| error_in(part.0.path, error))?;
    }
    let discrete = ColumnSpec::discrete(&columns);
    let texts: Vec<_> = discrete.iter().map(|&column| labels[column].texts.clone()).collect();
    notes.extend(discrete.iter().zip(&texts).filter_map(|(&column, texts)| {
        twin_note(texts.iter().map(String::as_str), &columns[column].name)
    }));
    Ok((reducer.finish(rows, &texts).map_err(located)?.0, notes))
}
