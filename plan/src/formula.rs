//! The parts of a functional equation as text, for messages and for `explain`.

use crate::functional::{Functional, Part, PartId, Range};

/// Beyond this order, primes are too many to count by eye.
const MOST_PRIMES: usize = 8;

/// A formula is cut short after this many bytes, since shared parts can make it exponentially long.
const LONGEST: usize = 160;

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Functional {
    /// A derivative of an unknown, without its argument.
    pub fn derivative_name(&self, unknown: usize, order: usize) -> String {
        let name = &self.unknowns[unknown];
        if order <= MOST_PRIMES { format!("{name}{}", "'".repeat(order)) } else { format!("{name}^{{({order})}}") }
    }

    /// The part written out.
    pub fn formula(&self, id: PartId) -> String {
        let mut writer = Writer { functional: self, text: String::new() };
        writer.part(id, Binding::Sum);
        if writer.text.len() > LONGEST { writer.text + "..." } else { writer.text }
    }
}

struct Writer<'a> {
    functional: &'a Functional,
    text: String,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) -> &mut Self {
        if self.text.len() <= LONGEST {
            self.text.extend(text.chars().take(LONGEST + 1));
        }
        self
    }

    fn call(&mut self, name: &str, arguments: &[PartId]) -> &mut Self {
        self.put(name);
        for (place, &argument) in arguments.iter().enumerate() {
            self.put(if place == 0 { "(" } else { ", " }).part(argument, Binding::Sum);
        }
        self.put(")")
    }

    fn index(&mut self, level: u32) -> &mut Self {
        match (&self.functional.sequence, level) {
            (Some(sequence), 0) => self.put(&sequence.index),
            (None, 0) => self.put("k"),
            _ => self.put(&format!("k{}", level + 1)),
        }
    }

    fn part(&mut self, id: PartId, least: Binding) -> &mut Self {
        let part = self.functional.part(id);
        let binding = match part {
            _ if self.text.len() > LONGEST => return self,
            Part::Sum(_) | Part::Integer(..0) | Part::Iterated(_) => Binding::Sum,
            Part::Product(..) | Part::Quotient(..) => Binding::Product,
            Part::Power(..) | Part::Factorial(_) => Binding::Power,
            _ => Binding::Atom,
        };
        if binding < least { self.put("(").bare(part).put(")") } else { self.bare(part) }
    }

    fn bare(&mut self, part: &Part) -> &mut Self {
        let functional = self.functional;
        let unknown = |index: u32, order: u32| functional.derivative_name(index as usize, order as usize);
        match *part {
            Part::Integer(value) => self.put(&value.to_string()),
            Part::Decimal(ref text) => self.put(text),
            Part::Variable => self.put(&functional.variable),
            Part::Parameter(index) => self.put(&functional.parameters[index as usize]),
            Part::Unknown(index, order) => self.put(&format!("{}({})", unknown(index, order), functional.variable)),
            Part::Index(level) => self.index(level),
            Part::Sum(ref terms) => terms.iter().enumerate().fold(self, |writer, (place, &(minus, term))| {
                let sign = [["", "-"], [" + ", " - "]][usize::from(place > 0)][usize::from(minus)];
                writer
                    .put(sign)
                    .part(term, if minus || place + 1 < terms.len() { Binding::Product } else { Binding::Sum })
            }),
            Part::Product(f, g) => self.part(f, Binding::Product).put("*").part(g, Binding::Product),
            Part::Quotient(f, g) => self.part(f, Binding::Product).put("/").part(g, Binding::Power),
            Part::Power(f, g) => self.part(f, Binding::Atom).put("^").part(g, Binding::Atom),
            Part::Call(function, f) => self.call(function.name(), &[f]),
            Part::Derivative(f) => self.call("", &[f]).put("'"),
            Part::Integral(f) => self.call("Integral", &[f]),
            Part::Convolution(f, g) => self.call("Convolution", &[f, g]),
            Part::Compose(f, g) => match *functional.part(f) {
                Part::Unknown(index, order) => self.call(&unknown(index, order), &[g]),
                _ => self.part(f, Binding::Atom).call("", &[g]),
            },
            Part::Reversion(f) => self.call("Series_Reversion", &[f]),
            Part::Factorial(f) => self.part(f, Binding::Atom).put("!"),
            Part::Binomial(f, g) => self.call("binomial", &[f, g]),
            Part::Term(f) => self.call(&functional.unknowns[0], &[f]),
            Part::Iterated(iterated) => {
                self.put(if iterated.is_product { "Product_{" } else { "Sum_{" }).index(iterated.level);
                match iterated.range {
                    Range::Between(first, last) => {
                        self.put("=").part(first, Binding::Sum).put("..").part(last, Binding::Sum)
                    }
                    Range::Upwards(first) => self.put(">=").part(first, Binding::Sum),
                    Range::Downwards(first) => self.put("<=").part(first, Binding::Sum),
                };
                self.put("} ");
                iterated.weight.into_iter().for_each(|weight| _ = self.part(weight, Binding::Product).put("*"));
                self.part(iterated.body, Binding::Product)
            }
        }
    }
}
