//! Line plots.

use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::canvas::{Canvas, DrawResult, GRID_COLOUR, Legend, MARGIN, Pixel, figure};
use super::font::BODY;
use super::style::{LegendEntry, LineStyle, line_styles};
use crate::report::block::Figure;

const HEIGHT: i32 = 350;

/// A curve with more points than this has a marker on only some.
const MAX_MARKERS: usize = 12;
const SPARSE_MARKERS: usize = 5;

#[derive(Debug)]
pub(in crate::report) struct Series {
    pub(in crate::report) legend: LegendEntry,
    /// The line breaks at a point that the axes cannot hold, such as an infinite one.
    pub(in crate::report) points: Vec<(f64, f64)>,
    /// The least and the greatest `y` at each point, or nothing. It is drawn at the markers.
    pub(in crate::report) spread: Vec<(f64, f64)>,
}

impl Series {
    pub(in crate::report) fn new(legend: LegendEntry, points: Vec<(f64, f64)>) -> Self {
        Self { legend, points, spread: Vec::new() }
    }

    fn shown(&self) -> impl Iterator<Item = (usize, (f64, f64))> {
        self.points.iter().copied().enumerate().filter(|(_, point)| is_finite(point))
    }

    /// The points that get a marker. Each curve has its own `offset`, so that markers do not hide each other.
    fn marked(&self, offset: usize) -> impl Iterator<Item = (usize, (f64, f64))> {
        let count = self.shown().count();
        let stride = if count <= MAX_MARKERS { 1 } else { count / SPARSE_MARKERS };
        self.shown().skip(offset % stride).step_by(stride)
    }

    /// The ends of a point's spread that the axis can hold.
    fn ends(&self, index: usize) -> impl Iterator<Item = f64> {
        let ends = self.spread.get(index).into_iter().flat_map(|&(low, high)| [low, high]);
        ends.filter(|end| end.is_finite())
    }
}

fn is_finite((x, y): &(f64, f64)) -> bool {
    x.is_finite() && y.is_finite()
}

#[derive(Debug)]
pub(in crate::report) struct LineChart {
    pub(in crate::report) title: String,
    pub(in crate::report) x: (&'static str, Scale),
    pub(in crate::report) y: (&'static str, Scale),
    /// The first is drawn on top.
    pub(in crate::report) series: Vec<Series>,
}

impl LineChart {
    /// The plot, unless no series has a point to show. `file` is its name without the ending.
    pub(in crate::report) fn render(mut self, file: &str) -> Option<Figure> {
        let (across, up) = (self.x.1, self.y.1);
        for Series { points, spread, .. } in &mut self.series {
            points.iter_mut().for_each(|it| *it = (across.position(it.0), up.position(it.1)));
            spread.iter_mut().for_each(|it| *it = (up.position(it.0), up.position(it.1)));
        }
        self.series.iter().flat_map(Series::shown).next()?;
        let entry = |series: &Series| {
            let absent = if series.shown().next().is_none() { " (no points)" } else { "" };
            LegendEntry {
                label: format!("{}{absent}", series.legend.label),
                ..series.legend.clone()
            }
        };
        let entries: Vec<_> = self.series.iter().map(entry).collect();
        let styles = line_styles(&entries);
        let legend = Legend::new(&entries, &styles, true);
        Some(figure(file, &self.title, &legend, HEIGHT, &|canvas| self.draw(canvas, &styles)))
    }

    fn draw(&self, canvas: &Canvas<'_>, styles: &[LineStyle]) -> DrawResult {
        let points = || self.series.iter().flat_map(Series::shown).map(|(_, point)| point);
        let ends = self.series.iter().enumerate().flat_map(|(offset, series)| {
            series.marked(offset).flat_map(|(index, _)| series.ends(index))
        });
        let x = Axis::around(self.x.1, points().map(|point| point.0));
        let y = Axis::around(self.y.1, points().map(|point| point.1).chain(ends));
        let widest = |axis: &Axis| {
            axis.ticks().iter().map(|&tick| BODY.width(&axis.label(tick))).max().unwrap_or(0)
        };
        let mut chart = ChartBuilder::on(canvas)
            .margin(MARGIN)
            .margin_right(MARGIN.max(widest(&x) / 2))
            .x_label_area_size(46)
            .y_label_area_size(widest(&y) + 34)
            .build_cartesian_2d(x.clone(), y.clone())?;
        chart
            .configure_mesh()
            .x_desc(self.x.0)
            .y_desc(self.y.0)
            .x_label_formatter(&|&position| x.label(position))
            .y_label_formatter(&|&position| y.label(position))
            .label_style(BODY.description())
            .axis_desc_style(BODY.description())
            .bold_line_style(GRID_COLOUR)
            .draw()?;
        let (left, top) = canvas.get_base_pixel();
        let pixel = |point: &(f64, f64)| -> Pixel {
            let (x, y) = chart.backend_coord(point);
            (x - left, y - top)
        };
        for (offset, (series, style)) in self.series.iter().zip(styles).enumerate().rev() {
            for piece in series.points.split(|point| !is_finite(point)) {
                let mut path: Vec<_> = piece.iter().map(pixel).collect();
                path.dedup();
                if path.len() > 1 {
                    style.line(canvas, path)?;
                }
            }
            for (index, point) in series.marked(offset) {
                for end in series.ends(index).filter(|&end| end != point.1) {
                    let (x, y) = pixel(&(point.0, end));
                    let whisker = [pixel(&point), (x, y), (x - 3, y), (x + 3, y)];
                    canvas.draw(&PathElement::new(whisker, style.colour.mix(0.7)))?;
                }
                style.marker(canvas, pixel(&point), 1)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::super::read_back::Plot;
    use super::super::style::Role;
    use super::*;

    #[test]
    fn a_long_legend_of_long_labels_stays_inside_the_picture() {
        let series = |index: usize| {
            let entry =
                LegendEntry::new(format!("{index}:{}", "W".repeat(3 * index)), Role::Primary, 0);
            Series::new(entry, vec![(1.0, index as f64), (2.0, f64::INFINITY)])
        };
        let (x, y) = (("x", Scale::Log), ("y", Scale::Linear));
        let chart =
            LineChart { title: "t".to_owned(), x, y, series: (0..40).map(series).collect() };
        let plot = Plot::read(&chart.render("f").unwrap().svg);
        let letters = plot.legend().concat().matches('W').count();
        assert_eq!(letters, 3 * (0..40).sum::<usize>());
    }
}
