//! The arguments of a solver after its equations.

use super::labels::Role;
use super::{Script, statement};
use crate::Diagnostic;
use crate::syntax::token::{Kind, Token, extent};
use crate::syntax::vocabulary::{USUAL_VARIABLES, key};

/// Kinds of answer. Each is the same function, which has the same series.
const FORMS: [&str; 10] = [
    "series",
    "numeric",
    "exact",
    "explicit",
    "implicit",
    "formal_series",
    "formal_solution",
    "laplace",
    "useInt",
    "useint",
];
/// Options of `dsolve` that choose a method, an accuracy or a layout.
const KEYWORDS: [&str; 13] = [
    "hint", "simplify", "method", "output", "coeffs", "range", "abserr", "relerr", "maxfun", "stiff", "stepsize",
    "explicit", "implicit",
];
/// Mathematica's options of the same kind.
const RULES: [&str; 10] = [
    "Method",
    "GeneratedParameters",
    "WorkingPrecision",
    "AccuracyGoal",
    "PrecisionGoal",
    "MaxSteps",
    "MaxStepSize",
    "StartingStepSize",
    "InterpolationOrder",
    "PerformanceGoal",
];

pub(super) fn not_understood(argument: &[Token]) -> Diagnostic {
    Diagnostic::new("this argument is not understood, and may bear on the answer", extent(argument))
        .help("remove it; state what it means as an equation or an initial value")
}

/// The word in `series`, `'series'` or `'type=series'`.
fn word(tokens: &[Token]) -> Option<&str> {
    match tokens {
        [Token { kind: Kind::Name(word) | Kind::Text(word), .. }] => {
            Some(word.split_once('=').filter(|(name, _)| name.trim() == "type").map_or(word, |(_, form)| form.trim()))
        }
        _ => None,
    }
}

fn is_form(tokens: &[Token]) -> bool {
    word(tokens).is_some_and(|word| FORMS.contains(&word))
}

/// The items of a list, and of the lists in it. The brackets bound the recursion.
fn flatten<'a>(tokens: &'a [Token], items: &mut Vec<&'a [Token]>) {
    for item in statement::arguments(tokens) {
        match statement::enclosed(item) {
            Some(inside) => flatten(inside, items),
            None => items.push(item),
        }
    }
}

impl<'a> Script<'a> {
    /// Maple and SymPy share the name `dsolve`, and none of their arguments conflict.
    pub(super) fn dsolve_options(&mut self, arguments: &[&'a [Token]], place: usize) -> Result<(), Diagnostic> {
        let mut variable: Option<String> = None;
        for (position, &argument) in arguments.iter().enumerate() {
            let is_variable = |name: &str| match &variable {
                Some(variable) => key(variable) == key(name),
                None => USUAL_VARIABLES.contains(&name),
            };
            match argument {
                [keyword, Token { kind: Kind::Equals, .. }, value @ ..] if !value.is_empty() => {
                    match word(std::slice::from_ref(keyword)).unwrap_or("") {
                        name if is_variable(name) => {
                            self.mention(keyword);
                            self.point(value, place)?;
                        }
                        "x0" | "point" => self.point(value, place)?,
                        "n" | "order" | "Order" => self.terms(value, 0)?,
                        "ics" | "func" if word(value) == Some("None") => {}
                        "ics" => self.items(value, place)?,
                        "func" => variable = self.functions(value)?,
                        "type" if is_form(value) => {}
                        name if KEYWORDS.contains(&name) => {}
                        _ => return Err(not_understood(argument)),
                    }
                }
                _ if is_form(argument) => {}
                _ if self.holds_equations(argument)? => self.items(argument, place)?,
                _ if position == 0 => variable = self.functions(argument)?,
                // Maple's list of methods to try.
                [Token { kind: Kind::Open('['), .. }, methods @ .., _]
                    if methods.iter().all(|token| token.name().is_some() || token.kind == Kind::Comma) => {}
                // SymPy's hint. A quoted `x = 1` is Maple's, and no hint.
                [Token { kind: Kind::Text(hint), .. }] if position == 1 && !hint.contains('=') => {}
                [name] if name.name().is_some_and(is_variable) => self.mention(name),
                _ => return Err(not_understood(argument)),
            }
        }
        Ok(())
    }

    /// Whether an argument is like `y(0) = 1`, or the label of such.
    fn holds_equations(&self, argument: &[Token]) -> Result<bool, Diagnostic> {
        let mut found = false;
        for token in argument {
            found |= matches!(token.kind, Kind::Equals | Kind::Colon)
                || self
                    .assignment(token)?
                    .is_some_and(|index| matches!(self.roles[index], Role::Label | Role::Included));
        }
        Ok(found)
    }

    /// Reads `y`, `y(x)` or a list of them, and returns the variable if they name it.
    pub(super) fn functions(&mut self, argument: &[Token]) -> Result<Option<String>, Diagnostic> {
        let (tokens, mut items, mut found) = (self.expanded(argument)?, Vec::new(), None);
        flatten(&tokens, &mut items);
        for item in items {
            let name = match (item, statement::call(item)) {
                ([Token { kind: Kind::Name(name), .. }], _) => name.as_str(),
                (_, Some((name, [variable]))) if variable.name().is_some() => {
                    self.mention(variable);
                    found = variable.name().map(String::from);
                    name
                }
                _ => {
                    return Err(Diagnostic::new("only an unknown can be asked for here", extent(item))
                        .help("write it as y(x); to expand a formula in it, add z = y^2 or the like to the equations of the call"));
                }
            };
            self.request.functions.push((name.to_owned(), extent(item)));
        }
        Ok(found)
    }

    /// Reads `x` or `[x]`.
    pub(super) fn variable(&mut self, argument: &[Token]) -> Result<(), Diagnostic> {
        match statement::enclosed(argument).unwrap_or(argument) {
            [name] if name.name().is_some() => {
                self.mention(name);
                Ok(())
            }
            _ => Err(Diagnostic::new("expected one variable", extent(argument)).help("write its name alone, as in x")),
        }
    }

    /// Reads `x`, or `{x, 0, 10}`. The range says where the solution is wanted, and not which it is.
    pub(super) fn range(&mut self, argument: &[Token]) -> Result<(), Diagnostic> {
        match statement::enclosed(argument).map(statement::arguments).as_deref() {
            Some([variable, _, _] | [variable, [Token { kind: Kind::Number(..), .. }]]) => self.variable(variable),
            _ => self.variable(argument),
        }
    }

    /// Reads `{x, point, degree}` or `x -> point`.
    pub(super) fn expansion(&mut self, argument: &[Token], place: usize) -> Result<(), Diagnostic> {
        let list = statement::enclosed(argument).map(statement::arguments);
        let (variable, point) = match (argument, list.as_deref()) {
            ([_, Token { kind: Kind::Arrow, .. }, _, ..], _) => (&argument[..1], &argument[2..]),
            (_, Some(&[variable, point])) => (variable, point),
            (_, Some(&[variable, point, degree])) => {
                self.terms(degree, 1)?;
                (variable, point)
            }
            _ => return self.variable(argument),
        };
        self.variable(variable)?;
        self.point(point, place)
    }

    /// Reads `Method -> …` and its like.
    pub(super) fn rule(&mut self, argument: &[Token]) -> Result<(), Diagnostic> {
        match argument {
            [Token { kind: Kind::Name(name), .. }, Token { kind: Kind::Arrow, .. }, ..] if RULES.contains(&&**name) => {
                Ok(())
            }
            _ => Err(not_understood(argument)),
        }
    }

    fn point(&mut self, value: &[Token], place: usize) -> Result<(), Diagnostic> {
        let (span, value) = (extent(value), self.expanded(value)?);
        if value.iter().any(|token| matches!(token.name(), Some("infinity" | "Infinity" | "oo" | "inf"))) {
            return Err(Diagnostic::new("a power series cannot be expanded about infinity", span)
                .help("write the equation in t = 1/x, and expand that about 0"));
        }
        let mark = |kind| vec![Token { kind, span: span.clone() }];
        self.emit([mark(Kind::Point), mark(Kind::Open('(')), value, mark(Kind::Close('('))].concat(), place);
        Ok(())
    }

    /// Asks for `extra` more terms than `value` says.
    fn terms(&mut self, value: &[Token], extra: usize) -> Result<(), Diagnostic> {
        let terms = self.count(value)?.saturating_add(extra);
        if self.request.terms.replace(terms).is_some_and(|earlier| earlier != terms) {
            return Err(Diagnostic::new("two different orders are asked for", extent(value)).help("keep one of them"));
        }
        Ok(())
    }

    pub(super) fn count(&mut self, value: &[Token]) -> Result<usize, Diagnostic> {
        let tokens = self.expanded(value)?;
        tokens.first().filter(|_| tokens.len() == 1).and_then(Token::integer).ok_or_else(|| {
            Diagnostic::new("the order of the series must be a whole number", extent(value))
                .help("write it in digits, as in 10")
        })
    }
}
