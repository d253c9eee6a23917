//! The methods that a sweep compares, and what is tuned in them.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Method {
    PpiGd,
    LpiGd,
    Gd,
    Sgd,
    Msgd,
    Svrg,
    Msvrg,
    PpiGdMomentum,
    PpiGdNesterov,
    GdNesterov,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::PpiGd => "ppi-gd",
            Self::LpiGd => "lpi-gd",
            Self::Gd => "gd",
            Self::Sgd => "sgd",
            Self::Msgd => "msgd",
            Self::Svrg => "svrg",
            Self::Msvrg => "msvrg",
            Self::PpiGdMomentum => "ppi-gd-momentum",
            Self::PpiGdNesterov => "ppi-gd-nesterov",
            Self::GdNesterov => "gd-nesterov",
        }
    }

    pub(crate) fn is_stochastic(self) -> bool {
        matches!(self, Self::Sgd | Self::Msgd | Self::Svrg | Self::Msvrg)
    }

    /// Whether it is PPI-GD, accelerated or not.
    pub(crate) fn interpolates(self) -> bool {
        matches!(self, Self::PpiGd | Self::PpiGdMomentum | Self::PpiGdNesterov)
    }

    pub(crate) fn has_momentum(self) -> bool {
        matches!(self, Self::PpiGdMomentum | Self::PpiGdNesterov | Self::GdNesterov)
    }
}

/// One choice of everything that is tuned.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Setting {
    /// The degree, and the nodes on each continuous axis.
    pub(crate) grid: Option<(usize, usize)>,
    /// The first step: in units of `1 / L`, or as it is in a timed workload.
    pub(crate) step: f64,
    pub(crate) momentum: Option<f64>,
}
