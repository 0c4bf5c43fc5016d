//! The `odeseries` command.

fn main() {}
