//! One accumulator for each combination of discrete values, so that those need not be known in advance.

use std::collections::BTreeMap;

use super::audit::{Audit, EXACT_SUM_BYTES, MAX_AUDITED_SUMS};
use super::discrete::Discrete;
use super::stored::{ColumnSpec, Compressed, Description, Method, number};
use crate::data::memory::ensure_room;
use crate::data::{Chunk, Span, TableError};
use crate::exact::weights::ExactWeights;
use crate::fast::simd::InstructionSet;
use crate::fast::{Accumulator, SparsePatches};
use crate::grid::{Axis, Grid, Lattice};
use crate::points::Points;

/// The most sums over all groups: 128 MiB.
const MAX_SUMS: u64 = 1 << 24;
const MAX_GROUPS: usize = 1 << 16;

/// Rows gathered before they are weighted.
const PENDING_ROWS: usize = 1 << 17;

/// The most coordinates whose text is remembered.
const REMEMBERED: usize = 1 << 14;

/// A generous size of a patch's records.
const PATCH_BYTES: u64 = 256;

#[derive(Debug, Clone)]
pub(crate) struct GridRequest {
    pub(crate) ranges: Vec<(String, Span)>,
    pub(crate) lattice: Lattice,
    pub(crate) keep_sparse: bool,
    pub(crate) audit: bool,
}

/// The grid of every group, and how many groups the limits allow.
pub(super) struct Plan {
    grid: Grid,
    sparse: SparsePatches,
    most_groups: usize,
    /// The nodes of a patch.
    patch_nodes: u64,
}

impl Plan {
    pub(super) fn new(request: &GridRequest, varying_columns: usize) -> Result<Self, TableError> {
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
        let patch_nodes =
            (request.lattice.degree() as u64 + 1).saturating_pow(varying_columns as u32);
        Ok(Self { grid, sparse, most_groups: MAX_GROUPS.min((limit / sums) as usize), patch_nodes })
    }

    /// The most sums, or rows kept in their place, that this many rows can lead to.
    fn most_sums(&self, rows: u64, is_exact: bool) -> u64 {
        let a_row =
            if self.sparse == SparsePatches::KeepRows && !is_exact { 1 } else { self.patch_nodes };
        rows.saturating_mul(a_row).min(Accumulator::capacity(&self.grid))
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
    /// About the most memory that the accumulators take for the pending rows. They cannot fail gracefully.
    fn room_to_flush(&self, plan: &Plan) -> u64 {
        let (rows, dimension) = (self.pending.rows() as u64, self.pending.dimension() as u64);
        let patches = rows.min(Accumulator::capacity(&plan.grid) / plan.patch_nodes);
        let exact = self.exact.as_ref().map_or(0, |_| EXACT_SUM_BYTES * plan.most_sums(rows, true));
        // A sparse patch doubles its room for rows when it is full.
        let regrown = if plan.sparse == SparsePatches::KeepRows {
            self.rows.min(patches.saturating_mul(plan.patch_nodes))
        } else {
            0
        };
        exact
            + patches * (PATCH_BYTES + 80 * dimension)
            + rows * 48
            + (2 * rows + regrown) * 8 * dimension
            + 32 * plan.most_sums(rows, false)
    }

    /// The same for turning the sums into points.
    fn room_to_finish(&self, plan: &Plan) -> u64 {
        let exact =
            self.exact.as_ref().map_or(0, |_| EXACT_SUM_BYTES * plan.most_sums(self.rows, true));
        exact + plan.most_sums(self.rows, false) * (96 + 32 * self.pending.dimension() as u64)
    }

    fn flush(&mut self, plan: &Plan) -> Result<(), TableError> {
        if self.pending.rows() == 0 {
            return Ok(());
        }
        ensure_room(self.room_to_flush(plan))?;
        let empty = Points::zeros(self.pending.dimension(), 0);
        let pending = std::mem::replace(&mut self.pending, empty);
        self.rows += pending.rows() as u64;
        if let Some(exact) = &mut self.exact {
            (0..pending.rows()).for_each(|row| exact.add(&pending.row(row)));
        }
        self.accumulator.add(&pending).map_err(TableError::new)
    }
}

pub(super) struct Groups<'a> {
    request: &'a GridRequest,
    plan: Plan,
    columns: Vec<ColumnSpec>,
    /// The continuous columns that are not constant: the grid's axes.
    varying: Vec<(usize, Span)>,
    discrete: Discrete,
    /// By the index of each discrete column's value.
    groups: BTreeMap<Vec<usize>, Group>,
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
        let Plan { grid, sparse, most_groups, .. } = &self.plan;
        if self.groups.len() == *most_groups {
            return Err(TableError::new(format!(
                "on this grid, the limit is {most_groups} combinations of discrete values"
            )));
        }
        ensure_room(0)?;
        let accumulator =
            Accumulator::new(grid, *sparse, InstructionSet::selected()).map_err(TableError::new)?;
        let exact = self.request.audit.then(|| ExactWeights::new(grid));
        Ok(Group { rows: 0, pending: Points::zeros(grid.dimension(), 0), accumulator, exact })
    }

    pub(super) fn add(&mut self, mut chunk: Chunk) -> Result<(), TableError> {
        self.check_ranges(&chunk)?;
        self.discrete.recode(&mut chunk)?;
        // The pending rows double their room as they grow.
        let pending_rows = PENDING_ROWS.min(self.pending_rows + chunk.rows.len());
        let pending_bytes = (16 * pending_rows * self.plan.grid.dimension()) as u64;
        ensure_room(pending_bytes)?;
        let mut key = vec![0; self.discrete.columns.len()];
        for (row, &line) in chunk.rows.iter().enumerate() {
            for (index, column) in key.iter_mut().zip(&self.discrete.columns) {
                *index = chunk.columns[*column][row] as usize;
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
                self.groups.values_mut().try_for_each(|group| group.flush(&self.plan))?;
                ensure_room(pending_bytes)?;
            }
        }
        Ok(())
    }

    /// Warnings on the labels.
    pub(super) fn notes(&self) -> Vec<String> {
        self.discrete.notes()
    }

    pub(super) fn finish(mut self) -> Result<(Compressed, Option<Audit>), TableError> {
        self.groups.values_mut().try_for_each(|group| group.flush(&self.plan))?;
        let rows: u64 = self.groups.values().map(|group| group.rows).sum();
        let ranks = self.discrete.ranks();
        let mut groups: Vec<(Vec<usize>, Group)> = self.groups.into_iter().collect();
        groups.sort_by_cached_key(|(key, _)| {
            key.iter().zip(&ranks).map(|(&index, ranks)| ranks[index]).collect::<Vec<_>>()
        });
        let labels = self.discrete.written();

        let GridRequest { lattice, keep_sparse, .. } = *self.request;
        let method = Method::Grid { degree: lattice.degree(), nodes: lattice.nodes(), keep_sparse };
        let mut table = Compressed::new(Description::new(method, self.columns.clone(), rows));
        let mut audit = self.request.audit.then(Audit::default);
        for (key, group) in groups {
            ensure_room(group.room_to_finish(&self.plan))?;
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
                if texts.len() > REMEMBERED {
                    texts.clear();
                }
            }
        }
        Ok((table, audit))
    }
}
