//! The `ppigd` program.

fn main() -> std::process::ExitCode {
    ppigd::internal::ppigd()
}
