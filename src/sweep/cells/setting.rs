//! One choice of everything that is tuned.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setting {
    /// The degree, and the nodes on each continuous axis.
    pub(crate) grid: Option<(usize, usize)>,
    /// The initial step size: in units of `1 / L`, or absolute in a timed workload. It is 1 for a method without
    /// one.
    pub(crate) step: f64,
    pub(crate) momentum: Option<f64>,
    /// For a rule that has no grid: the degree, or 0 where it has none, and the most points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) points: Option<(usize, usize)>,
}

/// One thing that is tuned.
struct Hyperparameter {
    name: &'static str,
    value: fn(&Setting) -> Option<f64>,
    /// The least possible value, given the rest of the setting. For example, a grid needs `degree + 1` nodes.
    floor: fn(&Setting) -> f64,
    /// Whether it sets the size of the rule, and is not a parameter of the optimiser.
    is_size: bool,
    /// Whether, in these settings, it is determined by another hyperparameter, and so was not searched itself.
    is_dependent: fn(&[Setting]) -> bool,
}

const HYPERPARAMETERS: [Hyperparameter; 5] = [
    Hyperparameter {
        is_size: true,
        floor: |_| 1.0,
        is_dependent: has_one_degree_per_count,
        ..Hyperparameter::new("degree", |it| Some(it.size()?.0 as f64))
    },
    Hyperparameter {
        is_size: true,
        floor: |it| it.grid.map_or(0.0, |(degree, _)| degree as f64 + 1.0),
        ..Hyperparameter::new("nodes", |it| Some(it.grid?.1 as f64))
    },
    Hyperparameter {
        is_size: true,
        floor: |_| 2.0,
        ..Hyperparameter::new("points", |it| Some(it.points?.1 as f64))
    },
    Hyperparameter::new("step", |it| Some(it.step)),
    Hyperparameter::new("momentum", |it| it.momentum),
];

impl Hyperparameter {
    const fn new(name: &'static str, value: fn(&Setting) -> Option<f64>) -> Self {
        Self { name, value, floor: |_| 0.0, is_size: false, is_dependent: |_| false }
    }
}

/// Whether the settings give numbers of points, each with only one degree. The degree then follows from the
/// points.
fn has_one_degree_per_count(searched: &[Setting]) -> bool {
    let sizes = || searched.iter().filter_map(|it| it.points);
    let has_two = |own: (usize, usize)| sizes().any(|it| it.1 == own.1 && it.0 != own.0);
    sizes().next().is_some() && !sizes().any(has_two)
}

impl Setting {
    /// The degree and the count that its rule is asked for.
    pub(crate) fn size(&self) -> Option<(usize, usize)> {
        self.grid.or(self.points)
    }

    /// The values of this setting that lie at an edge of the search, such as "largest step". A wider search
    /// might do better there. A value that was not searched has no edge, and neither has the size of a rule that
    /// keeps every row.
    pub(crate) fn edges(&self, searched: &[Self], is_every_row: bool) -> Vec<String> {
        let edge = |parameter: &Hyperparameter| {
            let (own, tried) =
                ((parameter.value)(self)?, || searched.iter().filter_map(parameter.value));
            match (tried().any(|other| other < own), tried().any(|other| other > own)) {
                _ if parameter.is_size && is_every_row => None,
                (true, false) => Some(format!("largest {}", parameter.name)),
                (false, true) if own > (parameter.floor)(self) => {
                    Some(format!("smallest {}", parameter.name))
                }
                _ => None,
            }
        };
        HYPERPARAMETERS
            .iter()
            .filter(|parameter| !(parameter.is_dependent)(searched))
            .filter_map(edge)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_is_where_a_wider_search_could_go_on() {
        let setting = |grid, step| Setting { grid: Some(grid), step, momentum: None, points: None };
        let searched = [((1, 3), 1.0), ((2, 3), 2.0), ((2, 5), 4.0), ((3, 9), 2.0)]
            .map(|(grid, step)| setting(grid, step));
        let edges =
            |index: usize, is_every_row| searched[index].edges(&searched, is_every_row).join(", ");
        assert_eq!(edges(0, false), "smallest nodes, smallest step");
        assert_eq!(edges(1, false), "");
        assert_eq!(edges(2, true), "largest step");
        assert_eq!(edges(3, false), "largest degree, largest nodes");
        assert_eq!(edges(3, true), "");
        assert!(searched[3].edges(&searched[3..], false).is_empty());
    }

    #[test]
    fn a_degree_that_follows_the_points_has_no_edge() {
        let setting = |size| Setting { grid: None, step: 1.0, momentum: None, points: Some(size) };
        let searched = [(2, 8), (3, 16), (4, 32), (4, 64), (2, 64)].map(setting);
        assert_eq!(searched[0].edges(&searched[..4], false), ["smallest points"]);
        assert!(searched[2].edges(&searched[..4], false).is_empty());
        assert_eq!(searched[2].edges(&searched, false), ["largest degree"]);
    }
}
