//! No output depends on the platform's maths library. Linux lets a test swap that library for a wrong one.

use std::process::Command;

use crate::{Finished, Sandbox, table};

/// Every function of C's that need not be rounded correctly.
const INEXACT: &str = "exp exp2 exp10 expm1 log log2 log10 log1p pow cbrt hypot erf erfc lgamma tgamma \
    sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh";

/// Defines a function, in both precisions, that is a hundredth too large. One of one argument ignores the second.
const SPOILER: &str = r#"
#define _GNU_SOURCE
#include <dlfcn.h>
#define ONE(T, name) T name(T x, T y) { return 1.01 * ((T (*)(T, T))dlsym(RTLD_NEXT, #name))(x, y); }
#define BOTH(name) ONE(double, name) ONE(float, name##f)
double sin(double, double), cos(double, double);
float sinf(float, float), cosf(float, float);
void sincos(double x, double *s, double *c) { *s = sin(x, 0); *c = cos(x, 0); }
void sincosf(float x, float *s, float *c) { *s = sinf(x, 0); *c = cosf(x, 0); }
"#;

const CONTROL: &str = "#include <math.h>\nint main(void) { return 100 * exp(0) + 0.5; }";

const SPEC: &str = "[defaults]\ndim = 2\nl2 = 0.01\nepsilon = [1e-2, 1e-4]\nseeds = 1\ndegrees = 2\nnodes = 5\n\
    [[workload]]\nname = 'tails'\ndata = 'linear'\nloss = 'ridge'\nn = 20000\nmethods = ['ppi-gd', 'lbfgs']\n\
    [[workload]]\nname = 'plans'\ndata = 'waves'\nloss = 'logistic'\nn = [50, 200]\ntheory_smoothness = 3\n\
    stochastic_steps = 0.5\nmethods = ['ppi-gd', 'moments-lbfgs', 'auto', 'certified', 'gd', 'asgd']\n";

const LINES: [&str; 7] = [
    "sweep s.toml --resume cells --out .",
    "ppigd fit t.csv --target y --loss logistic --json",
    "ppigd compress t.csv --degree 2 --nodes 5 -o -",
    "ppigd check exp(sin(3*x))*log(2+x) --degree 3 --cells 7 --json --out .",
    "ppigd plan --dim 3 --smoothness 7 --holder 1e400 --tolerance 1e-4 --json",
    "ppigd constants --max-degree 3 --out .",
    "ppigd verify convex-complexity --json",
];

#[test]
fn a_wrong_maths_library_changes_no_output() {
    let tools = Sandbox::new();
    let spoilt = INEXACT.split_whitespace().map(|name| format!("BOTH({name})\n"));
    tools.write("wrong.c", SPOILER.to_owned() + &spoilt.collect::<String>());
    tools.write("control.c", CONTROL);
    for build in ["-shared -fPIC wrong.c -o wrong.so -ldl", "control.c -o control -lm"] {
        let mut compiler = Command::new("cc");
        compiler.arg("-fno-builtin").args(build.split(' ')).current_dir(tools.path("."));
        Finished::of(&mut compiler).succeeded();
    }
    let run = |mut command: Command, is_wrong: bool| {
        Finished::of(command.envs(is_wrong.then(|| ("LD_PRELOAD", tools.path("wrong.so")))))
    };
    let control = |is_wrong| run(Command::new(tools.path("control")), is_wrong).code;
    assert_eq!([false, true].map(control), [Some(100), Some(101)]);

    let [right, wrong] = [false, true].map(|is_wrong| {
        let here = Sandbox::new();
        here.write("s.toml", SPEC);
        here.write("t.csv", table(0..300));
        let printed = LINES
            .map(|line| (line.to_owned(), run(here.command(line), is_wrong).succeeded().stdout));
        let written =
            ["s", "cells", "check", "constants"].into_iter().flat_map(|folder| here.files(folder));
        Vec::from_iter(printed.into_iter().chain(written))
    });
    assert!(right.len() == wrong.len() && right.iter().any(|(name, _)| name.ends_with(".svg")));
    let differing = right.iter().zip(&wrong).filter(|(right, wrong)| right != wrong);
    assert_eq!(Vec::from_iter(differing.map(|((name, _), _)| name.as_str())), [""; 0]);
}
