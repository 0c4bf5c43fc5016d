//! The parts of a written series, in the text and the LaTeX spelling alike.

/// The text that is still to be read. A method that finds nothing takes nothing.
#[derive(Clone, Copy)]
pub struct Scanner<'a>(pub &'a str);

/// What the powers of a series are of, as in `(x - 1/2)`.
#[derive(PartialEq)]
pub struct Base<'a> {
    pub variable: &'a str,
    pub shift: Option<(bool, String)>,
}

impl<'a> Scanner<'a> {
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = Self(self.0.trim_start());
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn take(&mut self, len: usize) -> Option<&'a str> {
        let taken;
        (taken, self.0) = self.0.split_at(len);
        (len > 0).then_some(taken)
    }

    fn run(&mut self, accepts: impl Fn(char) -> bool) -> Option<&'a str> {
        self.attempt(|s| s.take(s.0.find(|c| !accepts(c)).unwrap_or(s.0.len())))
    }

    /// Takes the first of the spellings that is there.
    pub fn eat(&mut self, spellings: &[&str]) -> Option<()> {
        let rest = self.0.trim_start();
        self.0 = spellings.iter().find_map(|spelling| rest.strip_prefix(spelling))?;
        Some(())
    }

    fn braced<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.attempt(|s| {
            s.eat(&["{"])?;
            let inside = read(s)?;
            s.eat(&["}"]).map(|()| inside)
        })
    }

    pub fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.attempt(|s| {
            s.eat(&["(", "\\left("])?;
            let inside = read(s)?;
            s.eat(&[")", "\\right)"]).map(|()| inside)
        })
    }

    /// Whether the sign is a minus.
    pub fn sign(&mut self) -> Option<bool> {
        self.eat(&["+"]).map(|()| false).or_else(|| self.eat(&["-", "−"]).map(|()| true))
    }

    /// One that is too large for a word comes out as the largest.
    fn whole(&mut self) -> Option<usize> {
        self.run(|c| c.is_ascii_digit()).map(|digits| digits.parse().unwrap_or(usize::MAX))
    }

    fn decimal(&mut self) -> Option<String> {
        let digits = self.run(|c| c.is_ascii_digit() || c == '.')?;
        // The `e` of `2e - 3` is a variable.
        let mark = match self.0.as_bytes() {
            [b'e' | b'E', b'0'..=b'9', ..] => self.take(1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => self.take(2),
            _ => return Some(digits.into()),
        };
        Some([digits, mark?, self.run(|c| c.is_ascii_digit())?].concat())
    }

    /// A number without a sign, as `--format list` spells it.
    pub fn number(&mut self) -> Option<String> {
        let fraction = self.attempt(|s| {
            s.eat(&["\\frac"])?;
            Some(format!("{}/{}", s.braced(Self::decimal)?, s.braced(Self::decimal)?))
        });
        fraction.or_else(|| {
            let number = self.decimal()?;
            let over = self.attempt(|s| s.eat(&["/"]).and_then(|()| Some(format!("/{}", s.decimal()?))));
            Some(number + &over.or_else(|| self.power_of_ten()).unwrap_or_default())
        })
    }

    fn power_of_ten(&mut self) -> Option<String> {
        self.attempt(|s| {
            s.eat(&["\\cdot"]).and_then(|()| s.eat(&["10^"]))?;
            Some(format!("e{}", s.braced(|s| s.run(|c| c.is_ascii_digit() || c == '-'))?))
        })
    }

    /// A word, a Greek letter's command, or `\mathit` with whatever its braces hold.
    pub fn name(&mut self) -> Option<&'a str> {
        let is_letter = |c: char| c.is_alphabetic() || c == '_';
        self.attempt(|s| {
            if s.0.starts_with("\\mathit{") {
                let mut depth = 0;
                let closes = |c| {
                    depth += i64::from(c == '{') - i64::from(c == '}');
                    c == '}' && depth == 0
                };
                return s.take(s.0.find(closes)? + 1);
            }
            let word = s.0.strip_prefix('\\').unwrap_or(s.0);
            let rest = word.trim_start_matches(|c: char| is_letter(c) || c.is_ascii_digit());
            word.starts_with(is_letter).then(|| s.take(s.0.len() - rest.len()))?
        })
    }

    /// A variable and any shift, without brackets.
    pub fn bare_base(&mut self) -> Option<Base<'a>> {
        Some(Base { variable: self.name()?, shift: self.attempt(|s| Some((s.sign()?, s.number()?))) })
    }

    /// A base and its exponent.
    pub fn power(&mut self) -> Option<(Base<'a>, usize)> {
        let base = self.bracketed(Self::bare_base).or_else(|| Some(Base { variable: self.name()?, shift: None }))?;
        let exponent = self.attempt(|s| s.eat(&["^", "**"]).and_then(|()| s.braced(Self::whole).or_else(|| s.whole())));
        Some((base, exponent.unwrap_or(1)))
    }

    /// A power over the factorial of its exponent.
    pub fn divided_power(&mut self) -> Option<(Base<'a>, usize)> {
        self.attempt(|s| {
            s.eat(&["\\frac"])?;
            let (base, degree) = s.braced(Self::power)?;
            s.braced(|s| s.whole().filter(|&k| k == degree).and_then(|_| s.eat(&["!"])))?;
            Some((base, degree))
        })
    }
}
