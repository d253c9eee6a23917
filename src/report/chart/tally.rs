//! Things counted in labelled rows, with a marker for each.

use super::canvas::{Legend, MARGIN, WIDTH, figure, write};
use super::lettering::BODY;
use super::look::{Kind, looks};
use crate::report::block::Figure;

/// From one marker to the next.
const PITCH: i32 = 30;
const A_LINE: i32 = (WIDTH - 2 * MARGIN) / PITCH;

#[derive(Debug)]
pub(in crate::report) struct Tally {
    pub(in crate::report) title: String,
    pub(in crate::report) kinds: Vec<Kind>,
    /// Each thing is its place in `kinds`.
    pub(in crate::report) rows: Vec<(String, Vec<usize>)>,
}

impl Tally {
    /// The plot of the rows that have anything in them, if any has.
    pub(in crate::report) fn render(self, file: &str) -> Option<Figure> {
        let (mut labels, mut markers, mut top) = (Vec::new(), Vec::new(), MARGIN);
        for (label, things) in self.rows.iter().filter(|(_, things)| !things.is_empty()) {
            let lines = BODY.wrapped(label, WIDTH - 2 * MARGIN);
            let first = top + lines.len() as i32 * BODY.line_height() + PITCH / 2;
            labels.push((lines, top));
            for (index, &kind) in (0..).zip(things) {
                let y = first + index / A_LINE * PITCH;
                markers.push((kind, (MARGIN + PITCH / 2 + index % A_LINE * PITCH, y)));
                top = y + PITCH;
            }
        }
        markers.first()?;
        let looks = looks(&self.kinds);
        let legend = Legend::new(&self.kinds, &looks, false);
        Some(figure(file, &self.title, &legend, top - MARGIN, &|canvas| {
            labels
                .iter()
                .try_for_each(|(lines, top)| write(canvas, lines, (MARGIN, *top), BODY))?;
            markers.iter().try_for_each(|&(kind, at)| looks[kind].marker(canvas, at, 2))
        }))
    }
}
