use odeseries::ode;

fn main() {
    let _ = ode!("(a*y)' = 1; y(0) = 1", a = 2);
}
