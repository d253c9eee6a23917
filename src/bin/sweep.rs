//! The `sweep` program.

fn main() -> std::process::ExitCode {
    ppigd::internal::sweep()
}
