//! Lists of indices: tuples, subsets, exponents and permutations.

/// Every tuple whose entry `j` is below `sizes[j]`, the last entry running fastest.
pub(crate) fn tuples(sizes: &[usize]) -> Vec<Vec<usize>> {
    sizes.iter().fold(vec![Vec::new()], |heads, &size| {
        heads
            .iter()
            .flat_map(|head| (0..size).map(move |last| [head, &[last][..]].concat()))
            .collect()
    })
}

/// Every non-empty set of axes, ascending.
pub(crate) fn subsets(dimension: usize) -> impl Iterator<Item = Vec<usize>> {
    (1_usize..1 << dimension)
        .map(move |bits| (0..dimension).filter(|axis| bits >> axis & 1 == 1).collect())
}

/// The exponents of every monomial of at most this total degree, in lexicographic order.
pub(crate) fn exponents(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    let extend = |start: &Vec<usize>| {
        let powers = 0..=degree - start.iter().sum::<usize>();
        powers.map(|power| [&start[..], &[power]].concat()).collect::<Vec<_>>()
    };
    (0..variables).fold(vec![Vec::new()], |starts, _| starts.iter().flat_map(extend).collect())
}

/// The exponents of exactly one total order.
pub(crate) fn multi_indices(dimension: usize, order: usize) -> Vec<Vec<usize>> {
    let mut all = exponents(dimension, order);
    all.retain(|powers| powers.iter().sum::<usize>() == order);
    all
}

/// Every order of `items`.
pub(crate) fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    items.iter().fold(vec![Vec::new()], |orders, &item| {
        let insertions = |order: Vec<usize>| {
            (0..=order.len()).map(move |at| [&order[..at], &[item], &order[at..]].concat())
        };
        orders.into_iter().flat_map(insertions).collect()
    })
}
