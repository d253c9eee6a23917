//! The moment rule has the moments that `moment-bound` asks for.

use crate::claims::{Claim, Conclusion, Evidence, Failure, Status, Variant};
use crate::exact::algorithm::from_float;
use crate::exact::moments::{ExactMoments, frame_of};
use crate::exact::recombination::{monomials, rank, recombine};
use crate::exact::{Fraction, Number};
use crate::points::Points;
use crate::rule::moments::{MomentOptions, MomentRule};

pub(super) const CLAIM: Claim = Claim {
    id: "moment-rule",
    paper: None,
    alias: None,
    theorems: &[],
    statement: "Recombination gives at most as many of a patch's rows as the rank of their moments up \
        to total degree N, with positive weights and those same moments. So moment-bound holds for \
        it with l = N + 1. The fast rule has the moments to within its rounding bound.",
    scope: "28 rows that are scattered, collinear or repeated, in d <= 3, with up to 10 moments",
    method: "The reference's moments are compared as fractions, and its error on the l-th power of \
        the sum of the coordinates is held to moment-bound. The fast rule's weights are taken as \
        exact numbers, and its moments compared with those of the rows.",
    trusted: &[],
    expected: Status::Checked,
    repair: None,
    control: "a billionth of one fast weight given to another point",
    check,
};

const ROWS: usize = 28;

/// Row `i` on an axis, in sixty-fourths.
type Layout = fn(usize, usize) -> usize;

const LAYOUTS: [(&str, Layout); 3] = [
    ("scattered", |i, axis| (i + 1).pow(axis as u32 + 1) * (23 + 6 * axis) % 61),
    ("collinear", |i, axis| (i * 11 % 21) * (axis + 1)),
    ("repeated", |i, axis| (i * i + axis * i) % (5 + 2 * axis) * 7),
];

fn check(evidence: &mut Evidence, variant: Variant) -> Result<Conclusion, Failure> {
    for (d, degree) in [(1, 1), (1, 4), (2, 1), (2, 2), (2, 3), (3, 1), (3, 2)] {
        for (name, layout) in LAYOUTS {
            let column = |axis| (0..ROWS).map(|i| layout(i, axis) as f64 / 64.0).collect();
            let data = Points::of_equal_columns((0..d).map(column).collect());
            reference(evidence, &data, degree, name)?;
            fast(evidence, &data, degree, name, variant.pick(0.0, 1e-9))?;
        }
    }
    Ok(Conclusion::Held)
}

fn reference(
    evidence: &mut Evidence,
    data: &Points,
    degree: usize,
    name: &str,
) -> Result<(), Failure> {
    let row = |row| data.row(row).into_iter().map(from_float).collect();
    let rows: Vec<Vec<Fraction>> = (0..ROWS).map(row).collect();
    let (rule, d, l) = (recombine(&rows, degree), data.dimension(), degree + 1);
    evidence.require(
        rule.len() <= rank(&rows, degree) && rule.iter().all(|(_, w)| *w > Fraction::int(0)),
        format_args!("the weights are positive and within the rank, d={d} N={degree}, {name}"),
    )?;
    // The rule's weights less those of the rows.
    let mut weights = vec![Fraction::ratio(-1, ROWS as i64); ROWS];
    rule.iter().for_each(|(row, weight)| weights[*row] = weights[*row].clone() + weight);
    let sum = |weights: &[Fraction], f: &dyn Fn(&[Fraction]) -> Fraction| {
        Fraction::total(rows.iter().zip(weights).map(|(x, weight)| f(x) * weight))
    };
    for k in 0..monomials(&rows[0], degree).len() {
        evidence.require(
            sum(&weights, &|x| monomials(x, degree).swap_remove(k)).vanishes(),
            format_args!("moment {k} is kept, d={d} N={degree}, {name}"),
        )?;
    }
    // The derivatives of order l - 1 of this power change by l! times the distance, so L_h / l! is 1.
    let power = |x: &[Fraction]| Fraction::total(x.to_vec()).power(l);
    let offset = |x: &Fraction| (x.clone() - &Fraction::ratio(1, 2)).magnitude();
    let sizes: Vec<_> = weights.iter().map(Number::magnitude).collect();
    let remainders = sum(&sizes, &|x| Fraction::total(x.iter().map(offset)).power(l));
    evidence.at_most(
        format_args!("reference d={d} N={degree}"),
        name,
        sum(&weights, &power).magnitude().exact(),
        remainders.exact(),
    )
}

/// `moved` is the share of the first weight that goes to the last point.
fn fast(
    evidence: &mut Evidence,
    data: &Points,
    degree: usize,
    name: &str,
    moved: f64,
) -> Result<(), Failure> {
    let (d, most) = (data.dimension(), num_integer::binomial(data.dimension() + degree, degree));
    let rule = MomentRule::new(data, MomentOptions::points(most).with_degree(degree))?;
    let mut weights = rule.weights().to_vec();
    evidence.require(
        weights.len() <= most && weights.iter().all(|&weight| weight > 0.0),
        format_args!("at most {most} fast weights are all positive, d={d} N={degree}, {name}"),
    )?;
    let (last, amount) = (weights.len() - 1, moved * weights[0]);
    weights[0] -= amount;
    weights[last] += amount;
    let (mut all, mut kept) = (ExactMoments::new(d, degree), ExactMoments::new(d, degree));
    (0..ROWS).for_each(|row| all.add(&data.row(row), 1.0));
    rule.row_numbers()
        .iter()
        .zip(weights)
        .for_each(|(&row, weight)| kept.add(&data.row(row), weight));
    // The unit cube holds the rows' own ranges, so the bound holds in it too.
    let error = all.distance(ROWS as u64, &kept, &vec![frame_of(0.0, 1.0); d]);
    let bound = from_float::<Fraction>(rule.rounding_bound()).exact();
    evidence.at_most(format_args!("fast d={d} N={degree}"), name, error, bound)
}
