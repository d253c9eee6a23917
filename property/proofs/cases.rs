//! Results of the exact reference and the planner, which Coq proves equal to those of its own definitions.

use super::formula::Formula::{self, Data, Theta};
use super::formula::{fraction, list, naturals, point};
use crate::bounds::convergence::{Convex, Objective};
use crate::bounds::paper::{HolderClass, Tolerance};
use crate::bounds::plan::Plan;
use crate::exact::algorithm::{ExactGrid, from_float};
use crate::exact::divided::divided_difference;
use crate::exact::weights::ExactWeights;
use crate::exact::{
    Fraction, Nodes, Number, Operators, Rational, Region, decimal, subsets, tuples,
};
use crate::property::support::committed;
use crate::{Grid, Lattice};

fn grid(dimension: usize, degree: usize, cells: usize) -> Grid {
    Grid::uniform(dimension, Lattice::with_cells(degree, cells).unwrap()).unwrap()
}

/// `1 / (1 + x_1 + 2 x_2 + ...)`. No degree reproduces it, and no two axes are alike.
fn reciprocal(dimension: usize) -> Formula {
    let term = |j: usize| Formula::Number(j as i64 + 1) * Data(j);
    Formula::Number(1) / (0..dimension).map(term).fold(Formula::Number(1), |sum, term| sum + term)
}

/// Rows in 16ths, which floats hold exactly: both ends, patch edges, and the overlap of a last patch.
fn rows(dimension: usize) -> Vec<Vec<f64>> {
    let sixteenths = [0.0, 16.0, 8.0, 11.0, 3.0, 13.0];
    let row = |i: usize| (0..dimension).map(|j| sixteenths[(i + j * j) % 6] / 16.0).collect();
    (0..6).map(row).collect()
}

fn exact_rows(dimension: usize) -> Vec<Vec<Fraction>> {
    rows(dimension).iter().map(|row| row.iter().map(|&x| from_float(x)).collect()).collect()
}

fn table(rows: &[Vec<Fraction>]) -> String {
    list(rows, |row| point(row))
}

fn bases(cases: &mut Vec<String>) {
    let even = |degree| Nodes::equispaced(&Fraction::ratio(-1, 3), &Fraction::int(1), degree);
    let uneven = Nodes([4, -5, 11, -1].map(|top| Fraction::ratio(top, 7)).to_vec());
    for nodes in [even(1), even(2), even(3), even(8), uneven] {
        let z = point(&nodes.0);
        for x in [Fraction::ratio(2, 5), nodes.0[1].clone()] {
            for i in 0..nodes.0.len() {
                let [x, result] = [&x, &nodes.basis_at(i, &x)].map(fraction);
                cases.push(format!("Basis {z} {i} {x} {result}"));
            }
        }
        let f = reciprocal(1);
        let values: Vec<_> = nodes.0.iter().map(|z| f.at(std::slice::from_ref(z), &[])).collect();
        let result = fraction(&divided_difference(&nodes.0, &values));
        cases.push(format!("Difference {z} {f} {result}"));
    }
}

/// At every node, and just to either side of it.
fn patches(cases: &mut Vec<String>) {
    for (degree, cells) in [(1, 1), (1, 3), (2, 2), (2, 4), (2, 5), (3, 7), (3, 8), (5, 12)] {
        let exact = ExactGrid::<Fraction>::new(&grid(1, degree, cells));
        let steps = (0..=1000 * cells as i64).filter(|step| (step + 1) % 1000 <= 2);
        for x in steps.map(|step| Fraction::ratio(step, 1000 * cells as i64)) {
            let corner = &exact.nodes()[exact.basis(std::slice::from_ref(&x))[0].0][0];
            cases.push(format!("Patch {degree} {cells} {} {}", fraction(&x), fraction(corner)));
        }
    }
}

fn errors(cases: &mut Vec<String>) {
    for (dimension, degree) in [(1, 4), (2, 2), (3, 1)] {
        let corner: Vec<_> = (0..dimension).map(|j| Fraction::ratio(j as i64, 2)).collect();
        let (step, f) = (Fraction::ratio(1, 2), reciprocal(dimension));
        let side = |low: &Fraction| (low.clone(), Fraction::count(degree) * &step + low);
        let operators = Operators::over(&Region(corner.iter().map(side).collect()), degree);
        let x: Vec<_> = corner.iter().map(|low| Fraction::ratio(1, 3) + low).collect();
        for axes in subsets(dimension) {
            let result = fraction(&operators.error_at(&|x| f.at(x, &[]), &axes, &x));
            let (corner, step, axes, x) =
                (point(&corner), fraction(&step), naturals(&axes), point(&x));
            cases.push(format!("Error {degree} {corner} {step} {axes} {f} {x} {result}"));
        }
    }
}

/// `(dimension, degree, cells)`, with and without a last patch that overlaps.
const GRIDS: [(usize, usize, usize); 5] = [(1, 3, 8), (1, 4, 8), (2, 2, 4), (2, 2, 5), (3, 1, 2)];

fn interpolants(cases: &mut Vec<String>) {
    for (dimension, degree, cells) in GRIDS {
        let (exact, f) = (ExactGrid::new(&grid(dimension, degree, cells)), reciprocal(dimension));
        let queried: Vec<_> = exact.nodes().iter().map(|node| vec![f.at(node, &[])]).collect();
        for x in exact_rows(dimension) {
            let result = fraction(&exact.estimate(std::slice::from_ref(&x), &queried)[0]);
            cases.push(format!("Interpolant {degree} {cells} {f} {} {result}", point(&x)));
        }
    }
}

fn weights(cases: &mut Vec<String>) {
    for (dimension, degree, cells) in GRIDS {
        let mut sums = ExactWeights::new(&grid(dimension, degree, cells));
        rows(dimension).iter().for_each(|row| sums.add(row));
        let weights = sums.finish(false);
        for (number, node) in (0..).zip(tuples(&vec![cells + 1; dimension])) {
            let weight = weights.get(&number).cloned().unwrap_or_default().weight;
            let (node, result) = (naturals(&node), rational(&weight));
            cases.push(format!("Weight {degree} {cells} rows_{dimension} {node} {result}"));
        }
    }
}

/// Three iterations of Algorithm 1, on a line fitted with the row weights `1 / (1 + x_1)`.
fn steps(cases: &mut Vec<String>) {
    let residual = || Theta(0) * Data(0) + Theta(1) + Formula::Number(-1) * Data(1);
    let gradient = [residual() * Data(0) * reciprocal(1), residual() * reciprocal(1)];
    let (exact, rate) = (ExactGrid::new(&grid(2, 2, 3)), Fraction::ratio(1, 2));
    let mut theta = vec![Fraction::int(1), Fraction::int(-1)];
    for _ in 0..3 {
        let oracle = |x: &[Fraction], theta: &[Fraction]| {
            gradient.iter().map(|entry| entry.at(x, theta)).collect()
        };
        let next = exact.iterate(&exact_rows(2), &oracle, &rate, &theta);
        for (k, (entry, result)) in gradient.iter().zip(&next).enumerate() {
            let (rate, theta, result) = (fraction(&rate), point(&theta), fraction(result));
            cases.push(format!("Step 2 2 3 rows_2 {entry} {rate} {theta} {k} {result}"));
        }
        theta = next;
    }
}

fn rational(value: &Rational) -> String {
    fraction(&Fraction::from_rational(value))
}

/// The worked example, a tie and its neighbour, one patch, a count beyond 32 bits, and the closed forms.
fn plans(cases: &mut Vec<String>) {
    let number = |text| decimal::parse(text).unwrap();
    for (dimension, smoothness, holder, delta) in [
        (3, 3, "18", "1e-4"),
        (2, 2, "0.1", "0.001"),
        (2, 2, "0.1", "0.000999999999"),
        (3, 4, "0", "1e-9"),
        (1, 1, "7", "1e-10"),
        (5, 6, "100", "1e-6"),
        (2, 13, "1", "1e-20"),
        (1, 14, "56", "1e-28"),
        (3, 16, "1", "1e-24"),
    ] {
        let class = HolderClass { dimension, smoothness, holder: number(holder) };
        let tolerance = Tolerance::new(&number(delta));
        let given = format!(
            "{dimension} {smoothness} {} {}",
            rational(&class.holder),
            rational(&number(delta))
        );
        let Plan { degree, cells, .. } = Plan::certified(&class, &tolerance).unwrap();
        cases.push(format!("PaperCells {given} {}", Plan::paper(&class, &tolerance).cells));
        cases.push(format!("PlannedCells {given} {degree} {cells}"));
    }
    for (parameters, given) in [
        (2, ["2", "1", "7", "1/4"]),
        (2, ["2", "1", "7", "0.249"]),
        (2, ["2", "1", "7", "7.9"]),
        (3, ["0.4", "0.05", "0.1", "1e-4"]),
    ] {
        let given = given.map(number);
        let [lipschitz, convexity, gap, epsilon] = given.clone();
        let convex = Convex::new(Objective { lipschitz, parameters, gap, epsilon }, convexity);
        let (given, iterations) =
            (given.each_ref().map(rational).join(" "), convex.unwrap().budget().iterations);
        cases.push(format!("Iterations {parameters} {given} {iterations}"));
    }
}

fn file() -> String {
    let mut cases = Vec::new();
    for kind in [bases, patches, errors, interpolants, weights, steps, plans] {
        kind(&mut cases);
    }
    let rows =
        |d| format!("Definition rows_{d} : list (list Q) :=\n  {}.\n\n", table(&exact_rows(d)));
    format!(
        "(** Generated by property/proofs/cases.rs from the exact reference and the planner. Do not edit. *)\n\n\
         From Coq Require Import QArith List.\nFrom PPIGD Require Import Case.\nImport ListNotations.\n\n\
         {}Definition cases : list case := [\n  {}\n].\n",
        (1..=3).map(rows).collect::<String>(),
        cases.join(";\n  ")
    )
}

#[test]
fn coq_has_the_cases_that_the_reference_gives() {
    let (path, fresh) = (committed("proofs/Reference/Cases.v"), file());
    if std::env::var_os("PPIGD_WRITE_CASES").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    assert!(
        stored == fresh,
        "proofs/Reference/Cases.v is stale, first at {:?}.\nIf the change is meant, run \
         `PPIGD_WRITE_CASES=1 cargo test --lib proofs::cases`, and then `proofs/check`, so that Coq judges it.",
        stored.lines().zip(fresh.lines()).find(|(stored, fresh)| stored != fresh)
    );
}
