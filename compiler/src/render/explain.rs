//! A plan in words.

use crate::Plan;
use crate::newton::{DY, Newton, Stride, Y};

/// A longer formula pushes its own annotation to the right, but not those of other lines.
const MAX_COLUMN: usize = 56;

impl Plan {
    /// The graph, then each step's formula, window and kinds of product, and what they cost.
    pub fn explain(&self) -> String {
        let mut lines = vec!["Graph".to_owned()];
        let named = (0..self.nodes.len()).filter(|&id| !self.is_inline(id));
        lines.extend(named.map(|id| format!("  {} = {}", self.label(id), self.formula(id))));
        lines.extend(self.equations.iter().map(|&id| format!("  solve {} = 0", self.name(id))));
        let point = self.point.map_or("0".to_owned(), |id| self.name(id));
        lines.extend(self.conditions.iter().map(|&(index, order, value)| {
            format!("  with {}({point}) = {}", self.derivative_name(index, order), self.name(value))
        }));
        let [typed, kept] = self
            .products
            .map(|products| format!("{} (squares: {})", products.general + products.squares, products.squares));
        lines.push(format!("  products of series: {typed} as typed, {kept} after optimising"));
        lines.push(String::new());
        match &self.newton {
            Some(newton) => self.explain_newton(newton, &mut lines),
            None => {
                lines.push("This is not one regular equation of order 1, so it is solved by recurrence.".to_owned())
            }
        }
        lines.join("\n") + "\n"
    }

    fn explain_stride(&self, Stride { step, first }: Stride) -> [String; 4] {
        let (y, class) = (&self.unknowns[0], first % step);
        let over = |exponent: u32, name: &str| match exponent {
            0 => name.to_owned(),
            _ => format!("{name}/{}", self.power(exponent.into())),
        };
        let value = format!("{} = {}", self.slot_name(Y), over(class, y));
        let slope = format!("{} = {}", self.slot_name(DY), over(first - 1, &format!("{y}'")));
        [
            format!("Symmetry: {y} has only the powers {class} modulo {step}, so one term in {step} is computed"),
            format!("  {value} and {slope}, and every slot is a series in {}", self.power(step.into())),
            format!("  G and dG/d{y} stand for {} and {}", over(first - 1, "G"), over(step - 1, &format!("(dG/d{y})"))),
            String::new(),
        ]
    }

    fn explain_newton(&self, newton: &Newton, lines: &mut Vec<String>) {
        let y = &self.unknowns[0];
        lines.extend(newton.stride.iter().flat_map(|&stride| self.explain_stride(stride)));
        let solution = self.slot_name(Y);
        lines.push(format!("Newton iteration, with {solution} known to m terms: formula, window, products"));
        let formulas: Vec<_> = newton.steps.iter().map(|step| self.assignment(step)).collect();
        let width = formulas.iter().map(String::len).max().unwrap_or(0).min(MAX_COLUMN);
        for (formula, step) in formulas.iter().zip(newton.steps.iter()) {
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
        lines.push(format!(
            "Transforms per block: {}, from {} as typed (functions and windows 0..m aside)",
            self.transforms[1], self.transforms[0]
        ));
    }
}
