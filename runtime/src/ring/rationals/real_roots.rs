//! Whether a polynomial has a real root, by Descartes' rule of signs and continued fractions (Vincent).

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

/// The additions of words, about a second's worth, after which the question is left open.
const BUDGET: usize = 1 << 30;

fn bits(c: &IBig) -> usize {
    c.unsigned_abs().bit_len()
}

/// `f(x + 1)`.
fn shifted(mut f: Vec<IBig>) -> Vec<IBig> {
    for low in 0..f.len() {
        for index in (low + 1..f.len()).rev() {
            let (below, above) = f.split_at_mut(index);
            below[index - 1] += &above[0];
        }
    }
    f
}

/// False only if `f`, which has no repeated and no rational root, is proved to have no real one.
pub fn may_have_real_root(f: Vec<IBig>) -> bool {
    let mirrored = f.iter().enumerate().map(|(degree, c)| if degree % 2 == 1 { -c } else { c.clone() }).collect();
    let (mut waiting, mut work) = (vec![f, mirrored], 0);
    while let Some(mut f) = waiting.pop() {
        let opposes = |c: &IBig| !c.is_zero() && c.sign() != f[0].sign();
        // Kioustelidis' bound: no positive root is below `2^scale`.
        let scales = f.iter().enumerate().filter(|(_, c)| opposes(c));
        let Some(scale) =
            scales.map(|(degree, c)| (bits(&f[0]).saturating_sub(bits(c) + 1) / degree).saturating_sub(1)).min()
        else {
            continue;
        };
        work += f.len() * f.iter().enumerate().map(|(degree, c)| 32 + (bits(c) + scale * degree) / 64).sum::<usize>();
        if f.last().is_some_and(opposes) || work > BUDGET {
            return true;
        }
        f.iter_mut().enumerate().for_each(|(degree, c)| *c <<= scale * degree);
        waiting.extend([shifted(f.iter().rev().cloned().collect()), shifted(f)]);
    }
    false
}
