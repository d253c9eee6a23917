//! A cell: one method on one problem, with its tuning and all its seeds. No cell's result depends on another's.

use std::sync::{Arc, OnceLock};

use super::results::CellResult;
use super::setting::Setting;
use crate::data::synthetic::Generator;
use crate::grid::Grid;
use crate::rule::moments::DataShape;
use crate::rule::{Request, Sizes};
use crate::sweep::error::SweepError;
use crate::sweep::problem::Problem;
use crate::sweep::problem::dataset::Dataset;
use crate::sweep::problem::model::{NoOptimum, Reference};
use crate::sweep::spec::method::Method;
use crate::sweep::spec::own::Own;
use crate::sweep::spec::workload::{Separate, Workload};

/// A patch with more nodes takes too long to weight. The limit does not apply to a patch with more nodes than
/// the data have rows, since that patch just keeps its rows.
const MAX_PATCH_NODES: u64 = 1 << 15;

/// LPI-GD has no sparse rule, and keeps a weight for every node.
const MAX_LPI_NODES: u64 = 1 << 22;

#[derive(Debug, Clone)]
pub(crate) struct Cell<'a> {
    pub(crate) workload: &'a Workload,
    pub(crate) problem: &'a Problem,
    pub(crate) own: Option<Own<'a>>,
    pub(crate) n: usize,
    pub(crate) dim: usize,
    pub(crate) method: Method,
    /// The method's name, followed by its size if the key `separate` splits it, as in `ppi-gd, l=2 m=5`.
    pub(crate) label: String,
    /// The settings searched.
    pub(crate) settings: Vec<Setting>,
    /// Shared by all cells on the same data. The first cell that needs it computes it.
    pub(crate) reference: Arc<OnceLock<Result<Reference, NoOptimum>>>,
}

impl<'a> Cell<'a> {
    pub(crate) fn all(
        workload: &'a Workload,
        problem: &'a Problem,
        own: Option<Own<'a>>,
    ) -> Result<Vec<Self>, SweepError> {
        let synthetic = workload
            .data
            .dim
            .iter()
            .flat_map(|&dim| workload.data.n.iter().map(move |&n| (n, dim)));
        let sizes = synthetic.chain(
            problem
                .dataset
                .as_ref()
                .map(|dataset| (dataset.points.rows(), dataset.points.dimension())),
        );
        let mut cells = Vec::new();
        for (n, dim) in sizes {
            let reference = Arc::default();
            for &method in &workload.search.methods {
                let (label, settings, reference) =
                    (method.name(), Vec::new(), Arc::clone(&reference));
                cells.extend(
                    Self { workload, problem, own, n, dim, method, label, settings, reference }
                        .parts()?,
                );
            }
        }
        Ok(cells)
    }

    /// Fills in the cell's settings. With the key `separate`, this splits it into one cell for each degree or
    /// grid.
    fn parts(self) -> Result<Vec<Self>, SweepError> {
        let mut parts: Vec<Self> = Vec::new();
        for setting in self.candidates() {
            let label = match (self.workload.search.separate, setting.grid, setting.points) {
                (Some(Separate::Degree), Some((degree, _)), _) => {
                    format!("{}, degree {degree}", self.label)
                }
                (Some(Separate::Grid), Some((degree, nodes)), _) => {
                    format!("{}, l={degree} m={nodes}", self.label)
                }
                (Some(Separate::Degree), _, Some((degree @ 1.., _)))
                    if !self.workload.search.moment_degrees.is_empty() =>
                {
                    format!("{}, degree {degree}", self.label)
                }
                _ => self.label.clone(),
            };
            match parts.iter_mut().find(|part| part.label == label) {
                Some(part) => part.settings.push(setting),
                None => parts.push(Self { label, settings: vec![setting], ..self.clone() }),
            }
        }
        if parts.is_empty() {
            let (workload, method, dim) = (self.workload.name.clone(), self.method, self.dim);
            return Err(match method.sizes() {
                Some(Sizes::Moments) => SweepError::NoMomentRule { workload, method, dim },
                _ => SweepError::NoGrid { workload, method, dim },
            });
        }
        Ok(parts)
    }

    pub(crate) fn dataset(&self) -> Option<&'a Dataset> {
        self.problem.dataset.as_ref()
    }

    /// Whether the target's axis is discrete.
    pub(crate) fn has_labels(&self) -> bool {
        self.dataset().is_some_and(|dataset| dataset.has_labels)
            || self.workload.data.generator.is_some_and(Generator::has_labels)
    }

    /// The length of `theta`, or for a network a little more.
    pub(crate) fn parameters(&self) -> usize {
        let (depth, width) = (self.workload.model.depth.get(), self.workload.model.width.get());
        if self.workload.loss().is_network() {
            (depth * (width + 1) + self.dim) * width
        } else if self.workload.loss().is_linear() {
            self.dim
        } else {
            self.workload.model.start.len()
        }
    }

    /// The grid of this `(degree, nodes)`, if it exists and is within the limits on its size.
    pub(crate) fn grid(&self, size: (usize, usize)) -> Option<Grid> {
        let grid = Request::grid_of(self.dim, self.has_labels(), size).ok()?;
        let patch = (size.0 as u64 + 1).pow((self.dim - usize::from(self.has_labels())) as u32);
        let affordable = match self.method.sizes() {
            Some(Sizes::RegressionGrids) => grid.nodes() <= MAX_LPI_NODES,
            _ => patch <= MAX_PATCH_NODES || patch > self.n as u64,
        };
        affordable.then_some(grid)
    }

    /// One setting for each size of the method's rule, in the spec's order. By default coarse rules come first,
    /// so that their cheap runs set the cutoff for finer ones.
    fn sizes(&self) -> Vec<Setting> {
        let workload = self.workload;
        let plain = Setting { grid: None, step: 1.0, momentum: None, points: None };
        let pairs = |degrees: &[usize], counts: &[usize]| -> Vec<(usize, usize)> {
            let with = |&count: &usize| degrees.iter().map(move |&degree| (degree, count));
            counts.iter().flat_map(with).collect()
        };
        let grids = |degrees: &[usize], nodes: &[usize]| {
            let grids = pairs(degrees, nodes).into_iter().filter(|&grid| self.grid(grid).is_some());
            grids.map(|grid| Setting { grid: Some(grid), ..plain }).collect()
        };
        let with_points = |size| Setting { points: Some(size), ..plain };
        match self.method.sizes() {
            None => vec![plain],
            Some(Sizes::Grids) => grids(&workload.search.degrees, &workload.search.nodes),
            Some(Sizes::RegressionGrids) => {
                grids(&workload.search.lpi_degrees, &workload.search.lpi_nodes)
            }
            Some(Sizes::Points) => {
                pairs(&[0], &workload.search.points).into_iter().map(with_points).collect()
            }
            Some(Sizes::Moments) => {
                let shape = DataShape::of(self.n, self.dim, self.has_labels());
                let stated = workload.search.moment_degrees.iter().copied().map(Some);
                let degrees: Vec<_> = stated
                    .chain(workload.search.moment_degrees.is_empty().then_some(None))
                    .collect();
                let possible = |&count: &usize| {
                    let degrees =
                        degrees.iter().filter_map(|&degree| shape.degree(degree, count).ok());
                    degrees.map(|degree| with_points((degree, count))).collect::<Vec<_>>()
                };
                workload.search.points.iter().flat_map(possible).collect()
            }
        }
    }

    fn candidates(&self) -> Vec<Setting> {
        let (workload, method) = (self.workload, self.method);
        let steps = match (method.has_step(), method.is_stochastic()) {
            (false, _) => &[1.0][..],
            (true, false) => &workload.search.steps,
            (true, true) => &workload.search.stochastic_steps,
        };
        let momenta = if method.has_momentum() {
            workload.search.momentum.iter().copied().map(Some).collect()
        } else {
            vec![None]
        };
        let mut settings = Vec::new();
        for size in self.sizes() {
            for &step in steps {
                settings.extend(momenta.iter().map(|&momentum| Setting { step, momentum, ..size }));
            }
        }
        settings
    }

    /// The rows that a stochastic run may draw before it is within the accuracy.
    pub(crate) fn max_samples(&self) -> u64 {
        let passes = self.workload.accuracy.max_passes.unwrap_or(u64::MAX);
        self.workload.accuracy.max_samples.min(passes.saturating_mul(self.n as u64))
    }

    /// An estimate of the cell's running time. For a timed cell it is in milliseconds. Otherwise it has no unit,
    /// and serves only to compare cells.
    pub(crate) fn effort(&self) -> u64 {
        let workload = self.workload;
        let Some(seconds) = workload.timing.seconds else {
            // A stochastic run's budget costs about as much as the passes over a table of this size.
            let draws = if self.method.is_stochastic() { self.max_samples() / 8 } else { 0 };
            return (self.n * self.dim) as u64 + draws;
        };
        let trials = if self.settings.len() > 1 { self.settings.len() as f64 } else { 0.0 };
        (1e3 * (workload.search.seeds as f64 * seconds
            + trials * workload.timing.tuning_seconds.unwrap_or(seconds))) as u64
    }

    /// A warning, if a saved result is still used although this version would compute it differently.
    pub(crate) fn caveat(&self, saved: &CellResult) -> Option<&'static str> {
        (self.method.interpolates() && saved.revision == 0).then_some(
            "some of PPI-GD's cells were saved by version 0.1.0, which kept the rows of every sparse patch; \
             a new --resume folder computes them again",
        )
    }
}
