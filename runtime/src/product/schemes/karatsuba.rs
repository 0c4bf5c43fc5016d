//! Karatsuba's scheme: two blocks, three products, at 0, 1 and infinity.

odeseries_macros::scheme! {
    left(a0, a1) { sum = a0 + a1; } -> (a0, sum, a1)
    right(b0, b1) { sum = b0 + b1; } -> (b0, sum, b1)
    interpolation(c0, both, c2) { c1 = both - c0 - c2; } -> (c0, c1, c2)
}
