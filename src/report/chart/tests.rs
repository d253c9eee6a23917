//! Axes and fonts by hand, and each kind of plot by reading its SVG back.

use super::axis::Axis;
use super::font::{BODY, BOLD, TITLE};
use super::read_back::{Plot, Rectangle};
use super::{
    Dot, HeatMap, LegendEntry, LineChart, Raster, Role, Scale, Series, StripPlot, UnitChart,
};
use crate::report::block::Figure;

#[test]
fn ticks_fall_on_round_values() {
    for (scale, low, high, expected) in [
        (Scale::Linear, 0.0, 1.0, "0 0.2 0.4 0.6 0.8 1"),
        (Scale::Linear, 30.0, 100.0, "30 40 50 60 70 80 90 100"),
        (Scale::Linear, 30.0, 105.0, "40 60 80 100"),
        (Scale::Linear, -13.0, 17.0, "-10 -5 0 5 10 15"),
        (Scale::Linear, 7.0, 7.0, "6.6 6.8 7 7.2 7.4"),
        (Scale::Linear, 0.0, 0.0, "-0.4 -0.2 0 0.2 0.4"),
        (Scale::Linear, -4000.0, -3_999.999_999, "-4004 -4002 -4000 -3998 -3996"),
        (Scale::Log, 30.0, 180.0, "50 100 150"),
        (Scale::Log, 30.0, 220.0, "50 100 200"),
        (Scale::Log, 3.0, 600.0, "5 10 20 50 100 200 500"),
        (Scale::Log, 3.0, 700.0, "1e1 1e2"),
        (Scale::Log, 1e-4, 1e4, "1e-4 1e-3 1e-2 1e-1 1 1e1 1e2 1e3 1e4"),
        (Scale::Log, 1e-4, 1e5, "1e-4 1e-2 1 1e2 1e4"),
    ] {
        let axis = Axis::around(scale, [high, low].map(|it| scale.position(it)).into_iter());
        let labels = Vec::from_iter(axis.ticks().into_iter().map(|tick| axis.label(tick)));
        assert_eq!(labels.join(" "), expected, "{scale:?} from {low} to {high}");
    }
}

#[test]
fn a_text_is_as_wide_as_its_letters_in_its_font() {
    // Seven letters of 15 pixels an em.
    let widths = ["i", "t", "a", "7", "m", "%", "w", "A", "字"].map(|it| BODY.width(&it.repeat(7)));
    assert_eq!(widths, [36, 45, 68, 68, 105, 105, 89, 89, 137]);
    assert_eq!([BOLD.width("mmm"), TITLE.width("mmm")], [52, 55]);
    assert_eq!([BODY.line_height(), TITLE.line_height()], [21, 22]);
    assert_eq!(BODY.wrapped(" mmmmm ", 45), ["mmm", "mm"]);
    assert_eq!(BODY.wrapped("mm", 1), ["m", "m"]);
    assert_eq!(BODY.wrapped(&"m".repeat(30), 60).join(" "), "mmmm mmmm mmmm mmmm mmmm mm…");
}

fn entry(label: &str, role: Role) -> LegendEntry {
    LegendEntry { label: label.to_owned(), role, hue: None }
}

/// The data of these tests are spread out, so nothing need overlap.
#[track_caller]
fn read(figure: Option<Figure>) -> Plot {
    let plot = Plot::read(&figure.unwrap().svg);
    plot.assert_nothing_overlaps();
    plot
}

fn line_chart(scale: Scale, series: Vec<Series>) -> Option<Figure> {
    let title = "A title of two lines. ".repeat(4);
    LineChart { title, x: ("x", scale), y: ("y", scale), series }.render("f")
}

#[test]
fn a_curve_passes_through_its_points_and_breaks_at_an_infinite_one() {
    let points = [(1e5, 3.0), (2e5, 40.0), (3e5, f64::INFINITY), (4e5, 20.0), (5e5, 700.0)];
    for scale in [Scale::Linear, Scale::Log] {
        let series = vec![
            Series::new(entry("curve", Role::Primary), points.to_vec()),
            Series::new(entry("failed", Role::Secondary), vec![(1e5, f64::INFINITY)]),
        ];
        let plot = read(line_chart(scale, series));
        assert_eq!(plot.legend(), ["curve", "failed (no points)"]);
        plot.assert_at(scale, &plot.markers("curve"), &[&points[..2], &points[3..]].concat());
        let [before, after] = plot.lines("curve", 3)[..] else { panic!("not two pieces") };
        plot.assert_at(scale, before, &points[..2]);
        plot.assert_at(scale, after, &points[3..]);
    }
}

#[test]
fn whiskers_reach_the_finite_ends_of_a_spread_and_end_in_a_cap() {
    let series = Series {
        legend: entry("curve", Role::Primary),
        points: vec![(1.0, 10.0), (2.0, 20.0), (4.0, 30.0)],
        spread: vec![(1.0, 1000.0), (20.0, 20.0), (5.0, f64::INFINITY)],
    };
    let plot = read(line_chart(Scale::Log, vec![series]));
    let whiskers = plot.lines("curve", 1);
    let ends = Vec::from_iter(whiskers.iter().map(|whisker| whisker[1]));
    plot.assert_at(Scale::Log, &ends, &[(1.0, 1.0), (1.0, 1000.0), (4.0, 5.0)]);
    for whisker in whiskers {
        let &[_, (x, y), left, right] = whisker else { panic!("{whisker:?}") };
        assert!(left.0 < x && left.0 + right.0 == 2 * x && [left.1, right.1] == [y, y]);
    }
}

#[test]
fn long_curves_have_few_markers_and_take_turns_with_them() {
    let diagonal = |count: u32| Vec::from_iter((0..count).map(|at| (at.into(), at.into())));
    let series = |label, count| Series::new(entry(label, Role::Primary), diagonal(count));
    assert_eq!(read(line_chart(Scale::Linear, vec![series("a", 12)])).markers("a").len(), 12);
    let plot = read(line_chart(Scale::Linear, vec![series("a", 20), series("b", 20)]));
    for (name, first) in [("a", 0), ("b", 1)] {
        let every_fourth = Vec::from_iter(diagonal(20).into_iter().skip(first).step_by(4));
        plot.assert_at(Scale::Linear, &plot.markers(name), &every_fourth);
    }
}

#[test]
fn only_a_primary_series_is_solid_and_a_reference_has_no_markers() {
    let roles = [("a", Role::Primary), ("b", Role::Secondary), ("c", Role::Reference)];
    let level = |((label, role), y)| Series::new(entry(label, role), vec![(0.0, y), (1.0, y)]);
    let series = roles.into_iter().zip([1.0, 2.0, 3.0]).map(level).collect();
    let plot = read(line_chart(Scale::Linear, series));
    assert_eq!(["a", "b", "c"].map(|name| plot.markers(name).len()), [2, 2, 0]);
    assert_eq!(["a", "b", "c"].map(|name| plot.lines(name, 3).len()), [1, 0, 0]);
    assert!(plot.lines("b", 2).len() > 10 && plot.lines("c", 2).len() > 10);
}

fn heat_map(tiles: Vec<((usize, usize), f64)>) -> Option<Figure> {
    HeatMap { title: "Tiles".to_owned(), tiles, framed: vec![(2, 5)] }.render("f")
}

#[test]
fn a_heat_map_has_each_value_in_its_row_and_column_and_the_lower_ones_lighter() {
    let ascending = [((2, 5), 0.1), ((1, 9), 0.2), ((3, 7), 0.3), ((1, 5), 0.4), ((2, 9), 900.0)];
    let plot = read(heat_map(ascending.to_vec()));
    let [frame] = plot.lines_in("#D55E00", 3)[..] else { panic!("not one frame") };
    let mut lighter = [u8::MAX; 3];
    for ((degree, nodes), value) in ascending {
        let label = plot.label(&value.to_string());
        let (column, row) =
            (plot.label(&nodes.to_string()), plot.label(&format!("degree {degree}")));
        assert_eq!(label.at, (column.at.0, row.at.1));
        assert_eq!(Rectangle::around(frame).holds(label.at), (degree, nodes) == (2, 5));
        let fill = plot.fill_at(label.at);
        assert!(fill[..2].iter().zip(lighter).all(|(own, lighter)| *own < lighter), "{value}");
        lighter = fill;
    }
    assert_eq!(["0.1", "900"].map(|text| plot.label(text).colour.as_str()), ["#000000", "#FFFFFF"]);
}

#[test]
fn the_numbers_of_a_wide_heat_map_shrink_to_fit_their_tiles() {
    read(heat_map((1000..1020).map(|nodes| ((1, nodes), 1.1e-5)).collect()));
}

fn raster(values: [f64; 4]) -> Plot {
    let axes = &["x1".to_owned(), "y".to_owned()];
    read(Some(Raster { title: "Colours".to_owned(), axes, side: 2, values: &values }.render("f")))
}

#[test]
fn a_raster_is_blue_below_zero_and_red_above_as_its_colour_bar_says() {
    let plot = raster([-8.0, 0.0, 4.0, 8.0]);
    // Each number stands on both axes: first below the square, and then to its left.
    let ticks = |text: &str| {
        let mut both = plot.labels().iter().filter(|label| label.text == text);
        (both.next().unwrap().at.0, both.next().unwrap().at.1)
    };
    let ((left, low), (right, high)) = (ticks("0.25"), ticks("0.75"));
    assert!(left < right && high < low);
    let fills = [(left, low), (left, high), (right, low), (right, high)].map(|at| plot.fill_at(at));
    let (blue, white, half_red, red) = ([0, 84, 158], [255; 3], [223, 161, 128], [190, 66, 0]);
    assert_eq!(fills, [blue, white, half_red, red]);
    for (text, fill) in ["-8", "0", "4", "8"].into_iter().zip(fills) {
        let (x, y) = plot.label(text).at;
        assert_eq!(plot.fill_at((x - BODY.width(text) / 2 - 20, y)), fill, "{text}");
    }
}

#[test]
fn a_colour_bar_has_only_the_signs_that_occur() {
    let without_bar = raster([0.0; 4]).labels().len();
    let bar = |values| {
        Vec::from_iter(raster(values).labels()[without_bar..].iter().map(|it| it.text.clone()))
    };
    assert_eq!(bar([0.0, 1.0, 6.0, 6.0]), ["0", "3", "6"]);
    assert_eq!(bar([0.0, 1.0, -6.0, 2.0]), ["-6", "-3", "0", "3", "6"]);
}

fn groups() -> Vec<LegendEntry> {
    ["a", "b", "c"].map(|label| entry(label, Role::Primary)).to_vec()
}

fn strip_plot(level: Option<f64>, rows: Vec<(String, Vec<Dot>)>) -> Option<Figure> {
    let (title, axis) = ("Dots".to_owned(), ("x", Scale::Log));
    StripPlot { title, axis, level, groups: groups(), rows }.render("f")
}

fn dot(group: usize, value: f64) -> Dot {
    Dot { group, value, spread: None }
}

#[test]
fn a_strip_plot_has_each_dot_at_its_value_and_under_its_row_s_label() {
    let with_spread = Dot { spread: Some((2.0, 900.0)), ..dot(2, 40.0) };
    let rows = vec![
        ("A long label. ".repeat(7), vec![dot(0, 3.0), with_spread]),
        ("Second".to_owned(), vec![dot(0, 500.0)]),
    ];
    let plot = read(strip_plot(Some(0.1), rows));
    assert_eq!(plot.legend(), ["a", "c"]);
    plot.assert_dots("a", &[3.0, 500.0]);
    plot.assert_dots("c", &[40.0]);
    let (dots, second) = (plot.markers("a"), plot.label("Second").at.1);
    assert!(dots[0].1 < second && second < dots[1].1);
    let spread = plot.lines("c", 1)[0];
    assert!(plot.is_at_x(Scale::Log, spread[0], 2.0) && plot.is_at_x(Scale::Log, spread[1], 900.0));
    let levels = plot.lines_in("#000000", 2);
    assert_eq!(levels.len(), 2);
    for (level, dot) in levels.into_iter().zip(dots) {
        assert!(
            plot.is_at_x(Scale::Log, level[0], 0.1) && level[0].1 < dot.1 && dot.1 < level[1].1
        );
    }
}

#[test]
fn dots_beyond_the_axis_are_drawn_at_its_ends() {
    let dots = [0.0, 1.0, 10.0, f64::INFINITY].map(|value| dot(0, value)).to_vec();
    let plot = read(strip_plot(None, vec![("Row".to_owned(), dots)]));
    assert!(plot.markers("a").is_sorted_by(|a, b| a.0 < b.0) && plot.markers("a").len() == 4);
}

fn unit_chart(rows: &[(&str, Vec<usize>)]) -> Option<Figure> {
    let rows = rows.iter().map(|(label, items)| (label.to_string(), items.clone())).collect();
    UnitChart { title: "Items".to_owned(), groups: groups(), rows }.render("f")
}

#[test]
fn a_unit_chart_has_a_marker_for_each_item_and_wraps_a_long_row() {
    let rows = [("First", vec![0; 43]), ("Empty", vec![]), ("Last", vec![1, 2, 2])];
    let plot = read(unit_chart(&rows));
    assert_eq!(["a", "b", "c"].map(|name| plot.markers(name).len()), [43, 1, 2]);
    let [first, last] = ["First", "Last"].map(|text| plot.label(text).at.1);
    assert!(plot.markers("a").iter().all(|at| first < at.1 && at.1 < last));
    assert!(plot.markers("c").iter().all(|at| last < at.1));
    // Every row's markers stand equally far under its label.
    assert_eq!(plot.markers("a")[0].1 - first, plot.markers("b")[0].1 - last);
    assert!(plot.labels().iter().all(|label| label.text != "Empty"));
}

#[test]
fn a_plot_with_nothing_to_show_is_left_out() {
    let row = |dots| vec![("Row".to_owned(), dots)];
    let empty = [
        line_chart(Scale::Log, vec![Series::new(entry("a", Role::Primary), vec![(1.0, 0.0)])]),
        heat_map(Vec::new()),
        strip_plot(Some(1.0), row(Vec::new())),
        strip_plot(None, row(vec![dot(0, 0.0)])),
        unit_chart(&[("Row", Vec::new())]),
    ];
    assert!(empty.iter().all(Option::is_none));
}
