use odeseries::ode;

fn main() {
    let _ = ode!("y' = (1 + y^2; y(0) = 0");
    let _ = ode!("y' = 1 + * y");
    let _ = ode!(dy/dx = 1 + y^; y(0) = 0);
}
