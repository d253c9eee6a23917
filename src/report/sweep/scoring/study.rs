//! A study varies one of epsilon, n and the dimension, and holds the others at the [focus](Section::focus). Each gets a plot.

use super::case::Point;
use super::section::Section;
use crate::report::numbers::grouped;

pub(crate) struct Study {
    /// The end of the plot's file name.
    pub(crate) topic: &'static str,
    /// What varies, in words.
    pub(crate) against: &'static str,
    /// The values that are held, as in `n = 1,000, d = 3`.
    pub(crate) fixed: String,
    pub(crate) axis: &'static str,
    pub(crate) x: fn(Point) -> f64,
    pub(crate) heading: fn(Point) -> String,
    pub(crate) points: Vec<Point>,
}

/// A study for each quantity that has several values. If none has, there is still the one against accuracy.
pub(crate) fn studies(section: &Section<'_>) -> Vec<Study> {
    let (workload, focus) = (section.workload, section.focus());
    let (n, dim, epsilon) = (grouped(focus.n), focus.dim, focus.epsilon);
    let has_sizes = workload.data.n.len().max(workload.data.dim.len()) > 1;
    let of_accuracy = (workload.accuracy.epsilon.len() > 1 || !has_sizes).then(|| Study {
        topic: "epsilon",
        against: "accuracy",
        fixed: format!("n = {n}, d = {dim}"),
        axis: "1 / epsilon",
        x: |point| 1.0 / point.epsilon,
        heading: |point| format!("{:e}", point.epsilon),
        points: section.along_epsilon(),
    });
    let of_rows = (workload.data.n.len() > 1).then(|| Study {
        topic: "n",
        against: "n",
        fixed: format!("epsilon = {epsilon:e}, d = {dim}"),
        axis: "rows n",
        x: |point| point.n as f64,
        heading: |point| format!("n = {}", grouped(point.n)),
        points: section.along_n(epsilon),
    });
    let of_dimension = (workload.data.dim.len() > 1).then(|| Study {
        topic: "dimension",
        against: "dimension",
        fixed: format!("epsilon = {epsilon:e}, n = {n}"),
        axis: "dimension d",
        x: |point| point.dim as f64,
        heading: |point| format!("d = {}", point.dim),
        points: workload.data.dim.iter().map(|&dim| Point { dim, ..focus }).collect(),
    });
    [of_accuracy, of_rows, of_dimension].into_iter().flatten().collect()
}
