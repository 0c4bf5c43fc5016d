//! The solvers of Maple, SymPy, Mathematica and Maxima, and the calls that give them initial values.

use super::labels::is_showing;
use super::options::not_understood;
use super::{Script, statement};
use crate::Diagnostic;
use crate::syntax::token::{Kind, Token, extent};

const SOLVERS: [&str; 6] = ["dsolve", "DSolve", "DSolveValue", "NDSolve", "NDSolveValue", "AsymptoticDSolveValue"];
/// These are also likely labels and unknowns, so each is a call only with two arguments or more.
const MAXIMA: [&str; 8] = ["ode2", "contrib_ode", "desolve", "ic1", "ic2", "bc2", "atvalue", "depends"];

pub(super) fn is_solver(name: &str) -> bool {
    SOLVERS.contains(&name)
}

/// The name and the arguments of the call that `tokens` are, within any `print(…)` or `.rhs`.
pub(super) fn find(mut tokens: &[Token]) -> Option<(&str, Vec<&[Token]>)> {
    loop {
        if let [before @ .., Token { kind: Kind::Dot, .. }, attribute] = tokens
            && attribute.name() == Some("rhs")
        {
            tokens = before;
        }
        let (name, inside) = statement::call(tokens)?;
        if !is_showing(name) {
            let least = if is_solver(name) { 1 } else { MAXIMA.contains(&name).then_some(2)? };
            return Some((name, statement::arguments(inside))).filter(|(_, arguments)| arguments.len() >= least);
        }
        tokens = inside;
    }
}

impl<'a> Script<'a> {
    /// Reads the call in `tokens`, which are the statement at `place`.
    pub(super) fn call(&mut self, tokens: &'a [Token], place: usize) -> Result<(), Diagnostic> {
        let Some((name, arguments)) = find(tokens) else {
            return Err(Diagnostic::new("expected the result of `ode2`", extent(tokens))
                .help("write ic1(ode2(eq, y, x), x = 0, y = 1)"));
        };
        self.request.is_program |= !is_solver(name);
        let wrong = |usage: &str| {
            Err(Diagnostic::new(format!("these are not the arguments of `{name}`"), extent(tokens))
                .help(format!("write {usage}")))
        };
        match (name, &arguments[..]) {
            ("dsolve", [equations, rest @ ..]) => {
                let keyword =
                    matches!(equations, [name, Token { kind: Kind::Equals, .. }, ..] if name.name() == Some("eq"));
                self.items(&equations[if keyword && self.is_python { 2 } else { 0 }..], place)?;
                self.dsolve_options(rest, place)
            }
            ("atvalue", [function, point, value]) => self.value_at(function, point, value, place),
            ("atvalue", _) => wrong("atvalue(y(x), x = 0, 1)"),
            ("depends", pairs) if pairs.len() % 2 == 0 => pairs.chunks(2).try_for_each(|pair| self.variable(pair[1])),
            ("depends", _) => wrong("depends(y, x)"),
            ("ic1", [solution, point, values @ ..]) | ("ic2", [solution, point, values @ ..]) if !values.is_empty() => {
                if !matches!(solution, [result] if self.is_result(result)) {
                    self.call(solution, place)?;
                }
                values.iter().try_for_each(|given| match given.iter().position(|token| token.kind == Kind::Equals) {
                    Some(equals) if equals > 0 => self.value_at(&given[..equals], point, &given[equals + 1..], place),
                    _ => wrong("ic2(solution, x = 0, y = 1, 'diff(y, x) = 0)"),
                })
            }
            ("ic1" | "ic2", _) => wrong("ic1(solution, x = 0, y = 1)"),
            ("bc2", _) => Err(Diagnostic::new("boundary values at two points cannot be solved for", extent(tokens))
                .help("give all the values at one point, with `ic2`")),
            (_, [equations, rest @ ..]) => {
                self.items(equations, place)?;
                for (position, argument) in rest.iter().enumerate() {
                    match position {
                        0 => self.functions(argument).map(drop)?,
                        1 if name == "AsymptoticDSolveValue" => self.expansion(argument, place)?,
                        1 => self.range(argument)?,
                        _ if is_solver(name) => self.rule(argument)?,
                        _ => return Err(not_understood(argument)),
                    }
                }
                Ok(())
            }
            (_, []) => wrong("the equation as its first argument"),
        }
    }

    /// Emits `at(function, x = 0) = value`.
    fn value_at(
        &mut self,
        function: &[Token],
        point: &[Token],
        value: &[Token],
        place: usize,
    ) -> Result<(), Diagnostic> {
        let mark = |kind| vec![Token { kind, span: extent(function) }];
        let parts = [
            mark(Kind::Name("at".into())),
            mark(Kind::Open('(')),
            self.expanded(function)?,
            mark(Kind::Comma),
            self.expanded(point)?,
            mark(Kind::Close('(')),
            mark(Kind::Equals),
            self.expanded(value)?,
        ];
        self.emit(parts.concat(), place);
        Ok(())
    }
}
