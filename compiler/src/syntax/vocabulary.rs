//! The names that mean something without being declared.

pub(super) use odeseries_plan::names::key;

use super::token::Symbol;

/// For the help on a name that is used as a function.
pub(super) const FUNCTIONS: &str =
    "the functions are exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh and their inverses";

/// The names that are taken for the variable where the text does not show it, the likeliest first.
pub(super) const USUAL_VARIABLES: [&str; 3] = ["x", "t", "z"];

/// The function of this name, in any case, as Mathematica's `ArcTan` needs.
pub(super) fn function(name: &str) -> Option<Symbol> {
    crate::functions::named(name).map(Symbol::Function)
}

/// The function or constant of this name.
pub(super) fn built_in(name: &str) -> Option<Symbol> {
    match key(name) {
        "π" | "Pi" => Some(Symbol::Pi),
        "e" | "E" => Some(Symbol::E),
        _ => function(name),
    }
}

/// The letter under Newton's dots, and their number, for a character that Unicode composes of both.
pub(super) fn dotted(word: &str) -> Option<(&'static str, usize)> {
    const LETTERS: [(&str, &str); 2] = [("ȧḃċḋėḟġḣṁṅṗṙṡṫẇẋẏż", "abcdefghmnprstwxyz"), ("äëḧöẗüẅẍÿ", "aehotuwxy")];
    LETTERS.into_iter().zip(1..).find_map(|((composed, plain), dots)| {
        let index = composed.chars().position(|letter| word.strip_prefix(letter) == Some(""))?;
        Some((&plain[index..=index], dots))
    })
}
