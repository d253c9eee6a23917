//! A strip plot: dots along one axis, in labelled rows.

use plotters::coord::ranged1d::Ranged;
use plotters::prelude::*;

use super::axis::{Axis, Scale};
use super::canvas::{Canvas, DrawResult, GRID_COLOUR, Legend, MARGIN, WIDTH, figure, write};
use super::font::BODY;
use super::style::{LegendEntry, LineStyle, line_styles};
use crate::report::block::Figure;

/// The height of a row's dots, and that of the axis below the last row.
const ROW_HEIGHT: i32 = 30;
const AXIS_HEIGHT: i32 = 50;

#[derive(Debug, Clone, Copy)]
pub(in crate::report) struct Dot {
    /// An index into [`StripPlot::groups`].
    pub(in crate::report) group: usize,
    /// A value that the axis cannot hold, such as infinity, is drawn at the axis's end.
    pub(in crate::report) value: f64,
    pub(in crate::report) spread: Option<(f64, f64)>,
}

#[derive(Debug)]
pub(in crate::report) struct StripPlot {
    pub(in crate::report) title: String,
    pub(in crate::report) axis: (&'static str, Scale),
    /// A value to draw a line at.
    pub(in crate::report) level: Option<f64>,
    pub(in crate::report) groups: Vec<LegendEntry>,
    pub(in crate::report) rows: Vec<(String, Vec<Dot>)>,
}

impl StripPlot {
    fn dots(&self) -> impl Iterator<Item = &Dot> {
        self.rows.iter().flat_map(|(_, dots)| dots)
    }

    /// The plot, unless it has no dot. The legend leaves out the groups that have none.
    pub(in crate::report) fn render(self, file: &str) -> Option<Figure> {
        let ends = |dot: &Dot| dot.spread.into_iter().flat_map(<[f64; 2]>::from).chain([dot.value]);
        let values = self.dots().flat_map(ends).chain(self.level);
        let positions = values.map(|value| self.axis.1.position(value));
        let positions: Vec<_> = positions.filter(|position| position.is_finite()).collect();
        self.dots().next().and(positions.first())?;
        let (axis, styles) =
            (Axis::around(self.axis.1, positions.into_iter()), line_styles(&self.groups));
        let used = (0..styles.len()).filter(|&group| self.dots().any(|dot| dot.group == group));
        let (groups, shown): (Vec<_>, Vec<_>) =
            used.map(|group| (self.groups[group].clone(), styles[group])).unzip();
        let labels: Vec<_> =
            self.rows.iter().map(|(label, _)| BODY.wrapped(label, WIDTH - 2 * MARGIN)).collect();
        let rows: i32 = labels.iter().map(|lines| label_height(lines) + ROW_HEIGHT).sum();
        Some(figure(
            file,
            &self.title,
            &Legend::new(&groups, &shown, false),
            rows + AXIS_HEIGHT,
            &|canvas| self.draw(canvas, &axis, &styles, &labels),
        ))
    }

    fn draw(
        &self,
        canvas: &Canvas<'_>,
        axis: &Axis,
        styles: &[LineStyle],
        labels: &[Vec<String>],
    ) -> DrawResult {
        let (span, inset) = (axis.range(), 3 * MARGIN);
        let across =
            |position: f64| axis.map(&position.clamp(span.start, span.end), (inset, WIDTH - inset));
        let place = |value: f64| across(self.axis.1.position(value));
        let mut top = 0;
        for ((_, dots), label) in self.rows.iter().zip(labels) {
            write(canvas, label, (MARGIN, top + MARGIN), BODY)?;
            top += label_height(label);
            let corners = [(MARGIN, top), (WIDTH - MARGIN, top + ROW_HEIGHT)];
            canvas.draw(&Rectangle::new(corners, GRID_COLOUR.mix(0.35).filled()))?;
            let upright =
                |x: i32, stroke| PathElement::new([(x, top), (x, top + ROW_HEIGHT)], stroke);
            for tick in axis.ticks() {
                canvas.draw(&upright(across(tick), GRID_COLOUR.stroke_width(1)))?;
            }
            if let Some(level) = self.level {
                canvas.draw(&upright(place(level), BLACK.stroke_width(2)))?;
            }
            // Dots take turns at three heights, so that fewer of them are hidden.
            for (dot, lane) in dots.iter().zip([0, -9, 9].into_iter().cycle()) {
                let (style, y) = (styles[dot.group], top + ROW_HEIGHT / 2 + lane);
                if let Some((low, high)) = dot.spread {
                    let ends = [(place(low), y), (place(high), y)];
                    canvas.draw(&PathElement::new(ends, style.colour.stroke_width(1)))?;
                }
                style.marker(canvas, (place(dot.value), y), 1)?;
            }
            top += ROW_HEIGHT;
        }
        let centred = |text: String, x: i32, y: i32| {
            canvas.draw(&Text::new(text, (x, y), BODY.centred(&BLACK)))
        };
        for tick in axis.ticks() {
            centred(axis.label(tick), across(tick), top + 15)?;
        }
        Ok(centred(self.axis.0.to_owned(), WIDTH / 2, top + 38)?)
    }
}

/// The room above a row, for its label.
fn label_height(label: &[String]) -> i32 {
    MARGIN + label.len() as i32 * BODY.line_height() - 3
}
