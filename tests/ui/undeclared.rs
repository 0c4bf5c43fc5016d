use odeseries::ode;

fn main() {
    let _ = ode!("y' = a*y; y(0) = 1");
    let _ = ode!(dy/dx = rate*y; y(0) = 1);
}
