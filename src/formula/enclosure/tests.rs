use super::*;
use crate::pinned::{digest, noise, pin};

const INFINITY: f64 = f64::INFINITY;

pub(crate) fn ends(enclosure: Enclosure) -> String {
    format!("[{:?}, {:?}]", enclosure.lower, enclosure.upper)
}

fn between(sorted: &[f64]) -> Vec<Enclosure> {
    let from = |at: usize| sorted[at..].iter().map(move |upper| Enclosure::new(sorted[at], *upper));
    let all = (0..sorted.len()).flat_map(from);
    all.filter(|it| it.lower < INFINITY && it.upper > -INFINITY).collect()
}

#[test]
fn a_sum_of_products_is_widened_by_an_epsilon_of_its_size_for_each_term_and_one_more() {
    let mut sum = SumOfProducts::default();
    for (a, b) in [(3.0, 5.0), (0.0, 9.0), (-7.0, 3.0), (4.0, 0.0), (2.0, 3.0)] {
        sum.add(Enclosure::point(a), Enclosure::point(b));
    }
    assert_eq!(sum.total(), Enclosure::within(42.0 * 4.0 * f64::EPSILON));
    sum.add(Enclosure::ENTIRE, Enclosure::ONE);
    assert_eq!(sum.total(), Enclosure::ENTIRE);
    let mut tiny = SumOfProducts::default();
    tiny.add(Enclosure::point(1e-200), Enclosure::point(1e-200));
    assert_eq!(tiny.total(), Enclosure::within(1e-290 * 2.0 * f64::EPSILON));
}

#[test]
fn a_result_that_may_underflow_is_widened_but_keeps_its_sign() {
    let (tiny, least) = (Enclosure::point(1e-200), 5e-324);
    assert_eq!(tiny * tiny, Enclosure::new(0.0, least));
    assert_eq!(tiny * -tiny, Enclosure::new(-least, 0.0));
    assert_eq!(-tiny / Enclosure::point(1e200), Enclosure::new(-least, 0.0));
    let around = |x: f64| Enclosure::new(x.next_down(), x.next_up());
    assert_eq!(Enclosure::point(1e-280) * 1.0, Enclosure::point(1e-280));
    assert_eq!(Enclosure::point(1e-280) * 0.5, around(0.5e-280));
    assert_eq!(Enclosure::point(1e-280) / Enclosure::ONE, Enclosure::point(1e-280));
    assert_eq!(Enclosure::point(1e-290) / Enclosure::point(1e-290), around(1.0));
}

#[test]
fn arithmetic_is_as_recorded_at_every_sign_and_scale() {
    let all = between(&[-INFINITY, -1e300, -0.7, -1e-290, 0.0, 1e-150, 0.3, 9.0, INFINITY]);
    type Operation = fn(Enclosure, Enclosure) -> Enclosure;
    let binary: [(&str, Operation); 6] = [
        ("sum", |a, b| a + b),
        ("difference", |a, b| a - b),
        ("product", |a, b| a * b),
        ("quotient", |a, b| a / b),
        ("hull", Enclosure::hull),
        ("products", |a, b| {
            let mut sum = SumOfProducts::default();
            sum.add(a, b);
            sum.add(b, Enclosure::new(-0.1, 7.0));
            sum.total()
        }),
    ];
    let mut lines = Vec::new();
    for (name, operation) in binary {
        let pairs = all.iter().flat_map(|a| all.iter().map(|b| operation(*a, *b)));
        let results: Vec<_> = pairs.map(|it| [it.lower, it.upper]).collect();
        let example = operation(Enclosure::new(-0.7, 0.3), Enclosure::new(0.3, 9.0));
        lines.push(format!("{name}: {}, {}", ends(example), digest(&results)));
    }
    for exponent in [-3, -2, 0, 1, 2, 5, 6] {
        let results: Vec<_> = all.iter().map(|it| it.powi(exponent)).collect();
        let example = Enclosure::new(-0.7, 0.3).powi(exponent);
        lines.push(format!("power {exponent}: {}, {}", ends(example), digest(&results)));
    }
    let measures = |it: &Enclosure| (it.abs(), it.width(), it.centre(), it.halves(), it.sqrt());
    lines.push(format!("measures: {}", digest(&all.iter().map(measures).collect::<Vec<_>>())));
    assert_eq!(Enclosure::PI.halves(), None);
    assert_eq!(Enclosure::new(1.0, 1.0_f64.next_up()).halves(), None);
    assert_eq!(Enclosure::new(1.0_f64.next_down(), 1.0).halves(), None);
    pin("src/formula/enclosure", "arithmetic", &lines);
}

#[test]
fn functions_and_their_coefficients_are_as_recorded() {
    let mut all =
        between(&[-INFINITY, -800.0, -4.8, -1.5, -0.2, 0.0, 0.1, 1.6, 3.2, 6.0, INFINITY]);
    let edges = [-750.0, -745.0, 709.0, 710.0, 711.0, 1e-310, f64::MIN_POSITIVE, 1e-9, 9e14, 1e15];
    let turns = (-4..5).map(|quarters| f64::from(quarters) * std::f64::consts::FRAC_PI_2);
    let scattered = (0..60).map(|index| 8.0 * noise(0, index) - 3.0);
    let points = edges.into_iter().chain([std::f64::consts::SQRT_2]).chain(turns).chain(scattered);
    all.extend(points.map(Enclosure::point));
    type Coefficients = fn(Enclosure, usize) -> Vec<Enclosure>;
    let functions: [(&str, Coefficients); 11] = [
        ("exp", Enclosure::exp_series),
        ("ln", Enclosure::ln_series),
        ("sqrt", Enclosure::sqrt_series),
        ("sin", |it, order| it.sine_series(0, order)),
        ("cos", |it, order| it.sine_series(1, order)),
        ("tanh", Enclosure::tanh_series),
        ("sigmoid", Enclosure::sigmoid_series),
        ("softplus", Enclosure::softplus_series),
        ("sigmoid_slope", Enclosure::sigmoid_slope_series),
        ("cube", |it, order| it.power_series(3, order)),
        ("inverse square", |it, order| it.power_series(-2, order)),
    ];
    let mut lines = Vec::new();
    for (name, series) in functions {
        let results: Vec<_> = all.iter().map(|it| series(*it, 5)).collect();
        let short = [0, 1, 2].map(|order| series(Enclosure::point(0.7), order));
        lines.push(format!("{name} of 0.7: {}, {}", ends(short[0][0]), digest(&(results, short))));
    }
    pin("src/formula/enclosure", "functions", &lines);
}

#[test]
fn monomials_stop_at_their_limits() {
    assert!(Monomials::new(0, 255).is_some() && Monomials::new(0, 256).is_none());
    // The tables would have 2,100,225 and 2,220,075 entries.
    assert!(Monomials::new(1024, 2).is_none() && Monomials::new(4, 19).is_none());
    let monomials = Monomials::new(3, 7).unwrap();
    let number = [0, 0, 0, 2, 2, 2, 2].iter().fold(0, |it, axis| monomials.times(it, *axis));
    assert_eq!((monomials.count(), monomials.of_degree(3)), (120, 10..20));
    assert_eq!((monomials.exponents(number), monomials.degree(number)), (&[3, 0, 4][..], 7));
    assert_eq!(monomials.factorial(number), Enclosure::point(144.0));
}
