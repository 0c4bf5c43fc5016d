//! Winograd's scheme: three blocks, six products, and no constants, so it holds in every characteristic.

odeseries_macros::scheme! {
    left(a0, a1, a2) { a01 = a0 + a1; a02 = a0 + a2; a12 = a1 + a2; } -> (a0, a1, a2, a01, a02, a12)
    right(b0, b1, b2) { b01 = b0 + b1; b02 = b0 + b2; b12 = b1 + b2; } -> (b0, b1, b2, b01, b02, b12)
    interpolation(n0, n1, n2, n01, n02, n12) {
        c1 = n01 - n0 - n1;
        c2 = n02 - n0 - n2 + n1;
        c3 = n12 - n1 - n2;
    } -> (n0, c1, c2, c3, n2)
}
