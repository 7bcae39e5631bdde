//! The `rho` command.

fn main() -> std::process::ExitCode {
    rho::main()
}
