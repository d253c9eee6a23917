//! The seeded data and first weights have the bits that release 0.1.0 gave them on Linux.

use std::num::NonZeroUsize;

use crate::data::synthetic::Generator;
use crate::output::digest;
use crate::{Activation, Network};

fn fingerprint(values: &[f64]) -> String {
    digest(&Vec::from_iter(values.iter().flat_map(|value| value.to_le_bytes())))[..16].to_owned()
}

#[test]
fn synthetic_data_keep_their_bits() {
    for (generator, rows, noise, seed, released) in [
        (Generator::Linear, 10_000, 0.5, 0, "a97daac3ed5ed845"),
        (Generator::Halfspace, 100_000, 0.5, 0, "8fad9b7b13688659"),
        (Generator::Waves, 10_000, 1.0, 1, "5b51236488efcbb3"),
    ] {
        let sample = generator.sample(rows, 3, noise, seed);
        let mut values = sample.points.columns().concat();
        values.extend(sample.bayes_risk);
        assert_eq!(fingerprint(&values), released, "{generator:?}");
    }
}

#[test]
fn a_network_s_first_weights_keep_their_bits() {
    let sixteen = NonZeroUsize::new(16).unwrap();
    let network = Network::new(2, sixteen, sixteen, Activation::LeakyRelu);
    assert_eq!(fingerprint(&network.initial_parameters(1)), "d869291f45ea9e52");
}
