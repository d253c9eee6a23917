//! Which methods a line plot draws, and the legend entry of each.
//!
//! Methods fall into two groups: those under study, drawn as heavy lines, and the baselines, drawn dashed.

use crate::report::chart::{LegendEntry, Role, hue};
use crate::report::sweep::scoring::case::{Case, is_baseline};
use crate::report::sweep::scoring::entry::{Entry, best};
use crate::report::sweep::scoring::statistics::distinct;
use crate::report::text::and_listed;
use crate::rule::Side;
use crate::sweep::{Cell, Method};

/// The most curves in one plot. More would be unreadable, so the other methods appear only in the table.
const MAX_CURVES: usize = 8;
/// The most curves from one group. A plot of baselines alone may use all of [`MAX_CURVES`].
const MAX_PER_GROUP: usize = 5;

/// Fixed colours, so that a common method is recognised from one plot to the next.
const HUES: [(&str, usize); 18] = [
    ("ppi-gd", hue::VERMILION),
    ("ppi-lbfgs", hue::WINE),
    ("ppi-gd-nesterov", hue::AMBER),
    ("ppi-gd-momentum", hue::PINK),
    ("moments-lbfgs", hue::BLUE),
    ("moments-gd", hue::SKY),
    ("auto", hue::VIOLET),
    ("certified", hue::NAVY),
    ("gd", hue::BLACK),
    ("lbfgs", hue::GREY),
    ("centroids-lbfgs", hue::GREEN),
    ("asgd", hue::MUTED),
    ("sgd", hue::MUTED + 1),
    ("msgd", hue::MUTED + 2),
    ("svrg", hue::MUTED + 3),
    ("msvrg", hue::MUTED + 4),
    ("saga", hue::MUTED + 5),
    ("lpi-gd", hue::MUTED + 6),
];

/// A label that is not in [`HUES`], such as `ppi-gd, l=2 m=5`, gets any colour that is free.
pub(super) fn legend_entry(cell: &Cell<'_>) -> LegendEntry {
    let role = if is_baseline(cell.method) { Role::Secondary } else { Role::Primary };
    let hue = HUES.iter().find(|(name, _)| *name == cell.label).map(|(_, hue)| *hue);
    LegendEntry { label: cell.label.clone(), role, hue }
}

/// The methods that one plot draws.
pub(super) struct SeriesSelection<'a> {
    /// In the legend's order: the methods under study, then the baselines.
    pub(super) drawn: Vec<&'a Cell<'a>>,
    /// The labels of the methods that did not fit.
    left_out: Vec<&'a str>,
}

/// One group (the baselines, or else the methods under study), best first.
///
/// Methods that are the best of their group in some case come first, and are paired with `true`.
/// After that, the order is by the sum of a method's ranks over the cases. A failure ranks last.
fn ranked<'a>(
    contenders: &[&'a Cell<'a>],
    cases: &[&Case<'_>],
    baselines: bool,
) -> Vec<(bool, &'a Cell<'a>)> {
    let in_group = |method: Method| is_baseline(method) == baselines;
    let leaders = cases.iter().filter_map(|case| best(case.among(in_group)));
    let leaders: Vec<_> = leaders.filter(|it| !it.has_failed).map(Entry::label).collect();
    let rank = |cell: &Cell<'_>, case: &Case<'_>| match case
        .entry(&cell.label)
        .and_then(Entry::reached)
    {
        Some(own) => case.entries.iter().filter_map(Entry::reached).filter(|&it| it < own).count(),
        None => contenders.len(),
    };
    let group = contenders.iter().filter(|cell| in_group(cell.method));
    let with_rank = |&cell: &&'a Cell<'a>| {
        let rank_sum: usize = cases.iter().map(|case| rank(cell, case)).sum();
        (leaders.contains(&cell.label.as_str()), rank_sum, cell)
    };
    let mut group: Vec<_> = group.map(with_rank).collect();
    group.sort_by_key(|&(leads, rank_sum, _)| (!leads, rank_sum));
    group.into_iter().map(|(leads, _, cell)| (leads, cell)).collect()
}

impl<'a> SeriesSelection<'a> {
    /// Picks the methods under study first, and leaves room for up to half a plot of baselines.
    ///
    /// Of the methods under study, the best of each family is taken before any other. Of the baselines,
    /// those that are best in some case come first, then GD and L-BFGS, and then the rest by rank.
    pub(super) fn of(contenders: &[&'a Cell<'a>], cases: &[&Case<'_>]) -> Self {
        let [studied, rivals] = [false, true].map(|baselines| ranked(contenders, cases, baselines));
        // A user's method, PPI-GD itself, any on the paper's grid, our tuned ones, and those that stop themselves.
        let families: [fn(Method) -> bool; 5] = [
            |method| method.side() == Side::Own,
            |method| method.is("ppi-gd"),
            |method| method.side() == Side::Paper,
            |method| method.side() == Side::Extension && !method.stops_itself(),
            Method::stops_itself,
        ];
        let label = |(_, cell): &(bool, &'a Cell<'a>)| cell.label.as_str();
        let leaders =
            families.iter().filter_map(|is_of| studied.iter().find(|it| is_of(it.1.method)));
        // Timed curves start together and cross, which makes them harder to read. So a crowded timed plot
        // drops the variants that are not the best of their family, but keeps sizes such as `ppi-gd, l=2 m=5`.
        let is_crowded =
            contenders.len() > MAX_CURVES && cases.iter().all(|case| case.point.is_none());
        let others = studied.iter().filter(|it| !is_crowded || !it.1.method.is(&it.1.label));
        let mut wanted = distinct(leaders.chain(others).map(label));
        wanted.truncate(MAX_PER_GROUP.min(MAX_CURVES - rivals.len().min(MAX_CURVES / 2)));
        let plain = rivals.iter().filter(|it| it.1.method.is("gd") || it.1.method.is("lbfgs"));
        let room = MAX_CURVES
            .min(wanted.len() + if wanted.is_empty() { MAX_CURVES } else { MAX_PER_GROUP });
        let leaders = rivals.iter().filter(|it| it.0).chain(plain);
        wanted.extend(distinct(leaders.chain(&rivals).map(label)));
        wanted.truncate(room);
        let (mut drawn, left_out): (Vec<&Cell<'_>>, Vec<&Cell<'_>>) =
            contenders.iter().partition(|cell| wanted.contains(&cell.label.as_str()));
        drawn.sort_by_key(|cell| is_baseline(cell.method));
        Self { drawn, left_out: left_out.into_iter().map(|cell| cell.label.as_str()).collect() }
    }

    /// The start of the plot's caption: what the line styles mean, and which methods are left out.
    /// It ends in a space unless it is empty.
    pub(super) fn note(&self) -> String {
        let has = |baseline| self.drawn.iter().any(|cell| is_baseline(cell.method) == baseline);
        let roles = if has(true) && has(false) {
            "Heavy lines are the methods under study, and dashed ones the baselines. "
        } else {
            ""
        };
        match self.left_out.len() {
            0 => roles.to_owned(),
            1..=MAX_CURVES => format!("{roles}Left to the table: {}. ", and_listed(&self.left_out)),
            more => format!("{roles}Another {more} are left to the table. "),
        }
    }
}
