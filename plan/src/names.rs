//! The spellings of Greek letters, and names in LaTeX.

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
pub fn key(name: &str) -> &str {
    GREEK.iter().find(|(spelling, _)| *spelling == name).map_or(name, |(_, letter)| letter)
}

/// What LaTeX calls the Greek letter that `name` spells, if it spells one.
fn greek_name(name: &str) -> Option<&'static str> {
    GREEK.iter().find(|(_, letter)| *letter == key(name)).map(|&(spelling, _)| spelling)
}

/// A name in LaTeX. It never becomes a command, unless it is a Greek letter. The lexer admits only letters, digits and `_`.
pub fn latex(name: &str) -> String {
    match greek(name) {
        Some(letter) => format!("\\{letter}"),
        None if name.len() == 1 && name != "_" => name.to_owned(),
        None => format!("\\mathit{{{}}}", name.chars().map(letter).collect::<String>()),
    }
}

/// pdfLaTeX has no Unicode Greek at all, and other letters beyond ASCII only in text mode.
fn letter(letter: char) -> String {
    match greek(&letter.to_string()) {
        Some(command) => format!("{{\\{command}}}"),
        None if letter == '_' => "\\_".into(),
        None if letter.is_ascii() => letter.into(),
        None => format!("\\textit{{{letter}}}"),
    }
}

/// LaTeX has commands for a few letters that the equation language has no word for.
fn greek(name: &str) -> Option<&'static str> {
    let others = [("Δ", "Delta"), ("Ξ", "Xi"), ("Π", "Pi"), ("Σ", "Sigma"), ("Υ", "Upsilon"), ("ς", "varsigma")];
    greek_name(name).or_else(|| others.into_iter().find(|&(letter, _)| letter == name).map(|(_, command)| command))
}
