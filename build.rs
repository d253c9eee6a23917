//! Sets `cfg(gmp)` where the library's tests have GMP and MPFR. It compiles nothing.

use std::env::{var, var_os};

fn main() {
    println!("cargo::rustc-check-cfg=cfg(gmp)");
    println!("cargo::rerun-if-env-changed=PPIGD_NO_GMP");
    let target = |key: &str| var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // The targets on which `Cargo.toml` makes them dependencies of the tests.
    let builds = target("OS") == "macos" || (target("OS") == "linux" && target("ENV") == "gnu");
    let declined = var_os("PPIGD_NO_GMP").is_some_and(|value| !value.is_empty());
    if var_os("CARGO_FEATURE_MPFR").is_some() || (builds && !declined) {
        println!("cargo::rustc-cfg=gmp");
    }
}
