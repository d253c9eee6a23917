use std::num::NonZeroUsize;

use super::*;
use crate::pinned::{digest, noise, pin, table, weights};
use crate::points::{Batch, Points};

/// All that an oracle says of a batch: its loss, and a digest of the rest.
fn answers(oracle: &dyn Oracle, batch: Batch<'_>, theta: &[f64]) -> String {
    let [mut alone, mut beside] = [0.75, -1.5].map(|start| vec![start; theta.len()]);
    let mut moved = theta.to_vec();
    oracle.add_gradient(batch, theta, &mut alone);
    let loss = oracle.add_gradient_and_loss(batch, theta, &mut beside);
    oracle.add_gradient_in_place(batch, &mut moved);
    assert_eq!(loss, oracle.loss(batch, theta));
    format!("{loss:?}, {}", digest(&[alone, beside, moved]))
}

fn data(rows: usize) -> Points {
    table(rows, &[|u| 5.0 * u - 2.0, |u| u * u, |u| u])
}

#[test]
fn linear_and_typed_losses_are_as_recorded_on_both_sides_of_each_tile() {
    let (mut lines, theta) = (Vec::new(), [0.7, -1.3, 0.4]);
    let typed = FormulaLoss::new(&"softplus(t1*x1 + t3) - y*t2*x2".parse().unwrap(), 2, 0.3);
    for rows in [1, 2, 19, 32, 33, 261] {
        let (data, weights) = (data(rows), weights(rows));
        let batch = if rows == 19 { data.mean() } else { data.weighted(&weights) };
        for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
            let loss = LinearLoss::new(link, 2, 0.3);
            let [low, high] =
                [Order::Gradient, Order::Hessian].map(|order| loss.expand(batch, &theta, order));
            let (answers, all) =
                (answers(&loss, batch, &theta), digest(&(low, high.clone().plus(high))));
            lines.push(format!("{link:?}, {rows} rows: {answers}, {all}"));
        }
        lines.push(format!("typed, {rows} rows: {}", answers(&typed, batch, &theta)));
    }
    pin("src/loss", "linear", &lines);
}

#[test]
fn networks_are_as_recorded_on_both_sides_of_each_block() {
    let mut lines = Vec::new();
    for (depth, width, activation, rows) in [
        (1, 3, Activation::Tanh, 5),
        (3, 5, Activation::LeakyRelu, 13),
        (2, 4, Activation::Tanh, 84),
        (2, 4, Activation::LeakyRelu, 85),
        (2, 16, Activation::LeakyRelu, 11),
        (2, 16, Activation::LeakyRelu, 12),
        (2, 16, Activation::Tanh, 1),
        (2, 36, Activation::Tanh, 15),
    ] {
        let [layers, units] = [depth, width].map(|count| NonZeroUsize::new(count).unwrap());
        let network = Network::new(2, layers, units, activation);
        let mut theta = network.initial_parameters(5);
        theta.iter_mut().enumerate().for_each(|(index, it)| *it += noise(7, index) / 8.0);
        let answers = answers(&network, data(rows).weighted(&weights(rows)), &theta);
        let output = network.predict(&[0.3, -0.8], &theta);
        lines.push(format!("{depth} x {width} {activation:?}, {rows} rows: {output:?}, {answers}"));
    }
    pin("src/loss", "networks", &lines);
}

/// `x theta` in each of some parameters, with the trait's own methods.
struct Product(usize);

impl Oracle for Product {
    fn parameters(&self) -> usize {
        self.0
    }

    fn loss(&self, batch: Batch<'_>, theta: &[f64]) -> f64 {
        (0..batch.rows()).map(|row| batch.weight(row) * batch.column(0)[row] * theta[0]).sum()
    }

    fn add_gradient(&self, batch: Batch<'_>, theta: &[f64], sum: &mut [f64]) {
        let loss = self.loss(batch, theta);
        sum.iter_mut().for_each(|sum| *sum += loss);
    }
}

#[test]
fn the_counter_counts_each_row_of_each_kind_of_call() {
    for (rows, parameters) in [(3, 32), (sums::BLOCK_ROWS, 1), (sums::BLOCK_ROWS + 3, 33)] {
        let (data, oracle) = (Points::of_equal_columns(vec![vec![3.0; rows]]), Product(parameters));
        let (batch, each) = (data.run(0..rows, 0.5), 7.5 * rows as f64);
        let (mut counter, mut theta, mut sum) =
            (Counter::new(&oracle), vec![5.0; parameters], vec![9.0; parameters]);
        counter.gradient(batch, &theta, &mut sum);
        counter.add_gradient(batch, &theta, &mut sum);
        assert_eq!(sum, vec![2.0 * each; parameters]);
        assert_eq!(counter.loss_and_gradient(batch, &theta, &mut sum), each);
        assert_eq!((risk(&oracle, batch, &theta), gradient(&oracle, batch, &theta)), (each, sum));
        counter.add_gradient_in_place(batch, &mut theta);
        assert_eq!(theta, vec![5.0 + each; parameters]);
        assert_eq!(format!("{counter:?}"), format!("Counter {{ calls: {}, .. }}", 4 * rows));
    }
}

#[test]
fn a_link_s_curvature_bound_is_within_a_percent_of_the_greatest() {
    let origin = Points::of_equal_columns(vec![vec![0.0]]);
    for link in [Link::Ridge, Link::Logistic, Link::Sigmoid] {
        let loss = LinearLoss::new(link, 0, 0.0);
        let at = |z: i32| loss.expand(origin.mean(), &[f64::from(z) / 16.0], Order::Hessian);
        let most = (-40..=40).map(|z| at(z).hessian[0].abs()).fold(0.0, f64::max);
        assert!((most..=1.01 * most).contains(&link.curvature_bound()), "{link:?}: {most}");
    }
}

#[test]
fn a_linear_loss_refuses_a_batch_with_a_column_too_many() {
    let call = || LinearLoss::new(Link::Ridge, 1, 0.0).loss(data(3).mean(), &[1.0, 1.0]);
    assert!(std::panic::catch_unwind(call).is_err());
}
