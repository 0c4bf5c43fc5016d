//! Tells a recurrence by its terms, and takes out the clause that says from where it holds.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::token::{Kind, Token, closing, extent, signed_integer};
use super::vocabulary::{self, USUAL_VARIABLES};
use super::{Sequence, operators};
use crate::Diagnostic;

/// What may stand before `n >= 2`.
const CONDITIONAL: [&str; 7] = ["for", "For", "all", "if", "If", "when", "whenever"];

/// The tokens, and if they are a recurrence, its index and where it starts.
pub(super) fn read(tokens: Vec<Token>, parameters: &[&str]) -> Result<(Vec<Token>, Option<Sequence>), Diagnostic> {
    let bracketed = with_brackets(&tokens);
    let candidate = bracketed.as_deref().unwrap_or(&tokens);
    let Some(index) = index(candidate, parameters) else { return Ok((tokens, None)) };
    let mut sequence = Sequence { index: index.to_owned(), ..Sequence::default() };
    let (mut output, mut rest, mut depth) = (Vec::<Token>::new(), candidate, 0);
    while let [token, after @ ..] = rest {
        let Some((length, first)) = clause(output.last(), rest, index).filter(|_| depth == 0) else {
            depth += isize::from(token.opens()) - isize::from(token.closes());
            output.push(token.clone());
            rest = after;
            continue;
        };
        let span = extent(&rest[..length]);
        if sequence.first.replace(first).is_some() {
            return Err(Diagnostic::new("a recurrence has one range", span)
                .help("give the earlier terms one by one, as in a(0) = 1"));
        }
        while output.pop_if(|last| last.name().is_some_and(|word| CONDITIONAL.contains(&word))).is_some() {}
        output.push(Token { kind: Kind::End, span });
        rest = &rest[length..];
        rest = &rest[usize::from(rest.first().is_some_and(|next| next.kind == Kind::Colon))..];
    }
    Ok((output, Some(sequence)))
}

/// The length of a leading `n >= 2` or `(n > 1)`, and its least index.
fn clause(before: Option<&Token>, tokens: &[Token], index: &str) -> Option<(usize, i64)> {
    let brackets = usize::from(tokens[0].kind == Kind::Open('(') && !before.is_some_and(operators::is_binder));
    let [name, Token { kind: Kind::Above(or_equal), .. }, rest @ ..] = &tokens[brackets..] else { return None };
    let length = 1 + usize::from(rest.first()?.kind == Kind::Minus);
    let bound = signed_integer(rest.get(..length)?).filter(|_| name.name() == Some(index))?;
    (brackets == 0 || rest.get(length)?.closes()).then_some((2 + length + 2 * brackets, bound + i64::from(!or_equal)))
}

/// The tokens with `a(n)` for `a_n`, if a subscript such as that of `a_{n-1}` is a formula.
fn with_brackets(tokens: &[Token]) -> Option<Vec<Token>> {
    let subscripted =
        tokens.windows(2).filter(|pair| pair[1].kind == Kind::Open('{') && !operators::is_binder(&pair[0]));
    let prefix = subscripted.filter_map(|pair| pair[0].name()).find(|name| name.len() > 1 && name.ends_with('_'))?;
    let rewritten = tokens.iter().flat_map(|token| {
        let stem = Kind::Name(prefix[..prefix.len() - 1].to_owned());
        let kinds = match token.name().and_then(|name| name.strip_prefix(prefix)) {
            None => vec![token.kind.clone()],
            Some("") => vec![stem],
            Some(index) => vec![stem, Kind::Open('('), operators::subscript(index), Kind::Close('(')],
        };
        kinds.into_iter().map(|kind| Token { kind, span: token.span.clone() })
    });
    Some(rewritten.collect())
}

/// The name and the shift in `n`, `n - 1` or `1 + n`, which must be all that is in the brackets that are next.
fn shift(tokens: &[Token]) -> Option<(&str, i64)> {
    let close = tokens.iter().take(6).position(Token::closes).filter(|_| tokens[0].opens())?;
    match &tokens[1..close] {
        [name] => Some((name.name()?, 0)),
        [name, Token { kind: Kind::Plus, .. }, size @ ..] if name.name().is_some() => {
            name.name().zip(signed_integer(size))
        }
        [size @ .., Token { kind: Kind::Plus, .. }, name] => name.name().zip(signed_integer(size)),
        [name, size @ ..] if size[0].kind == Kind::Minus => name.name().zip(signed_integer(size)),
        _ => None,
    }
}

/// The index of a name that is never bare, and has two shifts, or one and a range.
///
/// With `n` as the index, any second argument will do, so that `a(2*n)` is refused as a term.
fn index<'a>(tokens: &'a [Token], parameters: &[&str]) -> Option<&'a str> {
    let is_free = |name: &&str| !parameters.contains(name) && vocabulary::built_in(name).is_none();
    let (mut shifts, mut bare, mut ranged) = (BTreeMap::<_, BTreeSet<_>>::new(), HashSet::new(), HashSet::new());
    let (mut with_formula, mut depth, mut next_formula) = (HashSet::new(), 0, 0);
    for (place, token) in tokens.iter().enumerate() {
        let (after, before) = (&tokens[place + 1..], tokens[..place].last());
        if let Some(name) = tokens[place..].iter().take(2).find_map(Token::name).filter(|_| depth == 0) {
            ranged.extend(clause(before, &tokens[place..], name).map(|_| name));
        }
        depth += isize::from(token.opens()) - isize::from(token.closes());
        let Some(name) = token.name().filter(is_free) else { continue };
        match shift(after).filter(|(index, _)| is_free(index) && !USUAL_VARIABLES.contains(index)) {
            Some((index, shift)) => _ = shifts.entry((name, index)).or_default().insert(shift),
            None if !after.first().is_some_and(Token::opens) => {
                bare.extend([name, name.strip_prefix('d').unwrap_or(name)])
            }
            None if place >= next_formula => {
                let close = closing(after, 0).unwrap_or(0);
                with_formula.extend(after[..close].iter().any(|token| token.name() == Some("n")).then_some(name));
                next_formula = place + close;
            }
            None => {}
        }
    }
    let is_sequence = |&(&(name, index), shifts): &(&(&str, &str), &BTreeSet<i64>)| {
        !bare.contains(name)
            && (shifts.len() > 1 || ranged.contains(index) || (index == "n" && with_formula.contains(name)))
    };
    shifts.iter().find(is_sequence).map(|((_, index), _)| *index)
}
