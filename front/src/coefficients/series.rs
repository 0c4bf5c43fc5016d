//! A series as `--format text` or `--format latex` writes it, such as `1 - 1/2*x^2 + O(x^4)`.

use super::scanner::{Base, Scanner};
use super::{Coefficient, Line, MOST_OMITTED, Origin, excerpt};

/// The place of the line on which the first series ends.
pub fn end(lines: &[Line]) -> Option<usize> {
    lines.iter().position(|line| remainder_at(line.text).is_some())
}

/// Whether the first line begins as `x + x^2` does, and so is no title although it begins with a word.
pub fn starts_with_its_variable(lines: &[Line]) -> bool {
    let base = end(lines).and_then(|end| remainder(lines[end].text).ok());
    base.is_some_and(|(_, base, _)| {
        let mut start = Scanner(lines[0].text);
        start.name().is_some_and(|name| name == base.variable || name == "O")
    })
}

pub fn origin(lines: &[Line]) -> Origin {
    let lines = &lines[..end(lines).map_or(0, |end| end + 1)];
    let base = lines.last().and_then(|line| remainder(line.text).ok());
    let point = base.map(|(_, base, _)| match base.shift {
        Some((is_subtracted, size)) => format!("{}{size}", if is_subtracted { "" } else { "-" }),
        None => "0".into(),
    });
    Origin { point, egf: lines.iter().any(|line| line.text.contains("!}")), ..Origin::default() }
}

/// The coefficients of the first series, which may be wrapped. Only `name = series` lines may follow it.
pub fn coefficients(lines: &[Line]) -> Result<Vec<Coefficient>, String> {
    let (first, others) = lines.split_at(end(lines).map_or(0, |end| end + 1));
    let text = Vec::from_iter(first.iter().map(|line| line.text)).join(" ");
    let coefficients = series(without_name(&text).unwrap_or(&text)).map_err(|cause| lines[0].fault(cause))?;
    match others.first() {
        Some(line) if without_name(line.text).is_none() => Err(line.fault("the series has already ended")),
        _ => Ok(coefficients),
    }
}

fn without_name(text: &str) -> Option<&str> {
    let mut scanner = Scanner(text);
    scanner.name()?;
    scanner.bracketed(Scanner::name);
    scanner.eat(&["="]).map(|()| scanner.0)
}

fn remainder_at(text: &str) -> Option<usize> {
    text.rfind("O(").or_else(|| text.rfind("O\\left("))
}

/// The text before `O(...)`, and the base and the exponent within it.
fn remainder(text: &str) -> Result<(&str, Base<'_>, usize), String> {
    let (terms, last) = text.split_at(remainder_at(text).ok_or("the series does not end in `O(...)`")?);
    let mut scanner = Scanner(&last[1..]);
    if scanner.bracketed(|s| s.eat(&["1"])).is_some() {
        return Err("there are no coefficients".into());
    }
    match scanner.bracketed(Scanner::power).or_else(|| Some((scanner.bracketed(Scanner::bare_base)?, 1))) {
        Some((base, len)) if scanner.0.is_empty() => Ok((terms, base, len)),
        _ => Err(format!("the series ends in `{}`, and not as in `O(x^3)`", excerpt(last))),
    }
}

fn series(text: &str) -> Result<Vec<Coefficient>, String> {
    let (terms, base, len) = remainder(text)?;
    // A long sparse series omits many zeros, so each byte of it pays for one more.
    let most = MOST_OMITTED + terms.len();
    if len > most {
        return Err(format!("the degree in `O(...)` is above {most}, which is too many zeros to leave out"));
    }
    let terms = terms.trim_end();
    let terms = terms.strip_suffix('+').or(terms.is_empty().then_some("")).ok_or("a `+` is missing before `O(...)`")?;
    let (mut scanner, mut coefficients) = (Scanner(terms.trim_end()), Vec::new());
    let mut divided = None;
    while !scanner.0.is_empty() {
        let place = scanner.0.trim_start();
        let fault = |cause: &str| format!("at `{}`: {cause}", excerpt(place));
        let term = term(&mut scanner, &base, coefficients.is_empty());
        let Term { number, degree, is_divided } =
            term.ok_or_else(|| fault("this is not a term like `+ 1/2*x^2` in the variable of `O(...)`"))?;
        if !(coefficients.len()..len).contains(&degree) {
            return Err(fault("the degrees must rise, and stay below that in `O(...)`"));
        }
        if degree > 1 && *divided.get_or_insert(is_divided) != is_divided {
            return Err(fault("some powers stand over their factorials, and others do not"));
        }
        coefficients.resize_with(degree, Coefficient::zero);
        coefficients.push(Coefficient::new(&number)?);
    }
    coefficients.resize_with(len, Coefficient::zero);
    Ok(coefficients)
}

struct Term {
    number: String,
    degree: usize,
    /// Whether the power stands over its factorial, as after `--egf`. The number is then the one in front.
    is_divided: bool,
}

fn term(scanner: &mut Scanner, base: &Base, is_first: bool) -> Option<Term> {
    let negative = scanner.sign().or(is_first.then_some(false))?;
    let size = scanner.number();
    let has_times = size.is_some() && scanner.eat(&["*", "\\cdot"]).is_some();
    let divided = scanner.divided_power();
    let is_divided = divided.is_some();
    let degree = match divided.or_else(|| scanner.power()) {
        Some((own, degree)) if own == *base => degree,
        None if size.is_some() && !has_times => 0,
        _ => return None,
    };
    // Whatever else follows would belong to this term, as the `/2` of `x^2/2` does.
    let is_whole = scanner.0.is_empty() || { *scanner }.sign().is_some();
    let number = [if negative { "-" } else { "" }, size.as_deref().unwrap_or("1")].concat();
    is_whole.then_some(Term { number, degree, is_divided })
}
