//! Taylor's recurrence as a Rust module.

use super::rust::{debug, joined};
use crate::taylor::Taylor;

impl Taylor {
    /// An expression whose value is the `Compiled` recurrence, if this build is optimised.
    ///
    /// The code stands in a module, since a user's constant `t` would turn a binding into a pattern.
    pub(super) fn rust(&self) -> Vec<String> {
        let rows = joined((0..self.rows.len()).map(|row| format!("r{row}")));
        let head = [
            "if_optimised!({".into(),
            "    mod taylor {".into(),
            "        use odeseries::expansion::taylor::*;".into(),
            "        pub static CODE: Compiled = Compiled {".into(),
            format!("            rows: &[{}],", joined(self.rows.iter().map(debug))),
            format!("            products: &[{}],", joined(self.products.iter().map(debug))),
            format!("            constants: &[{}],", joined(self.constants.iter().map(debug))),
            "            narrow: steps,".into(),
            "            wide: steps,".into(),
            "        };".into(),
            "        fn steps<A: Arithmetic>(a: A, block: Block<'_, A::Element>) {".into(),
            format!("            let (terms, [{rows}], {}) = block.open();", self.inputs()),
            "            for t in terms {".into(),
        ];
        let statements = self.statements.iter().map(|statement| format!("                {statement}"));
        let tail = ["            }", "        }", "    }", "    &taylor::CODE", "})"].map(String::from);
        head.into_iter().chain(statements).chain(tail).collect()
    }

    /// The names for what a block holds beside its rows, as far as the statements read them.
    fn inputs(&self) -> String {
        let is_read = |name: &str| self.statements.iter().any(|statement| statement.contains(&format!("{name}[")));
        joined(["far", "c", "reciprocals"].into_iter().map(|name| if is_read(name) { name } else { "_" }.into()))
    }
}
