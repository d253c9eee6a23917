//! One accumulator for each combination of discrete values, so that those need not be known in advance.

use std::collections::BTreeMap;
use std::ops::Range;

use super::audit::Audit;
use super::description::{ColumnSpec, Description, Method};
use super::discrete::Discrete;
use super::group::{GridPlan, GridRequest, Group};
use super::stored::{Compressed, number};
use crate::data::memory::ensure_room;
use crate::data::{Chunk, Span, TableError};
use crate::parallel::map_each;

/// Rows gathered before they are weighted.
const PENDING_ROWS: usize = 1 << 17;

/// The most coordinates whose decimal text is cached.
const MAX_CACHED_TEXTS: usize = 1 << 14;

pub(super) struct Groups<'a> {
    request: &'a GridRequest,
    plan: GridPlan,
    columns: Vec<ColumnSpec>,
    /// The continuous columns that are not constant: the grid's axes.
    varying: Vec<(usize, Span)>,
    discrete: Discrete,
    /// In the order of their first rows.
    groups: Vec<Group>,
    /// The index in `groups` of each combination of discrete values.
    places: BTreeMap<Vec<usize>, usize>,
    pending_rows: usize,
}

impl<'a> Groups<'a> {
    pub(super) fn new(
        request: &'a GridRequest,
        columns: Vec<ColumnSpec>,
    ) -> Result<Self, TableError> {
        let spans =
            columns.iter().enumerate().filter_map(|(index, column)| Some((index, column.range?)));
        let varying: Vec<_> = spans.filter(|(_, span)| !span.is_constant()).collect();
        let discrete = Discrete::among(&columns);
        let plan = GridPlan::new(request, varying.len())?;
        Ok(Self {
            request,
            plan,
            columns,
            varying,
            discrete,
            groups: Vec::new(),
            places: BTreeMap::new(),
            pending_rows: 0,
        })
    }

    fn check_ranges(&self, chunk: &Chunk) -> Result<(), TableError> {
        for ((column, values), &span) in self.columns.iter().zip(&chunk.columns).zip(&chunk.spans) {
            let exceeded = column.range.filter(|&range| range.union(span) != range);
            let Some(Span { low, high }) = exceeded else { continue };
            if let Some(row) = values.iter().position(|value| !(low..=high).contains(value)) {
                let cause = format!("{} is outside the range {low}:{high}", values[row]);
                return Err(TableError::new(cause).at_row(chunk.rows[row]).in_column(&column.name));
            }
        }
        Ok(())
    }

    /// The index of this row's group, which is created if need be. `key` is a scratch buffer.
    fn place(
        &mut self,
        chunk: &Chunk,
        row: usize,
        key: &mut Vec<usize>,
    ) -> Result<usize, TableError> {
        key.clear();
        key.extend(self.discrete.columns.iter().map(|&column| chunk.columns[column][row] as usize));
        if let Some(&place) = self.places.get(key) {
            return Ok(place);
        }
        let place = self.groups.len();
        self.groups.push(self.plan.group(place).map_err(|error| error.at_row(chunk.rows[row]))?);
        self.places.insert(key.clone(), place);
        Ok(place)
    }

    /// For each group, those of these rows that belong to it.
    fn members(&mut self, chunk: &Chunk, rows: Range<usize>) -> Result<Vec<Vec<u32>>, TableError> {
        let (mut members, mut key) = (vec![Vec::new(); self.groups.len()], Vec::new());
        // With one discrete column, its values and the groups are both numbered in order of first
        // appearance. A value is then its group's index, and needs no look-up.
        let (only, is_single) = match self.discrete.columns[..] {
            [column] => (&chunk.columns[column][..], true),
            ref columns => (&[][..], columns.is_empty()),
        };
        for row in rows {
            let mut place = only.get(row).map_or(0, |&index| index as u32 as usize);
            if !is_single || place == members.len() {
                place = self.place(chunk, row, &mut key)?;
                members.resize(self.groups.len(), Vec::new());
            }
            members[place].push(row as u32);
        }
        Ok(members)
    }

    pub(super) fn add(&mut self, mut chunk: Chunk) -> Result<(), TableError> {
        self.check_ranges(&chunk)?;
        self.discrete.recode(&mut chunk)?;
        for &(column, span) in &self.varying {
            chunk.columns[column].iter_mut().for_each(|value| *value = span.scale(*value));
        }
        let mut start = 0;
        while start < chunk.rows.len() {
            let rows = start..chunk.rows.len().min(start + PENDING_ROWS - self.pending_rows);
            (start, self.pending_rows) = (rows.end, self.pending_rows + rows.len());
            // The pending rows, and the lists of members, double their room as they grow.
            ensure_room((8 * self.pending_rows * (2 * self.plan.grid.dimension() + 1)) as u64)?;
            let members = self.members(&chunk, rows)?;
            for (group, members) in self.groups.iter_mut().zip(members) {
                for (pending, &(column, _)) in group.pending.iter_mut().zip(&self.varying) {
                    let units = &chunk.columns[column];
                    pending.extend(members.iter().map(|&row| units[row as usize]));
                }
                // A grid without continuous columns has one axis all the same.
                if self.varying.is_empty() {
                    group.pending[0].extend(members.iter().map(|_| 0.0));
                }
            }
            if self.pending_rows == PENDING_ROWS {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Weights all pending rows, a group a thread.
    fn flush(&mut self) -> Result<(), TableError> {
        self.pending_rows = 0;
        let mut waiting: Vec<&mut Group> =
            self.groups.iter_mut().filter(|group| !group.pending[0].is_empty()).collect();
        waiting.chunks_mut(rayon::current_num_threads()).try_for_each(|groups| {
            ensure_room(groups.iter().map(|group| group.bytes_to_flush(&self.plan)).sum())?;
            map_each(groups, |group| group.flush()).into_iter().collect()
        })
    }

    /// Warnings on the labels.
    pub(super) fn notes(&self) -> Vec<String> {
        self.discrete.notes()
    }

    pub(super) fn finish(mut self) -> Result<(Compressed, Option<Audit>), TableError> {
        self.flush()?;
        let rows: u64 = self.groups.iter().map(|group| group.rows).sum();
        let ranks = self.discrete.ranks();
        let mut keys: Vec<_> = self.places.into_iter().collect();
        keys.sort_unstable_by_key(|&(_, place)| place);
        let mut groups: Vec<_> = keys.into_iter().map(|(key, _)| key).zip(self.groups).collect();
        groups.sort_by_cached_key(|(key, _)| {
            key.iter().zip(&ranks).map(|(&index, ranks)| ranks[index]).collect::<Vec<_>>()
        });
        let labels = self.discrete.written();

        let GridRequest { lattice, keep_sparse, .. } = *self.request;
        let method = Method::Grid { degree: lattice.degree(), nodes: lattice.nodes(), keep_sparse };
        let mut table = Compressed::new(Description::new(method, self.columns.clone(), rows));
        let mut audit = self.request.audit.then(Audit::default);
        for (key, group) in groups {
            ensure_room(group.bytes_to_finish(&self.plan))?;
            let rule = group.accumulator.finish().map_err(TableError::caused_by)?;
            let weights: Vec<f64> = rule
                .weights()
                .iter()
                .map(|weight| weight * (group.rows as f64 / rows as f64))
                .collect();
            if let (Some(audit), Some(exact)) = (&mut audit, group.exact) {
                let exact = exact.finish(self.request.keep_sparse);
                audit.compare(
                    &self.plan.grid,
                    rule.node_numbers(),
                    &weights,
                    exact,
                    (group.rows, rows),
                );
            }
            let mut fields: Vec<String> = self
                .columns
                .iter()
                .map(|column| column.range.map_or_else(String::new, |span| number(span.low)))
                .collect();
            for ((&index, labels), column) in key.iter().zip(&labels).zip(&self.discrete.columns) {
                fields[*column].clone_from(&labels[index]);
            }
            // Nodes share few coordinates, and finding the shortest decimal is slow.
            let mut texts = BTreeMap::new();
            for (point, weight) in weights.into_iter().enumerate() {
                for (&(column, span), units) in self.varying.iter().zip(rule.points().columns()) {
                    let text = texts
                        .entry((column, units[point].to_bits()))
                        .or_insert_with(|| number(span.restore(units[point])));
                    fields[column].clone_from(text);
                }
                table.push(&fields, weight)?;
                if texts.len() > MAX_CACHED_TEXTS {
                    texts.clear();
                }
            }
        }
        Ok((table, audit))
    }
}
