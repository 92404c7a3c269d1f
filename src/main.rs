//! The `rasterscope` program.

fn main() -> std::process::ExitCode {
    rasterscope::run_command_line()
}
