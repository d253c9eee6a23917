//! The lines through a workload's cases along which it is plotted: one thing varies, and the rest stay at the focus.

use super::case::Point;
use super::section::Section;
use crate::report::numbers::grouped;

pub(crate) struct Study {
    pub(crate) topic: &'static str,
    /// What varies, and where the rest stay.
    pub(crate) against: &'static str,
    pub(crate) fixed: String,
    pub(crate) axis: &'static str,
    pub(crate) x: fn(Point) -> f64,
    pub(crate) heading: fn(Point) -> String,
    pub(crate) points: Vec<Point>,
}

/// At least one.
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
