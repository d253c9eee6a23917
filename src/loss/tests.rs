use super::*;
use crate::points::{Batch, Points};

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
fn a_linear_loss_refuses_a_batch_with_a_column_too_many() {
    let call =
        || LinearLoss::new(Link::Ridge, 1, 0.0).loss(Points::zeros(3, 3).mean(), &[1.0, 1.0]);
    assert!(std::panic::catch_unwind(call).is_err());
}
