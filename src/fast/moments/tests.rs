use super::elimination::elimination_tolerance;
use super::panel::{Matrix, Panel};
use super::tableau::{Tableau, negligible};
use super::*;
use crate::fast::extent::Extent;
use crate::fast::rounding::{UNIT, gamma};
use crate::fast::simd::InstructionSet;
use crate::test_data::noise;

#[test]
fn counts_and_allowances_follow_their_formulas() {
    assert_eq!([(3, 4), (7, 0), (0, 5)].map(|(d, n)| monomial_count(d, n)), [35, 1, 1]);
    assert_eq!(monomial_count(5000, 16), usize::MAX);
    assert_eq!([223, 224].map(|rows| sum_roundings(5, rows)), [15 + 18 + 6, 15 + 18 + 7]);
    assert_eq!((negligible(5), elimination_tolerance(5)), (336.0 * UNIT, 1344.0 * UNIT));
}

#[test]
fn an_exact_elimination_is_charged_for_the_weight_that_it_moves() {
    // Of the points -1, 1 and 1/2 with masses 4, 8 and 16, the last gives a quarter and three quarters away.
    let (sums, mut factors) = ([4.0, -4.0, 8.0, 8.0, 16.0, 8.0, 1.0, 0.0], [3.0, 5.0, 7.0, 0.0]);
    let error = eliminate(InstructionSet::selected(), (&sums, 2), 30, &mut factors);
    assert_eq!(factors, [3.0 + 7.0, 5.0 + 10.5, 0.0, 0.0]);
    assert_eq!(error, gamma(30 + 3 + 2) * (28.0 + 84.0 + 112.0));
}

#[test]
fn an_entry_counts_towards_the_rank_unless_it_is_negligible_in_its_row() {
    for (share, surplus) in [(0.75, 1), (1.5, 0)] {
        let other = [4.0, 0.125 * (1.0 + share * negligible(2))];
        let tableau = Tableau::new(InstructionSet::selected(), &[&[4.0, 0.125], &other]);
        assert_eq!(tableau.surplus(), surplus, "{share}");
    }
}

#[test]
fn a_panel_is_its_steps_in_turn_for_any_number_of_steps_and_rows() {
    let whole = |stream, index| (noise(stream, index) * 5.0).floor() - 2.0;
    for (steps, rows) in (0..=8).map(|steps| (steps, 3)).chain([(1, 5500)]) {
        let (mut panel, mut matrix) =
            (Panel::new(InstructionSet::selected(), 21), Matrix::zeros(rows, 21));
        let stride = matrix.row(0).len();
        let mut model: Vec<f64> = (0..rows * stride).map(|index| whole(9, index)).collect();
        matrix.rows_mut(0..rows).copy_from_slice(&model);
        for step in 0..steps {
            let (pivot, source) =
                (step * 5 % 21, Vec::from_iter((0..stride).map(|i| whole(step, i))));
            panel.push(pivot, 5.0, 3.0, &source);
            for row in model.chunks_mut(stride) {
                let scale = row[pivot];
                for (column, entry) in row.iter_mut().enumerate() {
                    *entry -= scale * if column == pivot { 5.0 } else { 3.0 * source[column] };
                }
            }
        }
        panel.apply(matrix.rows_mut(0..rows));
        assert!(matrix.rows_mut(0..rows) == model && panel.is_full() == (steps == 8), "{steps}");
    }
}

#[test]
fn monomials_are_summed_over_each_run_in_order_of_degree() {
    let simd = InstructionSet::selected();
    let column = |period: u32| Vec::from_iter((0..90).map(|i| f64::from(i % period)));
    let (xs, ys, weights, rows) = (column(7), column(5), column(4), Vec::from_iter(3..90_u32));
    let extent = Extent::of(simd, &[3.0, 4.0, 11.0], None, &[0, 1, 2], 8.0);
    let mut coordinates = vec![Coordinate::new(&xs, extent), Coordinate::new(&ys, extent)];
    let scale = 5.0_f64.next_up().recip().next_down();
    assert_eq!((coordinates[0].centre, coordinates[0].scale), (6.0, scale));
    coordinates.iter_mut().for_each(|coordinate| coordinate.scale = 0.25);
    let (runs, mut sums, mut expected) = ([0..1, 1..7, 7..87], vec![9.0], vec![9.0]);
    Monomials::new(simd, coordinates, Some(&weights), 3).append_sums(&rows, &runs, &mut sums);
    for run in runs {
        for (a, b) in (0..=3).flat_map(|degree| (0..=degree).map(move |b| (degree - b, b))) {
            let power = |x: f64, n: i32| (0..n).map(|_| (x - 6.0) / 4.0).product::<f64>();
            let term = |i: usize| weights[i + 3] * power(xs[i + 3], a) * power(ys[i + 3], b);
            expected.push(run.clone().map(term).sum());
        }
    }
    assert_eq!(sums, expected);
}
