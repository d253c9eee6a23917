//! The checker of imports, on small crates whose answer is plain.

use super::imports::{cycles, imports};

fn verdict(files: &[(&str, &str)]) -> Result<Vec<String>, Vec<String>> {
    let sources = files.iter().map(|&(name, text)| (name.into(), text.into())).collect();
    imports(&sources).map(|imports| cycles(&imports))
}

/// The cycles when `b` imports `A` from `a`, and `a` goes on as given.
fn with_a(rest: &str) -> Result<Vec<String>, Vec<String>> {
    verdict(&[
        ("lib.rs", "mod a; mod b; pub use b::B as Renamed;"),
        ("a.rs", &format!("pub struct A; {rest}")),
        ("b.rs", "use crate::a::A; pub struct B;"),
    ])
}

#[test]
fn a_direct_cycle_is_found_however_it_is_written() {
    for import in [
        "use crate::b::B;",
        "pub use super::b::B;",
        "use self::super::b::B as _;",
        "use crate::{a, b::{B,},};",
        "use crate::b::*;",
        "use crate::*;",
        "use crate::Renamed;",
        "use crate::b::{self as other}; fn f(_: other::B) {}",
        "fn f() { use crate::b; b::B::new::<u8>(); }",
        "fn f() -> S { S { x: '\"', y: '\\'', ..crate::b::B::new() } }",
        "fn f<'a>(_: &'a u8) -> impl T + use<'a> { r#\"\"\\\"#; <crate::b::B>::new() }",
        "mod inner { use super::super::b::B; }",
        "#[cfg(test)] mod tests { fn f() {} } use crate::b::B;",
        "#[cfg(not(test))] mod live { use crate::b::B; }",
    ] {
        assert_eq!(with_a(import).unwrap(), ["a.rs -> b.rs: B\nb.rs -> a.rs: A\n"], "{import}");
    }
}

#[test]
fn comments_strings_tests_and_other_crates_make_no_cycle() {
    for text in [
        "/// [`crate::b::B`]\nfn f() {}",
        "/* /* */ crate::b::B */",
        "const S: &str = \"\\\" crate::b::B\";",
        "use other::b::B; use rayon::prelude::*; use log::log;",
        "#[cfg(test)] mod tests { use super::*; use crate::b::B; }",
    ] {
        assert_eq!(with_a(text), Ok(vec![]), "{text}");
    }
}

#[test]
fn each_cycle_is_listed_without_the_files_that_only_touch_it() {
    let found = verdict(&[
        ("lib.rs", "mod a; mod b; mod c; mod d; mod e;"),
        ("a.rs", "pub fn a() { crate::b::b(); crate::d::d() }"),
        ("b.rs", "pub fn b() { crate::c::C }"),
        ("c.rs", "pub const C: () = crate::a::a();"),
        ("d.rs", "pub const fn d() { crate::e::e() }"),
        ("e.rs", "pub fn e() { crate::d::d() }"),
    ]);
    let three = "a.rs -> b.rs: b\nb.rs -> c.rs: C\nc.rs -> a.rs: a\n";
    assert_eq!(found.unwrap(), [three, "d.rs -> e.rs: e\ne.rs -> d.rs: d\n"]);
}

#[test]
fn a_re_export_is_followed_and_is_an_import_only_where_it_is_used() {
    let folder = |front: &str, a: &str| {
        let front = format!("mod a; mod b; pub use a::A; pub use b::*; pub struct Own; {front}");
        let files = [
            ("lib.rs", "mod f;"),
            ("f/mod.rs", &front),
            ("f/a.rs", &format!("pub struct A; {a}")),
            ("f/b.rs", "use super::A; pub struct B;"),
        ];
        verdict(&files).unwrap()
    };
    assert_eq!(folder("", "use super::B;"), ["f/a.rs -> f/b.rs: B\nf/b.rs -> f/a.rs: A\n"]);
    assert!(folder("", "use super::Own;").is_empty() && folder("fn f(_: A) {}", "").is_empty());
    for front in ["fn f(_: A) {}", "fn f(_: a::A) {}"] {
        let cycle = "f/a.rs -> f/mod.rs: Own\nf/mod.rs -> f/a.rs: A\n";
        assert_eq!(folder(front, "use super::Own;"), [cycle]);
    }
}

#[test]
fn what_cannot_be_placed_is_an_error() {
    assert_eq!(with_a("use crate::b::C;").unwrap_err(), ["a.rs: cannot resolve crate::b::C"]);
    assert_eq!(with_a("type T = super::c::C;").unwrap_err(), ["a.rs: cannot resolve super::c::C"]);
    assert_eq!(verdict(&[("lib.rs", ""), ("a.rs", "")]).unwrap_err(), ["a.rs is in no module"]);
}

#[test]
fn a_visibility_is_no_import() {
    let files = [
        ("lib.rs", "mod f; pub use f::f;"),
        ("f/mod.rs", "mod a; pub fn f() { a::a() }"),
        ("f/a.rs", "pub(in crate::f) fn a() {}"),
    ];
    assert_eq!(verdict(&files), Ok(vec![]));
}
