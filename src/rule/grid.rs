//! The paper's rule: the nodes of a grid, each weighted by the mean of its basis function.

use super::recipe::{Built, Recipe, Request, Side, Sizes};
use crate::fast::{Quadrature, SparsePatches};

inventory::submit!(Recipe { name: "ppi", side: Side::Paper, sizes: Sizes::Grids, build });

fn build(request: Request<'_>) -> Built {
    let rule = Quadrature::new(&request.grid()?, request.data, SparsePatches::Cheapest)?;
    Ok((!rule.node_numbers().is_empty()).then(|| rule.into()))
}
