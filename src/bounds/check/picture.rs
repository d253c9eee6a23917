//! The error at evenly spaced points, for a plot. These are samples, and prove nothing.

use super::blocks::LeadingTerm;
use super::function::CheckedFunction;
use super::mesh::Mesh;
use super::patch::Patch;
use crate::formula::Enclosure;

/// The samples along an axis, in one and in two dimensions.
const SIDES: [usize; 2] = [600, 96];

/// The fewest samples in a cell that show the error's shape, in one and in two dimensions.
const SAMPLES_A_CELL: [usize; 2] = [8, 4];

/// A place in a picture's values, and its point.
type Sample = (usize, Vec<f64>);

#[derive(Debug, Clone)]
pub(crate) struct Picture {
    /// The samples along each axis, at the middles of as many equal steps.
    pub(crate) side: usize,
    /// The second axis, if there is one, runs fastest.
    pub(crate) values: Vec<f64>,
    /// Whether the values are the interpolant less the function. Otherwise the cells are too fine to see,
    /// and each is the size of the largest error on the patch at that point.
    pub(crate) signed: bool,
}

impl Picture {
    /// `None` above two dimensions. Errors much below `resolution` need not be resolved. If the
    /// usual samples take more than the budget, a quarter as many are taken along each axis.
    pub(super) fn of(
        function: &CheckedFunction,
        cells: usize,
        resolution: f64,
        budget: u64,
    ) -> Option<Self> {
        let (side, mesh) =
            (*SIDES.get(function.columns - 1)?, Mesh { degree: function.degree, cells });
        let with =
            |side: usize, budget: u64| Self::sampled(function, mesh, side, resolution, budget);
        with(side, budget).or_else(|| with(side / 4, u64::MAX))
    }

    /// `None` if the budget runs out.
    fn sampled(
        function: &CheckedFunction,
        mesh: Mesh,
        side: usize,
        resolution: f64,
        budget: u64,
    ) -> Option<Self> {
        let (columns, cells, work) = (function.columns, mesh.cells, &mut 0);
        let signed = cells * SAMPLES_A_CELL[columns - 1] <= side;
        let mut values = vec![0.0; side.pow(columns as u32)];
        let mut by_patch: Vec<(Vec<usize>, Vec<Sample>)> = Vec::new();
        for sample in (0..values.len()).filter(|_| !function.curved.is_empty()) {
            let step = |column: &usize| sample / side.pow((columns - 1 - column) as u32) % side;
            let point: Vec<f64> = function
                .axes
                .iter()
                .map(|column| (step(column) as f64 + 0.5) / side as f64)
                .collect();
            let index: Vec<usize> = point.iter().map(|x| mesh.patch_at(*x)).collect();
            match by_patch.binary_search_by(|(known, _)| known.cmp(&index)) {
                Ok(place) => by_patch[place].1.push((sample, point)),
                Err(place) => by_patch.insert(place, (index, vec![(sample, point)])),
            }
        }
        for (index, samples) in by_patch {
            if *work > budget {
                return None;
            }
            if !signed {
                let size = size_on(function, mesh, index, resolution, work)?;
                samples.iter().for_each(|(sample, _)| values[*sample] = size);
                continue;
            }
            let patch = Patch::new(function, mesh, index.clone(), resolution, work)?;
            for (sample, point) in samples {
                let in_cells =
                    |(x, patch): (&f64, &usize)| x * cells as f64 - mesh.start(*patch) as f64;
                let point: Vec<f64> = point.iter().zip(&index).map(in_cells).collect();
                values[sample] = denoised(patch.error_at(&point, work));
            }
        }
        Some(Self { side, values, signed })
    }
}

/// An error that cannot be told from 0 is drawn as 0, and not as rounding's noise.
fn denoised(error: Enclosure) -> f64 {
    if error.least_magnitude() > 0.0 { error.middle() } else { 0.0 }
}

/// Estimates a patch's largest error. If the derivatives do not give it closely enough, the error is
/// sampled along each axis in the first, middle and last cells, and at the last node.
fn size_on(
    function: &CheckedFunction,
    mesh: Mesh,
    index: Vec<usize>,
    resolution: f64,
    work: &mut u64,
) -> Option<f64> {
    let region: Vec<Enclosure> =
        index.iter().map(|patch| mesh.span(&(*patch..patch + 1))).collect();
    let first_cell = |axis: usize| mesh.served(index[axis]).start;
    let error = LeadingTerm::on(function, &region, work).error(function, mesh.step(), first_cell);
    if error.width() <= resolution / 50.0 {
        return Some(error.middle());
    }
    let mut points = vec![Vec::new()];
    for axis in 0..index.len() {
        let cells = [first_cell(axis), first_cell(axis).midpoint(mesh.degree), mesh.degree - 1];
        let offsets =
            cells.map(|cell| function.extremes[cell].0).into_iter().chain([mesh.degree as f64]);
        points = offsets
            .flat_map(|u| points.iter().map(move |point| [point, &[u][..]].concat()))
            .collect();
    }
    let patch = Patch::new(function, mesh, index, resolution, work)?;
    Some(points.iter().map(|point| denoised(patch.error_at(point, work)).abs()).fold(0.0, f64::max))
}
