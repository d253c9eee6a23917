//! The losses that a workload can have.

use serde::{Deserialize, Serialize};

use crate::loss::{Activation, Link};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Loss {
    Ridge,
    Logistic,
    Sigmoid,
    LeakyReluNetwork,
    TanhNetwork,
    /// The loss given by the key `formula`. It is convex where that is proved, or where the user says so.
    #[serde(skip_deserializing)]
    Formula {
        is_convex: bool,
    },
    /// An oracle from a user of the library.
    #[serde(skip_deserializing)]
    Own {
        is_convex: bool,
    },
}

pub(crate) enum Family {
    Linear(Link),
    Network(Activation),
    Formula,
    Own,
}

impl Loss {
    pub(crate) fn family(self) -> Family {
        match self {
            Self::Ridge => Family::Linear(Link::Ridge),
            Self::Logistic => Family::Linear(Link::Logistic),
            Self::Sigmoid => Family::Linear(Link::Sigmoid),
            Self::LeakyReluNetwork => Family::Network(Activation::LeakyRelu),
            Self::TanhNetwork => Family::Network(Activation::Tanh),
            Self::Formula { .. } => Family::Formula,
            Self::Own { .. } => Family::Own,
        }
    }

    pub(crate) fn is_convex(self) -> bool {
        matches!(
            self,
            Self::Ridge
                | Self::Logistic
                | Self::Formula { is_convex: true }
                | Self::Own { is_convex: true }
        )
    }

    /// Whether it is a built-in loss of a linear model, whose last parameter is the intercept.
    pub(crate) fn is_linear(self) -> bool {
        matches!(self.family(), Family::Linear(_))
    }

    pub(crate) fn is_network(self) -> bool {
        matches!(self.family(), Family::Network(_))
    }

    pub(crate) fn needs_labels(self) -> bool {
        matches!(self, Self::Logistic | Self::Sigmoid)
    }
}
