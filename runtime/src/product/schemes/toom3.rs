//! Toom's scheme: three blocks, five products, at 0, 1, -1, 2 and infinity. It divides by 2 and 3.

odeseries_macros::scheme! {
    left(a0, a1, a2) {
        even = a0 + a2;
        one = even + a1;
        minus_one = even - a1;
        two = a0 + 2 * a1 + 4 * a2;
    } -> (a0, one, minus_one, two, a2)
    right(b0, b1, b2) {
        even = b0 + b2;
        one = even + b1;
        minus_one = even - b1;
        two = b0 + 2 * b1 + 4 * b2;
    } -> (b0, one, minus_one, two, b2)
    interpolation(c0, one, minus_one, two, c4) {
        odd = (one - minus_one) / 2;            // c1 + c3
        rest = one - c0;                        // c1 + c2 + c3 + c4
        slope = (two - minus_one) / 3;          // c1 + c2 + 3 c3 + 5 c4
        c3 = (slope - rest - 4 * c4) / 2;
        c2 = rest - odd - c4;
        c1 = odd - c3;
    } -> (c0, c1, c2, c3, c4)
}
