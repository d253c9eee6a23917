//! What every plot has: a title above, a legend below, and a height that fits them.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;

use super::dashes::dashes;
use super::font::{BODY, BOLD, Font, TITLE};
use super::style::{LegendEntry, LineStyle, Role};
use crate::report::block::Figure;
use crate::report::folder::PLOT_MARK;
use crate::report::text::printable;

pub(super) type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type DrawResult = Result<(), Box<dyn Error>>;
pub(super) type Pixel = (i32, i32);

/// Narrow enough to be read when a phone shrinks it.
pub(super) const WIDTH: i32 = 640;
pub(super) const MARGIN: i32 = 10;
pub(super) const GRID_COLOUR: RGBColor = RGBColor(230, 230, 230);

/// The room for the line and marker before a legend's label.
pub(super) const SWATCH_WIDTH: i32 = 46;

/// Writes lines downward from a top left corner.
pub(super) fn write(
    canvas: &Canvas<'_>,
    lines: &[String],
    (x, y): Pixel,
    font: Font,
) -> DrawResult {
    for (row, line) in (0..).zip(lines) {
        canvas.draw(&Text::new(
            line.as_str(),
            (x, y + row * font.line_height()),
            font.description(),
        ))?;
    }
    Ok(())
}

impl LineStyle {
    pub(super) fn line(self, canvas: &Canvas<'_>, points: Vec<Pixel>) -> DrawResult {
        let (dash, gap) = self.dashes;
        match self.role {
            Role::Primary => canvas.draw(&PathElement::new(points, self.colour.stroke_width(3)))?,
            Role::Secondary | Role::Reference => {
                let opacity = if self.role == Role::Secondary { 0.65 } else { 1.0 };
                let stroke = self.colour.mix(opacity).stroke_width(2);
                // Dashes are measured on the part of the line that is shown, in the page's own pixels.
                let (across, down) = canvas.get_pixel_range();
                let on_page = |(x, y): Pixel| {
                    (
                        (x + across.start).clamp(across.start, across.end),
                        (y + down.start).clamp(down.start, down.end),
                    )
                };
                let corners = Vec::from_iter(points.into_iter().map(on_page));
                for piece in dashes(&corners, dash as f32, gap as f32) {
                    let piece = piece.iter().map(|(x, y)| (x - across.start, y - down.start));
                    canvas.draw(&PathElement::new(Vec::from_iter(piece), stroke))?;
                }
            }
        }
        Ok(())
    }

    /// Draws the marker, at `zoom` times the usual size.
    pub(super) fn marker(self, canvas: &Canvas<'_>, (x, y): Pixel, zoom: i32) -> DrawResult {
        let (fill, edge) = match self.role {
            Role::Primary => (self.colour, WHITE),
            Role::Secondary => (WHITE, self.colour),
            Role::Reference => return Ok(()),
        };
        if self.shape.is_empty() {
            canvas.draw(&Circle::new((x, y), 5 * zoom, fill.filled()))?;
            return Ok(canvas.draw(&Circle::new((x, y), 5 * zoom, edge.stroke_width(1)))?);
        }
        let corners = self.shape.iter().map(|(dx, dy)| (x + zoom * dx, y + zoom * dy));
        let outline: Vec<_> = corners.cycle().take(self.shape.len() + 1).collect();
        canvas.draw(&Polygon::new(outline.clone(), fill.filled()))?;
        Ok(canvas.draw(&PathElement::new(outline, self.colour.stroke_width(1)))?)
    }
}

/// A legend, laid out in as many columns as its longest label leaves room for.
#[derive(Default)]
pub(super) struct Legend {
    entries: Vec<(Pixel, Vec<String>, Font, LineStyle)>,
    has_lines: bool,
    height: i32,
}

impl Legend {
    pub(super) fn new(entries: &[LegendEntry], styles: &[LineStyle], has_lines: bool) -> Self {
        let font = |entry: &LegendEntry| {
            if has_lines && entry.role == Role::Primary { BOLD } else { BODY }
        };
        let widest = entries.iter().map(|entry| font(entry).width(&entry.label)).max().unwrap_or(0);
        let columns = ((WIDTH - 2 * MARGIN) / (SWATCH_WIDTH + widest + MARGIN)).max(1);
        let width = (WIDTH - 2 * MARGIN) / columns;
        let (mut placed, mut top, mut height) = (Vec::new(), 0, 0);
        for (index, (entry, &style)) in (0..).zip(entries.iter().zip(styles)) {
            let lines = font(entry).wrapped(&entry.label, width - SWATCH_WIDTH);
            top = if index % columns == 0 { height } else { top };
            height = height.max(top + lines.len().max(1) as i32 * BODY.line_height() + 2);
            placed.push(((MARGIN + index % columns * width, top), lines, font(entry), style));
        }
        Self { entries: placed, has_lines, height }
    }

    fn draw(&self, canvas: &Canvas<'_>, top: i32) -> DrawResult {
        for &((x, y), ref lines, font, style) in &self.entries {
            let (middle, end) = (top + y + 6, x + SWATCH_WIDTH - 6);
            if self.has_lines {
                style.line(canvas, vec![(x, middle), (end, middle)])?;
            }
            style.marker(
                canvas,
                (if self.has_lines { x.midpoint(end) } else { end - 6 }, middle),
                1,
            )?;
            write(canvas, lines, (x + SWATCH_WIDTH, top + y), font)?;
        }
        Ok(())
    }
}

/// Draws on a white canvas of this `height`, between the title and the legend. `file` is the name without its ending.
pub(super) fn figure(
    file: &str,
    title: &str,
    legend: &Legend,
    height: i32,
    draw: &dyn Fn(&Canvas<'_>) -> DrawResult,
) -> Figure {
    let heading = TITLE.wrapped(title, WIDTH - 2 * MARGIN);
    let top = MARGIN + heading.len() as i32 * TITLE.line_height();
    let size = (WIDTH as u32, (top + height + MARGIN + legend.height) as u32);
    let paint = |canvas: Canvas<'_>| -> DrawResult {
        canvas.fill(&WHITE)?;
        write(&canvas, &heading, (MARGIN, MARGIN), TITLE)?;
        draw(&canvas.margin(top, MARGIN + legend.height, 0, 0))?;
        legend.draw(&canvas, top + height + MARGIN)?;
        Ok(canvas.present()?)
    };
    let mut svg = String::new();
    paint(SVGBackend::with_string(&mut svg, size).into_drawing_area())
        .expect("drawing into a string cannot fail");
    let (file, caption) = (format!("{file}.svg"), String::new());
    Figure { file, title: printable(title), svg: svg + PLOT_MARK, caption }
}

// Glibc's `hypot` is the one that drew the committed plots.
#[cfg(all(test, target_os = "linux", target_env = "gnu"))]
mod tests {
    use plotters::element::DashedPathElement;
    use rand::rngs::ChaCha8Rng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn dashed_lines_are_those_that_plotters_draws() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let dashes = (random.random_range(1..12), random.random_range(1..8));
            let style = LineStyle { colour: BLACK, shape: &[], dashes, role: Role::Reference };
            let mut corner = |_| (random.random_range(-20..660), random.random_range(-20..320));
            let points = Vec::from_iter((0..6).map(&mut corner));
            let svg = |draw: &dyn Fn(&Canvas<'_>) -> DrawResult| {
                figure("", "A title", &Legend::default(), 300, draw).svg
            };
            let (dash, gap, stroke) = (dashes.0, dashes.1, BLACK.stroke_width(2));
            let theirs = DashedPathElement::new(points.clone(), dash, gap, stroke);
            assert_eq!(
                svg(&|canvas| style.line(canvas, points.clone())),
                svg(&|canvas| Ok(canvas.draw(&theirs)?))
            );
        }
    }
}
