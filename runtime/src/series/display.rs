//! A series as it is written on paper.

use std::fmt;

use super::Series;
use crate::Ring;
use crate::ring::Inspect;

/// Prints `1 - 2*x + 8/3*x^3 + O(x^4)`, leaving out the terms that are zero.
impl<R: Ring> fmt::Display for Series<R> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (x, mut text, mut first) = (self.variable(), String::new(), true);
        for (degree, coefficient) in self.coefficients.iter().enumerate().filter(|(_, c)| !self.ring.is_zero(c)) {
            text.clear();
            self.ring.write(coefficient, &mut text);
            // A sign within, other than an exponent's, marks a compound value such as a complex number.
            let compound = text.as_bytes().windows(2).any(|pair| matches!(pair[1], b'+' | b'-') && pair[0] != b'e');
            let (negative, size) =
                text.strip_prefix('-').filter(|_| !compound).map_or((false, &*text), |size| (true, size));
            f.write_str([["", "-"], [" + ", " - "]][usize::from(!first)][usize::from(negative)])?;
            let times = if degree > 0 { "*" } else { "" };
            match size {
                "1" if degree > 0 => {}
                _ if compound => write!(f, "({size}){times}")?,
                _ => write!(f, "{size}{times}")?,
            }
            match degree {
                0 => {}
                1 => f.write_str(x)?,
                _ => write!(f, "{x}^{degree}")?,
            }
            first = false;
        }
        f.write_str(if first { "" } else { " + " })?;
        match self.len() {
            0 => f.write_str("O(1)"),
            1 => write!(f, "O({})", x.strip_prefix('(').and_then(|x| x.strip_suffix(')')).unwrap_or(x)),
            terms => write!(f, "O({x}^{terms})"),
        }
    }
}
