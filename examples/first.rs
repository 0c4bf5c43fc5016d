//! The series of an isogeny between elliptic curves modulo 101 (Ding's thesis, 7.3).

use odeseries::{Error, Zp, ode};

fn main() -> Result<(), Error> {
    let ring = Zp::new(101)?;
    let y = ode!("(x^6+x^4+1)*y'^2 = 1+75*y^4+16*y^6; y(0) = 0; y'(0) = 1").solve(&ring, 12)?;
    println!("{y}");
    Ok(())
}
