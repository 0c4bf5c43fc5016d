//! How far the body of a sum or an integral reaches, where no bracket says so.

use super::{Word, is_binder, word};
use crate::syntax::token::{Kind, Token};

/// The places of the tokens outside brackets, up to the end of the side or of the bracket around it.
fn outermost(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    let places = tokens.iter().enumerate().map_while(move |(place, token)| {
        let is_outside = depth == 0;
        depth += isize::from(token.opens()) - isize::from(token.closes());
        let ends = matches!(token.kind, Kind::Equals | Kind::Comma | Kind::End | Kind::Newline | Kind::Colon);
        (depth >= 0 && !(is_outside && ends)).then_some(is_outside.then_some(place))
    });
    places.flatten()
}

/// The length of the first summand.
pub fn summand(tokens: &[Token]) -> usize {
    let mut end = 0;
    for place in outermost(tokens) {
        let follows_operator = place == 0 || matches!(tokens[place - 1].kind, Kind::Caret | Kind::Times | Kind::Slash);
        let is_sign = matches!(tokens[place].kind, Kind::Plus | Kind::Minus);
        if is_sign && !follows_operator {
            return place;
        }
        end = place;
    }
    super::group(&tokens[end..]).map_or(tokens.len().min(end + 1), |(_, rest)| tokens.len() - rest.len())
}

/// Whether `index` is in `tokens`, before any sum that binds it anew.
fn uses(tokens: &[Token], index: &str) -> bool {
    let rebinds = |place: usize| {
        let range = super::group(&tokens[place + 1..]).filter(|_| is_binder(&tokens[place]));
        range.is_some_and(|(range, _)| range.iter().find_map(Token::name) == Some(index))
    };
    (0..tokens.len())
        .take_while(|&place| !is_binder(&tokens[place]) || !rebinds(place))
        .any(|place| tokens[place].name() == Some(index))
}

/// The length of the body of a sum over `index`: one summand, and each further one that uses the index.
///
/// It ends before a second sum that does not, as in a quotient of two sums.
pub fn body(tokens: &[Token], index: &str) -> usize {
    let mut end = summand(tokens);
    // A sum that opens the body decides for itself where it ends.
    let mut binders =
        outermost(&tokens[..end]).filter(|&place| is_binder(&tokens[place])).take_while(|&place| place > 0);
    if let Some(place) = binders.find(|&place| !uses(&tokens[place..end], index)) {
        return place - usize::from(matches!(tokens[place - 1].kind, Kind::Times | Kind::Slash));
    }
    while tokens.get(end).is_some_and(|next| matches!(next.kind, Kind::Plus | Kind::Minus)) {
        let next = end + summand(&tokens[end..]);
        if !uses(&tokens[end..next], index) {
            break;
        }
        end = next;
    }
    end
}

/// The places of the `dx` that ends an integrand, and its variable.
pub fn differential<'a>(tokens: &'a [Token], parameters: &[&str]) -> Option<(std::ops::Range<usize>, &'a str)> {
    let mut inner = 0;
    outermost(tokens).find_map(|place| {
        inner += usize::from(matches!(word(&tokens[place]), Some((Word::Integral, _))));
        let name = tokens[place].name().filter(|name| !parameters.contains(name))?;
        let (end, variable) = match name.strip_prefix('d')? {
            "" => (place + 2, tokens.get(place + 1)?.name()?),
            letter => (place + 1, letter),
        };
        let is_slash = |place: usize| tokens.get(place).is_some_and(|token| token.kind == Kind::Slash);
        let is_below = tokens.get(end + 1).and_then(Token::name).is_some_and(|name| name.starts_with('d'));
        let is_derivative = is_slash(place.wrapping_sub(1)) || (is_slash(end) && (place > 0 || is_below));
        if crate::syntax::vocabulary::key(variable).chars().count() != 1 || is_derivative {
            return None;
        }
        match inner.checked_sub(1) {
            Some(fewer) => inner = fewer,
            None => return Some((place..end, variable)),
        }
        None
    })
}
