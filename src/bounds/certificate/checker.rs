//! Accepts or rejects a certificate, from the definitions, in integers and fractions.
//!
//! On the nodes `0, ..., N`, with Lagrange basis `phi_i`, the Lebesgue constant is
//! the largest `sum |phi_i(x)|`, and `C(N, q)` is the largest integral over `t` of
//! `|K(x, t)|`. Since the basis reproduces `(x - t)^(q-1)`, the Peano kernel is
//!
//! ```text
//! (q-1)! K(x, t) = - sum over i < t of phi_i(x) (i - t)^(q-1)    where t < x,
//!                    sum over i > t of phi_i(x) (i - t)^(q-1)    where t > x.
//! ```
//!
//! `docs/certificates.md` gives the format and the argument.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::binomial;
use num_rational::BigRational;
use num_traits::Signed;

/// Positions are whole multiples of `1 / UNIT`.
pub(crate) const UNIT: i64 = 4096;
pub(crate) const MAX_DEGREE: usize = 12;
pub(super) const HEADER: &str = "ppigd-certificate 1";

/// Why a certificate proves nothing.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("certificate rejected: {0}")]
pub(crate) struct Rejection(pub(crate) String);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Constant {
    Peano { degree: usize, order: usize },
    Lebesgue { degree: usize },
}

impl fmt::Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Peano { degree, order } => write!(formatter, "peano {degree} {order}"),
            Self::Lebesgue { degree } => write!(formatter, "lebesgue {degree}"),
        }
    }
}

/// An interval of `x`, and into how many equal pieces each unit interval of `t` is cut.
#[derive(Debug, Clone, Copy)]
pub(super) struct Box {
    pub(super) low: i64,
    pub(super) high: i64,
    pub(super) cuts: i64,
}

/// The claim `lower <= constant <= upper`, and its evidence.
#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub(crate) constant: Constant,
    pub(crate) lower: BigRational,
    pub(crate) upper: BigRational,
    /// The point at which the witness reaches `lower`.
    pub(crate) point: i64,
    /// The witness's `q`-th derivative starts at 1 and changes sign at each of these.
    pub(crate) sign_changes: Vec<i64>,
    pub(super) boxes: Vec<Box>,
}

fn factorial(n: usize) -> BigInt {
    (1..=n).map(BigInt::from).product()
}

fn power(base: i64, exponent: usize) -> BigInt {
    BigInt::from(base).pow(exponent as u32)
}

/// `basis[i][a] / (binomial(N, a) N! UNIT^N)` is the `a`-th Bernstein coefficient of `phi_i` on `[low, high]`.
fn scaled_basis(degree: usize, low: i64, high: i64) -> Vec<Vec<BigInt>> {
    let of_node = |i: usize| {
        // N! over the product of (i - k).
        let mut coefficients = vec![power(-1, degree - i) * binomial(degree, i)];
        for k in (0..=degree).filter(|&k| k != i) {
            let node = k as i64 * UNIT;
            let mut product = vec![BigInt::ZERO; coefficients.len() + 1];
            for (a, coefficient) in coefficients.iter().enumerate() {
                product[a] += coefficient * (low - node);
                product[a + 1] += coefficient * (high - node);
            }
            coefficients = product;
        }
        coefficients
    };
    (0..=degree).map(of_node).collect()
}

/// Adds to `sums[a]` a bound on the integral over `[from, to]` of `|sum over nodes of basis[i][a] (i - t)^(q-1)|`,
/// times `q UNIT^q`. Each of the `q` Bernstein polynomials in `t` has integral `(to - from) / q`.
fn add_integral(
    sums: &mut [BigInt],
    basis: &[Vec<BigInt>],
    nodes: &[usize],
    order: usize,
    from: i64,
    to: i64,
) {
    if from == to {
        return;
    }
    for b in 0..order {
        let in_t = |&i: &usize| {
            power(i as i64 * UNIT - from, order - 1 - b) * power(i as i64 * UNIT - to, b)
        };
        let in_t: Vec<BigInt> = nodes.iter().map(in_t).collect();
        for (a, sum) in sums.iter_mut().enumerate() {
            let coefficient: BigInt =
                nodes.iter().zip(&in_t).map(|(&i, in_t)| &basis[i][a] * in_t).sum();
            *sum += coefficient.abs() * (to - from);
        }
    }
}

impl Constant {
    /// What a certificate lists, in its order.
    pub(crate) fn up_to(max_degree: usize) -> Vec<Self> {
        let of_degree = |degree| {
            (1..=degree + 1)
                .map(move |order| Self::Peano { degree, order })
                .chain([Self::Lebesgue { degree }])
        };
        (1..=max_degree).flat_map(of_degree).collect()
    }

    pub(crate) fn degree(self) -> usize {
        let (Self::Peano { degree, .. } | Self::Lebesgue { degree }) = self;
        degree
    }

    /// Bounds the quantity for every `x` in a box. It is an average of its
    /// Bernstein coefficients in `x`, so the largest of their bounds will do.
    pub(super) fn upper_bound(self, Box { low, high, cuts }: Box) -> BigRational {
        let degree = self.degree();
        let basis = scaled_basis(degree, low, high);
        let mut sums = vec![BigInt::ZERO; degree + 1];
        let mut divisor = factorial(degree) * power(UNIT, degree);
        if let Self::Peano { order, .. } = self {
            divisor *= factorial(order) * power(UNIT, order);
            let (nodes, length) = ((0..=degree).collect::<Vec<_>>(), UNIT / cuts);
            for from in (0..degree as i64 * UNIT).step_by(length as usize) {
                let (before, after) = nodes.split_at((from / UNIT) as usize + 1);
                // Inside the box t may lie on either side of x, so both forms of K count there.
                let to = from + length;
                add_integral(&mut sums, &basis, before, order, from, high.clamp(from, to));
                add_integral(&mut sums, &basis, after, order, low.clamp(from, to), to);
            }
        } else {
            for (a, sum) in sums.iter_mut().enumerate() {
                *sum = basis.iter().map(|phi| phi[a].abs()).sum();
            }
        }
        let bound = |(a, sum)| BigRational::new(sum, &divisor * binomial(degree, a));
        sums.into_iter().enumerate().map(bound).fold(BigRational::default(), Ord::max)
    }

    /// What the witness attains at `point`: its interpolation error, or the Lebesgue function.
    pub(super) fn attained(self, point: i64, sign_changes: &[i64]) -> BigRational {
        let degree = self.degree();
        // A polynomial's first Bernstein coefficient is its value at the low end.
        let phi = scaled_basis(degree, point, point)
            .into_iter()
            .map(|mut coefficients| coefficients.swap_remove(0));
        let scale = factorial(degree) * power(UNIT, degree);
        let Self::Peano { order, .. } = self else {
            return BigRational::new(phi.map(|phi| phi.abs()).sum(), scale);
        };
        // q! UNIT^q times the witness: y^q - 2 (y - t_1)_+^q + 2 (y - t_2)_+^q - ...
        let witness = |y: i64| {
            let kink = |(k, &t): (usize, &i64)| power(-1, k) * power((y - t).max(0), order) * 2;
            power(y, order) - sign_changes.iter().enumerate().map(kink).sum::<BigInt>()
        };
        let interpolant: BigInt = phi.zip(0..).map(|(phi, i)| phi * witness(i * UNIT)).sum();
        BigRational::new(
            (interpolant - witness(point) * &scale).abs(),
            scale * factorial(order) * power(UNIT, order),
        )
    }
}

impl Entry {
    /// Accepts the entry only if it proves `lower <= constant <= upper`.
    pub(crate) fn check(&self) -> Result<(), Rejection> {
        let require = |holds: bool, failure: &str| match holds {
            true => Ok(()),
            false => Err(Rejection(format!("{}: {failure}", self.constant))),
        };
        let axis = 0..=self.constant.degree() as i64 * UNIT;
        let on_axis =
            self.sign_changes.iter().chain([&self.point]).all(|position| axis.contains(position));
        require(on_axis, "the witness leaves the interval")?;
        require(self.sign_changes.is_sorted(), "the witness's sign changes are out of order")?;
        let attained = self.constant.attained(self.point, &self.sign_changes);
        require(attained >= self.lower, "the witness does not reach the lower bound")?;

        let mut covered = 0;
        for &Box { low, high, cuts } in &self.boxes {
            require(low == covered, &format!("no box starts at {covered}"))?;
            require(
                low < high && axis.contains(&high),
                &format!("the box from {low} ends at {high}"),
            )?;
            require(cuts > 0 && UNIT % cuts == 0, &format!("{cuts} cuts do not divide the unit"))?;
            covered = high;
        }
        require(covered == *axis.end(), &format!("no box starts at {covered}"))?;
        self.boxes.iter().try_for_each(|&each| {
            let within = self.constant.upper_bound(each) <= self.upper;
            require(within, &format!("the box from {} passes the upper bound", each.low))
        })
    }
}

/// The lines of a certificate, each a keyword and then numbers.
struct Lines<'a> {
    lines: Vec<&'a str>,
    read: usize,
}

impl Lines<'_> {
    fn next_is(&self, keyword: &str) -> bool {
        self.lines
            .get(self.read)
            .is_some_and(|line| *line == keyword || line.starts_with(&format!("{keyword} ")))
    }

    fn malformed(&self, expected: &str) -> Rejection {
        Rejection(format!("line {}: expected {expected}", self.read + 1))
    }

    /// The numbers after `keyword`, of which there must be `count` where that is given.
    fn numbers<T: FromStr>(
        &mut self,
        keyword: &str,
        count: Option<usize>,
    ) -> Result<Vec<T>, Rejection> {
        if !self.next_is(keyword) {
            return Err(self.malformed(&format!("`{keyword}`")));
        }
        let words = self.lines[self.read][keyword.len()..].split_whitespace();
        let numbers = words.map(|word| word.parse().ok()).collect::<Option<Vec<T>>>();
        let numbers = numbers.filter(|numbers| count.is_none_or(|count| numbers.len() == count));
        let numbers =
            numbers.ok_or_else(|| self.malformed(&format!("other numbers after `{keyword}`")))?;
        self.read += 1;
        Ok(numbers)
    }

    fn one<T: FromStr>(&mut self, keyword: &str) -> Result<T, Rejection> {
        Ok(self.numbers(keyword, Some(1))?.remove(0))
    }

    fn exactly(&mut self, line: &str) -> Result<(), Rejection> {
        self.numbers::<i64>(line, Some(0)).map(drop)
    }

    fn entry(&mut self, constant: Constant) -> Result<Entry, Rejection> {
        self.exactly(&constant.to_string())?;
        let (lower, upper, point) = (self.one("lower")?, self.one("upper")?, self.one("point")?);
        let sign_changes = self.numbers("sign-changes", None)?;
        let mut boxes = Vec::new();
        while self.next_is("box") {
            let numbers = self.numbers("box", Some(3))?;
            boxes.push(Box { low: numbers[0], high: numbers[1], cuts: numbers[2] });
        }
        Ok(Entry { constant, lower, upper, point, sign_changes, boxes })
    }
}

/// Reads a whole certificate: every constant up to its stated degree, in order. No entry is checked yet.
pub(crate) fn parse(text: &str) -> Result<Vec<Entry>, Rejection> {
    let mut lines = Lines { lines: text.trim_end().lines().collect(), read: 0 };
    lines.exactly(HEADER)?;
    lines.exactly(&format!("unit {UNIT}"))?;
    let max_degree = lines.one("max-degree")?;
    if !(1..=MAX_DEGREE).contains(&max_degree) {
        return Err(Rejection(format!("max-degree is outside 1 to {MAX_DEGREE}")));
    }
    let entries = Constant::up_to(max_degree)
        .into_iter()
        .map(|constant| lines.entry(constant))
        .collect::<Result<_, _>>()?;
    lines.exactly("end")?;
    if lines.read == lines.lines.len() {
        Ok(entries)
    } else {
        Err(lines.malformed("nothing after `end`"))
    }
}
