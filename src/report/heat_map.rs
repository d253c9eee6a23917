//! A grid of values as coloured, labelled tiles.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::chart::{Canvas, Drawn, FONT, figure};
use super::document::Figure;
use super::numbers::significant;

/// Values by `(degree, nodes)`. Lower is better, and is drawn lighter.
#[derive(Debug)]
pub(super) struct HeatMap {
    pub(super) title: String,
    pub(super) tiles: Vec<((usize, usize), f64)>,
}

impl HeatMap {
    pub(super) fn render(self, file: &str) -> Option<Figure> {
        (!self.tiles.is_empty()).then(|| figure(file, &self.title, |canvas| self.draw(canvas)))
    }

    fn distinct(&self, coordinate: fn(&(usize, usize)) -> usize) -> Vec<usize> {
        let values: std::collections::BTreeSet<usize> =
            self.tiles.iter().map(|(tile, _)| coordinate(tile)).collect();
        values.into_iter().collect()
    }

    fn draw(&self, canvas: &Canvas<'_>) -> Drawn {
        let (degrees, nodes) = (self.distinct(|tile| tile.0), self.distinct(|tile| tile.1));
        let (left, (full_width, full_height)) = (100, canvas.dim_in_pixel());
        let width = (full_width as i32 - left - 20) / nodes.len() as i32;
        let height = (full_height as i32 - 60) / degrees.len() as i32;
        let write = |text: String, at: (i32, i32), colour: &RGBColor| {
            let centred =
                (FONT, 17).into_font().color(colour).pos(Pos::new(HPos::Center, VPos::Center));
            canvas.draw(&Text::new(text, at, centred))
        };
        let centre = |row: usize, column: usize| {
            (left + column as i32 * width + width / 2, row as i32 * height + height / 2)
        };
        for (row, degree) in degrees.iter().enumerate() {
            write(format!("degree {degree}"), (left / 2, centre(row, 0).1), &BLACK)?;
        }
        let bottom = degrees.len() as i32 * height;
        for (column, count) in nodes.iter().enumerate() {
            write(count.to_string(), (centre(0, column).0, bottom + 16), &BLACK)?;
        }
        write(
            "nodes an axis".to_owned(),
            (left + nodes.len() as i32 * width / 2, bottom + 40),
            &BLACK,
        )?;
        for &((degree, count), value) in &self.tiles {
            // Shading by rank keeps one outlier from washing out the rest.
            let rank = self.tiles.iter().filter(|other| other.1 < value).count() as f64
                / self.tiles.len() as f64;
            let shade = |light: f64, dark: f64| (light + (dark - light) * rank) as u8;
            let (x, y) = centre(
                degrees.partition_point(|&d| d < degree),
                nodes.partition_point(|&n| n < count),
            );
            let corners =
                [(x - width / 2 + 1, y - height / 2 + 1), (x + width / 2 - 1, y + height / 2 - 1)];
            canvas.draw(&Rectangle::new(
                corners,
                RGBColor(shade(240.0, 8.0), shade(247.0, 48.0), shade(255.0, 107.0)).filled(),
            ))?;
            write(significant(value, 4), (x, y), if rank < 0.55 { &BLACK } else { &WHITE })?;
        }
        Ok(())
    }
}
