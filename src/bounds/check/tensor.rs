//! Tensors of enclosures with equal sides, the last axis running fastest, and the matrices applied to them.

use crate::formula::{Enclosure, SumOfProducts};

/// Row after row. A row may leave out trailing zeros, but the first must have its full length.
pub(super) type Matrix = Vec<Vec<Enclosure>>;

/// Applies a matrix along each axis.
pub(super) fn contract(
    tensor: &[Enclosure],
    matrices: &[impl AsRef<[Vec<Enclosure>]>],
    work: &mut u64,
) -> Vec<Enclosure> {
    let mut tensor = tensor.to_vec();
    // Each round takes the last axis and puts its result first.
    for matrix in matrices.iter().rev().map(AsRef::as_ref) {
        let fibres = tensor.chunks(matrix[0].len());
        let mut next = Vec::with_capacity(matrix.len() * fibres.len());
        for row in matrix {
            *work += 4 + (fibres.len() * (row.len() + 1)) as u64;
            next.extend(fibres.clone().map(|fibre| {
                let mut sum = SumOfProducts::default();
                row.iter().zip(fibre).for_each(|(a, b)| sum.add(*a, *b));
                sum.total()
            }));
        }
        tensor = next;
    }
    tensor
}

/// Where a monomial's coefficient lies.
pub(super) fn place(exponents: &[u8], side: usize) -> usize {
    exponents.iter().fold(0, |place, exponent| place * side + usize::from(*exponent))
}

/// `1, x, x^2, ...`, each as narrow as it can be.
pub(super) fn powers(x: Enclosure, count: usize) -> Vec<Enclosure> {
    (0..count as i32).map(|exponent| x.powi(exponent)).collect()
}

/// Takes a polynomial's `side` coefficients to those of its expansion about `centre`.
pub(super) fn shift(centre: Enclosure, side: usize) -> Matrix {
    let mut rows = vec![vec![Enclosure::ZERO; side]; side];
    rows[0][0] = Enclosure::ONE;
    for power in 1..side {
        for k in 0..=power {
            let raised = if k == 0 { Enclosure::ZERO } else { rows[k - 1][power - 1] };
            rows[k][power] = rows[k][power - 1] * centre + raised;
        }
    }
    rows
}

/// Takes values at the nodes `0..=degree` to the first `side` coefficients of their interpolant about `centre`.
pub(super) fn lagrange(degree: usize, centre: f64, side: usize) -> Matrix {
    let mut rows = vec![Vec::new(); side];
    for node in 0..=degree {
        let mut basis = vec![Enclosure::ZERO; side.min(degree + 1)];
        let mut scale = Enclosure::ONE;
        basis[0] = Enclosure::ONE;
        for other in (0..=degree).filter(|other| *other != node) {
            let distance = Enclosure::point(centre) - Enclosure::count(other);
            for k in (0..basis.len()).rev() {
                basis[k] =
                    basis[k] * distance + if k == 0 { Enclosure::ZERO } else { basis[k - 1] };
            }
            scale = scale * (node as f64 - other as f64);
        }
        rows.iter_mut().zip(basis).for_each(|(row, coefficient)| row.push(coefficient / scale));
    }
    rows
}
