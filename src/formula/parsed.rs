//! A formula that has been read, and the programs that can be made of it.

use std::fmt;
use std::str::FromStr;

use super::error::{FormulaError, Place};
use super::graph::Graph;
use super::node::{Id, InputLayout, Node, Variable};
use super::parser::{Guard, parse};
use super::program::Program;
use super::reverse;

/// A function of the data `x1`, `x2`, ... and `y`, and of the parameters `t1`, `t2`, ....
#[derive(Debug, Clone)]
pub(crate) struct Formula {
    text: String,
    pub(super) graph: Graph,
    pub(super) root: Id,
    pub(super) guards: Vec<Guard>,
    /// Each variable with the place where it first appears, in order of appearance.
    pub(super) variables: Vec<(Variable, Place)>,
    /// Whether on some row a subexpression or its slope is infinite, while the whole formula is smooth.
    /// For example, `x^t1` is `exp(t1 * log(x))`, whose logarithm is infinite where `x` is 0.
    pub(crate) has_singular_rows: bool,
}

impl FromStr for Formula {
    type Err = FormulaError;

    fn from_str(text: &str) -> Result<Self, FormulaError> {
        let (graph, root, guards) = parse(text)?;
        let variable = |(node, place): (&Node, &Place)| match node {
            Node::Variable(variable) => Some((*variable, *place)),
            _ => None,
        };
        let variables = graph.nodes.iter().zip(&graph.places).filter_map(variable).collect();
        let text = text.replace(char::is_whitespace, " ");
        Ok(Self { text, graph, root, guards, variables, has_singular_rows: false })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.text())
    }
}

impl Formula {
    /// As it was typed, but on one line.
    pub(crate) fn text(&self) -> &str {
        self.text.trim()
    }

    /// The number of the highest `x` named, or 0.
    pub(crate) fn features(&self) -> usize {
        self.highest(|variable| if let Variable::Feature(index) = variable { index + 1 } else { 0 })
    }

    /// The number of the highest `t` named, or 0.
    pub(crate) fn parameters(&self) -> usize {
        self.highest(
            |variable| if let Variable::Parameter(index) = variable { index + 1 } else { 0 },
        )
    }

    pub(crate) fn names_target(&self) -> bool {
        self.variables.iter().any(|(variable, _)| *variable == Variable::Target)
    }

    /// The fewest columns that data for this formula can have.
    pub(crate) fn columns(&self) -> usize {
        self.features() + usize::from(self.names_target())
    }

    fn highest(&self, number: fn(Variable) -> usize) -> usize {
        self.variables.iter().map(|(variable, _)| number(*variable)).max().unwrap_or(0)
    }

    pub(super) fn error(&self, place: Place, cause: impl Into<String>) -> FormulaError {
        FormulaError::new(&self.text, place, cause)
    }

    /// An error that marks the whole formula.
    pub(crate) fn refused(&self, cause: impl Into<String>) -> FormulaError {
        self.error(Place { start: 0, end: self.text.chars().count() }, cause)
    }

    fn refuse_variables(
        &self,
        wrong: impl Fn(Variable) -> bool,
        why: &str,
    ) -> Result<(), FormulaError> {
        match self.variables.iter().find(|(variable, _)| wrong(*variable)) {
            Some((variable, place)) => {
                Err(self.error(*place, format!("there is no {variable}: {why}")))
            }
            None => Ok(()),
        }
    }

    /// Refuses a formula that names an `x` above `features`. The message ends with `why`.
    pub(crate) fn check_features(&self, features: usize, why: &str) -> Result<(), FormulaError> {
        self.refuse_variables(
            |variable| matches!(variable, Variable::Feature(index) if index >= features),
            why,
        )
    }

    /// Refuses a formula that names any `t`. The message ends with `why`.
    pub(crate) fn check_no_parameters(&self, why: &str) -> Result<(), FormulaError> {
        self.refuse_variables(|variable| matches!(variable, Variable::Parameter(_)), why)
    }

    /// The formula's inputs, on data of this many columns.
    pub(crate) fn layout(&self, columns: usize) -> InputLayout {
        assert!(columns >= self.columns(), "a column for each variable of the data");
        InputLayout { columns, parameters: self.parameters() }
    }

    /// One output: the formula's value.
    pub(crate) fn value(&self, columns: usize) -> Program {
        Program::new(&self.graph, &[self.root], self.layout(columns))
    }

    /// An output for each entry of the gradient in the parameters.
    pub(crate) fn gradient(&self, columns: usize) -> Program {
        let (graph, gradient) = self.differentiated();
        Program::new(&graph, &gradient, self.layout(columns))
    }

    /// The outputs of [`Formula::gradient`], and lastly the value.
    pub(crate) fn gradient_and_value(&self, columns: usize) -> Program {
        let (graph, mut outputs) = self.differentiated();
        outputs.push(self.root);
        Program::new(&graph, &outputs, self.layout(columns))
    }

    /// An output for each entry of the Hessian in the parameters, row after row.
    #[cfg(all(test, gmp))]
    pub(crate) fn hessian(&self, columns: usize) -> Program {
        let (mut graph, gradient) = self.differentiated();
        let row = |entry: &Id| reverse::gradient(&mut graph, *entry, gradient.len());
        let outputs: Vec<Id> = gradient.iter().flat_map(row).collect();
        Program::new(&graph, &outputs, self.layout(columns))
    }

    pub(super) fn differentiated(&self) -> (Graph, Vec<Id>) {
        let mut graph = self.graph.clone();
        let gradient = reverse::gradient(&mut graph, self.root, self.parameters());
        (graph, gradient)
    }
}
