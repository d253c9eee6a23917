//! The plainest rule: a random sample of the rows, with equal weights.

use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use super::recipe::{Built, Recipe, Request, Side, Sizes};
use super::weighted::Rule;

pub(super) const RECIPE: Recipe = Recipe {
    name: "sample",
    side: Side::Baseline,
    sizes: Sizes::Points,
    leaves_the_rows: false,
    build,
};

fn build(Request { data, count, .. }: Request<'_>) -> Built {
    if count >= data.rows() {
        return Ok(None);
    }
    let rows = rand::seq::index::sample(&mut ChaCha8Rng::seed_from_u64(0), data.rows(), count);
    Ok(Some(Rule::of_rows(data, &rows.into_vec(), vec![1.0 / count as f64; count])))
}
