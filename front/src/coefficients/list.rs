//! Plain lists of numbers.

use super::{Coefficient, Line, Origin, table};

pub fn coefficients(lines: &[Line]) -> Result<(Vec<Coefficient>, Origin), String> {
    // Two numbers alone are a list, unless they are the one line of a b-file. More such lines are a faulty b-file.
    let pairs: Option<Vec<_>> = lines.iter().map(|line| pair(line.text)).collect();
    match pairs {
        Some(pairs) if matches!(pairs[..], [(0, _)] | [_, _, ..]) => table::indexed(lines.iter(), &pairs),
        _ => Ok((list(lines)?, Origin::default())),
    }
}

fn list(lines: &[Line]) -> Result<Vec<Coefficient>, String> {
    if let Some(line) = lines.iter().skip(1).find(|line| pair(line.text).is_some()) {
        return Err(line.fault("this looks like an index and a value, but other lines do not"));
    }
    if let Some(line) = two_columns(lines) {
        return Err(line.fault(
            "this may be two terms or one number with a comma in it; \
             in a table, every line has an index and a term, and the indices rise by one",
        ));
    }
    let mut coefficients = Vec::new();
    for line in lines {
        if line.text.split(',').skip(1).any(|field| field.trim().is_empty()) {
            return Err(line.fault("a number is missing between two commas"));
        }
        for field in fields(line) {
            coefficients.push(Coefficient::new(field).map_err(|cause| line.fault(cause))?);
        }
    }
    Ok(coefficients)
}

fn fields<'a>(line: &Line<'a>) -> impl Iterator<Item = &'a str> {
    line.text.split(|c: char| c.is_whitespace() || ",;[]{}\"".contains(c)).filter(|field| !field.is_empty())
}

/// The first line of two fields, if the file has decimal commas or is a faulty table.
/// A list that is merely wrapped has a comma at each break, and its lines do not count up.
fn two_columns<'a>(lines: &'a [Line<'a>]) -> Option<&'a Line<'a>> {
    let rows = Vec::from_iter(lines.iter().filter(|line| fields(line).next().is_some()));
    let index = |line: &Line| fields(line).next()?.parse::<i64>().ok().map(i128::from);
    let is_wrapped = rows.iter().rev().skip(1).all(|line| line.has_comma);
    let counts_up = || {
        rows.len() > 2 && rows.windows(2).all(|two| index(two[0]).zip(index(two[1])).is_some_and(|(a, b)| a + 1 == b))
    };
    let is_table = rows.iter().all(|line| fields(line).nth(2).is_none()) && (!is_wrapped || counts_up());
    rows.into_iter().find(|line| is_table && fields(line).nth(1).is_some())
}

/// The index and the value, if the line is one of a b-file.
fn pair(line: &str) -> Option<(i64, &str)> {
    let mut fields = line.split_whitespace();
    let (index, value) = (fields.next()?.parse().ok()?, fields.next()?);
    (fields.next().is_none() && !value.contains(',')).then_some((index, value))
}
