//! The notations that are calls: `diff(y, x)`, `y(x).diff(x)`, and a value at a point, as in `.subs(x, 0)`.

use super::Rewriter;
use super::orders::not_an_order;
use crate::Diagnostic;
use crate::syntax::Span;
use crate::syntax::token::{Kind, Token, closing, extent, lone_argument};
use crate::syntax::vocabulary::{self, key};

/// A `y`, `y'`, `y(x)` or `y'(x)` at the end of some tokens.
struct Function {
    /// The place of its name.
    start: usize,
    /// The place after its primes, where any argument begins.
    end: usize,
}

fn last_function(tokens: &[Token]) -> Option<Function> {
    let has_argument = tokens.len() > 3 && lone_argument(&tokens[tokens.len() - 3..]).and_then(Token::name).is_some();
    let end = tokens.len() - if has_argument { 3 } else { 0 };
    let start = end.checked_sub(1 + usize::from(tokens[..end].last()?.is_primes()))?;
    tokens[start].name().filter(|name| vocabulary::function(name).is_none()).map(|_| Function { start, end })
}

impl Rewriter<'_> {
    /// Closes a bracket, and rewrites the call that it ends. A method follows if `dotted`.
    pub(super) fn close(&mut self, bracket: Token, dotted: bool) -> Result<(), Diagnostic> {
        let (open, comma) = self.groups.pop().unwrap_or_default();
        let before = &self.output[..open];
        let is_method = open >= 2 && before[open - 2].kind == Kind::Dot;
        let follows_operand =
            before.last().is_some_and(|last| last.name().is_some() || last.is_primes() || last.closes());
        // `D(0) = 1` is an initial value of an unknown `D`.
        let has_name = || self.output[open..].iter().any(|token| token.name().is_some());
        match (before.last().and_then(Token::name), comma) {
            (Some(name), _) if is_method => {
                let (is_diff, span) = (name == "diff", before[open - 2].span.start..bracket.span.end);
                let arguments = self.output.split_off(open + 1);
                self.output.truncate(open - 2);
                if is_diff { self.method(&arguments, span) } else { self.at_point(&arguments, span) }
            }
            (Some("Subs" | "at" | "eval"), Some(comma)) => {
                let span = before[open - 1].span.start..bracket.span.end;
                let arguments = self.output.split_off(comma + 1);
                self.output.pop();
                self.output.drain(open - 1..=open);
                match last_function(&self.output) {
                    Some(function) if function.start == open - 1 => self.at_point(&arguments, span),
                    _ => Err(not_a_value(span)),
                }
            }
            (Some(name @ ("D" | "diff" | "Diff")), _) | (Some(name @ "Derivative"), Some(_))
                if !self.taken.contains(name) && has_name() =>
            {
                self.operator(open, comma, bracket)
            }
            _ if dotted && !follows_operand && last_function(&self.output).is_some_and(|f| f.start == open + 1) => {
                self.output.remove(open);
                Ok(())
            }
            _ => {
                self.output.push(bracket);
                Ok(())
            }
        }
    }

    /// Rewrites `diff(f, x`, which ends the output.
    fn operator(&mut self, open: usize, comma: Option<usize>, bracket: Token) -> Result<(), Diagnostic> {
        let span = self.output[open - 1].span.start..bracket.span.end;
        let arguments = self.output.split_off(comma.unwrap_or(self.output.len()));
        let order = self.order_of(&arguments)?;
        self.output.remove(open - 1);
        if self.unwrap_bare_function(open - 1) {
            self.output[open - 1].span = span.clone();
        } else {
            self.output[open - 1].span.start = span.start;
            self.output.push(bracket);
        }
        self.push_primes(order, span)
    }

    /// Reduces an unclosed `(y`, `(y'` or `(y'(x)` at `open` to the name and its primes.
    fn unwrap_bare_function(&mut self, open: usize) -> bool {
        let operand = &self.output[open + 1..];
        let Some(name) = operand.first().and_then(Token::name) else {
            return false;
        };
        let length = 1 + usize::from(operand.get(1).is_some_and(Token::is_primes));
        if operand.len() > length {
            let argument = lone_argument(&operand[length..]).filter(|_| operand.len() == length + 3);
            let variable = self.variables.last().map(|(variable, _)| variable.as_str());
            let of_variable = variable.is_some() && argument.and_then(Token::name) == variable;
            if !of_variable || vocabulary::function(name).is_some() {
                return false;
            }
        }
        self.output.truncate(open + 1 + length);
        self.output.remove(open);
        true
    }

    /// Applies `.diff(arguments)` to the operand that ends the output.
    fn method(&mut self, arguments: &[Token], span: Span) -> Result<(), Diagnostic> {
        let order = self.order_of(arguments)?;
        let argument = self.output.split_off(last_function(&self.output).map_or(self.output.len(), |f| f.end));
        self.push_primes(order, span.clone())?;
        self.output.extend(argument);
        self.output.last_mut().into_iter().for_each(|last| last.span.end = span.end);
        Ok(())
    }

    /// Gives the function that ends the output the point in `x, 0`, `x = 0` or a list of either as its argument.
    fn at_point(&mut self, arguments: &[Token], span: Span) -> Result<(), Diagnostic> {
        let mut arguments = arguments;
        while let [open, inside @ .., close] = arguments
            && open.opens()
            && close.closes()
            && closing(arguments, 0) == Some(inside.len() + 1)
        {
            arguments = inside;
        }
        let (Some(function), [variable, Token { kind: Kind::Comma | Kind::Equals, .. }, point @ ..]) =
            (last_function(&self.output), arguments)
        else {
            return Err(not_a_value(span));
        };
        let (Some(name), Some(variable)) = (self.output[function.start].name(), variable.name()) else {
            return Err(not_a_value(span));
        };
        let argument = lone_argument(&self.output[function.end..]).and_then(Token::name);
        if key(name) == key(variable)
            || self.parameters.contains(key(name))
            || argument.is_some_and(|argument| key(argument) != key(variable))
        {
            return Err(not_a_value(span));
        }
        self.variables.push((variable.to_owned(), arguments[0].span.clone()));
        self.output.truncate(function.end);
        let bracket = |kind| Token { kind, span: span.clone() };
        self.output.extend([&[bracket(Kind::Open('('))], point, &[bracket(Kind::Close('('))]].concat());
        Ok(())
    }

    /// The order that `x`, `x, x`, `x, 2`, `{x, 2}`, `x, n - 1` or no argument at all asks for.
    fn order_of(&mut self, arguments: &[Token]) -> Result<usize, Diagnostic> {
        let is_bracket = |token: &Token| token.opens() || token.closes();
        let (mut settled, mut pending, mut variable) = (None, 0, None);
        let mut add = |count: usize| settled = Some(count.saturating_add(settled.unwrap_or(0)));
        for piece in arguments.split(|token| token.kind == Kind::Comma) {
            let Some(first) = piece.iter().position(|token| !is_bracket(token)) else { continue };
            let piece = &piece[first..=piece.iter().rposition(|token| !is_bracket(token)).unwrap_or(first)];
            // After the variable, a second name is an order, unless it is likelier a second variable.
            let is_order = |name: &str| variable.is_some_and(|first| first != key(name) && !"xyzt".contains(name));
            let is_plain = |token: &Token| match token.name() {
                Some(name) => !(is_order(name) || (variable.is_some() && self.orders.defines(token))),
                None => is_bracket(token) || token.integer().is_some(),
            };
            if !piece.iter().all(is_plain) {
                if variable.is_none() {
                    return Err(Diagnostic::new("expected a variable or an order", extent(piece))
                        .help("write diff(y, x) or diff(y, x, 2)"));
                }
                add(self.orders.value(piece).ok_or_else(|| not_an_order(extent(piece)))?);
                self.note_orders(piece);
                pending = 0;
                continue;
            }
            for token in piece {
                if let Some(name) = token.name() {
                    self.variables.push((name.to_owned(), token.span.clone()));
                    add(pending);
                    (variable, pending) = (Some(key(name)), 1);
                } else if let Some(count) = token.integer() {
                    add(count);
                    pending = 0;
                }
            }
        }
        Ok(settled.map_or(1, |settled| settled.saturating_add(pending)))
    }
}

fn not_a_value(span: Span) -> Diagnostic {
    Diagnostic::new("only the value of an unknown or its derivative at a point can be substituted for", span)
        .help("write an initial value as y'(0) = 1, and make any other substitution in the text")
}
