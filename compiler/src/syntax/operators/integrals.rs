//! Integrals, with `dx` after the integrand or as a call.

use super::iterated::{Range, ends, raised};
use super::{Done, Rewriter, extent, group, subscript};
use crate::Diagnostic;
use crate::syntax::script::statement::arguments;
use crate::syntax::token::{Kind, Symbol, Token};
use crate::syntax::{Operator, Span, vocabulary};

#[derive(Default)]
struct Integral<'a> {
    integrand: &'a [Token],
    variable: Option<&'a str>,
    /// The lower limit, and the upper one.
    limits: Option<(Vec<Token>, &'a [Token])>,
}

impl<'a> Integral<'a> {
    fn over(range: Range<'a>) -> Option<Self> {
        let ((first @ [_, ..], 0), (last, 0)) = (range.first?, range.last?) else { return None };
        Some(Integral { integrand: &[], variable: Some(range.index), limits: Some((first.to_vec(), last)) })
    }

    /// Reads the arguments of a call.
    fn call(arguments: &[&'a [Token]]) -> Option<Self> {
        let integral = match arguments[1..] {
            [[variable]] => Integral { variable: Some(variable.name()?), ..Integral::default() },
            [range] => Integral::over(Range::read(range, None)?)?,
            [[variable], first, last] => {
                Integral { integrand: &[], variable: Some(variable.name()?), limits: Some((first.to_vec(), last)) }
            }
            _ => return None,
        };
        Some(Integral { integrand: arguments[0], ..integral })
    }

    /// Reads the limits in `_0^x`, `_{0..x}` or `_{t=0..x}`, and returns what follows them too.
    fn limited(lower: &str, span: &Span, after: &'a [Token]) -> Option<(Self, &'a [Token])> {
        let (first, rest) = match lower {
            "" => group(after)?,
            _ => (&[][..], after),
        };
        let (last, rest) = raised(rest).map_or((None, rest), |(last, rest)| (Some(last), rest));
        if let Some(range) = Range::read(first, last) {
            return Some((Integral::over(range)?, rest));
        }
        let (first, last) = last.map(|last| (first, last)).or_else(|| ends(first))?;
        let first =
            if lower.is_empty() { first.to_vec() } else { vec![Token { kind: subscript(lower), span: span.clone() }] };
        Some((Integral { limits: Some((first, last)), ..Integral::default() }, rest))
    }
}

impl<'a> Rewriter<'a> {
    pub(super) fn integral(
        &mut self,
        lower: Option<&'a str>,
        span: &Span,
        after: &'a [Token],
    ) -> Done<Option<&'a [Token]>> {
        let unread = || {
            Diagnostic::new("this integral is not understood", span.clone())
                .help("write it as in Integral A(x)^2 dx, Integral_{t=0..x} A(t) dt or int(y, x)")
        };
        let call = group(after).filter(|_| lower.is_none()).map(|(inside, rest)| (arguments(inside), rest));
        let (integral, rest) = match (call, lower) {
            (Some((arguments, rest)), _) if arguments.len() > 1 => {
                (Integral::call(&arguments).ok_or_else(unread)?, rest)
            }
            (_, Some(lower)) => {
                let (integral, rest) = Integral::limited(lower, span, after).ok_or_else(unread)?;
                self.integrand(integral, rest).ok_or_else(unread)?
            }
            (_, None) => match self.integrand(Integral::default(), after) {
                Some(found) => found,
                None => return Ok(None),
            },
        };
        self.write_integral(integral, span)?;
        self.close(&after[after.len() - rest.len() - 1].span);
        Ok(Some(rest))
    }

    /// Completes an integral from the `tokens` after its sign, and returns what follows it too.
    fn integrand(&self, integral: Integral<'a>, tokens: &'a [Token]) -> Option<(Integral<'a>, &'a [Token])> {
        let ended = |tokens: &'a [Token]| {
            let (places, variable) = extent::differential(tokens, self.parameters)?;
            if places.start == 0 {
                let (factors, rest) = tokens[places.end..].split_at(extent::summand(&tokens[places.end..]));
                return Some((factors, Some(variable), rest));
            }
            let integrand = &tokens[..places.start];
            let is_times = integrand.last().is_some_and(|last| last.kind == Kind::Times);
            Some((&integrand[..integrand.len() - usize::from(is_times)], Some(variable), &tokens[places.end..]))
        };
        let (integrand, variable, rest) = ended(tokens).or_else(|| match group(tokens) {
            Some((inside, rest)) if integral.limits.is_none() => match ended(inside) {
                Some((integrand, variable, [])) => Some((integrand, variable, rest)),
                _ => Some((inside, None, rest)),
            },
            _ if tokens.first()?.name().is_none() && integral.variable.is_none() => None,
            _ => Some(tokens.split_at(extent::summand(tokens))).map(|(integrand, rest)| (integrand, None, rest)),
        })?;
        let is_consistent = integral.variable.zip(variable).is_none_or(|(one, other)| one == other);
        let variable = integral.variable.or(variable);
        (is_consistent && !integrand.is_empty() && (variable.is_some() || integral.limits.is_none()))
            .then_some((Integral { integrand, variable, ..integral }, rest))
    }

    /// Whether `name` stands for the variable that has this `meaning`, or may be a product with it.
    fn involves(&self, name: &str, meaning: &Kind) -> bool {
        let Kind::Name(variable) = meaning else { return false };
        let is_product = vocabulary::built_in(name).is_none() && !self.own.contains(name) && name.contains(variable);
        self.meaning(name).map_or(name == variable || is_product, |own| own == *meaning)
    }

    /// All but the closing bracket.
    fn write_integral(&mut self, Integral { integrand, variable, limits }: Integral<'a>, span: &Span) -> Done {
        let named = |name: &str| Token { kind: Kind::Name(name.into()), span: span.clone() };
        let (Some((first, last)), Some(dummy)) = (limits, variable) else {
            self.open(Operator::Integral, span);
            self.operand(integrand, span)?;
            match variable {
                Some(variable) => self.copy(&named(variable)),
                None => self.mark(Kind::Symbol(Symbol::Variable), span),
            }
            self.mark(Kind::Comma, span);
            return Ok(());
        };
        let mark = |kind| Token { kind, span: span.clone() };
        self.points.extend([Kind::Point, Kind::Open('(')].map(mark).into_iter().chain(first));
        self.points.extend([Kind::Close('('), Kind::End].map(mark));
        // Where the upper limit is not in the integrand, it can take the dummy's place.
        if let [upper] = last
            && let Some(name) = upper.name().filter(|name| !self.parameters.contains(name))
            && let meaning @ Kind::Name(_) = self.meaning(name).unwrap_or_else(|| upper.kind.clone())
            && !integrand.iter().filter_map(Token::name).any(|other| other != dummy && self.involves(other, &meaning))
        {
            self.open(Operator::Integral, span);
            self.body(dummy, meaning, integrand, span)?;
            return self.operand(last, span);
        }
        let level = self.scope.len() as u32;
        self.open(Operator::Definite(level), span);
        self.operand(last, span)?;
        self.body(dummy, Kind::Symbol(Symbol::Bound(Operator::Dummy(level))), integrand, span)
    }
}
