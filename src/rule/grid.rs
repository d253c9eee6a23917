//! The paper's rule: the nodes of a grid, each weighted by the mean of its basis function.

use super::recipe::{Built, Recipe, Request, Side, Sizes};
use super::unit_cube::UnitCube;
use crate::fast::{Quadrature, SparsePatches};

pub(super) const RECIPE: Recipe =
    Recipe { name: "ppi", side: Side::Paper, sizes: Sizes::Grids, leaves_the_rows: true, build };

fn build(request: Request<'_>) -> Built {
    let cube = UnitCube::new(request);
    let rule = Quadrature::new(&request.grid()?, &cube.scaled, SparsePatches::Cheapest)?;
    Ok((!rule.node_numbers().is_empty()).then(|| cube.unscaled(&rule)))
}
