//! One accumulator for each combination of discrete values, so that those need not be known in advance.

use std::collections::BTreeMap;

use super::stored::{ColumnSpec, Compressed, Description};
use super::{Audit, Request};
use crate::data::{Chunk, Level, Span, TableError};
use crate::exact::weights::ExactWeights;
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid};
use crate::output::spreadsheet_safe;
use crate::points::Points;

/// The most sums over all groups: 128 MiB. An audit's exact sums are about eight times as large.
const MAX_SUMS: u64 = 1 << 24;
const MAX_AUDITED_SUMS: u64 = 1 << 21;
const MAX_GROUPS: usize = 1 << 16;

/// Rows gathered before they are weighted.
const PENDING_ROWS: usize = 1 << 17;

/// The grid of every group, and how many groups the limits allow.
pub(super) struct Plan {
    grid: Grid,
    sparse: SparsePatches,
    most_groups: usize,
}

impl Plan {
    pub(super) fn new(request: &Request, varying_columns: usize) -> Result<Self, TableError> {
        let axes = match varying_columns {
            // With nothing to interpolate, each group is one point.
            0 => vec![Axis::binary()],
            count => vec![Axis::continuous(request.lattice); count],
        };
        let advice = "use fewer --nodes, a lower --degree or fewer --columns";
        let grid =
            Grid::new(axes).map_err(|error| TableError::new(format!("{error}: {advice}")))?;
        let limit = if request.audit { MAX_AUDITED_SUMS } else { MAX_SUMS };
        // Sparse patches stay as rows, which take no more room than the input.
        let sums =
            if request.keep_sparse && !request.audit { 1 } else { Accumulator::capacity(&grid) };
        if sums > limit {
            return Err(TableError::new(format!(
                "a grid of {} nodes needs more than the limit of {limit} sums: {advice}",
                grid.nodes()
            )));
        }
        let sparse =
            if request.keep_sparse { SparsePatches::KeepRows } else { SparsePatches::Interpolate };
        Ok(Self { grid, sparse, most_groups: MAX_GROUPS.min((limit / sums) as usize) })
    }
}

struct Group {
    rows: u64,
    /// Scaled to `[0, 1]`.
    pending: Points,
    accumulator: Accumulator,
    exact: Option<ExactWeights>,
}

impl Group {
    fn flush(&mut self) -> Result<(), TableError> {
        let empty = Points::zeros(self.pending.dimension(), 0);
        let pending = std::mem::replace(&mut self.pending, empty);
        self.rows += pending.rows() as u64;
        if let Some(exact) = &mut self.exact {
            (0..pending.rows()).for_each(|row| exact.add(&pending.row(row)));
        }
        if pending.rows() > 0 {
            self.accumulator.add(&pending).map_err(TableError::new)
        } else {
            Ok(())
        }
    }
}

pub(super) struct Groups<'a> {
    request: &'a Request,
    plan: Plan,
    columns: Vec<ColumnSpec>,
    /// The continuous columns that are not constant: the grid's axes.
    varying: Vec<(usize, Span)>,
    /// Each discrete column, and its values so far.
    discrete: Vec<(usize, Vec<Level>)>,
    /// By the index of each discrete column's value.
    groups: BTreeMap<Vec<usize>, Group>,
    pending_rows: usize,
}

impl<'a> Groups<'a> {
    pub(super) fn new(request: &'a Request, columns: Vec<ColumnSpec>) -> Result<Self, TableError> {
        let spans =
            columns.iter().enumerate().filter_map(|(index, column)| Some((index, column.range?)));
        let varying: Vec<_> = spans.filter(|(_, span)| !span.is_constant()).collect();
        let discrete = (0..columns.len())
            .filter(|&index| columns[index].range.is_none())
            .map(|index| (index, Vec::new()))
            .collect();
        let plan = Plan::new(request, varying.len())?;
        Ok(Self {
            request,
            plan,
            columns,
            varying,
            discrete,
            groups: BTreeMap::new(),
            pending_rows: 0,
        })
    }

    fn check_ranges(&self, chunk: &Chunk) -> Result<(), TableError> {
        for (column, values) in self.columns.iter().zip(&chunk.columns) {
            let Some(Span { low, high }) = column.range else { continue };
            if let Some(row) = values.iter().position(|value| !(low..=high).contains(value)) {
                let cause = format!("{} is outside the range {low}:{high}", values[row]);
                return Err(TableError::new(cause).at_row(chunk.rows[row]).in_column(&column.name));
            }
        }
        Ok(())
    }

    fn new_group(&self) -> Result<Group, TableError> {
        let Plan { grid, sparse, most_groups } = &self.plan;
        if self.groups.len() == *most_groups {
            return Err(TableError::new(format!(
                "on this grid, the limit is {most_groups} combinations of discrete values"
            )));
        }
        let accumulator =
            Accumulator::new(grid, *sparse, InstructionSet::selected()).map_err(TableError::new)?;
        let exact = self.request.audit.then(|| ExactWeights::new(grid));
        Ok(Group { rows: 0, pending: Points::zeros(grid.dimension(), 0), accumulator, exact })
    }

    pub(super) fn add(&mut self, chunk: &Chunk) -> Result<(), TableError> {
        self.check_ranges(chunk)?;
        let mut key = vec![0; self.discrete.len()];
        for (row, &line) in chunk.rows.iter().enumerate() {
            for (index, (column, levels)) in key.iter_mut().zip(&mut self.discrete) {
                *index = chunk.level(*column, row, levels, Axis::MAX_LEVELS).map_err(|_| {
                    let cause = format!(
                        "a discrete column has at most {} different values",
                        Axis::MAX_LEVELS
                    );
                    TableError::new(cause).at_row(line).in_column(&self.columns[*column].name)
                })?;
            }
            let group = match self.groups.get_mut(&key) {
                Some(group) => group,
                None => {
                    let group = self.new_group().map_err(|error| error.at_row(line))?;
                    self.groups.entry(key.clone()).or_insert(group)
                }
            };
            // The last coordinate is read only by the one axis of a grid without continuous columns.
            group.pending.push(
                self.varying
                    .iter()
                    .map(|&(column, span)| span.scale(chunk.columns[column][row]))
                    .chain([0.0]),
            );
            self.pending_rows += 1;
            if self.pending_rows == PENDING_ROWS {
                self.pending_rows = 0;
                self.groups.values_mut().try_for_each(Group::flush)?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> Result<(Compressed, Option<Audit>), TableError> {
        self.groups.values_mut().try_for_each(Group::flush)?;
        let rows: u64 = self.groups.values().map(|group| group.rows).sum();
        let levels = |key: &[usize]| {
            key.iter()
                .zip(&self.discrete)
                .map(|(&index, (_, levels))| levels[index].clone())
                .collect()
        };
        let mut groups: Vec<(Vec<Level>, Group)> =
            self.groups.into_iter().map(|(key, group)| (levels(&key), group)).collect();
        groups.sort_by(|a, b| a.0.partial_cmp(&b.0).expect("levels are finite"));

        let (mut points, mut audit) = (Vec::new(), self.request.audit.then(Audit::default));
        for (levels, group) in groups {
            let rule = group.accumulator.finish().map_err(TableError::new)?;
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
            for (level, (column, _)) in levels.iter().zip(&self.discrete) {
                fields[*column] = match level {
                    Level::Number(value) => number(*value),
                    Level::Text(text) => spreadsheet_safe(text).into_owned(),
                };
            }
            // Nodes share few coordinates, and finding the shortest decimal is slow.
            let mut written = BTreeMap::new();
            for (point, weight) in weights.into_iter().enumerate() {
                for (&(column, span), units) in self.varying.iter().zip(rule.points().columns()) {
                    let text = written
                        .entry((column, units[point].to_bits()))
                        .or_insert_with(|| number(span.restore(units[point])));
                    fields[column].clone_from(text);
                }
                points.push((fields.clone(), weight));
            }
        }
        let description = Description::new(self.request, self.columns, rows);
        Ok((Compressed { description, points }, audit))
    }
}

/// The shortest text that reads back as the same number.
pub(super) fn number(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
