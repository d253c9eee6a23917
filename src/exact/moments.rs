//! The exact moments of a stream of `f64` rows.

use num_traits::{Signed, Zero};

use super::dyadic::Dyadic;
use super::indices::exponents;
use super::number::{Rational, integer};

/// The weighted sum of every monomial up to a total degree.
#[derive(Debug, Clone)]
pub(crate) struct ExactMoments {
    variables: usize,
    degree: usize,
    /// In the order of [`exponents`].
    sums: Vec<Dyadic>,
}

/// For each monomial in the variables `rest` up to `degree`, adds `term` times its value to the next of `sums`.
fn add_monomials(
    term: Dyadic,
    rest: &[Dyadic],
    degree: usize,
    sums: &mut std::slice::IterMut<Dyadic>,
) {
    let Some((x, rest)) = rest.split_first().filter(|_| degree > 0) else {
        return sums.next().expect("one sum a monomial").add(term.numerator, term.shift);
    };
    let mut term = term;
    for left in (1..=degree).rev() {
        let higher = term.times(x);
        add_monomials(std::mem::replace(&mut term, higher), rest, left, sums);
    }
    add_monomials(term, rest, 0, sums);
}

impl ExactMoments {
    pub(crate) fn new(variables: usize, degree: usize) -> Self {
        let sums = vec![Dyadic::default(); num_integer::binomial(variables + degree, degree)];
        Self { variables, degree, sums }
    }

    /// Adds a row of finite numbers.
    pub(crate) fn add(&mut self, row: &[f64], weight: f64) {
        assert_eq!(row.len(), self.variables, "one value a variable");
        let row: Vec<Dyadic> = row.iter().map(|&x| Dyadic::new(x)).collect();
        add_monomials(Dyadic::new(weight), &row, self.degree, &mut self.sums.iter_mut());
    }

    /// The largest difference between a moment of `rule` and the same moment of these rows divided by
    /// `count`. The moments are of `(x - centre) * scale`, and `frame` has those two for each variable.
    pub(crate) fn distance(
        &self,
        count: u64,
        rule: &Self,
        frame: &[(Rational, Rational)],
    ) -> Rational {
        let [own, listed] =
            [self, rule].map(|moments| exponents(moments.variables, moments.degree));
        let place = |list: &[Vec<usize>], powers: &Vec<usize>| {
            list.binary_search(powers).expect("the rows have every moment of the rule")
        };
        let difference = |(powers, sum): (&Vec<usize>, &Dyadic)| {
            sum.exact() - self.sums[place(&own, powers)].exact() / integer(count)
        };
        let mut differences: Vec<Rational> =
            listed.iter().zip(&rule.sums).map(difference).collect();
        for (variable, (centre, scale)) in frame.iter().enumerate() {
            let moved = |powers: &Vec<usize>| {
                let (power, mut lower) = (powers[variable], powers.clone());
                // The binomial theorem, by Horner's rule.
                let sum = (0..=power).fold(Rational::zero(), |sum, k| {
                    lower[variable] = k;
                    let binomial = integer(num_integer::binomial(power, k));
                    &differences[place(&listed, &lower)] * binomial - sum * centre
                });
                sum * scale.pow(power as i32)
            };
            differences = listed.iter().map(moved).collect();
        }
        differences.iter().map(Signed::abs).max().expect("there is a constant")
    }
}

/// The centre and the scale that take `low..=high` to `[-1, 1]`, or to 0 where it is one point.
pub(crate) fn frame_of(low: f64, high: f64) -> (Rational, Rational) {
    let [low, high] = [low, high].map(|end| Dyadic::new(end).exact());
    let scale = if low == high { integer(1) } else { integer(2) / (&high - &low) };
    ((low + high) / integer(2), scale)
}

#[cfg(test)]
#[test]
fn the_distance_is_that_of_the_worst_moment_in_the_frame() {
    use super::number::ratio;

    let moments = |degree, rows: &[([f64; 2], f64)]| {
        let mut moments = ExactMoments::new(2, degree);
        rows.iter().for_each(|(row, weight)| moments.add(row, *weight));
        moments
    };
    // In the frame, the rows are (-1, -1) and (1, 1), and the rule is (-1/2, 1) and (1/2, -1).
    let rows = moments(3, &[([-4.0, 0.25], 1.0), ([12.0, 0.75], 1.0)]);
    let frame = [frame_of(-4.0, 12.0), frame_of(0.25, 0.75)];
    let rule = |degree| moments(degree, &[([0.0, 0.75], 0.5), ([8.0, 0.25], 0.5)]);
    assert_eq!([1, 2].map(|l| rows.distance(2, &rule(l), &frame)), [integer(0), ratio(3, 2)]);
}
