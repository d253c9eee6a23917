//! Random smooth formulas.

use std::fmt;

use proptest::prelude::*;
use proptest::sample::select;

/// The inputs, in the order of a point's coordinates.
pub(super) const NAMES: [&str; 5] = ["x1", "x2", "y", "t1", "t2"];

#[derive(Clone)]
pub(in crate::property) enum Tree {
    /// In tenths.
    Number(i32),
    Pi,
    Input(usize),
    Operator(char, Box<Tree>, Box<Tree>),
    Call(&'static str, Box<Tree>),
}

fn operator(sign: char, a: Tree, b: Tree) -> Tree {
    Tree::Operator(sign, a.into(), b.into())
}

fn call(name: &'static str, a: Tree) -> Tree {
    Tree::Call(name, a.into())
}

/// Over the first `inputs` of the [`NAMES`].
pub(in crate::property) fn trees(inputs: usize) -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![
        2 => prop_oneof![-20..20, select(&[0, 10, -10][..])].prop_map(Tree::Number),
        1 => Just(Tree::Pi),
        9 => (0..inputs).prop_map(Tree::Input),
    ];
    leaf.prop_recursive(4, 24, 2, |any| {
        // The forms that the simplifier rewrites are among these.
        let positive = (0..5, any.clone(), any.clone()).prop_map(|(form, a, b)| match form {
            0 => operator('+', Tree::Number(3), operator('^', a, Tree::Number(20))),
            1 => operator('+', Tree::Number(10), call("exp", a)),
            2 => operator('+', call("exp", a), call("exp", b)),
            3 => operator('-', Tree::Number(10), call("sigmoid", a)),
            _ => call("exp", a),
        });
        let functions = select(&["-", "exp", "sin", "cos", "tanh", "sigmoid", "softplus"][..]);
        prop_oneof![
            5 => (select(&['+', '-', '*'][..]), any.clone(), any.clone()).prop_map(|(sign, a, b)| operator(sign, a, b)),
            4 => (functions, any.clone()).prop_map(|(name, a)| call(name, a)),
            1 => (any.clone(), 0..5).prop_map(|(a, n)| operator('^', a, Tree::Number(10 * n))),
            1 => (any.clone(), positive.clone()).prop_map(|(a, b)| operator('/', a, b)),
            1 => (select(&["log", "sqrt"][..]), positive.clone()).prop_map(|(name, a)| call(name, a)),
            1 => (positive.clone(), -6..6).prop_map(|(a, n)| operator('^', a, Tree::Number(5 * n))),
            1 => (positive, any).prop_map(|(a, b)| operator('^', a, b)),
        ]
    })
}

impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(tenths) => write!(formatter, "({tenths}e-1)"),
            Self::Pi => write!(formatter, "pi"),
            Self::Input(input) => write!(formatter, "{}", NAMES[*input]),
            Self::Operator(sign, a, b) => write!(formatter, "({a:?} {sign} {b:?})"),
            Self::Call(name, a) => write!(formatter, "({name}({a:?}))"),
        }
    }
}
