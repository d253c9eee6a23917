//! The picture of a function's interpolation error.

use crate::bounds::check::{Measured, Picture};
use crate::report::block::Figure;
use crate::report::chart::{LegendEntry, LineChart, Raster, Role, Scale, Series, hue};

const FILE: &str = "error";

/// A curve for a function of one variable, and a raster for two. `axes` names the variables.
pub(super) fn plot(picture: &Picture, grid: &Measured, axes: &[String; 2]) -> Option<Figure> {
    let (title, caption) = if picture.signed {
        ("The interpolant less the function", "These are samples. The error is 0 at every node.")
    } else {
        (
            "The largest error on each patch",
            "The cells are too fine to draw, so these are samples of the error's size on the patch at each point.",
        )
    };
    let Picture { side, ref values, .. } = *picture;
    let figure = if values.len() == side {
        curve(title, picture, grid, if axes[0] == "y" { "y" } else { "x1" }).render(FILE)?
    } else {
        Raster { title: title.to_owned(), axes, side, values }.render(FILE)
    };
    Some(figure.captioned(caption))
}

/// An axis cannot compute its ticks near the limits of `f64`. So tiny values become 0, and huge ones NaN, which a plot leaves out.
fn drawable(value: f64) -> f64 {
    match value.abs() {
        ..1e-290 => 0.0,
        ..1e305 => value,
        _ => f64::NAN,
    }
}

fn curve(title: &str, picture: &Picture, grid: &Measured, axis: &'static str) -> LineChart {
    let point = |(step, error): (usize, &f64)| {
        ((step as f64 + 0.5) / picture.side as f64, drawable(*error))
    };
    let points = picture.values.iter().enumerate().map(point).collect();
    let (upper, mut levels) = (drawable(grid.error.upper), Vec::new());
    for level in [upper, if picture.signed { -upper } else { 0.0 }] {
        levels.extend([(0.0, level), (1.0, level), (f64::NAN, f64::NAN)]);
    }
    LineChart {
        title: title.to_owned(),
        x: (axis, Scale::Linear),
        y: ("error", Scale::Linear),
        series: vec![
            Series::new(LegendEntry::new("error", Role::Primary, hue::VERMILION), points),
            Series::new(
                LegendEntry::new("proved to lie between", Role::Reference, hue::BLACK),
                levels,
            ),
        ],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Enclosure;
    use crate::report::chart::read_back::Plot;

    #[test]
    fn only_what_an_axis_can_hold_is_drawn() {
        assert_eq!([-9e-291, -1e-290, 3.5, -9e304].map(drawable), [0.0, -1e-290, 3.5, -9e304]);
        assert!(drawable(-1e305).is_nan());
    }

    #[test]
    fn a_curve_has_its_samples_at_the_middles_of_their_steps_and_between_the_proved_levels() {
        let error = Enclosure { lower: 2.0, upper: 3.0 };
        let grid = Measured { cells: 1, error, worst_near: None, bounds: None, undecided: 0 };
        for (signed, lowest) in [(true, -3.0), (false, 0.0)] {
            let picture = Picture { side: 2, values: vec![1.0, 2.0], signed };
            let figure = plot(&picture, &grid, &["y".to_owned(), "x2".to_owned()]).unwrap();
            let plot = Plot::read(&figure.svg);
            plot.label("y");
            plot.assert_at(Scale::Linear, &plot.markers("error"), &[(0.25, 1.0), (0.75, 2.0)]);
            let dashes = plot.lines("proved to lie between", 2);
            assert!(plot.is_at_y(Scale::Linear, dashes[0][0], 3.0));
            assert!(plot.is_at_y(Scale::Linear, dashes.last().unwrap()[0], lowest));
        }
    }
}
