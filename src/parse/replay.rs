//! Makes the calls that `ode!` would have written out.

use odeseries_compiler::newton::{self, Action, Addend, Kind, Newton, Primitive};
use odeseries_runtime::expansion::{Slot, Steps, Window};

use super::program::narrow;

pub(crate) fn replay(plan: &Newton, w: &mut dyn Steps) {
    if let Some(stride) = plan.stride {
        w.stride(stride.step, stride.first);
    }
    for step in &plan.steps {
        let slot = narrow(step.slot);
        let window = match step.window {
            newton::Window::Low => Window::Low,
            newton::Window::High => Window::High,
            newton::Window::Full => Window::Full,
        };
        match &step.action {
            Action::Sum(addends) => addends.iter().fold(w.sum(slot, window), add).end(),
            Action::Primitive(primitive) => apply(w, slot, window, *primitive),
        }
    }
    w.correct(narrow(plan.residual), plan.a.map(narrow), plan.b.map(narrow));
}

fn add<'a>(w: &'a mut dyn Steps, addend: &Addend) -> &'a mut dyn Steps {
    match *addend {
        Addend::Known(known) => w.known(narrow(known)),
        Addend::Fixed(known, f) => w.fixed(narrow(known), narrow(f)),
        Addend::Product(kind, weight, f, g) => {
            let (f, g) = (narrow(f), narrow(g));
            match kind {
                Kind::Plain => w.plain(weight, f, g),
                Kind::Square => w.square(weight, f),
                Kind::Short => w.short(weight, f, g),
                Kind::ShortSquare => w.short_square(weight, f),
                Kind::LongShort => w.long_short(weight, f, g),
                Kind::ReverseShort => w.reverse_short(weight, f, g),
                Kind::Middle => w.middle(weight, f, g),
                Kind::Quarter => w.quarter(weight, f, g),
            }
        }
    }
}

fn apply(w: &mut dyn Steps, slot: Slot, window: Window, primitive: Primitive) {
    match primitive {
        Primitive::Quotient(f, g) => w.quotient(slot, window, narrow(f), narrow(g)),
        Primitive::Sqrt(f, origin) => w.sqrt(slot, window, narrow(f), narrow(origin)),
        Primitive::Exp(f, origin) => w.exp(slot, window, narrow(f), narrow(origin)),
        Primitive::SinCos(f) => w.sin_cos([slot, slot + 1], window, narrow(f)),
        Primitive::Integral(rate, f, origin) => w.integral(slot, window, narrow(rate), narrow(f), origin.map(narrow)),
    }
}
