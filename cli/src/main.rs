//! The `odeseries` command.

use odeseries::internals::Budgeted;

#[global_allocator]
static ALLOCATOR: Budgeted = Budgeted::new(odeseries_cli::out_of_memory);

fn main() -> std::process::ExitCode {
    odeseries_cli::main(std::env::args_os(), &ALLOCATOR).into()
}
