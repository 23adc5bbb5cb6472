//! The `cykada` command.

fn main() -> std::process::ExitCode {
    cykada::cli::main()
}
