//! Plots as SVG. They need no system fonts, and the same data give the same bytes.

mod axis;
mod canvas;
mod dashes;
mod font;
mod heat_map;
mod lines;
mod raster;
mod strip_plot;
mod style;
mod unit_chart;

pub(super) use axis::Scale;
pub(super) use heat_map::HeatMap;
pub(super) use lines::{LineChart, Series};
pub(super) use raster::Raster;
pub(super) use strip_plot::{Dot, StripPlot};
pub(super) use style::{LegendEntry, Role, hue};
pub(super) use unit_chart::UnitChart;

#[cfg(test)]
pub(super) mod read_back;
#[cfg(test)]
mod tests;
