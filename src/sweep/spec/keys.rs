//! From the keys of a TOML table to a workload.

use toml::{Table, Value};

use super::syntax::explained;
use super::workload::Workload;
use crate::message::Message;

/// Of two values for a key, the later one counts.
pub(crate) fn table_of<K: Into<String>>(keys: impl IntoIterator<Item = (K, Value)>) -> Table {
    let mut table = Table::new();
    table.extend(keys.into_iter().map(|(key, value)| (key.into(), value)));
    table
}

/// Every key of a workload, in the order in which an error lists them.
const KEYS: &[&str] = &[
    "loss",
    "l2",
    "depth",
    "width",
    "data",
    "noise",
    "seeds",
    "batch",
    "epsilon",
    "max_iterations",
    "max_samples",
    "theory_smoothness",
    "seconds",
    "tuning_seconds",
    "marks",
    "seed",
    "formula",
    "start",
    "convex",
    "unscaled",
    "max_passes",
    "time_rules",
    "name",
    "description",
    "n",
    "dim",
    "file",
    "target",
    "features",
    "input",
    "validation",
    "read",
    "source",
    "methods",
    "degrees",
    "nodes",
    "lpi_degrees",
    "lpi_nodes",
    "points",
    "moment_degrees",
    "separate",
    "steps",
    "stochastic_steps",
    "momentum",
    "focus",
    "published",
];

/// Splits the flat table into the workload's groups of keys. Each group ignores the keys of the others, so
/// unknown keys must be caught here.
fn grouped(keys: &Table) -> Result<Workload, toml::de::Error> {
    if let Some(unknown) = keys.keys().find(|key| !KEYS.contains(&key.as_str())) {
        return Err(serde::de::Error::unknown_field(unknown, KEYS));
    }
    Ok(Workload {
        data: keys.clone().try_into()?,
        model: keys.clone().try_into()?,
        search: keys.clone().try_into()?,
        accuracy: keys.clone().try_into()?,
        timing: keys.clone().try_into()?,
        ..keys.clone().try_into()?
    })
}

pub(crate) fn workload_of(keys: Table) -> Result<Workload, Message> {
    let workload = grouped(&keys.into_iter().map(normalised).collect()).map_err(|error| {
        explained(&error, error.to_string().trim_end().to_owned()).replace('\n', " ")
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
    use crate::message::Spelling;

    #[test]
    fn an_error_names_the_key_of_a_wrong_value() {
        let error =
            |keys: &str| workload_of(keys.parse().unwrap()).unwrap_err().spelled(Spelling::Keys);
        assert_eq!(error("l2 = 'x'"), "invalid type: string \"x\", expected f64 in `l2`");
        assert!(error("published = { gd = true }").ends_with("expected f64 in `published.gd`"));
        let unknown = error("l2 = 1\nzzz = 1");
        assert!(unknown.starts_with("unknown field `zzz`") && !unknown.contains(" in `"));
    }
}
