//! Plots as SVG. They need no system fonts, and the same data give the same bytes.

mod canvas;
mod dashes;
mod heat_map;
mod lettering;
mod lines;
mod look;
mod raster;
mod ruler;
mod strips;
mod tally;

pub(super) use heat_map::HeatMap;
pub(super) use lines::{Chart, Series};
pub(super) use look::{Kind, Role, hue};
pub(super) use raster::Raster;
pub(super) use ruler::Scale;
pub(super) use strips::{Dot, Strips};
pub(super) use tally::Tally;

#[cfg(test)]
mod tests;
