use super::{Specimen, basis_exponents, chebyshev, identity_shapes, polynomials};
use crate::exact::decimal::{Round, format};
use crate::exact::{Fraction, Number, Operators};
use crate::pinned::{digest, pin};

#[test]
fn chebyshev_polynomials_and_shapes_are_as_stated() {
    // T_3(u) = 4 u^3 - 3 u, at u = 5.
    let point = [7, 3].map(Fraction::int);
    assert_eq!(chebyshev::<Fraction>(1, 3).evaluate(&point), Fraction::int(485));
    assert_eq!(identity_shapes().count(), 6 + 4 + 3 + 3);
    assert_eq!([(3, 4), (4, 3)].map(|(d, n)| basis_exponents(d, n).len()), [343, 625]);
}

fn described<T: Number>(g: &Specimen<T>) -> String {
    let error = g.error_above(&Operators::unit(g.dimension, 1), &T::ratio(1, 3)).exact();
    let (holder, orders) = (g.holder_below(2).exact(), g.orders(1, 19));
    let mut exact = vec![error.clone(), holder.clone()];
    for piece in &g.pieces {
        exact.push(piece.remainder.exact());
        exact.extend(piece.model.terms(g.dimension).map(|(_, value)| value.exact()));
    }
    let [error, holder] = [error, holder].map(|value| format(&value, 6, Round::Up));
    let (name, d, pieces, all) = (&g.name, g.dimension, g.pieces.len(), digest(&exact));
    format!("{name}, d={d}: {pieces} pieces, orders {orders:?}, error {error}, L_h {holder}, {all}")
}

#[test]
fn the_polynomials_are_as_recorded() {
    let specimens = [(1, 4), (2, 3)].map(|(d, n)| polynomials::<Fraction>(d, n));
    let lines: Vec<_> = specimens.iter().flatten().map(described).collect();
    pin("src/claims/specimens", "polynomials", &lines);
}

#[cfg(gmp)]
#[test]
fn the_smooth_functions_are_as_recorded() {
    let lines: Vec<_> = super::smooth::specimens(1).iter().map(described).collect();
    pin("src/claims/specimens", "smooth", &lines);
}
