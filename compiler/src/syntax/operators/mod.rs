//! Rewrites every notation for a sum, a product, an integral, a reversion or a binomial coefficient as a
//! [`Kind::Operator`] with its operands in brackets, and gives bound names their meaning.

mod extent;
mod integrals;
mod iterated;

use std::collections::HashSet;

use super::names::readings;
use super::script::statement::arguments;
use super::token::{Kind, Symbol, Token, closing};
use super::{Operator, Sequence, Span, lexer, limits};
use crate::Diagnostic;

/// What a name may stand for.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    Sum,
    Product,
    Integral,
    Reversion,
    Binomial,
}

/// The word that a token spells, and what follows its `_`, if it has one.
fn word(token: &Token) -> Option<(Word, Option<&str>)> {
    let name = token.name()?;
    let (stem, subscript) = name.split_once('_').map_or((name, None), |(stem, subscript)| (stem, Some(subscript)));
    let word = match (stem, subscript) {
        ("Series" | "series", Some("Reversion" | "reversion")) => return Some((Word::Reversion, None)),
        ("serreverse" | "InverseSeries" | "SeriesReversion" | "Reversion" | "Revert", None) => Word::Reversion,
        ("binomial" | "Binomial" | "binom" | "C", None) => Word::Binomial,
        ("Sum" | "sum" | "SUM" | "add" | "summation" | "suminf", None | Some("")) | ("Σ", Some("")) => Word::Sum,
        ("Product" | "product" | "Prod" | "prod" | "mul" | "prodinf", None | Some("")) | ("Π", Some("")) => {
            Word::Product
        }
        ("Integral" | "integral" | "Int" | "int" | "Integrate" | "integrate" | "intformal", _) => Word::Integral,
        _ => return None,
    };
    Some((word, subscript))
}

/// Whether a range may follow the token.
pub(super) fn is_binder(token: &Token) -> bool {
    matches!(word(token), Some((Word::Sum | Word::Product | Word::Integral, _)))
}

/// The token for what the lexer took as the end of a name, like the `0` of `a_0`.
pub(super) fn subscript(text: &str) -> Kind {
    if text.bytes().all(|byte| byte.is_ascii_digit()) { Kind::Number(text.into(), 0) } else { Kind::Name(text.into()) }
}

/// The rewritten tokens, and a statement for each point at which an integral starts. The brackets must match.
pub(super) fn rewrite(
    text: &str,
    tokens: Vec<Token>,
    parameters: &[&str],
    sequence: Option<&Sequence>,
) -> Result<(Vec<Token>, Vec<Token>), Diagnostic> {
    let is_range = |token: &Token| matches!(token.kind, Kind::Dots | Kind::Above(_) | Kind::Below(_));
    if sequence.is_none() && !tokens.iter().any(|token| is_range(token) || word(token).is_some()) {
        return Ok((tokens, Vec::new()));
    }
    let is_defined = |pair: &&[Token]| pair[1].is_primes() || pair[1].kind == Kind::Equals;
    let defined = tokens.windows(2).filter(is_defined).filter_map(|pair| pair[0].name());
    let index = sequence.map(|sequence| (&*sequence.index, Kind::Symbol(Symbol::Bound(Operator::Index(0)))));
    let mut rewriter = Rewriter {
        parameters,
        own: defined.chain(parameters.iter().copied()).collect(),
        scope: Vec::from_iter(index),
        output: Vec::new(),
        points: Vec::new(),
        operators: 0,
        depth: 0,
    };
    rewriter.run(&tokens)?;
    match rewriter.output.iter().find(|token| is_range(token)) {
        Some(token) => Err(lexer::misplaced(text, token)),
        None => Ok((rewriter.output, rewriter.points)),
    }
}

type Done<T = ()> = Result<T, Diagnostic>;

struct Rewriter<'a> {
    parameters: &'a [&'a str],
    /// Names that the text uses as its own, such as an unknown `int`.
    own: HashSet<&'a str>,
    /// The bound names from the outermost in, and what each stands for.
    scope: Vec<(&'a str, Kind)>,
    output: Vec<Token>,
    points: Vec<Token>,
    operators: usize,
    depth: usize,
}

/// What is inside the brackets that `tokens` begin with, and what follows them.
fn group(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let close = tokens.first().filter(|first| first.opens()).and_then(|_| closing(tokens, 0))?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}

impl<'a> Rewriter<'a> {
    fn run(&mut self, mut tokens: &'a [Token]) -> Done {
        while let [token, after @ ..] = tokens {
            let rest = match word(token).filter(|_| token.name().is_some_and(|name| !self.own.contains(name))) {
                Some((word, subscript)) => self.operator(word, subscript, token, after)?,
                None => None,
            };
            if rest.is_none() {
                self.copy(token);
            }
            tokens = rest.unwrap_or(after);
        }
        Ok(())
    }

    fn meaning(&self, name: &str) -> Option<Kind> {
        self.scope.iter().rfind(|(bound, _)| *bound == name).map(|(_, kind)| kind.clone())
    }

    /// A token with its meaning if it is bound. So is the `k` of `kx`.
    fn copy(&mut self, token: &Token) {
        let Some(name) = token.name().filter(|_| !self.scope.is_empty()) else {
            return self.output.push(token.clone());
        };
        let is_whole = self.meaning(name).is_some() || self.own.contains(name);
        let split = readings(name, |part| !is_whole && (part == "x" || self.meaning(part).is_some())).pop();
        for part in split.unwrap_or_else(|| vec![name]) {
            self.mark(self.meaning(part).unwrap_or_else(|| Kind::Name(part.into())), &token.span);
        }
    }

    fn mark(&mut self, kind: Kind, span: &Span) {
        self.output.push(Token { kind, span: span.clone() });
    }

    /// Rewrites what a word starts and returns what follows that, unless the word is only a name here.
    fn operator(
        &mut self,
        word: Word,
        subscript: Option<&'a str>,
        name: &Token,
        after: &'a [Token],
    ) -> Done<Option<&'a [Token]>> {
        let span = &name.span;
        if self.depth == limits::NESTING {
            return Err(limits::too_deep(span.clone()));
        }
        self.operators += usize::from(is_binder(name));
        if self.operators > limits::OPERATORS {
            let message = format!("the text has more than {} sums, products and integrals", limits::OPERATORS);
            return Err(Diagnostic::new(message, span.clone()).help("join some of them into one"));
        }
        self.depth += 1;
        let rest = match word {
            Word::Sum | Word::Product => self.iterated(word == Word::Product, subscript.is_some(), span, after),
            Word::Integral => self.integral(subscript, span, after),
            Word::Reversion | Word::Binomial => self.function(word, span, after),
        };
        self.depth -= 1;
        rest
    }

    fn function(&mut self, word: Word, span: &Span, after: &'a [Token]) -> Done<Option<&'a [Token]>> {
        let Some((inside, rest)) = group(after) else { return Ok(None) };
        let (operator, operands, rest) = match (word, &arguments(inside)[..], group(rest)) {
            (Word::Reversion, &[f], _) => (Operator::Reversion, vec![f], rest),
            (Word::Binomial, &[n, k], _) => (Operator::Binomial, vec![n, k], rest),
            (Word::Binomial, &[n], Some((k, rest))) if after[0].kind == Kind::Open('{') => {
                (Operator::Binomial, vec![n, k], rest)
            }
            _ => return Ok(None),
        };
        self.open(operator, span);
        for operand in operands {
            self.operand(operand, span)?;
        }
        self.close(&after[after.len() - rest.len() - 1].span);
        Ok(Some(rest))
    }

    fn open(&mut self, operator: Operator, span: &Span) {
        self.mark(Kind::Operator(operator), span);
        self.mark(Kind::Open('('), span);
    }

    /// An operand and a comma.
    fn operand(&mut self, tokens: &'a [Token], span: &Span) -> Done {
        // What is left of `dx/(1 + x)`.
        if tokens.first().is_some_and(|first| first.kind == Kind::Slash) && self.is_in_integral() {
            self.mark(Kind::Number("1".into(), 0), span);
        }
        self.run(tokens)?;
        self.mark(Kind::Comma, span);
        Ok(())
    }

    /// Whether the operator that was opened last is an integral.
    fn is_in_integral(&self) -> bool {
        let last = self
            .output
            .iter()
            .rev()
            .find_map(|token| if let Kind::Operator(operator) = token.kind { Some(operator) } else { None });
        matches!(last, Some(Operator::Integral | Operator::Definite(_)))
    }

    /// An operand in which `name` has this meaning.
    fn body(&mut self, name: &'a str, meaning: Kind, tokens: &'a [Token], span: &Span) -> Done {
        if self.scope.len() == limits::INDICES {
            let message = format!("more than {} sums, products and integrals are inside one another", limits::INDICES);
            return Err(Diagnostic::new(message, span.clone()).help("name an inner one with an equation of its own"));
        }
        if self.parameters.contains(&name) {
            let message = format!("`{name}` is both a parameter and the variable of this sum or integral");
            return Err(Diagnostic::new(message, span.clone()).help("rename one of the two"));
        }
        self.scope.push((name, meaning));
        self.operand(tokens, span)?;
        self.scope.pop();
        Ok(())
    }

    /// Puts the closing bracket in place of the last comma.
    fn close(&mut self, end: &Span) {
        self.output.pop();
        self.mark(Kind::Close('('), end);
    }
}
