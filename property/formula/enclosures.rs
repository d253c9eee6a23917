//! The parts of a Taylor series: constants and monomials.

use crate::formula::{Enclosure, Formula, Monomials};

#[test]
fn a_decimal_is_the_number_that_it_spells() {
    let value = |text: &str| {
        text.parse::<Formula>().unwrap().value(1).enclose(&[Enclosure::ONE], &mut 0)[0]
    };
    assert_eq!(value("0.1"), Enclosure::new(0.1_f64.next_down(), 0.1));
    assert_eq!(value("0.1 + 0.2 - 0.3"), Enclosure::ZERO);
    assert_eq!(value("1e400"), Enclosure::new(f64::MAX, f64::INFINITY));
    assert_eq!(value("-1e-400"), Enclosure::new(0.0_f64.next_down(), 0.0));
}

#[test]
fn monomials_multiply_as_their_exponents_add() {
    let monomials = Monomials::new(3, 4).unwrap();
    assert_eq!((monomials.count(), monomials.of_degree(2)), (35, 4..10));
    for (number, variable) in (0..20).flat_map(|number| (0..3).map(move |it| (number, it))) {
        let mut exponents = monomials.exponents(number).to_vec();
        exponents[variable] += 1;
        assert_eq!(monomials.exponents(monomials.times(number, variable)), exponents);
    }
    assert!(Monomials::new(128, 4).is_none() && Monomials::new(0, 9).unwrap().count() == 1);
}
