//! A function on the unit square, as colours.

use plotters::prelude::*;

use super::canvas::{Canvas, DrawResult, Legend, MARGIN, figure};
use super::font::BODY;
use crate::report::block::Figure;
use crate::report::numbers::significant;

/// The square's corner and side, and the room below it, in pixels.
const LEFT: i32 = 84;
const TOP: i32 = 2 * MARGIN;
const SIDE: i32 = 384;
const AXIS_HEIGHT: i32 = 50;

/// The left and right edges of the colour bar.
const COLOUR_BAR: [i32; 2] = [LEFT + SIDE + 24, LEFT + SIDE + 44];

/// The shades on each side of 0. Few enough that neighbours merge, and the file stays small.
const SHADES: i32 = 12;

#[derive(Debug)]
pub(in crate::report) struct Raster<'a> {
    pub(in crate::report) title: String,
    /// The labels of the horizontal and the vertical axis.
    pub(in crate::report) axes: &'a [String; 2],
    pub(in crate::report) side: usize,
    /// `side` columns of `side` values, each column from the bottom up.
    pub(in crate::report) values: &'a [f64],
}

/// From blue through white to vermilion, which colour-blind readers tell apart.
fn colour(shade: i32) -> RGBColor {
    let [red, green, blue] = if shade < 0 { [0, 84, 158] } else { [190, 66, 0] };
    let mixed = |full: i32| (255 + (full - 255) * shade.abs() / SHADES) as u8;
    RGBColor(mixed(red), mixed(green), mixed(blue))
}

impl Raster<'_> {
    pub(in crate::report) fn render(self, file: &str) -> Figure {
        figure(file, &self.title, &Legend::default(), TOP + SIDE + AXIS_HEIGHT, &|canvas| {
            self.draw(canvas)
        })
    }

    fn draw(&self, canvas: &Canvas<'_>) -> DrawResult {
        let largest = self.values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let shade = |value: &f64| {
            (value / largest.max(f64::MIN_POSITIVE) * f64::from(SHADES)).round() as i32
        };
        let pixel = |step: usize| step as i32 * SIDE / self.side as i32;
        for (column, values) in self.values.chunks(self.side).enumerate() {
            let mut row = 0;
            for run in values.chunk_by(|a, b| shade(a) == shade(b)) {
                let (top, bottom) = (TOP + SIDE - pixel(row + run.len()), TOP + SIDE - pixel(row));
                // A pixel's overlap leaves no seam when the picture is scaled.
                let corners =
                    [(LEFT + pixel(column), top - 1), (LEFT + pixel(column + 1) + 1, bottom)];
                canvas.draw(&Rectangle::new(corners, colour(shade(&run[0])).filled()))?;
                row += run.len();
            }
        }
        canvas.draw(&Rectangle::new([(LEFT, TOP - 1), (LEFT + SIDE + 1, TOP + SIDE)], BLACK))?;
        let write =
            |text: String, at: (i32, i32)| canvas.draw(&Text::new(text, at, BODY.centred(&BLACK)));
        for quarter in 0..=4 {
            let (label, along) = (significant(f64::from(quarter) / 4.0, 2), quarter * SIDE / 4);
            write(label.clone(), (LEFT + along, TOP + SIDE + 15))?;
            write(label, (LEFT - 24, TOP + SIDE - along))?;
        }
        write(self.axes[0].clone(), (LEFT + SIDE / 2, TOP + SIDE + 38))?;
        write(self.axes[1].clone(), (2 * MARGIN, TOP + SIDE / 2))?;
        if largest > 0.0 { self.draw_colour_bar(canvas, largest) } else { Ok(()) }
    }

    fn draw_colour_bar(&self, canvas: &Canvas<'_>, largest: f64) -> DrawResult {
        let lowest = if self.values.iter().any(|value| *value < 0.0) { -SHADES } else { 0 };
        let top = |shade: i32| TOP + (SHADES - shade) * SIDE / (SHADES - lowest + 1);
        for shade in lowest..=SHADES {
            let corners = [(COLOUR_BAR[0], top(shade)), (COLOUR_BAR[1], top(shade - 1))];
            canvas.draw(&Rectangle::new(corners, colour(shade).filled()))?;
            if shade % (SHADES / 2) == 0 {
                let label = significant(largest * (f64::from(shade) / f64::from(SHADES)), 2);
                let at = (
                    COLOUR_BAR[1] + MARGIN + BODY.width(&label) / 2,
                    top(shade).midpoint(top(shade - 1)),
                );
                canvas.draw(&Text::new(label, at, BODY.centred(&BLACK)))?;
            }
        }
        Ok(canvas
            .draw(&Rectangle::new([(COLOUR_BAR[0], TOP), (COLOUR_BAR[1], TOP + SIDE)], BLACK))?)
    }
}
