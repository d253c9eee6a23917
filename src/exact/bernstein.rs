//! Rigorous bounds on a polynomial's sup norm over a box.
//!
//! On a box, a polynomial is an average of its Bernstein coefficients, so the
//! largest in size bounds it from above. Those at the corners are values, and
//! bound it from below. Halving the box closes the gap quadratically.

use super::{Number, Polynomial, tuples};

/// Refinement stops once `upper <= lower * (1 + 1 / TIGHTNESS)`, or after [`MAX_SPLITS`].
const TIGHTNESS: i64 = 64;
const MAX_SPLITS: usize = 400;

/// A box: `(low, high)` on each axis.
#[derive(Debug, Clone)]
pub(crate) struct Region<T>(pub(crate) Vec<(T, T)>);

impl<T: Number> Region<T> {
    pub(crate) fn unit(dimension: usize) -> Self {
        Self(vec![(T::int(0), T::int(1)); dimension])
    }
}

/// `lower <= sup |p| <= upper`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SupNorm<T> {
    pub(crate) lower: T,
    pub(crate) upper: T,
}

/// The Bernstein coefficients on one box, the last axis running fastest.
struct Coefficients<T> {
    values: Vec<T>,
    largest: T,
}

impl<T: Number> Coefficients<T> {
    fn new(values: Vec<T>) -> Self {
        Self { largest: values.iter().map(T::magnitude).fold(T::int(0), T::larger), values }
    }
}

/// How a tensor of coefficients lies in a flat list: their number along each axis.
struct CoefficientLayout(Vec<usize>);

impl CoefficientLayout {
    fn index(&self, position: &[usize]) -> usize {
        self.0.iter().zip(position).fold(0, |index, (size, i)| index * size + i)
    }

    /// The indices of each line of coefficients along `axis`.
    fn lines(&self, axis: usize) -> impl Iterator<Item = Vec<usize>> {
        let (size, stride) = (self.0[axis], self.0[axis + 1..].iter().product::<usize>());
        let firsts =
            (0..self.0.iter().product()).filter(move |index| (index / stride).is_multiple_of(size));
        firsts.map(move |first| (0..size).map(|i| first + i * stride).collect())
    }

    /// De Casteljau's algorithm at the midpoint of `axis`.
    fn halves<T: Number>(&self, whole: &[T], axis: usize) -> [Coefficients<T>; 2] {
        let (mut left, mut right, two) = (whole.to_vec(), whole.to_vec(), T::int(2));
        for line in self.lines(axis) {
            for round in 1..line.len() {
                for pair in line[..=line.len() - round].windows(2) {
                    right[pair[0]] = (right[pair[0]].clone() + &right[pair[1]]) / &two;
                }
                left[line[round]] = right[line[0]].clone();
            }
        }
        [left, right].map(Coefficients::new)
    }

    /// The axis along which the coefficients are furthest from linear.
    fn most_curved<T: Number>(&self, values: &[T]) -> usize {
        let bend = |i: &[usize]| {
            (values[i[0]].clone() + &values[i[2]] - &values[i[1]] - &values[i[1]]).magnitude()
        };
        let mut best = (0, T::int(0));
        for axis in 0..self.0.len() {
            let of_line = |line: Vec<usize>| line.windows(3).map(bend).fold(T::int(0), T::larger);
            let curvature = self.lines(axis).map(of_line).fold(T::int(0), T::larger);
            if curvature > best.1 {
                best = (axis, curvature);
            }
        }
        best.0
    }
}

/// Horner's rule in the Bernstein basis of `[low, high]`, where `x` has the coefficients `low` and `high`.
fn from_powers<T: Number>(powers: &[T], low: &T, high: &T) -> Vec<T> {
    powers.iter().rev().fold(Vec::new(), |sum: Vec<T>, constant| {
        let degree = sum.len();
        let raised = |j: usize| {
            let from_low =
                sum.get(j).map(|b| T::ratio((degree - j) as i64, degree as i64) * low * b);
            let from_high =
                j.checked_sub(1).map(|i| T::ratio(j as i64, degree as i64) * high * &sum[i]);
            T::total(from_low.into_iter().chain(from_high)) + constant
        };
        (0..=degree).map(raised).collect()
    })
}

/// Encloses the largest `|p|` on `region`.
pub(crate) fn sup_norm<T: Number>(p: &Polynomial<T>, region: &Region<T>) -> SupNorm<T> {
    sup_norm_against(p, region, &T::int(-1))
}

/// Like [`sup_norm`], but refines until the enclosure is on one side of `threshold`.
pub(crate) fn sup_norm_against<T: Number>(
    p: &Polynomial<T>,
    region: &Region<T>,
    threshold: &T,
) -> SupNorm<T> {
    let dimension = region.0.len();
    let layout = CoefficientLayout((0..dimension).map(|axis| p.degree(axis) + 1).collect());
    let mut values = vec![T::int(0); layout.0.iter().product()];
    for (exponents, coefficient) in p.terms(dimension) {
        values[layout.index(&exponents)] = coefficient.clone();
    }
    for (axis, (low, high)) in region.0.iter().enumerate() {
        for line in layout.lines(axis) {
            let powers: Vec<T> = line.iter().map(|&index| values[index].clone()).collect();
            line.iter()
                .zip(from_powers(&powers, low, high))
                .for_each(|(&index, b)| values[index] = b);
        }
    }
    let corner = |ends: &Vec<usize>| {
        ends.iter().zip(&layout.0).map(|(end, size)| end * (size - 1)).collect::<Vec<_>>()
    };
    let corners: Vec<usize> =
        tuples(&vec![2; dimension]).iter().map(|ends| layout.index(&corner(ends))).collect();
    let attained = |values: &[T]| {
        corners.iter().map(|&index| values[index].magnitude()).fold(T::int(0), T::larger)
    };

    let mut lower = attained(&values);
    // Ascending in `largest`, so the last box sets the upper bound.
    let mut boxes = vec![Coefficients::new(values)];
    let mut splits = 0;
    loop {
        let worst = boxes.pop().expect("a split leaves two boxes");
        let tight = worst.largest <= T::ratio(TIGHTNESS + 1, TIGHTNESS) * &lower;
        let decided = worst.largest <= *threshold || lower > *threshold;
        if tight && decided || splits == MAX_SPLITS {
            return SupNorm { lower, upper: worst.largest };
        }
        for half in layout.halves(&worst.values, layout.most_curved(&worst.values)) {
            lower = lower.larger(attained(&half.values));
            boxes.insert(boxes.partition_point(|other| other.largest < half.largest), half);
        }
        splits += 1;
    }
}
