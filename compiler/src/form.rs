//! The two things that a text can compile to.

use odeseries_plan::functional::Functional;

use crate::render::functional as render;
use crate::syntax::Source;
use crate::{Diagnostic, Plan, compile_source, functional};

/// A compiled text.
pub enum Form {
    /// Differential or algebraic equations, and what is wrong with their initial values over Q.
    Differential(Box<Plan>, Option<Diagnostic>),
    /// Equations with composition, integrals or sums, or a recurrence. Only solving checks their initial values.
    Functional(Functional),
}

impl Form {
    /// Compiles a `source` that has been parsed from `text`.
    ///
    /// # Errors
    /// It divides by a literal zero, something in it is too large, or an integral or a term is of a kind that is
    /// not solved.
    pub fn new(text: &str, source: Source) -> Result<Form, Diagnostic> {
        if let Some(&(_, term)) = source.leading.first() {
            return Err(Diagnostic::new(
                "a leading term selects among the general solutions",
                source.expressions[term].1.clone(),
            )
            .help("ask for those (`--general`, `general::Equation`), or give an initial value instead"));
        }
        if source.is_functional() {
            return functional::lower(&source).map(|(functional, _)| Form::Functional(functional));
        }
        compile_source(text, source, true).map(|(plan, objection)| Form::Differential(Box::new(plan), objection))
    }

    /// Itself, unless its initial values fail over Q. With none at all, it serves whichever are given later.
    ///
    /// # Errors
    /// The initial values contradict the equations, or leave the solution open.
    pub fn checked(self) -> Result<Form, Diagnostic> {
        match self {
            Form::Differential(plan, Some(objection)) if !plan.conditions.is_empty() => Err(objection),
            form => Ok(form),
        }
    }

    /// The method, and a line for each node.
    pub fn explain(&self) -> String {
        self.either(Plan::explain, render::explain)
    }

    /// The graph in the DOT language.
    pub fn dot(&self) -> String {
        self.either(Plan::dot, render::dot)
    }

    /// What `ode!` expands to.
    pub fn rust(&self) -> String {
        self.either(Plan::rust, render::rust)
    }

    fn either(&self, differential: fn(&Plan) -> String, functional: fn(&Functional) -> String) -> String {
        match self {
            Form::Differential(plan, _) => differential(plan),
            Form::Functional(own) => functional(own),
        }
    }
}
