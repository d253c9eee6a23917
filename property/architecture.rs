//! The order of the folders in `src/`, which keeps each check independent of what it checks.

use std::collections::BTreeSet;
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// A module may import only from earlier layers.
const LAYERS: [&[&str]; 13] = [
    &["message", "parallel"],
    &["grid", "input", "output", "progress"],
    &["points"],
    &["test_data"],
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

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().filter(|it| *it == "rs").map(|_| path.into())),
    }
}

/// The first name after each `prefix`, outside comments. It is empty before a brace.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let rests = lines.flat_map(move |line| line.split(prefix).skip(1));
    rests.filter_map(|rest| rest.split(|it: char| !it.is_alphanumeric() && it != '_').next())
}

/// What a file of `module`, `depth` modules below the root, names against the order.
/// `crate::{..}` and the root's re-exports would hide the module, so they count too.
fn forbidden(module: &str, depth: usize, code: &str) -> Vec<String> {
    let to_root = "super::".repeat(depth);
    let relative = names_after(code, &to_root).filter(|name| layer(name).is_some());
    let is_allowed =
        |name: &str| name == module || layer(name).is_some_and(|it| Some(it) < layer(module));
    let names = names_after(code, "crate::").chain(relative);
    names.filter(|name| !is_allowed(name)).map(|name| format!("crate::{name}")).collect()
}

#[test]
fn every_folder_has_a_layer_and_imports_only_from_lower_ones() {
    let mut modules = BTreeSet::new();
    for file in rust_files(&source()) {
        let path = file.strip_prefix(source()).unwrap().with_extension("");
        let names =
            Vec::from_iter(path.iter().map(|it| it.to_str().unwrap()).filter(|it| *it != "mod"));
        if !["lib", "bin"].contains(&names[0]) {
            modules.insert(names[0].to_owned());
            let found = forbidden(names[0], names.len(), &read_to_string(&file).unwrap());
            assert!(found.is_empty(), "{} imports {found:?}", file.display());
        }
    }
    assert_eq!(modules, LAYERS.concat().into_iter().map(String::from).collect());
}

#[test]
fn an_import_against_the_order_is_found_however_it_is_written() {
    for code in [
        "use crate::exact::Rational;",
        "let x = crate::loss::risk();",
        "use super::super::exact;",
        "use crate::{exact, grid};",
        "use crate::Oracle;",
    ] {
        assert_eq!(forbidden("fast", 2, code).len(), 1, "{code}");
    }
    let allowed = "use crate::fast::simd;\nuse crate::grid::Grid;\n/// See [`crate::fit`].";
    assert!(forbidden("fast", 2, allowed).is_empty());
}

#[test]
fn the_checker_stands_alone_and_has_no_floating_point() {
    let checker = read_to_string(source().join("bounds/certificate/checker.rs")).unwrap();
    for word in ["f32", "f64", "crate::", "super::"] {
        assert_eq!(names_after(&checker, word).count(), 0, "{word}");
    }
}
