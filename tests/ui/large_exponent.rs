use odeseries::ode;

fn main() {
    let _ = ode!("y' = y^2000000; y(0) = 1");
}
