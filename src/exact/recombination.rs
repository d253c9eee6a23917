//! The moment rule on one patch, by the proof of Caratheodory's theorem: a row at a time, with no tolerance.

use super::indices::exponents;
use super::number::Number;

/// The value at `point` of every monomial of at most this total degree.
pub(crate) fn monomials<T: Number>(point: &[T], degree: usize) -> Vec<T> {
    let value =
        |powers: &Vec<usize>| T::product(point.iter().zip(powers).map(|(x, &k)| x.power(k)));
    exponents(point.len(), degree).iter().map(value).collect()
}

/// Brings the matrix with these columns to reduced echelon form. Returns the columns of the pivots, and the rows.
fn echelon<T: Number>(columns: &[&Vec<T>]) -> (Vec<usize>, Vec<Vec<T>>) {
    let row = |entry: usize| columns.iter().map(|column| column[entry].clone()).collect();
    let mut rows: Vec<Vec<T>> = (0..columns[0].len()).map(row).collect();
    let mut pivots = Vec::new();
    for column in 0..columns.len() {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| !rows[row][column].vanishes()) else {
            continue;
        };
        rows.swap(rank, found);
        let unit: Vec<T> = rows[rank].iter().map(|x| x.clone() / &rows[rank][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&unit).for_each(|(x, u)| *x = x.clone() - &(factor.clone() * u));
        }
        rows[rank] = unit;
        pivots.push(column);
    }
    (pivots, rows)
}

/// The dimension of the polynomials of at most this degree, as functions on `rows`.
pub(crate) fn rank<T: Number>(rows: &[Vec<T>], degree: usize) -> usize {
    let vectors: Vec<_> = rows.iter().map(|row| monomials(row, degree)).collect();
    echelon(&vectors.iter().collect::<Vec<_>>()).0.len()
}

/// Picks at most [`rank`] rows, as `(index, weight)`. The weights are positive, and give the same moments
/// as the mean over all the rows.
pub(crate) fn recombine<T: Number>(rows: &[Vec<T>], degree: usize) -> Vec<(usize, T)> {
    let vectors: Vec<_> = rows.iter().map(|row| monomials(row, degree)).collect();
    let mut rule: Vec<(usize, T)> = Vec::new();
    for row in 0..rows.len() {
        rule.push((row, T::int(1) / &T::count(rows.len())));
        // The rows so far are independent, so only the new one can be a combination of the others.
        let columns: Vec<_> = rule.iter().map(|(row, _)| &vectors[*row]).collect();
        let (pivots, reduced) = echelon(&columns);
        if pivots.len() == rule.len() {
            continue;
        }
        let shares = reduced[..pivots.len()].iter().map(|row| -row[pivots.len()].clone());
        let null: Vec<T> = shares.chain([T::int(1)]).collect();
        let falling = rule.iter().zip(&null).filter(|(_, rate)| **rate > T::int(0));
        let step = falling
            .map(|((_, weight), rate)| weight.clone() / rate)
            .reduce(|least, step| if step < least { step } else { least })
            .expect("the new row's weight falls");
        for ((_, weight), rate) in rule.iter_mut().zip(null) {
            *weight = weight.clone() - &(rate * &step);
        }
        rule.retain(|(_, weight)| !weight.vanishes());
    }
    rule
}
