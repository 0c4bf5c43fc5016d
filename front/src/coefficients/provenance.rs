//! What a file says about its numbers, and the notes that follow from it.

use odeseries::internals::Inspect;
use odeseries::{Ring, Series, Value};

use super::{Origin, excerpt};
use crate::audience::Audience;

#[derive(Clone)]
pub struct Provenance {
    pub(super) file: String,
    pub(super) origin: Origin,
}

impl Provenance {
    /// Notes where the file says that its numbers are not of this `ring`, or not as `wants_egf` says. That is not
    /// enforced, since small residues are also the integers that they spell.
    pub(crate) fn caveats(&self, ring: &impl Ring, wants_egf: bool, audience: &dyn Audience) {
        let Origin { ref modulus, floats, egf, negative_offset, .. } = self.origin;
        let caveats = [
            modulus.as_ref().filter(|prime| ring.characteristic().is_none_or(|own| own.to_string() != **prime)).map(
                |prime| format!("residues modulo {}; without that --mod they are read as integers", excerpt(prime)),
            ),
            (floats && ring.is_exact())
                .then(|| "rounded floats; without --float they are read as exact decimals".into()),
            (egf && !wants_egf).then(|| "coefficient k times k!; only guess --egf divides that out".into()),
            negative_offset.map(|first| format!("terms from index {first}; that one is read as the constant term")),
        ];
        caveats.into_iter().flatten().for_each(|caveat| audience.note(format!("{} holds {caveat}", self.file)));
    }

    /// Notes if the coefficients were used about another point, which is that of `series`.
    pub(crate) fn compare<R: Ring>(&self, series: &Series<R>, audience: &dyn Audience) {
        let (ring, Some(text), Some(used)) = (series.ring(), &self.origin.point, series.point()) else { return };
        if text.parse().and_then(|own: Value| own.scalar(ring, &String::new)).ok().as_ref() != Some(&used) {
            let (file, own, used) = (&self.file, excerpt(text), ring.describe(&used));
            audience.note(format!(
                "{file} holds a series about {own}, a point other than {used}; only its coefficients are read"
            ));
        }
    }
}
