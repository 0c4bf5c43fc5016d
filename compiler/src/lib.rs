//! The equation compiler behind `odeseries`: text to a checked [`Plan`].
//!
//! Use `odeseries`: this crate changes with any release.
//!
//! The passes, in order: [`syntax`] parses, `lower` builds the graph, `initial` checks the initial
//! values, `regroup` finds forms with fewer products, and [`newton`] differentiates the equation and plans its products.
//! A text with composition, integrals, sums or shifted terms goes through `functional` instead: see [`Form`].
//!
//! ```
//! let plan = odeseries_compiler::compile("y' = 1 + x*y + y^2; y(0) = 1", &[])?;
//! assert!(plan.explain().contains("reverse short"));
//! # Ok::<(), odeseries_compiler::Diagnostic>(())
//! ```

pub mod chain;
pub mod functional;
pub mod functions;
pub mod newton;
pub mod syntax;

mod dag;
mod diagnostic;
mod form;
mod initial;
mod lower;
mod plan;
mod program;
mod regroup;
mod render;
mod taylor;

pub use dag::{Node, NodeId, Term};
pub use diagnostic::{Diagnostic, Excerpt};
pub use form::Form;
use odeseries_plan::Fraction;
pub use plan::Plan;
pub use regroup::Products;

/// Compiles equations and their initial values, in which `parameters` are the declared names.
///
/// # Errors
/// The text is malformed, or its initial values contradict it over Q or leave its solution open.
/// A text with no initial value at all passes, since they may be given at run time.
pub fn compile(text: &str, parameters: &[&str]) -> Result<Plan, Diagnostic> {
    match compile_leniently(text, parameters)? {
        (plan, Some(objection)) if !plan.conditions.is_empty() => Err(objection),
        (plan, _) => Ok(plan),
    }
}

/// Like [`compile`], but returns what is wrong with the initial values over Q beside the plan.
///
/// Values that fail over Q may hold modulo a prime. This also reports a choice of `y(0)` in an
/// equation that has no derivative and no initial value.
///
/// # Errors
/// The text is malformed, or gives a value twice.
pub fn compile_leniently(text: &str, parameters: &[&str]) -> Result<(Plan, Option<Diagnostic>), Diagnostic> {
    compile_source(text, syntax::parse(text, parameters)?, true)
}

/// Like [`compile_leniently`], for a `source` that has been parsed from `text`. Unless
/// `optimise`, the products are those that were typed.
///
/// # Errors
/// It divides by a literal zero, or an exponent or a derivative is too large.
pub fn compile_source(
    text: &str,
    source: syntax::Source,
    optimise: bool,
) -> Result<(Plan, Option<Diagnostic>), Diagnostic> {
    let mut system = lower::lower(&source, dag::Dag::new())?;
    let objection = initial::check(text, &source, &mut system).err();
    let initial = [0, 1].map(|order| {
        source.conditions.iter().zip(&system.values).find(|(given, _)| given.order == order).map(|(_, &value)| value)
    });
    let typed = system.equations.clone();
    if optimise {
        system.equations = regroup::cheapest(&mut system.dag, &typed);
    }
    let products = [&typed, &system.equations].map(|equations| Products::of(&system.dag, equations));
    let newton = match (&typed[..], &system.equations[..]) {
        (&[typed], &[simplified]) if source.unknowns.len() == 1 => {
            newton::plan(&mut system.dag, [typed, simplified], initial, optimise)
        }
        _ => None,
    };
    let mut plan = Plan::new(&source, system, products, newton);
    if let Ok(system) = lower::lower(&source, dag::Dag::rounded()) {
        plan.offer_rounded(Plan::new(&source, system, products, None));
    }
    Ok((plan, objection))
}
