//! A method is a rule and an optimiser. Its name is the rule's, a hyphen and the optimiser's; on all rows, the latter alone.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::lookalikes::pointed_out;
use crate::optim::{self, Kind};
use crate::rule::{self, Side, Sizes};

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Method {
    /// Without one, it works on all rows.
    pub(super) rule: Option<&'static rule::Recipe>,
    pub(super) optimiser: &'static optim::Recipe,
}

impl Method {
    /// Every pair. An optimiser that picks its own rules takes no other.
    pub(crate) fn all() -> Vec<Self> {
        let rules = [None].into_iter().chain(rule::Recipe::all().into_iter().map(Some));
        let optimisers = optim::Recipe::all();
        let pairs = rules
            .flat_map(|rule| optimisers.iter().map(move |&optimiser| Self { rule, optimiser }));
        pairs.filter(|method| method.rule.is_none() || !method.stops_itself()).collect()
    }

    /// For names that are known to exist.
    pub(crate) fn list(names: &[&str]) -> Vec<Self> {
        names.iter().map(|name| name.parse().expect("a built-in method")).collect()
    }

    pub(crate) fn name(self) -> String {
        self.to_string()
    }

    pub(crate) fn is(self, name: &str) -> bool {
        self.name() == name
    }

    /// The same optimiser on all rows, which is what a rule that keeps every row comes to.
    pub(crate) fn on_all_rows(self) -> Self {
        Self { rule: None, ..self }
    }

    pub(crate) fn side(self) -> Side {
        let of_rule = self.rule.map_or(Side::Baseline, |rule| rule.side);
        if self.stops_itself() { Side::Extension } else { of_rule }
    }

    pub(crate) fn sizes(self) -> Option<Sizes> {
        self.rule.map(|rule| rule.sizes)
    }

    pub(crate) fn kind(self) -> Kind {
        self.optimiser.kind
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

    pub(super) fn keeps_gradients(self) -> bool {
        self.optimiser.keeps_gradients
    }

    /// Whether its rule is the paper's grid, under any optimiser.
    pub(crate) fn interpolates(self) -> bool {
        self.side() == Side::Paper
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        let names = |method: &Self| (method.rule.map(|rule| rule.name), method.optimiser.name);
        names(self) == names(other)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rule.iter().try_for_each(|rule| write!(formatter, "{}-", rule.name))?;
        formatter.write_str(self.optimiser.name)
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::all().into_iter().find(|method| method.is(name)).ok_or_else(|| {
            let optimisers: Vec<_> = optim::Recipe::all().iter().map(|it| it.name).collect();
            let rules: Vec<_> = rule::Recipe::all().iter().map(|it| it.name).collect();
            let message = format!(
                "no method is called {name:?}: give an optimiser ({}), alone or after a rule ({}), as in ppi-gd",
                optimisers.join(", "),
                rules.join(", ")
            );
            pointed_out(message, [name])
        })
    }
}

impl TryFrom<String> for Method {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse()
    }
}

impl From<Method> for String {
    fn from(method: Method) -> Self {
        method.name()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pair_has_a_name_of_its_own() {
        let all = Method::all();
        let named = |name: String| all.iter().filter(|method| method.is(&name)).count();
        assert!(all.iter().all(|method| named(method.name()) == 1));
        let released =
            "ppi-gd lpi-gd gd sgd msgd svrg msvrg ppi-gd-momentum ppi-gd-nesterov gd-nesterov";
        assert!(released.split(' ').all(|name| named(name.to_owned()) == 1));
        assert!("ppi-auto".parse::<Method>().unwrap_err().contains("lbfgs"));
    }
}
