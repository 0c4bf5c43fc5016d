//! A plan in words.

use crate::Plan;
use crate::newton::Newton;

/// A longer formula pushes its own annotation to the right, but not those of other lines.
const MAX_COLUMN: usize = 56;

impl Plan {
    /// The graph, then each step's formula, window and kinds of product, and what they cost.
    pub fn explain(&self) -> String {
        let mut lines = vec!["Graph".to_owned()];
        let named = (0..self.nodes.len()).filter(|&id| !self.is_inline(id));
        lines.extend(named.map(|id| format!("  n{id} = {}", self.formula(id))));
        lines.extend(self.equations.iter().map(|&id| format!("  solve {} = 0", self.name(id))));
        let point = self.point.map_or("0".to_owned(), |id| self.name(id));
        lines.extend(self.conditions.iter().map(|&(index, order, value)| {
            format!("  with {}({point}) = {}", self.derivative_name(index, order), self.name(value))
        }));
        lines.push(String::new());
        match &self.newton {
            Some(newton) => self.explain_newton(newton, &mut lines),
            None => {
                lines.push("This is not one regular equation of order 1, so it is solved by recurrence.".to_owned())
            }
        }
        lines.join("\n") + "\n"
    }

    fn explain_newton(&self, newton: &Newton, lines: &mut Vec<String>) {
        let y = &self.unknowns[0];
        lines.push(format!("Newton iteration, with {y} known to m terms: formula, window, products"));
        let formulas: Vec<_> = newton.steps.iter().map(|step| self.assignment(step)).collect();
        let width = formulas.iter().map(String::len).max().unwrap_or(0).min(MAX_COLUMN);
        for (formula, step) in formulas.iter().zip(&newton.steps) {
            lines.push(format!("  {formula:width$}  {}", self.annotation(step)));
        }
        let name = |slot: Option<_>, absent: &str| slot.map_or(absent.to_owned(), |slot| self.slot_name(slot));
        let (a, b) = (name(newton.a, "1"), name(newton.b, "0"));
        lines.push(String::new());
        lines.push(format!(
            "Correction: solve a*h' + b*h = -G, with G = {}, a = dG/d{y}' = {a}, b = dG/d{y} = {b}",
            self.slot_name(newton.residual)
        ));
        if newton.a.is_some() {
            lines.push("  update the inverse of a: a middle and a short product".to_owned());
        }
        if newton.b.is_some() {
            lines.push(
                "  update the exponential of the integral of b/a: a transposed and two short products".to_owned(),
            );
        }
        let products = match (newton.a, newton.b) {
            (_, Some(_)) => "two short products around an integral",
            (Some(_), None) => "a short product and an integral",
            (None, None) => "an integral",
        };
        lines.push(format!("  add h to {y}: {products}"));
        lines.push(String::new());
        lines.push(format!("Transforms per block: {} (functions and windows 0..m aside)", newton.transforms));
    }
}
