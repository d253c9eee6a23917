//! A grid of values as coloured, labelled tiles.

use plotters::prelude::*;

use super::canvas::{Canvas, DrawResult, Legend, MARGIN, WIDTH, figure};
use super::font::{BODY, BOLD, Font};
use crate::report::block::Figure;
use crate::report::numbers::significant;

/// The room for the rows' labels, for a row, and for the columns' labels.
const LEFT: i32 = 96;
const ROW_HEIGHT: i32 = 46;
const AXIS_HEIGHT: i32 = 50;

/// Values by `(degree, nodes)`. Lower is better, and is drawn lighter.
#[derive(Debug)]
pub(in crate::report) struct HeatMap {
    pub(in crate::report) title: String,
    pub(in crate::report) tiles: Vec<((usize, usize), f64)>,
    /// The tiles that get a frame.
    pub(in crate::report) framed: Vec<(usize, usize)>,
}

impl HeatMap {
    pub(in crate::report) fn render(self, file: &str) -> Option<Figure> {
        self.tiles.first()?;
        let height = self.distinct(|tile| tile.0).len() as i32 * ROW_HEIGHT + AXIS_HEIGHT + MARGIN;
        Some(figure(file, &self.title, &Legend::default(), height, &|canvas| {
            self.draw(&canvas.margin(MARGIN, 0, 0, 0))
        }))
    }

    fn distinct(&self, coordinate: fn(&(usize, usize)) -> usize) -> Vec<usize> {
        let mut values: Vec<usize> = self.tiles.iter().map(|(tile, _)| coordinate(tile)).collect();
        values.sort_unstable();
        values.dedup();
        values
    }

    fn draw(&self, canvas: &Canvas<'_>) -> DrawResult {
        let (degrees, nodes) = (self.distinct(|tile| tile.0), self.distinct(|tile| tile.1));
        let width = (WIDTH - LEFT - MARGIN) / nodes.len() as i32;
        let write = |text: String, at: (i32, i32), font: Font, colour: &RGBColor| {
            canvas.draw(&Text::new(text, at, font.centred(colour)))
        };
        let fitted = |font: Font, text: &str| {
            let share = f64::from(width - 6) / f64::from(font.width(text));
            Font { pixels: (font.pixels * share.min(1.0)).floor().max(1.0), ..font }
        };
        let centre = |row: usize, column: usize| {
            (LEFT + column as i32 * width + width / 2, row as i32 * ROW_HEIGHT + ROW_HEIGHT / 2)
        };
        for (row, degree) in degrees.iter().enumerate() {
            write(format!("degree {degree}"), (LEFT / 2, centre(row, 0).1), BODY, &BLACK)?;
        }
        let bottom = degrees.len() as i32 * ROW_HEIGHT;
        for (column, count) in nodes.iter().map(usize::to_string).enumerate() {
            let font = fitted(BODY, &count);
            write(count, (centre(0, column).0, bottom + 15), font, &BLACK)?;
        }
        write("nodes an axis".to_owned(), (LEFT.midpoint(WIDTH), bottom + 38), BODY, &BLACK)?;
        for &((degree, count), value) in &self.tiles {
            // Shading by rank keeps one outlier from washing out the rest.
            let rank = self.tiles.iter().filter(|other| other.1 < value).count() as f64
                / self.tiles.len() as f64;
            let shade = |light: f64, dark: f64| (light + (dark - light) * rank) as u8;
            let (x, y) = centre(
                degrees.partition_point(|&d| d < degree),
                nodes.partition_point(|&n| n < count),
            );
            let corners = [
                (x - width / 2 + 2, y - ROW_HEIGHT / 2 + 2),
                (x + width / 2 - 2, y + ROW_HEIGHT / 2 - 2),
            ];
            let fill = RGBColor(shade(240.0, 8.0), shade(247.0, 48.0), shade(255.0, 107.0));
            canvas.draw(&Rectangle::new(corners, fill.filled()))?;
            let is_framed = self.framed.contains(&(degree, count));
            if is_framed {
                // The SVG back end ignores a rectangle's stroke width. The fifth side closes the first corner.
                let [(left, top), (right, bottom)] = corners;
                let outline = [(left, top), (right, top), (right, bottom), (left, bottom)];
                let outline: Vec<_> = outline.into_iter().cycle().take(6).collect();
                canvas.draw(&PathElement::new(outline, RGBColor(213, 94, 0).stroke_width(3)))?;
            }
            let text = significant(value, 2);
            let font = fitted(if is_framed { BOLD } else { BODY }, &text);
            write(text, (x, y), font, if rank < 0.55 { &BLACK } else { &WHITE })?;
        }
        Ok(())
    }
}
