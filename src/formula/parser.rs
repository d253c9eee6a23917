//! From tokens to the parsed form, by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ "^" signed ]
//! atom    = number | "pi" | variable | [ function ] "(" sum ")"
//! ```

use num_traits::{Signed, ToPrimitive};

use super::error::{FormulaError, Place};
use super::graph::Graph;
use super::node::{Function, Id, Node};
use super::token::{Token, tokens};
use crate::exact::integer;

/// The most characters in a formula.
pub(crate) const MAX_LENGTH: usize = 4096;

/// How deep brackets, signs and powers may nest.
pub(crate) const MAX_NESTING: usize = 64;

/// The largest whole exponent.
const MAX_EXPONENT: i32 = 1_000_000;

/// An operation that is not smooth everywhere.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Hazard {
    Division,
    NegativePower,
    Log,
    Sqrt,
    /// A power whose exponent is not a whole number.
    RealPower,
}

impl Hazard {
    pub(super) fn allows_negative(self) -> bool {
        matches!(self, Self::Division | Self::NegativePower)
    }
}

/// An operand that must keep away from 0. The guard stays even if the operation is simplified away,
/// so `0*log(x)` is still refused at 0.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guard {
    pub(super) hazard: Hazard,
    pub(super) operand: Id,
    pub(super) place: Place,
}

/// The graph, its root, and its guards from the innermost out.
pub(super) fn parse(text: &str) -> Result<(Graph, Id, Vec<Guard>), FormulaError> {
    if text.chars().nth(MAX_LENGTH).is_some() {
        let place = Place { start: MAX_LENGTH, end: MAX_LENGTH + 1 };
        let cause = format!("a formula has at most {MAX_LENGTH} characters");
        return Err(FormulaError::new(text, place, cause));
    }
    let (tokens, graph, guards) = (tokens(text)?, Graph::default(), Vec::new());
    let mut parser = Parser { text, tokens, next: 0, graph, guards };
    let root = parser.sum(0)?;
    match parser.peek() {
        Token::End => Ok((parser.graph, root, parser.guards)),
        Token::Close => Err(parser.error("this bracket closes nothing")),
        _ => Err(parser.missing_operator()),
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Place)>,
    next: usize,
    graph: Graph,
    guards: Vec<Guard>,
}

type Parsed = Result<Id, FormulaError>;

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn place(&self) -> Place {
        self.tokens[self.next].1
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn error(&self, cause: impl Into<String>) -> FormulaError {
        FormulaError::new(self.text, self.place(), cause)
    }

    fn missing_operator(&self) -> FormulaError {
        self.error("an operator is missing before this: write a product with *, as in 2*x1")
    }

    /// The next nodes and guards get the text from `start` up to the last token read as their place.
    fn mark(&mut self, start: usize) {
        self.graph.place = Place { start, end: self.tokens[self.next - 1].1.end };
    }

    fn guard(&mut self, hazard: Hazard, operand: Id) {
        if !self.graph.is_positive(operand) {
            self.guards.push(Guard { hazard, operand, place: self.graph.place });
        }
    }

    fn sum(&mut self, depth: usize) -> Parsed {
        let (start, mut sum) = (self.place().start, self.product(depth)?);
        loop {
            let node = if self.take(&Token::Plus) {
                Node::Add(sum, self.product(depth)?)
            } else if self.take(&Token::Minus) {
                Node::Sub(sum, self.product(depth)?)
            } else {
                return Ok(sum);
            };
            self.mark(start);
            sum = self.graph.push(node);
        }
    }

    fn product(&mut self, depth: usize) -> Parsed {
        let (start, mut product) = (self.place().start, self.signed(depth)?);
        loop {
            let node = if self.take(&Token::Times) {
                Node::Mul(product, self.signed(depth)?)
            } else if self.take(&Token::Over) {
                let (start, divisor) = (self.place().start, self.signed(depth)?);
                self.mark(start);
                self.guard(Hazard::Division, divisor);
                Node::Div(product, divisor)
            } else {
                return Ok(product);
            };
            self.mark(start);
            product = self.graph.push(node);
        }
    }

    fn signed(&mut self, depth: usize) -> Parsed {
        if depth > MAX_NESTING {
            return Err(
                self.error(format!("brackets, signs and powers nest at most {MAX_NESTING} deep"))
            );
        }
        let start = self.place().start;
        if self.take(&Token::Plus) {
            return self.signed(depth + 1);
        }
        if self.take(&Token::Minus) {
            let operand = self.signed(depth + 1)?;
            self.mark(start);
            return Ok(self.graph.push(Node::Neg(operand)));
        }
        let base = self.atom(depth)?;
        if !self.take(&Token::Caret) {
            return Ok(base);
        }
        let exponent = self.signed(depth + 1)?;
        self.mark(start);
        self.power(base, exponent)
    }

    fn power(&mut self, base: Id, exponent: Id) -> Parsed {
        let halves = self.graph.value(exponent).map(|value| value * integer(2));
        let Some(halves) = halves.filter(|halves| halves.is_integer()) else {
            self.guard(Hazard::RealPower, base);
            let logarithm = self.graph.push(Node::Apply(Function::Log, base));
            let product = self.graph.push(Node::Mul(exponent, logarithm));
            return Ok(self.graph.push(Node::Apply(Function::Exp, product)));
        };
        let Some(halves) = halves.to_i32().filter(|_| halves.abs() <= integer(2 * MAX_EXPONENT))
        else {
            let cause = format!("an exponent is at most {MAX_EXPONENT} in size");
            return Err(FormulaError::new(self.text, self.graph.place, cause));
        };
        if halves % 2 != 0 {
            self.guard(Hazard::RealPower, base);
            let root = self.graph.push(Node::Apply(Function::Sqrt, base));
            return Ok(self.graph.push(Node::Power(root, halves)));
        }
        if halves < 0 {
            self.guard(Hazard::NegativePower, base);
        }
        Ok(self.graph.push(Node::Power(base, halves / 2)))
    }

    fn atom(&mut self, depth: usize) -> Parsed {
        self.graph.place = self.place();
        let id = match self.peek().clone() {
            Token::Number(value) => self.graph.constant(value),
            Token::Pi => self.graph.push(Node::Pi),
            Token::Variable(variable) => self.graph.push(Node::Variable(variable)),
            Token::Open => return self.bracketed(depth),
            Token::Function(function) => return self.call(function, depth),
            Token::End if self.next == 0 => return Err(self.error("the formula is empty")),
            Token::End => return Err(self.error("the formula ends too soon")),
            _ => return Err(self.error("expected a number, a name or an opening bracket")),
        };
        self.next += 1;
        Ok(id)
    }

    fn call(&mut self, function: Function, depth: usize) -> Parsed {
        let start = self.place().start;
        self.next += 1;
        let argument = self.bracketed(depth)?;
        self.mark(start);
        let id = self.graph.push(Node::Apply(function, argument));
        match function {
            Function::Log => self.guard(Hazard::Log, argument),
            // The root of the number 0 is that number, and is smooth.
            Function::Sqrt if id != argument => self.guard(Hazard::Sqrt, argument),
            _ => {}
        }
        Ok(id)
    }

    fn bracketed(&mut self, depth: usize) -> Parsed {
        let open = self.place();
        if !self.take(&Token::Open) {
            return Err(self.error("a function's argument goes in brackets, as in sin(x1)^2"));
        }
        let inner = self.sum(depth + 1)?;
        if self.take(&Token::Close) {
            Ok(inner)
        } else if *self.peek() == Token::End {
            Err(FormulaError::new(self.text, open, "this bracket is never closed"))
        } else {
            Err(self.missing_operator())
        }
    }
}
