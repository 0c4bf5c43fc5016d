//! An equation in `s`, for the power series that are left beside the unknowns' leading powers.

use odeseries_plan::functional::{Functional, Given, Part, PartId};

use crate::local::{Attempt, unsupported};

struct Builder(Vec<Part>);

impl Builder {
    fn push(&mut self, part: Part) -> PartId {
        let place = self.0.iter().position(|known| *known == part).unwrap_or(self.0.len());
        self.0.extend((place == self.0.len()).then_some(part));
        place as PartId
    }

    fn power(&mut self, exponent: i64) -> PartId {
        let power = Part::Power(self.push(Part::Variable), self.push(Part::Integer(exponent)));
        self.push(power)
    }

    /// The derivative in `x`, where that moves as `s^degree` does.
    fn derivative(&mut self, f: PartId, degree: i64) -> PartId {
        let rate = Part::Product(self.push(Part::Integer(degree)), self.power(degree - 1));
        let quotient = Part::Quotient(self.push(Part::Derivative(f)), self.push(rate));
        self.push(quotient)
    }
}

/// The equations where the variable is `point + s^degree`, and each unknown is `s^order` times a new one.
///
/// An unknown that has initial values must have the order 0.
pub fn substituted(functional: &Functional, degree: i64, orders: &[i64]) -> Attempt<Functional> {
    let (mut builder, mut new) = (Builder(Vec::new()), Vec::<PartId>::new());
    let within = |root: Option<PartId>| {
        Vec::from_iter(root.into_iter().flat_map(|root| functional.within(root)).map(|(id, _)| id))
    };
    // The point is needed first, wherever it is written.
    let order = within(functional.point).into_iter().rev().chain(0..functional.parts.len() as PartId);
    new.resize(functional.parts.len(), 0);
    for id in order {
        let at = |f: PartId| new[f as usize];
        let part = match *functional.part(id) {
            ref leaf @ (Part::Integer(_) | Part::Decimal(_) | Part::Parameter(_)) => leaf.clone(),
            Part::Variable => Part::Sum(
                functional.point.map(at).into_iter().chain([builder.power(degree)]).map(|term| (false, term)).collect(),
            ),
            Part::Unknown(index, count) => {
                let value = Part::Product(builder.power(orders[index as usize]), builder.push(Part::Unknown(index, 0)));
                let value = builder.push(value);
                Part::Sum(vec![(false, (0..count).fold(value, |value, _| builder.derivative(value, degree)))].into())
            }
            Part::Derivative(f) => Part::Sum(vec![(false, builder.derivative(at(f), degree))].into()),
            Part::Sum(ref terms) => Part::Sum(terms.iter().map(|&(minus, term)| (minus, at(term))).collect()),
            Part::Product(f, g) => Part::Product(at(f), at(g)),
            Part::Quotient(f, g) => Part::Quotient(at(f), at(g)),
            Part::Power(f, g) => Part::Power(at(f), at(g)),
            Part::Call(function, f) => Part::Call(function, at(f)),
            _ => {
                return Err(unsupported(
                    "composition, integrals and sums are solved only as power series about a number",
                ));
            }
        };
        new[id as usize] = builder.push(part);
    }
    let equations = functional.equations.iter().map(|&equation| new[equation as usize]).collect();
    // The derivative `k` in `x` and the derivative `k × degree` in `s` give the same coefficient.
    let conditions = functional.conditions.iter().map(|&Given(unknown, order, value)| {
        let [above, below] = [order * degree, order].map(|n| {
            let n = builder.push(Part::Integer(n));
            builder.push(Part::Factorial(n))
        });
        let ratio = builder.push(Part::Quotient(above, below));
        Given(unknown, order * degree, builder.push(Part::Product(new[value as usize], ratio)))
    });
    let conditions = conditions.collect();
    Ok(Functional { parts: builder.0.into(), equations, conditions, point: None, ..functional.clone() })
}
