//! Rules: rows to weighted points. Each of the [`RULES`] pairs with every optimiser in a sweep.

mod centroids;
pub(crate) mod distinct;
mod grid;
pub(crate) mod local_regression;
pub(crate) mod moments;
mod partition;
mod recipe;
mod sample;
mod unit_cube;
mod weighted;

pub(crate) use recipe::{Recipe, Request, Side, Sizes};
pub(crate) use weighted::Rule;

/// Every rule that a sweep can name, in the order in which messages list them.
pub(crate) static RULES: &[Recipe] =
    &[centroids::RECIPE, local_regression::RECIPE, moments::RECIPE, grid::RECIPE, sample::RECIPE];

#[cfg(test)]
mod tests;
