//! From the keys of a TOML table to a workload.

use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, IntoDeserializer, MapAccess};
use toml::de::Error;
use toml::{Table, Value};

use super::syntax::explained;
use super::workload::Workload;

/// Of two values for a key, the later one counts.
pub(super) fn table_of<K: Into<String>>(keys: impl IntoIterator<Item = (K, Value)>) -> Table {
    let mut table = Table::new();
    table.extend(keys.into_iter().map(|(key, value)| (key.into(), value)));
    table
}

/// A table that offers itself as a map alone. `toml`'s own deserialiser has the workload's
/// visitor compiled for arrays and dates as well, which triples it.
struct Keys {
    rest: toml::map::IntoIter<String, Value>,
    current: Option<(String, Value)>,
    /// The key whose value was refused.
    at_fault: Option<String>,
}

impl<'de> MapAccess<'de> for Keys {
    type Error = Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Error> {
        self.current = self.rest.next().map(normalised);
        let key = self.current.as_ref().map(|(key, _)| key.as_str().into_deserializer());
        key.map(|key| seed.deserialize(key)).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Error> {
        let (key, value) = self.current.take().expect("a value is asked for after its key");
        seed.deserialize(value).inspect_err(|_| self.at_fault = Some(key))
    }
}

pub(super) fn workload_of(keys: Table) -> Result<Workload, String> {
    let mut keys = Keys { rest: keys.into_iter(), current: None, at_fault: None };
    let workload = Workload::deserialize(MapAccessDeserializer::new(&mut keys)).map_err(|error| {
        let (text, cause) = (error.to_string(), error.message());
        // Within a value that is a table, the error names a key of its own.
        let inner = text.strip_prefix(cause).and_then(|rest| rest.trim().strip_prefix("in `"));
        let place = keys.at_fault.map(|key| match inner {
            Some(inner) => format!(" in `{key}.{inner}"),
            None => format!(" in `{key}`"),
        });
        explained(&error, cause.to_owned() + &place.unwrap_or_default()).replace('\n', " ")
    });
    workload?.validated()
}

/// Lets people write one value for a list of one, `1e5` for a count, and a position for a column.
fn normalised((key, value): (String, Value)) -> (String, Value) {
    use toml::Value::{Array, Float, Integer, String};
    const LISTS: [&str; 16] = [
        "start",
        "points",
        "moment_degrees",
        "n",
        "dim",
        "features",
        "methods",
        "degrees",
        "nodes",
        "lpi_degrees",
        "lpi_nodes",
        "steps",
        "stochastic_steps",
        "momentum",
        "epsilon",
        "marks",
    ];
    let scalar = |value| match (key.as_str(), value) {
        ("n" | "points" | "max_samples" | "max_passes" | "max_iterations", Float(count))
            if count.fract() == 0.0 =>
        {
            Integer(count as i64)
        }
        ("target" | "features" | "input", Integer(position)) => String(position.to_string()),
        (_, value) => value,
    };
    let value = match value {
        Array(values) => Array(values.into_iter().map(scalar).collect()),
        value if LISTS.contains(&key.as_str()) => Array(vec![scalar(value)]),
        value => scalar(value),
    };
    (key, value)
}

#[cfg(test)]
mod tests {
    use super::workload_of;

    #[test]
    fn an_error_names_the_key_of_a_wrong_value() {
        let error = |keys: &str| workload_of(keys.parse().unwrap()).unwrap_err();
        assert_eq!(error("l2 = 'x'"), "invalid type: string \"x\", expected f64 in `l2`");
        assert!(error("published = { gd = true }").ends_with("expected f64 in `published.gd`"));
        let unknown = error("l2 = 1\nzzz = 1");
        assert!(unknown.starts_with("unknown field `zzz`") && !unknown.contains(" in `"));
    }
}
