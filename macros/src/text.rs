//! The equation as text for the one parser, with the way back from a byte to its token.

use proc_macro2::{Delimiter, Group, Span, TokenTree};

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
    pub fn spelled(tokens: &[TokenTree]) -> Self {
        let mut text = Self::default();
        tokens.iter().for_each(|token| text.token(token));
        text
    }

    pub fn span_at(&self, byte: usize) -> Span {
        let token = self.starts.iter().rfind(|(start, _)| *start <= byte);
        token.map_or_else(Span::call_site, |&(_, span)| span)
    }

    fn token(&mut self, token: &TokenTree) {
        match token {
            TokenTree::Group(group) => self.group(group),
            word => self.push(&word.to_string(), word.span()),
        }
    }

    fn group(&mut self, group: &Group) {
        let inner = Vec::from_iter(group.stream());
        let (open, close) = match group.delimiter() {
            // An expression from another macro keeps its precedence, unless it is a whole statement.
            Delimiter::None if inner.len() < 2 || inner.iter().any(|t| is_punct(t, '=')) => {
                return inner.iter().for_each(|token| self.token(token));
            }
            Delimiter::None | Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{", "}"),
        };
        self.push(open, group.span_open());
        inner.iter().for_each(|token| self.token(token));
        self.push(close, group.span_close());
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

pub(crate) fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}
