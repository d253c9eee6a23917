//! The manifest of bits: a line of `snapshots/bits.snap` for each thing that must be the same on every machine.
//!
//! It shows that a result moved, not that it is right. The other suites do that. A line that differs
//! between two machines, thread counts or settings of `PPIGD_SIMD` is a bug. Accept one that differs
//! after a change only if you can say why. The optimisers of a sweep are in `snapshots/revision.txt`.
//!
//! The normal sampler, the synthetic data and a network's first weights must not move at all:
//! the timed cells that users saved with released versions were computed from them, and are still used.

use std::num::NonZeroUsize;

use num_traits::ToPrimitive;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::support::snapshot;
use crate::data::normal::standard_normal;
use crate::data::synthetic::Generator;
use crate::exact::{Rational, integer};
use crate::fast::elementary::{decay, ln_1p, sigmoids, tanh};
use crate::fast::simd::{InstructionSet, Kernel, Lanes};
use crate::fit::Route;
use crate::loss::{FormulaLoss, Order, risk_and_gradient};
use crate::rule::{RULES, Request};
use crate::test_data::{noise, table, weights};
use crate::{
    Activation, Axis, Batch, Fit, FitOptions, Grid, Interpolant, Lattice, LinearLoss, Link,
    MinimiseOptions, MomentOptions, MomentRule, Network, Oracle, Points, Quadrature, SparsePatches,
    fit, fit_weighted, minimise,
};

#[derive(Default)]
struct Manifest(Vec<String>);

impl Manifest {
    fn value(&mut self, label: &str, value: f64) {
        self.0.push(format!("{label}: {value:e}"));
    }

    /// Prints `1 values[0] + 2 values[1] + ...`: the nearest `f64` to the exact sum, and the nearest to what
    /// that leaves. So the last bit of any value shows, and the sign of a zero does not.
    fn sum(&mut self, label: &str, values: &[f64]) {
        let exact = |value: f64| Rational::from_float(value).expect(label);
        let sum: Rational = values.iter().zip(1_usize..).map(|(&x, k)| exact(x) * integer(k)).sum();
        let nearest = sum.to_f64().unwrap();
        let rest = (sum - exact(nearest)).to_f64().unwrap();
        self.0.push(format!("{label}: {nearest:e} {rest:+e}"));
    }
}

/// Columns in `[0, 1)`, of which every other one is skewed.
fn unit_cube(rows: usize, dimension: usize) -> Points {
    let laws: [fn(f64) -> f64; 4] = [|u| u, |u| u * u, |u| u, |u| u * u];
    table(rows, &laws[..dimension])
}

/// Two features and a noisy label.
fn labelled(rows: usize) -> Points {
    let mut data = unit_cube(rows, 3);
    for row in 0..rows {
        let [a, b, draw] = [0, 1, 2].map(|axis| data.column(axis)[row]);
        data.column_mut(2)[row] = f64::from(draw < 0.1 + 0.5 * a + 0.3 * b);
    }
    data
}

fn uniform_grid(dimension: usize, degree: usize, nodes: usize) -> Grid {
    Grid::uniform(dimension, Lattice::with_nodes(degree, nodes).unwrap()).unwrap()
}

fn grid_weights(manifest: &mut Manifest) {
    // These take different kernels, and the first has rows enough to be split over threads.
    for (dimension, degree, nodes, rows) in [
        (1, 3, 10, 70_001),
        (2, 1, 9, 1003),
        (2, 5, 12, 1003),
        (3, 2, 5, 1003),
        (3, 3, 8, 1003),
        (4, 2, 3, 1003),
    ] {
        let (grid, data) = (uniform_grid(dimension, degree, nodes), unit_cube(rows, dimension));
        let rule = Quadrature::new(&grid, &data, SparsePatches::Interpolate).unwrap();
        manifest
            .sum(&format!("weights, {nodes}^{dimension} nodes, degree {degree}"), rule.weights());
    }
    let axis = Axis::continuous(Lattice::with_nodes(2, 15).unwrap());
    let grid = Grid::new(vec![axis.clone(), axis, Axis::binary()]).unwrap();
    let rule = Quadrature::new(&grid, &labelled(1003), SparsePatches::KeepRows).unwrap();
    manifest.sum("weights, with a label and sparse patches", rule.weights());
}

fn interpolants(manifest: &mut Manifest) {
    for (dimension, degree, nodes) in [(1, 16, 20), (3, 1, 6), (3, 3, 8), (4, 2, 5)] {
        let function = |x: &[f64]| x.iter().fold(0.3, |value, x| 1.0 / (1.0 + value + x));
        let interpolant = Interpolant::new(&uniform_grid(dimension, degree, nodes), function);
        let mut values = [0.0; 203];
        interpolant.unwrap().evaluate(&unit_cube(203, dimension), &mut values).unwrap();
        manifest.sum(&format!("interpolant, {nodes}^{dimension} nodes, degree {degree}"), &values);
    }
}

struct Elementary(f64);

impl Kernel for Elementary {
    type Output = [f64; 4];

    #[inline(always)]
    fn run<V: Lanes>(self, zero: V) -> [f64; 4] {
        let z = zero.splat(self.0);
        let [a, b, c, d] = [decay(z), ln_1p(decay(z)), sigmoids(z, decay(z)).0, tanh(z)];
        [a.lanes()[0], b.lanes()[0], c.lanes()[0], d.lanes()[0]]
    }
}

fn elementary_functions(manifest: &mut Manifest) {
    let at = |index| InstructionSet::selected().run(Elementary(16.0 * noise(0, index) - 8.0));
    for (place, name) in ["exp(-|z|)", "ln(1 + exp(-|z|))", "sigmoid", "tanh"].iter().enumerate() {
        manifest.sum(name, &Vec::from_iter((0..200).map(|index| at(index)[place])));
    }
}

fn loss_and_gradient(
    manifest: &mut Manifest,
    name: &str,
    oracle: &dyn Oracle,
    rows: usize,
    theta: &[f64],
) {
    let (data, weights) = (unit_cube(rows, 3), weights(rows));
    let (loss, gradient) = risk_and_gradient(oracle, data.weighted(&weights), theta);
    manifest.value(&format!("{name}, loss"), loss);
    manifest.sum(&format!("{name}, gradient"), &gradient);
}

fn losses(manifest: &mut Manifest) {
    let theta = [0.7, -1.3, 0.4];
    // Rows enough to be split over threads.
    for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
        let loss = LinearLoss::new(link, 2, 0.3);
        loss_and_gradient(manifest, &format!("{link:?}"), &loss, 20_001, &theta);
    }
    let (loss, data) = (LinearLoss::new(Link::Logistic, 2, 0.3), labelled(261));
    manifest.sum("Logistic, Hessian", &loss.expand(data.mean(), &theta, Order::Hessian).hessian);
    let mut moved = theta;
    (0..261).for_each(|row| loss.add_gradient_in_place(data.run(row..row + 1, -0.1), &mut moved));
    manifest.sum("Logistic, steps on single rows", &moved);

    for text in [
        "softplus(t1*x1 + t3) - y*sigmoid(t2*x2) + tanh(t1*y)",
        "exp(t1*x1)*sin(t2*x2) + log(t3 + y)*cos(t1) + sqrt(1 + t3*x1)/(1 + y)^t2",
    ] {
        let loss = FormulaLoss::new(&text.parse().unwrap(), 2, 0.3);
        loss_and_gradient(manifest, text, &loss, 261, &theta);
    }
}

fn networks(manifest: &mut Manifest) {
    // The paper's width has code of its own, as have few rows, and a width of 5 is padded.
    for (depth, width, activation, rows) in [
        (3, 16, Activation::LeakyRelu, 100),
        (2, 16, Activation::LeakyRelu, 5),
        (2, 5, Activation::Tanh, 100),
    ] {
        let [layers, units] = [depth, width].map(|count| NonZeroUsize::new(count).unwrap());
        let network = Network::new(2, layers, units, activation);
        let name = format!("network, {depth} x {width} {activation:?}, {rows} rows");
        loss_and_gradient(manifest, &name, &network, rows, &network.initial_parameters(5));
    }
}

/// Every coordinate, and then the weights.
fn numbers(batch: Batch<'_>) -> Vec<f64> {
    let coordinates = (0..batch.dimension()).flat_map(|axis| batch.column(axis)).copied();
    coordinates.chain((0..batch.rows()).map(|row| batch.weight(row))).collect()
}

fn rules(manifest: &mut Manifest) {
    let data = &labelled(1003);
    for recipe in RULES {
        let request = Request { data, spans: None, has_labels: true, degree: 2, count: 13 };
        let rule = (recipe.build)(request).unwrap().unwrap();
        manifest.sum(&format!("rule {}", recipe.name), &numbers(rule.batch()));
    }
    let options = MomentOptions::points(150).with_degree(3);
    let rule = MomentRule::new(&unit_cube(10_000, 4), options).unwrap();
    manifest.sum("moment rule, several patches of degree 3", &numbers(rule.batch()));
    manifest.value("moment rule, rounding bound", rule.rounding_bound());
}

fn random_data(manifest: &mut Manifest) {
    // Enough draws that some come from the tails.
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let normals = Vec::from_iter((0..20_000).map(|_| standard_normal(&mut random)));
    manifest.sum("normal sampler", &normals);
    for generator in [Generator::Linear, Generator::Halfspace, Generator::Waves] {
        let sample = generator.sample(200, 3, 0.5, 1);
        let values = [numbers(sample.points.mean()), Vec::from_iter(sample.bayes_risk)].concat();
        manifest.sum(&format!("synthetic data, {generator:?}"), &values);
    }
}

fn fits(manifest: &mut Manifest) {
    let mut note = |name: &str, fit: Fit| {
        let values = [fit.coefficients, vec![fit.intercept, fit.risk]].concat();
        manifest.sum(&format!("fit, {name}"), &values);
    };
    let (data, ridge, logistic) = (labelled(5000), FitOptions::ridge(), FitOptions::logistic());
    for (name, options) in [("ridge", ridge.with_l2(0.01)), ("logistic", logistic)] {
        note(&format!("{name} on the rows"), fit(&data, options.without_grid()).unwrap());
        let on_grid = fit(&data, options.among(|route| matches!(route, Route::Grid(_)))).unwrap();
        assert!(on_grid.lattice.is_some(), "{on_grid:?}");
        note(&format!("{name} on a grid"), on_grid);
    }
    let on_moments = fit(&data, logistic.among(|route| route == Route::Moments(4))).unwrap();
    assert_eq!(on_moments.moment_degree, Some(4));
    note("logistic on moments", on_moments);
    note("logistic with weights", fit_weighted(&data, &weights(5000), logistic).unwrap());
    // One far value sends it to the solver in twice the precision.
    let mut far = labelled(300);
    far.column_mut(0)[0] = 1e12;
    note("logistic with a far value", fit(&far, logistic).unwrap());
}

fn minima(manifest: &mut Manifest) {
    let data = labelled(5000);
    for (name, link, options) in [
        ("a gap", Link::Logistic, MinimiseOptions::gap(1e-9)),
        ("a gradient", Link::Sigmoid, MinimiseOptions::gradient(1e-6)),
    ] {
        let minimum = minimise(&data, &LinearLoss::new(link, 2, 1e-3), options).unwrap();
        manifest
            .sum(&format!("minimise to {name}"), &[minimum.theta, vec![minimum.estimate]].concat());
    }
}

#[test]
fn results_have_the_same_bits_on_every_machine() {
    let mut manifest = Manifest::default();
    grid_weights(&mut manifest);
    interpolants(&mut manifest);
    elementary_functions(&mut manifest);
    losses(&mut manifest);
    networks(&mut manifest);
    rules(&mut manifest);
    random_data(&mut manifest);
    fits(&mut manifest);
    minima(&mut manifest);
    snapshot("bits", &manifest.0.join("\n"));
}
