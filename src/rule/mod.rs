//! Rules: rows to weighted points. A file that submits a [`Recipe`] pairs with every optimiser in a sweep.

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

#[cfg(test)]
mod tests;
