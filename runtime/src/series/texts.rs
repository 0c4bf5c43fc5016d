//! The text of each coefficient in turn. Long numbers are converted on several threads.

use crate::ring::Inspect;
use crate::{Ring, threads};

/// A run of coefficients is shared out if it reaches so many bits, a few milliseconds' work, within so many terms.
const RUN_BITS: usize = 1 << 22;
const RUN_TERMS: usize = 1 << 12;

/// Hands over each degree and the text of its coefficient. Only a few are held, since there may be millions.
pub fn each_text<R: Ring, E>(
    ring: &R,
    coefficients: &[R::Element],
    mut take: impl FnMut(usize, &str) -> Result<(), E>,
) -> Result<(), E> {
    let write = |degree: usize, text: &mut String| ring.write(&coefficients[degree], text);
    let (mut first, mut text) = (0, String::new());
    while first < coefficients.len() {
        let (mut end, mut bits) = (first, 0);
        while end < coefficients.len().min(first + RUN_TERMS) && bits < RUN_BITS {
            (end, bits) = (end + 1, bits + ring.bits(&coefficients[end]).iter().sum::<usize>());
        }
        if bits >= RUN_BITS && threads::count() > 1 {
            (first..).zip(shared_out(first..end, &write)).try_for_each(|(degree, text)| take(degree, &text))?;
        } else {
            for degree in first..end {
                text.clear();
                write(degree, &mut text);
                take(degree, &text)?;
            }
        }
        first = end;
    }
    Ok(())
}

/// Compiled once for all rings.
fn shared_out(degrees: std::ops::Range<usize>, write: &(dyn Fn(usize, &mut String) + Sync)) -> Vec<String> {
    threads::map(threads::count(), degrees.collect(), |degree| {
        let mut text = String::new();
        write(degree, &mut text);
        text
    })
}
