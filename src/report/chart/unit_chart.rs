//! A unit chart: labelled rows, with one marker for each item counted.

use super::canvas::{Legend, MARGIN, WIDTH, figure, write};
use super::font::BODY;
use super::style::{LegendEntry, line_styles};
use crate::report::block::Figure;

/// The pixels from one marker to the next.
const PITCH: i32 = 30;
const MARKERS_PER_LINE: i32 = (WIDTH - 2 * MARGIN) / PITCH;

#[derive(Debug)]
pub(in crate::report) struct UnitChart {
    pub(in crate::report) title: String,
    pub(in crate::report) groups: Vec<LegendEntry>,
    /// A row's label, and each of its items as an index into `groups`.
    pub(in crate::report) rows: Vec<(String, Vec<usize>)>,
}

impl UnitChart {
    /// The plot of the rows that have anything in them, if any has.
    pub(in crate::report) fn render(self, file: &str) -> Option<Figure> {
        let (mut labels, mut markers, mut top) = (Vec::new(), Vec::new(), MARGIN);
        for (label, items) in self.rows.iter().filter(|(_, items)| !items.is_empty()) {
            let lines = BODY.wrapped(label, WIDTH - 2 * MARGIN);
            let first = top + lines.len() as i32 * BODY.line_height() + PITCH / 2;
            labels.push((lines, top));
            for (index, &group) in (0..).zip(items) {
                let y = first + index / MARKERS_PER_LINE * PITCH;
                markers.push((group, (MARGIN + PITCH / 2 + index % MARKERS_PER_LINE * PITCH, y)));
                top = y + PITCH;
            }
        }
        markers.first()?;
        let styles = line_styles(&self.groups);
        let legend = Legend::new(&self.groups, &styles, false);
        Some(figure(file, &self.title, &legend, top - MARGIN, &|canvas| {
            labels
                .iter()
                .try_for_each(|(lines, top)| write(canvas, lines, (MARGIN, *top), BODY))?;
            markers.iter().try_for_each(|&(group, at)| styles[group].marker(canvas, at, 2))
        }))
    }
}
