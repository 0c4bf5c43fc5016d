//! Decimal commas and marks between thousands, as in the cells of a spreadsheet.

use super::{Coefficient, excerpt};

/// The decimal mark and the mark between thousands.
#[derive(Clone, Copy)]
pub struct Convention(char, char);

const POINT: Convention = Convention('.', ',');
const COMMA: Convention = Convention(',', '.');

/// Marks between thousands in either convention: the space, and its two forms that do not break.
const SPACES: [char; 3] = [' ', '\u{a0}', '\u{202f}'];

/// The only convention that fits all of a column with a comma in it, since `1,234` alone fits both.
pub fn convention<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> Option<Convention> {
    cells.clone().find(|cell| cell.contains(','))?;
    match [POINT, COMMA].map(|convention| cells.clone().all(|cell| plain(cell, convention).is_some())) {
        [true, false] => Some(POINT),
        [false, true] => Some(COMMA),
        _ => None,
    }
}

pub fn number(cell: &str, convention: Option<Convention>) -> Result<Coefficient, String> {
    match convention.and_then(|convention| plain(cell, convention)) {
        Some(text) => Coefficient::new(&text),
        None if cell.contains(',') => Err(format!(
            "the column does not show whether the comma in `{}` marks decimals or thousands; \
             write decimals with a point, and thousands with no mark",
            excerpt(cell)
        )),
        None => Coefficient::new(plain(cell, POINT).as_deref().unwrap_or(cell)),
    }
}

/// The cell with a decimal point and no other mark, if its marks stand where the convention puts them.
fn plain(cell: &str, Convention(decimal, thousands): Convention) -> Option<String> {
    let thousands = SPACES.into_iter().find(|&space| cell.contains(space)).unwrap_or(thousands);
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((cell, ""));
    let is_grouped = |(lead, rest): (&str, &str)| {
        let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
        let lead = lead.trim_start_matches(['+', '-', '−']);
        matches!(lead.as_bytes(), [b'1'..=b'9', more @ ..] if more.len() < 3)
            && is_digits(lead)
            && rest.split(thousands).all(|group| group.len() == 3 && is_digits(group))
    };
    let fits = !fraction.contains([decimal, thousands]) && whole.split_once(thousands).is_none_or(is_grouped);
    fits.then(|| cell.replace(thousands, "").replace(decimal, "."))
}
