//! The layout of `src/`, and the rules that make the checks independent of what they check.
//!
//! These tests read the source as text, and use nothing else of the crate.

mod imports;
mod made_up;
mod modules;
mod tokens;

use std::collections::BTreeSet;
use std::path::Path;

use imports::{Import, cycles, imports};
use modules::Sources;
use tokens::tokens;

/// A module may import only from earlier layers.
const LAYERS: [&[&str]; 13] = [
    &["parallel"],
    &["grid", "input", "output", "progress"],
    &["points"],
    &["pinned"],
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

/// The library's files. The programs in `bin/` are crates of their own.
fn sources() -> Sources {
    let (mut sources, mut folders) = (Sources::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(&folder);
        for entry in path.read_dir().unwrap().map(Result::unwrap) {
            let name = format!("{folder}{}", entry.file_name().display());
            if name.ends_with(".rs") {
                sources.insert(name, std::fs::read_to_string(entry.path()).unwrap());
            } else if entry.path().is_dir() && name != "bin" {
                folders.push(name + "/");
            }
        }
    }
    sources
}

fn resolved(sources: &Sources) -> BTreeSet<Import<'_>> {
    imports(sources).unwrap_or_else(|lost| panic!("{}", lost.join("\n")))
}

fn top_module(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

#[test]
fn the_layers_are_the_top_level_of_the_source() {
    let sources = sources();
    let found: BTreeSet<_> = sources.keys().map(|file| top_module(file)).collect();
    assert_eq!(found, LAYERS.concat().into_iter().chain(["lib"]).collect());
}

#[test]
fn folders_import_only_from_lower_layers() {
    let height = |module| LAYERS.iter().take_while(|layer| !layer.contains(&module)).count();
    let sources = sources();
    let mut upward = resolved(&sources);
    upward.retain(|import| {
        let (from, to) = (top_module(import.from), top_module(import.to));
        from != to && height(from) <= height(to)
    });
    assert!(upward.is_empty(), "{upward:#?}");
}

#[test]
fn no_files_import_each_other() {
    let cycles = cycles(&resolved(&sources()));
    assert!(cycles.is_empty(), "these files import each other:\n\n{}", cycles.join("\n"));
}

#[test]
fn the_checker_stands_alone_and_has_no_floating_point() {
    let sources = sources();
    let checker = tokens(&sources["bounds/certificate/checker.rs"]).join("");
    assert!(["f32", "f64", "crate::", "super::"].iter().all(|word| !checker.contains(word)));
}
