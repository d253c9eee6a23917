//! Axes and lettering by hand, and the drawing of each kind of plot by its snapshot.

use std::fmt::Write;

use super::axis::Axis;
use super::font::{BODY, BOLD, TITLE};
use super::style::line_styles;
use super::{
    Dot, HeatMap, LegendEntry, LineChart, Raster, Role, Scale, Series, StripPlot, UnitChart, hue,
};
use crate::output::digest;
use crate::report::block::Figure;
use crate::report::tests::check;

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
fn a_text_is_as_wide_as_its_letters_in_its_face() {
    // Seven letters of 15 pixels an em.
    let widths = ["i", "t", "a", "7", "m", "%", "w", "A", "字"].map(|it| BODY.width(&it.repeat(7)));
    assert_eq!(widths, [36, 45, 68, 68, 105, 105, 89, 89, 137]);
    assert_eq!([BOLD.width("mmm"), TITLE.width("mmm")], [52, 55]);
    assert_eq!([BODY.line_height(), TITLE.line_height()], [21, 22]);
    assert_eq!(BODY.wrapped(" mmmmm ", 45), ["mmm", "mm"]);
    assert_eq!(BODY.wrapped("mm", 1), ["m", "m"]);
    assert_eq!(BODY.wrapped(&"m".repeat(30), 60).join(" "), "mmmm mmmm mmmm mmmm mmmm mm…");
}

fn entries(role: Role, count: usize) -> Vec<LegendEntry> {
    Vec::from_iter((0..count).map(|index| LegendEntry {
        label: format!("kind {index}"),
        role,
        hue: None,
    }))
}

#[test]
fn each_look_is_taken_in_its_turn() {
    let mut all =
        [entries(Role::Primary, 10), entries(Role::Secondary, 9), entries(Role::Reference, 3)]
            .concat();
    all.push(LegendEntry::new("", Role::Secondary, hue::BLUE));
    let line = |style: &super::style::LineStyle| {
        format!("{:?} {:?} {:?} {:?}\n", style.role, style.colour, style.dashes, style.shape)
    };
    check("chart", "looks", &line_styles(&all).iter().map(line).collect::<String>());
}

fn lines(scale: Scale, counts: &[usize]) -> Option<Figure> {
    let roles = [Role::Primary, Role::Secondary, Role::Reference].into_iter().cycle();
    let series = |(&count, role): (&usize, Role)| {
        // The third point of each curve is beyond the axis, and so is the top of its second whisker.
        let y = |at: usize| if at == 2 { f64::INFINITY } else { (3 + count + at * at) as f64 };
        let points = (0..count).map(|at| (1e5 * (at + 1) as f64, y(at))).collect();
        let spread = (0..count).map(|at| (y(at) - (at % 3) as f64, y(at + 1))).collect();
        Series { points, spread, legend: LegendEntry::new(format!("of {count}"), role, count % 8) }
    };
    let series = counts.iter().zip(roles).map(series).collect();
    LineChart { title: "Lines".to_owned(), x: ("x", scale), y: ("y", scale), series }.render("f")
}

fn heat_map(degrees: usize, nodes: usize) -> Option<Figure> {
    let tile =
        |at: usize| ((1 + at % degrees, 998 + at / degrees), (1 + at * 7 % 19) as f64 * 1.1e-5);
    let tiles = (0..degrees * nodes).map(tile).collect();
    HeatMap { title: "Tiles".to_owned(), tiles, framed: vec![(2, 999)] }.render("f")
}

fn raster(side: usize, values: &[f64]) -> Option<Figure> {
    let axes = &["x1".to_owned(), "y".to_owned()];
    Some(Raster { title: "Colours".to_owned(), axes, side, values }.render("f"))
}

fn strips(level: Option<f64>, values: &[f64]) -> Option<Figure> {
    let dot = |(at, &value): (usize, &f64)| Dot {
        group: at % 2 * 2,
        value,
        spread: (at == 1).then_some((value / 3.0, value * 5.0)),
    };
    let dots = Vec::from_iter(values.iter().enumerate().map(dot));
    let rows = vec![("A long label. ".repeat(7), dots.clone()), ("Short".to_owned(), dots)];
    let (axis, groups) = (("x", Scale::Log), entries(Role::Primary, 3));
    StripPlot { title: "Dots".to_owned(), axis, level, groups, rows }.render("f")
}

fn tally(counts: &[usize]) -> Option<Figure> {
    let row = |&count: &usize| ("Label ".repeat(count), (0..count).map(|at| at % 3).collect());
    let rows = counts.iter().map(row).collect();
    UnitChart { title: "A long title. ".repeat(6), groups: entries(Role::Primary, 7), rows }
        .render("f")
}

#[test]
fn a_plot_with_nothing_to_show_is_left_out() {
    let empty = [
        lines(Scale::Log, &[0]),
        heat_map(1, 0),
        strips(Some(1.0), &[]),
        strips(None, &[0.0]),
        tally(&[0]),
    ];
    assert!(empty.iter().all(Option::is_none));
}

#[test]
fn every_kind_of_plot_is_drawn_as_it_was() {
    let mut text = String::new();
    for (name, figure) in [
        ("lines, sparse and dense", lines(Scale::Linear, &[13, 14, 5, 31, 0, 1])),
        ("lines, on log scales", lines(Scale::Log, &[4, 22, 3])),
        ("tiles, narrow", heat_map(2, 20)),
        ("colours, of both signs", raster(3, &[0.0, 0.01, -3.0, 7.0, 7.0, 2.0, -7.0, 1.0, 1.0])),
        ("colours, of one sign", raster(2, &[0.0, 3e-5, 1e-5, 1e-5])),
        ("colours, all 0", raster(2, &[0.0; 4])),
        ("dots, with some beyond the axis", strips(Some(1.0), &[3.0, 40.0, 0.0, f64::INFINITY])),
        ("dots, without a level", strips(None, &[3.0])),
        ("markers, on several lines", tally(&[3, 0, 43])),
    ] {
        let svg = figure.unwrap().svg;
        roxmltree::Document::parse(&svg).unwrap();
        writeln!(text, "{name}: {} lines, {:.16}", svg.lines().count(), digest(svg.as_bytes()))
            .unwrap();
    }
    check("chart", "plots", &(text + &heat_map(2, 2).unwrap().svg));
}
