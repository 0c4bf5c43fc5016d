use odeseries::ode;

fn main() {
    let _ = ode!("y'^2 = 1 + y; y(0) = 3");
}
