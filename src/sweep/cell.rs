//! A cell: one method on one problem, with its tuning and all its seeds. Cells share nothing.

use serde_json::json;

use super::dataset::Dataset;
use super::workload::Separate;
use super::{CellResult, Method, Setting, SweepError, Workload, accuracy, memory, timed};
use crate::data::synthetic::Generator;
use crate::grid::{Axis, Grid, Lattice};

/// A larger patch takes too long to weight. It does no harm where it has more nodes than there are rows.
const MAX_PATCH_NODES: u64 = 1 << 15;

/// LPI-GD has no sparse rule, and keeps a weight for every node.
const MAX_LPI_NODES: u64 = 1 << 22;

/// From this revision on, PPI-GD keeps rows only where that is cheaper, and its guarantee is the proved one.
const REVISION: u32 = 1;

#[derive(Debug, Clone)]
pub(crate) struct Cell<'a> {
    pub(crate) workload: &'a Workload,
    pub(crate) dataset: Option<&'a Dataset>,
    pub(crate) n: usize,
    pub(crate) dim: usize,
    pub(crate) method: Method,
    /// The method and, where grids are shown apart, which.
    pub(crate) label: String,
    /// The settings searched.
    pub(crate) settings: Vec<Setting>,
}

impl<'a> Cell<'a> {
    pub(super) fn all(
        workload: &'a Workload,
        dataset: Option<&'a Dataset>,
    ) -> Result<Vec<Self>, SweepError> {
        let synthetic =
            workload.dim.iter().flat_map(|&dim| workload.n.iter().map(move |&n| (n, dim)));
        let sizes = synthetic
            .chain(dataset.map(|dataset| (dataset.points.rows(), dataset.points.dimension())));
        let mut cells = Vec::new();
        for ((n, dim), &method) in
            sizes.flat_map(|size| workload.methods.iter().map(move |method| (size, method)))
        {
            let whole = Self {
                workload,
                dataset,
                n,
                dim,
                method,
                label: method.name().to_owned(),
                settings: Vec::new(),
            };
            let settings = whole.candidates();
            if settings.is_empty() {
                let cause = format!(
                    "no grid of `degrees` and `nodes` is small enough for {} in dimension {dim}",
                    method.name()
                );
                return Err(SweepError(format!("workload {:?}: {cause}", workload.name)));
            }
            let first = cells.len();
            for setting in settings {
                let label = match (workload.separate, setting.grid) {
                    (Some(Separate::Degree), Some((degree, _))) => {
                        format!("{}, degree {degree}", whole.label)
                    }
                    (Some(Separate::Grid), Some((degree, nodes))) => {
                        format!("{}, l={degree} m={nodes}", whole.label)
                    }
                    _ => whole.label.clone(),
                };
                match cells[first..].iter_mut().find(|cell: &&mut Self| cell.label == label) {
                    Some(cell) => cell.settings.push(setting),
                    None => cells.push(Self { label, settings: vec![setting], ..whole.clone() }),
                }
            }
        }
        Ok(cells)
    }

    /// Whether the target's axis is discrete.
    pub(crate) fn has_labels(&self) -> bool {
        self.dataset.is_some_and(|dataset| dataset.has_labels)
            || self.workload.data.is_some_and(Generator::has_labels)
    }

    /// The grid of this degree and these nodes, where it exists and is within the limits.
    pub(super) fn grid(&self, (degree, nodes): (usize, usize)) -> Option<Grid> {
        let continuous = self.dim - usize::from(self.has_labels());
        let mut axes = vec![Axis::continuous(Lattice::with_nodes(degree, nodes).ok()?); continuous];
        axes.resize(self.dim, Axis::binary());
        let grid = Grid::new(axes).ok()?;
        let patch = (degree as u64 + 1).pow(continuous as u32);
        let affordable = match self.method {
            Method::LpiGd => grid.nodes() <= MAX_LPI_NODES,
            _ => patch <= MAX_PATCH_NODES || patch > self.n as u64,
        };
        affordable.then_some(grid)
    }

    /// Coarse grids come first, so that they set the mark that finer ones must beat.
    fn candidates(&self) -> Vec<Setting> {
        let workload = self.workload;
        let pairs = |degrees: &[usize], nodes: &[usize]| {
            let pairs =
                nodes.iter().flat_map(|&nodes| degrees.iter().map(move |&degree| (degree, nodes)));
            pairs.filter(|&grid| self.grid(grid).is_some()).map(Some).collect()
        };
        let grids: Vec<_> = match self.method {
            Method::LpiGd => pairs(&workload.lpi_degrees, &workload.lpi_nodes),
            method if method.interpolates() => pairs(&workload.degrees, &workload.nodes),
            _ => vec![None],
        };
        let steps =
            if self.method.is_stochastic() { &workload.stochastic_steps } else { &workload.steps };
        let momenta = if self.method.has_momentum() {
            workload.momentum.iter().copied().map(Some).collect()
        } else {
            vec![None]
        };
        let with_step =
            grids.into_iter().flat_map(|grid| steps.iter().map(move |&step| (grid, step)));
        with_step
            .flat_map(|(grid, step)| {
                momenta.iter().map(move |&momentum| Setting { grid, step, momentum })
            })
            .collect()
    }

    /// The optimal risk, where that of the cell's own solver is too high.
    pub(super) fn missed_risk(&self) -> Option<f64> {
        self.dataset?.missed_risk
    }

    /// A digest of all that its result depends on: parameters, data and program version.
    pub(super) fn key(&self) -> String {
        let mut identity = json!({
            "program": env!("CARGO_PKG_VERSION"),
            "workload": self.workload,
            "data": self.dataset.map(|dataset| &dataset.digest),
            "n": self.n,
            "dim": self.dim,
            "method": self.method,
            "settings": self.settings,
        });
        // Only then, so that other cells keep the keys that they were saved under.
        if let Some(risk) = self.missed_risk() {
            identity["optimal_risk"] = risk.into();
        }
        crate::output::digest(identity.to_string().as_bytes())
    }

    pub(super) fn run(&self) -> Result<CellResult, SweepError> {
        memory::ensure_room_for(self)?;
        let result = match self.workload.seconds {
            Some(seconds) => timed::run(self, seconds),
            None => accuracy::run(self),
        };
        Ok(CellResult { revision: REVISION, ..result? })
    }

    /// What sets a saved result apart from the one that this program would compute.
    pub(crate) fn caveat(&self, saved: &CellResult) -> Option<&'static str> {
        (self.method.interpolates() && saved.revision < REVISION).then_some(
            "some of PPI-GD's cells were saved by version 0.1.0, which kept the rows of every sparse patch and had \
             another bound for Theorem 7; a new --resume folder computes them again",
        )
    }
}
