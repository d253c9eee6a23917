//! The monomials of a truncated Taylor series, numbered by degree, with their table of products.

use std::collections::HashMap;
use std::ops::Range;

use super::interval::Enclosure;

/// Every monomial in some variables, up to a total degree. Number 0 is the constant, and
/// number `1 + j` is variable `j`. Raising the highest degree keeps the numbers.
#[derive(Debug, Clone)]
pub(crate) struct Monomials {
    exponents: Vec<Vec<u8>>,
    /// `ends[k]` is the number of monomials of degree at most `k`.
    ends: Vec<usize>,
    /// `products[i][j]` is the number of monomial `i` times monomial `j`, as far as the order allows.
    products: Vec<Vec<u32>>,
}

impl Monomials {
    /// The most entries in the table of products, which has `binomial(2 variables + order, order)`.
    pub(crate) const MAX_PRODUCTS: usize = 1 << 21;

    /// `None` where the table would be too large, or the order is above 255.
    pub(crate) fn new(variables: usize, order: usize) -> Option<Self> {
        u8::try_from(order).ok()?;
        (1..=order).try_fold(1, |size, k| {
            Some(size * (2 * variables + k) / k).filter(|size| *size <= Self::MAX_PRODUCTS)
        })?;
        let (mut exponents, mut ends) = (vec![vec![0_u8; variables]], vec![1]);
        // Each monomial is an earlier one times its own last variable.
        let mut origins = vec![(0, 0)];
        for degree in 0..order {
            for parent in if degree == 0 { 0 } else { ends[degree - 1] }..ends[degree] {
                for variable in origins[parent].1..variables {
                    exponents.push(raised(&exponents[parent], variable));
                    origins.push((parent, variable));
                }
            }
            ends.push(exponents.len());
        }
        let numbers: HashMap<&[u8], u32> = exponents.iter().map(Vec::as_slice).zip(0..).collect();
        let mut products: Vec<Vec<u32>> = vec![(0..exponents.len() as u32).collect()];
        for (number, &(parent, variable)) in origins.iter().enumerate().skip(1) {
            let fitting = ends[order - ends.partition_point(|end| *end <= number)];
            let product = |other: usize| match parent {
                0 => numbers[raised(&exponents[other], variable).as_slice()],
                _ => products[1 + variable][products[parent][other] as usize],
            };
            products.push((0..fitting).map(product).collect());
        }
        Some(Self { exponents, ends, products })
    }

    pub(crate) fn variables(&self) -> usize {
        self.exponents[0].len()
    }

    pub(crate) fn order(&self) -> usize {
        self.ends.len() - 1
    }

    /// How many monomials there are.
    pub(crate) fn count(&self) -> usize {
        self.exponents.len()
    }

    /// The numbers of the monomials of one total degree.
    pub(crate) fn of_degree(&self, degree: usize) -> Range<usize> {
        degree.checked_sub(1).map_or(0, |below| self.ends[below])..self.ends[degree]
    }

    pub(crate) fn degree(&self, number: usize) -> usize {
        self.ends.partition_point(|end| *end <= number)
    }

    pub(crate) fn exponents(&self, number: usize) -> &[u8] {
        &self.exponents[number]
    }

    /// The number of a monomial below the highest degree, times a variable.
    pub(crate) fn times(&self, number: usize, variable: usize) -> usize {
        self.products[1 + variable][number] as usize
    }

    /// What turns a monomial's coefficient into a partial derivative.
    pub(crate) fn factorial(&self, number: usize) -> Enclosure {
        let factors = self.exponents[number].iter().flat_map(|exponent| 2..=*exponent);
        factors.fold(Enclosure::ONE, |product, factor| product * f64::from(factor))
    }

    pub(super) fn products(&self, number: usize) -> &[u32] {
        &self.products[number]
    }
}

fn raised(exponents: &[u8], variable: usize) -> Vec<u8> {
    let mut exponents = exponents.to_vec();
    exponents[variable] += 1;
    exponents
}
