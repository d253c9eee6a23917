//! A method is a rule and an optimiser. Its name joins the two, as in `ppi-gd`, or is the optimiser's alone if
//! it works on all rows.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::lookalikes::pointed_out;
use super::own::OwnOptimiser;
use crate::optim::{self, Kind};
use crate::rule::{self, Side, Sizes};

pub(crate) const CERTIFIED: &str = "certified";

#[derive(Debug, Clone, Copy)]
pub(crate) struct Method {
    /// `None` if the method works on all rows.
    pub(crate) rule: Option<&'static rule::Recipe>,
    /// The optimiser's name.
    pub(crate) optimiser: &'static str,
    kind: Kind,
    /// `None` for a library user's optimiser.
    pub(crate) recipe: Option<&'static optim::Recipe>,
}

impl Method {
    /// Every optimiser, the user's included, alone and with every rule. Two kinds take no rule: an optimiser
    /// that picks its own rules, and a user's stochastic optimiser.
    fn pairs(own: &[OwnOptimiser<'_>]) -> Vec<Self> {
        let built_in = optim::OPTIMISERS.iter().map(|it| (it.name, it.kind, Some(it)));
        let optimisers: Vec<_> =
            built_in.chain(own.iter().map(|it| (it.name, it.kind, None))).collect();
        let rules = [None].into_iter().chain(rule::RULES.iter().map(Some));
        let pairs = rules.flat_map(|rule| {
            optimisers.iter().map(move |&(optimiser, kind, recipe)| Self {
                rule,
                optimiser,
                kind,
                recipe,
            })
        });
        let needs_rows = |it: &Self| it.stops_itself() || it.recipe.is_none() && it.is_stochastic();
        pairs.filter(|method| method.rule.is_none() || !needs_rows(method)).collect()
    }

    pub(crate) fn named(name: &str, own: &[OwnOptimiser<'_>]) -> Result<Self, String> {
        let pairs = Self::pairs(own);
        match pairs.iter().filter(|method| method.is(name)).collect::<Vec<_>>()[..] {
            [method] => Ok(*method),
            [] => {
                let optimisers = pairs.iter().filter(|it| it.rule.is_none()).map(|it| it.optimiser);
                let rules: Vec<_> = rule::RULES.iter().map(|it| it.name).collect();
                let message = format!(
                    "no method is called {name:?}: give an optimiser ({}), alone or after a rule ({}), as in ppi-gd",
                    optimisers.collect::<Vec<_>>().join(", "),
                    rules.join(", ")
                );
                Err(message + &pointed_out([name]))
            }
            _ => Err(format!("two methods are called {name:?}")),
        }
    }

    /// Parses built-in names. Panics on an unknown name.
    pub(crate) fn list(names: &[&str]) -> Vec<Self> {
        names.iter().map(|name| name.parse().expect("a built-in method")).collect()
    }

    pub(crate) fn name(self) -> String {
        self.to_string()
    }

    pub(crate) fn is(self, name: &str) -> bool {
        self.name() == name
    }

    /// The same optimiser without a rule. A method whose rule keeps every row is equivalent to this one.
    pub(crate) fn on_all_rows(self) -> Self {
        Self { rule: None, ..self }
    }

    pub(crate) fn side(self) -> Side {
        match self.recipe {
            None => Side::Own,
            Some(_) if self.stops_itself() => Side::Extension,
            Some(_) => self.rule.map_or(Side::Baseline, |rule| rule.side),
        }
    }

    pub(crate) fn sizes(self) -> Option<Sizes> {
        self.rule.map(|rule| rule.sizes)
    }

    pub(crate) fn kind(self) -> Kind {
        self.kind
    }

    pub(crate) fn is_stochastic(self) -> bool {
        matches!(self.kind(), Kind::Stochastic | Kind::Minibatch)
    }

    pub(crate) fn stops_itself(self) -> bool {
        self.kind() == Kind::SelfStopping
    }

    pub(crate) fn has_step(self) -> bool {
        !matches!(self.kind(), Kind::Untuned | Kind::SelfStopping)
    }

    pub(crate) fn has_momentum(self) -> bool {
        self.kind() == Kind::Accelerated
    }

    pub(crate) fn keeps_gradients(self) -> bool {
        self.recipe.is_some_and(|recipe| recipe.keeps_gradients)
    }

    /// Whether its rule has points that are not rows of the data, such as the nodes of a grid.
    pub(crate) fn leaves_the_rows(self) -> bool {
        self.rule.is_some_and(|rule| rule.leaves_the_rows)
    }

    /// Whether its rule is the paper's grid, under any optimiser.
    pub(crate) fn interpolates(self) -> bool {
        self.sizes() == Some(Sizes::Grids)
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        let names = |method: &Self| (method.rule.map(|rule| rule.name), method.optimiser);
        names(self) == names(other)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.iter().try_for_each(|rule| write!(formatter, "{}-", rule.name))?;
        formatter.write_str(self.optimiser)
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::named(name, &[])
    }
}

impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Method {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_has_a_name_of_its_own() {
        let all = Method::pairs(&[]);
        let named = |name: String| all.iter().filter(|method| method.is(&name)).count();
        assert!(all.iter().all(|method| named(method.name()) == 1));
        let released =
            "ppi-gd lpi-gd gd sgd msgd svrg msvrg ppi-gd-momentum ppi-gd-nesterov gd-nesterov";
        assert!(released.split(' ').all(|name| named(name.to_owned()) == 1));
        assert!("ppi-auto".parse::<Method>().unwrap_err().contains("lbfgs"));
    }
}
