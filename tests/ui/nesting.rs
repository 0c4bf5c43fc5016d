macro_rules! nested {
    ([] $inner:tt) => { odeseries::ode!(D(y) = $inner) };
    ([$first:tt $($rest:tt)*] $inner:tt) => { nested!([$($rest)*] (((((((((((((((((((($inner))))))))))))))))))))) };
}

fn main() {
    let _ = nested!([1 2 3 4 5 6 7 8 9 10 11] y);
}
