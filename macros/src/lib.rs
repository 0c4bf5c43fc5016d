//! The procedural macros behind `odeseries`.
