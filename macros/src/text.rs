//! The equation as text for the one parser, with the way back from a byte to its token.

use proc_macro2::{Delimiter, Span, TokenTree};
use syn::Error;
use syn::ext::IdentExt;

#[derive(Default)]
pub(crate) struct Text {
    pub text: String,
    /// Where each token starts, in order.
    starts: Vec<(usize, Span)>,
}

impl Text {
    pub fn verbatim(text: String, span: Span) -> Self {
        Self { text, starts: vec![(0, span)] }
    }

    /// Writes tokens out much as one would type them, since errors quote the result.
    ///
    /// It does not recurse, so brackets of any depth reach the parser, which has the limit.
    pub fn spelled(tokens: &[TokenTree]) -> syn::Result<Self> {
        let mut text = Self::default();
        let mut groups = vec![(Vec::from(tokens).into_iter(), None)];
        while let Some((rest, close)) = groups.last_mut() {
            match rest.next() {
                Some(TokenTree::Group(group)) => {
                    let inner = Vec::from_iter(group.stream());
                    let brackets = brackets(group.delimiter(), &inner);
                    if let Some((open, _)) = brackets {
                        text.push(open, group.span_open());
                    }
                    groups.push((inner.into_iter(), brackets.map(|(_, close)| (close, group.span_close()))));
                }
                // The text is one line, so the parser would skip all that follows.
                Some(mark) if is_punct(&mark, '#') => {
                    let message = "`#` starts a comment only in a string\n  help: write the comment with `//`";
                    return Err(Error::new(mark.span(), message));
                }
                Some(TokenTree::Ident(name)) => text.push(&name.unraw().to_string(), name.span()),
                Some(word) => text.push(&word.to_string(), word.span()),
                None => {
                    if let Some((close, span)) = *close {
                        text.push(close, span);
                    }
                    groups.pop();
                }
            }
        }
        Ok(text)
    }

    pub fn span_at(&self, byte: usize) -> Span {
        let token = self.starts.iter().rfind(|(start, _)| *start <= byte);
        token.map_or_else(Span::call_site, |&(_, span)| span)
    }

    fn push(&mut self, word: &str, span: Span) {
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
        let after_operand = self.text.ends_with(|c| in_word(c) || c == ')');
        let infix = after_operand && matches!(word, "+" | "-" | "=");
        if word == "=" && self.text.ends_with("= ") {
            self.text.pop();
            self.text.push_str("= ");
            return;
        }
        if infix || (after_operand && word.starts_with(in_word)) {
            self.text.push(' ');
        }
        self.starts.push((self.text.len(), span));
        self.text.push_str(word);
        if infix || matches!(word, ";" | ",") {
            self.text.push(' ');
        }
    }
}

/// An expression from another macro keeps its precedence. A whole statement needs no brackets for
/// that, and `y(0)` must have none.
fn brackets(delimiter: Delimiter, inner: &[TokenTree]) -> Option<(&'static str, &'static str)> {
    let has_operator = || inner.iter().any(|token| matches!(token, TokenTree::Punct(_)));
    match delimiter {
        Delimiter::None if !has_operator() || inner.iter().any(|token| is_punct(token, '=')) => None,
        Delimiter::None | Delimiter::Parenthesis => Some(("(", ")")),
        Delimiter::Bracket => Some(("[", "]")),
        Delimiter::Brace => Some(("{", "}")),
    }
}

pub(crate) fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}
