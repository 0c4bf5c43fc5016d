//! Sums and products over an index, as the OEIS, LaTeX, PARI, Maple, Mathematica, SymPy and Maxima write them.

use super::{Done, Rewriter, extent, group};
use crate::Diagnostic;
use crate::syntax::script::statement::{arguments, enclosed};
use crate::syntax::token::{Kind, Symbol, Token};
use crate::syntax::{Operator, Span, limits};

/// One end of a range: a formula, and what is added to it. With no tokens it is that number alone.
pub type Limit<'a> = (&'a [Token], i8);

/// An index and its limits. An absent one is infinite.
pub struct Range<'a> {
    pub index: &'a str,
    pub first: Option<Limit<'a>>,
    pub last: Option<Limit<'a>>,
}

/// The limit that `tokens` spell, or none if that is infinity with this sign.
fn limit(tokens: &[Token], sign: Kind, offset: i8) -> Option<Limit<'_>> {
    let (own, rest) = match tokens {
        [first, rest @ ..] if matches!(first.kind, Kind::Plus | Kind::Minus) => (&first.kind, rest),
        _ => (&Kind::Plus, tokens),
    };
    let is_infinite =
        matches!(rest, [name] if matches!(name.name(), Some("oo" | "inf" | "Inf" | "infinity" | "Infinity" | "infty")));
    (!is_infinite || *own != sign).then_some((tokens, offset))
}

/// The parts of `a..b`.
pub fn ends(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let dots = tokens.iter().position(|token| token.kind == Kind::Dots)?;
    Some((&tokens[..dots], &tokens[dots + 1..])).filter(|(first, last)| !first.is_empty() && !last.is_empty())
}

/// The exponent in `^x`, `^{2n}` or `^-1`, and what follows it.
pub fn raised(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let [Token { kind: Kind::Caret, .. }, rest @ ..] = tokens else { return None };
    group(rest)
        .or_else(|| rest.split_at_checked(1 + usize::from(matches!(rest.first()?.kind, Kind::Plus | Kind::Minus))))
}

impl<'a> Range<'a> {
    fn between(index: &'a [Token], first: &'a [Token], last: &'a [Token]) -> Option<Self> {
        let [index] = index else { return None };
        Some(Range { index: index.name()?, first: limit(first, Kind::Minus, 0), last: limit(last, Kind::Plus, 0) })
    }

    /// Reads `k >= 1`, `k = 1..n`, `0 <= k < n` or `(k, 1, n)`. With `k = 1`, the upper limit is `last`.
    pub fn read(tokens: &'a [Token], last: Option<&'a [Token]>) -> Option<Self> {
        match (enclosed(tokens).map(arguments).as_deref(), last) {
            (Some(&[index, first, last]), None) => return Range::between(index, first, last),
            (Some(&[index, last]), None) => {
                return Some(Range { first: Some((&[], 1)), ..Range::between(index, last, last)? });
            }
            _ if arguments(tokens).len() != 1 => return None,
            _ => {}
        }
        let is_relation = |token: &Token| matches!(token.kind, Kind::Equals | Kind::Above(_) | Kind::Below(_));
        let relations: Vec<_> = tokens.iter().filter(|token| is_relation(token)).map(|token| &token.kind).collect();
        let parts: Vec<_> = tokens.split(is_relation).collect();
        let strict = |or_equal: bool| i8::from(!or_equal);
        match (&parts[..], &relations[..], last) {
            _ if parts.iter().any(|part| part.is_empty()) => None,
            (&[index, first], [Kind::Equals], Some(last)) => Range::between(index, first, last),
            (&[index, range], [Kind::Equals], None) => {
                ends(range).and_then(|(first, last)| Range::between(index, first, last))
            }
            (&[[index], first], &[&Kind::Above(or_equal)], None) => {
                Some(Range { index: index.name()?, first: Some((first, strict(or_equal))), last: None })
            }
            (&[first, [index], last], &[&Kind::Below(low), &Kind::Below(high)], None) => Some(Range {
                index: index.name()?,
                first: limit(first, Kind::Minus, strict(low)),
                last: limit(last, Kind::Plus, -strict(high)),
            }),
            _ => None,
        }
    }
}

/// The range and the body among the arguments of a call.
fn call<'a>(arguments: &[&'a [Token]]) -> Option<(Range<'a>, &'a [Token])> {
    match *arguments {
        [body, index, first, last] => Some((Range::between(index, first, last)?, body)),
        [start, last, body] => Some((Range::read(start, Some(last))?, body)),
        [one, other] => Range::read(other, None).map(|range| (range, one)).or_else(|| {
            let endless = || Range::read(one, Some(other)).map(|range| Range { last: None, ..range });
            Some((Range::read(one, None).or_else(endless)?, other))
        }),
        _ => None,
    }
}

impl<'a> Rewriter<'a> {
    pub(super) fn iterated(
        &mut self,
        is_product: bool,
        has_subscript: bool,
        span: &Span,
        after: &'a [Token],
    ) -> Done<Option<&'a [Token]>> {
        let Some((inside, rest)) = group(after) else { return Ok(None) };
        let (arguments, (last, tail)) =
            (arguments(inside), raised(rest).map_or((None, rest), |(last, tail)| (Some(last), tail)));
        let found = match call(&arguments).filter(|_| !has_subscript) {
            Some((range, body)) => Some((range, body, rest)),
            None => Range::read(inside, last).map(|range| {
                let (body, rest) = tail.split_at(extent::body(tail, range.index));
                (range, body, rest)
            }),
        };
        let Some((range, body, rest)) = found else {
            if !has_subscript && arguments.len() == 1 {
                return Ok(None);
            }
            return Err(Diagnostic::new("this range is not understood", span.start..after[inside.len() + 1].span.end)
                .help("write one index with its limits, as in Sum_{k>=1} or Sum_{k=0..n}; for every second k, put 2*k in the terms"));
        };
        let end = &after[after.len() - rest.len() - 1].span;
        if range.first.is_some() || range.last.is_some() {
            return self.one_sided(is_product, &range, body, [span, end]).map(|()| Some(rest));
        }
        if self.output.len() + body.len() > limits::COPIED {
            return Err(Diagnostic::new("this sum is too long to take in two halves", span.clone())
                .help("give it a lower limit"));
        }
        self.mark(Kind::Open('('), span);
        self.one_sided(is_product, &Range { first: Some((&[], 0)), ..range }, body, [span, end])?;
        self.mark(if is_product { Kind::Times } else { Kind::Plus }, span);
        self.one_sided(is_product, &Range { last: Some((&[], -1)), ..range }, body, [span, end])?;
        self.mark(Kind::Close('('), end);
        Ok(Some(rest))
    }

    fn one_sided(&mut self, is_product: bool, range: &Range<'a>, body: &'a [Token], [span, end]: [&Span; 2]) -> Done {
        let level = self.scope.len() as u32;
        self.open(Operator::Iterated { is_product, level, descends: range.first.is_none() }, span);
        for (limit, rounding) in [(range.first, ["ceiling", "ceil"]), (range.last, ["floor", "Floor"])] {
            let Some((tokens, offset)) = limit else { continue };
            // A range has the whole numbers between its limits anyway.
            let is_rounded = |name: &Token| offset == 0 && name.name().is_some_and(|name| rounding.contains(&name));
            let rounded =
                tokens.split_first().filter(|(name, _)| is_rounded(name)).and_then(|(_, rest)| enclosed(rest));
            self.run(rounded.unwrap_or(tokens))?;
            if offset != 0 || tokens.is_empty() {
                self.mark(if offset < 0 { Kind::Minus } else { Kind::Plus }, span);
                self.mark(Kind::Number(offset.abs().to_string(), 0), span);
            }
            self.mark(Kind::Comma, span);
        }
        self.body(range.index, Kind::Symbol(Symbol::Bound(Operator::Index(level))), body, span)?;
        self.close(end);
        Ok(())
    }
}
