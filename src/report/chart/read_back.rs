//! For tests: reads a plot's SVG as a person would, by its legend and the numbers on its axes.

use roxmltree::Node;

use super::axis::Scale;
use super::canvas::{MARGIN, Pixel, SWATCH_WIDTH, WIDTH};
use super::font::Font;

const WHITE: &str = "#FFFFFF";

#[derive(Debug)]
pub(in crate::report) struct Label {
    pub(in crate::report) text: String,
    pub(in crate::report) at: Pixel,
    pub(in crate::report) colour: String,
    /// `start`, `middle` or `end`.
    anchor: String,
    /// `None` if the text is rotated.
    bounds: Option<Rectangle>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::report) struct Rectangle {
    left: i32,
    top: i32,
    right: i32,
    bottom: i32,
}

impl Rectangle {
    pub(in crate::report) fn around(points: &[Pixel]) -> Self {
        let (xs, ys) = (points.iter().map(|it| it.0), points.iter().map(|it| it.1));
        let (left, top) = (xs.clone().min().unwrap(), ys.clone().min().unwrap());
        Self { left, top, right: xs.max().unwrap(), bottom: ys.max().unwrap() }
    }

    pub(in crate::report) fn holds(self, (x, y): Pixel) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn overlaps(self, other: Self) -> bool {
        self.left.max(other.left) < self.right.min(other.right)
            && self.top.max(other.top) < self.bottom.min(other.bottom)
    }

    fn centre(self) -> Pixel {
        (self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }
}

#[derive(Debug)]
struct Line {
    points: Vec<Pixel>,
    width: i32,
}

/// Each list is in the order of drawing. A `String` beside a shape is its colour.
#[derive(Debug, Default)]
pub(in crate::report) struct Plot {
    labels: Vec<Label>,
    lines: Vec<(Line, String)>,
    markers: Vec<(Rectangle, String)>,
    fills: Vec<(Rectangle, String)>,
}

fn attribute(node: Node<'_, '_>, name: &str) -> String {
    node.attribute(name).unwrap().to_owned()
}

fn number(node: Node<'_, '_>, name: &str) -> i32 {
    attribute(node, name).parse().unwrap()
}

fn points(node: Node<'_, '_>) -> Vec<Pixel> {
    let point = |text: &str| {
        let (x, y) = text.split_once(',').unwrap();
        (x.parse().unwrap(), y.parse().unwrap())
    };
    attribute(node, "points").split_whitespace().map(point).collect()
}

fn label(node: Node<'_, '_>) -> Label {
    let (text, anchor) = (node.text().unwrap().trim().to_owned(), attribute(node, "text-anchor"));
    let (x, y) = (number(node, "x"), number(node, "y"));
    let pixels = attribute(node, "font-size").parse::<f64>().unwrap().round();
    let width = Font { pixels, is_bold: node.has_attribute("font-weight") }.width(&text);
    let left = match anchor.as_str() {
        "start" => x,
        "middle" => x - width / 2,
        _ => x - width,
    };
    let top = match attribute(node, "dy").as_str() {
        "0.76em" => y,
        "0.5ex" => y - pixels as i32 / 2,
        _ => y - pixels as i32,
    };
    let bounds = Rectangle { left, top, right: left + width, bottom: top + pixels as i32 };
    let bounds = (!node.has_attribute("transform")).then_some(bounds);
    Label { text, at: (x, y), colour: attribute(node, "fill"), anchor, bounds }
}

/// A hollow marker has the colour of its outline, which is drawn next.
fn marker_colour(node: Node<'_, '_>) -> String {
    match attribute(node, "fill") {
        fill if fill == WHITE => attribute(node.next_sibling_element().unwrap(), "stroke"),
        fill => fill,
    }
}

impl Plot {
    /// Fails unless the SVG is well formed, and all that it draws lies inside the picture.
    pub(in crate::report) fn read(svg: &str) -> Self {
        let document = roxmltree::Document::parse(svg).unwrap();
        let (root, mut plot) = (document.root_element(), Self::default());
        // The first element is the white background.
        for node in root.children().filter(Node::is_element).skip(1) {
            let is_outline =
                node.prev_sibling_element().is_some_and(|it| it.has_tag_name("polygon"));
            let is_filled = node.attribute("fill") != Some("none");
            match node.tag_name().name() {
                "text" => plot.labels.push(label(node)),
                "polyline" if !is_outline => {
                    let line = Line { points: points(node), width: number(node, "stroke-width") };
                    plot.lines.push((line, attribute(node, "stroke")));
                }
                "polygon" => {
                    plot.markers.push((Rectangle::around(&points(node)), marker_colour(node)));
                }
                "circle" if is_filled => {
                    let [x, y, r] = ["cx", "cy", "r"].map(|name| number(node, name));
                    let bounds = Rectangle::around(&[(x - r, y - r), (x + r, y + r)]);
                    plot.markers.push((bounds, marker_colour(node)));
                }
                "rect" if is_filled => {
                    let [x, y, w, h] = ["x", "y", "width", "height"].map(|it| number(node, it));
                    let bounds = Rectangle::around(&[(x, y), (x + w, y + h)]);
                    plot.fills.push((bounds, attribute(node, "fill")));
                }
                _ => {}
            }
        }
        let picture = Rectangle::around(&[(0, 0), (WIDTH, number(root, "height"))]);
        let lines = plot.lines.iter().map(|(line, _)| Rectangle::around(&line.points));
        let fills = plot.fills.iter().map(|fill| fill.0);
        for it in plot.labels_and_markers().chain(lines).chain(fills) {
            let is_inside =
                picture.holds((it.left, it.top)) && picture.holds((it.right, it.bottom));
            assert!(is_inside, "{it:?} is outside\n{svg}");
        }
        plot
    }

    fn labels_and_markers(&self) -> impl Iterator<Item = Rectangle> {
        let labels = self.labels.iter().filter_map(|label| label.bounds);
        labels.chain(self.markers.iter().map(|marker| marker.0))
    }

    #[track_caller]
    pub(in crate::report) fn assert_nothing_overlaps(&self) {
        let all = Vec::from_iter(self.labels_and_markers());
        for (index, one) in all.iter().enumerate() {
            let other = all[..index].iter().find(|other| other.overlaps(*one));
            assert_eq!(other, None, "{one:?} in {:?}", self.labels);
        }
    }

    pub(in crate::report) fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The last label with this text.
    #[track_caller]
    pub(in crate::report) fn label(&self, text: &str) -> &Label {
        let found = self.labels.iter().rfind(|label| label.text == text);
        found.unwrap_or_else(|| panic!("no {text:?} in {:?}", self.labels))
    }

    /// The legend's labels. They alone are aligned left and indented.
    pub(in crate::report) fn legend(&self) -> Vec<&str> {
        let labels = self.labels.iter().filter(|it| it.anchor == "start" && it.at.0 > MARGIN);
        labels.map(|label| label.text.as_str()).collect()
    }

    fn is_above_legend(&self, (_, y): Pixel) -> bool {
        self.legend().first().is_none_or(|first| y < self.label(first).at.1)
    }

    /// The colour of the marker or line just before a label of the legend.
    fn colour_of(&self, name: &str) -> &str {
        let Rectangle { left, top, bottom, .. } = self.label(name).bounds.unwrap();
        let swatch = Rectangle { left: left - SWATCH_WIDTH, top, right: left, bottom };
        let markers = self.markers.iter().map(|(bounds, colour)| (bounds.centre(), colour));
        let lines = self.lines.iter().map(|(line, colour)| (line.points[0], colour));
        markers.chain(lines).find(|(at, _)| swatch.holds(*at)).unwrap().1
    }

    /// The centres of a series' markers.
    pub(in crate::report) fn markers(&self, name: &str) -> Vec<Pixel> {
        let colour = self.colour_of(name);
        let own = self.markers.iter().filter(|it| it.1 == colour).map(|it| it.0.centre());
        own.filter(|&at| self.is_above_legend(at)).collect()
    }

    /// The lines of this width in a series' colour.
    pub(in crate::report) fn lines(&self, name: &str, width: i32) -> Vec<&[Pixel]> {
        self.lines_in(self.colour_of(name), width)
    }

    pub(in crate::report) fn lines_in(&self, colour: &str, width: i32) -> Vec<&[Pixel]> {
        let own = self.lines.iter().filter(|it| it.1 == colour && it.0.width == width);
        own.map(|it| &it.0.points[..]).filter(|it| self.is_above_legend(it[0])).collect()
    }

    /// The red, green and blue of the topmost filled rectangle at a pixel.
    pub(in crate::report) fn fill_at(&self, at: Pixel) -> [u8; 3] {
        let (_, colour) = self.fills.iter().rfind(|fill| fill.0.holds(at)).unwrap();
        [1, 3, 5].map(|start| u8::from_str_radix(&colour[start..start + 2], 16).unwrap())
    }

    /// Whether the first and the last tick of an axis put `value` at `pixel`.
    fn reads(&self, anchor: &str, scale: Scale, pixel: i32, value: f64) -> bool {
        let tick = |label: &Label| {
            let pixel = if anchor == "middle" { label.at.0 } else { label.at.1 };
            Some((f64::from(pixel), scale.position(label.text.parse().ok()?)))
        };
        let mut ticks = self.labels.iter().filter(|it| it.anchor == anchor).filter_map(tick);
        let (first, last) = (ticks.next().unwrap(), ticks.next_back().unwrap());
        let share = (scale.position(value) - first.1) / (last.1 - first.1);
        // The ticks and the point are each rounded by up to half a pixel,
        // and a triangle's centre is one pixel from the point that it marks.
        let tolerance = 0.5 * (share.abs() + (1.0 - share).abs()) + 0.5 + 1.0;
        (first.0 + share * (last.0 - first.0) - f64::from(pixel)).abs() <= tolerance
    }

    pub(in crate::report) fn is_at_x(&self, scale: Scale, at: Pixel, x: f64) -> bool {
        self.reads("middle", scale, at.0, x)
    }

    pub(in crate::report) fn is_at_y(&self, scale: Scale, at: Pixel, y: f64) -> bool {
        self.reads("end", scale, at.1, y)
    }

    /// Fails unless the pixels are at these points, with both axes on this scale.
    #[track_caller]
    pub(in crate::report) fn assert_at(
        &self,
        scale: Scale,
        pixels: &[Pixel],
        points: &[(f64, f64)],
    ) {
        assert_eq!(pixels.len(), points.len(), "{pixels:?}");
        for (&at, &(x, y)) in pixels.iter().zip(points) {
            assert!(self.is_at_x(scale, at, x) && self.is_at_y(scale, at, y), "({x}, {y}): {at:?}");
        }
    }

    /// Fails unless a series of a log-log plot has its markers at these points.
    #[track_caller]
    pub(in crate::report) fn assert_curve(&self, name: &str, points: &[(f64, f64)]) {
        self.assert_at(Scale::Log, &self.markers(name), points);
    }

    /// Fails unless a group of a strip plot has its dots at these values of a log scale.
    #[track_caller]
    pub(in crate::report) fn assert_dots(&self, name: &str, values: &[f64]) {
        let dots = self.markers(name);
        assert_eq!(dots.len(), values.len(), "{name}: {dots:?}");
        for (&at, &value) in dots.iter().zip(values) {
            assert!(self.is_at_x(Scale::Log, at, value), "{name}, {value}: {at:?}");
        }
    }
}
