use odeseries::ode;

fn main() {
    let _ = ode!(EQUATION);
    let _ = ode!(concat!("y' = y", "; y(0) = 1"));
    let _ = ode!(D(y) = y # growth
                 ; y(0) = 1);
}
