use odeseries::ode;

fn main() {
    let _ = ode!("y'' = -y; y(0) = 1");
}
