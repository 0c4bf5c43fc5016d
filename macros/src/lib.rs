//! The procedural macros behind `odeseries`. Use them through that crate.

mod input;
mod scheme;
mod text;

use odeseries_compiler::{Form, syntax};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use input::Input;

/// The body of `odeseries::ode!`: the path of that crate in brackets, then the user's tokens.
#[doc(hidden)]
#[proc_macro]
pub fn expand_ode(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = Input::parse(tokens.into()).and_then(|input| expand(&input));
    expansion
        .unwrap_or_else(|error| {
            let message = error.to_string();
            quote_spanned!(error.span()=> compile_error!(#message))
        })
        .into()
}

/// The kernels of a divide-and-conquer product, from its three linear graphs. Only the runtime can use it.
#[doc(hidden)]
#[proc_macro]
pub fn scheme(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = scheme::expand(tokens.into()).unwrap_or_else(|error| {
        let message = error.to_string();
        quote_spanned!(error.span()=> compile_error!(#message);)
    });
    expansion.into()
}

fn expand(input: &Input) -> syn::Result<TokenStream> {
    let Input { root, equation, parameters } = input;
    let names: Vec<&str> = parameters.iter().map(|(name, _)| name.as_str()).collect();
    let form = syntax::parse(&equation.text, &names).and_then(|source| Form::new(&equation.text, source)?.checked());
    let form = form.map_err(|diagnostic| {
        syn::Error::new(equation.span_at(diagnostic.span.start), diagnostic.render(&equation.text))
    })?;
    let ode = adopt(form.rust().parse()?, root);
    if parameters.is_empty() {
        return Ok(ode);
    }
    // The values stay outside the block, whose imports would shadow the user's names.
    let values = parameters.iter().map(|(_, value)| value);
    Ok(quote!(#root::expansion::bind(#ode, [#(<#root::Value as ::core::convert::From<_>>::from(#values)),*])))
}

/// Gives generated code mixed-site hygiene, and has it reach the library through `root`.
fn adopt(code: TokenStream, root: &TokenStream) -> TokenStream {
    let mut was_borrow = false;
    code.into_iter()
        .flat_map(|token| {
            let is_borrow = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '&');
            let is_borrowed = std::mem::replace(&mut was_borrow, is_borrow);
            let mut token = match token {
                TokenTree::Ident(name) if name == "odeseries" => return root.clone(),
                // The tables have no locals, and nearly all the tokens of a long equation.
                TokenTree::Group(table) if is_borrowed && table.delimiter() == Delimiter::Bracket => table.into(),
                TokenTree::Group(group) => Group::new(group.delimiter(), adopt(group.stream(), root)).into(),
                other => other,
            };
            token.set_span(Span::mixed_site());
            token.into()
        })
        .collect()
}
