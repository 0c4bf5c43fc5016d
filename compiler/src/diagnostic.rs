//! An error in an equation, and how it is shown.

use crate::syntax::Span;

/// How many characters of the line are quoted on either side of the carets.
const CONTEXT: usize = 48;
/// The most characters that get a caret.
const LONGEST_MARK: usize = 72;

/// What is wrong with an equation, where, and how to cure it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The cause, in one line.
    pub message: String,
    /// The bytes of the text that are at fault.
    pub span: Span,
    /// What follows the carets; may be empty.
    pub label: String,
    /// The cure.
    pub help: Option<String>,
}

/// What a [`Diagnostic`] quotes.
pub struct Excerpt {
    /// Part of one line, without control characters.
    pub text: String,
    /// The bytes of it that are at fault.
    pub mark: Span,
    /// The number of the line, from 1.
    pub line: usize,
}

impl Diagnostic {
    /// A diagnostic with no label and no help.
    pub fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span, label: String::new(), help: None }
    }

    /// Sets the words that follow the carets.
    #[must_use]
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Sets the cure.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The offending line of `text`, clipped around the span, unless it is blank.
    pub fn excerpt(&self, text: &str) -> Option<Excerpt> {
        let start = boundary(text, self.span.start);
        let line_start = text[..start].rfind(['\n', '\r']).map_or(0, |i| i + 1);
        let line_end = text[start..].find(['\n', '\r']).map_or(text.len(), |i| start + i);
        let end = boundary(text, self.span.end).clamp(start, line_end);

        let before = last(text[line_start..start].trim_start(), CONTEXT);
        let marked = first(&text[start..end], LONGEST_MARK);
        let after = if marked.ends_with("...") { String::new() } else { first(&text[end..line_end], CONTEXT) };
        let [before, marked, after] = [before, marked, after].map(|part| part.replace(char::is_control, " "));

        let earlier = &text[..line_start];
        let line = 1 + earlier.matches(['\n', '\r']).count() - earlier.matches("\r\n").count();
        let (mark, text) = (before.len()..before.len() + marked.len(), [before, marked, after].concat());
        (!text.trim().is_empty()).then_some(Excerpt { text, mark, line })
    }

    /// The message, the excerpt with carets under the span, and the help, as plain text for a
    /// compile error or a library's error. There is no `error: ` prefix and no final newline.
    pub fn render(&self, text: &str) -> String {
        let mut lines = vec![self.message.clone()];
        if let Some(Excerpt { text, mark, .. }) = self.excerpt(text) {
            lines.push(format!("  {}", text.trim_end()));
            let (indent, carets) = (" ".repeat(width(&text[..mark.start])), "^".repeat(width(&text[mark]).max(1)));
            lines.push(format!("  {indent}{carets} {}", self.label).trim_end().to_owned());
        }
        lines.extend(self.help.iter().map(|help| format!("  help: {help}")));
        lines.join("\n")
    }
}

/// The last character boundary at or before `index`.
fn boundary(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0)
}

fn first(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}

fn last(text: &str, count: usize) -> String {
    match text.char_indices().nth_back(count - 1) {
        Some((cut, _)) if cut > 0 => format!("...{}", &text[cut..]),
        _ => text.to_owned(),
    }
}

/// Terminal columns: none for combining and invisible marks, two for East Asian forms and emoji.
fn width(text: &str) -> usize {
    let columns = |c: char| match u32::from(c) {
        0x300..=0x36f | 0x200b..=0x200f | 0x2060..=0x2064 | 0x20d0..=0x20ff => 0,
        0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f | 0x2e80..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0xfe30..=0xfe6f | 0xff00..=0xff60 | 0xffe0..=0xffe6 => 2,
        0x1f300..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    };
    text.chars().map(columns).sum()
}
