//! Splits the arguments of `ode!` into the equation and its parameters.

use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Error, LitStr};

use crate::text::{Text, is_punct};

pub(crate) struct Input {
    /// The path of the `odeseries` crate.
    pub root: TokenStream,
    pub equation: Text,
    pub parameters: Vec<(String, TokenStream)>,
}

impl Input {
    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
        if tokens.last().is_some_and(|last| is_punct(last, ',')) {
            tokens.pop();
        }
        let [TokenTree::Group(root), arguments @ ..] = &tokens[..] else {
            return Err(Error::new(Span::call_site(), "call this as `odeseries::ode!`"));
        };
        // Only `, name =` starts a parameter, so other commas may stand in equations and in values.
        let mut end = arguments.len();
        let mut parameters = Vec::new();
        for start in (0..arguments.len()).rev() {
            let Some(name) = parameter_name(&arguments[start..]) else {
                continue;
            };
            let value = arguments.get(start + 3..end).unwrap_or_default();
            if value.is_empty() {
                return Err(Error::new(
                    name.span(),
                    format!("the parameter `{name}` has no value\n  help: write `{name} = 3` or `{name} = &series`"),
                ));
            }
            let name = name.unraw().to_string();
            parameters.push((name, value.iter().cloned().collect()));
            end = start;
        }
        parameters.reverse();
        Ok(Self { root: root.stream(), equation: equation(&arguments[..end])?, parameters })
    }
}

fn parameter_name(tokens: &[TokenTree]) -> Option<Ident> {
    let [comma, name, TokenTree::Punct(equals), rest @ ..] = tokens else {
        return None;
    };
    let comparison = equals.spacing() == Spacing::Joint && rest.first().is_some_and(|next| is_punct(next, '='));
    match unwrapped(name) {
        TokenTree::Ident(name) if is_punct(comma, ',') && equals.as_char() == '=' && !comparison => Some(name),
        _ => None,
    }
}

fn equation(tokens: &[TokenTree]) -> syn::Result<Text> {
    let Some(first) = tokens.first() else {
        return Err(Error::new(
            Span::call_site(),
            "there is no equation\n  help: write one, as in `ode!(\"y' = y; y(0) = 1\")`",
        ));
    };
    // `syn` would recurse into a group.
    let string = match unwrapped(first) {
        literal @ TokenTree::Literal(_) => syn::parse2::<LitStr>(literal.into()).ok(),
        _ => None,
    };
    match (string, tokens.get(1)) {
        (Some(literal), None) => Ok(Text::verbatim(literal.value(), literal.span())),
        (Some(_), Some(extra)) => Err(Error::new(
            extra.span(),
            "only parameters may follow the equation\n  help: write each as `, name = value`",
        )),
        (None, _) => match Text::spelled(tokens)? {
            text if is_rust_value(&text.text) => Err(Error::new(
                first.span(),
                "`ode!` cannot read a variable, a constant or the result of a macro\n  \
                 help: write the equation here, or pass its text to `Ode::parse`",
            )),
            text => Ok(text),
        },
    }
}

/// Whether `text` is like `TEXT` or `concat!(…)`. The parser would read the first as `TEXT = 0`.
fn is_rust_value(text: &str) -> bool {
    let rest = text.trim_start_matches(['(', '&']);
    let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || matches!(c, '_' | ':'));
    rest.starts_with(char::is_alphabetic) && (after.trim_end_matches(')').is_empty() || after.starts_with("!("))
}

/// The token inside the invisible groups that another macro may have put around it.
fn unwrapped(token: &TokenTree) -> TokenTree {
    let mut token = token.clone();
    while let TokenTree::Group(group) = &token
        && group.delimiter() == Delimiter::None
        && let [inner] = &Vec::from_iter(group.stream())[..]
    {
        token = inner.clone();
    }
    token
}
