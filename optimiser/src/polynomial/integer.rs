//! Integers of any size, with just the arithmetic that expansion needs.

use std::cmp::Ordering;

const DIGITS: usize = 9;
const BASE: i64 = 1_000_000_000;

/// A sign and decimal limbs from the lowest, so that reading and printing take linear time.
#[derive(Clone, Debug, Default)]
pub struct Integer {
    pub negative: bool,
    limbs: Vec<u32>,
}

impl Integer {
    /// `digits` are ASCII digits.
    pub fn parse(digits: &str) -> Self {
        let limb = |chunk: &[u8]| chunk.iter().fold(0, |limb, digit| limb * 10 + u32::from(digit - b'0'));
        Self { negative: false, limbs: digits.as_bytes().rchunks(DIGITS).map(limb).collect() }.trimmed()
    }

    fn trimmed(mut self) -> Self {
        while self.limbs.pop_if(|limb| *limb == 0).is_some() {}
        self
    }

    /// The number of limbs, of which zero has none.
    pub fn size(&self) -> usize {
        self.limbs.len()
    }

    /// The magnitude, if it is below 10^18.
    pub fn small(&self) -> Option<i64> {
        (self.size() <= 2).then(|| self.limbs.iter().rfold(0, |value, &limb| value * BASE + i64::from(limb)))
    }

    /// The magnitude in decimal.
    pub fn digits(&self) -> String {
        let mut limbs = self.limbs.iter().rev();
        let first = limbs.next().unwrap_or(&0).to_string();
        limbs.fold(first, |text, limb| text + &format!("{limb:0DIGITS$}"))
    }

    pub fn add(&mut self, mut other: Self) {
        let order = self.size().cmp(&other.size()).then_with(|| self.limbs.iter().rev().cmp(other.limbs.iter().rev()));
        if order == Ordering::Less {
            std::mem::swap(self, &mut other);
        }
        let sign = if self.negative == other.negative { 1 } else { -1 };
        let mut carry = 0;
        self.limbs.push(0);
        for (i, limb) in self.limbs.iter_mut().enumerate() {
            if i >= other.size() && carry == 0 {
                break;
            }
            let sum = i64::from(*limb) + sign * i64::from(*other.limbs.get(i).unwrap_or(&0)) + carry;
            (*limb, carry) = (sum.rem_euclid(BASE) as u32, sum.div_euclid(BASE));
        }
        *self = std::mem::take(self).trimmed();
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut limbs = vec![0; self.size() + other.size()];
        for (i, &a) in self.limbs.iter().enumerate() {
            let mut carry = 0;
            for (limb, &b) in limbs[i..].iter_mut().zip(&other.limbs) {
                let sum = i64::from(*limb) + i64::from(a) * i64::from(b) + carry;
                (*limb, carry) = ((sum % BASE) as u32, sum / BASE);
            }
            limbs[i + other.size()] = carry as u32;
        }
        Self { negative: self.negative != other.negative, limbs }.trimmed()
    }
}

/// The greatest common divisor, which is never negative.
pub fn gcd(a: i64, b: i64) -> i64 {
    odeseries_plan::gcd(a.unsigned_abs().into(), b.unsigned_abs().into()) as i64
}
