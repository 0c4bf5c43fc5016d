use odeseries::ode;

fn main() {
    let _ = ode!();
    let _ = ode!("y' = y" 3);
    let _ = ode!("y' = a*y", a =);
    let _ = ode!("y' = a*y", a = 1, a = 2);
}
