//! How the series of a plot are told apart: by colour, by marker, by dashes and by weight.

use plotters::style::{Color, HSLColor, RGBColor};

/// Indices into the palette. The first eight are strong colours, for primary series.
pub(in crate::report) mod hue {
    pub(in crate::report) const VERMILION: usize = 0;
    pub(in crate::report) const BLUE: usize = 1;
    pub(in crate::report) const WINE: usize = 2;
    pub(in crate::report) const AMBER: usize = 3;
    pub(in crate::report) const VIOLET: usize = 4;
    pub(in crate::report) const SKY: usize = 5;
    pub(in crate::report) const PINK: usize = 6;
    pub(in crate::report) const NAVY: usize = 7;
    pub(in crate::report) const BLACK: usize = 8;
    pub(in crate::report) const GREY: usize = 9;
    pub(in crate::report) const GREEN: usize = 10;
    /// This colour and those after it are muted, and have no names.
    pub(in crate::report) const MUTED: usize = 11;
}

/// Okabe and Ito's colours, which colour-blind readers can tell apart, and more for long legends.
const PALETTE: [RGBColor; 18] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(150, 20, 80),
    RGBColor(230, 159, 0),
    RGBColor(130, 80, 210),
    RGBColor(86, 180, 233),
    RGBColor(214, 121, 177),
    RGBColor(20, 35, 120),
    RGBColor(0, 0, 0),
    RGBColor(125, 125, 125),
    RGBColor(0, 158, 115),
    RGBColor(145, 145, 30),
    RGBColor(115, 65, 20),
    RGBColor(190, 150, 110),
    RGBColor(0, 90, 95),
    RGBColor(90, 185, 180),
    RGBColor(70, 130, 20),
    RGBColor(115, 130, 175),
];

/// Markers as polygons around their point. The first has no corners: it is a circle.
const MARKERS: [&[(i32, i32)]; 8] = [
    &[],
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (6, 4), (-6, 4)],
    &[(0, -6), (6, 0), (0, 6), (-6, 0)],
    &[(0, 6), (6, -4), (-6, -4)],
    &[(0, -7), (2, -2), (7, 0), (2, 2), (0, 7), (-2, 2), (-7, 0), (-2, -2)],
    &[(-5, -5), (5, -5), (-5, 5), (5, 5)],
    &[(6, 0), (-4, 6), (-4, -6)],
];

/// The lengths of a dash and of the gap after it.
const DASHES: [(u32, u32); 4] = [(10, 5), (3, 4), (16, 4), (6, 7)];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::report) enum Role {
    /// What the plot is about: a heavy line and filled markers.
    Primary,
    /// What that is compared with: a faint dashed line and hollow markers.
    Secondary,
    /// A level or a bound: dashes alone.
    Reference,
}

/// One entry of a legend.
#[derive(Debug, Clone)]
pub(in crate::report) struct LegendEntry {
    pub(in crate::report) label: String,
    pub(in crate::report) role: Role,
    /// The preferred [colour](hue), which also picks the marker. If an earlier entry has taken it, a free one is used.
    pub(in crate::report) hue: Option<usize>,
}

impl LegendEntry {
    pub(in crate::report) fn new(label: impl Into<String>, role: Role, hue: usize) -> Self {
        Self { label: label.into(), role, hue: Some(hue) }
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct LineStyle {
    pub(super) role: Role,
    pub(super) colour: RGBColor,
    pub(super) shape: &'static [(i32, i32)],
    pub(super) dashes: (u32, u32),
}

fn colour(hue: usize) -> RGBColor {
    PALETTE.get(hue).copied().unwrap_or_else(|| {
        // Beyond the palette, go round the colour wheel by the golden ratio, which never repeats a hue.
        let (red, green, blue) = HSLColor((hue as f64 * 0.618_034).fract(), 0.6, 0.42).rgb();
        RGBColor(red, green, blue)
    })
}

/// A style for each entry. No two share a colour, and no two of one role share a marker until the markers run out.
pub(super) fn line_styles(entries: &[LegendEntry]) -> Vec<LineStyle> {
    let (mut hues, mut markers) = (Vec::new(), Vec::new());
    let style = |entry: &LegendEntry| {
        let is_wanted = |hue: &usize| entries.iter().any(|entry| entry.hue == Some(*hue));
        let spare = (if entry.role == Role::Primary { 0 } else { hue::BLACK }..)
            .filter(|hue| !is_wanted(hue));
        let hue = entry.hue.into_iter().chain(spare).find(|hue| !hues.contains(hue));
        let hue = hue.expect("hues do not run out");
        let mut shapes = (hue..hue + MARKERS.len()).map(|shape| shape % MARKERS.len());
        let shape = shapes.find(|&shape| !markers.contains(&(shape, entry.role)));
        let shape = shape.unwrap_or(hue % MARKERS.len());
        // Reference lines have no marker, so each gets different dashes.
        let earlier = markers.iter().filter(|(_, role)| *role == Role::Reference).count();
        let dashes =
            DASHES[if entry.role == Role::Reference { earlier } else { hue } % DASHES.len()];
        hues.push(hue);
        markers.push((shape, entry.role));
        LineStyle { role: entry.role, colour: colour(hue), shape: MARKERS[shape], dashes }
    };
    entries.iter().map(style).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn no_colour_repeats_and_a_series_keeps_the_one_it_asks_for() {
        let any = LegendEntry { hue: None, ..LegendEntry::new("", Role::Primary, 0) };
        let mut entries = vec![any; 30];
        entries.extend(vec![LegendEntry::new("", Role::Secondary, hue::BLUE); 10]);
        let styles = line_styles(&entries);
        let colours: BTreeSet<_> = styles.iter().map(|style| style.colour.rgb()).collect();
        assert_eq!((colours.len(), styles[30].colour), (40, PALETTE[hue::BLUE]));
        for group in [&styles[..8], &styles[30..38]] {
            assert_eq!(group.iter().map(|style| style.shape).collect::<BTreeSet<_>>().len(), 8);
        }
    }

    #[test]
    fn secondary_series_leave_the_strong_colours_and_references_differ_in_their_dashes() {
        let entry = |role| LegendEntry { label: String::new(), role, hue: None };
        let styles = line_styles(&[Role::Secondary, Role::Primary].map(entry));
        assert_eq!([styles[0].colour, styles[1].colour], [PALETTE[hue::BLACK], PALETTE[0]]);
        // These colours would all get the same dashes in another role.
        let references = [0, 4, 8, 12].map(|hue| LegendEntry::new("", Role::Reference, hue));
        assert!(line_styles(&references).iter().map(|style| style.dashes).eq(DASHES));
    }
}
