//! The tables and plots of a workload whose methods all get the same time.

use super::legend::{SeriesSelection, legend_entry};
use super::{cost, payoff, simulation};
use crate::report::block::Figure;
use crate::report::chart::{
    Dot, HeatMap, LegendEntry, LineChart, Role, Scale, Series, StripPlot, hue,
};
use crate::report::document::Document;
use crate::report::numbers::{counted, duration, roughly, significant};
use crate::report::sweep::prose::wording::{
    DAGGER_NOTE, best_setting, number_or_dash, reference_name, setting, table_cell,
};
use crate::report::sweep::scoring::case::{Case, is_baseline};
use crate::report::sweep::scoring::curves;
use crate::report::sweep::scoring::entry::{Entry, Score, best};
use crate::report::sweep::scoring::section::{OVERVIEW, Section, runs};
use crate::report::sweep::scoring::statistics::{distinct, median};
use crate::report::table::Table;
use crate::report::text::Text;
use crate::rule::Side;
use crate::sweep::{Cell, Method, Run, Sample, Status};

/// The label of a plot's x axis, and how to read x from a sample.
type XAxis = (&'static str, fn(&Sample) -> f64);

const SECONDS: XAxis = ("seconds", |sample| sample.seconds);
const CALLS: XAxis = ("oracle calls", |sample| sample.calls as f64);

/// The plot of simulation errors ends at this many times their median.
const CEILING: f64 = 4.0;

/// What the excess risk is measured from, such as "the optimum". `None` if that is unknown.
fn reference(section: &Section<'_>) -> Option<&'static str> {
    reference_name(section.workload, section.cases[0].entries.first()?.run)
}

fn excess_risk_name(section: &Section<'_>) -> &'static str {
    match reference(section) {
        Some("the Bayes risk") => "risk above the Bayes risk",
        Some("the optimum") => "risk above the optimum",
        Some(_) => "risk above a local minimum",
        None => "risk",
    }
}

/// Lower values are drawn at this one, since a log scale cannot show 0.
fn floor(section: &Section<'_>) -> f64 {
    reference(section).map_or(f64::NEG_INFINITY, |_| curves::floor(section.workload))
}

/// The median curve of each selected method. `cases[i]` holds the scores at the runs' sample `i`.
fn lines(
    section: &Section<'_>,
    selection: &SeriesSelection<'_>,
    x_axis: XAxis,
    cases: &[Case<'_>],
    floor: f64,
) -> Vec<Series> {
    let line = |cell: &&Cell<'_>| {
        let own = section.cells.iter().find(|(other, _)| other.label == cell.label);
        let runs = own.map_or(&[][..], |(_, result)| runs(result));
        let point = |(index, case): (usize, &Case<'_>)| {
            let x = median(
                runs.iter().map(|run| run.samples.get(index).map_or(f64::INFINITY, x_axis.1)),
            )?;
            let Entry { value, spread: (low, high), .. } = case.entry(&cell.label)?;
            Some(((x, value.max(floor)), (low.max(floor), high.max(floor))))
        };
        let mut points: Vec<_> = cases.iter().enumerate().filter_map(point).collect();
        // A run that has stopped repeats its last sample.
        points.dedup();
        let (points, spread) = points.into_iter().unzip();
        Series { legend: legend_entry(cell), points, spread }
    };
    selection.drawn.iter().map(line).collect()
}

fn risk_plot(section: &Section<'_>, topic: &str, x_axis: XAxis) -> Option<Figure> {
    let selection = SeriesSelection::of(&section.contenders(), &[&section.cases[0]]);
    let cases: Vec<_> = (0..section.due().len()).map(|index| section.by_sample(index)).collect();
    let (floor, against) = (floor(section), if topic == "time" { topic } else { x_axis.0 });
    let series = lines(section, &selection, x_axis, &cases, floor);
    let is_floored = series.iter().flat_map(|it| &it.spread).any(|&(low, _)| low <= floor);
    let floored = is_floored.then(|| format!(" Anything lower than {floor:e} is drawn there."));
    let title = format!("{}: lowest risk so far, against {against}", section.workload.name);
    let chart = LineChart {
        title,
        x: (x_axis.0, Scale::Log),
        y: (excess_risk_name(section), Scale::Log),
        series,
    };
    let caption = format!(
        "{}Curves are medians, and whiskers span the seeds.{}",
        selection.note(),
        floored.unwrap_or_default()
    );
    Some(chart.render(&section.file(topic))?.captioned(caption))
}

fn simulation_plot(section: &Section<'_>, linear: f64) -> Option<Figure> {
    let selection = SeriesSelection::of(&section.contenders(), &[&simulation::at_the_end(section)]);
    let due = section.due();
    let at = |index: usize| {
        section.rescored(|run| Score::of(run.samples.get(index).and_then(|it| it.rmse)))
    };
    let mut series =
        lines(section, &selection, SECONDS, &Vec::from_iter((0..due.len()).map(at)), 0.0);
    // A simulation that blows up would take the whole axis.
    let errors = series.iter().flat_map(|series| &series.points).map(|point| point.1);
    let ceiling = CEILING * median(errors.filter(|error| error.is_finite())).unwrap_or(linear);
    let mut is_cut = false;
    for series in &mut series {
        series.spread.clear();
        for point in series.points.iter_mut().filter(|point| point.1 > ceiling) {
            (point.1, is_cut) = (f64::INFINITY, true);
        }
    }
    let level = due.iter().map(|&time| (time, linear)).collect();
    series.push(Series::new(LegendEntry::new("linear model", Role::Reference, hue::BLUE), level));
    let title = format!("{}: free-run error against time", section.workload.name);
    let chart = LineChart { title, x: (SECONDS.0, Scale::Log), y: ("RMSE", Scale::Log), series };
    let caption = selection.note()
        + "Curves are medians over the seeds. To beat the linear model, one must end below its level line.";
    let cut = is_cut.then(|| {
        format!(" A curve has a gap where its error is above {}.", significant(ceiling, 2))
    });
    let caption = caption + &cut.unwrap_or_default();
    Some(chart.render(&section.file("simulation"))?.captioned(caption))
}

/// The result on each grid, for the first method whose grids are reported separately. `None` if they all have one degree.
fn heat_map(section: &Section<'_>) -> Option<Figure> {
    let case = &section.cases[0];
    let method = case
        .among(Method::interpolates)
        .next()
        .filter(|_| section.workload.search.separate.is_some())?
        .method();
    let own = || case.among(|it| it == method).filter(|entry| !entry.has_failed);
    let tiles: Vec<_> = own().filter_map(|it| Some((it.run.setting.grid?, it.value))).collect();
    tiles.iter().find(|((degree, _), _)| *degree != tiles[0].0.0)?;
    let first = best(own())?;
    let framed =
        own().filter(|it| it.ties_with(first)).filter_map(|it| it.run.setting.grid).collect();
    let title = format!(
        "{}: {method}'s lowest {} on each grid",
        section.workload.name,
        excess_risk_name(section)
    );
    Some(HeatMap { title, tiles, framed }.render(&section.file("grids"))?.captioned(
        "Lighter is lower, in the median over the seeds. The best grid has a frame, and so has each one whose range over the seeds overlaps its own.",
    ))
}

/// The table of results, from the best method to the worst.
fn outcomes(section: &Section<'_>) -> Table {
    let (case, marks) = (&section.cases[0], &section.workload.timing.marks);
    let (has_reference, early) =
        (reference(section).is_some(), Vec::from_iter(marks.iter().map(|&it| section.by_mark(it))));
    let first = [format!("lowest {}", excess_risk_name(section))]
        .into_iter()
        .chain(marks.iter().map(|mark| format!("by {mark} s")));
    let rest = has_reference.then_some("the risk itself").into_iter().chain([
        "calls",
        "ns a call",
        "time to build",
        "seeds diverged",
    ]);
    let mut table = Table::labelled("method", first.chain(rest.map(str::to_owned)));
    let mut cells: Vec<_> = section
        .cells
        .iter()
        .map(|(cell, result)| (case.entry(&cell.label), cell, runs(result)))
        .collect();
    let order = |entry: Option<&Entry<'_>>| entry.map_or(f64::INFINITY, |it| it.value);
    cells.sort_by(|a, b| order(a.0).total_cmp(&order(b.0)));
    let digits = if has_reference { 2 } else { 3 };
    for (entry, cell, runs) in cells {
        let middle = |of: fn(&Run) -> Option<f64>| median(runs.iter().filter_map(of));
        let lowest = entry.map_or_else(
            || "missing".into(),
            |it| table_cell(case, it, &|value| significant(value, digits)),
        );
        let by_marks = early
            .iter()
            .map(|case| number_or_dash(case.entry(&cell.label).map(|it| it.value), digits));
        let risk = has_reference.then(|| number_or_dash(middle(|run| run.risk), 4));
        let rest = [
            middle(|run| Some(run.calls as f64)).map(roughly),
            middle(|run| run.samples.last().map(|last| 1e9 * last.seconds / last.calls as f64))
                .map(roughly),
            middle(|run| run.rule_seconds).map(duration),
            entry.map(|_| {
                runs.iter().filter(|run| run.status == Status::Diverged).count().to_string()
            }),
        ];
        let rest =
            by_marks.chain(risk).chain(rest.map(|text| text.unwrap_or_else(|| "-".to_owned())));
        let label = if is_baseline(cell.method) {
            Text::from(&cell.label)
        } else {
            Text::strong(&cell.label)
        };
        table.styled_row(label, [lowest].into_iter().chain(rest.map(Text::from)));
    }
    table
}

fn tuning(document: &mut Document, section: &Section<'_>) {
    let mut table = Table::new(["method", "setting (points an iteration)"]);
    section.cases[0].entries.iter().for_each(|it| table.styled_row(it.label(), [best_setting(it)]));
    document.fold("The settings that did best", |document| document.table(table));
    let mut table = Table::new([
        "method",
        "setting (points an iteration)",
        &format!("lowest {}", excess_risk_name(section)),
    ]);
    for (cell, result) in section.cells {
        for trial in result.iter().flat_map(|result| &result.trials) {
            let lowest = match trial.status {
                Status::Diverged => trial.status.name().to_owned(),
                _ => number_or_dash(
                    trial.risk.map(|risk| curves::excess_risk(section.workload, trial, risk)),
                    3,
                ),
            };
            table.labelled_row(&cell.label, [setting(cell.method, trial, &cell.settings), lowest]);
        }
    }
    document.fold("Every tuning run", |document| document.table(table));
}

/// Sentences on the number of seeds, the time of a run, and the tuning.
pub(crate) fn terms(section: &Section<'_>) -> String {
    let (workload, seconds) =
        (section.workload, section.workload.timing.seconds.unwrap_or_default());
    let tuning = section.cells.iter().any(|(cell, _)| cell.settings.len() > 1).then(|| {
        let seconds = workload.timing.tuning_seconds.unwrap_or(seconds);
        format!(
            " Each setting was first tried for {seconds} s on seed {}, which is not reported.",
            workload.search.seed
        )
    });
    format!(
        "Medians over {}, of {seconds} s a run.{}",
        counted(workload.search.seeds as usize, "seed"),
        tuning.unwrap_or_default()
    )
}

pub(crate) fn write(document: &mut Document, section: &Section<'_>) {
    if let Some(linear) = simulation::linear_error(section) {
        document.subheading("Simulation");
        document.figure(simulation_plot(section, linear));
        simulation::table(document, section);
        document.subheading("Training risk");
    }
    document.figure(heat_map(section));
    document.figure(risk_plot(section, "time", SECONDS));
    let results = |document: &mut Document| {
        document.table(outcomes(section));
        document.paragraph(format!(
            "The lowest value is in bold, with those that tie, and so are the names of the methods under study. \
             Brackets hold the best and the worst seed. {DAGGER_NOTE}"
        ));
    };
    if section.unfolds_results() {
        results(document);
    } else {
        document.fold("The results of every method", results);
    }
    document.fold("Against oracle calls", |document| {
        document.figure(risk_plot(section, "calls", CALLS))
    });
    if !section.is_alone {
        let table = cost::table(payoff::costs(section).iter().collect());
        document.fold("The time to build each rule", |document| document.table(table));
    }
    tuning(document, section);
}

/// A row for each workload, with the lowest risk of the best method of each group.
pub(crate) fn overview(sections: &[Section<'_>]) -> Option<Figure> {
    type Group = (&'static str, Role, usize, fn(Method) -> bool);
    let groups: [Group; 4] = [
        ("ppi-gd", Role::Primary, hue::VERMILION, |it| it.is("ppi-gd")),
        ("best variant", Role::Primary, hue::WINE, |it| {
            it.side() == Side::Paper && !it.is("ppi-gd")
        }),
        ("best of our extension", Role::Primary, hue::BLUE, |it| it.side() == Side::Extension),
        ("best baseline", Role::Secondary, hue::BLACK, is_baseline),
    ];
    let row = |section: &Section<'_>| {
        let leaders = groups
            .iter()
            .map(|group| best(section.cases[0].among(group.3)).filter(|it| !it.has_failed));
        let leaders: Vec<_> =
            leaders.enumerate().filter_map(|(group, first)| Some((group, first?))).collect();
        let dot = |&(group, &Entry { value, spread: (low, high), .. }): &(usize, &Entry<'_>)| {
            let [value, low, high] = [value, low, high].map(|it| it.max(floor(section)));
            Dot { group, value, spread: Some((low, high)) }
        };
        let names = leaders.iter().filter(|(group, _)| *group > 0).map(|(_, first)| first.label());
        let names = Some(Vec::from_iter(names).join(", ")).filter(|names| !names.is_empty());
        let label =
            section.workload.name.clone() + &names.map(|it| format!(" ({it})")).unwrap_or_default();
        (label, leaders.iter().map(dot).collect())
    };
    let known = sections.iter().filter(|section| !section.cases[0].entries.is_empty());
    let axis = match distinct(known.clone().map(excess_risk_name))[..] {
        [name] => name,
        _ if known.clone().all(|section| reference(section).is_some()) => {
            "risk above the Bayes risk or the optimum"
        }
        _ => "risk, less the Bayes risk or optimum where that is known",
    };
    let plot = StripPlot {
        title: "The lowest risk in equal time".to_owned(),
        axis: (axis, Scale::Log),
        level: None,
        groups: groups
            .iter()
            .map(|&(label, role, hue, _)| LegendEntry::new(label, role, hue))
            .collect(),
        rows: known.map(row).collect(),
    };
    let floors = distinct(
        sections.iter().map(floor).filter(|it| it.is_finite()).map(|it| format!("{it:e}")),
    );
    let floors = (!floors.is_empty())
        .then(|| format!(" Values stop at {}, as in each workload's plot.", floors.join(" or ")));
    Some(plot.render(OVERVIEW)?.captioned(format!(
        "Further left is better. Marks are medians and lines span the seeds. Brackets name the best of each kind, in the legend's order.{}",
        floors.unwrap_or_default()
    )))
}
