use odeseries::ode;

fn main() {
    let _ = ode!("y' = y/(2 - 2); y(0) = 1");
}
