//! The names that mean something without being declared.

use super::token::Symbol;

/// For the help on a name that is used as a function.
pub(super) const FUNCTIONS: &str =
    "the functions are exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh and their inverses";

/// The names that are taken for the variable where the text does not show it, the likeliest first.
pub(super) const USUAL_VARIABLES: [&str; 3] = ["x", "t", "z"];

const GREEK: [(&str, &str); 36] = [
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("delta", "δ"),
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("ϵ", "ε"),
    ("zeta", "ζ"),
    ("eta", "η"),
    ("theta", "θ"),
    ("vartheta", "θ"),
    ("ϑ", "θ"),
    ("iota", "ι"),
    ("kappa", "κ"),
    ("lambda", "λ"),
    ("mu", "μ"),
    ("\u{b5}", "μ"),
    ("nu", "ν"),
    ("xi", "ξ"),
    ("pi", "π"),
    ("rho", "ρ"),
    ("sigma", "σ"),
    ("tau", "τ"),
    ("upsilon", "υ"),
    ("phi", "φ"),
    ("varphi", "φ"),
    ("ϕ", "φ"),
    ("chi", "χ"),
    ("psi", "ψ"),
    ("omega", "ω"),
    ("Gamma", "Γ"),
    ("Theta", "Θ"),
    ("Lambda", "Λ"),
    ("Phi", "Φ"),
    ("Psi", "Ψ"),
    ("Omega", "Ω"),
];

/// The form in which names are compared, so that `theta`, `\theta` and `θ` are one name.
pub(super) fn key(name: &str) -> &str {
    GREEK.iter().find(|(spelling, _)| *spelling == name).map_or(name, |(_, letter)| letter)
}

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

/// What LaTeX calls the Greek letter that `name` spells, if it spells one.
pub fn greek_name(name: &str) -> Option<&'static str> {
    GREEK.iter().find(|(_, letter)| *letter == key(name)).map(|&(spelling, _)| spelling)
}

/// The letter under Newton's dots, and their number, for a character that Unicode composes of both.
pub(super) fn dotted(word: &str) -> Option<(&'static str, usize)> {
    const LETTERS: [(&str, &str); 2] = [("ȧḃċḋėḟġḣṁṅṗṙṡṫẇẋẏż", "abcdefghmnprstwxyz"), ("äëḧöẗüẅẍÿ", "aehotuwxy")];
    LETTERS.into_iter().zip(1..).find_map(|((composed, plain), dots)| {
        let index = composed.chars().position(|letter| word.strip_prefix(letter) == Some(""))?;
        Some((&plain[index..=index], dots))
    })
}
