//! The rules that make the checks independent of what they check.

use std::path::Path;

use super::support::committed;

/// A module may import only from earlier layers.
const LAYERS: [&[&str]; 11] = [
    &["grid", "input", "output", "progress"],
    &["points"],
    &["exact", "fast", "data"],
    &["formula", "rule"],
    &["loss"],
    &["optim", "bounds"],
    &["compress", "fit"],
    &["sweep", "claims"],
    &["report"],
    &["cli", "comparison"],
    &["internal"],
];

fn source(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|ending| ending != "rs") => String::new(),
        Err(_) => std::fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

fn code(path: &str) -> String {
    source(&committed(path))
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn imports_run_one_way() {
    for (height, module) in LAYERS
        .iter()
        .enumerate()
        .flat_map(|(height, layer)| layer.iter().map(move |module| (height, module)))
    {
        for path in code(&format!("src/{module}")).split("crate::").skip(1) {
            let imported = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert!(
                imported == *module || LAYERS[..height].concat().contains(&imported),
                "{module} imports {imported:?}"
            );
        }
    }
}

#[test]
fn the_checker_stands_alone_and_has_no_floating_point() {
    let checker = code("src/bounds/certificate/checker.rs");
    assert!(["f32", "f64", "crate::", "super::"].iter().all(|word| !checker.contains(word)));
}
