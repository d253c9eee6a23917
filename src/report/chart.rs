//! Line plots as SVG. They need no system fonts, and the same data give the same bytes.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{DefaultFormatting, KeyPointHint};
use plotters::prelude::*;

use super::document::Figure;
use super::folder::PLOT_MARK;
use super::numbers::significant;
use super::table::printable;

pub(super) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Drawn = Result<(), Box<dyn Error>>;

pub(super) const FONT: &str = "sans-serif";
const SIZE: (u32, u32) = (820, 440);
const LEGEND_WIDTH: u32 = 210;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, then more for long legends.
const COLOURS: [RGBColor; 12] = [
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(0, 114, 178),
    RGBColor(86, 180, 233),
    RGBColor(0, 158, 115),
    RGBColor(230, 159, 0),
    RGBColor(136, 34, 85),
    RGBColor(51, 34, 136),
    RGBColor(120, 120, 120),
    RGBColor(153, 153, 51),
    RGBColor(102, 51, 0),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Scale {
    Linear,
    Log,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Stroke {
    /// A line through marked points.
    Marked,
    Plain,
    Dashed,
}

#[derive(Debug)]
pub(super) struct Series {
    pub(super) label: String,
    pub(super) colour: usize,
    pub(super) stroke: Stroke,
    pub(super) points: Vec<(f64, f64)>,
}

#[derive(Debug)]
pub(super) struct Chart {
    pub(super) title: String,
    pub(super) x: (&'static str, Scale),
    pub(super) y: (&'static str, Scale),
    pub(super) series: Vec<Series>,
}

impl Scale {
    fn position(self, value: f64) -> f64 {
        if self == Self::Log { libm::log10(value) } else { value }
    }

    fn value(self, position: f64) -> f64 {
        if self == Self::Log { libm::exp10(position) } else { position }
    }
}

/// An axis over positions, with ticks at round values.
#[derive(Clone)]
struct Ruler {
    scale: Scale,
    span: Range<f64>,
}

impl Ruler {
    fn around(scale: Scale, positions: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            positions.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        let margin = if high - low > 1e-9 * high.abs() {
            0.04 * (high - low)
        } else {
            0.5 + 1e-3 * high.abs()
        };
        Self { scale, span: low - margin..high + margin }
    }

    fn ticks(&self) -> Vec<f64> {
        let Range { start, end } = self.span;
        let multiples = |step: f64, low: f64, high: f64| {
            ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(move |k| k as f64 * step)
        };
        if self.scale == Scale::Log && end - start > 2.5 {
            return multiples(((end - start) / 9.0).ceil(), start, end).collect();
        }
        if self.scale == Scale::Log && end - start > 0.9 {
            let decades = multiples(1.0, start - 1.0, end);
            let ticks =
                decades.flat_map(|decade| [1.0, 2.0, 5.0].map(|lead| decade + libm::log10(lead)));
            return ticks.filter(|tick| self.span.contains(tick)).collect();
        }
        let (low, high) = (self.scale.value(start), self.scale.value(end));
        let unit = libm::exp10(libm::log10((high - low) / 14.0).floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|lead| lead * unit)
            .into_iter()
            .find(|step| (high - low) / step <= 13.0);
        multiples(step.unwrap_or(20.0 * unit), low, high)
            .map(|value| self.scale.position(value))
            .collect()
    }

    fn label(&self, position: f64) -> String {
        let value = self.scale.value(position);
        let decades_only = self.scale == Scale::Log && self.span.end - self.span.start > 2.5;
        if decades_only && position != 0.0 {
            format!("1e{position}")
        } else {
            significant(value, 5)
        }
    }
}

impl Ranged for Ruler {
    type FormatOption = DefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (first, last): (i32, i32)) -> i32 {
        let share = (position - self.span.start) / (self.span.end - self.span.start);
        first + (share * f64::from(last - first)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { Vec::new() } else { self.ticks() }
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

/// Draws on a white, titled canvas. `file` is the name without its ending.
pub(super) fn figure(file: &str, title: &str, draw: impl FnOnce(&Canvas<'_>) -> Drawn) -> Figure {
    let (mut svg, title) = (String::new(), printable(title));
    let paint = |canvas: Canvas<'_>| -> Drawn {
        canvas.fill(&WHITE)?;
        canvas.draw(&Text::new(title.as_str(), (14, 12), (FONT, 20)))?;
        draw(&canvas.margin(40, 0, 0, 0))?;
        Ok(canvas.present()?)
    };
    paint(SVGBackend::with_string(&mut svg, SIZE).into_drawing_area())
        .expect("drawing into a string cannot fail");
    Figure { file: format!("{file}.svg"), title, svg: svg + PLOT_MARK }
}

impl Chart {
    /// The plot, unless no series has a point to show.
    pub(super) fn render(mut self, file: &str) -> Option<Figure> {
        for series in &mut self.series {
            let placed =
                series.points.iter().map(|&(x, y)| (self.x.1.position(x), self.y.1.position(y)));
            series.points = placed.filter(|(x, y)| x.is_finite() && y.is_finite()).collect();
        }
        let empty = self.series.iter().all(|series| series.points.is_empty());
        (!empty).then(|| figure(file, &self.title, |canvas| self.draw(canvas)))
    }

    fn draw(&self, canvas: &Canvas<'_>) -> Drawn {
        let (plot, legend) = canvas.split_horizontally(SIZE.0 - LEGEND_WIDTH);
        let points = || self.series.iter().flat_map(|series| &series.points);
        let x = Ruler::around(self.x.1, points().map(|point| point.0));
        let y = Ruler::around(self.y.1, points().map(|point| point.1));
        let mut chart = ChartBuilder::on(&plot)
            .margin(8)
            .x_label_area_size(48)
            .y_label_area_size(72)
            .build_cartesian_2d(x.clone(), y.clone())?;
        chart
            .configure_mesh()
            .x_desc(self.x.0)
            .y_desc(self.y.0)
            .x_label_formatter(&|&position| x.label(position))
            .y_label_formatter(&|&position| y.label(position))
            .label_style((FONT, 15))
            .axis_desc_style((FONT, 17))
            .bold_line_style(RGBColor(228, 228, 228))
            .draw()?;
        // The first series is the subject, so it is drawn last, on top.
        for (index, series) in self.series.iter().enumerate().rev() {
            let style = COLOURS[series.colour % COLOURS.len()].stroke_width(2);
            let (points, height) = (series.points.iter().copied(), 20 + 23 * index as i32);
            if series.stroke == Stroke::Dashed {
                chart.draw_series(DashedLineSeries::new(points.clone(), 7, 5, style))?;
                legend.draw(&PathElement::new([(4, height), (13, height)], style))?;
                legend.draw(&PathElement::new([(19, height), (28, height)], style))?;
            } else {
                chart.draw_series(LineSeries::new(points.clone(), style))?;
                legend.draw(&PathElement::new([(4, height), (28, height)], style))?;
            }
            if series.stroke == Stroke::Marked || series.points.len() == 1 {
                chart.draw_series(points.map(|point| Circle::new(point, 3, style.filled())))?;
            }
            let absent = if series.points.is_empty() { " (none)" } else { "" };
            legend.draw(&Text::new(
                printable(&series.label) + absent,
                (34, height - 5),
                (FONT, 15),
            ))?;
        }
        Ok(())
    }
}
